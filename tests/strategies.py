"""Hypothesis strategies for sound grammars, which use every field and every awkward string."""

import unicodedata

from hypothesis import strategies as st

from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Source, SpellingRule
from grammars.orthography import Orthography
from grammars.spelling import Item, LetterSet, Rewrite
from grammars.template import Template

AWKWARD = [
    *("ka[PL]", "a[12]", "a[/]", "a\\b", "a+b", "a{1}", "*ka", "ma0", "a b", "một", "Cl10", "ba:a:ka"),
    *("ɛ́kɔ̀", "किताबें", "می‌روم", "<script>", "=1+1", '"', '"""', "'''", "#", "a;b", " ", "~", "Ø", "0", "😀"),
]


def _nfc(text):
    return unicodedata.normalize("NFC", text)


words = st.sampled_from(AWKWARD) | st.text("abeñ'", min_size=1, max_size=4)
"""Never empty, in NFC, with no control character and no mark at the start."""

pieces = st.just("") | words
notes = pieces | st.text(st.sampled_from('a"\\\n\r\t\x1b\x7f\u2028# ́'), max_size=6).map(_nfc)
statuses = st.sampled_from(["proposed", "approved", "rejected"])
confidences = st.none() | st.integers(0, 100).map(lambda percent: percent / 100)


def tuples(elements, least=0, most=3, **options):
    return st.lists(elements, min_size=least, max_size=most, **options).map(tuple)


def some_of(names):
    return tuples(st.sampled_from(names), unique=True) if names else st.just(())


def templates(arity):
    return tuples(pieces, arity + 1, arity + 1).map(Template)


@st.composite
def classes(draw, class_id="C1", slot_names=()):
    arity = draw(st.sampled_from([1, 1, 2, 3]))
    any_cell = st.builds(Cell, templates(arity), tuples(words), st.booleans())
    cells, suggested = draw(tuples(any_cell, 1)), draw(tuples(any_cell, most=2))
    citation = draw(st.just(cells[0].template) | templates(arity))
    exception = st.tuples(st.sampled_from([cell.key for cell in cells + suggested]), tuples(words, most=2))
    lexemes = tuple(
        Lexeme(
            draw(st.just(citation.fill(stem)) | words),
            stem,
            draw(tuples(exception, most=2, unique_by=lambda pair: pair[0])),
            draw(st.sampled_from(["member", "proposed", "rejected"])),
            draw(confidences),
            draw(notes),
        )
        for stem in draw(tuples(tuples(words, arity, arity), unique=True))
    )
    return InflectionClass(
        class_id,
        cells,
        lexemes,
        citation,
        name=draw(notes),
        pos=draw(st.none() | pieces),
        status=draw(statuses),
        method=draw(st.just("manual") | pieces),
        suggested=suggested,
        slots=draw(some_of(slot_names)),
        confidence=draw(confidences),
        edited=draw(st.booleans()),
        note=draw(notes),
    )


@st.composite
def rewrites(draw, set_names=()):
    repeats = st.sampled_from(["", "*", "?"])
    items = st.builds(Item, st.just("letters"), tuples(words, 1, 2), repeats)
    if set_names:
        items |= st.builds(Item, st.just("set"), st.tuples(st.sampled_from(set_names)), repeats)
    edge = st.sampled_from([(), (Item("edge"),)])
    left, right = draw(tuples(items, most=2)), draw(tuples(items, most=2))
    left, right = draw(
        st.sampled_from([((*left, Item("boundary")), right), (left, (Item("boundary"), *right))])
    )
    changes = st.tuples(st.tuples(pieces, pieces).filter(any)) | st.just((("z", "c"), ("c", "qu")))
    return Rewrite(draw(changes), draw(edge) + left, right + draw(edge))


slots = st.builds(
    Slot,
    words,
    st.sampled_from(["before", "after"]),
    tuples(st.builds(Affix, pieces, tuples(words))),
    st.booleans(),
    st.booleans(),
    notes,
)
letter_sets = st.builds(LetterSet, st.sampled_from(["V", "Back", "Č2"]), tuples(words))
orthographies = st.builds(
    Orthography,
    st.sampled_from(["", ":", '5!"\\']),
    st.sampled_from(["letter", "inside", "punctuation"]),
    some_of(["ng", "ll", "ch'"]),
    some_of([("ŋ", "ng"), ("ş", "ș"), (".", "")]),
    st.sampled_from(["lower", "turkic", "keep"]),
    st.sampled_from(["", "="]),
    st.sampled_from(["inside", "letter"]),
    some_of(["Cherokee"]),
)
sources = st.builds(Source, words | st.just("cafe\u0301.txt"), pieces, st.none() | pieces, st.none() | pieces)


@st.composite
def grammars(draw):
    shared_slots = draw(tuples(slots, most=2, unique_by=lambda slot: slot.name))
    sets = draw(tuples(letter_sets, most=2, unique_by=lambda named: named.name))
    ids = draw(tuples(st.sampled_from(["C1", "C2"]) | words, unique=True))
    rules = st.builds(SpellingRule, rewrites([named.name for named in sets]), statuses, some_of(ids), notes)
    return Grammar(
        tuple(draw(classes(class_id, [slot.name for slot in shared_slots])) for class_id in ids),
        shared_slots,
        draw(tuples(rules, most=2)),
        sets,
        draw(orthographies),
        draw(st.sampled_from([None, "suffix", "prefix", "both"])),
        draw(tuples(sources, most=2)),
        draw(notes),
    )
