"""A file's text as lines, or as the elements of XML. No entity is expanded and nothing is fetched."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from grammars.decoding import open_bytes
from grammars.errors import MorphError
from grammars.limits import MAX_ANNOTATED_LINES, MAX_FILE_CHARACTERS, MAX_LINE_CHARACTERS, too_large
from induction.readers.annotated.cleaning import tidy as tidy

_LINE = "line number"


def lines_of(blocks: Iterable[str], path: Path) -> Iterator[str]:
    rest = ""
    for block in blocks:
        *lines, rest = (rest + block).split("\n")
        yield from lines
        if len(rest) > MAX_LINE_CHARACTERS:
            raise too_large(f"A line of {path}", MAX_LINE_CHARACTERS)
    yield rest


def refuse_if_large(path: Path, *, is_xml: bool) -> None:
    """Measure a file before any of it is held in memory. A pipe cannot be read twice, and is not measured."""
    if not path.is_file():
        return
    size = lines = 0
    with open_bytes(path) as stream:
        while block := stream.read(1 << 20):
            size, lines = size + len(block), lines + block.count(b"\n")
            if size > MAX_FILE_CHARACTERS:
                raise too_large(str(path), MAX_FILE_CHARACTERS)
            if lines > MAX_ANNOTATED_LINES and not is_xml:
                raise MorphError(
                    f"{path} has more than {MAX_ANNOTATED_LINES:,} lines, the limit: give part of it."
                )


def elements(blocks: Iterable[str], path: Path, is_wanted: Callable[[str, str], bool]) -> Iterator[Element]:
    """The elements that pass a test of their parent's tag and their own, each as soon as it is complete.

    They are taken out of the document, which therefore never has to fit in memory.
    """
    from defusedxml import DefusedXmlException  # Other formats do not wait for the XML parser.
    from defusedxml.ElementTree import DefusedXMLParser

    skipped = 0
    builder = _Builder(is_wanted, lambda: parser.parser.CurrentLineNumber + skipped)
    parser: DefusedXMLParser = DefusedXMLParser(target=builder)
    try:
        for number, block in enumerate(blocks):
            if not number:
                skipped = block.count("\n", 0, len(block) - len(block.lstrip()))
            parser.feed(block if number else block.lstrip())
            yield from builder.complete
            builder.complete.clear()
        parser.close()
    except ParseError as error:
        raise MorphError(f"{path} is damaged XML ({error}): export it again.") from None
    except DefusedXmlException:
        raise MorphError(f"{path} declares XML entities, which are not read: export it again.") from None
    yield from builder.complete


def line_of(element: Element) -> int:
    return int(element.get(_LINE, 0))


def text_of(element: Element | None) -> str:
    """All the text in an element, whatever styles it is in."""
    return "" if element is None else tidy("".join(element.itertext()))


class _Builder:
    def __init__(self, is_wanted: Callable[[str, str], bool], line: Callable[[], int]) -> None:
        self.complete: list[Element] = []
        self._tree, self._is_wanted, self._line = TreeBuilder(), is_wanted, line
        self._open = [Element("")]
        self.data, self.close = self._tree.data, self._tree.close

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._is_wanted(self._open[-1].tag, tag):
            attributes[_LINE] = str(self._line())
        self._open.append(self._tree.start(tag, attributes))

    def end(self, tag: str) -> None:
        self._tree.end(tag)
        element = self._open.pop()
        if _LINE in element.attrib and len(self._open) > 1:
            del self._open[-1][-1]
            self.complete.append(element)
