"""The three published methods, each by its own paper's measure, and their evidence put to work."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.common import cost, main, script, table, timed
from benchmarks.peers import morfessor_segmentations
from grammars.model import Grammar
from induction.analyze import text as default
from induction.evaluation.conflation import conflation_f
from induction.evaluation.gold import read_analyses, read_classes, read_lexemes
from induction.evaluation.lexemes import lexeme_f1
from induction.evaluation.monson import monson_scores
from induction.evaluation.word_pairs import word_pair_f1
from induction.grouping import lexeme_groups
from induction.proposal import Proposal
from induction.published import conflation, lattice, paramor
from induction.published.conflation.classes import proposal_from
from induction.published.conflation.doubt import Meanings
from induction.published.conflation.stages import Scored
from induction.published.conflation.text import Text
from induction.readers.corpus import Corpus, read_corpus
from induction.segmentation import segment

Rows = Iterator[Sequence[object]]

SEARCHES = {
    "vertical": lattice.Options(search="vertical"),
    "left": lattice.Options(search="left"),
    "right": lattice.Options(search="right"),
    "right-recursive": lattice.Options(search="right-recursive"),
    "full": lattice.Options(search="full"),
    "full, following links": lattice.Options(follow_links=True),
    "full, separate thresholds": lattice.Options(l1_size=48, left_ratio=0.5, left_size=1, right_size=27),
}
STAGES = {
    "semantics": conflation.Options(orthographic=False, syntactic=False, transitive=False),
    "+ orthography": conflation.Options(syntactic=False, transitive=False),
    "+ syntax": conflation.Options(transitive=False),
    "+ transitivity": conflation.Options(),
}
LARGE = ["en-brown", "nl-news", "es-news", "pt-bible"]


@cache
def _corpus(data: Path, name: str) -> Corpus:
    return read_corpus([data / f"corpora/{name}.txt"])


def _grammar(corpus: Corpus, proposal: Proposal) -> Grammar:
    return Grammar(proposal.classes, proposal.slots, orthography=corpus.orthography, sets=proposal.sets)


def _gold(data: Path, name: str) -> list[list[str]]:
    return read_lexemes(data / f"gold/{name}.lexemes", _corpus(data, name).orthography)


def _commands(data: Path) -> Rows:
    for method, name in [("paramor", "es-news"), ("lattice", "es-news-40k"), ("conflation", "en-brown")]:
        with TemporaryDirectory() as folder:
            induce = [script("morph-tui"), "induce", str(data / f"corpora/{name}.txt"), "--method", method]
            yield method, name, *cost([*induce, "-g", f"{folder}/{name}.morph.toml"])


def _searches(data: Path) -> Rows:
    standard = read_classes(data / "gold/spanish-classes.json").classes.values()
    for name, options in SEARCHES.items():
        proposal, seconds = timed(partial(lattice.propose, _corpus(data, "es-news-40k"), options))
        scores = monson_scores(
            ([cell.template.suffix for cell in cls.cells] for cls in proposal.classes), standard
        )
        yield (
            name,
            len(proposal.classes),
            *(f"{score:.3f}" for score in scores[:3]),
            scores.fragmentation,
            seconds,
        )


def _stages(data: Path, grammars: dict[str, Grammar]) -> Rows:
    """As in the paper, only the words that are common enough to compare are scored."""
    for name in LARGE:
        corpus, gold = _corpus(data, name), _gold(data, name)
        common = {word: n for word, n in corpus.counts.items() if n >= conflation.Options().min_count}
        scored = Scored.of(corpus, conflation.Options())
        scores = [conflation_f([[word] for word in common], gold).f1]
        for options in STAGES.values():
            grammars[name] = _grammar(
                corpus, proposal_from(scored.sets(options), corpus, scored.letters, options)
            )
            scores.append(conflation_f(lexeme_groups(grammars[name], common), gold).f1)
        yield name, *scores, len(grammars[name].classes)


def _dutch_circumfixes(corpus: Corpus, grammar: Grammar) -> Rows:
    for rule in conflation.conflation_rules(grammar, corpus.counts):
        sides = (rule.one, rule.other)
        if any(side.prefix == "ge" for side in sides) and any(side.suffix for side in sides):
            yield f"`{rule}`", rule.pairs, ", ".join(map("/".join, rule.examples))


def _cars(corpus: Corpus) -> Rows:
    if meanings := Meanings.of(Text.of(corpus.sentences())):
        for word, other in [
            ("car", "cars"),
            ("car", "cares"),
            ("care", "cares"),
            ("ally", "allies"),
            ("ally", "all"),
        ]:
            yield f"{word}/{other}", meanings.score(word, [other])


def _word_pairs(data: Path) -> Rows:
    for name in ["es-news", "de-gsd"]:
        corpus = _corpus(data, name)
        gold = read_analyses(data / f"gold/{name}.analyses.tsv", corpus.orthography)
        words = sorted({analysis.form for analysis in gold} & corpus.counts.keys())
        proposal, seconds = timed(partial(paramor.propose, corpus))
        for label, combined in [("ParaMor", False), ("ParaMor, combined", True)]:
            found = segment(_grammar(corpus, proposal), words, corpus.counts, combined=combined)
            yield name, label, *word_pair_f1(found, gold), seconds
        morphs, seconds = timed(partial(morfessor_segmentations, corpus))
        if morphs:
            yield name, "Morfessor", *word_pair_f1({word: [morphs[word]] for word in words}, gold), seconds


def _doubts(data: Path) -> Rows:
    for name in LARGE:
        corpus, gold = _corpus(data, name), _gold(data, name)
        evidence, seconds = timed(partial(conflation.Evidence.of, corpus))
        row: list[object] = [name, seconds]
        for proposal in (default.propose(corpus), paramor.propose(corpus)):
            groups = lexeme_groups(_grammar(corpus, proposal), corpus.counts)
            doubted = {word for group in groups for word in evidence.doubtful(group)}
            without = [*(set(group) - doubted for group in groups), *({word} for word in sorted(doubted))]
            row += [len(doubted), f"{lexeme_f1(groups, gold).f1:.2f} → {lexeme_f1(without, gold).f1:.2f}"]
        yield row


def run(data: Path) -> None:
    table("Whole `induce` commands", ["Method", "Corpus", "Seconds", "CPU seconds", "MB"], _commands(data))
    measures = ["Recall", "Precision", "F1", "Fragmentation"]
    table("Lattice searches on es-news-40k", ["Search", "Classes", *measures, "Seconds"], _searches(data))
    grammars: dict[str, Grammar] = {}
    table("Conflation F", ["Corpus", "no analysis", *STAGES, "Classes"], _stages(data, grammars))
    print("\nThis gold is inflectional and the paper's was not, so the figures do not compare directly.")
    dutch = _dutch_circumfixes(_corpus(data, "nl-news"), grammars["nl-news"])
    table("Rules with ge- and a suffix in nl-news", ["Rule", "Pairs", "Examples"], islice(dutch, 5))
    table("Normalised cosine scores in en-brown", ["Pair", "Score"], _cars(_corpus(data, "en-brown")))
    table("Word-pair F1", ["Corpus", "Method", "Precision", "Recall", "F1", "Seconds"], _word_pairs(data))
    header = ["Corpus", "Seconds", "Doubted, default", "Lexeme F1", "Doubted, ParaMor", "Lexeme F1"]
    table("Dropping the doubtful forms", header, _doubts(data))


if __name__ == "__main__":
    main(run)
