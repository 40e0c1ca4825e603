"""Putting decisions back into classes that were built after them.

A decision knows its class by some of its words, so it does not matter what the class is now called or where
it cuts them. One that finds nothing to bind stays in the grammar, and may bind the next classes.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from grammars.edits.common import generating, rekeyed
from grammars.edits.lexemes import fitting_stem
from grammars.forms import Inflector
from grammars.matching import Matcher
from grammars.model import (
    APPROVED,
    REJECTED,
    Cell,
    Decision,
    Grammar,
    InflectionClass,
    Lexeme,
)
from grammars.statements.correcting import (
    has_cell,
    template_around,
    with_affix_corrected,
    with_cells_corrected,
    with_forms,
)
from grammars.statements.facts import MASK, is_named
from grammars.template import BARE, Template

_SURELY_THE_SAME = 3
"""With so many forms in common, two lexemes of one lemma are the same kind of word."""


def applied(
    grammar: Grammar, decisions: Iterable[Decision], class_ids: Collection[str], slot_names: Collection[str]
) -> tuple[Grammar, list[Decision]]:
    """The grammar with the decisions in some of its classes and slots, oldest first.

    Also returns those that vouch for a cell, a lexeme or its forms, and for which no class has room.
    """
    applier, homeless = _Applier(grammar, class_ids), []
    slots = grammar.slots
    for decision in decisions:
        if decision.about == "affix":
            slots = with_affix_corrected(slots, decision, slot_names)
        elif not applier.apply(decision):
            homeless.append(decision)
    return replace(grammar, classes=tuple(applier.classes.values()), slots=slots), homeless


def applied_to_offers(grammar: Grammar, class_ids: Collection[str]) -> Grammar:
    """The grammar with its decisions about lexemes in those that wait to join some classes."""
    decisions = [decision for decision in grammar.decisions if decision.about == "lexeme"]
    applier = _Applier(grammar, class_ids)
    for decision in decisions if class_ids else ():
        applier.apply(decision)

    def with_offers(old: InflectionClass) -> InflectionClass:
        keys, new = {cell.key for cell in old.cells + old.suggested}, applier.classes[old.id]
        judged = {x.key: x for x in new.lexemes if keys.issuperset(dict(x.exceptions))}
        lexemes = (judged.get(x.key, x) if x.status == "proposed" else x for x in old.lexemes)
        return old if new is old else replace(old, lexemes=tuple(lexemes))

    return replace(grammar, classes=tuple(map(with_offers, grammar.classes)))


class _Applier:
    def __init__(self, grammar: Grammar, class_ids: Collection[str]) -> None:
        self._grammar, self._open = grammar, class_ids
        self.classes = {cls.id: cls for cls in grammar.classes}
        self._by_lemma: dict[str, list[tuple[str, int]]] = defaultdict(list)
        self._by_stem: dict[str, list[tuple[str, int]]] = defaultdict(list)
        """Each lexeme's class and its place there. Thousands may have been judged at once."""
        self._is_indexed = False

    def _index(self) -> None:
        self._by_lemma.clear()
        self._by_stem.clear()
        for cls in (cls for cls in self.classes.values() if cls.status != "rejected"):
            for place, lexeme in enumerate(cls.lexemes):
                self._by_lemma[lexeme.lemma].append((cls.id, place))
                self._by_stem[lexeme.stem[0]].append((cls.id, place))
        self._is_indexed = True

    def _at(self, places: Iterable[tuple[str, int]]) -> list[tuple[str, Lexeme]]:
        return [(class_id, self.classes[class_id].lexemes[place]) for class_id, place in places]

    def apply(self, decision: Decision) -> bool:
        """False if the decision vouches for a lexeme or a cell that no class can hold."""
        if not self._is_indexed:
            self._index()
        match decision.about, decision.says:
            case "class", "name" | "note" | "part_of_speech":
                self._describe_class(decision)
            case "cell", _:
                return self._correct_cell(decision) or decision.value != APPROVED
            case "lexeme", "status" if decision.value == REJECTED:
                self._remove(decision)
            case "lexeme", "status":
                return self._admit(decision)
            case "lexeme", "forms":
                return self._give_forms(decision)
            case "lexeme", _:
                return self._describe_lexeme(decision)
        return True

    def _put(self, cls: InflectionClass) -> None:
        if cls.id in self._open:
            self.classes[cls.id] = cls

    def _put_lexeme(self, class_id: str, old: Lexeme | None, new: Lexeme) -> None:
        cls = self.classes[class_id]
        if new == old or class_id not in self._open:
            return
        if old and (old.key, old.lemma) == (new.key, new.lemma):
            places = (
                n for x, n in self._by_lemma[old.lemma] if x == class_id and cls.lexemes[n].key == old.key
            )
            for place in islice(places, 1):
                self._put(replace(cls, lexemes=(*cls.lexemes[:place], new, *cls.lexemes[place + 1 :])))
            return
        lexemes = [new if x is old else x for x in cls.lexemes] if old else [*cls.lexemes, new]
        self._put(replace(cls, lexemes=tuple(x for x in lexemes if x is new or x.key != new.key)))
        if old or len(self.classes[class_id].lexemes) != len(lexemes):
            return self._index()
        self._by_lemma[new.lemma].append((class_id, len(cls.lexemes)))
        self._by_stem[new.stem[0]].append((class_id, len(cls.lexemes)))

    def _all(self, name: str) -> list[tuple[InflectionClass, Lexeme]]:
        """The lexemes with a lemma, which may be masked."""
        lemmas = [lemma for lemma in self._by_lemma if is_named(name, lemma)] if name[:1] == MASK else [name]
        return [
            (self.classes[x], lexeme)
            for lemma in lemmas
            for x, lexeme in self._at(self._by_lemma.get(lemma, ()))
        ]

    def _listed(self, decision: Decision) -> list[tuple[InflectionClass, Lexeme]]:
        """The lexemes with a decision's lemma. If some have its part of speech or its class, only those."""
        found, mates = self._all(decision.name), self._mates(decision, besides=decision.name)
        akin = [(cls, x) for cls, x in found if mates[cls.id] or (decision.pos and cls.pos == decision.pos)]
        return akin or [(cls, x) for cls, x in found if not (cls.pos and decision.pos)]

    def _mates(self, decision: Decision, besides: str = "") -> Counter[str]:
        """How many of a decision's lemmas each class has."""
        lemmas = (lemma for lemma in decision.lemmas if lemma != besides)
        return Counter(x for lemma in lemmas for x in dict(self._by_lemma.get(lemma, ())))

    def _inside(self, word: str) -> Iterator[tuple[str, Lexeme]]:
        """The lexemes whose stems are part of a word."""
        parts = dict.fromkeys(
            word[start:end] for start in range(len(word)) for end in range(len(word), start, -1)
        )
        return (found for part in parts for found in self._at(self._by_stem.get(part, ())))

    def _forms(self, cls: InflectionClass, lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
        return Inflector(self._grammar, cls).forms(lexeme, cell)

    def _shared(self, cls: InflectionClass, lexeme: Lexeme, words: Sequence[str]) -> int:
        if not cls.inflects and not (lexeme.exceptions or lexeme.variants):
            return int(lexeme.stem[0] in words)
        return len({reading.word for reading in Matcher(words).readings(self._grammar, cls, [lexeme])})

    def _describe_class(self, decision: Decision) -> None:
        kin = self._mates(decision)
        for lemma in decision.lemmas:
            # Where the class is cited otherwise, the old lemma is still one of a lexeme's forms.
            others = {
                x for x, lexeme in self._inside(lemma) if self._shared(self.classes[x], lexeme, [lemma])
            }
            kin.update(others)
        for class_id, score in kin.most_common(1):
            cls, text = self.classes[class_id], "".join(decision.value)
            if 2 * score < len(decision.lemmas):
                return
            if decision.says != "part_of_speech":
                self._put(replace(cls, name=text) if decision.says == "name" else replace(cls, note=text))
            elif text and not cls.pos:
                self._put(replace(cls, pos=text))

    def _correct_cell(self, decision: Decision) -> bool:
        """False if no class has the cell or can take it."""
        kin: Counter[str] = Counter()
        present: dict[str, Counter[Template]] = defaultdict(Counter)
        absent: dict[str, list[tuple[Lexeme, str]]] = defaultdict(list)
        for lemma, word in zip(decision.lemmas, decision.words, strict=False):
            candidates = [*self._at(self._by_lemma.get(lemma, ())), *self._inside(word)]
            for class_id, lexeme in dict.fromkeys(candidates):
                if not (cls := self.classes[class_id]).inflects and decision.name != str(BARE):
                    continue
                giving = self._giving(cls, lexeme, word, decision.name)
                kin[class_id] += bool(giving) + (lexeme.lemma == lemma)
                present[class_id].update(giving)
                absent[class_id] += [(lexeme, word)] * (lexeme.lemma == lemma)
        same_pos = [x for x in kin if kin[x] and decision.pos in ("", self.classes[x].pos or decision.pos)]
        ranked = sorted(same_pos or (x for x in kin if kin[x]), key=lambda class_id: -kin[class_id])
        meant = {
            class_id: {
                x for x, count in present[class_id].items() if 2 * count > max(present[class_id].values())
            }
            for class_id in ranked
        }
        is_label = decision.value == APPROVED
        holds = is_label and any(has_cell(self.classes[x], meant[x], decision) for x in ranked)
        for class_id in (x for x in ranked if 2 * kin[x] >= kin[ranked[0]] and x in self._open):
            cls, templates = self.classes[class_id], meant[class_id]
            # Where the old class has been split, as by gender, a label does not spread to the other half.
            is_taken = any(cell.tags for cell in cls.cells if cell.template in templates)
            if is_label and holds and (is_taken or not templates) and not has_cell(cls, templates, decision):
                continue
            if is_label and has_cell(cls, templates, decision):
                # Two stems may be alike in the label's words. It stays with the one that has it already.
                labelled = {cell.template for cell in cls.cells if cell.tags}
                templates = {x for x in templates if x not in labelled or has_cell(cls, {x}, decision)}
            if is_label and not templates:
                holds = self._is_stacked(cls, decision, absent[class_id])
                cls, templates = self._with_cell(cls, decision, absent[class_id])
            self._put(with_cells_corrected(self._grammar, cls, templates, decision))
            if decision.value == REJECTED and not decision.tags:
                self._unlist(cls, templates)
            holds = holds or bool(templates)
        return holds or (
            is_label and any(self._is_stacked(self.classes[x], decision, absent[x]) for x in ranked)
        )

    def _unlist(self, cls: InflectionClass, templates: set[Template]) -> None:
        """The words of a class's removed cells go from those that we listed whole under the same lemmas."""
        inflector, cells = Inflector(self._grammar, cls), [x for x in cls.cells if x.template in templates]
        gone = {
            (x.lemma, (form,)) for x in cls.lexemes for cell in cells for form in inflector.forms(x, cell)
        }
        for other in [x for x in self.classes.values() if not x.inflects and x.id != cls.id]:
            kept = tuple(x for x in other.lexemes if (x.lemma, x.stem) not in gone or x.stem == (x.lemma,))
            if len(kept) < len(other.lexemes):
                self._put(replace(other, lexemes=kept))
                self._is_indexed = False

    def _giving(self, cls: InflectionClass, lexeme: Lexeme, word: str, name: str) -> list[Template]:
        """The templates that give a word. For a masked cell, the word is the stem that it was around."""
        inflector, regular = Inflector(self._grammar, cls), replace(lexeme, exceptions=())
        forms = ((cell.template, form) for cell in cls.cells for form in inflector.forms(regular, cell))
        if name[:1] != MASK:
            return list(dict.fromkeys(template for template, form in forms if form == word))
        recut = ((own, (own, template_around((word,), form))) for own, form in forms)
        return list(dict.fromkeys(own for own, ways in recut if any(is_named(name, str(x)) for x in ways)))

    def _is_stacked(
        self, cls: InflectionClass, decision: Decision, shown: Sequence[tuple[Lexeme, str]]
    ) -> bool:
        readings = Matcher([word for _, word in shown]).readings(self._grammar, cls, [x for x, _ in shown])
        return any(
            not decision.tags or {*x.tags, decision.pos} == {*decision.tags, decision.pos} for x in readings
        )

    def _with_cell(
        self, cls: InflectionClass, decision: Decision, shown: Sequence[tuple[Lexeme, str]]
    ) -> tuple[InflectionClass, set[Template]]:
        """The class with a cell for some words, unless its slots already give them as the decision says."""
        if self._is_stacked(cls, decision, shown):
            return cls, set()
        votes = Counter(template for x, word in shown if (template := template_around(x.stem, word)))
        for template, _ in votes.most_common(1):
            suggested = tuple(cell for cell in cls.suggested if cell.template != template)
            cell = Cell(template, takes_slots=not cls.slots)
            keys = {x.key: [x.key] for x in (*cls.cells, cell, *suggested)}
            kept = tuple(rekeyed(x, keys) for x in cls.lexemes)
            return replace(cls, cells=(*cls.cells, cell), suggested=suggested, lexemes=kept), {template}
        return cls, set()

    def _remove(self, decision: Decision) -> None:
        """A lexeme goes from every class that would make it the kind of word that it was said not to be."""
        words = decision.words
        for cls, lexeme in (
            x for x in self._all(decision.name) if x[0].id in self._open and x[1].status != "rejected"
        ):
            same_pos = not (cls.pos and decision.pos) or cls.pos == decision.pos
            shared = self._shared(cls, lexeme, words) if words else 0
            is_listed = not cls.inflects and lexeme.stem != (lexeme.lemma,)
            is_alike = not words or shared >= _SURELY_THE_SAME or (shared and is_listed)
            if 2 * shared > len(words) or (
                same_pos and (is_alike or self._has_no_others(cls, lexeme, shared))
            ):
                self._put_lexeme(cls.id, lexeme, replace(lexeme, status="rejected"))
        # Under another citation form, the same lexeme has another lemma.
        for class_id, other in list(self._inside(words[0])) if len(words) >= _SURELY_THE_SAME else ():
            is_possible = (
                class_id in self._open
                and other.status != "rejected"
                and sum(other.stem[0] in x for x in words) >= 0.8 * len(words)
            )
            if is_possible and self._shared(self.classes[class_id], other, words) >= 0.8 * len(words):
                self._put_lexeme(class_id, other, replace(other, status="rejected"))

    def _has_no_others(self, cls: InflectionClass, lexeme: Lexeme, shared: int) -> bool:
        """Whether a class of the same part of speech is only too small to show more forms in common."""
        forms = {x.word for x in islice(Inflector(self._grammar, cls).readings(lexeme), _SURELY_THE_SAME)}
        return bool(cls.pos) and cls.inflects and shared == len(forms)

    def _admit(self, decision: Decision) -> bool:
        """A lexeme is a sure member of the class that gives the most of its forms."""
        lemma, words = decision.name, decision.words or (decision.name,)
        options = [
            (cls, x, x) for cls, x in self._listed(decision) if x.status != "rejected" or cls.id in self._open
        ]
        for cls in (self.classes[x] for x in self._mates(decision) if x in self._open):
            stem = next(cls.citation.stems(lemma), None) or fitting_stem(cls, words)
            if stem and all(cls is not other for other, _, _ in options):
                old = next((x for x in cls.lexemes if x.stem == stem), None)
                options.append((cls, old, replace(old, lemma=lemma) if old else Lexeme(lemma, stem)))  # type: ignore[arg-type]
        scores = [self._shared(cls, new, words) for cls, _, new in options]
        if max(scores, default=0) < min(2, len(words)):
            return False
        cls, old, new = options[scores.index(max(scores))]
        self._put_lexeme(cls.id, old, replace(new, status="member", confidence=None))
        return True

    def _housed(self, decision: Decision) -> list[tuple[InflectionClass, Lexeme]]:
        """The lexemes that a decision describes. If there is none, one is added beside its mates."""
        if not (found := self._listed(decision)) and self._admit(replace(decision, words=())):
            found = self._listed(decision)
        return found

    def _describe_lexeme(self, decision: Decision) -> bool:
        found, text = self._housed(decision), "".join(decision.value)
        if decision.says == "gloss" and text and any(lexeme.gloss == text for _, lexeme in found):
            return True
        for cls, lexeme in found:
            if decision.says == "gloss" and decision.tags and lexeme.gloss:
                self._put_lexeme(cls.id, None, Lexeme(lexeme.lemma, lexeme.stem, gloss=text))
            elif decision.says == "gloss":
                self._put_lexeme(cls.id, lexeme, replace(lexeme, gloss=text))
                break
            elif decision.tags in ((), (lexeme.gloss,)):
                new = replace(lexeme, note=text) if decision.says == "note" else replace(lexeme, morphs=text)
                self._put_lexeme(cls.id, lexeme, new)
        return not text or any(cls.id in self._open or getattr(x, decision.says) == text for cls, x in found)

    def _give_forms(self, decision: Decision) -> bool:
        holds, wrong = False, [word for word in decision.words if word not in decision.value]
        homes = {(cls.id, lexeme.key) for cls, lexeme in self._housed(decision)}
        for class_id, key in [(cls.id, lexeme.key) for cls, lexeme in self._all(decision.name)]:
            cls = self.classes[class_id]
            lexeme, is_home = next(x for x in cls.lexemes if x.key == key), (class_id, key) in homes
            if not is_home and cls.pos and decision.pos and cls.pos != decision.pos:
                continue
            is_paradigm = cls.inflects or lexeme.stem == (lexeme.lemma,)
            cells = self._cells_for(decision, cls, lexeme) if is_paradigm else []
            if not cells and wrong and self._shared(cls, lexeme, wrong):
                # Only a cell can have an exception. Here the wrong form is listed whole, or slots give it.
                self._put_lexeme(cls.id, lexeme, replace(lexeme, status="rejected"))
                continue
            if not cells and is_home and decision.value and cls.inflects and cls.id in self._open:
                cls, templates = self._with_cell(cls, decision, [(lexeme, x) for x in decision.words[:1]])
                label = replace(decision, says="status", value=APPROVED)
                self._put(cls := with_cells_corrected(self._grammar, cls, templates, label))
                lexeme = next(x for x in cls.lexemes if x.key == key)
                cells = self._cells_for(decision, cls, lexeme)
            new = with_forms(
                Inflector(self._grammar, cls), lexeme, cells, decision.value, is_said=bool(wrong)
            )
            self._put_lexeme(cls.id, lexeme, new)
            if decision.value:
                self._put(generating(self.classes[class_id], {cell.key for cell in cells}))
            holds = holds or (
                bool(cells) and (class_id in self._open or dict(new.exceptions) == dict(lexeme.exceptions))
            )
        return holds or not decision.value

    def _cells_for(self, decision: Decision, cls: InflectionClass, lexeme: Lexeme) -> list[Cell]:
        """The cells that have a decision's label, and those with no other that give what it is about."""
        wanted, inflector = {*decision.tags, decision.pos, cls.pos}, Inflector(self._grammar, cls)
        labelled = [
            x for x in cls.cells if x.tags and decision.tags and {*x.tags, decision.pos, cls.pos} == wanted
        ]
        regular = replace(lexeme, exceptions=())
        alike = [
            cell
            for cell in cls.cells
            if (sought := set(decision.never if labelled and cell.tags else decision.words))
            if not sought.isdisjoint(inflector.forms(regular, cell) + inflector.forms(lexeme, cell))
        ]
        return labelled + alike
