"""The default method's cuts, lexemes, classes, time and memory, beside Linguistica and Morfessor.

Morfessor takes many minutes over all the corpora. With MORPH_PEERS=speed it runs only on es-news, for the
comparison of speed, and with MORPH_PEERS=none neither peer runs.
"""

import os
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from time import process_time

from benchmarks.common import cost, main, script, table
from benchmarks.peers import linguistica_groups, morfessor_groupings, morfessor_segmentations
from benchmarks.proposals import HELD_OUT, boundary_score, corpus, lexeme_score, proposed, with_gold
from grammars.model import Grammar
from induction.evaluation.boundaries import boundary_f1
from induction.evaluation.classes import class_match
from induction.evaluation.gold import read_classes, read_lexemes, read_segments
from induction.evaluation.lexemes import lexeme_f1

PEERS = os.environ.get("MORPH_PEERS", "all")
SHARED_TASK = {"pt-bible": 90.0, "mt-bible": 45.1, "fa-bible": 55.1}
"""The best SIGMORPHON 2021 entry for each language, scored from the teams' released outputs."""


@cache
def _grammar(data: Path, name: str) -> Grammar:
    return proposed(corpus(data, name))


@cache
def _morfessor(data: Path, name: str) -> tuple[dict[str, list[str]] | None, float]:
    """Its segmentations, and the CPU seconds that it trained for."""
    if PEERS == "none" or (PEERS == "speed" and name != "es-news") or not find_spec("morfessor"):
        return None, 0.0
    source, start = corpus(data, name), process_time()
    return morfessor_segmentations(source), process_time() - start


def _boundary_scores(data: Path, name: str) -> list[float | None]:
    gold = read_segments(data / "gold" / f"{name}.segments.tsv", corpus(data, name).orthography)
    morphs, _ = _morfessor(data, name)
    return [
        boundary_score(data, name, _grammar(data, name)),
        boundary_f1(morphs, gold).f1 if morphs else None,
    ]


def _lexeme_scores(data: Path, name: str) -> list[float | None]:
    source = corpus(data, name)
    score = partial(lexeme_f1, gold=read_lexemes(data / "gold" / f"{name}.lexemes", source.orthography))
    stems = linguistica_groups(source) if PEERS != "none" and find_spec("linguistica") else None
    morphs, _ = _morfessor(data, name)
    return [
        lexeme_score(data, name, _grammar(data, name)),
        score(stems).f1 if stems else None,
        max(score(groups).f1 for groups in morfessor_groupings(morphs)) if morphs else None,
        SHARED_TASK.get(name),
    ]


def _score_rows(
    data: Path, suffix: str, scores: Callable[[Path, str], list[float | None]]
) -> Iterator[list[object]]:
    rows = {}
    for name in with_gold(data, suffix):
        rows[name] = scores(data, name)
        yield [name + " (held out)" * (name in HELD_OUT), *("" if x is None else x for x in rows[name])]
    development = [row for name, row in rows.items() if name not in HELD_OUT]
    for title, own in (("development", development), ("mean", list(rows.values()))):
        yield [title, *("" if None in column else mean(column) for column in zip(*own, strict=True))]


def _shape_rows(data: Path) -> Iterator[list[object]]:
    standard = read_classes(data / "gold" / "spanish-classes.json")
    for path in sorted((data / "corpora").glob("*.txt")):
        name, grammar = path.stem, _grammar(data, path.stem)
        before = sum(slot.side == "before" for slot in grammar.slots)
        match = class_match(grammar.classes, standard, name) if name in standard.attested else ""
        types = f"{len(corpus(data, name).counts):,}"
        yield [name, types, grammar.affixes, len(grammar.classes), before, len(grammar.slots) - before, match]


def _cost_row(text: Path) -> list[float]:
    """The median of three runs of the whole command."""
    with TemporaryDirectory() as folder:
        runs = [
            cost([script("morph-tui"), "induce", text, "-g", Path(folder, f"{n}.morph.toml")])
            for n in range(3)
        ]
    return list(sorted(runs)[1])


def _cost_rows(data: Path) -> Iterator[list[object]]:
    spent, peer = _cost_row(data / "corpora" / "es-news.txt"), _morfessor(data, "es-news")[1]
    yield ["es-news", f"{len(corpus(data, 'es-news').counts):,}", *spent, peer or "", peer / spent[1] or ""]
    counts = corpus(data, "arn-mapudungun").counts
    with TemporaryDirectory() as folder:
        tenth = Path(folder, "tenth.txt")
        tenth.write_text(
            "".join(f"{w}\t{n}\n" for w, n in islice(counts.items(), len(counts) // 10)), "utf-8"
        )
        yield ["arn-mapudungun, the commonest tenth", f"{len(counts) // 10:,}", *_cost_row(tenth), "", ""]
    yield ["arn-mapudungun", f"{len(counts):,}", *_cost_row(data / "corpora" / "arn-mapudungun.txt"), "", ""]


def run(data: Path) -> None:
    for peer in ("linguistica", "morfessor"):
        if not find_spec(peer):
            print(f"The {peer} package is not installed, so its column is empty.")
    header = ["Corpus", "Types", "Seconds", "CPU seconds", "MB", "Morfessor's CPU seconds", "Times faster"]
    table("From file to saved grammar", header, _cost_rows(data))
    table(
        "Boundary F1",
        ["Corpus", "morph-tui", "Morfessor"],
        _score_rows(data, ".segments.tsv", _boundary_scores),
    )
    header = ["Corpus", "morph-tui", "Linguistica", "Morfessor", "Shared task"]
    table("Lexeme F1", header, _score_rows(data, ".lexemes", _lexeme_scores))
    header = ["Corpus", "Types", "Sides", "Classes", "Slots before", "Slots after", "Class match"]
    table("What was found", header, _shape_rows(data))


if __name__ == "__main__":
    main(run)
