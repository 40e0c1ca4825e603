"""The one way in for inflection tables."""

from induction.tables.reader import read_tables as read_tables
from induction.tables.rows import Row as Row
