import errno
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from grammars.errors import MorphError
from grammars.file import Conflict, GrammarFile, load, loads, save
from grammars.model import Cell, Grammar, InflectionClass, Lexeme
from grammars.spelling import Rewrite
from grammars.template import Template

TEXT = """\
# My grammar.

format = 3

[spelling]
rules = [
  { rule = "z -> c / _ + e", status = "approved" },  # on the rule
]

# on the slot
[[slot]]
name = "clitic"
side = "after"
affixes = [
  "lo",  # on the affix
]

# on the verbs
[[class]]
id = "C1"
status = "proposed"  # on the status
citation = "{1}ar"
cells = [
  "{1}ar",
  "{1}aban",  # on the cell
]
lexemes = [
  "cantar",
  # above hablar
  "hablar",  # on hablar
  # on the rest
]

# on the fragment
[[class]]
id = "C2"
status = "proposed"
citation = "{1}r"
cells = [
  "{1}r",
  "{1}ndo",
]
lexemes = [
  "llegar",  # on llegar
  "pasar",
]

# The end.
"""
GRAMMAR = loads(TEXT)
VERBS, FRAGMENT = GRAMMAR.classes
CANTAR, HABLAR = VERBS.lexemes
COMMENTS = [line[line.index("#") :] for line in TEXT.splitlines() if "#" in line]


@pytest.fixture
def file(tmp_path):
    (tmp_path / "es.morph.toml").write_text(TEXT)
    file = GrammarFile(tmp_path / "es.morph.toml")
    file.load()
    return file


def with_verbs(**changes):
    return replace(GRAMMAR, classes=(replace(VERBS, **changes), FRAGMENT))


def cells(*templates):
    return tuple(Cell(Template.parse(template)) for template in templates)


MERGED = replace(
    GRAMMAR,
    classes=(
        replace(VERBS, lexemes=(*VERBS.lexemes, Lexeme("llegar", ("lleg",)), Lexeme("pasar", ("pas",)))),
    ),
)
RECUT = with_verbs(
    cells=cells("{1}r", "{1}ban"),
    citation=Template.parse("{1}r"),
    lexemes=(Lexeme("cantar", ("canta",)), Lexeme("hablar", ("habla",))),
)
SPLIT = replace(
    GRAMMAR, classes=(replace(VERBS, lexemes=(CANTAR,)), FRAGMENT, replace(VERBS, id="C3", lexemes=(HABLAR,)))
)
NOUNS = InflectionClass("C1", cells("{1}", "{1}s"), (Lexeme("casa", ("casa",)), Lexeme("mesa", ("mesa",))))
RETYPED = replace(GRAMMAR.rules[0], rewrite=Rewrite.parse("c -> qu / _ + i"))
EDITS = {
    "approve": (with_verbs(status="approved"), 'status = "approved"  # on the status'),
    "reorder": (
        with_verbs(lexemes=(HABLAR, CANTAR)),
        '  # above hablar\n  "hablar",  # on hablar\n  "cantar"',
    ),
    "label": (
        with_verbs(cells=(replace(VERBS.cells[1], tags=("IPFV",)),)),
        'tags = "IPFV" },  # on the cell',
    ),
    "demote": (
        with_verbs(cells=VERBS.cells[:1], suggested=VERBS.cells[1:]),
        '[\n  "{1}aban",  # on the cell',
    ),
    "lemma": (with_verbs(lexemes=(replace(HABLAR, lemma="hablo"),)), 'stem = "habl" },  # on hablar'),
    "recut": (RECUT, '"{1}ban",  # on the cell'),
    "merge": (MERGED, '# on the verbs\n# on the fragment\n[[class]]\nid = "C1"'),
    "merged lexeme": (MERGED, '"llegar",  # on llegar'),
    "split": (SPLIT, '"hablar",  # on hablar'),
    "renumber": (
        replace(GRAMMAR, classes=(NOUNS, replace(VERBS, id="C7"), FRAGMENT)),
        '# on the verbs\n[[class]]\nid = "C7"',
    ),
    "rename slot": (
        replace(GRAMMAR, slots=(replace(GRAMMAR.slots[0], name="object"),)),
        '# on the slot\n[[slot]]\nname = "object"',
    ),
    "retype rule": (replace(GRAMMAR, rules=(RETYPED,)), '+ i", status = "approved" },  # on the rule'),
    "delete lexeme": (
        with_verbs(lexemes=(CANTAR,)),
        'a line that is gone in class C1: "hablar"\n# above hablar\n# on hablar\n[[class]]\nid = "C1"',
    ),
    "delete all": (Grammar(), 'gone in class C2: "llegar"\n# on llegar'),
}


