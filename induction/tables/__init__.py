"""The one way in for inflection tables."""

from induction.tables.reader import Row, read_tables

__all__ = ["Row", "read_tables"]
