"""Taking in another copy of a grammar: a colleague's, or the file as an editor changed it under the app.

Each copy keeps what it has superseded, so a correction on one side is told from a disagreement. Where the two
disagree, ours stands first, theirs is kept too, and a sentence says so.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from grammars.edits.labels import Renaming, renamed
from grammars.edits.rules import sets_in_use
from grammars.model import (
    APPROVED,
    Decision,
    Example,
    Grammar,
    InflectionClass,
    Slot,
    SpellingRule,
    Statement,
    Verdict,
    Word,
)
from grammars.statements.applying import applied
from grammars.statements.noting import noted, stamped
from grammars.statements.record import in_file_order, same_matter

S = TypeVar("S", Word, Example, Verdict, Decision)


class Merged(NamedTuple):
    grammar: Grammar
    taken: int
    """The statements and the decided classes and rules that were new to us."""
    disagreements: list[str]


def merged(
    ours: Grammar,
    theirs: Grammar,
    base: Grammar | None = None,
    is_new: Callable[[object], bool] = lambda _: True,
) -> Merged:
    """Our grammar with all that was said in theirs. Its proposals are left, to be made afresh.

    `base` is the grammar that both come from, if that is known. `is_new` says whether a statement, a class or
    a rule of theirs was not offered before.
    """
    ours, theirs = noted(ours), noted(theirs)
    our_names, their_names = Renaming.of(ours), Renaming.of(theirs)
    ours = renamed(ours, Renaming(*(x for x in their_names.pairs if x not in our_names.pairs)))
    only_ours = Renaming(*(x for x in our_names.pairs if x not in their_names.pairs))
    merger = _Merger(ours, renamed(theirs, only_ours), base or Grammar(), is_new)
    grammar = replace(merger.grammar(), formation=ours.formation.merged(theirs.formation))
    return Merged(grammar, merger.taken, list(dict.fromkeys(merger.disagreements)))


def _key(statement: Statement) -> Hashable:
    """What is the same in two copies of one statement."""
    if isinstance(statement, Word):
        return (
            statement.form,
            statement.lemma,
            tuple(sorted(statement.tags)),
            statement.morphs,
            statement.gloss,
        )
    if isinstance(statement, Example):
        return statement.text, statement.morphs, statement.gloss
    return statement


def _shown(statement: Statement) -> str:
    match statement:
        case Word():
            return " ".join(filter(None, (statement.lemma, ";".join(statement.tags), statement.gloss)))
        case Example():
            return statement.gloss
        case Verdict():
            return "a word" if statement.is_word else "no word"
        case Decision() if statement.value == APPROVED and statement.tags:
            return ";".join(statement.tags)
        case Decision():
            return " or ".join(statement.value) or "nothing"


class _Merger:
    def __init__(
        self, ours: Grammar, theirs: Grammar, base: Grammar, is_new: Callable[[object], bool]
    ) -> None:
        self._ours, self._theirs, self._base, self._is_new = ours, theirs, base, is_new
        self._aside: list[Statement] = []
        self._arrived: list[Decision] = []
        self.taken = 0
        self.disagreements: list[str] = []

    def _disagree(self, subject: str, ours: str, theirs: str, outcome: str) -> None:
        self.disagreements.append(f"{subject}: you have {ours}, and they have {theirs}. {outcome}")

    def _sides(
        self, ours: Sequence[S], theirs: Sequence[S], base: Sequence[S]
    ) -> tuple[list[S], list[S], list[S]]:
        """Those of ours that stand, those of them that only we have, and those of theirs that are news."""
        had, have = set(map(_key, ours)), set(map(_key, theirs))
        common = set(map(_key, base))
        we_dropped = (set(map(_key, self._ours.superseded)) | common) - had
        they_dropped = (set(map(_key, self._theirs.superseded)) | common) - have
        # If each has corrected the other's statement, neither correction is the later one.
        contested = {_subject(x) for x in theirs if _key(x) in we_dropped}
        contested &= {_subject(x) for x in ours if _key(x) in they_dropped}
        said_there = {_key(x): x for x in (*base, *self._theirs.superseded)}
        gone = [x for x in ours if _key(x) in they_dropped and _subject(x) not in contested]
        gone = [x for x in gone if self._is_new(("superseded", said_there[_key(x)]))]
        standing = [x for x in ours if x not in set(gone)] if gone else list(ours)
        news = [
            x
            for x in theirs
            if _key(x) not in had and (_key(x) not in we_dropped or _subject(x) in contested)
        ]
        news = [x for x in news if self._is_new(x)]
        self._aside += gone
        self.taken += len(news)
        return standing, [x for x in standing if _key(x) not in have], news

    def _words(self) -> tuple[Word, ...]:
        standing, own, news = self._sides(self._ours.words, self._theirs.words, self._base.words)
        rivals = {word.form: word for word in reversed(own) if not word.morphs}
        for word in (word for word in news if word.form in rivals and not word.morphs):
            self._disagree(
                word.form, _shown(rivals[word.form]), _shown(word), "Both are kept, and yours comes first."
            )
        twins, former = ({_key(x): x for x in grammar.words} for grammar in (self._theirs, self._base))

        def with_theirs(word: Word) -> Word:
            twin, was = twins.get(_key(word), word), former.get(_key(word))
            notes = (
                [twin.note]
                if was and was.note == word.note
                else [word.note, twin.note * (twin.note not in word.note)]
            )
            return replace(word, note=" ".join(filter(None, notes)), count=max(word.count, twin.count))

        return (*map(with_theirs, standing), *news)

    def _examples(self) -> tuple[Example, ...]:
        standing, own, news = self._sides(self._ours.examples, self._theirs.examples, self._base.examples)
        rivals = {example.text: example for example in own}
        for new in list(news):
            if not (old := rivals.get(new.text)):
                continue
            if (new.former_morphs, new.former_gloss) == (old.morphs, old.gloss) and old in standing:
                standing[standing.index(old)] = new
                news.remove(new)
            elif (old.former_morphs, old.former_gloss) == (new.morphs, new.gloss):
                news.remove(new)
            else:
                self._disagree(new.text, _shown(old), _shown(new), "Both are kept.")
        twins, former = (
            {_key(x): x.translation for x in each.examples} for each in (self._theirs, self._base)
        )
        for place, old in enumerate(standing):
            if (translation := twins.get(_key(old))) not in (
                None,
                "",
                old.translation,
                former.get(_key(old)),
            ):
                twin = replace(old, translation=translation)
                if not old.translation or old.translation == former.get(_key(old)):
                    standing[place] = twin
                else:
                    self._aside.append(twin)
                    self._disagree(old.text, repr(old.translation), repr(translation), _SET_ASIDE)
        return (*standing, *news)

    def _verdicts(self) -> tuple[Verdict, ...]:
        standing, _, news = self._sides(self._ours.verdicts, self._theirs.verdicts, self._base.verdicts)
        judged = {verdict.form: verdict for verdict in standing}
        for verdict in news:
            if (own := judged.setdefault(verdict.form, verdict)) is not verdict:
                self._aside.append(verdict)
                self._disagree(verdict.form, f"it as {_shown(own)}", f"it as {_shown(verdict)}", _SET_ASIDE)
        return tuple(judged.values())

    def _decisions(self) -> tuple[Decision, ...]:
        standing, own, news = self._sides(self._ours.decisions, self._theirs.decisions, self._base.decisions)
        for new in news:
            subject = f"The {new.about} {new.name} {';'.join(new.tags) * (new.says == 'forms')}".strip()
            if rival := next((x for x in own if same_matter(x, new) and x.value != new.value), None):
                self._aside.append(new)
                self._disagree(subject, _shown(rival), _shown(new), _SET_ASIDE)
                continue
            if new.value == APPROVED and new.tags:
                for other in (
                    x for x in own if x.tags != new.tags and same_matter(replace(x, tags=new.tags), new)
                ):
                    self._disagree(subject, _shown(other), _shown(new), "Both are kept.")
            self._arrived.append(new)
        return (*standing, *self._arrived)

    def _with_classes(self, grammar: Grammar) -> tuple[Grammar, dict[str, str], set[str]]:
        """The grammar with their decided classes, what each of theirs is here, and which are taken whole."""
        classes, former = (
            {cls.id: cls for cls in grammar.classes},
            {cls.id: cls for cls in self._base.classes},
        )
        ids, whole = dict[str, str](), set[str]()
        homeless = applied(grammar, self._arrived, classes, ())[1]
        lemmas = {lemma for x in homeless for lemma in (x.lemmas if x.about == "cell" else [x.name])}
        for cls in self._theirs.classes:
            # A proposal of theirs comes too if a decision has no place in ours.
            is_wanted = cls.decided or any(lexeme.lemma in lemmas for lexeme in cls.listed)
            own = _counterpart(cls, (x for x in classes.values() if x.id not in ids.values()))
            if own:
                ids[cls.id] = own.id
            was_reopened = own and own.decided and own == former.get(own.id)
            if not (is_wanted or was_reopened) or cls in (own, former.get(cls.id)) or not self._is_new(cls):
                continue
            self.taken += 1
            if own and own.decided and cls.decided and not was_reopened and own.citation == cls.citation:
                classes[own.id] = self._joined(own, cls)
                continue
            if not own or (own.decided and not was_reopened):
                ids[cls.id] = _free(cls.id, classes)
            classes[ids[cls.id]] = replace(cls, id=ids[cls.id])
            whole.add(ids[cls.id])
        for class_id in whole:
            classes[class_id] = replace(classes[class_id], extends=ids.get(classes[class_id].extends or ""))
        return replace(grammar, classes=tuple(classes.values())), ids, whole

    def _joined(self, own: InflectionClass, other: InflectionClass) -> InflectionClass:
        """A class that both have decided, with what they vouch for and we have not judged."""
        if own.status != other.status and "proposed" not in (own.status, other.status):
            self._disagree(
                f"The class {own.title}", f"it {own.status}", f"it {other.status}", "Yours stands."
            )
        judged = {lexeme.key for lexeme in own.lexemes if lexeme.status != "proposed"}
        templates = {cell.template for cell in own.cells} | {
            x.template for x in own.suggested if not x.proposed
        }
        cells = (*own.cells, *(cell for cell in other.cells if cell.template not in templates))
        suggested = tuple(
            x for x in own.suggested if all(x.template != cell.template for cell in cells[len(own.cells) :])
        )
        keys = {cell.key for cell in cells + suggested}
        lexemes = {x.key: x for x in own.lexemes} | {x.key: x for x in other.members if x.key not in judged}
        return replace(
            own,
            cells=cells,
            suggested=suggested,
            lexemes=tuple(
                replace(x, exceptions=tuple(y for y in x.exceptions if y[0] in keys))
                for x in lexemes.values()
            ),
            status=other.status if own.status == "proposed" else own.status,
            name=own.name or other.name,
            note="\n".join(dict.fromkeys(filter(None, (own.note, other.note)))),
        )

    def _with_slots(self, grammar: Grammar, whole: set[str]) -> Grammar:
        """The grammar with the slots that they made, and those of the classes that are taken whole."""
        slots, names = {slot.name: slot for slot in grammar.slots}, {}
        needed = {name for cls in grammar.classes if cls.id in whole for name in cls.slots}
        used = {name for cls in grammar.classes if cls.id not in whole and cls.decided for name in cls.slots}
        for slot in (x for x in self._theirs.slots if x.name in needed or (x.edited and self._is_new(x))):
            own = slots.get(slot.name)
            if own and slot in self._base.slots:
                continue
            if (
                own
                and _is_like(own, slot)
                and own not in self._base.slots
                and (own.edited or own.name in used)
            ):
                forms = {affix.form for affix in own.affixes}
                slots[own.name] = replace(
                    own, affixes=(*own.affixes, *(x for x in slot.affixes if x.form not in forms))
                )
            else:
                names[slot.name] = slot.name if not own or _is_like(own, slot) else _free(slot.name, slots)
                slots[names[slot.name]] = replace(slot, name=names[slot.name])
        classes = (
            replace(cls, slots=tuple(names.get(x, x) for x in cls.slots)) if cls.id in whole else cls
            for cls in grammar.classes
        )
        return replace(grammar, classes=tuple(classes), slots=tuple(slots.values()))

    def _with_rules(self, grammar: Grammar, ids: dict[str, str], whole: set[str]) -> Grammar:
        """The grammar with the rules that they judged, and those that the classes taken whole need."""
        rules: list[SpellingRule] = []
        for rule in grammar.rules:
            scope = tuple(x for x in rule.classes if x not in whole or not rule.method)
            rules += [replace(rule, classes=scope)] * bool(scope or not rule.classes)
        for rule in self._theirs.rules:
            scope = tuple(ids[x] for x in rule.classes if x in ids and (ids[x] in whole or not rule.method))
            if rule.method:
                rules += [replace(rule, classes=scope)] * bool(scope and rule.status == "approved")
                continue
            if rule in self._base.rules or rule in rules or not self._is_new(rule):
                continue
            new = replace(
                rule, classes=scope, status=rule.status if scope or not rule.classes else "proposed"
            )
            own = next(
                (x for x in rules if x.rewrite == rule.rewrite and not (x.method and x.status == "approved")),
                None,
            )
            if own and own.status not in ("proposed", rule.status) and own not in self._base.rules:
                self._disagree(
                    f"The rule {rule.rewrite}", f"it {own.status}", f"it {rule.status}", "Yours stands."
                )
            elif own:
                rules[rules.index(own)] = new
            else:
                rules.append(new)
            self.taken += 1
        grammar = replace(grammar, rules=tuple(rules))
        sets = {named.name: named for named in grammar.sets}
        changed = {x.name for x in self._arrived if x.about == "set"}
        for named in (x for x in self._theirs.sets if x.name in sets_in_use(grammar) | changed):
            letters = (
                named.letters
                if named.name in changed
                else (*sets.get(named.name, named).letters, *named.letters)
            )
            sets[named.name] = replace(named, letters=tuple(dict.fromkeys(letters)))
        return replace(grammar, sets=tuple(sets.values()))

    def grammar(self) -> Grammar:
        ours, theirs = self._ours, self._theirs
        grammar = replace(
            ours,
            words=self._words(),
            examples=self._examples(),
            verdicts=self._verdicts(),
            decisions=self._decisions(),
            skipped=tuple(dict.fromkeys(ours.skipped + theirs.skipped)),
            entries=tuple(
                (
                    {x.key: x for x in theirs.entries if self._is_new(x)} | {x.key: x for x in ours.entries}
                ).values()
            )
            if theirs.entries
            else ours.entries,
            taught_files=tuple(
                {
                    (x.path, x.tier): x for x in ours.taught_files + theirs.taught_files + ours.taught_files
                }.values()
            ),
            note=theirs.note if ours.note == self._base.note and theirs.note else ours.note,
        )
        if theirs.note not in grammar.note and theirs.note != self._base.note:
            grammar = replace(grammar, note=f"{grammar.note}\n{theirs.note}")
        if ours.orthography == self._base.orthography and (
            self._base.noted or not (ours.classes or ours.words)
        ):
            grammar = replace(grammar, orthography=theirs.orthography)
        in_force = {*grammar.words, *grammar.examples, *grammar.verdicts, *grammar.decisions}
        aside = (x for x in (*ours.superseded, *theirs.superseded, *self._aside) if x not in in_force)
        grammar, ids, whole = self._with_classes(replace(grammar, superseded=in_file_order(aside)))
        grammar = self._with_rules(self._with_slots(grammar, whole), ids, whole)
        slots, everywhere = {slot.name for slot in grammar.slots}, {cls.id for cls in grammar.classes}
        own = [decision for decision in grammar.decisions if decision not in theirs.decisions]
        grammar = applied(grammar, self._arrived, everywhere - whole, slots)[0]
        grown = {cls.id for cls in grammar.classes if cls.decided and cls not in ours.classes}
        return stamped(applied(grammar, own, grown, slots)[0])


_SET_ASIDE = "Yours stands, and theirs is kept under [superseded]."


def _subject(statement: Statement) -> Hashable:
    if isinstance(statement, Decision):
        return statement.about, statement.name, statement.says
    return statement.text if isinstance(statement, Example) else statement.form


def _free(wanted: str, taken: Iterable[str]) -> str:
    used = set(taken)
    return next(
        name for n in range(1, len(used) + 2) if (name := f"{wanted}-{n}" if n > 1 else wanted) not in used
    )


def _is_like(one: Slot, other: Slot) -> bool:
    ours, theirs = ({affix.form for affix in slot.affixes} for slot in (one, other))
    return one.side == other.side and 2 * len(ours & theirs) > min(len(ours), len(theirs))


def _counterpart(cls: InflectionClass, classes: Iterable[InflectionClass]) -> InflectionClass | None:
    """Our class with the most of the same lemmas and cells, if that is half of each."""
    lemmas, templates = {x.lemma for x in cls.lexemes}, {x.template for x in cls.cells}
    likeness = defaultdict(list)
    for other in classes:
        same_lemmas = len(lemmas & {x.lemma for x in other.lexemes})
        same_cells = len(templates & {x.template for x in other.cells})
        if 2 * same_lemmas >= max(len(lemmas), len(other.lexemes)) * (1 if other.id != cls.id else 0.5) and (
            2 * same_cells >= max(len(templates), len({x.template for x in other.cells}))
        ):
            likeness[same_lemmas + same_cells].append(other)
    return likeness[max(likeness)][0] if likeness else None
