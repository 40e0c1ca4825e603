"""From weighted analyses of words to the smallest grammar that gives them and little else."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

from grammars.edits.rules import sets_in_use
from grammars.model import Grammar, InflectionClass, Slot, SpellingRule
from grammars.progress import Progress, silent
from grammars.spelling import LetterSet
from induction.alignment import is_mark
from induction.analyze.analysis import Analysis
from induction.build.conditions import Conditions
from induction.build.constraints import Constraints
from induction.build.harmony import Harmony
from induction.build.leftovers import listed_words, with_leftovers
from induction.build.part import Part
from induction.build.segmenting import Kind
from induction.build.sounds import LETTER, VOWEL, Sounds
from induction.build.writing import classes_of, slots_of
from induction.proposal import Proposal

_ENOUGH, _SECOND = 0.15, 0.2
"""The weight, or the share of the main one's, that a lemma's words need in another part of speech."""

_CLOSED = 3
"""A part of speech is closed if its median lexeme has a word so many times as common as the average."""


def build(
    analyses: Sequence[Analysis], counts: Mapping[str, int], grammar: Grammar, progress: Progress = silent
) -> Proposal:
    """Classes, slots and spelling rules for some words, in the orthography and the sets of a `grammar`."""
    words = list(dict.fromkeys(word for x in analyses for word in (x.form, x.lemma)))
    sounds = Sounds(words, grammar.orthography.split, _given_sets(grammar))
    harmony = Harmony(analyses, sounds, grammar)
    conditions, sets = Conditions(sounds), sounds.sets({*sounds.classes, LETTER})
    parts = _by_part_of_speech(analyses)
    classes: list[InflectionClass] = []
    listed: list[InflectionClass] = []
    slots: list[Slot] = []
    rules: list[SpellingRule] = []
    done = 0
    for pos, own in parts.items():
        step = partial(progress, f"Building the classes of {pos or 'unlabelled words'}", done / len(analyses))
        step()
        done, left = done + len(own), [x for x in own if not x.said]
        if not _is_closed(own, counts):
            decided = (x for x in grammar.classes if x.decided and x.status != "rejected" and x.pos == pos)
            given = [(x.citation.prefix, x.citation.suffix) for x in decided if x.citation.arity == 1]
            part, new = Part(pos, own, conditions, harmony, given, step), list[InflectionClass]()
            constraints = Constraints(part.labels, part.tables.positions)
            for kind, cls in classes_of(part, constraints):
                new.append(replace(cls, id=_free(_name(pos, kind, part), (*classes, *new))))
            slots += slots_of(part, constraints)
            ids = tuple(cls.id for cls in new)
            own_rules = tuple(SpellingRule(x, "approved", ids) for x in (*harmony.rewrites, *part.rewrites))
            step()
            new, left = with_leftovers(
                Grammar(tuple(new), tuple(slots), own_rules, sets), part, own, conditions
            )
            classes += new
            rules += own_rules[len(harmony.rewrites) :]
        listed += [replace(x, id=_free(x.id, (*classes, *listed))) for x in listed_words(pos, left)]
    if harmonic := tuple(cls.id for cls in classes):
        rules[:0] = (SpellingRule(x, "approved", harmonic) for x in harmony.rewrites)
    classes.sort(key=lambda cls: (not cls.inflects, -len(cls.lexemes)))
    built = Grammar((*classes, *listed), tuple(slots), tuple(rules), sets)
    names = sets_in_use(built) | ({VOWEL} if any(x.stems for cls in classes for x in cls.lexemes) else set())
    return Proposal(built.classes, built.slots, sets=sounds.sets(names), rules=built.rules)


def _by_part_of_speech(analyses: Sequence[Analysis]) -> dict[str | None, list[Analysis]]:
    """A lemma has a second part of speech only on good evidence. Else those words lose their tags."""
    support: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for x in analyses:
        if x.pos is not None:
            support[x.lemma][x.pos] += x.weight + 1e-3
    parts: dict[str | None, list[Analysis]] = defaultdict(list)
    for x in analyses:
        own = support[x.lemma]
        main = max(own, key=own.__getitem__, default=None)
        if main is not None and x.pos is None:
            x = x._replace(pos=main)
        elif (
            main is not None
            and x.pos is not None
            and x.chance < 1
            and own[x.pos] < min(_ENOUGH, _SECOND * own[main])
        ):
            x = x._replace(pos=main, tags=(), inherent=(), weight=0)
        parts[x.pos].append(x)
    return parts


def _given_sets(grammar: Grammar) -> list[LetterSet]:
    """The sets that a person wrote, or that the classes which they decided rely on."""
    kept = tuple(cls for cls in grammar.classes if cls.decided or cls.automatic)
    slots = tuple(x for x in grammar.slots if x.edited or any(x.name in cls.slots for cls in kept))
    rules = tuple(x for x in grammar.rules if not x.method or any(cls.id in x.classes for cls in kept))
    ours = sets_in_use(grammar) - sets_in_use(replace(grammar, classes=kept, slots=slots, rules=rules))
    theirs = {decision.name for decision in grammar.decisions if decision.about == "set"}
    return [named for named in grammar.sets if named.name not in ours - theirs]


def _is_closed(analyses: Sequence[Analysis], counts: Mapping[str, int]) -> bool:
    """Whether a part of speech has few rare members. Its answers are then whole words, and no pattern."""
    uses: dict[str, int] = defaultdict(int)
    for form, lemma, *_ in analyses:
        uses[lemma] = max(uses[lemma], counts.get(form, 0))
    usual = sum(counts.values()) / max(len(counts), 1)
    return len(uses) > 3 and sorted(uses.values())[len(uses) // 2] > _CLOSED * usual


def _name(pos: str | None, kind: Kind, part: Part) -> str:
    """`NOUN_Fem-а`, or `N_m-` for a citation prefix."""
    tags = part.labels.tags(kind.inherent)
    values = (tag.removesuffix("=Yes") if tag.endswith("=Yes") else tag.rpartition("=")[2] for tag in tags)
    prefix, suffix = kind.citation
    suffix = "◌" * is_mark(suffix, 0) + suffix
    name = "_".join([pos or "unlabelled", *values, *[f"{prefix}-"] * bool(prefix)]) + f"-{suffix}" * bool(
        suffix
    )
    return name[:60]


def _free(name: str, taken: Iterable[InflectionClass]) -> str:
    ids = {cls.id for cls in taken}
    return next(x for n in count(1) if (x := name if n == 1 else f"{name}_{n}") not in ids)
