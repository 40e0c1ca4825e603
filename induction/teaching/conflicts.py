"""Sentences about statements that are at odds. Nothing is lost by either; they say what now holds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Verdict, Word
from induction.teaching.answers import is_answer
from induction.teaching.reporting import shown


def _named(cls: InflectionClass) -> str:
    return f"the {'approved' if cls.status == 'approved' else 'corrected'} class {cls.title}"


def _agrees(reading: Reading, word: Word, lemma: str) -> bool:
    """A reading agrees with an answer that has all of its tags, or with any if it has none yet."""
    tags = {tag for tag in reading.tags if "~" not in tag and tag != reading.cls.id} - {reading.cls.pos}
    return reading.lexeme.lemma.casefold() == lemma and (not word.tags or tags.issubset(word.tags))


def conflicts(grammar: Grammar, forms: Iterable[str] | None = None) -> Iterator[str]:
    """A sentence for each answered word, or each of `forms`, that a decided class has otherwise."""
    fold, answers = grammar.orthography.normalize, defaultdict(list)
    # A glossed text's classes have glosses for tags, which answers are not expected to match.
    classes = [x for x in grammar.classes if x.decided and x.status != "rejected" and x.method != "glossed"]
    wanted = None if forms is None else set(map(fold, forms))
    for word in grammar.words if classes else ():
        if is_answer(word) and (wanted is None or fold(word.form) in wanted):
            answers[fold(word.form)].append(word)
    matcher, found = (
        Matcher({*answers, *(x.form for words in answers.values() for x in words)}),
        defaultdict(list),
    )
    lemmas, tables = {word.lemma for words in answers.values() for word in words}, defaultdict(list)
    for cls in classes if answers else ():
        for reading in matcher.readings(grammar, cls, cls.members):
            found[fold(reading.word)].append(reading)
        for lexeme in (lexeme for lexeme in cls.members if lexeme.lemma in lemmas):
            tables[lexeme.lemma].append((Inflector(grammar, cls), lexeme))
    for form, words in answers.items():
        word, readings = words[0], found[form]
        if not readings:
            others = (
                x for inflector, lexeme in tables[word.lemma] for x in inflector.tagged(lexeme, word.tags)
            )
            if word.tags and (other := next(others, None)):
                yield (
                    f"You gave {word.form} for {shown(word)}, but {_named(other.cls)} "
                    f"had {other.word} there. Yours now stands."
                )
        elif not any(_agrees(x, word, word.lemma.casefold()) for x in readings for word in words):
            yield (
                f"You gave {word.form} as {shown(word)}, but {_named(readings[0].cls)} "
                f"has it as {readings[0].analysis}. Both are kept, and yours comes first."
            )


def verdict_conflicts(
    grammar: Grammar, verdicts: Iterable[Verdict], counts: Mapping[str, int]
) -> Iterator[str]:
    """A sentence for each of some new verdicts that contradicts a statement or the corpus."""
    fold, earlier = grammar.orthography.normalize, {verdict.form: verdict for verdict in grammar.verdicts}
    taught = {fold(word.form): shown(word) for word in reversed(grammar.words)}
    taught |= {
        fold(form): f"a form of {x.name}" for x in grammar.decisions if x.says == "forms" for form in x.value
    }
    for verdict in verdicts:
        form, judgement = verdict.form, "a word" if verdict.is_word else "no word"
        if form in earlier and earlier[form].is_word != verdict.is_word:
            yield f"{form} was judged otherwise before. The later verdict stands: {judgement}."
        if not verdict.is_word and form in taught:
            yield (
                f"{form} was judged no word, but it was taught as {taught[form]}. Both are kept, "
                "and it is exported until that is withdrawn."
            )
        elif not verdict.is_word and form in counts:
            times = "once" if counts[form] == 1 else f"{counts[form]:,} times"
            yield f"{form} was judged no word, but the corpus has it {times}. It is not exported."
