"""A sketch grammar as one HTML page that needs no other file: classes, tables, slots, rules and examples."""

from __future__ import annotations

import html
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from fst_export.weights import attested
from grammars.forms import Inflector, Reading
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Slot, SpellingRule
from grammars.progress import Progress, silent
from grammars.spelling import rewriter, tidy
from grammars.template import BOUNDARY

_MODELS = 4
"""Lexemes whose tables are shown for a class."""

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark }
body { font: 1rem/1.5 "Charis SIL", "Noto Serif", Georgia, serif; max-width: 58rem; margin: 2rem auto;
  padding: 0 1rem }
h2 { border-bottom: 1px solid; margin-top: 2.5rem }
table { border-collapse: collapse; margin: 1rem 0; display: block; overflow-x: auto }
th, td { padding: .15rem 1.4rem .15rem 0; text-align: start; vertical-align: top }
thead { border-bottom: 1px solid }
small, .predicted { opacity: .65 }
.predicted { font-style: italic }
.note { white-space: pre-line }
summary { cursor: pointer }
</style>"""


def sketch(grammar: Grammar, name: str, counts: Mapping[str, int], progress: Progress = silent) -> str:
    """The page. With a corpus's `counts`, it shows the commonest lexemes and which forms are attested."""
    page = _Page(grammar, counts, attested(grammar, counts, progress))
    return "\n".join(
        [_HEAD, f"<title>{_escaped(name)}</title>\n</head>\n<body>", *page.body(name), "</body>\n</html>\n"]
    )


def _escaped(text: str) -> str:
    return html.escape(re.sub("[\x00-\x08\x0b-\x1f\x7f-\x9f]", "\ufffd", text))


def _text(text: str) -> str:
    """A person's text, kept apart from its neighbours in case it runs from right to left."""
    return f"<bdi>{_escaped(text)}</bdi>"


def _note(note: str) -> list[str]:
    return [f'<p class="note">{_text(note)}</p>'] if note else []


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    body = "".join("<tr>" + "".join(f"<td>{value}</td>" for value in row) + "</tr>\n" for row in rows)
    head = "".join(f'<th scope="col">{value}</th>' for value in header)
    return f"<table>\n<thead><tr>{head}</tr></thead>\n{body}</table>" if body else ""


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith('s') else 's'}"


