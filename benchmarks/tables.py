"""Learning from tables: accuracy beside the published figures, speed, the bridge, and exactness."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from statistics import mean

from benchmarks.common import cost, main, script, table
from benchmarks.proposals import proposed
from fst_export import Analyzer, export
from grammars.edits.classes import set_status
from grammars.model import Grammar
from induction.evaluation.inflection import Accuracy, accuracy
from induction.published.paradigms import add_table, bridge, model_for, table_classes, train
from induction.published.paradigms.extraction.paradigm import paradigms
from induction.published.paradigms.predictors.crf import PrunedRules
from induction.published.paradigms.table import all_cells, gather
from induction.readers.corpus import read_corpus
from induction.readers.tables import Row, read_tables

SETS = ("de-verb", "de-noun", "es-verb", "fi-verb", "fi-nounadj")
LANGUAGES = ("arabic", "finnish", "german", "hungarian", "navajo", "russian", "spanish", "turkish")
PUBLISHED = {
    "naive": [(89.13, 42.0), (49.06, 12.0), (97.20, 81.5), (75.32, 33.5), (61.23, 31.0)],
    "factored": [(94.76, 74.5), (88.31, 74.0), (99.61, 93.5), (97.23, 82.0), (92.14, 69.0)],
    "joint": [(96.19, 85.0), (88.94, 79.5), (99.67, 95.0), (96.43, 87.5), (93.41, 83.5)],
    "oracle": [(99.98, 99.5), (99.25, 98.5), (99.99, 99.5), (99.86, 99.5), (100.0, 100.0)],
}
"""Table 5 of Durrett and DeNero (2013)."""
SHARED_TASK = {"low": (10, 68.3), "medium": (50, 83.3), "high": (200, 88.5)}
"""Training tables, and the best CoNLL-SIGMORPHON 2017 system's mean on its test sets."""


@cache
def wiktionary(data: Path, name: str, part: str) -> list[Row]:
    return read_tables(sorted((data / "tables" / "wiktionary").glob(f"{name}-{part}.tsv*")))


def score(data: Path, name: str, kind: str) -> Accuracy:
    known, gold = wiktionary(data, name, "train"), wiktionary(data, name, "test")
    if kind != "oracle":
        return accuracy(train(known, kind).inflect(dict.fromkeys(row.lemma for row in gold)), gold)
    tables = gather(known)
    rules = PrunedRules(paradigms(tables), all_cells(tables))
    best = (one._replace(forms=rules.oracle(one.lemma, one.forms)) for one in gather(gold))
    return accuracy((row for one in best for row in one.rows()), gold)


def inflection(data: Path, kinds: Sequence[str] = (*PUBLISHED, "default")) -> None:
    def line(name: str, scores: Sequence[tuple[float, float]]) -> list[str]:
        means = mean(forms for forms, _ in scores), mean(tables for _, tables in scores)
        return [name, *(f"{forms:.2f} ({tables:.1f})" for forms, tables in [*scores, means])]

    def lines() -> Iterator[list[str]]:
        for kind in kinds:
            yield line(kind, [score(data, name, kind) for name in SETS])
            if kind in PUBLISHED:
                yield line(f"{kind}, as published", PUBLISHED[kind])

    table("Wiktionary test sets: accuracy per form (per table)", ["Model", *SETS, "Mean"], lines())


def completion(data: Path) -> None:
    def filled(language: str, size: str) -> float:
        files = (
            data / "tables" / "conll2017" / f"{language}-{x}.tsv"
            for x in (f"train-{size}", "partial", "answers")
        )
        known, partial, answers = (read_tables([path]) for path in files)
        missing = [answer for row, answer in zip(partial, answers, strict=True) if not row.form]
        return accuracy(train(known).complete(partial), missing).form

    rows = (
        [tables, *(scores := [filled(language, size) for language in LANGUAGES]), mean(scores), best]
        for size, (tables, best) in SHARED_TASK.items()
    )
    table(
        "CoNLL-SIGMORPHON 2017: accuracy per missing form",
        ["Tables", *LANGUAGES, "Mean", "Best system"],
        rows,
    )


