"""Classes whose affixes stack, written with slots: `evlerde` is `ev`, `lar` from one, `da` from the next."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from math import prod

from grammars.forms import Chain as Links, Inflector
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Side, Slot
from grammars.spelling import LetterSet
from grammars.template import BARE
from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.allomorphs import CONSONANTS, Allomorphy, Sounds
from induction.analyze.text.writing.citation import Vocabulary, citation
from induction.analyze.text.writing.lexicon import Chain, Entry, Frame
from induction.analyze.text.writing.positions import Seat, constraints, seated
from induction.analyze.text.writing.tables import Written, lexeme, shown, surest_first, template
from induction.vowels import find_vowels

_STEPS = -1, 1
_SIDES: tuple[Side, Side] = "before", "after"


class Stacker:
    """Finds the allomorphs of some classes' affixes, and then writes each class."""

    def __init__(
        self,
        classes: list[list[Entry]],
        vocabulary: Vocabulary,
        parameters: Parameters,
    ) -> None:
        self._vocabulary, self._parameters = vocabulary, parameters
        vowels, decode = find_vowels(vocabulary.words), vocabulary.decode
        consonants = sorted(map(decode, set("".join(vocabulary.words)) - vowels))
        self.sets = (LetterSet(CONSONANTS, tuple(consonants)),) * bool(consonants)
        entries = [x for own in classes for x in own if len(x.forms) > 1]
        self._sides = [
            Allomorphy(_heard(entries, side, vowels), vowels, step, parameters)
            for side, step in enumerate(_STEPS)
        ]
        self._numbers = [0, 0]
        self._abstract = cache(self._cite)

    def _cite(self, frame: Frame) -> Frame:
        before, after = (
            tuple([side.cited.get(x, x) for x in chain])
            for side, chain in zip(self._sides, frame, strict=True)
        )
        return before, after

    def united(self, classes: list[list[Entry]]) -> list[list[Entry]]:
        """Classes that only their allomorphs kept apart, such as nouns with front and with back vowels."""
        groups = [(own, self._profile(own)) for own in classes]
        while len(groups) > 1:
            overlap, one, other = max(
                (_overlap(groups[a][1], groups[b][1]), a, b) for b in range(len(groups)) for a in range(b)
            )
            if 1 - overlap > self._parameters.contrast:
                break
            entries, profile = groups.pop(other)
            groups[one] = groups[one][0] + entries, groups[one][1] + profile
        return [_by_stem(entries) for entries, _ in groups]

    def _profile(self, entries: list[Entry]) -> Counter[tuple[int, str]]:
        profile: Counter[tuple[int, str]] = Counter()
        for frame, stems in shown(entries).items():
            for side, chain in enumerate(self._abstract(frame)):
                if chain:
                    profile[side, chain[side - 1]] += stems
        return profile

    def written(self, entries: list[Entry]) -> Written | None:
        """The class with slots, unless a list of cells says the same more plainly."""
        parameters, vocabulary, surface = self._parameters, self._vocabulary, shown(entries)
        frames: Counter[Frame] = Counter()
        for frame, stems in surface.items():
            frames[self._abstract(frame)] += stems
        if 2 * len(surface) <= parameters.listable:
            return None
        seatings = []
        for side, step in enumerate(_STEPS):
            chains: Counter[Chain] = Counter()
            for frame, stems in frames.items():
                chains[frame[side][::step]] += stems
            seatings.append({chain[::step]: row for chain, row in seated(chains, parameters).items()})
        rows: Counter[Chain] = Counter()
        for (before, after), stems in frames.items():
            if before in seatings[0] and after in seatings[1]:
                rows[seatings[0][before] + seatings[1][after]] += stems
        # A long table whose every cell is well attested is no product of slots if most products are missing.
        closed = sum(stems == 1 for stems in surface.values()) < parameters.filler * surface.total()
        if len(rows) < 2 or (
            closed and prod(len(set(x)) for x in zip(*rows, strict=True)) * parameters.absent > len(rows)
        ):
            return None
        prefixing = len(next(iter(seatings[0].values())))
        slots = self._slots(rows, prefixing)
        cls = InflectionClass("", (Cell(BARE),), slots=tuple(slot.name for slot in slots.values()))
        inflector = Inflector(Grammar(slots=tuple(slots.values()), sets=self.sets), cls)
        links = {(number, x.form): (slot, x) for number, slot in slots.items() for x in slot.affixes}

        @cache
        def linked(frame: Frame) -> tuple[Links, Links] | None:
            if frame[0] not in seatings[0] or frame[1] not in seatings[1]:
                return None
            row = [
                (n, vocabulary.decode(x))
                for n, x in enumerate(seatings[0][frame[0]] + seatings[1][frame[1]])
                if x
            ]
            if any(seat not in links for seat in row) or any(
                x.required and n not in dict(row) for n, x in slots.items()
            ):
                return None
            chain = tuple(links[seat] for seat in row)
            return chain[: len(frame[0])][::-1], chain[len(frame[0]) :]

        if not (usable := [frame for frame in frames if linked(frame)]):
            return None
        cited = citation(entries, usable, vocabulary, parameters, self._abstract)
        first = cited.best
        kept, lexemes, unspelled = [], [], set[int]()
        for entry in surest_first(entries):
            own = lexeme(entry, "", vocabulary.decode)

            def spelled(frame: Frame, own: Lexeme = own) -> list[str]:
                found = linked(frame)
                return [x.word for x in inflector.realize(own, cls.cells[0], *found)] if found else []

            missing = {
                word
                for word, frame in entry.forms
                if vocabulary.decode(vocabulary.words[word]) not in spelled(self._abstract(frame))
            }
            if len(missing) < len(entry.forms):
                shortest = min((vocabulary.words[word] for word, _ in entry.forms), key=len)
                lexemes.append(replace(own, lemma=next(iter(spelled(first)), vocabulary.decode(shortest))))
                kept.append(entry)
                unspelled |= missing
        cls = replace(cls, lexemes=tuple(lexemes), citation=template(first, vocabulary.decode))
        return Written(cls, kept, unspelled, cited, tuple(slots.values()))

    def _slots(self, rows: Counter[Chain], prefixing: int) -> dict[int, Slot]:
        """By their columns in `rows`, of which the first are before the stem."""
        decode, parameters = self._vocabulary.decode, self._parameters
        needs = constraints(rows, prefixing, parameters)
        columns: list[Counter[str]] = [Counter() for _ in next(iter(rows))]
        for row, count in rows.items():
            for column, filler in zip(columns, row, strict=True):
                column[filler] += count
        names = {}
        for number in (number for number, column in enumerate(columns) if any(column)):
            self._numbers[side := number >= prefixing] += 1
            names[number] = f"{'PS'[side]}{self._numbers[side]}"

        def named(seats: Iterable[Seat]) -> list[str]:
            return [names[number] + (f":{decode(affix)}" if affix else "") for number, affix in seats]

        def affix(number: int, morph: str) -> Affix:
            requires, excludes = needs.get((number, morph), ((), ()))
            return Affix(
                decode(morph),
                allomorphs=self._sides[number >= prefixing].allomorphs(morph, decode),
                requires=tuple("|".join(named(choices)) for choices in requires),
                excludes=tuple(named(excludes)),
            )

        return {
            number: Slot(
                name,
                _SIDES[number >= prefixing],
                tuple(affix(number, morph) for morph, _ in columns[number].most_common() if morph),
                required=columns[number][""] < parameters.filler * rows.total(),
            )
            for number, name in names.items()
        }


