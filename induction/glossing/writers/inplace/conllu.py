"""CoNLL-U in place. Empty columns are filled, and MISC says which: `Guess=?3f09a,LEMMA,UPOS,FEATS`."""

from __future__ import annotations

import re
from collections.abc import Mapping

from induction.glossing.writers.conllu import COLUMNS, analysis_of, marked
from induction.glossing.writers.inplace.original import Original
from induction.readers.annotated import Sentence, Token, conllu
from induction.readers.annotated.guesses import CONLLU_KEYS, conllu_row, is_glossed, misc_of
from induction.readers.annotated.source import tidy

Row = Mapping[str, str]


def fill(original: Original) -> str:
    lines = original.lines()
    starts = {record.line: record for record in conllu.records(original.blocks, original.chooser)}
    names: list[str] = list(COLUMNS)
    sentences: list[tuple[object, dict[int, Row]]] = []
    for number, line in enumerate(lines):
        cells = line.rstrip("\r\n").split("\t")
        if line.lstrip("\ufeff").startswith("# global.columns"):
            names = line.partition("=")[2].split()
        if number + 1 in starts or not line.strip():
            sentences.append((starts.get(number + 1), {}))
        row: Row = dict(zip(names, cells, strict=False))
        if sentences and len(cells) == len(names) and conllu.ID.fullmatch(row.get("ID", "").lstrip("\ufeff")):
            sentences[-1][1][number] = row
    for sentence, rows in sentences:
        words = {
            n: conllu_row(x, only_untouched=True) for n, x in rows.items() if not set(x["ID"]) & set("-.")
        }
        is_wanted = any(_wants_lemma(row) or _wants_gloss(row, original) for row in words.values())
        if isinstance(sentence, Sentence) and "MISC" in names and is_wanted:
            tokens = original.glossed(sentence, [tidy(row["FORM"]) for row in words.values()])
            whole = _glossed_as_one(rows)
            for (number, row), token in zip(words.items(), tokens, strict=True):
                is_useful = is_glossed(token) or CONLLU_KEYS[1] in misc_of(rows[number])
                filled = _filled(
                    row, token, is_useful and _wants_gloss(row, original) and row["ID"] not in whole
                )
                original.added += filled != row and is_glossed(token)
                if {**filled, "MISC": misc_of(filled)} != {**rows[number], "MISC": misc_of(rows[number])}:
                    lines[number] = "\t".join(filled.values()) + "".join(re.findall("[\r\n]", lines[number]))
    return "".join(lines)


def _glossed_as_one(rows: Mapping[int, Row]) -> set[str]:
    """The ids of the words in multiword tokens that have a gloss."""
    spans = (
        row["ID"].lstrip("\ufeff").split("-") for row in rows.values() if "-" in row["ID"] and _has_gloss(row)
    )
    return {str(n) for first, last in spans for n in range(int(first), min(int(last), int(first) + 100) + 1)}


def _has_gloss(row: Row) -> bool:
    return bool(misc_of(row).keys() & {"MSeg", "MGloss", "Gloss", CONLLU_KEYS[1]})


def _wants_lemma(row: Row) -> bool:
    return row.get("LEMMA") == "_" and CONLLU_KEYS[0] not in misc_of(row)


def _wants_gloss(row: Row, original: Original) -> bool:
    """A word with a lemma gains a gloss only where that would not just repeat its tags."""
    return not _has_gloss(row) and (_wants_lemma(row) or original.settings.has_glosses)


def _filled(row: Row, token: Token, wants_gloss: bool) -> Row:
    if not token.is_word or {"Typo=Yes", "Foreign=Yes"} & set(row.get("FEATS", "").split("|")):
        return row
    tagging, glossing = analysis_of(token)
    had = {**misc_of(row), **row}
    has_pos = any(had.get(name, "_") != "_" for name in ("UPOS", "XPOS"))
    # The tags of another part of speech than the person's would be wrong.
    is_other = any(
        had.get(name, "_") not in ("_", tagging[name]) for name in tagging.keys() & {"UPOS", "XPOS"}
    )
    has_tags = is_other or any(had.get(name, "_") != "_" for name in ("FEATS", "Tags"))
    closed = {"UPOS": has_pos, "XPOS": has_pos, "FEATS": has_tags, "Tags": has_tags}
    tagging = {name: x for name, x in tagging.items() if not closed.get(name) and name in (*row, "Tags")}
    groups = (
        tagging if _wants_lemma(row) and token.lemma else {},
        glossing if wants_gloss else {},
    )
    return marked(row, groups, is_guess=token.is_guess, always=True)
