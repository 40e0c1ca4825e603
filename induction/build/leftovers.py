"""The words that a part of speech's labelled cells do not give, so that the analyzer still finds them.

An ending that several lexemes have is a cell with no label. A word that fits no cell is a guessed irregular
form where its tags are likely, and otherwise is only listed under its lemma, with any tags.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from grammars.forms import Inflector
from grammars.matching import Matcher
from grammars.model import TAUGHT, Cell, Grammar, InflectionClass, Lexeme
from grammars.template import BARE, Template
from induction.analyze.analysis import Analysis
from induction.build.conditions import Conditions
from induction.build.marks import parted
from induction.build.part import Part
from induction.build.stems import Cut

_RECOGNISED, _PRODUCTIVE = 0.8, 1.8
"""An unlabelled ending is recognised, and is generated, if it has so many lexemes, each by its chance."""

_SHARE, _TABLES = 0.001, 20
"""To be generated, it also needs this share of its class for each answer; in a table, each counts as more."""

_IRREGULAR, _TAGGED = 0.12, 0.03
"""An inference of this weight may be an irregular form, and of that weight is listed with its tags."""


def with_leftovers(
    grammar: Grammar, part: Part, analyses: Sequence[Analysis], conditions: Conditions
) -> tuple[list[InflectionClass], list[Analysis]]:
    """A part's classes, which `grammar` holds, with unlabelled cells and guessed forms; and what is left."""
    forms = {x.form for x in analyses}
    classes = list(grammar.classes)
    cuts = [
        x._replace(shape=x.shape + marks, suffix=rest)
        for x in part.cuts
        for marks, rest in [parted(x.suffix)]
    ]
    underlying = [x._replace(suffix=part.harmony.underlying(x.prefix + x.shape, x.suffix)) for x in cuts]
    given = {x for cls in classes for x in _cut_as_cells(Inflector(grammar, cls), underlying)}
    matcher = Matcher({x.form for x in analyses if x[:2] not in given})
    for cls in classes:
        lemmas = {x.lemma for x in analyses if x[:2] not in given}
        lexemes = [x for x in cls.lexemes if x.lemma in lemmas]
        given |= {(x.word, x.lexeme.lemma) for x in matcher.readings(grammar, cls, lexemes)}
    unlabelled = [x for x in analyses if not x.said and x.weight >= _TAGGED and x[:2] not in given]
    answers = part.labels.uses.total() * (_TABLES if part.labels.has_tables else 1)
    cuts = [x for x in cuts if x.analysis[:2] not in given]
    for number, cls in enumerate(classes):
        kin = [x for other in grammar.classes if other.citation == cls.citation for x in other.lexemes]
        if cells := _unlabelled_cells(cls, kin, cuts, conditions, answers):
            classes[number] = replace(cls, cells=(*cls.cells, *cells))
            given.update(_cut_as_cells(Inflector(grammar, replace(cls, cells=tuple(cells), slots=())), cuts))
    given.difference_update(x[:2] for x in unlabelled)
    left: dict[str, list[Analysis]] = defaultdict(list)
    for analysis in analyses:
        if not analysis.said and (analysis.form, analysis.lemma) not in given:
            left[analysis.lemma].append(analysis)
    for number, cls in enumerate(classes):
        if not cls.slots and not part.labels.has_tables:
            inflector = Inflector(grammar, cls)
            marked = (
                _irregular(inflector, x, left[x.lemma], forms) if x.lemma in left else x for x in cls.lexemes
            )
            classes[number] = replace(cls, lexemes=tuple(marked))
    return classes, [analysis for own in left.values() for analysis in own]


def _cut_as_cells(inflector: Inflector, cuts: Iterable[Cut]) -> Iterator[tuple[str, str]]:
    """The forms and lemmas of those cuts whose affixes are a cell's. This is quicker than parsing."""
    lexemes, cells = {x.lemma: x for x in inflector.cls.lexemes}, defaultdict(list)
    for cell in () if inflector.cls.slots else inflector.cls.cells:
        cells[cell.template.literals].append(cell)
    for cut in cuts:
        form, lemma = cut.analysis[:2]
        own = cells[cut.prefix, cut.suffix] if lemma in lexemes else ()
        if any(form in inflector.forms(lexemes[lemma], cell) for cell in own):
            yield form, lemma


