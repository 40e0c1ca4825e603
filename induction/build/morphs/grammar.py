"""Adding what some glossed words show to a grammar's classes and slots.

Nothing that is there is moved or removed, and a morph that an earlier word had is not listed again, so a
person's edits and deletions stand however much more is taught.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import count

from grammars import leipzig
from grammars.forms import alphabet_of
from grammars.model import Cell, Grammar, InflectionClass, Lexeme
from grammars.template import BARE
from induction.build.morphs.affixes import Seen, with_affixes
from induction.build.morphs.allomorphs import usual_shapes, with_sounds
from induction.build.morphs.classes import cluster
from induction.build.morphs.copies import taken_apart
from induction.glossing.inventory import Inventory, stem_morph
from induction.glossing.morphs import METHOD, SIDES, Morph, tag_of


def free_name(wanted: str, taken: Iterable[str]) -> str:
    used = set(taken)
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted}-{n}") not in used)


def describe(grammar: Grammar, words: Sequence[Seen]) -> Grammar:
    """A grammar with the stems, affixes and shapes of those words that are new."""
    grammar = with_sounds(grammar, ["".join(word.shapes) for word in words])
    alphabet = alphabet_of(grammar)
    plain = {stem: taken_apart(stem, alphabet) for stem in {word.parse.stem for word in words}}
    grammar, homes = _with_stems(grammar, [word for word in words if word.parse.stem.is_known], plain)
    for side in SIDES:
        grammar = with_affixes(
            grammar, words, side, {s: homes.get(base, "") for s, (base, _) in plain.items()}
        )
    return grammar


def _with_stems(
    grammar: Grammar, words: Sequence[Seen], plain: dict[Morph, tuple[Morph, Cell]]
) -> tuple[Grammar, dict[Morph, str]]:
    """The grammar with the new stems, and the id of each stem's class."""
    classes = {cls.id: cls for cls in grammar.classes}
    lexemes = {cls.id: list(cls.lexemes) for cls in grammar.classes if cls.method == METHOD}
    places = {stem_morph(x): (id_, n) for id_, listed in lexemes.items() for n, x in enumerate(listed)}
    homes = {stem: id_ for stem, (id_, _) in places.items()}
    by_stem: dict[Morph, list[Seen]] = defaultdict(list)
    for word in words:
        by_stem[plain[word.parse.stem][0]].append(word)
    by_stem = {s: own for s, own in by_stem.items() if s in homes or all(word.is_new for word in own)}
    for stem, (wanted, pos) in _new_homes(grammar, by_stem, homes).items():
        if wanted not in lexemes or classes[wanted].status == "rejected":
            names = (id_ for id_ in lexemes if classes[id_].status != "rejected")
            kin = (id_ for id_ in names if id_.rpartition("-")[0] == wanted and classes[id_].pos == pos)
            wanted = next(kin, "") or free_name(wanted, classes)
            new = InflectionClass(wanted, (Cell(BARE),), pos=pos, status="approved", method=METHOD)
            classes.setdefault(wanted, new)
        lemma = Counter(word.lemma for word in by_stem[stem]).most_common(1)[0][0]
        morphs = stem.form if len(leipzig.split(stem.form)) > 1 else ""
        lexemes.setdefault(wanted, []).append(Lexeme(lemma, (stem.letters,), gloss=stem.gloss, morphs=morphs))
        places[stem], homes[stem] = (wanted, len(lexemes[wanted]) - 1), wanted
    for stem, own in by_stem.items():
        id_, place = places[stem]
        lexeme, cls = lexemes[id_][place], classes[id_]
        if cls.citation.arity > 1:
            continue
        shown = [(word, word.shapes[word.parse.place]) for word in own if word.parse.stem == stem]
        had = {
            "",
            stem.letters,
            *(x[0] for x in lexeme.variants),
            *(x for word, x in shown if not word.is_new),
        }
        if shapes := [(x,) for x in usual_shapes(shape for _, shape in shown) if x not in had]:
            lexemes[id_][place] = replace(lexeme, variants=(*lexeme.variants, *shapes))
        for cell in dict.fromkeys(plain[word.parse.stem][1] for word in own if word.is_new):
            if cell.template.processes and all(
                cell.key != x.key or cell.template != x.template for x in cls.cells
            ):
                classes[id_] = cls = replace(cls, cells=(*cls.cells, cell))
    old = {cls.id for cls in grammar.classes}
    for id_, listed in lexemes.items():
        # Stems that differ only in their inner boundaries are one entry.
        unique = list({lexeme.key: lexeme for lexeme in reversed(listed)}.values())[::-1]
        ordered = unique if id_ in old else sorted(unique, key=lambda lexeme: lexeme.key)
        if tuple(ordered) != classes[id_].lexemes:
            classes[id_] = replace(classes[id_], lexemes=tuple(ordered))
    added = sorted((cls for cls in classes.values() if cls.id not in old), key=lambda cls: -len(cls.lexemes))
    kept = [classes[cls.id] for cls in grammar.classes]
    # What a person glossed comes before what was only proposed.
    place = max((number for number, cls in enumerate(kept, 1) if cls.decided), default=0)
    return replace(grammar, classes=(*kept[:place], *added, *kept[place:])), homes


def _new_homes(
    grammar: Grammar, by_stem: dict[Morph, list[Seen]], homes: dict[Morph, str]
) -> dict[Morph, tuple[str, str]]:
    """Each new stem's class and part of speech: as the file says of it or its form, or by its affixes."""
    named = {cls.pos: cls.id for cls in reversed(Inventory(grammar).classes)}
    found: dict[Morph, tuple[str, str]] = {}
    labels = {stem: Counter(word.pos for word in own if word.pos) for stem, own in by_stem.items()}
    by_form: dict[str, Counter[str]] = defaultdict(Counter)
    for stem, said in labels.items():
        by_form[stem.form].update(said)
    for stem in by_stem:
        if stem not in homes and (said := labels[stem] or by_form[stem.form]):
            pos = said.most_common(1)[0][0]
            found[stem] = named.get(pos, pos), pos
    if all(stem in homes or stem in found for stem in by_stem):
        return found
    neighbours: dict[Morph, Counter[Hashable]] = {stem: Counter() for stem in by_stem}
    for stem, own in by_stem.items():
        for word in own:
            for side in SIDES:
                neighbours[stem][next(iter(word.parse.outwards(side)), side)] += word.count
    settled = {stem: id_ for stem, (id_, _) in found.items()} | homes
    parts = dict(found.values()) | {cls.id: cls.pos or "" for cls in grammar.classes}
    clustered = cluster(neighbours, settled)
    names: dict[str | int, str] = {}
    for group in dict.fromkeys(clustered.values()):
        members = [neighbours[stem] for stem, own in clustered.items() if own == group]
        taken = [*parts, *names.values()]
        names[group] = group if isinstance(group, str) else free_name(_name(members), taken)
    return found | {stem: (names[group], parts.get(names[group], "")) for stem, group in clustered.items()}


def _name(members: list[Counter[Hashable]]) -> str:
    """A class is called after the affix that most of its stems take."""
    affixes = Counter(key.gloss for counts in members for key in counts if isinstance(key, Morph))
    if affixes.total() < len(members) / 3:
        return "uninflected"
    return "takes-" + tag_of(affixes.most_common(1)[0][0])
