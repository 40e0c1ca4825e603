"""Putting what the answers imply into a grammar, around a person's decisions.

The inferred classes are made afresh each time, so they depend on the answers and not on their history. They
take the place of the induced classes that the answers reach. A class that a person has decided is only
offered new lexemes and cells.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from grammars.edits.rules import sets_in_use
from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import TAUGHT, Grammar, InflectionClass, Lexeme
from grammars.progress import Progress, portion, silent
from induction.corpus import Corpus
from induction.teaching.answers import is_answer, is_headword
from induction.teaching.beliefs import Belief
from induction.teaching.classes import build_classes
from induction.teaching.scorer import Scorer, is_labelled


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
    induced = [cls for cls in grammar.classes if cls.id not in ids and cls.method != TAUGHT]
    if not has_answers(grammar):
        return _with_classes(
            grammar, [cls for cls in grammar.classes if cls.id in ids or cls.method != TAUGHT]
        )
    scorer = scorer or Scorer(grammar, corpus, portion(progress, 0, 0.8))
    progress("Making classes", 0.8)
    matcher = Matcher(scorer.beliefs.vocabulary.words)
    induced, left = _out_of_reach(grammar, induced, scorer.believed, matcher)
    held = _held(grammar, decided, matcher)
    beliefs = [x for x in scorer.believed if x.word not in left and not _is_decided(x, held, grammar, scorer)]
    progress("Making classes", 0.9)
    inferred = [_as_taught(grammar, cls) for cls in build_classes(beliefs, scorer.corpus.counts)]
    twins = {cls.id: cls for cls in inferred if cls.id in ids}
    classes = [_offered(cls, twins[cls.id]) if cls.id in twins else cls for cls in decided]
    return _with_classes(grammar, [*classes, *(cls for cls in inferred if cls.id not in twins), *induced])


def _out_of_reach(
    grammar: Grammar, induced: list[InflectionClass], believed: list[Belief], matcher: Matcher
) -> tuple[list[InflectionClass], set[str]]:
    """The induced classes of whose words the answers say little, and those words."""
    reached = {belief.word for belief in believed if belief.kind.pos is not None or belief.taught}
    kept, left = [], set[str]()
    for cls in induced if len(reached) < 0.9 * len(believed) else ():
        words = defaultdict(set)
        for reading in matcher.readings(grammar, cls):
            words[reading.lexeme.key].add(reading.word)
        free = {key for key, forms in words.items() if reached.isdisjoint(forms)}
        if 4 * len(free) > len(words):
            kept.append(
                replace(cls, lexemes=tuple(x for x in cls.lexemes if x.key in free or x.key not in words))
            )
            left.update(*(words[key] for key in free))
    # A word that nothing is known of is left unknown.
    return kept, left | {belief.word for belief in believed if belief.word not in reached}


def _held(grammar: Grammar, decided: Iterable[InflectionClass], matcher: Matcher) -> dict[str, list[Reading]]:
    held = defaultdict(list)
    for cls in decided:
        judged = [lexeme for lexeme in cls.lexemes if lexeme.status != "proposed"]
        for reading in matcher.readings(grammar, cls, judged):
            held[reading.word].append(reading)
    return held


def _is_decided(belief: Belief, held: Mapping[str, list[Reading]], grammar: Grammar, scorer: Scorer) -> bool:
    """Whether a person has already accepted this belief, refused it, or given the word another reading."""
    if belief.word in scorer.settled and not belief.taught:
        return True
    for reading in held.get(belief.word, ()):
        cls = reading.cls
        if grammar.orthography.normalize(reading.lexeme.lemma) == belief.lemma:
            if "rejected" in (cls.status, reading.lexeme.status):
                if cls.method == TAUGHT and cls.pos == belief.kind.pos:
                    return True
            elif is_labelled(reading) and (not belief.taught or set(reading.tags) == set(belief.tags)):
                return True
    return False


def _as_taught(grammar: Grammar, cls: InflectionClass) -> InflectionClass:
    """A class whose lemmas have the capitals and the glosses that they were taught with."""
    fold, lemmas = grammar.orthography.normalize, dict[str, tuple[str, str]]()
    for word in grammar.words:
        if not word.morphs and (not cls.pos or cls.pos in word.tags or is_headword(word)):
            lemma, gloss = lemmas.get(fold(word.lemma), (word.lemma, ""))
            lemmas[fold(word.lemma)] = lemma, gloss or word.gloss
    own = [lemmas[x.lemma][0] for x in cls.lexemes if x.lemma in lemmas]
    capitals = 2 * sum(lemma[:1].isupper() for lemma in own) > len(own)

    def dressed(lexeme: Lexeme) -> Lexeme:
        lemma, gloss = lemmas.get(lexeme.lemma, (lexeme.lemma.capitalize() if capitals else lexeme.lemma, ""))
        changed = (lemma != lexeme.lemma and fold(lemma) == lexeme.lemma) or gloss
        return replace(lexeme, lemma=lemma, gloss=gloss) if changed else lexeme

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
    spelled = tuple(cls.id for cls in classes if cls.method != TAUGHT)
    rules = []
    for rule in grammar.rules:
        # The inferred cells have their spelling in them, so a rule that was found for others is not theirs.
        if rule.status != "proposed" or len(spelled) == len(grammar.classes) == len(classes):
            rules.append(rule)
        elif scope := tuple(name for name in rule.classes or spelled if name in spelled):
            rules.append(replace(rule, classes=scope))
    before, now = ({name for cls in some for name in cls.slots} for some in (grammar.classes, classes))
    slots = tuple(x for x in grammar.slots if x.name in now or x.name not in before or x.edited or x.note)
    learnt = replace(grammar, classes=tuple(classes), slots=slots, rules=tuple(rules))
    unused = sets_in_use(grammar) - sets_in_use(learnt)
    learnt = replace(learnt, sets=tuple(named for named in grammar.sets if named.name not in unused))
    return grammar if learnt == grammar else learnt


def conflicts(grammar: Grammar, forms: Iterable[str] | None = None) -> Iterator[str]:
    """A sentence for each answered word, or each of `forms`, to which an approved class gives another
    reading.
    """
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
    for cls in grammar.approved if answers else ():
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
                        f"You gave {word.form} for {taught}, but the approved class {other.cls.title} "
                        f"has {other.word} there. Both are kept."
                    )
                    break
        elif not any(
            fold(x.lexeme.lemma) == lemma and (not tags or not is_labelled(x) or set(x.tags) == tags)
            for x in readings
            for lemma, tags in said
        ):
            yield (
                f"You gave {word.form} as {taught}, but the approved class {readings[0].cls.title} "
                f"has it as {readings[0].analysis}. Both are kept, and yours comes first."
            )
