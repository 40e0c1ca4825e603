"""Files as text."""

import gzip
from pathlib import Path

from grammars.errors import MorphError


def read_text(path: Path, encoding: str | None = None) -> str:
    """The whole text of a file, with plain line ends."""
    try:
        with (gzip.open if path.suffix == ".gz" else open)(
            path, "rt", encoding=encoding or "utf-8-sig"
        ) as file:
            return str(file.read())
    except (OSError, UnicodeError) as error:
        raise MorphError(f"Cannot read {path}: {error}.") from None
