"""What looks inconsistent in a grammar. Nothing here is an error: each finding is for a person to judge."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from typing import Literal, NamedTuple

from rapidfuzz.distance import OSA

from grammars import leipzig
from grammars.axes import cell_key, short
from grammars.features import FEATURES, dimension_of, usual_spelling
from grammars.model import Grammar, InflectionClass, Lexeme, Tags
from grammars.paradigms import Paradigm, is_labelled
from grammars.progress import Progress, silent
from induction.assist.filling import model_lexeme
from induction.assist.morphemes import has_gaps, paired

Kind = Literal["labels", "verdict", "statement", "empty cells", "morph"]

_LISTED = 6
_RARER = 5
"""A label may be a slip for one that is so many times as common."""


class Finding(NamedTuple):
    kind: Kind
    subject: str
    detail: str
    labels: tuple[str, ...] = ()
    """Those that may be one, the commonest first."""
    query: str = ""
    """What finds its examples."""
    place: tuple[InflectionClass, Lexeme, Tags] | None = None
    """The cell of a table that shows it."""


def audit(grammar: Grammar, counts: Mapping[str, int], progress: Progress = silent) -> list[Finding]:
    """The findings, those likeliest to be mistakes first. `counts` are the corpus's, if there is one."""
    glosses = _glosses_by_morph(grammar)
    return [
        *_twin_labels(grammar, glosses),
        *_disputed_verdicts(grammar, counts),
        *_odd_statements(grammar, progress),
        *_empty_cells(grammar, progress),
        *_morphs_glossed_twice(glosses),
    ]


def _glosses_by_morph(grammar: Grammar) -> dict[str, Counter[str]]:
    glosses: dict[str, Counter[str]] = defaultdict(Counter)
    for word in grammar.words:
        for morph, gloss in paired(word.morphs or leipzig.escape(word.form), word.gloss):
            glosses[morph][gloss] += word.count
    return glosses


def _parts(gloss: str) -> list[str]:
    return [part for own in leipzig.split(gloss) for part in re.split(r"[.:]", own) if part]


def _label_sets(grammar: Grammar) -> Iterator[tuple[set[str], int]]:
    """The labels of each word, cell and affix, with how often it counts."""
    for word in grammar.words:
        yield {*word.tags, *_parts(word.gloss)}, word.count
    for cls in grammar.classes:
        yield from (({cls.pos or "", *cell.tags, *_parts(cell.gloss)}, 0) for cell in cls.cells)
    for slot in grammar.slots:
        yield from (({*affix.tags, *_parts(affix.gloss)}, 0) for affix in slot.affixes)


def label_counts(grammar: Grammar) -> dict[str, int]:
    """Every tag and gloss with its uses, the commonest first. One that only a class has counts once."""
    counts: Counter[str] = Counter()
    for labels, count in _label_sets(grammar):
        counts.update(dict.fromkeys(labels, count))
    ranked = sorted(counts, key=lambda label: (-counts[label], label))
    return {label: counts[label] or 1 for label in ranked if label and not has_gaps(label)}


def _is_grammatical(label: str) -> bool:
    return label.isupper() or any(map(str.isdigit, label)) or "=" in label


def _normal(label: str) -> tuple[str, ...]:
    """What `3DL`, `3du` and `du3` have in common."""
    if not _is_grammatical(label) and not (len(label) > 1 and dimension_of(label)):
        return (label.casefold(),)
    pieces = [usual_spelling(piece) for piece in re.findall(r"\d+|[^\W\d_]+|[^\w.=]", label)]
    return tuple(sorted(pieces) if len(pieces) == 2 else pieces)


def _may_be_a_slip(rare: str, usual: str) -> bool:
    """Whether a label is a letter away from another. A known tag is no slip, nor is `2PL` beside `2DL`."""
    if any(map(str.isdigit, rare + usual)) or rare.upper() in FEATURES or dimension_of(rare):
        return False
    rare, usual = rare.rpartition("=")[2].casefold(), usual.rpartition("=")[2].casefold()
    return min(len(rare), len(usual)) > 2 and OSA.distance(rare, usual, score_cutoff=1) == 1


def _twin_labels(grammar: Grammar, glosses: Mapping[str, Counter[str]]) -> Iterator[Finding]:
    counts = label_counts(grammar)
    rank = {label: place for place, label in enumerate(counts)}
    reasons: dict[tuple[str, str], str] = {}
    for morph, own in glosses.items():
        labels = sorted(
            {part for gloss in own for part in _parts(gloss) if part in rank}, key=rank.__getitem__
        )
        for usual, rare in combinations(labels, 2):
            is_rare = counts[rare] * _RARER <= counts[usual] or not _is_grammatical(rare)
            if (is_rare and _may_be_a_slip(rare, usual)) or _normal(rare) == _normal(usual):
                reasons.setdefault((usual, rare), f"both gloss {morph}")
    alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for label in counts:
        alike[_normal(label)].append(label)
    for usual, *others in alike.values():
        for rare in others:
            # A word such as `in` or `all` is not the case that is written with its letters.
            if _is_grammatical(rare) == _is_grammatical(usual) or any(map(dimension_of, [rare, usual])):
                reasons.setdefault((usual, rare), "they are spelt alike")
    tags = {tag for word in grammar.words if not word.gloss for tag in word.tags}
    tags.update(tag for cls in grammar.classes for cell in cls.cells if not cell.gloss for tag in cell.tags)
    for usual, rare in combinations([label for label in counts if label in tags], 2):
        is_rare = counts[rare] * _RARER <= counts[usual] or usual in FEATURES
        if is_rare and rare.rpartition("=")[0] == usual.rpartition("=")[0] and _may_be_a_slip(rare, usual):
            reasons.setdefault((usual, rare), "they differ by a letter")
    suspects = {label for pair in reasons for label in pair}
    for together, _ in _label_sets(grammar):
        for pair in combinations(sorted(together & suspects, key=rank.__getitem__), 2):
            reasons.pop(pair, None)  # Two labels of one word are not one label.
    for (usual, rare), reason in sorted(reasons.items(), key=lambda x: not _is_grammatical(x[0][0])):
        detail = f"{usual} ({counts[usual]:,}) and {rare} ({counts[rare]:,}) may be one label: {reason}"
        yield Finding("labels", f"{usual}, {rare}", detail, (usual, rare), f"gloss:{rare}")


