"""The sketch's sections, in the order of a descriptive grammar."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from fst_export.sketch.affixes import rule_table, slot_sections
from fst_export.sketch.classes import class_section
from fst_export.sketch.elements import counted, note, table, text
from fst_export.sketch.evidence import Evidence
from fst_export.sketch.taught import sentences, word_sections
from grammars.markup import page_head
from grammars.model import Grammar
from grammars.orthography import Orthography
from grammars.progress import Progress, silent

_STYLE = """h2 { border-bottom: 1px solid; margin-top: 2.5rem }
table { border-collapse: collapse; margin: 1rem 0; display: block; overflow-x: auto }
th, td { padding: .15rem 1.4rem .15rem 0; text-align: start; vertical-align: top }
thead { border-bottom: 1px solid }
small, .predicted { opacity: .7 }
.paradigm th[scope=row] { font-weight: normal; opacity: .7; white-space: nowrap }
.paradigm td { white-space: nowrap }
th small { font-weight: normal }
code { white-space: nowrap }
.predicted { font-style: italic }
.note { white-space: pre-line }
.glossed { display: flex; flex-wrap: wrap; gap: .5rem 1rem; line-height: 1.3 }
li { margin-bottom: 1rem }
summary { cursor: pointer }"""


def sketch(grammar: Grammar, name: str, counts: Mapping[str, int], progress: Progress = silent) -> str:
    """The page. With a corpus's `counts`, it shows the commonest lexemes and which forms are attested."""
    body = filter(None, _body(grammar, name, Evidence(grammar, counts, progress)))
    return "\n".join([page_head(name, _STYLE), *body, "</body>\n</html>\n"])


def _body(grammar: Grammar, name: str, evidence: Evidence) -> Iterator[str]:
    classes = grammar.approved
    links = {cls.id: f'<a href="#class-{number}">{text(cls.title)}</a>' for number, cls in enumerate(classes)}
    yield f"<h1>{text(name)}: a sketch of the morphology</h1>"
    yield from note(grammar.note)
    yield from _introduction(grammar, evidence)
    rows = (
        [
            links[cls.id],
            text(cls.pos or ""),
            f"{len(cls.members):,}",
            f"{len(cls.cells):,}",
            ", ".join(dict.fromkeys(text(lexeme.lemma) for lexeme in evidence.models(cls))),
        ]
        for cls in classes
    )
    yield table(["Class", "Part of speech", "Lexemes", "Cells", "Such as"], rows)
    for number, cls in enumerate(classes):
        yield f'<h2 id="class-{number}">{text(cls.title)}</h2>'
        yield from class_section(cls, evidence, links)
    if slots := [slot for slot in grammar.slots if any(slot.name in cls.slots for cls in classes)]:
        yield "<h2>Slots</h2>"
        yield from slot_sections(slots, evidence)
    if rules := [rule for rule in grammar.rules if rule.status == "approved"]:
        yield "<h2>Spelling rules</h2>\n<p>They apply in order. + is a boundary, # the word's edge.</p>"
        yield rule_table(rules, evidence)
    if grammar.sets:
        yield "<h2>Sets of letters</h2>\n<p>After a set, ? means one or none, and * any number.</p>"
        yield table(["Set", "Letters"], ([text(s.name), text(" ".join(s.letters))] for s in grammar.sets))
    if grammar.words:
        yield "<h2>Whole words</h2>"
        yield from word_sections(grammar.words)
    if grammar.examples:
        yield "<h2>Glossed sentences</h2>"
        yield from sentences(grammar.examples)
    yield from _orthography(grammar.orthography)


def _introduction(grammar: Grammar, evidence: Evidence) -> Iterator[str]:
    lexemes = counted(sum(len(cls.members) for cls in grammar.approved), "lexeme")
    words = f", and {counted(len(grammar.words), 'whole word')}" * bool(grammar.words)
    yield f"<p>{counted(len(grammar.approved), 'inflection class')} with {lexemes}{words}."
    if tokens := evidence.tokens:
        yield f"They explain {evidence.covered / tokens:.0%} of the corpus's {counted(tokens, 'word')}."
        yield "</p>\n<p>"
        yield 'An attested form has its count; one <span class="predicted">like this</span> is predicted.'
    elif evidence.seen:
        yield "A form that was taught has its count."
    yield "A form in <b>bold</b> was given by a person." * bool(grammar.words)
    yield "One with * is not a word." * bool(evidence.nonwords)
    yield "In a table, ? is a form that is not known, and — one that is lacking. In a pattern, ~ is the stem."
    yield "</p>"


def _orthography(orthography: Orthography) -> Iterator[str]:
    facts = {
        "Signs that are letters": " ".join(orthography.letters + "'" * (orthography.apostrophe == "letter")),
        "Signs that join letters": " ".join(orthography.joiners),
        "Multigraphs": " ".join(orthography.multigraphs),
        "Equivalent spellings": ", ".join(f"{one} = {other}" for one, other in orthography.equivalents),
    }
    if any(facts.values()):
        yield "<h2>Orthography</h2>"
        yield from (f"<p>{label}: {text(fact)}</p>" for label, fact in facts.items() if fact)
