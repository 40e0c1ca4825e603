"""Keeping what a person has said, in the app or in a file, as statements of the grammar."""
