"""The default method's lexeme F1, class match, sides, time and memory, beside Linguistica and Morfessor.

Morfessor takes many minutes over all the corpora. With MORPH_PEERS=speed it runs only on es-news, for the
comparison of speed, and with MORPH_PEERS=none neither peer runs.
"""

import os
from collections.abc import Iterator
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from time import process_time

from benchmarks.common import cost, main, script, table
from benchmarks.peers import linguistica_groups, morfessor_groupings, morfessor_segmentations
from grammars.file import dumps, loads
from grammars.model import Grammar
from induction.corpus import Corpus, read_corpus
from induction.default import propose
from induction.evaluation.classes import class_match
from induction.evaluation.gold import read_classes, read_lexemes
from induction.evaluation.lexemes import lexeme_f1
from induction.grouping import lexeme_groups
from induction.proposal import Proposal

PEERS = os.environ.get("MORPH_PEERS", "all")
SHARED_TASK = {"pt-bible": 90.0, "mt-bible": 45.1, "fa-bible": 55.1}
"""The best SIGMORPHON 2021 entry for each language, scored from the teams' released outputs."""


@cache
def _corpus(data: Path, name: str) -> Corpus:
    return read_corpus([data / "corpora" / f"{name}.txt"])


@cache
def _proposal(data: Path, name: str) -> tuple[Proposal, float]:
    """What the method proposes, and the CPU seconds that it took."""
    corpus, start = _corpus(data, name), process_time()
    return propose(corpus), process_time() - start


@cache
def _grammar(data: Path, name: str) -> Grammar:
    """What the method proposes, saved and read again."""
    corpus = _corpus(data, name)
    found, _ = _proposal(data, name)
    grammar = Grammar(found.classes, found.slots, orthography=corpus.orthography, affixes=found.affixes)
    return loads(dumps(grammar))


@cache
def _morfessor(data: Path, name: str) -> tuple[dict[str, list[str]] | None, float]:
    """Its segmentations, and the CPU seconds that it trained for."""
    if PEERS == "none" or (PEERS == "speed" and name != "es-news") or not find_spec("morfessor"):
        return None, 0.0
    corpus, start = _corpus(data, name), process_time()
    return morfessor_segmentations(corpus), process_time() - start


def _f1_scores(data: Path, name: str) -> list[float | None]:
    corpus = _corpus(data, name)
    score = partial(lexeme_f1, gold=read_lexemes(data / "gold" / f"{name}.lexemes", corpus.orthography))
    stems = linguistica_groups(corpus) if PEERS != "none" and find_spec("linguistica") else None
    morphs, _ = _morfessor(data, name)
    return [
        score(lexeme_groups(_grammar(data, name), corpus.counts)).f1,
        score(stems).f1 if stems else None,
        max(score(groups).f1 for groups in morfessor_groupings(morphs)) if morphs else None,
        SHARED_TASK.get(name),
    ]


def _f1_rows(data: Path) -> Iterator[list[object]]:
    rows = []
    for path in sorted((data / "gold").glob("*.lexemes")):
        rows.append(_f1_scores(data, path.stem))
        yield [path.stem, *("" if score is None else score for score in rows[-1])]
    yield ["mean", *("" if None in column else mean(column) for column in zip(*rows, strict=True))]


def _shape_rows(data: Path) -> Iterator[list[object]]:
    standard = read_classes(data / "gold" / "spanish-classes.json")
    for path in sorted((data / "corpora").glob("*.txt")):
        name, grammar = path.stem, _grammar(data, path.stem)
        before = sum(slot.side == "before" for slot in grammar.slots)
        match = class_match(grammar.classes, standard, name) if name in standard.attested else ""
        types = f"{len(_corpus(data, name).counts):,}"
        yield [name, types, grammar.affixes, len(grammar.classes), before, len(grammar.slots) - before, match]


def _cost_rows(data: Path) -> Iterator[list[object]]:
    for name in ("es-news", "arn-mapudungun"):
        with TemporaryDirectory() as folder:
            text, grammar = data / "corpora" / f"{name}.txt", Path(folder, "grammar.morph.toml")
            spent = cost([script("morph-tui"), "induce", text, "-g", grammar])
        _, alone = _proposal(data, name)
        peer = _morfessor(data, name)[1] if name == "es-news" else 0.0
        yield [name, *spent, alone, peer or "", peer / spent.cpu_seconds or "", peer / alone or ""]


def run(data: Path) -> None:
    for peer in ("linguistica", "morfessor"):
        if not find_spec(peer):
            print(f"The {peer} package is not installed, so its column is empty.")
    header = ["Corpus", "Seconds", "CPU seconds", "MB", "Inducing alone", "Morfessor's CPU seconds"]
    header += ["Times faster, whole", "Times faster, inducing alone"]
    table("From file to saved grammar", header, _cost_rows(data))
    table("Lexeme F1", ["Corpus", "morph-tui", "Linguistica", "Morfessor", "Shared task"], _f1_rows(data))
    header = ["Corpus", "Types", "Sides", "Classes", "Slots before", "Slots after", "Class match"]
    table("What was found", header, _shape_rows(data))


if __name__ == "__main__":
    main(run)
