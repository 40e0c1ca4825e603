"""The one way in for inflection tables."""

from induction.tables.reader import read_rows as read_rows, read_tables as read_tables
from induction.tables.row import Row as Row
