"""Which column of a dictionary or a word list holds what, by its heading or by the user's word."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from grammars.errors import MorphError
from grammars.features import PARTS_OF_SPEECH
from induction.readers.annotated.alignment import letters, shared_letters
from induction.readers.annotated.tiers import Chooser
from induction.readers.tables.grid import Line, split_lines, usual_width
from induction.readers.tables.names import SAMPLE, filled, is_label, names_features, role
from induction.readers.tables.sources import cut

_HEADINGS = {
    role: re.compile(pattern)
    for role, pattern in {
        "headword": r"head ?words?|citation( form)?|lem+[ae]s?"
        r"|(lexical |dictionary )?(entry|item)|affix|lc|entrada|vedette",
        "stem": r"lexeme( form)?|lexical unit|lx|stem|root",
        "word": r"(word ?)?forms?|words?|vernacular|orthograph\w+|transcription|spelling"
        r"|palabra|palavra|mot|kata",
        "text": r"text|sentence|utterance",
        "morphs": r"morph(eme)?s|segment(ation|ed)|analy[sz]ed( word)?",
        "pos": r"u?pos|ps|parts? of speech|word class|(lexical |grammatical )?category|grammatical info"
        r"|cat[eé]gor\w+( \w+)?|kelas kata",
        "translation": r"(example|sentence|free) translation|translated text|xe",
        "example": r"examples?( sentence)?|xv",
        "definition": r"(\w+ )?definitions?( \w+)?|description|d[eé]finici?[oó]n|de",
        "gloss": r"(\w+ )?(gloss(es)?|glos[ae]|meanings?|translation)( \w+)?|english|concept|ge"
        r"|sens|significado|tradu\w+|arti",
        "sense": r"sense (id|number|no)|sense|sn",
        "id": r"(entry |lexeme )?(id|guid|uuid)",
        "homonym": r"homo(nym|graph)( (number|no))?|hm",
        "variants": r"variants?( forms?)?|allomorphs?|alternate forms?|va",
        "class": r"(inflection(al)? |noun |verb )?class|conjugation|declension|paradigm",
        "type": r"morph(eme)? type",
        "language": r"language( id)?|doculect",
        "parameter": r"parameter id",
    }.items()
}
_GLOSSARY = re.compile(
    r"^ *([^\s,;]+(?: [^\s,;]+){0,2}?)(?:(?: +[-–—=:]|:) +(.+)| +[‘“'](.+)[’”'] *$)", re.MULTILINE
)
_GLOSSARY_SAMPLE = 10_000
_NUMBER = re.compile(r"\(?\d[\d.,-]*[a-z]?\)?")
_PARTS_OF_SPEECH = {name.lower() for pair in PARTS_OF_SPEECH.items() for name in pair}


@dataclass
class Columns:
    header: Line | None
    body: Sequence[Line]
    roles: dict[str, list[int]]
    """`forms` are the columns of inflected forms, whose headings are their tags."""

    def name(self, column: int) -> str:
        name = self.header.cell(column) if self.header else ""
        return name if name and self.header and self.header.cells.count(name) == 1 else str(column + 1)

    def example(self, column: int) -> str:
        return "".join(filled(self.body, column)[:1])

    def cells(self, line: Line, role: str) -> list[str]:
        return [cell for column in self.roles.get(role, ()) if (cell := line.cell(column))]

    def cell(self, line: Line, role: str) -> str:
        return "".join(self.cells(line, role)[:1])

    @property
    def used(self) -> list[int]:
        """The columns that have anything in them but the numbers of the rows."""
        width = max((len(line.cells) for line in self.body[:SAMPLE]), default=0)
        return [n for n in range(width) if not all(map(_NUMBER.fullmatch, filled(self.body, n)))]


def rows_in(text: str) -> list[Line]:
    """The rows of separated text, or of a glossary such as `kitabu - book` or `kitabu ‘book’`."""
    lines = [line for line in text[:_GLOSSARY_SAMPLE].split("\n") if line.strip()]
    if "\t" in text or 5 * sum(map(bool, map(_GLOSSARY.match, lines))) < 4 * len(lines):
        return cut(text)[0]
    return list(split_lines(_GLOSSARY.sub(lambda row: f"{row[1]}\t{row[2] or row[3]}", text), "\t"))


def find_columns(lines: Sequence[Line], chooser: Chooser) -> Columns | None:
    """The columns of a dictionary or a list of glossed words, or None for any other table.

    Where a table is neither that nor one of inflection, a `MorphError` asks which column is which.
    """
    columns = _with_header([line for line in lines if not line.cells[0].startswith("# ")], chooser)
    names = columns.header.cells if columns.header else []
    if not columns.body:
        if len(set(map(_role, names)) - {None}) > 1:
            raise MorphError(f"{chooser.path} has a header and no rows: give a file that has some.")
        return None
    for column, name in enumerate(names):
        if found := _role(name):
            columns.roles.setdefault(found, []).append(column)
    unnamed = [n for n in columns.used if not any(n in each for each in columns.roles.values())]
    labels = [n for n in unnamed if n < len(names) and _names_cell(names[n], names)]
    is_told = "headword" in chooser.wanted()
    if not is_told and _is_inflection(columns, names, labels):
        return None
    roles = columns.roles
    headwords = roles.get("headword") or roles.get("word") or roles.get("text") or roles.pop("stem", [])
    if (
        not headwords
        and "morphs" in roles
        and not re.search(r"\w[-=]\w", columns.example(roles["morphs"][0]))
    ):
        headwords = roles.pop("morphs")  # A list of morphemes, one in each row.
    others = [n for n in unnamed if n not in labels and not (n < len(names) and role(names[n]) == "aside")]
    is_described = any(map(roles.get, ("gloss", "definition", "parameter", "morphs")))
    if (
        not is_told
        and not is_described
        and not (headwords and roles.keys() & {"pos", "language"} and not labels)
    ):
        if _is_unclear(columns):
            raise _unclear(columns, chooser)
        return None
    roles["headword"] = headwords[:1] or others * (len(others) == 1)
    roles.pop("word", None)
    _follow(columns, chooser)
    if not roles["headword"]:
        raise _unclear(columns, chooser)
    taken = {n for each in roles.values() for n in each}
    roles.setdefault(
        "forms", [n for n in labels if n not in taken and _resemble(columns.body, roles["headword"][0], n)]
    )
    return columns


def is_header(line: str) -> bool:
    """Whether a line of separated text has the headings of several columns."""
    return len({_role(cell.strip('" ')) for cell in re.split(r"[\t,;|]|  +", line[:2_000])} - {None}) > 1


def _role(name: str) -> str | None:
    """`Gloss (English)`, `gloss_2` and `Gloss` are all glosses."""
    name = re.sub(r"\s*[(\[].*|[\s\d.:*#]+$", "", name[:100].lower().replace("_", " ").replace("-", " "))
    return next((role for role, pattern in _HEADINGS.items() if pattern.fullmatch(name.strip("*# "))), None)


def _names_cell(name: str, header: Sequence[str]) -> bool:
    """Whether a heading is a tag. Where `GLOSS` or `WORD` is in capitals, so may any long word be."""
    is_shouted = any(
        len(other) > 3 and other.isupper() and _role(other) not in (None, "pos") for other in header
    )
    if name.replace("_", "").isalpha() and len(name) > 4 and is_shouted:
        return names_features(name)
    return role(name) not in ("aside", "tags") and is_label(name)


def _with_header(lines: Sequence[Line], chooser: Chooser) -> Columns:
    """The rows under the titles, and the header among them if there is one."""
    width = usual_width([line for line in lines[:SAMPLE] if line.filled > 1])[0]
    asked = {
        name.strip().lower() for names in chooser.wanted().values() for name in names if not name.isdigit()
    }
    top = next((n for n, line in enumerate(lines) if line.filled > 1 and len(line.cells) >= width), 0)
    for place, line in enumerate(lines[: min(top + 3, 20)]):
        has_tags = any(re.search(r"\w[;=]\w", cell) for cell in line.cells)
        if len({_role(cell) for cell in line.cells} - {None}) > 1 and not has_tags:
            return Columns(line, lines[place + 1 :], {})
    if not lines:
        return Columns(None, (), {})
    first, rest = lines[top], lines[top + 1 :]
    is_named = any(_role(cell) or role(cell) for cell in first.cells) or asked & set(
        map(str.lower, first.cells)
    )
    words = [n for n, cell in enumerate(first.cells) if any(map(str.isalpha, cell))]
    below = [cell for n in words for cell in filled(rest, n)]
    stands_out = all(first.cells[n][0].isupper() for n in words) and 4 * sum(
        c[0].isupper() for c in below
    ) < len(below)
    is_heading = (is_named or stands_out) and not _is_answer(first, rest)
    return Columns(first, rest, {}) if is_heading else Columns(None, lines[top:], {})


def _is_answer(first: Line, rest: Sequence[Line]) -> bool:
    """Whether a row is a lemma, a form and tags like those below, though its word is `word` or `sense`."""
    has_tags = any(_is_tag(first.cell(n)) and _holds_tags(rest, n) for n in (1, 2))
    return has_tags or (_resemble([first], 0, 1) and _resemble(rest, 0, 1))


def _is_inflection(columns: Columns, names: Sequence[str], labels: Sequence[int]) -> bool:
    """Whether the headings are those of answers or of an inflection table.

    Those have words beside tags or beside lemmas, or a column for each of several cells.
    """
    roles = {name.lower(): role(name) for name in names}
    has_words = "word" in columns.roles or not {"form", "sounds"}.isdisjoint(roles.values())
    has_lemmas = any(re.match("lem|lexeme($|.id)", name) for name in roles)
    is_worksheet = any(name.startswith("guessed ") or name == "is it a word" for name in roles)
    if is_worksheet or (has_words and (has_lemmas or "tags" in roles.values())):
        return True
    is_defined = any(name.startswith("head") for name in roles) and columns.roles.keys() & {
        "gloss",
        "definition",
    }
    return len(labels) > 1 and not is_defined


def _is_unclear(columns: Columns) -> bool:
    """Whether a table has neither tags nor a column with the forms of another's words."""
    body = columns.body[:SAMPLE]
    tags = [n for n in columns.used if _holds_tags(body, n)]
    is_numbered = 0 not in columns.used and bool(filled(body, 0))
    if tags or len(columns.used) < 2 or usual_width(body)[1] < 0.5 or (len(body) < 4 and not is_numbered):
        return False
    return not any(_resemble(body, *pair) for pair in combinations(columns.used[:8], 2))


