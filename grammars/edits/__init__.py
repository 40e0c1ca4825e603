"""Corrections, as pure functions from grammar to grammar. A refused edit raises `MorphError`."""
