"""The saved file of format 3: what it means, that it is kept as it is, and that edits to it are noticed."""

from pathlib import Path

import pytest

from grammars.errors import MorphError
from grammars.file import GrammarFile, load, loads
from grammars.forms import approved_readings
from grammars.model import Verdict, Word

SAVED = Path(__file__).parents[1] / "formats" / "3.morph.toml"
TEXT = SAVED.read_text(encoding="utf-8")
GRAMMAR = load(SAVED)


def test_it_gives_its_forms_and_its_statements():
    assert {x.word for x in approved_readings(GRAMMAR) if x.cls.id in ("V-ar", "N")} >= {
        "cruce",
        "toque",
        "cuente",
    }
    assert {x.word for x in approved_readings(GRAMMAR)}.isdisjoint(
        ["toce", "pasar", "mirar", "cruzase", "casaes"]
    )
    assert [word.sources for word in GRAMMAR.words if word.form in ("fue", "y")] == [("app",), ("a.tsv",)]
    assert GRAMMAR.superseded == (Word("fue", "ir", ("V", "PST")), Verdict("toque", False))
    assert [(x.about, x.says) for x in GRAMMAR.decisions] == [
        *(("cell", "status"), ("lexeme", "forms"), ("lexeme", "status"), ("label", "renamed"))
    ]


def test_saving_changes_nothing(tmp_path):
    (path := tmp_path / "g.morph.toml").write_text(TEXT, encoding="utf-8")
    file = GrammarFile(path)
    file.save(file.load())
    assert path.read_text(encoding="utf-8") == TEXT


@pytest.mark.parametrize(
    ("old", "new", "noticed"),
    [
        ('id = "V-ar"', 'id = "V-ar"  # Only a comment.', []),
        ('id = "V-ar"', 'id = "V-ar"\nname = "verbs"', [("class", "V-ar", ("verbs",))]),
        ('"cuente" }', '"cuenten" }', [("lexeme", "contar", ("cuenten",))]),
        (', guessed = "SBJV"', "", [("lexeme", "contar", ("cuente",))]),
        (', exceptions = { "SBJV" = "toque" }', "", [("lexeme", "tocar", ("toce",))]),
        (", generates = false", "", [("cell", "{1}ase", ("approved",))]),
        (
            '{ form = "s", tags = "PL" }',
            '{ form = "s", tags = "PL", gloss = "many" }',
            [("affix", "~s", ("many",))],
        ),
    ],
)
def test_an_edit_is_noticed_by_the_digests_that_the_file_has(old, new, noticed):
    assert old in TEXT
    edited = loads(TEXT.replace(old, new, 1))
    assert [(x.about, x.name, x.value) for x in edited.decisions if x.sources == ("editor",)] == noticed
    assert not any(cls.edited for cls in edited.classes)


def test_a_key_that_was_added_at_the_end_is_not_lost_in_silence():
    with pytest.raises(MorphError, match=rf"line {TEXT.count(chr(10)) + 1}: 'note' stands under \[written\]"):
        loads(TEXT + 'note = "For the last class."\n')
