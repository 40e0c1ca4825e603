"""Debian's hunspell on our dictionary after 500 answers, against `analyze` and the language's own checker."""

import os
import random
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import mean

from benchmarks import generation
from benchmarks.asking import Desk
from benchmarks.common import cost, script
from benchmarks.speakers import CHECKED, accepted
from benchmarks.treebanks import DEVELOPMENT, HELD_OUT, Treebank

_SLIPS, _SUGGESTED = 3000, 150


def _hunspell(dictionary: Path, option: str, words: Iterable[str]) -> list[str]:
    return subprocess.run(
        ["hunspell", "-i", "utf-8", "-d", dictionary, option],
        input="".join(word + "\n" for word in words),
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"LC_ALL": "C.UTF-8"},
        check=True,
    ).stdout.splitlines()


def _slip(word: str, letters: str, pick: random.Random) -> str:
    """A word with one letter added, dropped, replaced, or swapped with the next."""
    place, letter = pick.randrange(len(word)), pick.choice(letters)
    start, here, rest = word[:place], word[place], word[place + 1 :]
    return start + pick.choice([letter + here + rest, rest, letter + rest, rest[:1] + here + rest[1:]])


def measure(treebank: Treebank, folder: Path, answers: Path | None) -> dict[str, float]:
    desk, name = Desk(folder, treebank.name), treebank.name
    if not desk.path.exists():
        desk.run("induce", treebank.text)
        if answers and (kept := answers / f"{name}.500.tsv").exists():
            desk.run("teach", kept)
        else:
            for size in generation.ROUNDS:
                generation.answered(desk, treebank, size)
        desk.run("induce", "--approve", "all", "--approve-rules", "all")
    desk.run("export", "-o", folder)
    desk.run("export", "-o", folder, "--format", "wordlist")
    writing = cost([script("morph-tui"), "export", "-g", desk.path, "-o", folder, "--format", "hunspell"])
    with tempfile.TemporaryFile() as nothing:
        loading = cost(["hunspell", "-l", "-d", folder / name], nothing)
    tokens = Counter[str]()
    for row, count in treebank.unseen.items():
        tokens[treebank.fold(row.form)] += count
    # Hunspell asks for the capital of a German noun, and takes one on any word.
    upper = {word: word.replace("i", "İ", word[0] == "i" and name == "tr").capitalize() for word in tokens}
    refused = set(_hunspell(folder / name, "-L", [*tokens, *upper.values()]))
    ours = {word for word in tokens if word not in refused or upper[word] not in refused}
    call = [script("analyze"), "--fst", folder / f"{name}.analyzer.fst"]
    lines = subprocess.check_output(call, input="\n".join(tokens), encoding="utf-8").splitlines()
    analyzed = {line.split("\t")[0] for line in lines if line and not line.endswith("\tinf")}
    figures = {
        "Agrees with `analyze`, words": 100 * mean((word in ours) == (word in analyzed) for word in tokens),
        "Tokens accepted": 100 * sum(tokens[x] for x in ours) / tokens.total(),
        "Tokens in the corpus's word list": 100
        * sum(tokens[x] for x in tokens if x in treebank.corpus.counts)
        / tokens.total(),
        "Megabytes": sum((folder / f"{name}.{x}").stat().st_size for x in ("aff", "dic")) / 1e6,
        "CPU seconds to write": writing.cpu_seconds,
        "CPU seconds to load": loading.cpu_seconds,
    }
    figures["Points gained"] = figures["Tokens accepted"] - figures["Tokens in the corpus's word list"]
    if name in CHECKED:
        pick, letters = random.Random(0), "".join(filter(str.isalpha, treebank.corpus.counts))
        right = sorted(accepted(name, (word for word in tokens if len(word) > 2)))
        slips = {
            _slip(word, letters, pick): word
            for word in pick.choices(right, [tokens[x] for x in right], k=_SLIPS)
        }
        wrong = sorted(slips.keys() - accepted(name, slips))
        caught = set(_hunspell(folder / name, "-L", wrong))
        figures["Slips caught"] = 100 * len(caught) / len(wrong)
        asked = pick.sample(sorted(caught), _SUGGESTED)
        rows = (line.split(" ", 4) for line in _hunspell(folder / name, "-a", asked) if line[:1] == "&")
        offered = {row[1]: [treebank.fold(x) for x in row[4].split(", ")[:5]] for row in rows}
        figures["Right word among five suggestions"] = 100 * mean(
            slips[x] in offered.get(x, ()) for x in asked
        )
        listed = [x.split("\t")[0] for x in (folder / f"{name}.wordlist.tsv").read_text("utf-8").splitlines()]
        new = [word for word in listed if treebank.fold(word) not in treebank.corpus.counts]
        figures["Word list: predicted forms"] = len(new)
        if sample := pick.sample(new, min(len(new), 1000)):
            figures["Word list: those that are words"] = 100 * len(accepted(name, sample)) / len(sample)
    return figures


def run(
    data: Path,
    languages: Sequence[str] = DEVELOPMENT + HELD_OUT,
    points: Sequence[int] = (),
    answers: Path | None = None,
    keep: Path | None = None,
) -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {x: measure(Treebank(data, x), keep or Path(folder), answers) for x in languages}
    generation.report("The spell checker after 500 answers, %", results, HELD_OUT)


if __name__ == "__main__":
    generation.main(run)
