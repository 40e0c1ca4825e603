"""A dictionary's entries into a grammar.

Each headword, variant and listed form becomes a whole word of its lemma, as an answer would, so that the
learner can find the lemma's class from the corpus. Each stem also joins the glossed class of its part of
speech, and each affix a slot of the classes that it is listed for, so that they combine in words that nobody
listed.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grammars import leipzig
from grammars.file.checks import taught_flaws
from grammars.model import Allomorph, Cell, Grammar, InflectionClass, Lexeme, Side, Slot, Word
from grammars.orthography import Orthography
from grammars.template import BARE
from induction.annotated import Entry
from induction.glossing.describing.grammar import free_name, new_affix
from induction.glossing.inventory import Inventory
from induction.glossing.morphs import METHOD, Morph, pieces_of, tag_of
from induction.glossing.taking import fitted

_AFFIXES: dict[str, tuple[Side, str]] = {
    "prefix": ("before", "-"),
    "suffix": ("after", "-"),
    "proclitic": ("before", "="),
    "enclitic": ("after", "="),
}
_GLOSS_WORDS = 4
_OPEN = 0.05
"""An affix that names no class is tried on those that have at least this share of the stems."""


def gloss_of(entry: Entry) -> str:
    """The first sense's gloss, or else the first words of the definition."""
    text = entry.glosses[0] if entry.glosses else re.split(r"[,;:(]", entry.definition.lstrip("("))[0]
    words = re.sub(r"[-=~<>‹›\\()]", " ", text.replace("; ", ";")).split()
    return ".".join(words if entry.glosses else words[:_GLOSS_WORDS]).rstrip(".")[:80]


def fault_of(entry: Entry) -> str:
    """Why an entry cannot be taken; empty if it can."""
    if not any(map(str.isalpha, entry.headword)) and entry.kind not in _AFFIXES:
        return "its headword has no letters"
    if entry.kind == "infix":
        return f"it does not say where in a stem the infix {entry.headword} goes, as glossed text would"
    if entry.kind == "circumfix" and len(entry.headword.split("…")) != 2:
        return f"the circumfix {entry.headword} has not two halves"
    word = Word(entry.headword, entry.headword, (tag_of(entry.pos),), gloss=gloss_of(entry))
    return next((flaw.cause for flaw in taught_flaws([word])), "")


def add_entries(grammar: Grammar, entries: Sequence[Entry]) -> Grammar:
    """A grammar that has some entries. Those that it had already change nothing."""
    entries = [entry for entry in entries if not fault_of(entry)]
    stems = [entry for entry in entries if entry.kind in ("stem", "phrase")]
    grammar = fitted(grammar, (entry.headword for entry in stems))
    orthography = grammar.orthography
    known = {(word.form, word.lemma, word.tags, word.gloss) for word in grammar.words if not word.morphs}
    words, new = [], []
    for entry in stems:
        own = [word for word in _words(entry, orthography) if not any(taught_flaws([word]))]
        # An entry whose headword is there has been taught before, and what became of its lexeme stands.
        new += [entry] * any((word.form, word.lemma, word.tags, word.gloss) not in known for word in own)
        for word in own:
            if (key := (word.form, word.lemma, word.tags, word.gloss)) not in known:
                known.add(key)
                words.append(word)
    grammar = _with_stems(replace(grammar, words=(*grammar.words, *words)), new)
    return _with_affixes(grammar, entries)


def _words(entry: Entry, orthography: Orthography) -> Iterator[Word]:
    lemma, gloss = orthography.tidy(entry.headword), gloss_of(entry)
    pos = (tag_of(entry.pos),) * bool(entry.pos)
    for form in (entry.headword, *entry.variants):
        yield Word(orthography.normalize(form), lemma, pos, gloss=gloss)
    for token in entry.forms:
        if token.form:
            yield Word(
                orthography.normalize(token.form), lemma, (*pos, *map(tag_of, token.tags)), gloss=gloss
            )


def _with_stems(grammar: Grammar, entries: Sequence[Entry]) -> Grammar:
    normalize, inventory = grammar.orthography.normalize, Inventory(grammar)
    classes = {cls.id: cls for cls in grammar.classes}
    named = {cls.pos: cls.id for cls in reversed(inventory.classes) if cls.pos}
    lexemes = {cls.id: {x.key: x for x in cls.lexemes} for cls in inventory.classes}
    homes = {key: id_ for id_, listed in lexemes.items() for key in listed}
    added = set()
    for entry in entries:
        stem, pos = normalize(entry.stem or entry.headword), tag_of(entry.pos)
        shapes = [stem, *map(normalize, entry.variants)]
        shapes += [
            normalize(leipzig.split(x.morphs)[0])
            for x in entry.forms
            if not x.form and x.morphs[:1].isalpha()
        ]
        shapes = [shape for shape in shapes if " " not in shape and not any(taught_flaws([Word(shape, "x")]))]
        if stem not in shapes:
            continue
        key = (stem,), gloss_of(entry)
        if key not in homes or key in added:
            if pos not in named:
                named[pos] = id_ = free_name(pos or "headwords", classes)
                classes[id_] = InflectionClass(id_, (Cell(BARE),), pos=pos, status="approved", method=METHOD)
            homes[key] = named[pos]
            added.add(key)
        listed = lexemes.setdefault(homes[key], {})
        lexeme = listed.get(key) or Lexeme(grammar.orthography.tidy(entry.headword), (stem,), gloss=key[1])
        variants = dict.fromkeys((*lexeme.variants, *((shape,) for shape in shapes if shape != stem)))
        listed[key] = replace(lexeme, variants=tuple(variants))
    for id_, listed in lexemes.items():
        if tuple(listed.values()) != classes[id_].lexemes:
            classes[id_] = replace(classes[id_], lexemes=tuple(listed.values()))
    return replace(grammar, classes=tuple(classes.values()))