class _Page:
    def __init__(self, grammar: Grammar, counts: Mapping[str, int], found: dict[str, list[Reading]]) -> None:
        self.grammar = grammar
        self.counts = counts
        self.covered = sum(counts[word] for word in found)
        self.seen: dict[str, int] = {}
        self.readings: dict[str, list[Reading]] = defaultdict(list)
        for word in sorted(found, key=lambda word: (len(found[word]) > 1, -counts[word], word)):
            for reading in found[word]:
                self.seen[reading.word] = counts[word]
                self.readings[reading.cls.id].append(reading)

    def body(self, name: str) -> Iterator[str]:
        grammar, classes = self.grammar, self.grammar.approved
        yield f"<h1>{_text(name)}: a sketch of the morphology</h1>"
        yield from _note(grammar.note)
        lexemes = _counted(sum(len(cls.members) for cls in classes), "lexeme")
        yield f"<p>{_counted(len(classes), 'inflection class')} with {lexemes}. In a pattern, ~ is the stem."
        if tokens := sum(self.counts.values()):
            yield f"They explain {self.covered / tokens:.0%} of the corpus's {_counted(tokens, 'word')}."
            yield 'An attested form has its count; one <span class="predicted">like this</span> is predicted.'
        yield "</p>"
        yield _table(
            ["Class", "Part of speech", "Lexemes", "Cells", "Such as"],
            map(self._entry, range(len(classes)), classes),
        )
        for number, cls in enumerate(classes):
            yield f'<h2 id="class-{number}">{_text(cls.title)}</h2>'
            yield from self._class(cls)
        if slots := [slot for slot in grammar.slots if any(slot.name in cls.slots for cls in classes)]:
            yield "<h2>Slots</h2>"
            for slot in slots:
                yield from _slot(slot)
        if rules := [rule for rule in grammar.rules if rule.status == "approved"]:
            yield "<h2>Spelling rules</h2>\n<p>They apply in order. + is a boundary, # the word's edge.</p>"
            yield _table(["Rule", "Classes", "Examples", "Note"], self._rules(rules))
            yield _table(
                ["Set", "Letters"], ([_text(s.name), _text(" ".join(s.letters))] for s in grammar.sets)
            )
        yield from self._orthography()

    def _models(self, cls: InflectionClass) -> list[Lexeme]:
        """The regular lexemes that have the most attested forms."""
        forms = Counter(reading.lexeme.stem for reading in self.readings[cls.id])
        return sorted(cls.members, key=lambda lexeme: (bool(lexeme.exceptions), -forms[lexeme.stem]))[
            :_MODELS
        ]

    def _entry(self, number: int, cls: InflectionClass) -> list[str]:
        link = f'<a href="#class-{number}">{_text(cls.title)}</a>'
        models = ", ".join(_text(lexeme.lemma) for lexeme in self._models(cls))
        return [link, _text(cls.pos or ""), f"{len(cls.members):,}", f"{len(cls.cells):,}", models]

    def _class(self, cls: InflectionClass) -> Iterator[str]:
        inflector, models = Inflector(self.grammar, cls), self._models(cls)
        yield from _note(cls.note)
        if cls.slots:
            before, after = (
                [_slot_name(slot) for slot in side] for side in (inflector.before, inflector.after)
            )
            yield f"<p>A word is built as {' + '.join([*before, 'a form of the table', *after])}.</p>"
        rows = (
            [
                _cell_name(cls, cell),
                _text(cell.template.shape),
                *(self._forms(inflector, m, cell) for m in models),
            ]
            for cell in cls.cells
        )
        yield _table(["Cell", "Pattern", *(_text(lexeme.lemma) for lexeme in models)], rows)
        readings = self.readings[cls.id] or _spread(inflector, models if cls.slots else [])
        tables = filter(None, ([r for r in readings if r.lexeme is model] for model in models))
        if examples := [table[turn % len(table)] for turn, table in enumerate(tables)]:
            yield "<h3>Examples</h3>"
            rows = ([self._form(r.word), _text("-".join(r.morphs)), _text(r.analysis)] for r in examples)
            yield _table(["Word", "Morphs", "Analysis"], rows)
        if irregular := [lexeme for lexeme in cls.members if lexeme.exceptions or lexeme.note]:
            yield "<h3>Exceptions and notes</h3>"
            yield _table(["Lexeme", "Forms", "Note"], map(self._exceptions, irregular))
        lemmas = ", ".join(map(_text, sorted(lexeme.lemma for lexeme in cls.members)))
        yield f"<details><summary>{_counted(len(cls.members), 'lexeme')}</summary><p>{lemmas}</p></details>"

    def _form(self, word: str) -> str:
        if word in self.seen:
            return f"{_text(word)} <small>{self.seen[word]:,}</small>"
        return f'<span class="predicted">{_text(word)}</span>' if self.counts else _text(word)

    def _forms(self, inflector: Inflector, lexeme: Lexeme, cell: Cell) -> str:
        return ", ".join(map(self._form, inflector.forms(lexeme, cell))) or "—"

    def _exceptions(self, lexeme: Lexeme) -> list[str]:
        forms = (
            f"{_text(key)}: {', '.join(map(self._form, words)) or '—'}" for key, words in lexeme.exceptions
        )
        return [_text(lexeme.lemma), "<br>".join(forms), _text(lexeme.note)]

    def _rules(self, rules: list[SpellingRule]) -> Iterator[list[str]]:
        changed: dict[object, dict[str, str]] = defaultdict(dict)
        for cls in self.grammar.approved:
            inflector = Inflector(self.grammar, cls)
            samples = self.readings[cls.id] or _spread(inflector, cls.members[:200])
            for reading in samples if inflector.rewrites else ():
                pieces = [
                    *(a.form for _, a in reading.before),
                    inflector.cores(reading.lexeme, reading.cell)[0],
                ]
                before = tidy(BOUNDARY.join(filter(None, [*pieces, *(a.form for _, a in reading.after)])))
                shown = before.strip(BOUNDARY).replace(BOUNDARY, "+")
                for rewrite in inflector.rewrites:
                    after = rewriter(rewrite, self.grammar.sets)(before)
                    if after != before:
                        changed[rewrite].setdefault(
                            reading.lexeme.lemma, f"{_text(shown)} → {_text(reading.word)}"
                        )
                    before = after
        for rule in rules:
            titles = ", ".join(_text(cls.title) for cls in self.grammar.classes if cls.id in rule.classes)
            examples = "<br>".join(islice(changed[rule.rewrite].values(), 3))
            yield [f"<code>{_escaped(str(rule.rewrite))}</code>", titles or "all", examples, _text(rule.note)]

    def _orthography(self) -> Iterator[str]:
        orthography = self.grammar.orthography
        facts = {
            "Signs that are letters": " ".join(
                orthography.letters + "'" * (orthography.apostrophe == "letter")
            ),
            "Multigraphs": " ".join(orthography.multigraphs),
            "Equivalent spellings": ", ".join(f"{one} = {other}" for one, other in orthography.equivalents),
        }
        if any(facts.values()):
            yield "<h2>Orthography</h2>"
            yield from (f"<p>{label}: {_text(fact)}</p>" for label, fact in facts.items() if fact)


def _spread(inflector: Inflector, lexemes: Sequence[Lexeme]) -> list[Reading]:
    """Forms to show where there is no corpus. Each lexeme fills the slots in another way."""
    readings: list[Reading] = []
    for turn, lexeme in enumerate(lexemes):
        for place, cell in enumerate(inflector.cls.cells):
            before, after = (
                tuple(
                    (slot, slot.affixes[(turn + place) % len(slot.affixes)])
                    for depth, slot in enumerate(side if cell.takes_slots else ())
                    if slot.affixes and (slot.required or (turn + depth) % 3 < 2)
                )
                for side in (inflector.before, inflector.after)
            )
            readings += inflector.realize(lexeme, cell, before, after)
    return readings


def _slot_name(slot: Slot) -> str:
    return _text(slot.name if slot.required else f"({slot.name})")


def _cell_name(cls: InflectionClass, cell: Cell) -> str:
    return _text(";".join(cell.tags)) + (
        " <small>no slots</small>" if cls.slots and not cell.takes_slots else ""
    )


def _slot(slot: Slot) -> Iterator[str]:
    yield f"<h3>{_text(slot.name)}</h3>"
    yield f"<p>{'Obligatory' if slot.required else 'Optional'}, {slot.side} the word.</p>"
    yield from _note(slot.note)
    rows = (
        [_text(slot.shape(affix) if affix.form else "Ø"), _text(";".join(affix.tags))]
        for affix in slot.affixes
    )
    yield _table(["Affix", "Tags"], rows)
