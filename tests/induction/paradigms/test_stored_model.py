import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from grammars.edits.classes import rename, set_status
from grammars.errors import MorphError
from grammars.file import load
from grammars.model import Cell, Grammar, InflectionClass, Lexeme
from grammars.template import Template
from induction.published.paradigms import KINDS, model_for, table_classes


def trains(grammar, path, kind=None):
    stages = []
    model_for(grammar, path, kind, lambda stage, done: stages.append(stage))
    return bool(stages)


@pytest.fixture
def grammar(spanish, german, make):
    return Grammar(table_classes(spanish + german + make.nouns("Milch - -")))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "es.model.npz"


@pytest.mark.parametrize("kind", KINDS)
def test_a_stored_model_is_reused_and_answers_as_it_did(grammar, path, kind):
    fresh = model_for(grammar, path, kind)
    assert not trains(grammar, path)
    stored = model_for(grammar, path)
    assert stored.kind == kind
    for lemma in ("sentar", "Wald", "Milch"):
        assert stored.predict(lemma, limit=3) == fresh.predict(lemma, limit=3)
    with np.load(path, allow_pickle=False) as archive:
        assert all(archive[name].dtype != object for name in archive)


def test_a_new_name_keeps_the_model_and_a_rejected_class_retrains_the_same_kind(grammar, path):
    model_for(grammar, path, "joint")
    assert not trains(rename(grammar, ["C1"], "-ar verbs"), path)
    changed = set_status(grammar, ["C1"], "rejected")
    assert trains(changed, path)
    assert model_for(changed, path).kind == "joint"


@pytest.mark.parametrize(
    "damage", [lambda x: b"", lambda x: x[:200], lambda x: b"text", lambda x: x[:300] + bytes(99) + x[399:]]
)
def test_a_damaged_file_is_replaced(grammar, path, damage):
    model_for(grammar, path)
    path.write_bytes(damage(path.read_bytes()))
    assert trains(grammar, path)
    assert not trains(grammar, path)


def test_a_folder_that_cannot_be_written_does_not_stop_prediction(grammar, tmp_path, make):
    assert model_for(grammar, tmp_path / "no" / "es.model.npz").inflect(["bailar"]) == make.regular("bailar")


def test_an_unlabelled_class_teaches_the_model_too():
    cells = (Cell(Template.parse("{1}")), Cell(Template.parse("{1}s")))
    cls = InflectionClass("C1", cells, (Lexeme("cat", ("cat",)),), status="approved")
    rows = model_for(Grammar((cls,)), None).inflect(["dog"])
    assert [(row.form, row.tags) for row in rows] == [("dog", ("C1", "~")), ("dogs", ("C1", "~s"))]
    with pytest.raises(MorphError, match="approve a class"):
        model_for(Grammar((replace(cls, status="proposed"),)), None)


def test_a_model_of_an_earlier_release_is_trained_again_and_predicts_what_it_did(path):
    saved = Path(__file__).with_name("saved")
    grammar = load(saved / "1.morph.toml")
    shutil.copy(saved / "1.model.npz", path)
    assert trains(grammar, path)
    model = model_for(grammar, path)
    for lemma, plural, probability in [
        ("Wald", "Walde", 0.4696),
        ("Leitung", "Leitungen", 0.9867),
        ("Fisch", "Fische", 0.9821),
    ]:
        [best] = model.predict(lemma)
        assert (best.rows[1].form, best.probability) == (plural, pytest.approx(probability, abs=1e-4))
