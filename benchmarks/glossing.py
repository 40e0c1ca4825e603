"""Glossed text and dictionaries, through `teach`, `gloss`, `export`, `analyze` and `generate`.

Set GLOSSING_SET=dev to score on the development sets, which are the ones to tune on, and GLOSSING_PARTS to
some of: words, analyzer, doubt, untuned, small, files, dictionary, speed.
"""

import json
import os
import subprocess
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

from benchmarks.common import Cost, cost, main, script, table
from grammars import leipzig, load
from grammars.forms import word_reading
from induction.glossing import CACHE_SUFFIX, Glosser
from induction.glossing.glosser import DOUBTFUL
from induction.readers.annotated import read_analyses

LANGUAGES = {"ddo": "Tsez", "usp": "Uspanteko", "nyb": "Nyangbo"}
UNTUNED = (
    *(f"glossed/{name}.cldf.csv" for name in ("arta", "bora", "tabasaran")),
    *("glossed/kakabe.toolbox.txt", "glossed/kalamang.flextext", "lexicons/palula.mdf.sfm"),
)
"""The last fifth of the sentences of each is the test set. No weight or threshold was tuned on them."""
SIZES = (100, 1_000)


class Gold(NamedTuple):
    text: str
    morphs: list[str]
    glosses: list[str]
    parts: list[str]


class Split(NamedTuple):
    name: str
    taught: Sequence[Gold]
    test: Sequence[Gold]
    file: Path | None = None
    """The file that has just the taught sentences, if there is one."""


def gold_of(path: Path) -> list[Gold]:
    """The lines as they stand in the file, not as the product reads them."""
    records = (record for record in path.read_text("utf-8").split("\n\n") if record.strip())
    fields = ({line[1]: line[3:] for line in record.split("\n") if line} for record in records)
    return [Gold(x["t"], x["m"].split(), x["g"].split(), x.get("p", "").split()) for x in fields]


def _untuned(path: Path) -> Split:
    analyses, found = read_analyses(path), []
    assert analyses
    examples = {x.written: x for entry in analyses.entries for x in entry.examples}
    for sentence in (*analyses.sentences, *examples.values()):
        tokens = [x for x in sentence.tokens if x.is_word]
        if tokens and all(x.morphs and x.gloss for x in tokens):
            text, morphs, glosses = (
                ["_".join(getattr(x, name).split()) for x in tokens]
                for name in ("written", "morphs", "gloss")
            )
            parts = ["_".join((x.pos or "-".join(x.morph_pos) or "?").split()) for x in tokens]
            found.append(Gold(" ".join(text), morphs, glosses, parts if set(parts) != {"?"} else []))
    cut = len(found) * 4 // 5
    return Split(path.name.partition(".")[0].capitalize(), found[:cut], found[cut:])


def _bare(token: str) -> str:
    return token.strip('.,;:!?"“”«»¡¿()…').lower() or token


def _run(command: str, *arguments: str | Path, lines: Iterable[str] = ()) -> str:
    text = "".join(line + "\n" for line in lines)
    done = subprocess.run([script(command), *arguments], input=text, capture_output=True, encoding="utf-8")
    if done.returncode and not done.stdout:
        raise RuntimeError(done.stderr)
    return done.stdout


