"""What answers say to classes: which irregular forms are only guessed, and which regular ones are wrong."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from grammars.forms import Inflector, cell_tags
from grammars.matching import Matcher
from grammars.model import TAUGHT, Cell, Grammar, InflectionClass, Lexeme, SpellingRule, Stem, Word
from grammars.statements.correcting import with_forms
from induction.decisions.naming import NEW


def marked_as_guesses(grammar: Grammar, classes: Iterable[InflectionClass]) -> tuple[InflectionClass, ...]:
    """Proposed classes, with the irregular forms and stems that no taught word shows marked as ours."""
    fold, taught = grammar.orthography.normalize, defaultdict(set)
    for word in grammar.words:
        taught[fold(word.lemma)].add(fold(word.form))

    def marked(lexeme: Lexeme) -> Lexeme:
        said = taught.get(fold(lexeme.lemma), set())
        keys = [key for key, forms in lexeme.exceptions if not forms or not said.issuperset(map(fold, forms))]
        names = [name for name, stem in lexeme.stems if not any(stem[0] in form for form in said)]
        return replace(lexeme, guessed=tuple(dict.fromkeys((*lexeme.guessed, *keys, *names))))

    return tuple(
        replace(cls, lexemes=tuple(marked(x) if x.exceptions or x.stems else x for x in cls.lexemes))
        if cls.status == "proposed"
        else cls
        for cls in classes
    )


def despite_rules(grammar: Grammar, theirs: Sequence[SpellingRule], counts: Mapping[str, int]) -> Grammar:
    """Newly built classes keep their words of the corpus, whatever a person's spelling rules say."""
    if not any(rule.status == "approved" and not rule.method for rule in theirs):
        return grammar
    plain, matcher = replace(grammar, rules=tuple(x for x in grammar.rules if x.method)), Matcher(counts)

    def kept(cls: InflectionClass) -> InflectionClass:
        ruled = Inflector(grammar, cls)
        spoilt: dict[Stem, dict[str, tuple[str, ...]]] = defaultdict(dict)
        for reading in matcher.readings(plain, cls):
            is_bare = not (reading.before or reading.after)
            if is_bare and reading.word not in ruled.forms(reading.lexeme, reading.cell):
                own = spoilt[reading.lexeme.stem]
                own[reading.cell.key] = tuple(dict.fromkeys([*own.get(reading.cell.key, ()), reading.word]))
        lexemes = (
            replace(x, exceptions=tuple((dict(x.exceptions) | own).items()), guessed=(*x.guessed, *own))
            if (own := spoilt.get(x.stem, {}))
            else x
            for x in cls.lexemes
        )
        return replace(cls, lexemes=tuple(lexemes))

    def is_touched(cls: InflectionClass) -> bool:
        is_built = cls.id.startswith(NEW) and cls.method == TAUGHT
        return is_built and grammar.rewrites_for(cls) != plain.rewrites_for(cls)

    return replace(grammar, classes=tuple(kept(x) if is_touched(x) else x for x in grammar.classes))


def under_answers(grammar: Grammar, counts: Mapping[str, int]) -> Grammar:
    """The grammar in which no class gives an answered cell of a lexeme another form, or guesses against one.

    A class that is only proposed also keeps a form that the corpus has, as a variant.
    """
    fold = grammar.orthography.normalize
    answers: dict[str, dict[frozenset[str], list[str]]] = defaultdict(lambda: defaultdict(list))
    taught: dict[str, list[Word]] = defaultdict(list)
    for word in grammar.words:
        taught[fold(word.form)].append(word)
        if word.tags and not word.morphs and len(set(word.tags)) == len(word.tags):
            answers[word.lemma][frozenset(word.tags)].append(word.form)
    if not taught:
        return grammar
    # Where two people disagreed, an answer and an irregular form both stand.
    decided = {(x.name, frozenset(x.tags) - {x.pos}) for x in grammar.decisions if x.says == "forms"}
    # One that was given in a cell with no label stands too, whatever label we have since guessed for that.
    unlabelled = {
        (x.name, form) for x in grammar.decisions if x.says == "forms" and not x.tags for form in x.value
    }
    places = [_Places(grammar, cls) for cls in grammar.classes]
    given: dict[tuple[str, frozenset[str]], set[str]] = defaultdict(set)
    for place in places:
        for lexeme in (x for x in place.cls.listed if x.lemma in answers):
            for tags in answers[lexeme.lemma]:
                given[lexeme.lemma, tags].update(map(fold, place.forms(lexeme, tags)))

    def overruled(place: _Places, lexeme: Lexeme) -> Lexeme:
        for tags, said in answers.get(lexeme.lemma, {}).items():
            # A homonym may be the one that was meant.
            is_open = (lexeme.lemma, tags - {place.cls.pos}) not in decided
            if (
                is_open
                and (forms := place.forms(lexeme, tags))
                and given[lexeme.lemma, tags].isdisjoint(map(fold, said))
            ):
                variants = [
                    form for form in forms if form in counts and form not in taught and not place.cls.decided
                ]
                spelt = [*map(fold, said)] if forms[0] == fold(forms[0]) else said
                spelt = spelt + [form for form in forms if (lexeme.lemma, form) in unlabelled]
                cells = place.cells[tags]
                lexeme = with_forms(place.inflector, lexeme, cells, [*dict.fromkeys(spelt + variants)])
                lexeme = replace(lexeme, guessed=lexeme.guessed + (cells[0].key,) * bool(variants))
        return _without_wrong_guesses(lexeme, taught) if lexeme.guessed else lexeme

    classes = []
    for place in places:
        cls = place.cls
        lexemes = tuple(overruled(place, x) if x.guessed or x.lemma in answers else x for x in cls.lexemes)
        classes.append(cls if lexemes == cls.lexemes else replace(cls, lexemes=lexemes))
    return replace(grammar, classes=tuple(classes))


