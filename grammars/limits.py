"""Stated limits, set above what users bring. Past one comes a quick refusal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from grammars.errors import MorphError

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

MAX_FILE_CHARACTERS = 400_000_000
"""Characters in a file that is read whole: a table or an annotated text. Plain text and lists are not."""

MAX_LINE_CHARACTERS = 1_000_000
"""Characters in one line of a glossed text, a treebank or a dictionary."""

MAX_ANNOTATED_LINES = 3_000_000
"""Lines in a Toolbox, MDF or CLDF file, or in a treebank that is taught."""

MAX_WORKBOOK_BYTES = 100_000_000
"""Bytes in an unpacked workbook."""


def too_large(what: str, limit: int) -> MorphError:
    return MorphError(f"{what} has more than {limit:,} characters, which is the limit: give part of it.")


def within_limit(blocks: Iterable[str], path: Path) -> Iterator[str]:
    """The blocks of a file that is read whole, or a refusal once there are too many."""
    size = 0
    for block in blocks:
        if (size := size + len(block)) > MAX_FILE_CHARACTERS:
            raise too_large(str(path), MAX_FILE_CHARACTERS)
        yield block
