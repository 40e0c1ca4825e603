"""The first steps of an approval: affixes that the rule makes one, and words that it must not misspell.

Once `a -> e` spreads from a front vowel, the cell or slot affix `ler` is only `lar` after such a stem, and
goes. `saatler`, which breaks the harmony, stays as an exception of `saat`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

from grammars.edits.common import cited, insert, put, recast
from grammars.forms import Inflector, Reading, chain_tags
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Stem, Tags
from grammars.template import BARE
from induction.build.alternations.attested import Attested, origins, spellings

Heirs = dict[tuple[str, Cell], Cell]
"""For a class's id and a cell that has gone or gained a label, the cell that stands for it."""

_MOSTLY = 0.8
"""The share of a variant's words that the rule must derive from the other affix."""


def unite_variants(old: Grammar, new: Grammar, words: Attested) -> tuple[Grammar, Heirs]:
    """`new`, which is `old` with the rule, less the cells and slot affixes that the rule derives."""
    heirs: Heirs = {}
    for cls in words.governed(new):
        if pairs := _cell_variants(old, new, cls, words):
            heirs |= {(cls.id, cell): heir for cell, heir in pairs.items()}
            new = put(new, _recast(new, cls, pairs))
    governed = {cls.id for cls in words.governed(new)}
    for slot in new.slots:
        users = [cls for cls in new.classes if slot.name in cls.slots and cls.status != "rejected"]
        if all(cls.id in governed for cls in users):
            united = _united_slot(old, new, slot, users, words)
            new = replace(new, slots=tuple(united if each is slot else each for each in new.slots))
    return new, heirs


def _bases(affix: str, grammar: Grammar, words: Attested) -> set[str]:
    """The affixes that the rules might turn into this one."""
    bases = set(origins(affix, [rule.rewrite for rule in grammar.rules if rule.status == "approved"]))
    for old, new in words.rewrite.changes:
        bases |= {old + affix[len(new) :]} if affix.startswith(new) else set()
        bases |= {affix.removesuffix(new) + old} if affix.endswith(new) else set()
    return bases - {affix}


def _agree(one: Tags, other: Tags) -> bool:
    return not one or not other or set(one) == set(other)


def _cell_variants(old: Grammar, new: Grammar, cls: InflectionClass, words: Attested) -> dict[Cell, Cell]:
    candidates = []
    for variant in cls.cells:
        prefix, *middle, suffix = variant.template.literals
        bases = {(base, *middle, suffix) for base in _bases(prefix, new, words)}
        bases |= {(prefix, *middle, base) for base in _bases(suffix, new, words)}
        candidates += [
            (variant, base)
            for base in cls.cells
            if base.template.literals in bases and _agree(base.tags, variant.tags)
        ]
    inflector, heirs = Inflector(new, cls), {}
    for variant, base in candidates:
        seen = list(words.readings(old, replace(cls, cells=(variant,))))
        derived = sum(reading.word in spellings(inflector, reading._replace(cell=base)) for reading in seen)
        if seen and derived >= _MOSTLY * len(seen) and variant not in heirs and base not in heirs:
            heirs[variant] = heirs[base] = replace(base, tags=base.tags or variant.tags)
    return heirs


def _recast(grammar: Grammar, cls: InflectionClass, heirs: dict[Cell, Cell]) -> InflectionClass:
    united = recast(cls, lambda cell: [heirs.get(cell, cell)])
    citation = next(
        (heir.template for cell, heir in heirs.items() if cell.template == cls.citation), cls.citation
    )
    return cited(grammar, replace(united, citation=citation, edited=True), before=Inflector(grammar, cls))


def _united_slot(
    old: Grammar, new: Grammar, slot: Slot, users: list[InflectionClass], words: Attested
) -> Slot:
    forms = {variant: _bases(variant.form, new, words) for variant in slot.affixes}
    bases = {
        variant: base
        for variant in slot.affixes
        for base in slot.affixes
        if base.form in forms[variant] and _agree(base.tags, variant.tags)
    }
    seen: Counter[Affix] = Counter()
    derived: Counter[Affix] = Counter()
    for cls in users if bases else ():
        inflector = Inflector(new, old.get(cls.id))
        for reading in words.readings(old, inflector.cls):
            for affix in (affix for own, affix in reading.before + reading.after if own.name == slot.name):
                if affix in bases:
                    before, after = (
                        tuple((own, bases[affix] if own.name == slot.name else each) for own, each in chain)
                        for chain in (reading.before, reading.after)
                    )
                    seen[affix] += 1
                    derived[affix] += reading.word in spellings(
                        inflector, reading._replace(before=before, after=after)
                    )
    gone = [variant for variant in seen if derived[variant] >= _MOSTLY * seen[variant]]
    labels = {bases[variant]: variant.tags for variant in gone}
    kept = (
        replace(affix, tags=affix.tags or labels.get(affix, ()))
        for affix in slot.affixes
        if affix not in gone
    )
    return replace(slot, affixes=tuple(kept), edited=True) if gone else slot