def _affixes(entries: Sequence[Entry], orthography: Orthography) -> Iterator[tuple[Morph, list[str], str]]:
    """Each affix with its shapes and a part of speech: those that have entries, and those of listed forms."""
    for entry in entries:
        shapes = [orthography.normalize(shape.strip("-=")) for shape in (entry.headword, *entry.variants)]
        shapes = ["" if shape in ("ø", "∅", "0") else shape for shape in shapes]
        if entry.kind in _AFFIXES:
            form = leipzig.escape(shapes[0]) or leipzig.ZERO
            yield Morph(form, gloss_of(entry) or "?", *_AFFIXES[entry.kind]), shapes, tag_of(entry.pos)
        for token in entry.forms:
            pieces = pieces_of(token.morphs, token.morphs)
            if pieces and len(pieces.forms) == 2 and token.tags and not token.form:
                form = orthography.normalize(pieces.forms[1])
                morph = Morph(form, tag_of(".".join(token.tags)), "after", pieces.joints[0])
                yield morph, [morph.letters], tag_of(entry.pos)


def _with_affixes(grammar: Grammar, entries: Sequence[Entry]) -> Grammar:
    """A dictionary gives no order, so a part of speech has one slot a side, and clitics stand outside it."""
    inventory = Inventory(grammar)
    sizes = Counter({cls.id: len(cls.lexemes) for cls in inventory.classes})
    slots = {slot.name: slot for slot in grammar.slots}
    takers: dict[str, list[str]] = defaultdict(list)
    listed = {(morph.letters, morph.side) for morph in inventory.affixes}

    def hosts(pos: str) -> list[str]:
        """The classes of a part of speech, or of its kinds: `Transitive verb` is a `Verb`."""
        kin = [
            x.id
            for x in inventory.classes
            if pos and (x.pos == pos or pos.casefold() in re.split(r"[._:]", (x.pos or "").casefold()))
        ]
        return kin or [id_ for id_, size in sizes.items() if size >= _OPEN * sizes.total()]

    def add(name: str, morph: Morph, shapes: list[str], pos: str, requires: tuple[str, ...] = ()) -> None:
        affix = replace(new_affix(morph, tuple(map(Allomorph, dict.fromkeys(shapes)))), requires=requires)
        slot = slots.get(name) or Slot(name, "before" if morph.side == "before" else "after", ())
        if all((x.form, x.tags) != (affix.form, affix.tags) for x in slot.affixes) and hosts(pos):
            takers[name] += hosts(pos) if name not in slots else []
            slots[name] = replace(slot, affixes=(*slot.affixes, affix))

    for morph, shapes, pos in _affixes(entries, grammar.orthography):
        sound = [shape for shape in shapes if not any(taught_flaws([Word(shape or "x", "x")]))]
        # An affix of this form that glossed text has placed, or that a person has glossed anew, is this one.
        if shapes[0] in sound and (morph.letters, morph.side) not in listed:
            kind = next(name for name, value in _AFFIXES.items() if value == morph[2:])
            pos = (
                pos
                if morph.joint == "-"
                and any(x.pos == pos or hosts(pos) != hosts("") for x in inventory.classes)
                else ""
            )
            add(f"{pos}-{kind}".lstrip("-"), morph, sound, pos)
    for entry in (entry for entry in entries if entry.kind == "circumfix"):
        halves = [grammar.orthography.normalize(half.strip("-= ")) for half in entry.headword.split("…")]
        pos, gloss = tag_of(entry.pos), gloss_of(entry) or "?"
        names = [f"{pos}-circumfix-{side}".lstrip("-") for side in ("before", "after")]
        if not any(taught_flaws(Word(half, "x") for half in halves)):
            add(
                names[0],
                Morph(leipzig.escape(halves[0]), gloss, "before", "-"),
                halves[:1],
                pos,
                (f"{names[1]}:{halves[1]}",),
            )
            add(
                names[1],
                Morph(leipzig.escape(halves[1]), gloss, "after", "-"),
                halves[1:],
                pos,
                (f"{names[0]}:{halves[0]}",),
            )
    order = sorted(takers, key=lambda name: (name.endswith("clitic"), "-" not in name))
    classes = tuple(
        replace(cls, slots=(*cls.slots, *names))
        if (names := [x for x in order if cls.id in takers[x]])
        else cls
        for cls in grammar.classes
    )
    return replace(grammar, slots=tuple(slots.values()), classes=classes)
