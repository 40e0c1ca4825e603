"""Glossed text as a LaTeX document. Its examples are written as for gb4e, and can be pasted into a paper."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from induction.glossing.writers.common import USUAL, Settings, for_reading, one_line
from induction.readers.annotated.records import Sentence

_PREAMBLE = r"""% !TeX program = xelatex
\documentclass{article}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
\else
  \usepackage{fontspec}
  % The last of these fonts that is installed is used. Add one that has the letters of your language.
  \newcommand\tryfont[1]{\IfFontExistsTF{#1}{\setmainfont{#1}}{}}
  \tryfont{Times New Roman}\tryfont{DejaVu Serif}\tryfont{Noto Serif}\tryfont{Doulos SIL}\tryfont{Charis SIL}
\fi
% What the examples need of gb4e, so that the package need not be installed.
\makeatletter
\newcounter{exx}
\newenvironment{exe}{\list{}{\leftmargin3.5em \labelwidth3em}\raggedright}{\endlist}
\newcommand\ex{\stepcounter{exx}\item[(\theexx)]}
\def\glll#1\\ #2\\ #3\\{\lineskip1.2ex \gl@words#1 \@nil#2 \@nil#3 \@nil}
\def\gl@words#1 #2\@nil#3 #4\@nil#5 #6\@nil{%
  \leavevmode\vtop{\lineskip0pt\hbox{\strut\itshape#1}\hbox{\strut#3}\hbox{\strut\small#5}}\hskip.7em\relax
  \ifx\relax#2\relax\expandafter\@gobble\else\expandafter\@firstofone\fi{\gl@words#2\@nil#4\@nil#6\@nil}}
\newcommand\glt{\par\nobreak}
\makeatother
\begin{document}
"""
_NAMED = {
    "\\": "backslash",
    "~": "asciitilde",
    "^": "asciicircum",
    "<": "less",
    ">": "greater",
    "|": "bar",
    '"': "quotedbl",
    "'": "quotesingle",
    "`": "asciigrave",
}
_ESCAPES = str.maketrans(
    {sign: rf"\text{name}{{}}" for sign, name in _NAMED.items()} | {sign: "\\" + sign for sign in "{}$&#_%"}
)


def latex(sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]:
    yield f"{_PREAMBLE}\\section*{{{_escaped(settings.title)}}}\n"
    for sentence in sentences:
        if sentence.tokens:
            lines = zip(*map(for_reading, sentence.tokens), strict=True)
            # TeX reads a line into a buffer of a fixed size, so a long sentence takes several.
            body = "\\\\\n".join(
                "".join(("\n" if n % 20 == 19 else " ") + _word(word) for n, word in enumerate(line)).lstrip()
                for line in lines
            )
            translation = f"\\glt `{_escaped(sentence.translation)}'\n" if sentence.translation else ""
            yield f"\n\\begin{{exe}}\n\\ex \\glll {body}\\\\\n{translation}\\end{{exe}}\n"
    yield "\n\\end{document}\n"


def _word(text: str) -> str:
    return _escaped(text) if text[:1].isalnum() else f"{{{_escaped(text)}}}"


def _escaped(text: str) -> str:
    """Text that TeX prints as it is. It would make a dash of `--` and a quotation mark of `,,`."""
    return re.sub(r"([-,])(?=\1)", r"\1{}", one_line(text).replace("\ufffd", "?").translate(_ESCAPES))
