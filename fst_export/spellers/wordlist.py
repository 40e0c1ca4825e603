"""Words and counts, `hablaba⇥9`, as Keyman's predictive keyboards take them.

The list has every word of the corpus and every taught word, but none that a speaker refused. It also has the
forms that are predicted with confidence, which count 1 each. In a class that a person wrote, or that comes
from their tables, that is every form. In one that we inferred, the lexeme must be taught or have several
attested forms, and the cell and affixes must be attested together on several such lexemes.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping

from fst_export.unimorph import check_size, inert, listed_readings
from fst_export.words import replaced_analyses
from grammars.errors import MorphError
from grammars.forms import Inflector, Reading, refused_forms
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Lexeme
from grammars.progress import Progress, silent

MAX_WORDS = 1_000_000
"""A keyboard holds its list in a phone's memory."""

_GIVEN = ("manual", "tables")
"""The methods of the classes whose every form is trusted."""

_FORMS, _LEXEMES, _SHARE = 3, 3, 0.05
"""How many attested forms vouch for a lexeme; how many lexemes, and what share, vouch for an ending."""


def wordlist(
    grammar: Grammar, counts: Mapping[str, int], limit: int | None = None, progress: Progress = silent
) -> str:
    """The commonest word first. A predicted word has at most `limit` affixes from optional slots."""
    fold = grammar.orthography.normalize
    taught = Counter[str]()
    for word in grammar.words:
        taught[word.form] += word.count
    attested = dict.fromkeys((x.form for x in grammar.verdicts if x.is_word), 1) | dict(counts)
    for form, times in taught.items():
        attested[form] = max(times, attested.pop(fold(form), 1), attested.get(form, 1))
    given = [Inflector(grammar, cls) for cls in grammar.approved if cls.method in _GIVEN]
    check_size(given, limit, MAX_WORDS, "wordlist")
    matcher, replaced = Matcher(attested), replaced_analyses(grammar)
    found, seen = dict(attested), set(map(fold, attested))
    for place, cls in enumerate(grammar.approved):
        progress("Listing forms", place / len(grammar.approved))
        if cls.method in _GIVEN:
            readings = listed_readings(Inflector(grammar, cls), limit)
        else:
            readings = _confident(grammar, cls, matcher, limit)
        for reading in readings:
            if not reading.guessed and not (replaced and reading.analysis in replaced):
                if reading.word not in found and fold(reading.word) not in seen:
                    found[reading.word] = 1
                if len(found) > MAX_WORDS + len(attested):
                    raise MorphError(f"There are over {MAX_WORDS:,} words to list: give a lower --limit.")
    refused = refused_forms(grammar)
    ranked = sorted(found, key=lambda word: (-found[word], word not in attested, word))
    # Keyman takes a line that begins with # for a comment.
    return "".join(f"{inert(x)}\t{found[x]}\n" for x in ranked if x and x not in refused and x[0] != "#")


def _confident(
    grammar: Grammar, cls: InflectionClass, matcher: Matcher, limit: int | None
) -> Iterator[Reading]:
    forms: dict[Lexeme, set[str]] = defaultdict(set)
    endings: dict[Hashable, dict[Lexeme, Reading]] = defaultdict(dict)
    for reading in matcher.readings(grammar, cls, cls.members) if cls.inflects else ():
        forms[reading.lexeme].add(reading.word)
        chain = reading.before + reading.after
        if reading.cell.generates and (limit is None or sum(not x.required for x, _ in chain) <= limit):
            endings[id(reading.cell), *(id(affix) for _, affix in chain)][reading.lexeme] = reading
    lemmas = {word.lemma for word in grammar.words}
    trusted = {x: None for x, words in forms.items() if len(words) >= _FORMS or x.lemma in lemmas}
    inflector = Inflector(grammar, cls)
    for users in endings.values():
        if sum(lexeme in trusted for lexeme in users) >= max(_LEXEMES, _SHARE * len(trusted)):
            model = next(iter(users.values()))
            for lexeme in trusted:
                yield from inflector.realize(lexeme, model.cell, model.before, model.after)
