"""A made-up language with vowel harmony, a clitic, a zero morph, homonyms and a stem that changes."""

from itertools import product
from pathlib import Path

from grammars.model import Grammar
from induction.glossing import Glosser, take
from induction.readers.annotated import Analyses, Sentence
from induction.readers.annotated.words import Cell, analysed

NOUNS = {
    "kapa": "door",
    "tomuk": "log",
    "sulan": "fish",
    "dolu": "hill",
    "ketem": "boat",
    "mirik": "bee",
    "pesi": "cat",
    "linet": "net",
}
VERBS = {"baruk": "see", "tolam": "hit", "senik": "hear", "gidem": "want"}


def sentence(text, morphs, gloss):
    columns = zip(text.split(), morphs.split(), gloss.split(), strict=True)
    return Sentence(tuple(analysed(word, (Cell(cut, said),)) for word, cut, said in columns))


def noun(stem, plural=False, locative=False):
    vowel = "a" if set(stem) & set("aou") else "e"
    form = stem + f"l{vowel}r" * plural + f"d{vowel}" * locative
    return form, stem + "-lAr" * plural + "-dA" * locative, NOUNS[stem] + "-PL" * plural + "-LOC" * locative


def sentences():
    """Every noun in every form, but `pesi` and `dolu` only bare and plural. Final `-n` is PST, else CVB."""
    found = []
    for place, (stem, plural, locative) in enumerate(product(NOUNS, (False, True), (False, True))):
        if not (locative and stem in ("pesi", "dolu")):
            (one, first), (other, second) = (
                list(VERBS.items())[(place // 4 + place + n) % 4] for n in (0, 1)
            )
            words = [
                noun(stem, plural, locative),
                (f"ni{one}un", f"ni-{one}-un", f"1SG-{first}-CVB"),
                (f"{other}un.", f"Ø-{other}-un", f"3SG-{second}-PST"),
            ]
            found.append(sentence(*map(" ".join, zip(*words, strict=True))))
    return [
        *found,
        sentence("kapami nibarukun.", "kapa=mi ni-baruk-un", "door=Q 1SG-see-PST"),
        sentence("sulanmi tolamun ketem.", "sulan=mi Ø-tolam-un ketem", "fish=Q 3SG-hit-CVB boat"),
        sentence("tomuglarda", "tomuk-lAr-dA", "log-PL-LOC"),
        *[sentence("ol kapa", "ol kapa", "that door"), sentence("su ol", "su ol", "water be")] * 6,
    ]


def taught(lines, grammar=None):
    return take(grammar or Grammar(), Analyses(Path("text.txt"), "Toolbox", tuple(lines))).grammar


def glossed(glosser, line):
    """The morph line and the gloss line."""
    tokens = (glosser if isinstance(glosser, Glosser) else Glosser.of(glosser)).sentence(line).tokens
    return " ".join(x.morphs or x.form for x in tokens), " ".join(x.gloss or x.form for x in tokens)
