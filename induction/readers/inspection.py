"""How each file is read, in a form short enough to see a misreading at a glance."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from types import MappingProxyType

from grammars.decoding import NotText, encoding_of
from grammars.errors import MorphError
from grammars.orthography import Orthography
from grammars.progress import Progress, silent
from induction.readers.annotated import Analyses, Chooser, read_analyses, sheets
from induction.readers.corpus import Corpus
from induction.readers.corpus.files import files_in, passed_over
from induction.readers.corpus.reader import orthography_for, read_file, refuse_unheard
from induction.readers.corpus.signs import kept_notices
from induction.readers.corpus.text import RawText
from induction.readers.tables import Row, read_tables
from induction.readers.tables.names import is_label

_LINES = 4
_WORDS_IN_A_LINE = 14
_COMMONEST = 12
_MOST_LETTERS = 120
_NEVER_TABLES = ("plain text", "a dialogue", "subtitles")


@dataclass(frozen=True)
class Summary:
    """What one file was taken for, and what came of it."""

    path: Path
    format: str = ""
    """Such as `a Praat TextGrid`. It is empty for a file that was not read."""
    tiers: tuple[str, ...] = ()
    encoding: str = ""
    size: str = ""
    letters: tuple[str, ...] = ()
    """The characters of its words."""
    other_characters: tuple[str, ...] = ()
    """Those that it has only outside words, commonest first."""
    lines: tuple[str, ...] = ()
    """A few lines as they were read, from the start, the middle and the end."""
    commonest: tuple[tuple[str, int], ...] = ()
    roles: tuple[tuple[str, str], ...] = ()
    """The tier, field or column that `teach` takes for each role."""
    analyses: str = ""
    """What `teach` finds in it."""
    notices: tuple[str, ...] = ()
    refusal: str = ""

    def fields(self) -> list[tuple[str, str]]:
        """Labels and texts, for people. A label is empty where a text goes on with the one above."""
        values = {
            "not read": [self.refusal],
            "taken for": [self.format],
            "tier": [", ".join(self.tiers)],
            "columns" if self.format == sheets.NAME else "roles": [f"{x}: {name}" for x, name in self.roles],
            "encoding": [self.encoding],
            "size": [self.size],
            "letters": [_spelled(self.letters)],
            "not letters": [_spelled(self.other_characters)],
            "as read": list(self.lines),
            "commonest": [", ".join(f"{word} {count:,}" for word, count in self.commonest)],
            "analyses": [self.analyses],
            "notices": list(self.notices),
        }
        return [
            (label * (place == 0), text)
            for label, texts in values.items()
            for place, text in enumerate(filter(None, texts))
        ]


def inspect_files(
    paths: Sequence[Path],
    orthography: Orthography | None = None,
    *,
    overrides: Mapping[str, object] = MappingProxyType({}),
    encoding: str | None = None,
    tier: str | None = None,
    gloss_language: str | None = None,
    progress: Progress = silent,
) -> list[Summary]:
    """A summary of each file and folder. The arguments are those of `read_corpus` and `read_analyses`.

    The texts share one orthography, as they do in a corpus. A file that is refused has the reason.
    """
    Orthography.from_dict(overrides)
    files = list(dict.fromkeys(file for path in paths for file in files_in(path)))
    summaries: list[Summary] = []
    texts: dict[int, RawText] = {}
    whole = RawText()
    for place, file in enumerate(files):
        progress("Reading", place / len(files))
        summary, raw = _read(file, encoding, tier, gloss_language, is_alone=len(files) == 1)
        summaries.append(summary)
        if raw:
            texts[place] = raw
            whole.chunks.update(raw.chunks)
            whole.delimited |= raw.delimited
    spelling, _ = orthography_for(whole, orthography, overrides)
    for place, raw in texts.items():
        progress("Counting words", place / len(files))
        own = set("".join(raw.chunks))
        signs = {
            name: "".join(filter(own.__contains__, getattr(spelling, name)))
            for name in ("letters", "joiners")
        }
        shown = Orthography.from_dict(spelling.to_dict() | signs)
        guesses = () if orthography else tuple(kept_notices(raw.chunks, shown, overrides))
        summaries[place] = _of_text(summaries[place], raw, spelling, guesses)
    return [_of_folder(path) for path in paths if path.is_dir()] + summaries


def _read(
    file: Path, encoding: str | None, tier: str | None, gloss_language: str | None, *, is_alone: bool
) -> tuple[Summary, RawText | None]:
    notices: list[str] = []
    raw, chooser = RawText(), Chooser(file, tier, notices.append)
    refusal = ""
    try:
        for _ in read_file(chooser, encoding, raw):
            pass
        refuse_unheard([chooser] * is_alone)
    except MorphError as error:
        refusal = str(error)
    summary = Summary(file, chooser.format or "text", tuple(chooser.chosen), notices=tuple(notices))
    if not file.is_file():  # A pipe cannot be read again.
        return (Summary(file, refusal=refusal), None) if refusal else (summary, raw)
    try:
        summary = replace(summary, encoding=encoding_of(file, encoding).upper())
    except NotText:  # A workbook has none.
        pass
    except MorphError:
        return Summary(file, refusal=refusal), None
    found, analyses, said = None, "", list[str]()
    if chooser.format not in _NEVER_TABLES:
        try:
            found = read_analyses(
                file, tier=tier, gloss_language=gloss_language, encoding=encoding, notify=said.append
            )
        except MorphError as error:
            analyses = str(error)
    if found and found.format == sheets.NAME and (refusal or "with counts" not in summary.format):
        return _of_dictionary(summary, found, said), None
    if not found and chooser.format not in _NEVER_TABLES and not tier:
        table = None if analyses else _of_table(replace(summary, tiers=()), encoding)
        if table and (refusal or not table.refusal):
            return table, None
    if refusal:
        return Summary(file, refusal=analyses if "--columns" in analyses else refusal), None
    if found:
        more = (notice for notice in said if not notice.startswith("Read ") and notice not in notices)
        return replace(summary, analyses=_described(found), roles=found.roles, notices=(*notices, *more)), raw
    return replace(summary, analyses=analyses), raw


def _of_dictionary(summary: Summary, found: Analyses, notices: Sequence[str]) -> Summary:
    words = [token for sentence in found.sentences for token in sentence.tokens]
    lines = [f"{token.form}  {token.morphs}  {token.gloss}" for token in words] or [
        "  ".join(
            filter(None, [x.headword, x.pos, repr("; ".join(x.glosses) or x.definition).replace("''", "")])
        )
        for x in found.entries
    ]
    places = dict.fromkeys(n * (len(lines) - 1) // (_LINES - 1) for n in range(_LINES) if lines)
    spellings = [*(token.form for token in words), *(entry.headword for entry in found.entries)]
    return replace(
        summary,
        format=found.format,
        tiers=(),
        roles=found.roles,
        letters=tuple(sorted(set("".join(spellings)) - {" "})),
        lines=tuple(lines[place] for place in places),
        analyses=_described(found),
        notices=tuple(notices),
    )


def _of_text(summary: Summary, raw: RawText, orthography: Orthography, guesses: Sequence[str]) -> Summary:
    try:
        corpus = Corpus({}, paths=(summary.path,), raw=raw).respelled(orthography)
    except MorphError as error:
        return Summary(summary.path, refusal=str(error))
    if not corpus.counts:
        return Summary(summary.path, refusal=f"{summary.path} has no words in it.")
    others = [own.character for own in corpus.inventory() if not own.is_letter]
    return replace(
        summary,
        size=f"{_counted(corpus.tokens, 'word')}, {len(corpus.counts):,} different",
        letters=tuple(sorted(set("".join(corpus.counts)))),
        other_characters=tuple(others),
        lines=tuple(_sample_lines(corpus)),
        commonest=tuple(islice(corpus.counts.items(), _COMMONEST)),
        notices=(*summary.notices, *guesses, *corpus.notices),
    )


def _sample_lines(corpus: Corpus) -> Iterator[str]:
    """The words of a few lines, so that a cut shows as a space. Lines of one word are joined."""
    spelling = corpus.orthography
    passages = list(corpus.raw.sampled(_LINES))
    lines = [line for passage in passages for line in passage.split("\n") if any(map(str.isalpha, line))]
    if len(" ".join(lines[:50]).split()) < 1.5 * len(lines[:50]) or not lines:
        singles = lines or list(corpus.raw.chunks)
        lines = [
            " ".join(singles[n : n + _WORDS_IN_A_LINE]) for n in range(0, len(singles), _WORDS_IN_A_LINE)
        ]
    for place in dict.fromkeys(n * (len(lines) - 1) // (_LINES - 1) for n in range(_LINES)):
        words = [spelling.normalize(word)[:60] for word in spelling.words(lines[place][:1_000])]
        yield " ".join(words[:_WORDS_IN_A_LINE]) + " …" * (len(words) > _WORDS_IN_A_LINE)


def _described(found: Analyses) -> str:
    tokens = [t for sentence in found.sentences for t in sentence.tokens if t.gloss or t.morphs or t.lemma]
    parts = []
    if tokens:
        token = max(tokens[:20], key=lambda own: len(own.gloss) + len(own.tags))
        analysis = " ".join(filter(None, [token.morphs or token.lemma, token.gloss or ";".join(token.tags)]))
        parts.append(f"{_counted(len(tokens), 'analysed word')}, such as {token.form} = {analysis}")
    if found.entries:
        entry = next((own for own in found.entries if own.glosses), found.entries[0])
        example = " ".join(filter(None, [entry.headword, entry.pos, *(repr(g) for g in entry.glosses[:1])]))
        parts.append(f"{_counted(len(found.entries), 'headword')}, such as {example}")
    if found.skipped:
        first = found.skipped[0]
        parts.append(f"{len(found.skipped):,} skipped, as at line {first.line}: {first.why}")
    return "; ".join(parts) or "none"


def _of_table(summary: Summary, encoding: str | None) -> Summary | None:
    """The file as `learn` reads it, if it has tags as a table of inflection does."""
    notices: list[str] = []
    try:
        rows = read_tables([summary.path], encoding=encoding, notify=notices.append)
    except MorphError as error:
        is_table = any(sign in str(error) for sign in ("cannot be read:", "no stored values"))
        return Summary(summary.path, refusal=str(error)) if is_table else None
    cells = Counter(";".join(row.tags) for row in rows)
    is_named = any("lemma" in notice.lower().partition("as a header")[2] for notice in notices)
    if not is_named and sum(map(is_label, cells)) < len(cells) / 2:
        return None
    forms = [row.form for row in rows if row.form]
    sizes = (len({row.lemma for row in rows}), "lemma"), (len(forms), "form"), (len(cells), "cell")
    places = dict.fromkeys(n * (len(rows) - 1) // (_LINES - 1) for n in range(_LINES))
    return replace(
        summary,
        format="inflection tables",
        size=", ".join(_counted(*size) for size in sizes)
        + f", {len(rows) - len(forms):,} left empty" * (len(rows) > len(forms)),
        letters=tuple(sorted(set("".join(forms)) - {" "})),
        lines=tuple(_shown(rows[place]) for place in places),
        commonest=tuple(cells.most_common(_COMMONEST)),
        notices=tuple(notices),
    )


def _shown(row: Row) -> str:
    form = "-".join(row.morphs) or row.form or ("(none)" if row.is_defective else "(empty)")
    return f"{row.lemma}  {form}  {';'.join(row.tags)}"


def _of_folder(folder: Path) -> Summary:
    others = [file.relative_to(folder).as_posix() for file in passed_over(folder)]
    more = f" and {len(others) - _COMMONEST:,} more" * (len(others) > _COMMONEST)
    notices = (f"Passed over {', '.join(others[:_COMMONEST])}{more}.",) if others else ()
    return Summary(folder, "a folder", size=_counted(len(files_in(folder)), "file"), notices=notices)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _spelled(characters: Sequence[str]) -> str:
    """Each mark is put on a dotted circle, and what cannot be seen is named by its code point."""
    shown = (
        "◌" * unicodedata.category(own).startswith("M") + own if own.isprintable() else f"U+{ord(own):04X}"
        for own in characters[:_MOST_LETTERS]
    )
    return " ".join(shown) + f" and {len(characters) - _MOST_LETTERS:,} more" * (
        len(characters) > _MOST_LETTERS
    )