def _holds_tags(body: Sequence[Line], column: int) -> bool:
    cells = filled(body, column)
    return 2 * sum(map(_is_tag, cells)) > len(cells)


def _is_tag(cell: str) -> bool:
    return is_label(cell) and cell.lower() not in _PARTS_OF_SPEECH


def _resemble(body: Sequence[Line], lemmas: int, forms: int) -> bool:
    """Whether a third of the cells in one column have most of the letters of those in another."""
    pairs = [
        (line.cell(lemmas), line.cell(forms))
        for line in body[:SAMPLE]
        if line.cell(lemmas) and line.cell(forms)
    ]
    alike = sum(
        form[0] in "-~" or 2 * shared_letters(letters(lemma), letters(form)) > max(len(letters(lemma)), 3)
        for lemma, form in pairs
    )
    return 3 * alike >= len(pairs) > 0


def _follow(columns: Columns, chooser: Chooser) -> None:
    """Give each role the columns that the user named for it, by their headings or their numbers."""
    width = max(len(line.cells) for line in columns.body[:SAMPLE])
    examples = {columns.name(n): columns.example(n) for n in range(width)}
    numbers = {name: n for n in range(width) for name in (str(n + 1), columns.name(n))}
    chooser.format = "a table"
    for role_, names in chooser.wanted(examples).items():
        if role_ == "language":
            continue
        found = [numbers[name.strip()] for name in names if name.strip() in numbers]
        found = found or [numbers[name] for name in chooser.asked(role_, examples)]
        chooser.heard.add(role_)
        columns.roles.update(
            {name: [n for n in each if n not in found] for name, each in columns.roles.items()}
        )
        columns.roles["headword" if role_ == "text" else role_] = found


def _unclear(columns: Columns, chooser: Chooser) -> MorphError:
    def shown(column: int) -> str:
        heading = f"{columns.header.cell(column)[:30]}: " if columns.header else ""
        return f"{column + 1} ({heading}{columns.example(column)[:30]!r})"

    return MorphError(
        f"{chooser.path} looks like a word list, and it is unclear which column is which: give their "
        "numbers, as in --columns headword=N,gloss=N, from among "
        f"{', '.join(map(shown, columns.used[:20]))}. "
        "If it lists inflected forms, head its columns lemma, form and tags."
    )
