"""People's text in HTML and XML, where it must stay text."""

from __future__ import annotations

import html
import re

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """With U+FFFD for each character that XML forbids or that could steer a terminal."""
    return _UNPRINTABLE.sub("\ufffd", text)


def escaped(text: str) -> str:
    """For an element's content, or an attribute between double quotes."""
    return html.escape(printable(text), quote=False).replace('"', "&quot;")


def page_head(title: str, style: str) -> str:
    """The start of a page that runs no script and loads no other file, up to its `<body>`."""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root {{ color-scheme: light dark }}
body {{ font: 1rem/1.5 "Charis SIL", "Noto Serif", Georgia, serif; max-width: 58rem; margin: 2rem auto;
  padding: 0 1rem }}
{style}
</style>
<title>{escaped(title)}</title>
</head>
<body>"""
