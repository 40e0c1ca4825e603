"""A file that is being glossed in place, and the ways to add to its text without disturbing it."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from grammars.errors import MorphError
from induction.glossing.writers.common import Settings
from induction.readers.annotated import Chooser, Sentence, Token
from induction.readers.annotated.guesses import matched

_LINE_END = re.compile(r"\r\n|\r|\n")
_START_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")


@dataclass
class Original:
    text: str
    """With its own line ends and byte-order mark."""
    blocks: Sequence[str]
    """The same text as the readers take it."""
    chooser: Chooser
    gloss: Callable[[Sentence], Sentence]
    settings: Settings
    added: int = 0
    """The words that were given an analysis."""

    @property
    def newline(self) -> str:
        found = _LINE_END.search(self.text)
        return found[0] if found else "\n"

    def lines(self) -> list[str]:
        """Each with its end, numbered as the readers number them."""
        return re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", self.text)

    def glossed(self, sentence: Sentence, forms: Sequence[str]) -> list[Token]:
        """An analysis for each of a sentence's words, as the file divides them."""
        tokens = self.gloss(sentence).tokens
        places = matched(forms, [token.form for token in tokens])
        found = []
        for number, form in enumerate(forms):
            token = tokens[places[number]] if number in places else self._alone(form)
            found.append(replace(token, form=form, before="", after=""))
        return found

    def _alone(self, form: str) -> Token:
        """A word that is no token of the sentence as written: `el` in `del`, or one with a space in it."""
        words = [token for token in self.gloss(Sentence((), form)).tokens if token.is_word]
        if len(words) == 1:
            return replace(words[0], is_guess=self.settings.marks_guesses)
        morphs, glosses = "-".join(x.morphs or x.form for x in words), "-".join(x.gloss for x in words)
        return Token(form, morphs=morphs, gloss=glosses, is_guess=self.settings.marks_guesses)


class Xml:
    """A document that a reader has accepted, with the place of each element in its text."""

    def __init__(self, original: Original) -> None:
        body = original.text.lstrip("\ufeff \t\r\n")
        self._lead, self._data = original.text[: len(original.text) - len(body)], body.encode()
        self._starts: dict[Element, int] = {}
        self._closes: dict[Element, int] = {}
        """Where each end tag begins; or the end of a tag that has none, as `<words/>`."""
        self._edits: list[tuple[int, int, bytes]] = []
        self._opened: dict[Element, str] = {}
        tree, parser = TreeBuilder(), expat.ParserCreate("utf-8")

        def start(tag: str, attributes: dict[str, str]) -> None:
            self._starts[tree.start(tag, attributes)] = parser.CurrentByteIndex

        def end(tag: str) -> None:
            self._closes[tree.end(tag)] = parser.CurrentByteIndex

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = tree.data
        try:
            parser.Parse(self._data.rstrip(b"\x1a\0"), True)  # DOS ended a file so.
        except expat.ExpatError as error:
            raise MorphError(f"{original.chooser.path} is damaged XML ({error}): export it again.") from None
        self.root: Element = tree.close()

    def after(self, sibling: Element, lines: Sequence[str]) -> None:
        """Add lines after an element, indented as it is."""
        end = self._end(sibling)
        self._edits.append((end, end, self._indented(lines, self._space_before(sibling)).encode()))

    def append(self, parent: Element, lines: Sequence[str]) -> None:
        """Add lines at the end of an element's content."""
        if len(parent):
            return self.after(parent[-1], lines)
        space = self._space_before(parent)
        text = self._indented(lines, space and space + "  ")
        if self._is_empty_tag(parent):
            self._opened[parent] = self._opened.get(parent, "") + text
        else:
            inside = self._tag_end(parent)
            self._edits.append((inside, inside, text.encode()))

    def remove(self, element: Element) -> None:
        """Take out what `after` added."""
        self._edits.append(
            (self._starts[element] - len(self._space_before(element)), self._end(element), b"")
        )

    def text(self) -> str:
        edits = list(self._edits)
        for parent, text in self._opened.items():
            end = self._tag_end(parent)
            edits.append((end - 2, end, f">{text}{self._space_before(parent)}</{parent.tag}>".encode()))
        pieces, place = [], 0
        for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
            pieces += [self._data[place:start], new]
            place = end
        return self._lead + b"".join([*pieces, self._data[place:]]).decode()

    def _tag_end(self, element: Element) -> int:
        found = _START_TAG.match(self._data, self._starts[element])
        assert found
        return found.end()

    def _is_empty_tag(self, element: Element) -> bool:
        return self._data.endswith(b"/>", 0, self._tag_end(element))

    def _end(self, element: Element) -> int:
        if self._is_empty_tag(element):
            return self._tag_end(element)
        return self._data.index(b">", self._closes[element]) + 1

    def _space_before(self, element: Element) -> str:
        """The line end and the indentation before an element that begins a line."""
        start = self._starts[element]
        before = self._data[max(0, start - 200) : start]
        line = before.rstrip(b" \t")
        end = next((end for end in (b"\r\n", b"\n", b"\r") if line.endswith(end)), None)
        return "" if end is None else before[len(line) - len(end) :].decode()

    @staticmethod
    def _indented(lines: Sequence[str], space: str) -> str:
        return "".join(space + line if space else line.lstrip() for line in lines)
