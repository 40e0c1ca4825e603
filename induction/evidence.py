"""What a person's decisions about classes say of single words, as evidence for building the next classes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from grammars.forms import Reading, cell_tags
from grammars.matching import Matcher
from grammars.model import APPROVED, REJECTED, Decision, Grammar, Tags, Word
from grammars.statements.noting import noted
from induction.analyze.lemmas.kinds import part_of_speech


class Vouched(NamedTuple):
    """Tags begin with the part of speech, and are empty where the label is not whole."""

    approved: list[Word]
    """The corpus's words as the classes that a person approved or wrote read them."""
    labelled: list[Word]
    """A few words of each cell with a label that no answer has. That they belong there was our guess."""
    irregular: list[Word]
    """The forms that a person gave to single lexemes, attested or not. They are no pattern for others."""
    confirmed: list[Decision]
    removed: list[Decision]
    """Lexemes that were confirmed or removed: `name` is the lemma, with `pos`, and `words` are its forms."""


def vouched(grammar: Grammar, counts: Mapping[str, int]) -> Vouched:
    """All but what `grammar.words` and `grammar.verdicts` already say."""
    grammar, matcher = noted(grammar), Matcher(counts)
    found = Vouched([], [], [], [], [])
    for cls in (cls for cls in grammar.approved if not cls.automatic):
        for reading in matcher.readings(grammar, cls, cls.members):
            if reading.cell.key not in reading.lexeme.guessed:
                found.approved.append(Word(reading.word, reading.lexeme.lemma, _label(reading)))
    answered = {frozenset(word.tags) for word in grammar.words}
    in_use = set[str]().union(*answered)
    parts = {word.lemma: part_of_speech(word.tags) for word in grammar.words}
    for decision in grammar.decisions:
        # A cell of a class with no part of speech has that of its lexemes' answers, if they have any.
        pos = decision.pos or next(filter(None, map(parts.get, decision.lemmas)), None)
        # A label without one of the answers' parts of speech would be taken for a new one.
        is_whole = decision.tags and (pos in in_use or not in_use)
        tags = (pos, *(tag for tag in decision.tags if tag != pos)) if pos and is_whole else ()
        if (
            (decision.about, decision.value) == ("cell", APPROVED)
            and tags
            and frozenset(tags) not in answered
        ):
            pairs = zip(decision.words, decision.lemmas, strict=False)
            found.labelled.extend(Word(form, lemma, tags) for form, lemma in pairs if form in counts)
        elif decision.says == "forms":
            found.irregular.extend(Word(form, decision.name, tags) for form in decision.value)
        elif (decision.about, decision.says) == ("lexeme", "status"):
            (found.removed if decision.value == REJECTED else found.confirmed).append(decision)
    return found


def _label(reading: Reading) -> Tags:
    """A reading's tags, if the person has given them all."""
    cls, cell, affixes = reading.cls, reading.cell, [affix for _, affix in reading.before + reading.after]
    is_labelled = cell.tags or (cls.pos and len(cls.cells) == 1)
    if not is_labelled or cell.proposed or any(affix.form and not affix.tags for affix in affixes):
        return ()
    own = cell_tags(cls, cell)[cls.pos is None :] if cell.tags else (cls.pos or "",)
    return (*own, *(tag for affix in affixes for tag in affix.tags))
