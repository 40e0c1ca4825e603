"""The one way in for inflection tables."""

from induction.readers.tables.reader import read_rows as read_rows, read_tables as read_tables
from induction.readers.tables.row import Row as Row
