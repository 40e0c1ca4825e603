"""Over-generation: how many of the forms that es-news's classes predict, unseen, are Spanish by hunspell."""

import shutil
import subprocess
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from benchmarks.common import main, table
from benchmarks.rules import induced
from grammars.edits.classes import set_status
from grammars.forms import Reading, approved_readings
from grammars.model import Grammar
from induction.alternations import approve_rule, propose_rules
from induction.evaluation.classes import FIRST_SCREEN, class_match
from induction.evaluation.gold import StandardClasses, read_classes

_HUNSPELL = ("hunspell", "-d", "es_ES", "-i", "utf-8", "-l")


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


def refused(words: Collection[str]) -> set[str]:
    """The words that hunspell does not accept. It splits at apostrophes, so those words count as refused."""
    text = "\n".join(words)
    listed = subprocess.run(
        _HUNSPELL, input=text, capture_output=True, encoding="utf-8", check=True, env={"LC_ALL": "C.UTF-8"}
    )
    return set(listed.stdout.split()) | {word for word in words if not word.isalpha()}


def _row(title: str, readings: list[Reading], wrong: set[str]) -> tuple[object, ...]:
    words = {reading.word for reading in readings}
    return title, f"{len(words):,}", 100 * len(words - wrong) / len(words)


def _rows(grammar: Grammar, names: dict[str, str], counts: Mapping[str, int]) -> Iterator[tuple[object, ...]]:
    unseen = [reading for reading in approved_readings(grammar) if reading.word not in counts]
    wrong = refused({reading.word for reading in unseen})
    for cls in grammar.approved:
        if own := [reading for reading in unseen if reading.cls is cls]:
            yield _row(f"{names[cls.id]} ({cls.id})", own, wrong)
    if stacked := [reading for reading in unseen if reading.before or reading.after]:
        yield _row("forms with a slot filled", stacked, wrong)
        yield _row("forms with none", [r for r in unseen if not r.before and not r.after], wrong)
    yield _row("**all**", unseen, wrong)


def run(data: Path) -> None:
    if not shutil.which("hunspell") or subprocess.run(_HUNSPELL, input=b"", capture_output=True).returncode:
        print("\nOver-generation is skipped: install hunspell and hunspell-es.")
        return
    grammar, counts = induced(data, "es-news")
    names = textbook_classes(grammar, read_classes(data / "gold" / "spanish-classes.json"))
    grammar = set_status(propose_rules(grammar, counts), names, "approved")
    header = ["Class", "Predicted, unattested forms", "Accepted by hunspell-es (%)"]
    table("Over-generation on es-news, with no spelling rules", header, _rows(grammar, names, counts))
    for index in range(len(grammar.rules)):
        grammar = approve_rule(grammar, index, counts)
    table(
        "Over-generation on es-news, with every proposed rule approved", header, _rows(grammar, names, counts)
    )


if __name__ == "__main__":
    main(run)
