"""Toolbox texts in place. The guesses for a line of text go in lines of their own, under its analysis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from induction.glossing.writers.common import unspaced
from induction.glossing.writers.inplace.original import Original
from induction.glossing.writers.toolbox import ROLES, bundle_lines, in_columns
from induction.readers.annotated import Sentence, Token, guesses
from induction.readers.annotated.guesses import Guess, is_glossed, matched
from induction.readers.annotated.markers import MARKER, Field, fields_of
from induction.readers.annotated.roles import Roles, is_named
from induction.readers.annotated.toolbox import Bundle, bundled, sentence_of
from induction.readers.annotated.words import Cell


def fill(original: Original) -> str:
    fields = list(fields_of(original.blocks, original.chooser.path))
    roles, sentences = bundled(fields, original.chooser)
    places = {field.line: number for number, field in enumerate(fields)}
    lines = _Lines(original)
    for reference, bundles in sentences:
        # The words are taken as the person's own lines have them, without what they confirmed in ours.
        theirs = [replace(x, guesses={}) if guesses.WORDS in x.guesses else x for x in bundles]
        records = list(sentence_of(theirs, roles, reference, original.chooser))
        sentence = records[-1] if records else None
        if not isinstance(sentence, Sentence):
            continue
        is_open = list(map(guesses.wants_gloss, sentence.tokens))
        glossed = original.glossed(sentence, [x.form for x in sentence.tokens]) if any(is_open) else []
        for bundle, own in zip(bundles, _by_bundle(sentence, bundles, roles), strict=True):
            analysis = _analysis(fields, places[bundle.line], roles)
            if guesses.WORDS not in bundle.guesses and bundle.guesses:
                _refresh(lines, bundle, analysis, [glossed[n] for n in own if glossed])
            # Where the person's lines could not be aligned, it is not known which words lack a gloss.
            elif len(records) == 1 or not bundle.lines.get(roles.gloss):
                _add(lines, bundle, analysis[-1], [glossed[n] for n in own if is_open[n]])
    return "".join(lines.lines)


class _Lines:
    def __init__(self, original: Original) -> None:
        self.original, self.lines = original, original.lines()
        self._before = list(self.lines)

    def _span(self, field: Field) -> range:
        """A field's line, and those that continue it."""
        last = number = field.line - 1
        while (number := number + 1) < len(self._before):
            line = self._before[number].strip("\ufeff\x1a\0")
            if MARKER.match(line):
                break
            last = number if line.strip() else last
        return range(field.line - 1, last + 1)

    def replace(self, old: Sequence[Field], after: Field, new: Sequence[str]) -> None:
        """Take out some fields, and put lines at the end of one."""
        newline, last = self.original.newline, self._span(after)[-1]
        numbers = [number for field in old for number in self._span(field)]
        is_ended = all(self._before[number].endswith(("\r", "\n")) for number in (last, *numbers))
        for number in numbers:
            self.lines[number] = ""
        kept = [self.lines[last].rstrip("\r\n")] * bool(self.lines[last])
        ending = self.lines[last][len(kept[0]) :] if kept else ""
        added = "".join(line + newline for line in new)
        text = "".join(kept) + (ending or newline * bool(kept)) + added
        self.lines[last] = text if is_ended else text.removesuffix(newline)


def _by_bundle(sentence: Sentence, bundles: Sequence[Bundle], roles: Roles) -> list[list[int]]:
    """The places in a sentence of the words of each of its lines of text."""
    found: list[list[int]] = [[] for _ in bundles]
    tokens = sentence.tokens
    written = [(n, word) for n, bundle in enumerate(bundles) for word in bundle.lines[roles.text].split()]
    places = matched([x.form for x in tokens], [word for _, word in written]) if bundles[1:] else {}
    owner = 0
    for number in range(len(tokens)):
        owner = written[places[number]][0] if number in places else owner
        found[owner].append(number)
    return found


def _analysis(fields: Sequence[Field], start: int, roles: Roles) -> list[Field]:
    """A line of text and the fields under it, as far as they stand in one block or analyse its words."""
    last = start
    for number in range(start + 1, len(fields)):
        name = fields[number].marker.split("@")[0]
        if name in (roles.text, roles.translation, "ref") or name.startswith(guesses.PREFIX):
            break
        is_next = fields[number].line == fields[last].line + 1 and not is_named("translation", name)
        last = number if is_next or name in (roles.morphs, roles.gloss, roles.pos) else last
    return list(fields[start : last + 1])


def _add(lines: _Lines, bundle: Bundle, after: Field, wanted: Sequence[Token]) -> None:
    """Write our lines for the words that want a gloss. What the person did in them stays."""
    old = guesses.in_toolbox({name: field.value for name, field in bundle.guesses.items()})
    if old is None:
        return
    kept = {
        number: old[place]
        for place, number in matched([x.form for x in old], [x.form for x in wanted]).items()
        if not old[place].is_untouched
    }
    if len(kept) < sum(not guess.is_untouched for guess in old):
        return  # They have worked on a word that the text no longer has.
    new = [kept.get(number) or _guess(token) for number, token in enumerate(wanted)]
    lines.original.added += sum(is_glossed(token) for n, token in enumerate(wanted) if n not in kept)
    if new != old:
        rows = zip(*((guess.form, *guess.cells[0][:3], guess.mark) for guess in new), strict=True)
        named = dict(zip(guesses.TIERS, rows, strict=False))
        if set(named.get(guesses.POS, ())) == {guesses.NOTHING}:
            del named[guesses.POS]
        lines.replace(list(bundle.guesses.values()), after, in_columns(named))


def _guess(token: Token) -> Guess:
    lines = (token.morphs or token.form, token.gloss, token.pos)
    morphs, gloss, pos = (unspaced(line) or guesses.NOTHING for line in lines)
    guess = Guess(unspaced(token.form), (Cell(morphs, gloss, pos),))
    return guess._replace(mark=guess.checksum if token.is_guess else guesses.OK)


def _refresh(lines: _Lines, bundle: Bundle, analysis: Sequence[Field], fresh: Sequence[Token]) -> None:
    """In a file that we made, the guesses are in the usual lines. The untouched ones are redone."""
    read = ROLES.read(bundle.lines).tokens
    marks = [guesses.token_mark(token) for token in read if token.is_word]
    old = {field.marker: field for field in (*analysis, *bundle.guesses.values())}
    is_ours = list(old) in (["tx", "mb", "ge", guesses.MARKS], ["tx", "mb", "ge", "ps", guesses.MARKS])
    if not is_ours or len(found := old[guesses.MARKS].value.split()) != len(marks) or len(read) != len(fresh):
        return
    tokens, states = [], iter(zip(found, marks, strict=True))
    for token, glossed in zip(read, fresh, strict=True):
        mark, checksum = next(states) if token.is_word else (guesses.OK, "")
        if mark != checksum and not guesses.is_confirmed(mark, checksum):
            return
        tokens.append(replace(glossed, before=token.before, after=token.after) if mark == checksum else token)
        lines.original.added += mark == checksum and is_glossed(glossed)
    new = bundle_lines(tokens, has_pos="ps" in old)
    if [line.split()[1:] for line in new] != [field.value.split() for field in old.values()]:
        lines.replace(list(old.values()), old[guesses.MARKS], new)
