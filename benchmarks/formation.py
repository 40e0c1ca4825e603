"""New compounds and new words with clitics, after a whole treebank is taught."""

import gzip
import json
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from statistics import mean

from benchmarks import generation
from benchmarks.asking import Desk
from benchmarks.common import script
from benchmarks.treebanks import HELD_OUT, Treebank
from fst_export import Generator
from grammars.file import load, save
from grammars.formation import Formation

_LANGUAGES = ("fi", "de", "es", "id", "tr")
_GERMAN_LINKS = ("", "s", "es", "n", "en", "er", "e")


def _joined(path: Path) -> Iterator[tuple[str, str, str]]:
    """Each token of several words, with the lemma and the part of speech of its first."""
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        rows = [line.split("\t") for line in lines if line[0].isdecimal()]
    yield from ((x[1], y[2], y[3]) for x, y in pairwise(rows) if "-" in x[0])


def _is_compound(treebank: Treebank, lemma: str, pos: str, known: set[str]) -> bool:
    """Whether a lemma is made of known ones. Finnish marks the parts, and a German noun is two and a link."""
    if treebank.name != "de":
        return "#" in lemma and known.issuperset(map(treebank.fold, lemma.split("#")))
    text = treebank.fold(lemma)
    cuts = (cut for cut in range(3, len(text) - 3) if text[cut:] in known)
    return pos == "NOUN" and any(
        x in known for n in cuts for link in _GERMAN_LINKS if len(x := text[:n].removesuffix(link)) > 2
    )


def _share(desk: Desk, treebank: Treebank, pairs: set[tuple[str, str]]) -> float:
    """Of some words with their lemmas, how many get that lemma first, with no guess."""
    words = sorted({word for word, _ in pairs})
    call = [script("analyze"), "--json", "--fst", desk.folder / f"{desk.name}.analyzer.fst"]
    rows = map(
        json.loads, subprocess.check_output(call, input="\n".join(words), encoding="utf-8").splitlines()
    )
    found = {
        (x["word"], treebank.bare(y["lemma"])) for x in rows for y in x["analyses"][:1] if not y["guess"]
    }
    return 100 * mean(pair in found for pair in pairs)


def measure(treebank: Treebank, folder: Path) -> dict[str, float]:
    desk, fold, bare = Desk(folder, treebank.name), treebank.fold, treebank.bare
    if not desk.path.exists():
        desk.run("teach", treebank.path, "--approve")
    grammar = load(desk.path)
    forms, known = {fold(x.form) for x in grammar.words}, {bare(x.lemma) for x in grammar.words}
    unseen = treebank.path.with_name(f"{treebank.name}.unseen.conllu.gz")
    new = (x for x in treebank.unseen if bare(x.lemma) not in known)
    tests = {
        "compounds": {
            (fold(x.form), bare(x.lemma)) for x in new if _is_compound(treebank, x.lemma, x.tags[0], known)
        },
        "clitic forms": {
            (fold(x), bare(y))
            for x, y, _ in _joined(unseen)
            if bare(y) in known and fold(x) not in forms and x.isalpha()
        },
    }
    figures: dict[str, float] = {"Patterns": len(grammar.formation.patterns)}
    plain = Desk(folder, f"{treebank.name}-plain")
    save(replace(grammar, formation=Formation()), plain.path)
    for own, suffix in ((desk, ""), (plain, ", without patterns")):
        own.run("export", "-o", folder)
        for kind, pairs in tests.items():
            if len(pairs) >= 10:
                figures |= {
                    f"New {kind}": len(pairs),
                    f"New {kind} right{suffix}": _share(own, treebank, pairs),
                }
        exported = generation.Exported(_AsExported(folder, own.name), treebank)
        scores = exported.analysis() | exported.generation()
        figures |= {name + suffix: scores[name] for name in ("Lemma", "Reach", "Real") if name in scores}
    return figures


class _AsExported(Desk):
    def generator(self) -> Generator:
        return Generator(self.folder / f"{self.name}.generator.fst")


def run(data: Path, languages: Sequence[str] = _LANGUAGES, keep: Path | None = None, **_: object) -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {x: measure(Treebank(data, x), keep or Path(folder)) for x in languages}
    generation.report("After the whole treebank, %", results, HELD_OUT)


if __name__ == "__main__":
    generation.main(run)
