"""The first ten spelling rules proposed on the default method's classes, and what the corpus says of each."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from benchmarks.common import main, table, timed
from benchmarks.proposals import corpus, proposed
from grammars.model import Grammar
from induction.build.alternations import propose_rules, rule_evidence

CORPORA = ("es-news", "en-brown", "nl-news")


def _rows(grammar: Grammar, counts: Mapping[str, int]) -> Iterator[tuple[object, ...]]:
    for index, rule in enumerate(grammar.rules[:10]):
        changes = rule_evidence(grammar, index, counts)
        confirmed = list(dict.fromkeys(change.new for change in changes if change.confirmed))
        contradicted = {change.old for change in changes if change.contradicted}
        classes = ", ".join(rule.classes) or "all"
        yield f"`{rule.rewrite}`", classes, len(confirmed), len(contradicted), ", ".join(confirmed[:3])


def run(data: Path) -> None:
    for name in CORPORA:
        grammar, counts = proposed(corpus(data, name)), corpus(data, name).counts
        grammar, seconds = timed(lambda: propose_rules(grammar, counts))  # noqa: B023 (called at once)
        title = f"Spelling rules on {name}: {len(grammar.rules)} proposed in {seconds:.2f} s"
        table(title, ["Rule", "Classes", "Words for", "Words against", "Examples"], _rows(grammar, counts))


if __name__ == "__main__":
    main(run)