def _heard(entries: Sequence[Entry], side: int, vowels: frozenset[str]) -> Counter[tuple[str, Sounds]]:
    """How often each morph on one side has each sounds before it, counting outwards."""
    step = _STEPS[side]

    def after(vowel: str, letters: str) -> Sounds:
        return next((x for x in letters[::-step] if x in vowels), vowel), letters[::step][-1]

    starts: Counter[tuple[Sounds, Chain]] = Counter()
    for entry in entries:
        sounds = after("", entry.stem)
        starts.update([(sounds, frame[side]) for _, frame in entry.forms if frame[side]])
    seen: Counter[tuple[str, Sounds]] = Counter()
    for (sounds, chain), count in starts.items():
        for morph in chain[::step]:
            seen[morph, sounds] += count
            sounds = after(sounds[0], morph)
    return seen


def _overlap(one: Counter[tuple[int, str]], other: Counter[tuple[int, str]]) -> float:
    ours, theirs = max(1, one.total()), max(1, other.total())
    return sum(min(count / ours, other[key] / theirs) for key, count in one.items())


def _by_stem(entries: list[Entry]) -> list[Entry]:
    found: dict[str, Entry] = {}
    for entry in surest_first(entries):
        if found.setdefault(entry.stem, entry) is not entry:
            found[entry.stem].forms += entry.forms
    return list(found.values())
