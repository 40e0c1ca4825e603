"""Putting what the answers imply into a grammar, around a person's decisions.

The first few answers label the induced classes. With more, those give way to classes that are made afresh
each time, and so depend on the answers and not on their history. A class that a person has decided is only
offered new lexemes and cells.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from grammars.edits.rules import sets_in_use
from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import TAUGHT, Grammar, InflectionClass, Lexeme, Stem, Word
from grammars.progress import Progress, portion, silent
from grammars.statements import inferred
from induction.analyze.knowledge import Knowledge, is_labelled
from induction.analyze.lemmas.beliefs import Belief
from induction.asking.scorer import Scorer
from induction.build.classes import build_classes, is_numbered
from induction.build.labelling import relabelled
from induction.readers.corpus import Corpus
from induction.teaching.answers import bare_lemma, is_answer, is_headword


def has_answers(grammar: Grammar) -> bool:
    return any(is_answer(word) or is_headword(word) for word in grammar.words)


def learn(
    grammar: Grammar,
    corpus: Corpus | None = None,
    progress: Progress = silent,
    *,
    scorer: Scorer | None = None,
) -> Grammar:
    """Spread a grammar's answers over the corpus's words, as proposed classes.

    Doing it again changes nothing.
    """
    pinned = {name for rule in grammar.rules if rule.status != "proposed" for name in rule.classes}
    pinned |= {cls.extends for cls in grammar.classes if cls.decided and cls.extends}
    decided = [cls for cls in grammar.classes if cls.decided or cls.id in pinned]
    ids = {cls.id for cls in decided}
    induced = [cls for cls in grammar.classes if cls.id not in ids and _is_induced(cls)]
    if not has_answers(grammar) and not any(cls.method == TAUGHT for cls in grammar.classes):
        return grammar
    known = scorer.knowledge if scorer else Knowledge(grammar, corpus)
    fitting, matcher, counts = portion(progress, 0, 0.8), known.matcher, known.corpus.counts
    beliefs = scorer.believed(fitting) if scorer else known.beliefs(None, fitting).all()
    if known.is_enough:
        induced = []
    else:
        by_word = defaultdict(list)
        # Told only of verbs, the scorer takes every word for one, so it may not yet overrule a class.
        is_varied = (
            len({x.kind.pos for x in beliefs if x.is_headword or (x.taught and x.word != x.lemma)}) > 1
        )
        for belief in beliefs:
            if is_varied or belief.taught or belief.is_headword:
                by_word[belief.word].append(belief)
        induced = [relabelled(grammar, cls, by_word, matcher, counts) for cls in induced]
        induced = [cls for cls in induced if cls.lexemes]
        left = _held(grammar, induced, matcher)
        beliefs = [x for x in beliefs if x.word not in left and (x.taught or x.kind.pos is not None)]
    held = _held(grammar, decided, matcher)
    beliefs = [belief for belief in beliefs if not _is_decided(belief, held, grammar, known)]
    taken = (cls.id for cls in (*decided, *induced) if cls.method != TAUGHT)
    built = build_classes(beliefs, counts, taken, portion(progress, 0.8, 1))
    built = [_with_exceptions(grammar, cls, beliefs) for cls in built]
    spelling = _Spelling(grammar)
    twins = {cls.id: spelling.dressed(cls) for cls in built}
    classes = {cls.id: _offered(cls, twins.pop(cls.id)) if cls.id in twins else cls for cls in decided}
    classes |= {cls.id: spelling.dressed(cls) if cls.method == TAUGHT else cls for cls in induced}
    ordered = [classes[cls.id] for cls in grammar.classes if cls.id in classes]
    return _with_classes(grammar, [*ordered, *twins.values()])


def _is_induced(cls: InflectionClass) -> bool:
    """Whether a class came from a method or a person.

    One that answers have only labelled keeps its number.
    """
    return cls.method != TAUGHT or is_numbered(cls.id)


def _with_exceptions(grammar: Grammar, cls: InflectionClass, beliefs: Iterable[Belief]) -> InflectionClass:
    """A class that keeps its words although the grammar's approved spelling rules apply to it."""
    ruled = Inflector(grammar, cls)
    if not ruled.rewrites:
        return cls
    plain = replace(grammar, rules=())
    words = {belief.word for belief in beliefs if belief.kind.pos == cls.pos}
    spoilt: dict[Stem, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for reading in Matcher(words).readings(plain, cls):
        if reading.word not in ruled.forms(reading.lexeme, reading.cell):
            own = spoilt[reading.lexeme.stem]
            own[reading.cell.key] = tuple(dict.fromkeys([*own.get(reading.cell.key, ()), reading.word]))
    lexemes = (
        replace(x, exceptions=tuple((dict(x.exceptions) | spoilt[x.stem]).items())) if x.stem in spoilt else x
        for x in cls.lexemes
    )
    return replace(cls, lexemes=tuple(lexemes))


def _held(grammar: Grammar, decided: Iterable[InflectionClass], matcher: Matcher) -> dict[str, list[Reading]]:
    held = defaultdict(list)
    for cls in decided:
        judged = [lexeme for lexeme in cls.lexemes if lexeme.status != "proposed"]
        for reading in matcher.readings(grammar, cls, judged):
            held[reading.word].append(reading)
    return held


def _is_decided(
    belief: Belief, held: Mapping[str, list[Reading]], grammar: Grammar, known: Knowledge
) -> bool:
    """Whether a person has already accepted this belief, refused it, or given the word another reading."""
    if belief.word in known.settled and not belief.taught:
        return True
    for reading in held.get(belief.word, ()):
        cls = reading.cls
        if bare_lemma(grammar, reading.lexeme.lemma) == belief.lemma:
            if "rejected" in (cls.status, reading.lexeme.status):
                if cls.method == TAUGHT and cls.pos == belief.kind.pos:
                    return True
            elif is_labelled(reading) and (not belief.taught or set(reading.tags) == set(belief.tags)):
                return True
    return False


class _Spelling:
    """Gives lemmas the spelling and the glosses that they were taught with."""

    def __init__(self, grammar: Grammar) -> None:
        self._bare = partial(bare_lemma, grammar)
        self._words: dict[str, list[Word]] = defaultdict(list)
        for word in grammar.words:
            if is_answer(word) or is_headword(word):
                self._words[self._bare(word.lemma)].append(word)

    def dressed(self, cls: InflectionClass) -> InflectionClass:
        """New lemmas have capitals where most of their class's taught ones do, as German nouns."""
        taught: dict[Stem, tuple[str, str]] = {}
        for lexeme in cls.lexemes:
            words = self._words.get(lexeme.lemma, ())
            if words := [x for x in words if cls.pos in x.tags] or [x for x in words if is_headword(x)]:
                gloss = lexeme.gloss or next((word.gloss for word in words if word.gloss), "")
                taught[lexeme.stem] = words[0].lemma, gloss
        capitals = 2 * sum(lemma[:1].isupper() for lemma, _ in taught.values()) > len(taught) + 1

        def dressed(lexeme: Lexeme) -> Lexeme:
            usual = lexeme.lemma.capitalize() if capitals else lexeme.lemma
            lemma, gloss = taught.get(lexeme.stem, (usual, lexeme.gloss))
            if (lemma, gloss) == (lexeme.lemma, lexeme.gloss) or self._bare(lemma) != self._bare(
                lexeme.lemma
            ):
                return lexeme
            return replace(lexeme, lemma=lemma, gloss=gloss)

        return replace(cls, lexemes=tuple(map(dressed, cls.lexemes)))


def _offered(cls: InflectionClass, found: InflectionClass) -> InflectionClass:
    """A decided class, with the lexemes and cells that it lacks as proposals."""
    if cls.status == "rejected" or cls.citation != found.citation:
        return cls
    judged = tuple(lexeme for lexeme in cls.lexemes if lexeme.status != "proposed")
    stems, places = (
        {x.stem for x in judged},
        {(x.template.literals, x.tags) for x in cls.cells + cls.suggested},
    )
    new = (replace(lexeme, status="proposed") for lexeme in found.lexemes if lexeme.stem not in stems)
    cells = (cell for cell in found.cells if (cell.template.literals, cell.tags) not in places)
    return replace(cls, lexemes=(*judged, *new), suggested=(*cls.suggested, *cells))


def _with_classes(grammar: Grammar, classes: list[InflectionClass]) -> Grammar:
    """A grammar with other classes, and without the slots and proposed rules that only the old ones had."""
    ids = {cls.id for cls in classes}
    classes = [
        cls if not cls.extends or cls.extends in ids else replace(cls, extends=None) for cls in classes
    ]
    spelled = tuple(cls.id for cls in classes if _is_induced(cls))
    rules = []
    for rule in grammar.rules:
        # The inferred cells have their spelling in them, so a rule that was found for others is not theirs.
        if rule.status != "proposed" or (len(spelled) == len(classes) and ids.issuperset(rule.classes)):
            rules.append(rule)
        elif scope := tuple(name for name in rule.classes or spelled if name in spelled):
            rules.append(replace(rule, classes=scope))
    before, now = ({name for cls in some for name in cls.slots} for some in (grammar.classes, classes))
    slots = tuple(x for x in grammar.slots if x.name in now or x.name not in before or x.edited or x.note)
    learnt = replace(grammar, classes=tuple(classes), slots=slots, rules=tuple(rules))
    unused = sets_in_use(grammar) - sets_in_use(learnt)
    learnt = replace(learnt, sets=tuple(named for named in grammar.sets if named.name not in unused))
    return grammar if learnt == grammar else inferred(grammar, learnt)


def conflicts(grammar: Grammar, forms: Iterable[str] | None = None) -> Iterator[str]:
    """A sentence for each answered word, or each of `forms`, that a decided class reads otherwise."""
    fold, answers = grammar.orthography.normalize, defaultdict(list)
    wanted = None if forms is None else set(map(fold, forms))
    for word in grammar.words:
        if is_answer(word) and (wanted is None or fold(word.form) in wanted):
            answers[fold(word.form)].append(word)
    matcher, found = (
        Matcher({*answers, *(w.form for words in answers.values() for w in words)}),
        defaultdict(list),
    )
    lemmas = {fold(word.lemma) for words in answers.values() for word in words}
    tables = defaultdict(list)
    # A glossed text's classes have glosses for tags, which answers are not expected to match.
    decided = (cls for cls in grammar.classes if cls.decided and cls.status != "rejected")
    for cls in (cls for cls in decided if answers and cls.method != "glossed"):
        for reading in matcher.readings(grammar, cls, cls.members):
            found[fold(reading.word)].append(reading)
        for lexeme in (lexeme for lexeme in cls.members if fold(lexeme.lemma) in lemmas):
            tables[fold(lexeme.lemma)].append((Inflector(grammar, cls), lexeme))
    for form, words in answers.items():
        said = {(fold(word.lemma), frozenset(word.tags)) for word in words}
        word, readings = words[0], found[form]
        taught = " ".join(filter(None, (word.lemma, ";".join(word.tags))))
        if not readings:
            for inflector, lexeme in tables[fold(word.lemma)]:
                if other := next(inflector.analyzed_as(lexeme, "+".join((lexeme.lemma, *word.tags))), None):
                    yield (
                        f"You gave {word.form} for {taught}, but {_named(other.cls)} "
                        f"has {other.word} there. Both are kept."
                    )
                    break
        elif not any(
            fold(x.lexeme.lemma) == lemma and (not tags or not is_labelled(x) or tags.issuperset(x.tags))
            for x in readings
            for lemma, tags in said
        ):
            yield (
                f"You gave {word.form} as {taught}, but {_named(readings[0].cls)} "
                f"has it as {readings[0].analysis}. Both are kept, and yours comes first."
            )


def _named(cls: InflectionClass) -> str:
    return f"the {'approved' if cls.status == 'approved' else 'corrected'} class {cls.title}"
