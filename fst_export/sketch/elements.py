"""The pieces of HTML that a sketch is made of. People's text enters only through `text`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from grammars.markup import escaped


def text(content: str) -> str:
    """A person's text, kept apart from its neighbours in case it runs from right to left."""
    return content and f"<bdi>{escaped(content)}</bdi>"


def line(leipzig: str) -> str:
    """A morph line or a gloss line, without the backslashes that keep a hyphen a letter."""
    return text(re.sub(r"\\(.)", r"\1", leipzig))


def meaning(gloss: str) -> str:
    return gloss and f"‘{line(gloss)}’"


def small(html: str) -> str:
    return html and f"<small>{html}</small>"


def note(content: str) -> list[str]:
    return [f'<p class="note">{text(content)}</p>'] if content else []


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Columns with nothing in them are left out."""
    rows = list(rows)
    kept = [n for n in range(len(header)) if any(row[n] for row in rows)]
    body = "".join("<tr>" + "".join(f"<td>{row[n]}</td>" for n in kept) + "</tr>\n" for row in rows)
    head = "".join(f'<th scope="col">{header[n]}</th>' for n in kept)
    return f"<table>\n<thead><tr>{head}</tr></thead>\n{body}</table>" if kept else ""


def folded(summary: str, html: str, *, is_open: bool = False) -> str:
    return html and f"<details{' open' * is_open}><summary>{summary}</summary>{html}</details>"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith('s') else 's'}"
