"""Any run of edits can be undone, redone, saved and reopened exactly."""

import tempfile
from contextlib import suppress
from pathlib import Path

from hypothesis import settings, strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from grammars.edits import (
    boundary,
    cells,
    classes,
    details,
    lexemes,
    merge,
    orthography,
    rules,
    slots,
    whole_words,
)
from grammars.errors import MorphError
from grammars.file import GrammarFile, load
from grammars.history import History
from grammars.model import Affix, Slot, SpellingRule
from grammars.orthography import Orthography
from grammars.spelling import Rewrite
from tests.samples import SPANISH, ending
from tests.strategies import words

REWRITES = [Rewrite.parse(text) for text in ["g -> gu / _ + ó", "Ø -> e / r _ + s", "a -> Ø / _ +"]]
TYPED = ["", "V _", "NEG", "past=hic", "a / V _; e", "{1|copy CV}", "{1:past}e", "~-ía-n", "yes"]


def any_edit(draw, grammar):
    def pick(items):
        if not items:
            raise MorphError("nothing to pick")
        return draw(st.sampled_from(list(items)))

    cls, other = pick(grammar.classes), pick(grammar.classes)
    cell, word = pick(cls.cells), draw(words)
    form = cell.template

    def stem():
        return pick(cls.lexemes).stem

    def slot():
        return pick(grammar.slots).name

    def detail():
        owners = [
            lambda: details.class_details(grammar, cls.id),
            lambda: details.cell_details(grammar, cls.id, cell),
            lambda: details.lexeme_details(grammar, cls.id, pick(cls.lexemes)),
            lambda: details.affix_details(grammar, owner := pick(grammar.slots), pick(owner.affixes)),
            lambda: details.word_details(grammar, pick(grammar.words)),
        ]
        return pick(pick(owners)()).change(pick([word, other.id, *TYPED]))

    edits = [
        *[detail] * 5,
        lambda: classes.set_parent(grammar, cls.id, other.id),
        lambda: whole_words.add_word(grammar, whole_words.parse_word(grammar, word)),
        lambda: whole_words.remove_word(grammar, pick(grammar.words)),
        lambda: classes.set_status(grammar, [cls.id], pick(["approved", "rejected", "proposed"])),
        lambda: classes.rename(grammar, [cls.id, other.id], word),
        lambda: classes.set_pos(grammar, [cls.id], word),
        lambda: classes.create_class(grammar, [ending(word), form]),
        lambda: classes.split_lexemes(grammar, cls.id, {stem()}),
        lambda: classes.split_cells(grammar, cls.id, {form}, leaving={stem()}, staying={stem()}),
        lambda: merge.merge(grammar, other.id, cls.id),
        lambda: boundary.move_boundary(grammar, cls.id, pick(list(boundary.shifts(grammar, cls)))),
        lambda: cells.add_cell(grammar, cls.id, pick([ending(word), *(c.template for c in cls.suggested)])),
        lambda: cells.remove_cells(grammar, cls.id, {form}),
        lambda: cells.edit_cell(grammar, cls.id, form, ending(word)),
        lambda: cells.set_citation(grammar, cls.id, form),
        lambda: cells.set_takes_slots(grammar, cls.id, {form}, False),
        lambda: cells.label_cells(grammar, cls.id, {form: pick([[()], [("V", word)], [("A",), ("B",)]])}),
        lambda: cells.copy_labels(grammar, other.id, cls.id, {form: pick(other.cells).template}),
        lambda: lexemes.add_lexemes(grammar, cls.id, [(word,)]),
        lambda: lexemes.remove_lexemes(grammar, cls.id, {stem()}),
        lambda: lexemes.move_lexeme(grammar, cls.id, stem(), other.id),
        lambda: lexemes.set_forms(grammar, cls.id, stem(), [cell.key], pick([None, [], [word]])),
        lambda: lexemes.add_uninflected(grammar, [word]),
        lambda: slots.put_slot(grammar, Slot(word, pick(["before", "after"]), (Affix(word),))),
        lambda: slots.attach_slot(grammar, [cls.id], slot(), True),
        lambda: slots.label_affix(grammar, slot(), word, [("A",), ("B",)]),
        lambda: slots.remove_slot(grammar, slot()),
        lambda: rules.put_rule(grammar, pick([0, 1, 9]), SpellingRule(pick(REWRITES), "approved", (cls.id,))),
        lambda: rules.put_set(grammar, "Vowel", [word]),
        lambda: orthography.set_orthography(
            grammar, Orthography(equivalents=(pick([("ó", "a"), ("b", "v")]),))
        ),
    ]
    return edits[draw(st.integers(0, len(edits) - 1))]()


class Editing(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.file = GrammarFile(Path(self.folder.name) / "g.morph.toml")

    @initialize(
        grammar=st.sampled_from([SPANISH, load(Path(__file__).with_name("formats") / "2.morph.toml")])
    )
    def start(self, grammar):
        self.history, self.states, self.place = History(grammar), [grammar], 0

    def teardown(self):
        self.folder.cleanup()

    @rule(data=st.data())
    def edit(self, data):
        for _ in range(4):
            with suppress(MorphError):
                grammar = any_edit(data.draw, self.history.grammar)
                if self.history.record(grammar, "edited"):
                    self.place += 1
                    self.states[self.place :] = [grammar]

    @precondition(lambda self: self.place)
    @rule()
    def undo(self):
        self.history.undo()
        self.place -= 1

    @precondition(lambda self: self.place + 1 < len(self.states))
    @rule()
    def redo(self):
        self.history.redo()
        self.place += 1

    @invariant()
    def the_state_is_the_expected_one_and_reopens(self):
        self.file.save(self.history.grammar)
        assert load(self.file.path) == self.history.grammar == self.states[self.place]


TestEditing = Editing.TestCase
TestEditing.settings = settings(max_examples=40, stateful_step_count=20)
