"""Over-generation: how many of the unseen forms that the classes predict are words, by hunspell."""

import random
import shutil
import subprocess
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from benchmarks.common import main, table
from benchmarks.proposals import corpus, proposed
from fst_export.unimorph import unimorph
from grammars.edits.classes import set_status
from grammars.forms import Reading, approved_readings
from grammars.matching import Matcher
from grammars.model import Grammar
from induction import induce
from induction.build.alternations import approve_rule, propose_rules
from induction.evaluation.classes import FIRST_SCREEN, class_match
from induction.evaluation.gold import StandardClasses, read_classes

_HUNSPELL = ("hunspell", "-i", "utf-8", "-l", "-d")
_SAMPLE = 3000


def textbook_classes(grammar: Grammar, standard: StandardClasses) -> dict[str, str]:
    """The ids of the classes on the first screen that best match the standard ones, with their names."""
    matches = [
        (class_match([cls], standard._replace(classes={name: endings}), "es-news"), cls.id, name)
        for name, endings in standard.classes.items()
        for cls in grammar.classes[:FIRST_SCREEN]
    ]
    names: dict[str, str] = {}
    for score, class_id, name in sorted(matches, key=lambda match: -match[0]):
        if score and class_id not in names and name not in names.values():
            names[class_id] = name
    return names


def refused(words: Collection[str], dictionary: str) -> set[str]:
    """The words that hunspell does not accept. It splits at apostrophes, so those words count as refused."""
    text = "\n".join(words)
    listed = subprocess.run(
        [*_HUNSPELL, dictionary],
        input=text,
        capture_output=True,
        encoding="utf-8",
        check=True,
        env={"LC_ALL": "C.UTF-8"},
    )
    return set(listed.stdout.split()) | {word for word in words if not word.isalpha()}


def _row(title: str, readings: list[Reading], wrong: set[str]) -> tuple[object, ...]:
    words = {reading.word for reading in readings}
    return title, f"{len(words):,}", 100 * len(words - wrong) / len(words)


def _rows(grammar: Grammar, names: dict[str, str], counts: Mapping[str, int]) -> Iterator[tuple[object, ...]]:
    unseen = [reading for reading in approved_readings(grammar) if reading.word not in counts]
    wrong = refused({reading.word for reading in unseen}, "es_ES")
    for cls in grammar.approved:
        if own := [reading for reading in unseen if reading.cls is cls]:
            yield _row(f"{names[cls.id]} ({cls.id})", own, wrong)
    if stacked := [reading for reading in unseen if reading.before or reading.after]:
        yield _row("forms with a slot filled", stacked, wrong)
        yield _row("forms with none", [r for r in unseen if not r.before and not r.after], wrong)
    yield _row("**all**", unseen, wrong)


def _spanish(data: Path) -> None:
    grammar, counts = proposed(corpus(data, "es-news")), corpus(data, "es-news").counts
    names = textbook_classes(grammar, read_classes(data / "gold" / "spanish-classes.json"))
    grammar = set_status(propose_rules(grammar, counts), names, "approved")
    header = ["Class", "Predicted, unattested forms", "Accepted by hunspell-es (%)"]
    table("Over-generation on es-news, with no spelling rules", header, _rows(grammar, names, counts))
    for index in range(len(grammar.rules)):
        grammar = approve_rule(grammar, index, counts)
    table(
        "Over-generation on es-news, with every proposed rule approved", header, _rows(grammar, names, counts)
    )


def _turkish(data: Path) -> None:
    """Every class is approved, and the forms with up to two affixes are listed."""
    source = corpus(data, "tr-boun")
    grammar = induce(source)
    grammar = set_status(grammar, [cls.id for cls in grammar.classes], "approved")
    unseen = sorted({row.split("\t")[1] for row in unimorph(grammar, 2).splitlines()} - source.counts.keys())
    sample = set(random.Random(0).sample(unseen, _SAMPLE))
    matcher = Matcher(source.counts)
    analyzed = [
        100 * len({x.word for cls in classes for x in matcher.readings(grammar, cls)}) / len(source.counts)
        for classes in (grammar.classes, [cls for cls in grammar.classes if cls.slots or len(cls.cells) > 1])
    ]
    table(
        "Over-generation on tr-boun",
        [
            "Predicted, unattested forms",
            "Accepted by hunspell-tr (%)",
            "Types analyzed (%)",
            "By inflecting classes (%)",
        ],
        [[f"{len(unseen):,}", 100 * len(sample - refused(sample, "tr_TR")) / _SAMPLE, *analyzed]],
    )


def run(data: Path) -> None:
    for dictionary, measure in (("es_ES", _spanish), ("tr_TR", _turkish)):
        command = [*_HUNSPELL, dictionary]
        if (
            shutil.which("hunspell")
            and not subprocess.run(command, input=b"", capture_output=True).returncode
        ):
            measure(data)
        else:
            print(f"\nOver-generation is skipped: install hunspell and hunspell-{dictionary[:2]}.")


if __name__ == "__main__":
    main(run)
