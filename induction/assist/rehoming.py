"""Finding another class for the words of a rejected one."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from grammars.model import Grammar, Lexeme
from grammars.progress import Progress, silent
from induction.assist.guessing import Guesser, is_credible
from induction.assist.survey import Survey


def rehomed(survey: Survey, grammar: Grammar, progress: Progress = silent) -> Grammar:
    """The grammar with new lexemes for the words that only rejected classes explain.

    Each needs two forms in the corpus. In a class that a person approved, it waits to be accepted. A word
    that fits no class stays unknown, and so may be asked about.
    """
    rejected = [cls for cls in grammar.classes if cls.status == "rejected" and cls.inflects]
    live = [cls for cls in grammar.classes if cls.status != "rejected" and cls.inflects]
    if not (rejected and live and survey.counts):
        return grammar
    explained = {grammar.orthography.normalize(word.form) for word in grammar.words}
    explained.update(*(survey.usage(grammar, cls).words for cls in live))
    orphans = set[str]().union(*(survey.usage(grammar, cls).words for cls in rejected)) - explained
    if not orphans:
        return grammar
    guesser, counts = Guesser(survey, grammar, live), survey.counts
    taken = {(cls.id, lexeme.stem) for cls in live for lexeme in cls.lexemes}
    newcomers: dict[str, list[Lexeme]] = defaultdict(list)
    for done, word in enumerate(sorted(orphans, key=lambda word: (-len(word), word))):
        progress("", done / len(orphans))
        for guess in [] if word in explained else guesser.for_word(word)[:3]:
            own = set(guess.attested) - explained
            is_new = (guess.cls.id, guess.lexeme.stem) not in taken
            if is_new and len(own) > 1 and is_credible(guess, word, counts):
                lexeme = replace(guess.lexeme, confidence=round(1 - 1 / len(own), 2))
                is_open = guess.cls.status == "proposed"
                newcomers[guess.cls.id].append(lexeme if is_open else replace(lexeme, status="proposed"))
                explained |= own
                break
    classes = (
        replace(cls, lexemes=(*cls.lexemes, *newcomers[cls.id])) if cls.id in newcomers else cls
        for cls in grammar.classes
    )
    return replace(grammar, classes=tuple(classes)) if newcomers else grammar
