"""The default method: inflection classes from a corpus, with no settings."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Literal

from grammars.model import Cell, InflectionClass, Lexeme
from grammars.progress import Progress, silent
from grammars.template import Template
from induction.corpus import Corpus
from induction.letters import Letters
from induction.proposal import Proposal

__all__ = ["Options", "propose"]


@dataclass(frozen=True)
class Options:
    affixes: Literal["auto", "suffix", "prefix", "both"] = field(
        default="auto", metadata={"help": "The sides of the word that inflect; auto decides from the corpus."}
    )


def propose(corpus: Corpus, options: Options = Options(), progress: Progress = silent) -> Proposal:  # noqa: B008
    """The corpus's inflection classes, best first."""
    progress("Splitting words", 0.0)
    letters = Letters(corpus.orthography, corpus.counts)
    step = -1 if options.affixes == "prefix" else 1
    endings: dict[str, set[str]] = defaultdict(set)
    for word in letters.coded.values():
        for cut in range(max(3, len(word) - 5), len(word) + 1):
            endings[word[::step][:cut]].add(word[::step][cut:])
    shared = {stem: ends for stem, ends in endings.items() if len({end[:1] for end in ends}) > 1}
    common = {end for end, _ in Counter(e for ends in shared.values() for e in sorted(ends)).most_common(40)}
    signatures: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for stem, ends in shared.items():
        if len(ends & common) > 1:
            signatures[tuple(sorted(ends & common))].append(letters.decode(stem[::step]))
    ranked = sorted(signatures.items(), key=lambda item: -(len(item[0]) - 1) * (len(item[1]) - 1))[:30]
    classes = []
    for number, (signature, stems) in enumerate(ranked, 1):
        cells = tuple(Cell(Template(("", letters.decode(end[::step]))[::step])) for end in signature)
        citation = cells[0].template
        sure = round(len(stems) / (len(stems) + 10), 2)
        lexemes = tuple(Lexeme(citation.fill((stem,)), (stem,), confidence=sure) for stem in stems)
        classes.append(
            InflectionClass(f"C{number}", cells, lexemes, citation, method="default", confidence=sure)
        )
    return Proposal(tuple(classes), affixes="prefix" if step < 0 else "suffix")
