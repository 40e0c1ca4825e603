"""What a person has said of single words, as the grammar keeps it."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from grammars.errors import MorphError
from grammars.file.checks import taught_flaws
from grammars.model import APP, REJECTED, Grammar, Names, Statement, Tags, Verdict, Word
from grammars.statements.following import is_about
from grammars.statements.noting import inferred, noted
from grammars.statements.record import put_aside, restored
from induction.decisions.answered import without_exceptions

_NOTATION = re.compile(r"(?<=\S)#(?=\S)")


def bare_lemma(grammar: Grammar, lemma: str) -> str:
    """A lemma as the corpus would spell it: folded, and without the `#` that treebanks put in compounds."""
    return grammar.orthography.normalize(_NOTATION.sub("", lemma))


def is_answer(word: Word) -> bool:
    """Whether a word shows how its lemma inflects. Glossed text and headwords show other things."""
    return not word.morphs and not is_headword(word) and (bool(word.tags) or not word.gloss)


def is_headword(word: Word) -> bool:
    """Whether a word is a dictionary's lemma: it has a gloss, and no tag but its part of speech."""
    return bool(word.gloss) and not word.morphs and word.form == word.lemma and len(word.tags) <= 1


def checked(grammar: Grammar, word: Word) -> Word:
    """A word in the grammar's own spelling, if it can be saved.

    A form loses its capitals unless its lemma has some: `Fue` only stood first in its sentence.
    """
    tidy, fold = grammar.orthography.tidy, grammar.orthography.normalize
    form, lemma = tidy(word.form.strip()), tidy(word.lemma.strip())
    tags = tuple(filter(None, map(str.strip, word.tags)))
    word = replace(word, form=fold(form) or form if fold(lemma) == lemma else form, lemma=lemma, tags=tags)
    for flaw in taught_flaws([word]):
        raise MorphError(f"The answer for {word.form[:40]!r} cannot be kept: {flaw.cause}.")
    return word


def _tags(tags: Sequence[str]) -> Tags:
    return tuple(tags.split(";") if isinstance(tags, str) else tags)


def answer(
    grammar: Grammar, form: str, lemma: str, tags: Sequence[str] = (), *, also: bool = False
) -> Grammar:
    """Note a word's analysis in place of its earlier answers, or with `also` after them.

    `learn` spreads it.
    """
    word = checked(grammar, Word(form, lemma, _tags(tags), sources=(APP,)))
    return added(grammar, [word]) if also else corrected(grammar, [word])[0]


def answer_cell(grammar: Grammar, lemma: str, tags: Sequence[str], forms: Sequence[str]) -> Grammar:
    """Note the forms of one cell of a lemma, in place of those answered for it before.

    Their other analyses stay, since one form may fill several cells. No forms withdraws the cell's answers.
    """
    words = [checked(grammar, Word(form, lemma, _tags(tags), sources=(APP,))) for form in forms]
    cell, given = (grammar.orthography.tidy(lemma), sorted(_tags(tags))), {word.form for word in words}
    earlier = (x for x in grammar.words if (x.lemma, sorted(x.tags)) == cell and is_answer(x))
    return added(withdraw(grammar, *(word for word in earlier if word.form not in given)), words)


def withdraw(grammar: Grammar, *words: Word) -> Grammar:
    """Take back some answers, and the exceptions that they had made in the classes."""
    if not words:
        return grammar
    left = put_aside(noted(grammar), words)
    return inferred(left, without_exceptions(left, words))


def skip(grammar: Grammar, form: str) -> Grammar:
    """Note that a word is not to be asked about again."""
    form = grammar.orthography.normalize(form)
    return grammar if form in grammar.skipped else replace(grammar, skipped=(*grammar.skipped, form))


def judge(grammar: Grammar, form: str, is_word: bool | None) -> Grammar:
    """Note a speaker's verdict on a form, in place of any earlier one. `None` only withdraws that."""
    new = verdict_on(grammar, form, bool(is_word))
    if is_word is None:
        return put_aside(grammar, (verdict for verdict in grammar.verdicts if verdict.form == new.form))
    return judged(grammar, [new])


def verdict_on(grammar: Grammar, form: str, is_word: bool) -> Verdict:
    """A verdict on a form as the corpus would spell it."""
    return Verdict(checked(grammar, Word(form, "x")).form, is_word, (APP,))


def judged(grammar: Grammar, verdicts: Iterable[Verdict]) -> Grammar:
    known = set(grammar.verdicts)
    new = [verdict for verdict in {x.form: x for x in verdicts}.values() if verdict not in known]
    opposite = (Verdict(verdict.form, not verdict.is_word) for verdict in new)
    overturned = set(filter(known.__contains__, opposite))
    grammar = restored(put_aside(grammar, (x for x in grammar.verdicts if x in overturned)), new)
    return replace(grammar, verdicts=(*grammar.verdicts, *new)) if new else grammar


def _by_form(words: Iterable[Word]) -> dict[str, list[Word]]:
    groups = defaultdict(list)
    for word in words:
        groups[word.form].append(word)
    return groups


