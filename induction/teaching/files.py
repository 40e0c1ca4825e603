"""Teaching from files: rows, worksheets, treebanks, glossed texts and dictionaries."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from grammars.decoding import Notify, unheard
from grammars.errors import MorphError
from grammars.file.checks import taught_flaws
from grammars.model import Grammar, Word
from grammars.orthography import Orthography
from grammars.progress import Progress, portion, silent
from induction.build.learning import conflicts, learn
from induction.readers.annotated import Analyses, Skipped, read_analyses
from induction.readers.corpus import Corpus, guess_orthography
from induction.readers.tables import Row, read_rows
from induction.teaching.answers import added, checked, corrected

_LISTED = 10
_FAULTS = 200


def teach(
    grammar: Grammar,
    rows: Iterable[Row | tuple[str, str, Sequence[str] | str]],
    corpus: Corpus | None = None,
    *,
    add: bool = False,
    notify: Notify = unheard,
    progress: Progress = silent,
) -> Grammar:
    """Take in rows of lemma, form and tags, and learn from them and the corpus.

    A form's rows replace its earlier answers, or with `add` come after them. One with no lemma is skipped.
    """
    given = [
        x
        if isinstance(x, Row)
        else Row(x[0], x[1], tuple(x[2].split(";") if isinstance(x[2], str) else x[2]))
        for x in rows
    ]
    taught = _take_rows(_spelled_for(grammar, (row.form for row in given)), given, add, notify)
    return _learnt(grammar, taught, corpus, notify, progress)


def teach_files(
    grammar: Grammar,
    paths: Sequence[str | PathLike[str]],
    corpus: Corpus | None = None,
    *,
    add: bool = False,
    encoding: str | None = None,
    tier: str | None = None,
    gloss_language: str | None = None,
    notify: Notify = unheard,
    progress: Progress = silent,
) -> Grammar:
    """The same for files of any format. `notify` hears what was taken, what was skipped and why.

    If any row cannot be read, they are all listed in one error, and nothing is taught.
    """
    faults: list[str] = []
    files: list[tuple[Path, Analyses | list[Row]]] = []
    for path in map(Path, paths):
        progress(f"Reading {path.name}", 0)
        found = read_analyses(
            path, tier=tier, gloss_language=gloss_language, encoding=encoding, notify=notify
        )
        files.append((path, found or read_rows(path, encoding=encoding, notify=notify, faults=faults)))
    if faults:
        more = [f"and {len(faults) - _FAULTS:,} more"] * (len(faults) > _FAULTS)
        start = f"Nothing was taught, because {_counted(len(faults), 'row')} cannot be read:"
        raise MorphError("\n  ".join([start, *faults[:_FAULTS], *more]))
    taught = _spelled_for(grammar, (form for _, content in files for form in _forms(content)))
    for path, content in files:
        if isinstance(content, Analyses):
            taught = _take_analyses(taught, content, notify, portion(progress, 0, 0.4))
        else:
            before, taught = taught, _take_rows(taught, content, add, notify)
            notify(_took(_counted(sum(bool(row.form) for row in content), "answer"), path, before, taught))
    return _learnt(grammar, taught, corpus, notify, portion(progress, 0.4, 1))


def _forms(content: Analyses | list[Row]) -> list[str]:
    if not isinstance(content, Analyses):
        return [row.form for row in content]
    tokens = (token for sentence in content.sentences for token in sentence.tokens if token.is_word)
    return [*(token.form for token in tokens), *(entry.headword for entry in content.entries)]


def _spelled_for(grammar: Grammar, forms: Iterable[str]) -> Grammar:
    """A grammar that is still empty, with the orthography of the first words that it is taught."""
    if grammar.classes or grammar.words or grammar.sources or grammar.orthography != Orthography():
        return grammar
    counts = Counter(filter(None, forms))
    return replace(grammar, orthography=guess_orthography(counts)) if counts else grammar


def _learnt(old: Grammar, new: Grammar, corpus: Corpus | None, notify: Notify, progress: Progress) -> Grammar:
    known = set(old.words)
    _say(list(conflicts(new, (word.form for word in new.words if word not in known))), "conflict", notify)
    return learn(new, corpus, progress)


def _take_rows(grammar: Grammar, rows: Sequence[Row], add: bool, notify: Notify) -> Grammar:
    if empty := sum(not row.form for row in rows):
        notify(f"Skipped {_counted(empty, 'row')} with no form.")
    words = [
        checked(grammar, Word(x.form, x.lemma, x.tags, gloss=x.gloss)) for x in rows if x.form and x.lemma
    ]
    if add:
        return added(grammar, words)
    grammar, dropped = corrected(grammar, words)
    sentences = [
        f"Corrected {x.form}, which was {' '.join((x.lemma, ';'.join(x.tags))).strip()}." for x in dropped
    ]
    _say(sentences, "correction", notify)
    if dropped:
        notify("To give a word another analysis and keep the earlier ones, teach it with --add.")
    return grammar


def _take_analyses(grammar: Grammar, analyses: Analyses, notify: Notify, progress: Progress) -> Grammar:
    tokens = [(s.line, token) for s in analyses.sentences for token in s.tokens if token.is_word]
    skipped = list(analyses.skipped)
    glossed = analyses.entries or any(token.morphs or token.gloss for _, token in tokens)
    if glossed:
        from induction.glossing import take

        lesson = take(grammar, analyses, notify=notify, progress=progress)
        grammar = lesson.grammar
        skipped += lesson.skipped
        notify(lesson.summary)
    fold, tidy = grammar.orthography.normalize, grammar.orthography.tidy
    counts: Counter[tuple[str, str, tuple[str, ...]]] = Counter()
    lines: dict[str, int] = {}
    for line, token in tokens:
        if (
            token.lemma
            and not (token.parts or token.morphs or token.gloss)
            and any(map(str.isalpha, token.form))
        ):
            counts[fold(token.form), tidy(token.lemma), (*filter(None, [token.pos]), *token.tags)] += 1
            lines.setdefault(fold(token.form), line)
    words = [Word(*analysis, count=count) for analysis, count in counts.most_common()]
    flaws = {flaw.thing: flaw.cause for flaw in taught_flaws(words)}
    skipped += [Skipped(analyses.path, lines[x.form], flaws[x]) for x in words if x in flaws]
    before, grammar = grammar, added(grammar, words := [word for word in words if word not in flaws])
    if words or not glossed:
        uses = _counted(sum(word.count for word in words), "word")
        what = f"{_counted(len(words), 'analysis', 'analyses')} of {uses}"
        notify(_took(what, analyses.path, before, grammar))
    if joined := [token for _, token in tokens if token.parts and not token.gloss and not token.morphs]:
        notify(
            f"Skipped {_counted(len(joined), 'token')} of several words each, like {joined[0].form}: "
            "they have no one lemma."
        )
    _say([f"Skipped {record}." for record in skipped], "skipped record", notify)
    return grammar


def _took(what: str, path: Path, before: Grammar, after: Grammar) -> str:
    new = len(set(after.words) - set(before.words))
    return f"Took {what} from {path}: {f'{new:,} new' if new else 'the grammar had it all'}."


def _say(sentences: Sequence[str], kind: str, notify: Notify) -> None:
    for sentence in sentences[:_LISTED]:
        notify(sentence)
    if len(sentences) > _LISTED:
        notify(f"... and {_counted(len(sentences) - _LISTED, 'more ' + kind)}.")


def _counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"
