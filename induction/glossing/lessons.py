"""Taking in a glossed text or a dictionary, and saying how much of it was used."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grammars.decoding import Notify, unheard
from grammars.model import Grammar, Word
from grammars.morphs import pieces_of
from grammars.progress import Progress, portion, silent
from grammars.statements import inferred, noted
from induction.build.formation import with_formation
from induction.build.morphs import extended, propose
from induction.decisions import reconcile
from induction.glossing.changes import taken
from induction.glossing.dictionary import examples_in, fault_of
from induction.glossing.taking import key_of, lines_of
from induction.readers.annotated import Analyses, Skipped
from induction.teaching.reporting import counted


@dataclass(frozen=True)
class Lesson:
    grammar: Grammar
    taken: int
    """The dictionary's entries that were taken, or else the text's analysed words."""
    offered: int
    """All that it has of those, in the records that its reader skipped too."""
    summary: str
    skipped: tuple[Skipped, ...] = ()
    """Those that the reader understood and a grammar cannot hold."""


def take(
    grammar: Grammar,
    analyses: Analyses,
    *,
    words: Sequence[Word] = (),
    folder: Path = Path(),
    notify: Notify = unheard,
    progress: Progress = silent,
) -> Lesson:
    """Add a file's glossed sentences and dictionary entries to a grammar, with any other `words` of it.

    Doing it again takes only what has changed. `folder` is the grammar's.
    """
    sentences = [*analyses.sentences, *examples_in(analyses.entries)]
    grammar = noted(grammar)
    taught = taken(grammar, analyses, sentences, words, folder, notify, portion(progress, 0, 0.2))
    if is_new := replace(taught, taught_files=grammar.taught_files) != grammar:
        # A glossed class that a person approved is not built again, but loses what the file has taken back.
        standing = set(map(key_of, taught.words))
        if retracted := [word for word in grammar.words if word.gloss and key_of(word) not in standing]:
            taught = inferred(taught, extended(taught, [], retracted))
        taught = inferred(taught, _without_stand_ins(taught))
        taught = with_formation(reconcile(taught, propose(taught, portion(progress, 0.2, 1)), {}))
    skipped = [Skipped(analyses.path, x.line, why) for x in analyses.entries if (why := fault_of(x))]
    entries = len(analyses.entries) - len(skipped)
    analysed = whole = lost = glossed = 0
    for sentence in sentences:
        said = [(token, lines_of(token)) for token in sentence.tokens if token.is_word]
        glossed += any(lines for _, lines in said)
        analysed += sum(bool(lines) for _, lines in said)
        whole += sum(bool(lines and not pieces_of(*lines)) for _, lines in said)
        for token, lines in said:
            if not lines and (token.morphs + token.gloss).strip("?"):
                why = "a word or its gloss is too long, or has a character that no word can"
                skipped.append(Skipped(analyses.path, sentence.line, why))
                lost += 1
    if whole:
        notify(f"{analyses.path}: kept {counted(whole, 'word')} whole, for want of one gloss to each morph.")
    if corrected := len(set(grammar.examples) - set(taught.examples)):
        notify(f"{analyses.path} brought {counted(corrected, 'sentence')} of the grammar up to date.")
    parts = [counted(entries, "entry", "entries")] * bool(analyses.entries)
    if analysed or not parts:
        parts.append(f"{counted(analysed, 'glossed word')} in {counted(glossed, 'sentence')}")
    news = _news(grammar, taught) if is_new else "the grammar had it all"
    summary = f"Took {' and '.join(parts)} from {analyses.path}: {news}."
    if analyses.entries:
        return Lesson(taught, entries, len(analyses.entries) + len(analyses.skipped), summary, tuple(skipped))
    offered = analysed + lost + sum(record.words for record in analyses.skipped)
    return Lesson(taught, analysed, offered, summary, tuple(skipped))


def _without_stand_ins(grammar: Grammar) -> Grammar:
    """A grammar that no longer proposes, as whole words with no analysis, those that now have glosses."""
    glossed, classes = {word.form for word in grammar.words if word.morphs}, []
    for cls in grammar.classes:
        if cls.status == "proposed" and not (cls.decided or cls.inflects or cls.pos):
            left = tuple(
                x for x in cls.lexemes if x.lemma not in glossed or x.note or x.gloss or x.status != "member"
            )
            classes += [cls] if len(left) == len(cls.lexemes) else [replace(cls, lexemes=left)] * bool(left)
        else:
            classes.append(cls)
    return replace(grammar, classes=tuple(classes))


def _news(old: Grammar, new: Grammar) -> str:
    def sizes(grammar: Grammar) -> tuple[int, int, int]:
        stems = sum(len(cls.lexemes) for cls in grammar.classes)
        return len(grammar.words), stems, sum(len(slot.affixes) for slot in grammar.slots)

    words, stems, affixes = (max(0, b - a) for a, b in zip(sizes(old), sizes(new), strict=True))
    added = counted(words, "new word"), counted(stems, "stem"), counted(affixes, "affix", "affixes")
    return "{}, {} and {}".format(*added)
