"""Glossed text as one page that needs no other file, and wraps to the window or the paper."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from grammars.leipzig import UNKNOWN
from grammars.markup import escaped, page_head
from induction.glossing.writers.common import USUAL, Settings, for_reading
from induction.readers.annotated.records import Sentence, Token

_STYLE = """ol { padding-inline-start: 3rem }
li { margin: 0 0 1.4rem; break-inside: avoid }
li::marker { content: "(" counter(list-item) ")  "; font-size: .85em }
.words { display: flex; flex-wrap: wrap; gap: .6rem 1.1rem }
.word { display: flex; flex-direction: column; align-items: start; line-height: 1.35 }
.text { font-style: italic }
.gloss { font-size: .85em }
.unknown .gloss { text-decoration: underline dotted }
.guess .gloss:after { content: "?"; font-size: .75em; vertical-align: super; opacity: .6 }
.translation { margin: .3rem 0 0 }"""


def html(sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]:
    yield f"{page_head(settings.title, _STYLE)}\n<h1><bdi>{escaped(settings.title)}</bdi></h1>\n<ol>\n"
    for sentence in sentences:
        if sentence.tokens:
            words = "\n".join(map(_word, sentence.tokens))
            translation = f'<p class="translation">‘<bdi>{escaped(sentence.translation)}</bdi>’</p>'
            translation *= bool(sentence.translation)
            yield f'<li><div class="words" dir="auto">\n{words}\n</div>{translation}</li>\n'
    yield "</ol>\n</body>\n</html>\n"


def _word(token: Token) -> str:
    """Each line finds its own direction, so a script that runs from right to left may have Latin glosses."""
    lines = for_reading(replace(token, is_guess=False))
    spans = " ".join(
        f'<span class="{name}"{"" if name == "text" else " dir=auto"}>{escaped(line)}</span>'
        for name, line in zip(("text", "morphs", "gloss"), lines, strict=True)
        if line
    )
    return f'<div class="word{" unknown" * (UNKNOWN in lines[2])}{" guess" * token.is_guess}">{spans}</div>'
