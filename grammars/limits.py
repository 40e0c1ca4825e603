"""Stated limits, set above what users bring. Past one comes a quick refusal."""

MAX_WORD_LENGTH = 256
"""Characters in a word. A longer token in a corpus is skipped with a notice."""

MAX_TYPES = 2_000_000
"""Distinct words in a corpus."""

MAX_TABLE_ROWS = 5_000_000
"""Forms in all the inflection tables read at once."""

MAX_TABLE_CELLS = 5_000
"""Cells in one lemma's table."""

MAX_RESULTS = 1_000
"""Analyses listed for one word."""

MAX_LISTED_FORMS = 5_000_000
"""Forms in an export that lists them one by one."""
