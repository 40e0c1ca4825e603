"""TOML syntax, with slips put in plain words and more than the first of them reported.

`tomllib` stops at the first slip. Here the comma that was forgotten is supplied, or the broken line is set
aside, and the text is read again.
"""

from __future__ import annotations

import re
import tomllib
from typing import Any, NamedTuple

_MOST_SLIPS = 12
_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")
_LACKS_COMMA = re.compile(r"""(\s*(?:\{.*?\}|"[^"]*"|'[^']*'))(\s*(?:#[^"']*)?)""")
_ONE_ENTRY = re.compile(r"""\s*(?:[{"']|\w+\s*[=:](?!.*(?:\[[^\]]*$|"{3}|'{3})))""")
_ADVICE = {
    "Illegal character '\\n'": "a closing quotation mark is missing",
    "Found invalid character '\\n'": "a closing quotation mark is missing",
    "Unterminated string": "a closing quotation mark is missing",
    "Expected \"'": "a closing quotation mark is missing",
    "Invalid value": 'a value is amiss: text needs straight "quotation marks", and a list its closing ]',
    "Unclosed array": "a list lacks a comma or its closing ]",
    "Unclosed inline table": "an entry lacks a comma, a quotation mark or its closing } on the same line",
    "Invalid initial character for a key": "a key should come here: an entry in { } stays on one line, "
    "and has no comma before its closing }",
    "Cannot overwrite a value": "this key is given twice",
    "Expected '=' after a key": "a key needs = and a value after it",
    "Unescaped '\\'": "a backslash between quotation marks must be doubled",
}


class Parsed(NamedTuple):
    values: dict[str, Any] | None
    """None if the text is beyond repair."""
    text: str
    """The text that the values came from, which has the same line numbers as the one given."""
    slips: list[tuple[int | None, str]]
    complete: bool
    """False if a line had to be set aside."""


def parse(text: str) -> Parsed:
    slips: list[tuple[int | None, str]] = []
    complete = True
    while len(slips) < _MOST_SLIPS:
        try:
            return Parsed(tomllib.loads(text), text, slips, complete)
        except tomllib.TOMLDecodeError as error:
            message = str(error)
        except (RecursionError, ValueError):
            slips.append((None, "a value is too long or too deeply nested to read"))
            break
        lines = text.split("\n")
        place = _PLACE.search(message)
        row = int(place[1]) - 1 if place and place[1] else text.rstrip().count("\n")
        if message.startswith("Unclosed array") and (mended := _supply_comma(lines, row)):
            slips.append((mended, "a comma is missing at the end of the line"))
        else:
            slips.append((row + 1, _advice(_PLACE.sub("", message), lines[row])))
            if not (place and place[1] and _ONE_ENTRY.match(lines[row])) or _runs_on(lines, row):
                break
            lines[row], complete = "", False
        text = "\n".join(lines)
    return Parsed(None, text, slips, complete)


def _runs_on(lines: list[str], row: int) -> bool:
    """Whether the trouble goes beyond one line, as when a list is left open or an entry is wrapped."""
    before = lines[row - 1] if row else ""
    unclosed_list = not lines[row].startswith((" ", "\t")) and before.startswith((" ", "\t"))
    wrapped = lines[row].lstrip().startswith("{") and lines[row].count("{") > lines[row].count("}")
    following = lines[row + 1].lstrip() if row + 1 < len(lines) else ""
    return unclosed_list or (wrapped and not following.startswith(("{", '"', "]")))


def _supply_comma(lines: list[str], row: int) -> int | None:
    """Put a comma after the entry before the one on `row`, and give that line's number."""
    if not lines[row].lstrip().startswith(("{", '"', "'")):
        return None
    for earlier in range(row - 1, -1, -1):
        if lines[earlier].strip()[:1] not in ("", "#"):
            if not (entry := _LACKS_COMMA.fullmatch(lines[earlier])):
                return None
            lines[earlier] = f"{entry[1]},{entry[2]}"
            return earlier + 1
    return None


def _advice(message: str, line: str) -> str:
    if line.startswith(("<<<<<<<", "=======", ">>>>>>>")):
        return "git left a merge conflict here: keep one side of the file, and teach it the other"
    plain = (advice for start, advice in _ADVICE.items() if message.startswith(start))
    return next(plain, f"this is not valid TOML ({message[0].lower()}{message[1:]})")
