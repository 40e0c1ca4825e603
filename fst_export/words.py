"""The whole words that a person taught: their lexicon, and the regular forms that they replace."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import log

from fst_export.lexicons import LexcEntry, Sublexicon, prefixed, suffixed
from fst_export.orders import Orders, contrasting
from grammars.forms import Inflector, cell_tags
from grammars.model import Grammar, Tags, Word
from grammars.morphs import word_tags

AFTER_WORDS = 1.0
"""What every reading from a class weighs more than a whole word, which a person gave."""


def words_lexicon(words: Sequence[Word], weights: Sequence[float]) -> Sublexicon:
    entries = []
    for word, weight in zip(words, weights, strict=True):
        before, after = word_tags(word)
        pairs = ((prefixed(before), ""), (word.lemma, word.form), (suffixed(after), ""))
        entries.append(
            LexcEntry(pairs if before else pairs[1:], None, weight, word.note or word.gloss, "irregular")
        )
    return Sublexicon("Words", entries=entries)


def analysis_weights(words: Sequence[Word]) -> list[float]:
    """Of several words with one form, each weighs a little more than the last."""
    ranks, weights = Counter[str](), []
    for word in words:
        weights.append(min(ranks[word.form], 99) * AFTER_WORDS / 100)
        ranks[word.form] += 1
    return weights


def generation_weights(words: Sequence[Word]) -> list[float]:
    """Of several forms for one lemma and tags, the commonest weighs nothing; at equal counts, the first."""
    counts: dict[tuple[str, Tags], Counter[str]] = defaultdict(Counter)
    for word in words:
        counts[word.lemma, word.tags][word.form] += max(word.count, 1)
    weights = {}
    for cell, forms in counts.items():
        ranked = forms.most_common()
        for rank, (form, count) in enumerate(ranked):
            weights[cell, form] = round(log(ranked[0][1] / count) + min(rank, 99) / 100, 2)
    return [weights[(word.lemma, word.tags), word.form] for word in words]


def contrasts(grammar: Grammar) -> list[Sequence[str]]:
    """The orders of tags that tell cells apart, in a class or among the taught forms of a lemma."""
    taught = defaultdict(list)
    for word in grammar.words:
        taught[word.lemma].append((word.tags, word.form))
    classes = ([(cell_tags(cls, cell), cell.template) for cell in cls.cells] for cls in grammar.approved)
    return contrasting([*classes, *(table for table in taught.values() if len(table) > 1)])


def replaced_analyses(grammar: Grammar) -> set[str]:
    """The analyses for which a person taught one form and the classes give only others: `goed` for `went`.

    The classes' forms are then not generated. They are still analyzed, since nobody said that they are not
    words. Where the classes give a taught form, their other variants stay too.
    """
    fold, orders = grammar.orthography.normalize, Orders(contrasts(grammar))
    taught: dict[str, dict[Tags, set[str]]] = defaultdict(lambda: defaultdict(set))
    for word in grammar.words:
        # A text's spelling of a glossed word comes first, but says nothing against the others.
        if word.tags and not word.morphs:
            taught[word.lemma][word.tags].add(fold(word.form))
    lexemes = defaultdict(list)
    for cls in grammar.approved if taught else ():
        inflector = Inflector(grammar, cls)
        for lexeme in cls.members:
            if lexeme.lemma in taught:
                lexemes[lexeme.lemma].append((inflector, lexeme))
    replaced, confirmed = set(), set()
    for lemma, own in lexemes.items():
        for tags, forms in taught[lemma].items():
            found = [reading for inflector, lexeme in own for reading in inflector.tagged(lexeme, tags)]
            found = [reading for reading in found if reading.cell.generates]
            meant = orders.meant(tags, [reading.tags for reading in found])
            for reading in (reading for reading, is_meant in zip(found, meant, strict=True) if is_meant):
                # A part of speech alone says nothing against the citation form.
                if fold(reading.word) in forms or (len(tags) == 1 and reading.word == lemma):
                    confirmed.add(reading.analysis)
                replaced.add(reading.analysis)
    return replaced - confirmed