def copying(data: Path) -> None:
    """Every fifth lemma is unseen. The development figure is from five folds of the others."""
    rows = read_tables([data / "tables" / "unimorph" / "tgl.tsv"])

    def held_out(lemmas: list[str], fold: int) -> tuple[Grammar, float]:
        unseen = lemmas[fold::5]
        known = set(lemmas).difference(unseen)
        grammar = add_table(Grammar(), [row for row in rows if row.lemma in known])
        gold = [row for row in rows if row.lemma in unseen]
        return grammar, accuracy(model_for(grammar, None).inflect(unseen), gold).form

    lemmas = sorted({row.lemma for row in rows})
    grammar, unseen = held_out(lemmas, 0)
    training = [lemma for number, lemma in enumerate(lemmas) if number % 5]
    development = mean(held_out(training, fold)[1] for fold in range(5))
    exceptions = sum(bool(forms) for cls in grammar.classes for x in cls.lexemes for _, forms in x.exceptions)
    table(
        "Tagalog verbs: accuracy per form",
        ["Tables", "Classes", "Irregular cells", "Development", "Unseen"],
        [[len(training), len(grammar.classes), exceptions, development, unseen]],
    )


def speed(data: Path) -> None:
    large = data / "tables" / "wiktionary" / "fi-verb-train.tsv.gz"
    small = data / "tables" / "conll2017" / "spanish-train-low.tsv"

    def lines(folder: Path) -> Iterator[list[object]]:
        for name, path, kind in [
            ("fi-verb", large, "default"),
            ("fi-verb", large, "joint"),
            ("ten", small, "default"),
        ]:
            grammar = folder / f"{name}-{kind}.morph.toml"
            yield [
                f"learn {name}, {kind}",
                *cost([script("morph-tui"), "learn", path, "-g", grammar, "--model", kind]),
            ]
        grammar = folder / "fi-verb-default.morph.toml"
        yield ["inflect a new fi-verb", *cost([script("morph-tui"), "inflect", "-g", grammar, "plörähtää"])]

    with tempfile.TemporaryDirectory() as folder:
        table("Whole commands", ["Command", "Seconds", "CPU seconds", "Megabytes"], lines(Path(folder)))


def analyzer_of(grammar: Grammar, folder: str) -> Callable[[str], set[tuple[str, tuple[str, ...]]]]:
    export(grammar, Path(folder), "tables", "fst")
    analyzer = Analyzer(Path(folder) / "tables.analyzer.fst")
    return lambda word: {(found.lemma, tuple(found.tags)) for found in analyzer.analyze(word)}


def bridging(data: Path) -> None:
    rows = [row for row in wiktionary(data, "es-verb", "train") if row.lemma in ("hablar", "comer", "vivir")]
    corpus = read_corpus([data / "corpora" / "es-news.txt"])
    grammar = bridge(proposed(corpus), rows, corpus.counts)
    grammar = set_status(grammar, [cls.id for cls in grammar.classes if cls.decided], "approved")
    labels = {tag for row in rows for tag in row.tags}
    gold: dict[str, set[str]] = {}
    verbs: dict[str, set[str]] = {}
    for lemma, form, tags in read_tables([data / "gold" / "es-news.analyses.tsv"]):
        gold.setdefault(form, set()).add(lemma)
        if "VERB" in tags:
            verbs.setdefault(form, set()).add(lemma)
    with tempfile.TemporaryDirectory() as folder:
        analyze = analyzer_of(grammar, folder)
        found = {form: {lemma for lemma, tags in analyze(form) if labels.intersection(tags)} for form in gold}

    def precision(truth: dict[str, set[str]]) -> float:
        return 100 * mean(lemma in lemmas for form, lemmas in truth.items() for lemma in found[form])

    recall = 100 * mean(bool(lemmas & found[form]) for form, lemmas in verbs.items())
    table(
        "The bridge: es-news with hablar, comer and vivir, counting labelled cells only",
        ["Distinct VERB forms", "With the right lemma", "Precision on them", "Precision on all gold forms"],
        [[len(verbs), recall, precision(verbs), precision(gold)]],
    )


def exactness(data: Path) -> None:
    import pynini

    rows = wiktionary(data, "de-verb", "train")
    given = {(row.form, "+".join((row.lemma, *row.tags))) for row in rows}
    with tempfile.TemporaryDirectory() as folder:
        export(Grammar(table_classes(rows)), Path(folder), "tables", "fst")
        analyzer = pynini.Fst.read(str(Path(folder) / "tables.analyzer.fst"))
    held = {(word, analysis) for word, analysis, _ in analyzer.paths("utf8", "utf8").items()}
    header = ["Analyses in the tables", "Missing from the analyzer", "Extra in the analyzer"]
    table("Every path of the de-verb analyzer", header, [[len(given), len(given - held), len(held - given)]])


def run(data: Path) -> None:
    for part in (inflection, completion, copying, speed, bridging, exactness):
        part(data)


if __name__ == "__main__":
    main(run)
