"""Writing a grammar's approved classes in each format."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from fst_export.att import att
from fst_export.foma import script_safe
from fst_export.guesser import compile_guesser
from fst_export.lexc import is_edited, lexc_files
from fst_export.network import rule_groups
from fst_export.transducers import compile_generator, fst_file, legend_of
from grammars.atomic import write_atomically
from grammars.errors import MorphError
from grammars.model import Grammar
from grammars.paths import path_from
from grammars.progress import Progress, portion, silent
from grammars.scoring.weights import Weights, estimate

FORMATS = ("fst", "lexc", "att-foma", "att-hfst", "unimorph", "html", "lift")


def export(
    grammar: Grammar,
    folder: Path,
    name: str,
    format: str = "fst",
    *,
    counts: Mapping[str, int] | None = None,
    limit: int | None = None,
    source: Path | None = None,
    force: bool = False,
    language: str = "und",
    gloss_language: str = "en",
    progress: Progress = silent,
) -> list[Path]:
    """Write what is approved to files called `name` in `folder`, whole or not at all, and list them.

    `counts` are the corpus's word counts, for weights and examples. `limit` is the most affixes from optional
    slots on a word of the UniMorph listing. `source` is the grammar's file, so that lookup can tell when it
    has changed. `force` replaces a lexc file or foma script that has been edited since it was exported.
    `language` and `gloss_language` are the codes of the writing systems in LIFT.
    """
    if format not in FORMATS:
        raise MorphError(f"There is no format {format!r}: choose from {', '.join(FORMATS)}.")
    if not grammar.approved and not grammar.words:
        raise MorphError(
            "No class is approved, so there is nothing to export: approve one with `a` in the app, "
            "or run `morph-tui induce` with --approve."
        )
    if not rule_groups(grammar):
        raise MorphError(
            "The approved classes have no lexemes, so there is nothing to export: add some first."
        )
    counts = counts or {}
    if format == "fst":
        origin = path_from(folder, source) if source else f"{name}.morph.toml"
        contents = _transducers(grammar, counts, origin, progress)
    elif format == "lift":
        from fst_export.lift import lift

        contents = {"lift": lift(grammar, name, language, gloss_language).encode()}
    else:
        texts = _texts(grammar, name, format, counts, limit, progress)
        contents = {suffix: text.encode() for suffix, text in texts.items()}
    names = {"lexc": script_safe(name)} if "foma" in contents else {}
    files = {folder / f"{names.get(suffix, name)}.{suffix}": content for suffix, content in contents.items()}
    for path in files if format == "lexc" and not force else ():
        if is_edited(path):
            raise MorphError(
                f"{path} has been edited by hand: move it, export elsewhere with -o, "
                "or replace it with --force."
            )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise MorphError(f"Could not make the folder {folder}: {str(error.strerror).lower()}.") from None
    write_atomically(files)
    script = folder / f"{name}.foma"
    if format == "lexc" and script not in files and not is_edited(script):
        script.unlink(missing_ok=True)  # It holds rules that the grammar no longer has.
    return list(files)


def _texts(
    grammar: Grammar, name: str, format: str, counts: Mapping[str, int], limit: int | None, progress: Progress
) -> dict[str, str]:
    if format == "lexc":
        return lexc_files(grammar, name)
    if format == "unimorph":
        from fst_export.unimorph import unimorph

        return {"tsv": unimorph(grammar, limit, progress)}
    if format == "html":
        from fst_export.sketch import sketch

        return {"html": sketch(grammar, name, counts, progress)}
    tool = format.removeprefix("att-")
    weights = estimate(grammar, counts, portion(progress, 0, 0.3)) if counts and tool == "hfst" else Weights()
    forms = compile_generator(grammar, weights, portion(progress, 0.3, 1))
    return {f"{tool}.att": att(forms, hfst=tool == "hfst")}


def _transducers(
    grammar: Grammar, counts: Mapping[str, int], source: str, progress: Progress
) -> dict[str, bytes]:
    weights = estimate(grammar, counts, portion(progress, 0, 0.2))
    forms = compile_generator(grammar, weights if counts else Weights(), portion(progress, 0.2, 0.6))
    letters = {letter for word in counts for letter in word}
    transducers = {
        "analyzer": forms.inverted(),
        "generator": forms.unweighted(),
        "guesser": compile_guesser(grammar, weights, letters, portion(progress, 0.6, 1)),
    }
    return {
        f"{kind}.fst": fst_file(fst, legend_of(grammar, kind, source)) for kind, fst in transducers.items()
    }
