"""An export destroys nothing, gives nothing private away, and says when it is out of date."""

import base64
import re
import shutil
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest

from fst_export import FORMATS, Analyzer, export
from fst_export.openfst import FstFile, file_header
from grammars.file import save
from grammars.formation import Formation, Pattern
from grammars.model import Affix, Grammar, Lexeme, Slot, Word
from grammars.outputs import NotOurs
from tests.fst_export.samples import make_class, rule
from tests.tui.driver import opened
from tui import lookup
from tui.cli import main

NOUNS = make_class("C1", ["{1}=SG", "{1}s=PL"], ["gato"], pos="N")
DICTIONARY = """<lift version="0.13"><entry id="e"><lexical-unit><form lang="mi"><text>kurī</text></form>
</lexical-unit><note><form lang="en"><text>heard at the marae</text></form></note>
<sense><grammatical-info value="Noun"/><gloss lang="en"><text>dog</text></gloss></sense></entry></lift>"""
TABLE = "lemma\tform\ttags\tnotes\nlopen\tlopen\tV;NFIN\task Joost\nlopen\tloopt\tV;3;SG\t\n"


@pytest.mark.parametrize(
    ("command", "name", "text", "format"),
    [("teach", "words.lift", DICTIONARY, "lift"), ("learn", "verbs.tsv", TABLE, "unimorph")],
    ids=["dictionary", "table"],
)
def test_what_was_taught_is_not_exported_over(command, name, text, format, capsys):
    Path(name).write_text(text, encoding="utf-8")
    assert main([command, name]) == 0
    assert main(["export", "--format", format]) != 0
    assert name in capsys.readouterr().err
    assert Path(name).read_text(encoding="utf-8") == text
    main(["export", "--format", format, "--force"])
    assert text in [path.read_text(encoding="utf-8") for path in Path().glob(name + "*")]


@pytest.mark.parametrize("format", FORMATS)
def test_each_format_replaces_its_own_files_until_they_are_changed(format):
    export(Grammar((NOUNS,)), Path("a"), "g", format)
    shutil.copytree("a", "b")
    other = Grammar((make_class("C1", ["{1}=SG", "{1}s=PL"], ["perro"], pos="N"),))
    path = export(other, Path("b"), "g", format)[0]
    path.write_bytes(edited := path.read_bytes() + b"mine")
    with pytest.raises(NotOurs):
        export(other, Path("b"), "g", format)
    export(other, Path("b"), "g", format, force=True)
    assert path.with_name(path.name + ".1.bak").read_bytes() == edited != path.read_bytes()


def test_transducers_with_a_legend_of_format_1_are_read_and_exported_over():
    legend = b'{"morph-tui": 1, "kind": "analyzer", "orthography": {}, "source": "g.morph.toml", '
    legend += b'"before": [], "cells": ["+N+PL"], "after": []}'
    path = export(Grammar((NOUNS,)), Path(), "g")[0]
    file = FstFile(path.read_bytes())
    header = file_header(file.start, len(file.heads), file.inputs._replace(name=legend), file.outputs)
    path.write_bytes(header + bytes(file.words))
    assert Analyzer(path).analyze("gatos")[0].lemma == "gato"
    export(Grammar((NOUNS,)), Path(), "g")
    assert legend not in path.read_bytes()


def unpacked(content):
    """Some bytes, with all that is compressed inside them."""
    for packed in re.findall(rb"(?:^|=)([A-Za-z0-9+/]{16,}=*)", content):
        with suppress(ValueError, zlib.error):
            content += unpacked(zlib.decompress(base64.b64decode(packed[: len(packed) // 4 * 4])))
    return content


@pytest.mark.parametrize("format", FORMATS)
def test_notes_are_exported_only_when_asked_for_and_folders_never(format):
    lexemes = (Lexeme("gato", ("gato",), note="hush", gloss="cat"),)
    grammar = Grammar(
        (replace(NOUNS, lexemes=lexemes, note="hush", slots=("s",)),),
        (Slot("s", "after", (Affix("ne", ("Q",)),), note="hush"),),
        (replace(rule("o -> u / _ + n"), note="hush"),),
        note="hush",
        formation=Formation((Pattern("clitic", ("N",), clitics=("=ka",), note="hush"),)),
        words=(Word("y", "y", ("CONJ",), note="hush"),),
    )
    Path("Land claim").mkdir()
    save(grammar, "Land claim/g.morph.toml")
    for folder, options in [("plain", []), ("full", ["--notes"])]:
        assert (
            main(["export", "-g", "Land claim/g.morph.toml", "-o", folder, "--format", format, *options]) == 0
        )
    plain, full = (b"".join(unpacked(x.read_bytes()) for x in Path(f).iterdir()) for f in ("plain", "full"))
    assert b"hush" not in plain
    assert b"Land claim" not in plain + full
    assert (b"hush" in full) == (format in ("lexc", "html", "lift"))
    assert format != "fst" or b"cat" in plain


@pytest.mark.parametrize(("home", "output"), [(".", "."), (".", "build"), ("work/spanish", "usb")])
def test_an_analyzer_knows_that_it_is_stale_whatever_its_grammar_is_called(home, output, capsys):
    def notice():
        lookup.analyze(["--fst", f"{output}/a.analyzer.fst", "gato"])
        return capsys.readouterr().err

    Path(home).mkdir(parents=True, exist_ok=True)
    save(Grammar((NOUNS,)), first := Path(home, "a.morph.toml"))
    export(Grammar((NOUNS,)), Path(output), "a", source=first)
    save(Grammar(words=(Word("kurī", "kurī"),)), Path(home, "maori.morph.toml"))
    renamed = first.rename(Path(home, "spanish.morph.toml"))
    assert notice() == ""
    save(Grammar((NOUNS,), words=(Word("y", "y"),)), renamed)
    assert "spanish.morph.toml" in notice()
    renamed.unlink()
    assert notice() == ""


async def test_the_app_refuses_a_persons_file_and_offers_to_keep_a_copy():
    Path("es.analyzer.fst").write_text("mine")
    async with opened(Grammar((NOUNS,)), text="") as driver:
        await driver.keys("e")
        assert "f replaces it" in " ".join(driver.screen.replace("│", " ").split())
        assert Path("es.analyzer.fst").read_text() == "mine"
        await driver.keys("f")
    assert Path("es.analyzer.fst.1.bak").read_text() == "mine"
    assert Analyzer("es.analyzer.fst").analyze("gatos")
