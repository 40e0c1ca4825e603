"""A glossed text or a dictionary as statements, of which only the changes are taken when it comes again."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from grammars.decoding import Notify
from grammars.edits.labels import Renaming
from grammars.lexicon import LexicalEntry
from grammars.model import Grammar, Word
from grammars.progress import Progress
from induction.glossing.dictionary import add_entries
from induction.glossing.taking import add_sentences, text_of
from induction.readers.annotated import Analyses, Sentence
from induction.teaching.changes import record_of, take_words
from induction.teaching.memory import Memory, Record


def _sentence_record(sentence: Sentence) -> Record:
    said = ("\t".join((x.morphs, x.gloss, x.lemma, x.pos, *x.tags, *x.morph_pos)) for x in sentence.tokens)
    return f"¶{text_of(sentence)}", "\n".join((*said, sentence.translation))


def _entry_subject(entry: LexicalEntry) -> str:
    return f"§{entry.id or (entry.headword, entry.kind, entry.homonym)}"


def _entry_record(entry: LexicalEntry) -> Record:
    senses = (text for sense in entry.senses for text in (sense.gloss, sense.pos))
    return _entry_subject(entry), "\t".join((*entry.forms, *senses, entry.lift))


def taken(
    grammar: Grammar,
    analyses: Analyses,
    sentences: Sequence[Sentence],
    words: Sequence[Word],
    folder: Path,
    notify: Notify,
    progress: Progress,
) -> Grammar:
    """The grammar with a file's entries, its `sentences`, and the `words` that have a lemma but no gloss."""
    listed = add_entries(replace(grammar, words=(), entries=()), analyses.entries)
    words, records = [*listed.words, *words], [_sentence_record(sentence) for sentence in sentences]
    everything = [*records, *map(record_of, words), *map(_entry_record, listed.entries)]
    memory, names = Memory(grammar, analyses.path, folder, everything), Renaming.of(grammar)
    if grammar.words or not listed.words:
        listed = replace(listed, orthography=grammar.orthography.admitting([x.form for x in listed.words]))
    grammar = take_words(replace(grammar, orthography=listed.orthography), memory, words, notify)
    grammar = _with_entries(grammar, memory, listed.entries, names)
    pairs = [
        (_renamed(x, names), memory.is_new(*record)) for x, record in zip(sentences, records, strict=True)
    ]
    outdated = {
        place: memory.others(example.sources)
        for place, example in enumerate(grammar.examples)
        if memory.gave(example.sources) and memory.has_lost(f"¶{example.text}")
    }
    texts = {grammar.examples[place].text for place in outdated}
    # A text that the file has several times is taken again as a whole, to see which of them it has lost.
    new = [sentence for sentence, is_new in pairs if is_new or (texts and text_of(sentence) in texts)]
    changed = outdated if memory.is_known else None
    return memory.kept_in(add_sentences(grammar, new, progress, source=memory.name, outdated=changed))


def _renamed(sentence: Sentence, names: Renaming) -> Sentence:
    if not names.pairs:
        return sentence
    tokens = (
        replace(
            x,
            gloss=names.gloss(x.gloss),
            tags=names.tags(x.tags),
            pos=names.tag(x.pos),
            morph_pos=(*map(names.tag, x.morph_pos),),
        )
        for x in sentence.tokens
    )
    return replace(sentence, tokens=tuple(tokens))


def _with_entries(
    grammar: Grammar, memory: Memory, entries: Sequence[LexicalEntry], names: Renaming
) -> Grammar:
    """A changed entry takes the place of the one that it was, and one that the file has lost goes."""
    present = [replace(names.entry(entry), source=memory.name) for entry in entries]
    new = {x.key: x for x, raw in zip(present, entries, strict=True) if memory.is_new(*_entry_record(raw))}
    keys = {entry.key for entry in present}
    kept = [
        new.pop(entry.key, entry)
        for entry in grammar.entries
        if entry.key in keys or not (memory.gave([entry.source]) and memory.has_lost(_entry_subject(entry)))
    ]
    return replace(grammar, entries=(*kept, *new.values()))
