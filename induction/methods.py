"""The induction methods, and the one way to run any of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from importlib import import_module
from types import ModuleType
from typing import Any, Literal, NamedTuple, get_args, get_origin, get_type_hints

from grammars.errors import MorphError
from grammars.model import Grammar
from grammars.progress import Progress, silent
from induction.analyze.given import given_analyses
from induction.proposal import Proposal
from induction.readers.corpus import Corpus

METHODS = {
    "default": "whole classes, on either side of the word, with slots",
    "paramor": "ParaMor (Monson et al. 2007)",
    "lattice": "the lattice searches (Monson et al. 2004)",
    "conflation": "semantic conflation (Schone and Jurafsky 2001); needs much running text",
}
"""Each is a subpackage with a dataclass `Options` and a function `propose`."""


class Parameter(NamedTuple):
    """One field of a method's options, as the command line and the app offer it."""

    name: str
    kind: type
    choices: tuple[str, ...]
    default: object
    help: str

    def parse(self, text: str) -> object:
        """The value that a person typed."""
        choices = ("yes", "no") if self.kind is bool else self.choices
        if choices and text not in choices:
            raise MorphError(f"{self.name} is one of {', '.join(choices)}.")
        try:
            return text == "yes" if self.kind is bool else self.kind(text)
        except ValueError:
            raise MorphError(f"{self.name} is a {'whole ' * (self.kind is int)}number.") from None


def _module(method: str) -> ModuleType:
    return import_module("induction." + ("analyze.text" if method == "default" else f"published.{method}"))


def parameters(method: str) -> list[Parameter]:
    if method not in METHODS:
        raise MorphError(f"There is no method {method!r}: choose from {', '.join(METHODS)}.")
    options = _module(method).Options
    hints = get_type_hints(options)
    found = []
    for field in fields(options):
        kind: Any = hints[field.name]
        if type(None) in get_args(kind):
            kind = get_args(kind)[0]
        choices = get_args(kind) if get_origin(kind) is Literal else ()
        found.append(
            Parameter(field.name, str if choices else kind, choices, field.default, field.metadata["help"])
        )
    return found


def propose(
    corpus: Corpus,
    method: str,
    options: Mapping[str, object],
    progress: Progress = silent,
    taught: Grammar | None = None,
) -> Proposal:
    """What a method finds in a corpus. The default one keeps the cuts of a grammar's `taught` words."""
    known = {parameter.name: parameter for parameter in parameters(method)}
    for name, value in options.items():
        if name not in known:
            raise MorphError(f"The {method} method has no parameter {name.replace('_', '-')}.")
        if known[name].choices:
            known[name].parse(str(value))
    module = _module(method)
    given = {"given": given_analyses(taught)} if taught and method == "default" else {}
    proposal: Proposal = module.propose(corpus, module.Options(**options), progress, **given)
    return proposal
