"""Classes and slots for all the glossed words and dictionary entries of a grammar, made afresh."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Side, Slot
from grammars.morphs import METHOD, SIDES, tag_of, written_forms
from grammars.processes import Alphabet
from grammars.progress import Progress, portion, silent
from grammars.template import BARE
from induction.build.conditions import Conditions
from induction.build.morphs.allomorphs import Setting, Use, affixes_of
from induction.build.morphs.classes import cluster
from induction.build.morphs.entries import Dictionary
from induction.build.morphs.lexemes import Draft, Seen, drafts, evidence
from induction.build.morphs.slots import Meaning, Row, arrange, fill
from induction.build.sounds import CONSONANT, VOWEL, Sounds
from induction.proposal import Proposal

LIKE = "like-"
"""Begins the id of the stems that inflect as a part of speech does, though nobody has given them one."""

_SIGNS = re.compile(r"[-.,:;<>()\[\]_+\d]")
_STRAY, _LONE = 0.01, 0.05
"""The least share of its words for which a class gets a slot, and the least if one stem shows it."""
_SELDOM = 0.0005
"""The least share of all the words, however small the class."""
_SLIPS = 0.02
"""The share of the words that may leave a required slot empty."""
_FEWEST = 8
"""The words that it takes to show that a slot is required."""
_ENOUGH = 16
"""The words that it takes to show an affix's shapes in one slot. With fewer, all its words are used."""
_MOST_LEMMAS = 4
"""An allomorph that more lexemes take names a feature that they have, and not their lemmas."""


def free_name(wanted: str, taken: Iterable[str]) -> str:
    used = set(taken)
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted}-{n}") not in used)


def slot_name(side: Side, joint: str, taken: Iterable[str]) -> str:
    kind, used = (
        ("prefix", "suffix", "proclitic", "enclitic")[(side == "after") + 2 * (joint == "=")],
        {*taken},
    )
    return next(name for n in count(1) if (name := f"{kind}{n}") not in used)


def row_of(word: Seen, side: Side) -> Row:
    return tuple([Meaning.of(morph) for morph in word.parse.outwards(side) if morph.is_known])


def uses_in(word: Seen, side: Side) -> list[Use]:
    """The affixes of `row_of`, as a word has them."""
    (morphs, place), shapes, written = word.parse, word.shapes, written_forms(word.word)
    return [
        Use(
            written[n],
            shapes[n],
            "".join(shapes[place:n] if side == "after" else shapes[n + 1 : place + 1]),
            word.word.lemma * (abs(n - place) == 1),
            shapes[n] == morphs[n].letters,
            word.word.count,
        )
        for n in (range(place + 1, len(morphs)) if side == "after" else range(place - 1, -1, -1))
        if morphs[n].is_known
    ]


def propose(grammar: Grammar, progress: Progress = silent) -> Proposal:
    """The classes that a grammar's glossed words and entries show. They come approved."""
    glossed, orthography = [word for word in grammar.words if word.morphs], grammar.orthography
    if not glossed and not grammar.entries:
        return Proposal((), replaces=(METHOD,))
    dictionary = Dictionary(grammar)
    forms = [word.form for word in glossed] + [x for own in dictionary.headwords for x in own.shapes]
    sounds = Sounds([_SIGNS.sub("", form) for form in forms], orthography.split, grammar.sets)
    alphabet = Alphabet(orthography.split, sounds.vowels)
    words = evidence(glossed, orthography, alphabet, progress=portion(progress, 0, 0.7))
    progress("Finding classes, slots and allomorphs", 0.7)
    members, models = _classes(drafts(words, dictionary))
    evidenced: dict[str, list[Seen]] = defaultdict(list)
    for (id_, _), own in members.items():
        lemmas = ((x, draft.lemma) for draft in own for x in draft.words)
        evidenced[models[id_]] += [
            x if x.word.lemma == lemma else x._replace(word=replace(x.word, lemma=lemma))
            for x, lemma in lemmas
        ]
    if members:
        evidenced[models[next(iter(members))[0]]] += [word for word in words if not word.root.is_known]
    slots: list[Slot] = []
    rows: dict[str, list[str]] = defaultdict(list)
    for side in SIDES:
        for slot, takers in _slots(evidenced, side, Conditions(sounds)):
            slots.append(slot)
            for id_ in takers:
                rows[id_].append(slot.name)
    slots, features = _with_features(slots)
    classes = [
        _class(id_, pos, own, evidenced[models[id_]], rows[models[id_]], features)
        for (id_, pos), own in members.items()
    ]
    classes, slots = dictionary.with_affixes(classes, slots)
    shapes = (shape for slot in slots for affix in slot.affixes for shape in affix.allomorphs)
    named = {VOWEL, CONSONANT}.union(*(shape.when.set_names for shape in shapes if shape.when))
    sides = {slot.side for slot in slots}
    return Proposal(
        tuple(classes),
        tuple(slots),
        "both" if len(sides) > 1 else "prefix" if "before" in sides else "suffix",
        sets=sounds.sets(named),
        replaces=(METHOD,),
    )


