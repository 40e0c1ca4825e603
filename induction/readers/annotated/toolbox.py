"""Interlinear texts from Toolbox and Shoebox, and others typed with the same markers."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field

from induction.readers.annotated.cleaning import tidy
from induction.readers.annotated.guesses import checked
from induction.readers.annotated.markers import Field, examples_of, fields_of
from induction.readers.annotated.records import Record, Sentence, Skipped
from induction.readers.annotated.roles import Roles, find_roles, is_named, spelt_out
from induction.readers.annotated.tiers import Chooser

_TEXT_MARKERS = ("tx", "t", "txt", "text")
_REFERENCES = ("ref", "rf")


@dataclass
class Bundle:
    """A line of text and the fields after it. Toolbox wraps a long sentence into several."""

    line: int
    lines: dict[str, str] = field(default_factory=dict)
    guesses: dict[str, Field] = field(default_factory=dict)
    """Our own fields under it."""

    def add(self, name: str, value: str) -> None:
        if value.strip():
            earlier = self.lines.get(name)
            self.lines[name] = value if earlier is None else " ".join(f"{earlier[:10_000]} {value}".split())


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    fields = [field for field in fields_of(blocks, chooser.path) if not field.marker.startswith("guess_")]
    chosen = set(_text_markers(fields, chooser))
    return (field.text for field in fields if field.marker in chosen)


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    roles, sentences = bundled(list(fields_of(blocks, chooser.path)), chooser)
    for reference, bundles in sentences:
        yield from sentence_of(bundles, roles, reference, chooser)


def bundled(fields: Sequence[Field], chooser: Chooser) -> tuple[Roles, list[tuple[str, list[Bundle]]]]:
    """The roles of the markers, and each sentence's reference and bundles."""
    ours = [field for field in fields if field.marker.startswith("guess_")]
    fields = [field for field in fields if not field.marker.startswith("guess_")]
    chosen = _text_markers(fields, chooser, or_morphs=True)
    name = chosen[0].split("@")[0]
    sentences = list(_sentences(fields, set(chosen), name))
    bundles = [bundle for _, each in sentences for bundle in each]
    for each in ours:
        if place := bisect(bundles, each.line, key=lambda bundle: bundle.line):
            bundles[place - 1].guesses.setdefault(each.marker, each)
    roles = find_roles(chooser, [bundle.lines for bundle in bundles], name)
    chooser.announce(asdict(roles))
    return roles, sentences


def sentence_of(
    bundles: Sequence[Bundle], roles: Roles, reference: str, chooser: Chooser
) -> Iterator[Sentence | Skipped]:
    """The sentence that some bundles make up, after a report of each that does not align."""
    parts = [(bundle.line, checked(roles.read(bundle.lines), [bundle.guesses])) for bundle in bundles]
    whole = {
        name: tidy(" ".join(bundle.lines.get(name, "") for bundle in bundles))
        for name in (roles.text, roles.morphs, roles.gloss, roles.pos, roles.translation)
    }
    # Each line may have been wrapped at a place of its own.
    if len(parts) > 1 and any(part.problem for _, part in parts):
        together = checked(roles.read(whole), [bundle.guesses for bundle in bundles])
        parts = parts if together.problem else [(bundles[0].line, together)]
    for line, part in parts:
        if part.problem:
            yield Skipped(chooser.path, line, part.problem, part.lost)
    if tokens := tuple(token for _, part in parts for token in part.tokens):
        yield Sentence(tokens, translation=whole[roles.translation], id=reference, line=bundles[0].line)


def _text_markers(fields: Sequence[Field], chooser: Chooser, *, or_morphs: bool = False) -> list[str]:
    """The usual text marker with its speakers' variants, or else the one that the morph line spells out."""
    examples = examples_of(fields)
    names = list(dict.fromkeys(marker.split("@")[0] for marker in examples))[:60]
    usual = [name for name in names if name.lower() in _TEXT_MARKERS]
    if len(usual) != 1:
        stretches = list(_stretches(fields))
        usual = spelt_out(stretches, usual or names)[:1]
    if not usual and or_morphs and not any(name.lower() in _TEXT_MARKERS for name in names):
        analysis = ("morphs", "gloss", "pos", "translation")
        others = [
            n for n in names if n not in (*_REFERENCES, "id") and not any(is_named(r, n) for r in analysis)
        ]
        usual = [] if others else [name for name in names if is_named("morphs", name)][:1]
    return chooser.choose("a Toolbox file", examples, [m for m in examples if m.split("@")[0] in usual])


def _stretches(fields: Sequence[Field]) -> Iterator[dict[str, str]]:
    """Runs of fields in which no marker comes twice, for use before the text's marker is known."""
    lines: dict[str, str] = {}
    for each in fields:
        name = each.marker.split("@")[0]
        if name in lines:
            yield lines
            lines = {}
        lines[name] = each.value
    yield lines


def _sentences(fields: Sequence[Field], chosen: set[str], name: str) -> Iterator[tuple[str, list[Bundle]]]:
    """A sentence runs from a reference to a translation. Without references, each bundle is one."""
    reference, is_open, has_references = "", False, False
    bundles: list[Bundle] = []
    is_ours = False
    for each in fields:
        marker = each.marker.split("@")[0]
        is_reference = marker.lower() in _REFERENCES and each.marker not in chosen
        if bundles and (is_reference or (each.marker in chosen and not is_open)):
            yield reference, bundles
            reference, bundles = "", []
        if is_reference:
            reference, has_references, is_ours = each.text, True, False
        elif each.marker in chosen:
            bundles.append(Bundle(each.line, {name: each.value}))
            is_open, is_ours = has_references, True
        elif marker == name:
            is_ours = False
        elif is_ours:
            bundles[-1].add(marker, each.value)
            is_open = is_open and not is_named("translation", marker)
    if bundles:
        yield reference, bundles
