"""The text of a Word or OpenDocument file: a line for each paragraph, and tabs between a table's cells.

Small capitals become capitals, as glosses need. Notes, comments, page headers and deleted text are left out.
"""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from grammars.errors import MorphError
from grammars.limits import MAX_WORKBOOK_BYTES

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_COPIES = (
    f"{_WORD}moveFrom",
    f"{_WORD}del",
    "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback",
)
"""Word keeps text that was moved or deleted, and a second copy of each text box for older programs."""
_ASIDES = "//text:note | //office:annotation | //text:tracked-changes | //text:table-of-content"


def document_text(file: IO[bytes], path: Path) -> str | None:
    """The text of a zip archive that is a document, or None for any other."""
    try:
        archive = zipfile.ZipFile(file)
        names = archive.namelist()
        is_open = "mimetype" in names and archive.open("mimetype").read(60).endswith(b"opendocument.text")
    except (zipfile.BadZipFile, ValueError, RuntimeError):
        return None
    if not is_open and not any(name.startswith("word/document") for name in names):
        return None
    if sum(x.file_size for x in archive.infolist() if x.filename.endswith(".xml")) > MAX_WORKBOOK_BYTES:
        raise MorphError(
            f"{path} unpacks to more than {MAX_WORKBOOK_BYTES // 10**6} MB, the limit: save it as text."
        )
    read = _open_document if is_open else _word_document
    try:
        return "".join(line + "\n" for line in read(file))
    except ImportError:
        raise
    except Exception:  # A damaged document fails in whatever way its zip or its XML does.
        raise MorphError(
            f"{path} is a damaged document: open it in a word processor and save it again."
        ) from None


def _word_document(file: IO[bytes]) -> Iterator[str]:
    import docx  # It takes longer to import than most texts take to read.

    document = docx.Document(file)
    styles = document.styles.element.xpath(
        "w:style[w:rPr/w:smallCaps[not(@w:val='0' or @w:val='false')]]/@w:styleId"
    )
    body = document.element.body
    for copy in list(body.iter(*_COPIES)):
        copy.getparent().remove(copy)

    def written(run: Any) -> str:
        is_small = run.rPr is not None and (
            run.style in styles or (run.rPr.smallCaps is not None and run.rPr.smallCaps.val)
        )
        return str(run.text.upper() if is_small else run.text)

    def lines(parent: Any) -> Iterator[str]:
        for child in parent:
            if child.tag == f"{_WORD}tr":
                yield from _row(
                    [list(lines(cell)) for cell in child.iterchildren(f"{_WORD}tc", f"{_WORD}sdt")]
                )
            elif child.tag == f"{_WORD}p":
                # `Paragraph.text` would miss tracked insertions. A text box has paragraphs of its own.
                runs = child.iter(f"{_WORD}r")
                yield "".join(written(run) for run in runs if next(run.iterancestors(child.tag)) is child)
                for box in child.iter(f"{_WORD}txbxContent"):
                    yield from lines(box)
            else:
                yield from lines(child)

    return lines(body)


def _open_document(file: IO[bytes]) -> Iterator[str]:
    import odfdo

    file.seek(0)
    document = odfdo.Document(io.BytesIO(file.read()))
    styles = {
        style.name
        for style in document.get_styles("text")
        if isinstance(style, odfdo.Style)
        and (style.get_properties("text") or {}).get("fo:font-variant") == "small-caps"
    }

    def written(element: Any) -> str:
        if element.tag in ("text:s", "text:tab", "text:line-break"):
            return str(element.text)
        if element.tag.startswith("draw:"):
            return "".join(f"\n{line}\n" for line in lines(element))
        text = (element.text or "") + "".join(
            written(child) + (child.tail or "") for child in element.children
        )
        return text.upper() if element.get_attribute("text:style-name") in styles else text

    def lines(parent: Any) -> Iterator[str]:
        for child in parent.children:
            if child.tag == "table:table-row":
                yield from _row([list(lines(cell)) for cell in child.children])
            elif child.tag in ("text:p", "text:h"):
                yield written(child)
            else:
                yield from lines(child)

    for aside in document.body.get_elements(_ASIDES):
        aside.delete()
    return lines(document.body)


def _row(cells: list[list[str]]) -> Iterator[str]:
    """A table's row. One that has a paragraph for each line of an example in each cell gives those lines."""
    filled = [cell for cell in cells if any(cell)]
    heights = [len(cell) for cell in filled if len(cell) > 1]
    if len(filled) == 1 or (len(set(heights)) == 1 and len(heights) >= max(2, len(filled) - 1)):
        for place in range(max(map(len, filled))):
            yield "\t".join("".join(cell[place : place + 1]) for cell in cells)
    else:
        yield "\t".join(" ".join(" ".join(cell).split()) for cell in cells)