def _unlabelled_cells(
    cls: InflectionClass, kin: Sequence[Lexeme], cuts: Iterable[Cut], conditions: Conditions, answers: int
) -> list[Cell]:
    """The affixes of some cuts of the lexemes that are cited as a class's are."""
    lexemes, own = {x.lemma: x for x in kin}, {x.lemma for x in cls.lexemes}
    users: dict[Template, dict[str, float]] = defaultdict(dict)
    in_class: dict[Template, float] = defaultdict(float)
    for cut in cuts:
        if lexeme := lexemes.get(cut.analysis.lemma):
            names = (name for name, stem in (("", lexeme.stem), *lexeme.stems) if stem == (cut.shape,))
            if (name := next(names, None)) is not None:
                template = Template((cut.prefix, cut.suffix), name)
                users[template][cut.shape] = cut.analysis.chance / (1 + cut.analysis.said)
                in_class[template] += cut.analysis.chance * (lexeme.lemma in own)
    # The more answers there are, the less likely is a common ending to be one that none has shown.
    productive = max(min(_PRODUCTIVE, len(own) / 2 + 0.3), _SHARE * len(own) * answers)
    stems, cells = [x.stem[0] for x in kin[:300]], []
    for template, hosts in sorted(users.items(), key=lambda item: -in_class[item[0]]):
        is_citation = template == cls.citation
        generates = is_citation or in_class[template] >= productive
        if generates or sum(hosts.values()) >= _RECOGNISED:
            test = conditions.restriction(list(hosts), stems, "end" if template.suffix else "start")
            when = None if is_citation or template == BARE else conditions.context(test)
            cells.append(Cell(template, takes_slots=not cls.slots, when=when, generates=generates))
    return cells


def _irregular(inflector: Inflector, lexeme: Lexeme, left: list[Analysis], attested: set[str]) -> Lexeme:
    """A lexeme with some of its words as exceptions, which are taken off the list."""
    exceptions: dict[str, tuple[str, ...]] = {}
    for analysis in sorted(left, key=lambda x: -x.weight):
        if analysis.tags and analysis.weight >= _IRREGULAR and analysis.form != analysis.lemma:
            regular = list(inflector.tagged(lexeme, analysis.tags))
            if (
                regular
                and analysis.form.endswith(regular[0].cell.template.suffix[-2:])
                and regular[0].cell.key not in exceptions
                and attested.isdisjoint(x.word for x in regular)
            ):
                exceptions[regular[0].cell.key] = (analysis.form,)
                left.remove(analysis)
    return replace(lexeme, exceptions=tuple(exceptions.items()))


def listed_words(pos: str | None, analyses: Sequence[Analysis]) -> Iterator[InflectionClass]:
    """Classes of the words that are in no paradigm, each under its lemma: those with no tags, and the rest.

    A word with tags has them as its feature, by which it takes one cell. That cell is for analysis only.
    """
    plain, tagged, cells = dict[str, Lexeme](), dict[str, Lexeme](), dict[frozenset[str], Cell]()
    for x in analyses:
        lexeme = Lexeme(x.lemma, (x.form,), confidence=min(round(x.chance, 2), 0.99))
        if x.weight >= _TAGGED and (tags := tuple(tag for tag in x.tags if tag != pos)):
            cell = Cell(BARE, tags, requires=(";".join(tags).replace("|", ","),), generates=False)
            tagged[x.form] = replace(lexeme, features=cells.setdefault(frozenset(tags), cell).requires)
        else:
            plain[x.form] = lexeme
    for name, own, lexemes in (("listed", [Cell(BARE)], plain), ("listed_forms", cells.values(), tagged)):
        if lexemes:
            name = f"{pos or 'unlabelled'}_{name}"
            yield InflectionClass(name, tuple(own), tuple(lexemes.values()), pos=pos, method=TAUGHT)