def _disputed_verdicts(grammar: Grammar, counts: Mapping[str, int]) -> Iterator[Finding]:
    fold = grammar.orthography.normalize
    refused = [verdict.form for verdict in grammar.verdicts if not verdict.is_word]
    taught = {fold(word.form): word for word in grammar.words} if refused else {}
    for form in refused:
        if word := taught.get(fold(form)):
            detail = f"said not to be a word, but taught as {word.lemma} {';'.join(word.tags) or word.gloss}"
            yield Finding("verdict", form, detail, query=f"word:{form}")
        elif count := counts.get(fold(form)):
            detail = f"said not to be a word, but the text has it ({count:,})"
            yield Finding("verdict", form, detail, query=f"word:{form}")


def _odd_statements(grammar: Grammar, progress: Progress) -> Iterator[Finding]:
    """Forms that a person gave and that the lexeme's class would not: irregular, or else mistyped."""
    by_lemma = defaultdict(list)
    for word in grammar.words:
        if word.tags and not word.morphs:
            by_lemma[word.lemma].append(word)
    fold, unsaid = grammar.orthography.normalize, replace(grammar, words=(), verdicts=())
    homes = defaultdict(list)
    for cls in (cls for cls in grammar.classes if cls.inflects and cls.status != "rejected"):
        for lexeme in (lexeme for lexeme in cls.listed if lexeme.lemma in by_lemma):
            homes[lexeme.lemma].append((cls, lexeme))
    for lemma, own in homes.items():
        progress("Comparing the answers with their classes", 0)
        tables = [Paradigm(unsaid, cls, replace(lexeme, exceptions=()), {}) for cls, lexeme in own]
        odd: dict[str, None] = {}
        place = None
        for word in by_lemma[lemma]:
            given = [(n, x.word) for n, table in enumerate(tables) for x in table.forms(word.tags)]
            if given and fold(word.form) not in {fold(form) for _, form in given}:
                odd[f"{word.form} ({';'.join(word.tags)}), where the class gives {given[0][1]}"] = None
                place = place or (*own[given[0][0]], word.tags)
        if place:
            detail = f"in {place[0].title}, but taught as {_some(list(odd), 3, '; ')}"
            yield Finding("statement", lemma, detail, query=f"lemma:{lemma}", place=place)


def _empty_cells(grammar: Grammar, progress: Progress) -> Iterator[Finding]:
    unsaid = replace(grammar, words=(), verdicts=())
    for cls in grammar.classes:
        if cls.status == "rejected" or not cls.inflects or not (lexeme := model_lexeme(cls, {})):
            continue
        progress("Looking for empty cells", 0)
        table = Paradigm(unsaid, cls, replace(lexeme, exceptions=()), {})
        own = set(map(cell_key, table.own_labels))
        if not any(map(is_labelled, table.own_labels)):
            continue
        rows = [row for block in table.blocks(1000) for row in block.cells]
        labels = [label for row in rows for label in row]
        # Not all the affixes of some slots go together, so there only a row with no form at all is a gap.
        lacking = (x for row in rows if not cls.slots or own.isdisjoint(map(cell_key, row)) for x in row)
        if empty := [label for label in lacking if cell_key(label) not in own and is_labelled(label)]:
            names = [short(tuple(tag for tag in label if tag != cls.pos)) for label in empty]
            detail = f"{len(empty):,} of {len(labels):,} cells have no form, as for {lexeme.lemma}: "
            yield Finding("empty cells", cls.title, detail + _some(names), place=(cls, lexeme, empty[0]))


def _morphs_glossed_twice(glosses: Mapping[str, Counter[str]]) -> Iterator[Finding]:
    """A gloss that is rare beside another for its morph is likelier to be a slip than a homonym."""

    def rarest_share(morph: str) -> float:
        return min(glosses[morph].values()) / glosses[morph].total()

    twice = [morph for morph, own in glosses.items() if len(own) > 1 and leipzig.letters(morph)]
    for morph in sorted(twice, key=rarest_share):
        ranked = glosses[morph].most_common()
        detail = "glossed " + _some([f"{gloss} ({count:,})" for gloss, count in ranked])
        yield Finding("morph", morph, detail, query=f"morph:{morph}+gloss:{ranked[-1][0]}")


def _some(items: list[str], most: int = _LISTED, joint: str = ", ") -> str:
    return joint.join(items[:most]) + f" and {len(items) - most:,} more" * (len(items) > most)
