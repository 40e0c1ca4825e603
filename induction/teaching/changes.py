"""Applying what has changed in a file since it was last taught: its new records, and those that it lost."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from grammars.decoding import Notify
from grammars.edits.labels import Renaming
from grammars.model import Grammar, Verdict, Word
from grammars.statements.merging import merged
from grammars.statements.record import rebased
from induction.build.labels import TABLE
from induction.teaching.answers import added, analysis_of, corrected, is_answer, judged, withdraw
from induction.teaching.conflicts import verdict_conflicts
from induction.teaching.memory import Memory, Record
from induction.teaching.reporting import counted, say_some, shown, took


def record_of(said: Word | Verdict) -> Record:
    if isinstance(said, Verdict):
        return f"*{said.form}", str(said.is_word)
    return said.form, "\t".join((said.lemma, *sorted(said.tags), said.morphs, said.gloss, said.note))


def _cell(word: Word) -> tuple[str, tuple[str, ...]]:
    return word.lemma, tuple(sorted(word.tags))


@dataclass
class Sheet:
    """Answers and verdicts from one file, or from a program."""

    words: list[Word]
    verdicts: list[Verdict] = field(default_factory=list)
    path: Path | None = None
    is_worksheet: bool = False
    by_cell: bool = False
    """Whether its answers say what fills a cell, and so nothing against a form's other analyses."""
    memory: Memory | None = None

    def remembered(self, grammar: Grammar, folder: Path) -> Sheet:
        records = [*map(record_of, self.words), *map(record_of, self.verdicts)]
        memory = Memory(grammar, self.path or Path(), folder, records)
        if self.is_worksheet:
            memory.count_as_filled_afresh()
        else:
            cells = {_cell(word) for word in self.words if word.tags}
            memory.count_as_respelled(
                x.form for x in grammar.words if memory.gave(x.sources) and _cell(x) in cells
            )
        return replace(self, memory=memory)


def _as_taught(
    grammar: Grammar, memory: Memory | None, words: Sequence[Word]
) -> tuple[list[Word], list[Word]]:
    """A file's words with their source and the grammar's names for their labels, and those that are new."""
    if not memory:
        return list(words), list(words)
    names = Renaming.of(grammar)
    present = [replace(names.word(word), sources=(memory.name,)) for word in words]
    return present, [x for x, raw in zip(present, words, strict=True) if memory.is_new(*record_of(raw))]


def _without_lost(grammar: Grammar, memory: Memory, present: Sequence[Word], notify: Notify) -> Grammar:
    """The grammar without the words that only a file had said, and that it no longer does."""
    standing = {(analysis_of(word), word.gloss) for word in present}
    unglossed = {analysis_of(word) for word in present if not word.gloss}
    lost = {
        word: memory.others(word.sources)
        for word in grammar.words
        if memory.gave(word.sources) and memory.has_lost(word.form)
        if (analysis_of(word), word.gloss) not in standing and analysis_of(word) not in unglossed
    }
    if not lost:
        return grammar
    gone, forms = [word for word, others in lost.items() if not others], {word.form for word in present}
    sentences = [
        f"Withdrew {x.form} ({shown(x)}), which {memory.name} no longer has."
        for x in gone
        if x.form not in forms
    ]
    say_some(sentences, "withdrawal", notify)
    words = tuple(replace(word, sources=lost[word]) if lost.get(word) else word for word in grammar.words)
    return withdraw(replace(grammar, words=words), *gone)


def take_words(grammar: Grammar, memory: Memory, words: Sequence[Word], notify: Notify) -> Grammar:
    """Take a treebank's or a dictionary's words. They stand after a form's other analyses."""
    present, new = _as_taught(grammar, memory, words)
    notes = {analysis_of(word): word.note for word in new if word.note}
    grammar = _without_lost(grammar, memory, present, notify)
    counts = {analysis_of(word): word.count for word in present}

    def updated(word: Word) -> Word:
        if not memory.gave(word.sources) or (key := analysis_of(word)) not in counts or word.morphs:
            return word
        count = max(word.count, counts[key]) if memory.others(word.sources) else counts[key]
        return replace(
            word, count=count, note=notes.get(key, word.note) if word.note.startswith("Also: ") else word.note
        )

    return added(replace(grammar, words=tuple(map(updated, grammar.words))), new)