def _classes(lexemes: Sequence[Draft]) -> tuple[dict[tuple[str, str], list[Draft]], dict[str, str]]:
    """The lexemes by their class's id and part of speech, largest first, and the id that each inflects as."""
    members: dict[tuple[str, str], list[Draft]] = defaultdict(list)
    neighbours = {x: _neighbours(x.words) for x in lexemes if x.words}
    settled = {x: x.pos for x in neighbours if x.pos}
    groups = cluster(neighbours, settled) if len(settled) < len(neighbours) else {}
    models = {x.pos: x.pos for x in lexemes if x.pos}
    names: dict[str | int, str] = {}
    sizes = Counter(settled.values())
    for group in dict.fromkeys(groups.values()):
        own = [neighbours[x] for x in groups if groups[x] == group]
        # A few stems with a part of speech are no model for many without.
        model = group if isinstance(group, str) and len(own) <= sizes[group] else ""
        name = names[group] = free_name(LIKE + model if model else _name(own), models)
        models[name] = model or name
    unlabelled = free_name("headwords", models)
    models[unlabelled] = unlabelled
    for draft in lexemes:
        members[draft.pos or (names[groups[draft]] if draft.words else unlabelled), draft.pos].append(draft)
    return dict(sorted(members.items(), key=lambda item: (-len(item[1]), item[0]))), models


def _neighbours(words: Sequence[Seen]) -> tuple[Counter[str], ...]:
    """How often each gloss, or none, stands just before a stem and just after it."""
    found: tuple[Counter[str], ...] = Counter(), Counter()
    for word in words:
        for seen, side in zip(found, SIDES, strict=True):
            seen[next((morph.gloss for morph in word.parse.outwards(side)), "")] += word.word.count
    return found


def _name(members: list[tuple[Counter[str], ...]]) -> str:
    """A class is called after the affix that most of its stems take."""
    affixes = Counter(gloss for sides in members for seen in sides for gloss in seen if gloss)
    if sum(any(gloss for seen in sides for gloss in seen) for sides in members) <= len(members) / 4:
        return "uninflected"
    return "takes-" + tag_of(affixes.most_common(1)[0][0])


def _slots(
    words: Mapping[str, list[Seen]], side: Side, conditions: Conditions
) -> list[tuple[Slot, list[str]]]:
    """The slots on one side, from the stem outwards, each with the classes that have it."""
    rows = [(id_, row_of(word, side), word) for id_, own in words.items() for word in own]
    strays = _strays(rows)
    rows = [row for row in rows if strays.isdisjoint(row[1])]
    positions, usual = arrange(Counter((id_, row) for id_, row, _ in rows))
    listed = list(map(set, positions))
    places = {row: fill(row, usual) or fill(row, listed) for row in {row for _, row, _ in rows}}
    hosts: list[dict[str, Counter[str]]] = [defaultdict(Counter) for _ in positions]
    for id_, row, word in rows:
        for place in places[row] or [n for affix in row for n in fill([affix], listed) or ()]:
            hosts[place][id_][word.word.lemma] += 1
    sizes = Counter(id_ for id_, _, _ in rows)
    takers: list[dict[tuple[str, bool], list[str]]] = []
    for position, own in zip(positions, hosts, strict=True):
        name = slot_name(side, position[0].joint, (name for x in takers for name, _ in x))
        takers.append(_takers(name, own, sizes))
    names = ["|".join(name for name, _ in own) for own in takers]
    uses: dict[tuple[int | None, Meaning], list[Use]] = defaultdict(list)
    for _, row, word in rows:
        own_places = places[row] or []
        for n, (affix, use) in enumerate(zip(row, uses_in(word, side) if row else (), strict=True)):
            if own_places and row[1:]:
                beside = [m for m in (n - 1, n + 1) if 0 <= m < len(row)]
                said = (
                    x for m in beside for x in (names[own_places[m]], tag_of(row[m].gloss).replace("|", ""))
                )
                use = use._replace(names=frozenset(filter(None, said)))
            uses[own_places[n] if own_places else None, affix].append(use)
    anywhere: dict[Meaning, list[Use]] = defaultdict(list)
    for (_, affix), own_uses in uses.items():
        anywhere[affix] += [use._replace(names=frozenset()) for use in own_uses]
    found = []
    for place, position in enumerate(positions):
        shown_by = {x: uses[place, x] if len(uses[place, x]) >= _ENOUGH else anywhere[x] for x in position}
        made = {x: affixes_of(x, shown_by[x], Setting(side, conditions, len(rows))) for x in position}
        for (name, required), ids in takers[place].items():
            shown = {x for id_, row, _ in rows if id_ in ids for x in row} if required else listed[place]
            affixes = (
                replace(affix, excludes=tuple(y for x in affix.excludes for y in x.split("|")))
                for meaning in position
                if meaning in shown
                for affix in made[meaning]
            )
            found.append((Slot(name, side, tuple(affixes), required), ids))
    return found