@pytest.mark.parametrize("edit", EDITS)
def test_comments_follow_an_edit_and_come_home_on_undo(file, edit):
    edited, expected = EDITS[edit]
    for _ in range(2):
        file.save(edited)
        text = file.path.read_text()
        assert expected in text
        assert [text.count(comment) for comment in COMMENTS] == [1] * len(COMMENTS)
        assert loads(text) == edited
    file.save(GRAMMAR)
    assert file.path.read_text() == TEXT


def test_comments_come_home_after_a_long_run_of_edits(file):
    for edited, _ in EDITS.values():
        file.save(edited)
    file.save(GRAMMAR)
    assert file.path.read_text() == TEXT


def test_comments_survive_in_layouts_that_saving_tidies(file):
    file.path.write_text("""format = 3 # a
    orthography.case = 'keep' # b
    [[class]] # c
    id = "#1"
    edited = false # d
    note = '''
    # no comment''' # e
    cells = ["{1}", "{1}s"] # f
    # g
    [[class.lexemes]]
    lemma = "cat" # h
    exceptions = { "~s" = [ # i
      "kine", # j
    ] }""")
    grammar = file.load()
    file.save(grammar)
    text = file.path.read_text()
    assert all(f"# {letter}" in text for letter in "abcdefghij")
    assert text.count("no comment") == 1
    assert '  # g\n  { lemma = "cat", exceptions = { "~s" = "kine" } },  # h  # i  # j\n' in text
    assert loads(text) == grammar


def test_a_copy_saved_elsewhere_has_the_comments(file, tmp_path):
    file.moved_to(tmp_path / "copy.morph.toml").save(GRAMMAR)
    assert (tmp_path / "copy.morph.toml").read_text() == TEXT


def test_a_hand_edit_is_never_overwritten_silently(file):
    assert not file.changed_on_disk()
    stamp = file.path.stat()
    file.path.write_text(TEXT.replace("pasar", "pesar"))
    os.utime(file.path, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert file.changed_on_disk()
    with pytest.raises(Conflict, match="changed elsewhere"):
        file.save(MERGED)
    assert "pesar" in file.path.read_text()
    file.load()
    assert file.save(MERGED) is None


def test_a_hand_edit_that_cannot_be_read_is_left_as_it_is(file):
    file.path.write_text("format = 1\nclas = []")
    with pytest.raises(MorphError, match=r"es\.morph\.toml, line 2"):
        file.load()
    with pytest.raises(Conflict):
        file.save(GRAMMAR)
    assert file.path.read_text() == "format = 1\nclas = []"


def test_a_file_that_was_never_read_is_not_overwritten(file):
    with pytest.raises(Conflict, match="already exists"):
        GrammarFile(file.path).save(MERGED)


def test_forcing_keeps_each_other_version(file):
    backups = []
    for version in ("one", "two"):
        file.path.write_text(version)
        backups.append(file.save(MERGED, force=True))
    assert [backup.read_text() for backup in backups] == ["one", "two"]
    assert load(file.path) == MERGED
    assert list(file.path.parent.glob("*.morph.toml")) == [file.path]


def test_a_deleted_file_is_put_back(file):
    file.path.unlink()
    file.save(GRAMMAR)
    assert file.path.read_text() == TEXT


def test_saving_works_again_once_the_disk_has_room(file, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        with pytest.raises(MorphError, match="the disk is full"):
            file.save(MERGED)
    assert [path.read_text() for path in file.path.parent.iterdir()] == [TEXT]
    file.save(MERGED)
    assert load(file.path) == MERGED


RIVAL = """
import sys
from dataclasses import replace
from grammars.file import Conflict, GrammarFile

file, saved = GrammarFile(sys.argv[1]), 0
print(flush=True)
sys.stdin.read()
while saved < 40:
    grammar = file.load()
    try:
        file.save(replace(grammar, note=grammar.note + sys.argv[2]))
        saved += 1
    except Conflict:
        pass
"""


def test_two_processes_lose_none_of_each_others_saves(tmp_path):
    path = tmp_path / "shared.morph.toml"
    save(Grammar(), path)
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "cwd": Path(__file__).parents[3]}
    rivals = [subprocess.Popen([sys.executable, "-c", RIVAL, path, mark], **options) for mark in "ab"]
    for rival in rivals:
        with rival.stdout:
            rival.stdout.readline()
    for rival in rivals:
        rival.stdin.close()
    assert [rival.wait() for rival in rivals] == [0, 0]
    assert sorted(load(path).note) == ["a"] * 40 + ["b"] * 40
