"""However a file is damaged, reading it ends, and raises no error but the product's own."""

import os
import random
import re
from collections import Counter
from contextlib import suppress

import pytest

from grammars.errors import MorphError
from induction.glossing.writers import WRITERS
from induction.readers.annotated import Chooser, read_analyses, recognise
from induction.readers.annotated.records import Sentence
from induction.readers.corpus import read_corpus
from tests.induction.annotated.samples import ALL, EXAMPLES, SHEET
from tests.induction.annotated.test_examples import PAPER

ROUNDS = int(os.environ.get("MORPH_FUZZ_ROUNDS", 400))
NOISE = [
    *"-=~<>*\\\t\n \"',;.#|_@0²Ø\u0301\u00a0\x1c",
    "  ",
    "???",
    "***",
    "1-9",
    "9" * 30,
    "\n\\tx ",
    "\n\\lx ",
    "",
]
OPTIONS = [None, None, None, "gloss=mb", "mb", "ge,morphs=tx", "text=", "lemma", "tx,ref", "Gloss"]


def damaged(text, chance):
    """XML is mostly damaged inside its values, as its parser would refuse anything else at once."""
    is_xml = text.startswith("<") and chance.random() < 0.9
    pieces = re.split(r'((?<=>)[^<>\n]+(?=<)|(?<==")[^"]*(?="))' if is_xml else r"([^\W_]+|.|\n)", text)
    noise = [each for each in NOISE if not (is_xml and each in '<"\x1c')] + [""]
    for _ in range(chance.randint(1, 8)):
        one, other = (chance.randrange(1, len(pieces), 2) for _ in range(2))
        sign = chance.choice(noise)
        pieces[one] = chance.choice([sign, "", pieces[other], pieces[one] + sign, sign + pieces[one]])
    lines = "".join(pieces).split("\n")
    if chance.random() < 0.4:
        lines[chance.randrange(len(lines))] = chance.choice(["", *lines])
    return "\n".join(lines)


@pytest.mark.parametrize("name", ALL)
def test_a_damaged_file_is_read_or_refused(name, tmp_path):
    chance, format = random.Random(name), recognise(ALL[name])
    outcomes = Counter()
    for _ in range(ROUNDS):
        text = damaged(ALL[name], chance)
        recognise(text)
        for read in (format.text, format.records):
            try:
                found = list(read([text], Chooser(tmp_path, chance.choice(OPTIONS), lambda notice: None)))
            except MorphError:
                outcomes["refused"] += 1
                continue
            outcomes["read"] += 1
            for write in WRITERS.values():
                "".join(write(each for each in found if isinstance(each, Sentence))).encode()
    assert outcomes["read"] > ROUNDS / 4
    assert outcomes["refused"]


FURTHER = EXAMPLES | {
    "paper": PAPER,
    "sheet": SHEET,
    "list": "1\tcat\tpaka\n2\tsleep\tlala\n3\tdog\tmbwa\n",
    "FLEx's MDF": "\\lx lal\n\\lc_Swa lala\n\\sn 1\n\\ps_en v\n\\g_en sleep\n\\dn dormir\n\\pdv ku-\n",
}
COLUMNS = [None, None, None, None, "headword=3,gloss=2", "headword=1", "gloss=9", "2", "headword=2,morphs=3"]


@pytest.mark.parametrize("name", FURTHER)
def test_a_damaged_file_is_told_apart_and_read_or_refused(name, tmp_path):
    chance, path, read = random.Random(name), tmp_path / "sample", 0
    for _ in range(ROUNDS // 3):
        path.write_text(damaged(FURTHER[name], chance), "utf-8")
        tier = chance.choice(COLUMNS)
        with suppress(MorphError):
            read += read_analyses(path, tier=tier) is not None
        with suppress(MorphError):
            read_corpus([path], tier=tier)
    assert read > ROUNDS / 50