def _strays(rows: Sequence[tuple[str, Row, Seen]]) -> set[Meaning]:
    """Second roots, and words that were run together: glossed as some stem is, and bound to only one."""
    stems, hosts = {word.root.gloss for _, _, word in rows}, defaultdict(set)
    for _, row, word in rows:
        for affix in row:
            hosts[affix].add(word.word.lemma)
    return {x for x, own in hosts.items() if len(own) == 1 and x.gloss in stems}


def _takers(
    name: str, hosts: Mapping[str, Counter[str]], sizes: Counter[str]
) -> dict[tuple[str, bool], list[str]]:
    """The classes that have a position, by the name of their slot for it and whether that is required.

    `hosts` counts the words that fill it, by class and lemma, and `sizes` all the words of each class.
    """
    shares = {id_: own.total() / sizes[id_] for id_, own in hosts.items()}
    takers = [
        id_
        for id_, own in hosts.items()
        if shares[id_] >= (_STRAY if len(own) > 1 else _LONE) and own.total() >= _SELDOM * sizes.total()
    ]
    # Every slot belongs to some class, so that its affixes are part of the grammar.
    takers = takers or sorted(hosts, key=lambda id_: -hosts[id_].total())[:1]
    always = [x for x in takers if shares[x] >= 1 - _SLIPS and sizes[x] >= _FEWEST]
    others = [x for x in takers if x not in always]
    # Being required is a property of a slot, so the classes that always fill it have their own.
    both = {(name, False): others, (name + "-required" * bool(others), True): always}
    return {key: ids for key, ids in both.items() if ids}


def _with_features(slots: Sequence[Slot]) -> tuple[list[Slot], dict[str, dict[str, None]]]:
    """The slots with a feature in place of each long list of lemmas, and the features of each lemma."""
    features: dict[str, dict[str, None]] = defaultdict(dict)
    changed = []
    for slot in slots:
        affixes = []
        for affix in slot.affixes:
            shapes = list(affix.allomorphs)
            for n, shape in enumerate(shapes):
                if len(shape.lexemes) > _MOST_LEMMAS:
                    feature = f"{affix.tags[0]}-{shape.form.strip('-')}".replace("|", "/")
                    shapes[n] = replace(shape, lexemes=(feature,))
                    for lemma in shape.lexemes:
                        features[lemma][feature] = None
            affixes.append(replace(affix, allomorphs=tuple(shapes)))
        changed.append(replace(slot, affixes=tuple(affixes)))
    return changed, features


def _class(
    id_: str,
    pos: str,
    members: Sequence[Draft],
    words: Sequence[Seen],
    slots: Sequence[str],
    features: Mapping[str, Iterable[str]],
) -> InflectionClass:
    lexemes: dict[object, Lexeme] = {}
    for lexeme in sorted((draft.lexeme() for draft in members), key=lambda x: x.key):
        own = tuple(features.get(lexeme.lemma, ()))
        lexemes.setdefault(lexeme.key, replace(lexeme, features=own) if own else lexeme)
    cells = dict.fromkeys([Cell(BARE), *(word.cell for word in words if word.cell.tags)])
    return InflectionClass(
        id_, tuple(cells), tuple(lexemes.values()), pos=pos, status="approved", method=METHOD, slots=(*slots,)
    )