def regularize(grammar: Grammar, words: Attested) -> Grammar:
    """Drop the exceptions that only say what the rule now says."""
    for cls in words.governed(grammar):
        now, before = Inflector(grammar, cls), Inflector(words.without(grammar), cls)
        lexemes = tuple(_regularized(x, now, before) if x.exceptions else x for x in cls.lexemes)
        grammar = put(grammar, replace(cls, lexemes=lexemes))
    return grammar


def _regularized(lexeme: Lexeme, now: Inflector, before: Inflector) -> Lexeme:
    regular, keys = Lexeme("", lexeme.stem), Counter(cell.key for cell in now.cls.cells)
    said = {
        (cell.key, forms)
        for cell in now.cls.cells
        if keys[cell.key] == 1 and (forms := now.forms(regular, cell)) != before.forms(regular, cell)
    }
    return replace(lexeme, exceptions=tuple(each for each in lexeme.exceptions if each not in said))


def keep_words(old: Grammar, new: Grammar, heirs: Heirs, words: Attested) -> Grammar:
    """`new`, with an exception for each word of the corpus that a lexeme had in `old` and has lost."""
    for cls in words.governed(new):
        was = old.get(cls.id)
        stems = {
            x.stem for x in (words.touched(new, cls, cls.listed) if cls.cells == was.cells else cls.listed)
        }
        now = words.words(new, cls, (lexeme for lexeme in cls.lexemes if lexeme.stem in stems))
        had = words.readings(old, was, (lexeme for lexeme in was.lexemes if lexeme.stem in stems))
        lost = [reading for reading in had if reading.word not in now[reading.lexeme.stem]]
        # `hoped` is no exception of `hop` while `hope` has it.
        held = _held_by_others(new, cls, {r.word for r in lost if now[r.lexeme.stem]}, words)
        lost = [reading for reading in lost if reading.word not in held]
        # An exception belongs to a cell, and cannot carry the labels of affixes from slots.
        stacked = [r for r in lost if any(affix.tags for _, affix in r.before + r.after)]
        if len(stacked) < len(lost):
            new = put(new, _excepted(new, cls, (r for r in lost if r not in stacked), heirs, now))
        for irregular in _irregular_classes(stacked):
            new = insert(new, irregular)
    return new


def _held_by_others(grammar: Grammar, cls: InflectionClass, lost: set[str], words: Attested) -> set[str]:
    """Those of some words that a lexeme has, in a class that is approved if `cls` is."""
    held: set[str] = set()
    for other in grammar.classes if lost else ():
        if other.status in ("approved", cls.status):
            held.update(
                r.word
                for r in words.readings(grammar, other, words.near(grammar, other, other.members, lost))
            )
    return held & lost


def _excepted(
    grammar: Grammar, cls: InflectionClass, lost: Iterable[Reading], heirs: Heirs, kept: dict[Stem, set[str]]
) -> InflectionClass:
    inflector = Inflector(grammar, cls)
    lexemes = {lexeme.stem: lexeme for lexeme in cls.lexemes}
    for reading in lost:
        lexeme, cell = lexemes[reading.lexeme.stem], heirs.get((cls.id, reading.cell), reading.cell)
        exceptions = dict(lexeme.exceptions)
        # Cells with one label share their exceptions, so the forms of them all must be carried over.
        regular = [
            form for each in cls.cells if each.key == cell.key for form in inflector.forms(lexeme, each)
        ]
        still_right = [form for form in regular if form in kept[lexeme.stem] or cls.slots]
        exceptions[cell.key] = tuple(dict.fromkeys([*exceptions.get(cell.key, still_right), reading.word]))
        lemma = reading.word if reading.word == reading.lexeme.lemma else lexeme.lemma
        lexemes[lexeme.stem] = replace(lexeme, lemma=lemma, exceptions=tuple(exceptions.items()))
    return replace(cls, lexemes=tuple(lexemes.values()))


def _irregular_classes(lost: Iterable[Reading]) -> list[InflectionClass]:
    """A class of one cell for each label, which lists the words that the slots can no longer make."""
    by_label: dict[Tags, list[Reading]] = defaultdict(list)
    for reading in lost:
        by_label[(*chain_tags(reading.before), *reading.cell.tags, *chain_tags(reading.after))].append(
            reading
        )
    classes = []
    for tags, readings in by_label.items():
        cell, source = Cell(BARE, tags), readings[0].cls
        lexemes = {
            r.word: Lexeme(r.lexeme.lemma, (r.word,), ((cell.key, (r.word,)),), r.lexeme.status)
            for r in readings
        }
        name = f"{source.title}, irregular {cell.key}"
        classes.append(
            InflectionClass("", (cell,), tuple(lexemes.values()), BARE, name, source.pos, source.status)
        )
    return classes
