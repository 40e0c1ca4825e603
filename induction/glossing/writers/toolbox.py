"""An interlinear text for Toolbox, in the markers of its standard project, with columns counted in bytes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

from induction.glossing.writers.common import USUAL, Settings, morph_cells, one_line, unspaced, wrapped
from induction.readers.annotated.columns import size_in_bytes
from induction.readers.annotated.guesses import MARKS, NOTHING, OK, token_mark
from induction.readers.annotated.records import Sentence, Token
from induction.readers.annotated.roles import Roles
from induction.readers.annotated.words import SIGNS

_MARKERS = ("tx", "mb", "ge", "ps")
ROLES = Roles(*_MARKERS)


def toolbox(sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]:
    yield f"\\_sh v3.0  400  Text\n\n\\id {one_line(settings.title)}\n"
    for number, sentence in enumerate((each for each in sentences if each.tokens), 1):
        has_pos = any(token.pos or token.morph_pos for token in sentence.tokens)
        rows = wrapped(sentence.tokens, lambda token: size_in_bytes(_column(token)[0]), settings.width)
        bundles = ("".join(f"{line}\n" for line in bundle_lines(row, has_pos=has_pos)) for row in rows)
        translation = f"\\ft {one_line(sentence.translation)}".rstrip()
        yield (
            f"\n\\ref {one_line(sentence.id) or f'{number:03}'}\n" + "\n".join([*bundles, translation]) + "\n"
        )


def bundle_lines(tokens: Sequence[Token], *, has_pos: bool) -> list[str]:
    """Some words in the usual lines. If any is a guess, a further line has a mark for each."""
    columns = list(map(_column, tokens))
    lines = {name: "".join(x[n] for x in columns).rstrip() for n, name in enumerate(_MARKERS[: 3 + has_pos])}
    written = [f"\\{name} {line}" for name, line in lines.items()]
    if any(token.is_guess for token in tokens):
        # The checksums are of the words as they will be read, which is what they will be compared with.
        pairs = zip(tokens, ROLES.read(lines).tokens, strict=True)
        marks = (token_mark(read) if token.is_guess else OK for token, read in pairs if read.is_word)
        written.append(f"\\{MARKS} {' '.join(marks)}")
    return written


def in_columns(lines: Mapping[str, Sequence[str]]) -> list[str]:
    """Fields whose items stand under one another."""
    sizes = [max(map(size_in_bytes, column)) + 1 for column in zip(*lines.values(), strict=True)]
    return [f"\\{name} {''.join(map(_padded, items, sizes)).rstrip()}" for name, items in lines.items()]


@lru_cache(maxsize=1 << 14)
def _column(token: Token) -> tuple[str, ...]:
    """A word's stretch of each line, all of one length."""
    written = unspaced(token.written)
    cells = [] if token.is_word else [(written,) * 3]
    for morph, gloss, pos, kind in morph_cells(token, are_typed=False) if token.is_word else ():
        if kind == "stem" and cells and morph[0] in SIGNS:  # Toolbox parts two stems with a sign alone.
            cells.append((morph[0],) * 3)
            morph, gloss = morph[1:], gloss[1:]
        cells.append((morph or NOTHING, gloss or NOTHING, pos or NOTHING))
    sizes = [max(map(size_in_bytes, cell)) + 1 for cell in cells]
    lines = [written, *("".join(map(_padded, line, sizes)) for line in zip(*cells, strict=True))]
    # A double space is what shows a reader that the lines are in columns.
    size = max(size_in_bytes(written) + 1, sum(sizes)) + 1
    return tuple(_padded(line, size) for line in lines)


def _padded(text: str, size: int) -> str:
    return text + " " * (size - size_in_bytes(text))