def _without_wrong_guesses(lexeme: Lexeme, taught: Mapping[str, list[Word]]) -> Lexeme:
    """A lexeme without the guessed forms that a person has given other lemmas or tags."""

    def stands(key: str, form: str) -> bool:
        if key not in lexeme.guessed or form not in taught:
            return True
        tags = set() if "~" in key else set(key.split(";"))
        own = (word for word in taught[form] if word.lemma.casefold() == lexeme.lemma.casefold())
        return any(not word.tags or tags.issubset(word.tags) for word in own)

    exceptions = []
    for key, forms in lexeme.exceptions:
        left = tuple(form for form in forms if stands(key, form))
        exceptions += [(key, left)] * bool(left or not forms)
    names = {name for name, _ in (*exceptions, *lexeme.stems)}
    return replace(
        lexeme, exceptions=tuple(exceptions), guessed=tuple(x for x in lexeme.guessed if x in names)
    )


def without_exceptions(grammar: Grammar, withdrawn: Iterable[Word]) -> Grammar:
    """The grammar without the exceptions that only some answers, now withdrawn, had put into its classes."""
    fold, wrong = grammar.orthography.normalize, defaultdict(list)
    for word in withdrawn:
        wrong[word.lemma].append(word)
    for word in (word for word in grammar.words if word.lemma in wrong):
        wrong[word.lemma] = [
            x for x in wrong[word.lemma] if (fold(x.form), x.tags) != (fold(word.form), word.tags)
        ]

    def mended(place: _Places, lexeme: Lexeme) -> Lexeme:
        exceptions = dict(lexeme.exceptions)
        for word in wrong[lexeme.lemma]:
            for key in {cell.key for cell in place.cells.get(frozenset(word.tags), ())}:
                if forms := exceptions.get(key):
                    exceptions[key] = tuple(form for form in forms if fold(form) != fold(word.form))
                    if not exceptions[key]:
                        del exceptions[key]
        return replace(lexeme, exceptions=tuple(exceptions.items()))

    classes = list(grammar.classes)
    for number, cls in enumerate(classes if wrong else ()):
        if any(x.exceptions and x.lemma in wrong for x in cls.lexemes):
            place = _Places(grammar, cls)
            lexemes = tuple(mended(place, x) if x.exceptions and x.lemma in wrong else x for x in cls.lexemes)
            classes[number] = cls if lexemes == cls.lexemes else replace(cls, lexemes=lexemes)
    return grammar if tuple(classes) == grammar.classes else replace(grammar, classes=tuple(classes))


class _Places:
    """A class's labelled cells by their tags, where a cell alone makes a word."""

    def __init__(self, grammar: Grammar, cls: InflectionClass) -> None:
        self.cls, self.inflector = cls, Inflector(grammar, cls)
        self.cells: dict[frozenset[str], list[Cell]] = {}
        for cell in cls.cells if cls.status != "rejected" else ():
            # An exception would be the stem of all that stacks on its cell.
            if cell.tags and not (cls.slots and cell.takes_slots):
                tags = cell.tags if cls.pos is None else cell_tags(cls, cell)
                self.cells.setdefault(frozenset(tags), []).append(cell)
        # Where only the order of the tags tells two cells apart, their set names neither.
        self.cells = {tags: cells for tags, cells in self.cells.items() if len({x.tags for x in cells}) == 1}

    def forms(self, lexeme: Lexeme, tags: frozenset[str]) -> list[str]:
        return [x.word for cell in self.cells.get(tags, ()) for x in self.inflector.realize(lexeme, cell)]
