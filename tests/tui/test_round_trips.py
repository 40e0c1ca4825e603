"""What `gloss` and `export` write for other programs, `teach` takes back."""

from pathlib import Path

import pytest

from grammars.file import load
from tui.cli import main

SENTENCES = [
    ("Watoto walilala.", "wa-toto wa-li-lala", "PL-child 3PL-PST-sleep"),
    ("“Mtoto analala?”", "m-toto a-na-lala", "SG-child 3SG-PRS-sleep"),
    ("Ng'ombe — wanakula, je", "ng'ombe — wa-na-kula je", "cow — 3PL-PRS-eat Q"),
    ("Mtu alikulaje?", "m-tu a-li-kula=je", "SG-person 3SG-PST-eat=how"),
    ("sumulat watu", "s<um>ulat-Ø wa-tu", "<AV>write-NPST PL-person"),
]


def run(*arguments):
    assert not main(list(arguments))


def said(name):
    grammar = load(Path(f"{name}.morph.toml"))
    words = {(w.form, w.lemma, w.tags, w.morphs, w.gloss, w.count) for w in grammar.words if w.morphs}
    lexemes = {(lexeme.lemma, lexeme.gloss) for cls in grammar.classes for lexeme in cls.members}
    affixes = {(slot.side, affix.form, affix.tags) for slot in grammar.slots for affix in slot.affixes}
    return words, lexemes, affixes, set(grammar.examples)


@pytest.mark.parametrize("format", ["toolbox", "flextext", "conllu", "lift"])
def test_a_grammar_taught_from_our_output_has_all_that_the_first_had(format):
    records = "".join("\\t {}\n\\m {}\n\\g {}\n\n".format(*lines) for lines in SENTENCES)
    Path("glossed.txt").write_text(records, encoding="utf-8")
    Path("text.txt").write_text("\n".join(text for text, _, _ in SENTENCES), encoding="utf-8")
    run("teach", "glossed.txt", "-g", "first.morph.toml")
    if format == "lift":
        run("export", "-g", "first.morph.toml", "--format", format)
    else:
        run("gloss", "text.txt", "-g", "first.morph.toml", "--format", format, "-o", f"first.{format}")
    run("teach", f"first.{format}", "-g", "second.morph.toml")
    (words, *rest), (words_again, *rest_again) = said("first"), said("second")
    assert len(words) == 11 and words == words_again and rest == rest_again
