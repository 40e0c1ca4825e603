"""Teaching from files: rows, worksheets, treebanks, glossed texts, dictionaries, verdicts and grammars."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from grammars.decoding import Notify, unheard
from grammars.errors import MorphError
from grammars.file import RESCUED, load
from grammars.file.checks import taught_flaws
from grammars.model import APP, Grammar, Word
from grammars.orthography import Orthography
from grammars.progress import Progress, portion, silent
from grammars.statements import noted
from induction import build
from induction.asking.filled import Filled, read_worksheet
from induction.decisions import reconcile
from induction.readers.annotated import Analyses, Skipped, read_analyses
from induction.readers.corpus import Corpus, guess_orthography
from induction.readers.tables import Row, read_rows
from induction.teaching.answers import checked, verdict_on
from induction.teaching.changes import Sheet, record_of, take_answers, take_grammar, take_verdicts, take_words
from induction.teaching.conflicts import conflicts
from induction.teaching.memory import Memory
from induction.teaching.parts import with_clitics
from induction.teaching.reporting import counted, say_some, took
from induction.teaching.verdicts import read_verdicts

File = str | PathLike[str]
Content = Analyses | Filled | Grammar | list[Row]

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
    taught = noted(_spelled_for(grammar, (row.form for row in given)))
    words = [replace(word, sources=(APP,)) for word in _answers(taught, given, notify)]
    return _learnt(grammar, take_answers(taught, [Sheet(words)], add, notify), corpus, notify, progress)


def teach_files(
    grammar: Grammar,
    paths: Sequence[File],
    corpus: Corpus | None = None,
    *,
    words: Sequence[File] = (),
    nonwords: Sequence[File] = (),
    folder: File = ".",
    add: bool = False,
    encoding: str | None = None,
    tier: str | None = None,
    gloss_language: str | None = None,
    notify: Notify = unheard,
    progress: Progress = silent,
) -> Grammar:
    """The same for files of any format. Of a file that was taught before, only the changes are taken.

    `words` and `nonwords` are lists of forms that a speaker accepted and refused. `folder` is the grammar's,
    from which the files' paths are kept. `notify` hears what was taken, what was skipped and why. If any row
    cannot be read, they are all listed in one error, and nothing is taught.
    """
    faults: list[str] = []
    files: dict[Path, Content] = {}
    for path in map(Path, paths):
        progress(f"Reading {path.name}", 0)
        files[path] = _read(path, encoding, tier, gloss_language, notify, faults)
    if (tier or gloss_language) and files and not any(isinstance(x, Analyses) for x in files.values()):
        raise MorphError(
            f"{paths[0]} has no tiers or glosses to choose among: leave out --tier and --gloss-language."
        )
    taught = noted(_spelled_for(grammar, (form for content in files.values() for form in _forms(content))))
    judged = read_verdicts(taught, map(Path, words), map(Path, nonwords), encoding, faults)
    if faults:
        more = [f"and {len(faults) - _FAULTS:,} more"] * (len(faults) > _FAULTS)
        start = f"Nothing was taught, because {counted(len(faults), 'row')} cannot be read:"
        raise MorphError("\n  ".join([start, *faults[:_FAULTS], *more]))
    home, sheets = Path(folder), list[Sheet]()
    for path, content in files.items():
        if isinstance(content, Grammar):
            taught = _with_glossed_classes(taught, take_grammar(taught, content, path, home, notify))
        elif isinstance(content, Analyses):
            taught = _take_analyses(taught, content, home, notify, portion(progress, 0, 0.4))
        elif isinstance(content, Filled):
            sheets.append(_worksheet(taught, content, path, home, notify))
        else:
            sheets.append(Sheet(_answers(taught, content, notify), path=path).remembered(taught, home))
    sheets += (Sheet([], verdicts, path).remembered(taught, home) for path, verdicts in judged.items())
    taught = take_answers(taught, sheets, add, notify)
    taught = take_verdicts(taught, sheets, corpus.counts if corpus else {}, notify)
    for sheet in sheets:
        taught = sheet.memory.kept_in(taught) if sheet.memory else taught
    return _learnt(grammar, taught, corpus, notify, portion(progress, 0.4, 1))


def is_grammar(path: Path) -> bool:
    return path.suffix == ".toml" or (".toml" in path.suffixes and path.suffix in (RESCUED, ".bak"))


def _read(
    path: Path,
    encoding: str | None,
    tier: str | None,
    language: str | None,
    notify: Notify,
    faults: list[str],
) -> Content:
    if is_grammar(path):
        return load(path)
    return (
        read_analyses(path, tier=tier, gloss_language=language, encoding=encoding, notify=notify)
        or read_worksheet(path, encoding=encoding, notify=notify, faults=faults)
        or read_rows(path, encoding=encoding, notify=notify, faults=faults)
    )


def _forms(content: Content) -> list[str]:
    if isinstance(content, Grammar):
        return []
    if not isinstance(content, Analyses):
        return [row.form for row in (content.rows if isinstance(content, Filled) else content)]
    tokens = (token for sentence in content.sentences for token in sentence.tokens if token.is_word)
    return [*(token.form for token in tokens), *(entry.headword for entry in content.entries)]


def _spelled_for(grammar: Grammar, forms: Iterable[str]) -> Grammar:
    """A grammar that is still empty, with the orthography of the first words that it is taught."""
    if grammar.classes or grammar.words or grammar.sources or grammar.orthography != Orthography():
        return grammar
    counts = Counter(filter(None, forms))
    return replace(grammar, orthography=guess_orthography(counts)) if counts else grammar


def _with_glossed_classes(old: Grammar, new: Grammar) -> Grammar:
    """A grammar with its glossed classes built again, if its glossed words or entries have changed."""
    if ({x for x in old.words if x.morphs}, old.entries) == ({x for x in new.words if x.morphs}, new.entries):
        return new
    from induction.build.morphs import propose

    return reconcile(new, propose(new), {})


def _learnt(old: Grammar, new: Grammar, corpus: Corpus | None, notify: Notify, progress: Progress) -> Grammar:
    known = set(old.words)
    say_some(list(conflicts(new, (word.form for word in new.words if word not in known))), "conflict", notify)
    return build.learn(new, corpus, progress)


def _answers(grammar: Grammar, rows: Sequence[Row], notify: Notify) -> list[Word]:
    if empty := sum(not row.form for row in rows):
        notify(f"Skipped {counted(empty, 'row')} with no form.")
    return [
        checked(grammar, Word(x.form, x.lemma, x.tags, gloss=x.gloss)) for x in rows if x.form and x.lemma
    ]


def _worksheet(grammar: Grammar, filled: Filled, path: Path, folder: Path, notify: Notify) -> Sheet:
    lists = ((filled.words, True), (filled.nonwords, False))
    verdicts = [verdict_on(grammar, form, is_word) for forms, is_word in lists for form in forms]
    sheet = Sheet(
        _answers(grammar, filled.rows, notify), verdicts, path, is_worksheet=True, by_cell=filled.cells
    )
    return sheet.remembered(grammar, folder)


def _take_analyses(
    grammar: Grammar, analyses: Analyses, folder: Path, notify: Notify, progress: Progress
) -> Grammar:
    tokens = [
        (s.line, with_clitics(x, grammar.orthography))
        for s in analyses.sentences
        for x in s.tokens
        if x.is_word
    ]
    skipped = list(analyses.skipped)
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
    words = [word for word in words if word not in flaws]
    if glossed := analyses.entries or any(token.morphs or token.gloss for _, token in tokens):
        from induction.glossing import take

        lesson = take(grammar, analyses, words=words, folder=folder, notify=notify, progress=progress)
        taught = lesson.grammar
        skipped += lesson.skipped
        notify(lesson.summary)
    else:
        memory = Memory(grammar, analyses.path, folder, map(record_of, words))
        taught = memory.kept_in(take_words(grammar, memory, words, notify))
    if words or not glossed:
        uses = counted(sum(word.count for word in words), "word")
        new = len({word for word in taught.words if not word.morphs} - set(grammar.words))
        notify(took(f"{counted(len(words), 'analysis', 'analyses')} of {uses}", analyses.path, new))
    say_some([f"Skipped {record}." for record in skipped], "skipped record", notify)
    return taught
