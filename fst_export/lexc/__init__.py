"""The grammar as lexc source that a person can read and carry on with, in foma or HFST."""