class Project:
    """A folder in which a file has been taught."""

    def __init__(self, source: Path | Sequence[Gold]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        self.folder = Path(self._scratch.name)
        self.grammar = self.folder / "g.morph.toml"
        if not isinstance(source, Path):
            tiers = (zip("tmgp", (x.text, *map(" ".join, x[1:])), strict=True) for x in source)
            records = ("".join(f"\\{name} {line}\n" for name, line in own if line) for own in tiers)
            (source := self.folder / "taught.txt").write_text("\n".join(records), "utf-8")
        self.teaching = cost([script("morph-tui"), "teach", source, "-g", self.grammar])
        (first := self.folder / "first.txt").write_text("a\n", "utf-8")
        self.learning = cost([script("morph-tui"), "gloss", first, "-g", self.grammar])
        """The first `gloss`, which learns from the taught sentences."""

    def gloss(self, lines: Iterable[str]) -> list[list[str]]:
        """The glosses of each line's tokens."""
        printed = _run("morph-tui", "gloss", "-g", self.grammar, lines=lines).split("\n")
        return [line.split() for line in printed[2::4]]

    def export(self) -> Cost:
        return cost([script("morph-tui"), "export", "-g", self.grammar, "-o", self.folder])

    def look_up(self, command: str, lines: Iterable[str], *options: str) -> list[Any]:
        path = self.folder / f"g.{'analyzer' if command == 'analyze' else 'generator'}.fst"
        return list(
            map(json.loads, _run(command, "--json", "--fst", path, *options, lines=lines).splitlines())
        )


@cache
def _taught(path: Path) -> Project:
    return Project(path)


_exported = cache(Project.export)


def by_lookup(split: Split) -> list[list[str]]:
    """Each token's commonest gloss."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence in split.taught:
        for token, gloss in zip(sentence.text.split(), sentence.glosses, strict=False):
            counts[_bare(token)][gloss] += 1
    best = {word: glosses.most_common(1)[0][0] for word, glosses in counts.items()}
    return [[best.get(_bare(token), "") for token in x.text.split()] for x in split.test]


def _untaught(split: Split) -> list[tuple[int, int, str, str]]:
    """The sentence, the place, the word and the gloss of each test token whose word was not taught."""
    seen = {_bare(token) for sentence in split.taught for token in sentence.text.split()}
    return [
        (line, place, _bare(token), gloss)
        for line, x in enumerate(split.test)
        for place, (token, gloss) in enumerate(zip(x.text.split(), x.glosses, strict=False))
        if _bare(token) not in seen and any(map(str.isalpha, token))
    ]


def _percent(rights: Iterable[bool]) -> float:
    return 100.0 * mean([*rights] or [False])


def word_accuracy(found: Sequence[Sequence[str]], test: Sequence[Gold]) -> float:
    """Tokens are compared by position, exactly, punctuation included."""
    lines = zip(found, test, strict=True)
    return _percent(own[n : n + 1] == [true] for own, x in lines for n, true in enumerate(x.glosses))


def words(split: Split, project: Project) -> list[float]:
    found = project.gloss(x.text for x in split.test)
    new = _percent(found[line][place] == gloss for line, place, _, gloss in _untaught(split))
    return [word_accuracy(by_lookup(split), split.test), word_accuracy(found, split.test), new]


def analyzer(split: Split, project: Project) -> list[float]:
    """On the untaught words, one at a time: `gloss`, `analyze`, and right analyses that give their word."""
    tokens = _untaught(split)
    forms = list(dict.fromkeys(word for _, _, word, _ in tokens))
    glossed = dict(zip(forms, project.gloss(forms), strict=True))
    _exported(project)
    analysed = dict(
        zip(forms, (x["analyses"] for x in project.look_up("analyze", forms, "--guess")), strict=True)
    )

    def is_right(analysis: Any, gloss: str) -> bool:
        return bool(analysis["glosses"] == leipzig.split(gloss))

    pairs = dict.fromkeys((word, gloss) for _, _, word, gloss in tokens if leipzig.UNKNOWN not in gloss)
    right = [
        (word, analysis)
        for word, gloss in pairs
        for analysis in [
            x for x in analysed[word] if any(is_right(y, gloss) for y in (x, *x.get("homonyms", ())))
        ][:1]
    ]
    generated = project.look_up("generate", (x["analysis"].removesuffix("+Guess") for _, x in right))
    # An analysis that was taught in another spelling gives that one first, as it should.
    taught = {word_reading(x).analysis for x in load(project.grammar).words}
    firsts = [
        (x["guess"], x["analysis"] in taught, [form["word"] for form in made["forms"][:1]] == [word])
        for (word, x), made in zip(right, generated, strict=True)
    ]
    return [
        _percent(glossed[word] == [gloss] for _, _, word, gloss in tokens),
        _percent(any(is_right(x, gloss) for x in analysed[word][:1]) for _, _, word, gloss in tokens),
        _percent(any(is_right(x, *glossed[word]) for x in analysed[word][:1]) for word in forms),
        _percent(is_first for _, _, is_first in firsts),
        _percent(is_first for is_guess, _, is_first in firsts if not is_guess),
        _percent(is_first for is_guess, is_taught, is_first in firsts if not (is_guess or is_taught)),
        len(firsts),
    ]


def doubt(split: Split, project: Project) -> list[float]:
    """What the text screen shows, from the functions that it calls."""
    glosser = Glosser.of(load(project.grammar), cache=project.folder / f"g{CACHE_SUFFIX}")
    shown = [
        (token.doubt, token.glossings[0].probability, token.glossings[0].gloss == gloss)
        for x in split.test
        for token, gloss in zip(glosser.rank(x.text), x.glosses, strict=False)
        if token.is_word
    ]
    return [
        _percent(chance >= 0.9 for _, chance, _ in shown),
        _percent(is_right for _, chance, is_right in shown if chance >= 0.9),
        _percent(own < DOUBTFUL for own, _, _ in shown),
        _percent(is_right for own, _, is_right in shown if own < DOUBTFUL),
    ]


def _text_of(path: Path) -> list[str]:
    """Words that a file does not have: its own, each with another's last letters."""
    analyses = read_analyses(path)
    assert analyses
    tokens = (token.form for sentence in analyses.sentences for token in sentence.tokens if token.is_word)
    forms = [
        x for x in dict.fromkeys((*tokens, *(entry.headword for entry in analyses.entries))) if x.isalpha()
    ]
    made = (
        x[:-1] + forms[(7 * n + step) % len(forms)][-2:] for step in range(9) for n, x in enumerate(forms)
    )
    return list(dict.fromkeys([*forms[::2][:1_500], *made]))[:3_000]


def files(data: Path) -> Iterator[list[object]]:
    """The costs of each real file. Up to half of the words that are analyzed were taught."""
    for path in sorted([*data.glob("glossed/*"), *data.glob("lexicons/*")]):
        project = _taught(path)
        exporting, listed = _exported(project), project.folder / "words.txt"
        command: list[str | Path] = [script("analyze"), "--guess", "--json", "--fst"]
        forms, spent = _text_of(path), []
        for some in (forms[-1:], forms):
            listed.write_text("\n".join(some), "utf-8")
            with listed.open("rb") as stream:
                spent.append(cost([*command, project.folder / "g.analyzer.fst"], stream).cpu_seconds)
        rate = f"{len(forms) / (spent[1] - spent[0]):,.0f}"
        yield [path.name, *project.teaching[1:], *project.learning[1:], *exporting[1:], spent[0], rate]


def dictionary(path: Path) -> Iterator[list[object]]:
    """The share of half a dictionary's example sentences that is analyzed. The other half is the corpus.

    The sentences' own glosses are withheld.
    """
    analyses = read_analyses(path)
    assert analyses
    sentences = list(dict.fromkeys(x.written for entry in analyses.entries for x in entry.examples))
    with tempfile.TemporaryDirectory() as scratch:
        entries, text = Path(scratch, "entries.sfm"), Path(scratch, "examples.txt")
        fields = ("\n" + path.read_text("utf-8")).split("\n\\")
        entries.write_text("\n\\".join(x for x in fields if not x.startswith(("x", "rf"))), "utf-8")
        text.write_text("\n".join(sentences[::2]), "utf-8")
        project = Project(entries)
        for name in ("The dictionary alone", "With the corpus"):
            if name == "With the corpus":
                cost([script("morph-tui"), "induce", text, "-g", project.grammar, "--approve", "all"])
            project.export()
            found = [
                (x["word"].lower(), bool(x["analyses"]))
                for x in project.look_up("analyze", sentences[1::2], "--text")
            ]
            yield [name, _percent(known for _, known in found), _percent(dict(found).values())]


def speed(folder: Path) -> Iterator[list[object]]:
    project = _taught(folder / "ddo-train.txt")
    new = [x.text for name in ("dev", "test") for x in gold_of(folder / f"ddo-{name}.txt")]
    text = project.folder / "text.txt"
    gloss: list[str | Path] = [script("morph-tui"), "gloss", text, "-g", project.grammar]
    text.write_text(new[0], "utf-8")
    start = min(cost(gloss) for _ in range(2))
    yield ["start-up", "", *start[1:], ""]
    # A mark at the end keeps a sentence from being known as one that was taught.
    old = [x.text + "…" for x in gold_of(folder / "ddo-train.txt")]
    for name, lines in {"new text": new, "all the text": old + new}.items():
        text.write_text("\n".join(lines), "utf-8")
        size, spent = sum(len(line.split()) for line in lines), cost(gloss)
        yield [
            f"gloss {name}",
            f"{size:,}",
            *spent[1:],
            f"{size / (spent.cpu_seconds - start.cpu_seconds):,.0f}",
        ]


def _with_mean(rows: Iterable[tuple[str, list[float]]]) -> Iterator[list[object]]:
    every = []
    for name, row in rows:
        every.append(row)
        yield [name, *row]
    yield ["mean", *map(mean, zip(*every, strict=True))]


def run(data: Path) -> None:
    folder, which = data / "glossed", os.environ.get("GLOSSING_SET", "test")
    parts = os.environ.get("GLOSSING_PARTS", "words analyzer doubt untuned small files dictionary speed")
    tuned = [
        Split(name, gold_of(train), gold_of(folder / f"{code}-{which}.txt"), train)
        for code, name in LANGUAGES.items()
        for train in [folder / f"{code}-train.txt"]
    ]
    groups = {f"the {which} sets": tuned}
    if which == "test" and "untuned" in parts:
        groups["corpora that were not tuned on"] = [_untuned(data / name) for name in UNTUNED]
    splits = {split.name: split for own in groups.values() for split in own}
    project = cache(
        lambda name: _taught(file) if (file := splits[name].file) else Project(splits[name].taught)
    )
    measures = {
        words: ["lookup", "gloss", "gloss, untaught words"],
        analyzer: [
            "gloss",
            "analyze --guess",
            "the two agree",
            "right analyses that generate their word first",
            "without guesses",
            "and without those taught in another spelling",
            "right analyses",
        ],
        doubt: ["% shown at 90% or more", "% of those right", "% not flagged", "% of those right"],
    }
    for measure, header in measures.items():
        for title, own in groups.items() if measure.__name__ in parts else ():
            rows = ((split.name, measure(split, project(split.name))) for split in own)
            table(f"{measure.__name__.capitalize()}, on {title}", ["", *header], _with_mean(rows))
    for size in SIZES if "small" in parts else ():
        fewer = [split._replace(taught=split.taught[:size]) for split in tuned]
        rows = ((split.name, words(split, Project(split.taught))) for split in fewer)
        table(f"Words, taught the first {size:,} sentences", ["", *measures[words]], _with_mean(rows))
    if "files" in parts:
        header = [
            "file",
            "teach, CPU s",
            "MB",
            "the first gloss, CPU s",
            "MB",
            "export, CPU s",
            "MB",
            "analyze --guess --json: start-up",
            "words a CPU s",
        ]
        table("Real files", header, files(data))
    if "dictionary" in parts:
        header = ["grammar", "% of tokens", "% of types"]
        table("Palula's example sentences", header, dictionary(data / "lexicons" / "palula.mdf.sfm"))
    if "speed" in parts:
        table("Glossing Tsez", ["", "words", "CPU seconds", "MB", "words a CPU second"], speed(folder))


if __name__ == "__main__":
    main(run)