def _homographs(grammar: Grammar, sheet: Sheet) -> list[Word]:
    """Other lexemes' answers for the forms of a sheet's tables. A table says nothing against them."""
    rows = Counter(word.lemma for word in sheet.words)
    tabled = {word.form for word in sheet.words if rows[word.lemma] >= TABLE and not sheet.is_worksheet}
    lexemes = {(word.form, word.lemma) for word in sheet.words}
    return [x for x in grammar.words if x.form in tabled and (x.form, x.lemma) not in lexemes]


def take_answers(grammar: Grammar, sheets: Sequence[Sheet], add: bool, notify: Notify) -> Grammar:
    """Take the new answers of some sheets. None of them replaces an answer that any of the sheets has."""
    taught = [_as_taught(grammar, sheet.memory, sheet.words) for sheet in sheets]
    keeping = {analysis_of(word) for present, _ in taught for word in present}
    keeping |= {analysis_of(x) for sheet in sheets for x in _homographs(grammar, sheet)}
    known = set(map(analysis_of, grammar.words))
    replacing = [
        x for sheet, (_, new) in zip(sheets, taught, strict=True) if not (add or sheet.by_cell) for x in new
    ]
    grammar, dropped = corrected(grammar, replacing, keeping)
    for sheet, (present, new) in zip(sheets, taught, strict=True):
        if sheet.by_cell and not add:
            cells = set(map(_cell, new))
            earlier = [
                x
                for x in grammar.words
                if is_answer(x) and _cell(x) in cells and analysis_of(x) not in keeping
            ]
            grammar = withdraw(grammar, *earlier)
        elif sheet.memory and not add:
            grammar = _without_lost(grammar, sheet.memory, present, notify)
        grammar = added(grammar, new) if add or sheet.by_cell else grammar
        if sheet.path and (sheet.words or (not sheet.verdicts and sheet.is_worksheet)):
            news = len({analysis_of(word) for word in new} - known)
            notify(took(counted(len(sheet.words), "answer"), sheet.path, news))
    say_some([f"Corrected {word.form}, which was {shown(word)}." for word in dropped], "correction", notify)
    if dropped:
        notify("To give a word another analysis and keep the earlier ones, teach it with --add.")
    return grammar


def take_verdicts(
    grammar: Grammar, sheets: Sequence[Sheet], counts: Mapping[str, int], notify: Notify
) -> Grammar:
    """Take the new verdicts of some sheets. One that a sheet no longer has still stands."""
    for sheet in sheets:
        if sheet.memory and sheet.path and (sheet.verdicts or not (sheet.words or sheet.is_worksheet)):
            sheet.memory.count_as_filled_afresh()
            known = set(grammar.verdicts)
            changed = (x for x in dict.fromkeys(sheet.verdicts) if sheet.memory.is_new(*record_of(x)))
            new = [
                replace(verdict, sources=(sheet.memory.name,)) for verdict in changed if verdict not in known
            ]
            notify(took(counted(len(sheet.verdicts), "verdict"), sheet.path, len(new)))
            for sentence in verdict_conflicts(grammar, new, counts):
                notify(sentence)
            grammar = judged(grammar, new)
    return grammar


def take_grammar(grammar: Grammar, other: Grammar, path: Path, folder: Path, notify: Notify) -> Grammar:
    """Take another grammar's statements and decided classes, and say where the two disagree."""
    other = rebased(other, path.parent, folder)
    offered: dict[str, None] = {}
    earlier = Memory(grammar, path, folder, ())

    def is_new(thing: object) -> bool:
        offered[subject := repr(thing)] = None
        return earlier.is_new(subject, "")

    both = merged(grammar, other, is_new=is_new)
    notify(f"Took {counted(both.taken, 'new statement')} from {path}.")
    if both.disagreements:
        notify(f"The two grammars disagree on {counted(len(both.disagreements), 'point')}:")
    for sentence in both.disagreements:
        notify(f"  {sentence}")
    taught = both.grammar if grammar.sources else replace(both.grammar, sources=other.sources)
    if not both.taken and taught == grammar:
        return grammar
    memory = Memory(grammar, path, folder, ((subject, "") for subject in offered))
    memory.count_as_filled_afresh()
    return memory.kept_in(taught)