def analysis_of(word: Word) -> Hashable:
    """What two words have in common when they say the same. A morph line is told apart by its glosses too."""
    return word.form, word.lemma, tuple(sorted(word.tags)), word.morphs, word.morphs and word.gloss


def _with_groups(grammar: Grammar, groups: dict[str, list[Word]], said: Sequence[Word]) -> Grammar:
    """The grammar with all the analyses of some forms, where the first of each stood."""
    waiting, words = dict(groups), list[Word]()
    for word in grammar.words:
        words += waiting.pop(word.form, ()) if word.form in groups else [word]
    words += [word for group in waiting.values() for word in group]
    answered = set(map(grammar.orthography.normalize, groups))
    skipped = tuple(form for form in grammar.skipped if form not in answered)
    same_sources = all(new.sources == old.sources for new, old in zip(words, grammar.words, strict=False))
    if (tuple(words), skipped) != (grammar.words, grammar.skipped) or not same_sources:
        grammar = restored(replace(grammar, words=tuple(words), skipped=skipped), words)
    return put_aside(grammar, _overruled_by(grammar, said))


def _overruled_by(grammar: Grammar, words: Sequence[Word]) -> Iterator[Statement]:
    """The earlier corrections and refusals that some answers contradict."""
    fold, by_lemma = grammar.orthography.normalize, defaultdict(list)
    for word in words if grammar.decisions else ():
        by_lemma[word.lemma].append(word)
    for decision in (decision for decision in grammar.decisions if decision.about == "lexeme"):
        own = [word for word in by_lemma.get(decision.name, ()) if is_answer(word)]
        if decision.says == "forms":
            given = {fold(word.form) for word in own if is_about(decision, word, fold)}
            yield from [decision] * (bool(given) and given.isdisjoint(map(fold, decision.value)))
        elif decision.value == REJECTED:
            yield from [decision] * any(x.form != x.lemma and fold(x.form) in decision.words for x in own)
    forms = {fold(word.form) for word in words} if grammar.verdicts else ()
    yield from (verdict for verdict in grammar.verdicts if not verdict.is_word and verdict.form in forms)


def _sources(*words: Word) -> Names:
    return tuple(dict.fromkeys(source for word in words for source in word.sources))


def corrected(
    grammar: Grammar, words: Iterable[Word], keeping: Collection[Hashable] = ()
) -> tuple[Grammar, list[Word]]:
    """Make some words the only answers for their forms, and list the answers that they supersede.

    What a glossed text or a dictionary says of a form stays, after them, as do the analyses in `keeping`.
    A word that only changes the tags keeps its gloss and its note.
    """
    known, groups, dropped, words = _by_form(grammar.words), {}, list[Word](), list(words)
    for form, given in _by_form(words).items():
        others, kept = {analysis_of(x): x for x in known[form]}, dict[Hashable, Word]()
        for word in given:
            twin = kept.get(key := analysis_of(word)) or others.pop(key, None)
            like = twin or next((x for x in known[form] if x.lemma == word.lemma and is_answer(x)), word)
            gloss, sources = word.gloss or like.gloss, _sources(twin or word, word)
            kept[key] = replace(twin or word, gloss=gloss, note=word.note or like.note, sources=sources)
        rest = [x for x in known[form] if analysis_of(x) in others]
        before = [x for x in rest if is_answer(x) and analysis_of(x) in keeping]
        groups[form] = [*before, *kept.values(), *(x for x in rest if not is_answer(x))]
        dropped += (x for x in rest if is_answer(x) and x not in before)
    return withdraw(_with_groups(grammar, groups, words), *dropped), dropped


def added(grammar: Grammar, words: Iterable[Word]) -> Grammar:
    """Put some words after the analyses that their forms have. One that is there keeps the higher count."""
    known, groups, words = _by_form(grammar.words), {}, list(words)
    for form, given in _by_form(words).items():
        groups[form] = group = list(known[form])
        for word in given:
            twins = (
                n
                for n, x in enumerate(group)
                if analysis_of(x) == analysis_of(word) and not _are_homonyms(x, word)
            )
            twin = group[place] if (place := next(twins, len(group))) < len(group) else word
            count, sources = max(twin.count, word.count), _sources(twin, word)
            gloss, note = twin.gloss or word.gloss, twin.note or word.note
            group[place : place + 1] = [replace(twin, count=count, gloss=gloss, note=note, sources=sources)]
    return _with_groups(grammar, groups, words)


def _are_homonyms(one: Word, other: Word) -> bool:
    return bool(one.gloss and other.gloss) and one.gloss != other.gloss


def tags_in_use(grammar: Grammar) -> list[str]:
    """The tags of the answers, commonest first, and then those of the classes and slots."""
    tags = [tag for tag, _ in Counter(tag for word in grammar.words for tag in word.tags).most_common()]
    tags += [tag for cls in grammar.classes for cell in cls.cells for tag in (cls.pos or "", *cell.tags)]
    tags += [tag for slot in grammar.slots for affix in slot.affixes for tag in affix.tags]
    return list(dict.fromkeys(filter(None, tags)))
