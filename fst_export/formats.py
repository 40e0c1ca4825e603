"""Writing a grammar's approved classes in each format."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from fst_export import legend
from fst_export.att import att
from fst_export.guesser import compile_guesser
from fst_export.lexc import text as lexc
from fst_export.lexc.script import script_safe
from fst_export.network import rule_groups
from fst_export.origin import Origin
from fst_export.privacy import NOTES, without
from fst_export.transducers import Compiled, fst_file, legends
from grammars.errors import MorphError
from grammars.model import Grammar
from grammars.outputs import check_outputs, copy_notices, is_ours, write_outputs
from grammars.progress import Progress, portion, silent
from grammars.scoring.weights import Weights, estimate

_SUFFIXES = {
    "fst": ("analyzer.fst", "generator.fst", "guesser.fst"),
    "lexc": (),  # The files' names depend on whether there is a script.
    "att-foma": ("foma.att",),
    "att-hfst": ("hfst.att",),
    "unimorph": ("tsv",),
    "hunspell": ("aff", "dic"),
    "wordlist": ("wordlist.tsv",),
    "html": ("html",),
    "lift": ("lift",),
}
FORMATS = tuple(_SUFFIXES)


def export(
    grammar: Grammar,
    folder: Path,
    name: str,
    format: str = "fst",
    *,
    counts: Mapping[str, int] | None = None,
    limit: int | None = None,
    source: Path | None = None,
    inputs: Iterable[Path] = (),
    force: bool = False,
    notes: bool = False,
    language: str = "und",
    gloss_language: str = "en",
    progress: Progress = silent,
    say: Callable[[str], object] = lambda sentence: None,
) -> list[Path]:
    """Write what is approved to files called `name` in `folder`, whole or not at all, and list them.

    `counts` are the corpus's word counts, for weights and examples. `limit` is the most affixes from optional
    slots on a word of a list or a spell checker. `source` is the grammar's file, so that lookup can tell when
    it has changed. `notes` includes the grammar's notes, in the formats that have a place for them.
    `language` and `gloss_language` are the codes of the writing systems in LIFT. `say` is given any notices.

    A file that a person made or changed raises `NotOurs`, unless `force` is set, which keeps a copy of it.
    `source`, the files that the grammar was made from, and any other `inputs` are never replaced.
    """
    if format not in FORMATS:
        raise MorphError(f"There is no format {format!r}: choose from {', '.join(FORMATS)}.")
    if limit is not None and limit < 0:
        raise MorphError("--limit is a number of affixes: give 0 or more.")
    if not grammar.approved and not grammar.words:
        raise MorphError(
            "No class is approved, so there is nothing to export: approve one with `a` in the app, "
            "or run `morph-tui induce` with --approve."
        )
    if not rule_groups(grammar):
        raise MorphError(
            "The approved classes have no lexemes, so there is nothing to export: add some first."
        )
    inputs = [*inputs, *_inputs(grammar, source)]
    paths = [folder / f"{name}.{suffix}" for suffix in _SUFFIXES[format]]
    check_outputs(paths, inputs=inputs, force=force, sealed=_is_sealed)
    for lemma in {pattern.like for pattern in grammar.formation.approved} - {"", *_listed(grammar)}:
        say(f"No approved class has {lemma}, so the pattern that is like it derives nothing.")
    counts = counts or {}
    grammar = grammar if notes and format != "fst" else without(NOTES, grammar)
    if format == "fst":
        origin = Origin.of(source, folder, _lemmas(grammar)) if source else Origin(f"{name}.morph.toml")
        contents = _transducers(grammar, counts, origin, progress)
    elif format == "lift":
        from fst_export.lift import lift

        earlier = paths[0].read_bytes() if paths[0].is_file() else b""
        contents = {"lift": lift(grammar, name, language, gloss_language, earlier).encode()}
    else:
        texts = _texts(grammar, name, format, counts, limit, say, progress)
        contents = {suffix: text.encode() for suffix, text in texts.items()}
    names = {"lexc": script_safe(name)} if "foma" in contents else {}
    files = {folder / f"{names.get(suffix, name)}.{suffix}": content for suffix, content in contents.items()}
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise MorphError(f"Could not make the folder {folder}: {str(error.strerror).lower()}.") from None
    for sentence in copy_notices(write_outputs(files, inputs=inputs, force=force, sealed=_is_sealed)):
        say(sentence)
    script = folder / f"{name}.foma"
    if format == "lexc" and script not in files and is_ours(script, _is_sealed):
        script.unlink(missing_ok=True)  # It holds rules that the grammar no longer has.
    return list(files)


def _is_sealed(content: bytes) -> bool:
    return legend.is_sealed(content) or lexc.is_sealed(content)


def _inputs(grammar: Grammar, source: Path | None) -> list[Path]:
    """The grammar's file, its corpus and the files that it was taught."""
    named = (*grammar.sources, *grammar.taught_files)
    return [source, *(source.parent / file.path for file in named)] if source else []


def _listed(grammar: Grammar) -> list[str]:
    return [lexeme.lemma for cls in grammar.approved for lexeme in cls.members]


def _lemmas(grammar: Grammar) -> list[str]:
    return [x.lemma for x in grammar.words] + _listed(grammar)


def _texts(
    grammar: Grammar,
    name: str,
    format: str,
    counts: Mapping[str, int],
    limit: int | None,
    say: Callable[[str], object],
    progress: Progress,
) -> dict[str, str]:
    if format == "lexc":
        return lexc.lexc_files(grammar, name)
    if format == "unimorph":
        from fst_export.unimorph import unimorph

        return {"tsv": unimorph(grammar, limit, progress)}
    if format == "hunspell":
        from fst_export.spellers.hunspell import hunspell_files

        return hunspell_files(grammar, counts, limit, say, progress)
    if format == "wordlist":
        from fst_export.spellers.wordlist import wordlist

        return {"wordlist.tsv": wordlist(grammar, counts, limit, progress)}
    if format == "html":
        from fst_export.sketch import sketch

        return {"html": sketch(grammar, name, counts, progress)}
    tool = format.removeprefix("att-")
    weighted = tool == "hfst" and _has_evidence(grammar, counts)
    weights = estimate(grammar, counts, portion(progress, 0, 0.3)) if weighted else Weights()
    forms = Compiled(grammar, weights, portion(progress, 0.3, 1)).for_analysis()
    return {f"{tool}.att": att(forms, hfst=tool == "hfst")}


def _transducers(
    grammar: Grammar, counts: Mapping[str, int], origin: Origin, progress: Progress
) -> dict[str, bytes]:
    weights = estimate(grammar, counts, portion(progress, 0, 0.2))
    known = weights if _has_evidence(grammar, counts) else Weights()
    forms = Compiled(grammar, known, portion(progress, 0.2, 0.6))
    letters = {letter for word in counts for letter in word}
    transducers = {
        "analyzer": forms.for_analysis().inverted(),
        "generator": forms.for_generation(),
        "guesser": compile_guesser(grammar, weights, letters, portion(progress, 0.6, 1)),
    }
    indexed = not grammar.formation.approved  # They make too many words for an index.
    return {
        f"{kind}.fst": fst_file(transducers[kind], x, indexed=indexed)
        for kind, x in legends(grammar, origin).items()
    }


def _has_evidence(grammar: Grammar, counts: Mapping[str, int]) -> bool:
    """With no corpus and no taught words, no listed form is likelier than another."""
    return bool(counts or grammar.words)
