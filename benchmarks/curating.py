"""What a right label in each of the three largest classes, given after 50 answers, costs at 500."""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.asking import Desk
from benchmarks.generation import answered, main, report
from benchmarks.treebanks import DEVELOPMENT, HELD_OUT, Guess, Treebank
from fst_export import Analyzer
from grammars import Grammar, InflectionClass, label_cells, load, save
from grammars.edits.slots import label_affix
from grammars.matching import Matcher

EARLY, LATE = 50, 500


def with_right_label(grammar: Grammar, cls: InflectionClass, treebank: Treebank) -> Grammar:
    """Give the cell or affix with the most right words its label again, or else label one by the treebank."""
    right: Counter[tuple] = Counter()
    gold = defaultdict(Counter)
    for reading in Matcher(treebank.answers).readings(grammar, cls):
        row, affixes = treebank.answers[reading.word], reading.before + reading.after
        if set(reading.tags) == set(row.tags):
            right.update([(reading.cell.template,)] * bool(reading.cell.tags))
            right.update((slot.name, affix.form) for slot, affix in affixes if affix.tags)
        elif not reading.cell.tags and not cls.slots:
            gold[reading.cell.template][row.tags] += 1
    if not right:
        template = max(gold, key=lambda template: max(gold[template].values()), default=None)
        return (
            label_cells(grammar, cls.id, {template: [gold[template].most_common(1)[0][0]]})
            if gold
            else grammar
        )
    match right.most_common(1)[0][0]:
        case (name, form):
            return label_affix(
                grammar, name, form, [x.tags for x in grammar.slot(name).affixes if x.form == form]
            )
        case (template,):
            return label_cells(
                grammar, cls.id, {template: [x.tags for x in cls.cells if x.template == template]}
            )


def right_with_tags(desk: Desk, treebank: Treebank) -> float:
    desk.run("export", "-o", desk.folder)
    analyzer = Analyzer(desk.folder / f"{desk.name}.analyzer.fst")

    def first(word: str) -> Guess | None:
        return next(((x.lemma, tuple(x.tags), x.guess) for x in analyzer.analyze(word, guess=True)), None)

    return treebank.score(first).tags


def measure(treebank: Treebank, folder: Path, answers: Path | None) -> dict[str, float]:
    """Both linguists give the same answers: those kept, or else those asked of the one with no labels."""
    plain, kept = Desk(folder, treebank.name), answers and answers / f"{treebank.name}.500.tsv"
    plain.run("induce", treebank.text)
    rows = [x.split("\t") for x in kept.read_text("utf-8").splitlines()] if kept and kept.exists() else []
    if is_replayed := bool(rows):
        plain.teach(rows[:EARLY])
    else:
        rows += answered(plain, treebank, EARLY)
    labelling = plain.copy(f"{treebank.name}-labelled")
    grammar = load(labelling.path)
    for cls in sorted((x for x in grammar.classes if x.inflects), key=lambda cls: -len(cls.lexemes))[:3]:
        grammar = with_right_label(grammar, grammar.get(cls.id), treebank)
    save(grammar, labelling.path)
    if not is_replayed:
        asked = (treebank.written.get(row[1]) for row in plain.run("ask", "--count", 3 * LATE))
        rows += [(row.lemma, row.form, ";".join(row.tags)) for row in filter(None, asked)][: LATE - EARLY]
    for desk in (plain, labelling):
        desk.teach(rows[EARLY:], "--approve")
    figures = {"Labels": float(sum(x.about in ("cell", "affix") for x in grammar.decisions)), "Cost": 0.0}
    # Grammars that differ only in their records have the same exports.
    one, other = (replace(load(desk.path), decisions=(), taught_files=()) for desk in (plain, labelling))
    if one != other:
        without, labelled = (right_with_tags(desk, treebank) for desk in (plain, labelling))
        figures |= {"Cost": without - labelled, "Without labels": without, "With them": labelled}
    print(treebank.name, figures, flush=True)
    return figures


def run(
    data: Path,
    languages: Sequence[str] = DEVELOPMENT + HELD_OUT,
    answers: Path | None = None,
    keep: Path | None = None,
    **_: object,
) -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {name: measure(Treebank(data, name), keep or Path(folder), answers) for name in languages}
    report("Lemma and tags right after 500 answers, %", results, HELD_OUT)


if __name__ == "__main__":
    main(run)
