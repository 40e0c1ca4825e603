"""Paths that one file keeps to another, and that must hold on any system."""

from __future__ import annotations

import os
from pathlib import Path


def path_from(folder: Path, file: Path) -> str:
    """The way from a folder to a file, with `/` between the names.

    Windows has no way from one drive to another, so there it is the file's full path.
    """
    try:
        way = os.path.relpath(file, folder)
    except ValueError:
        way = os.path.abspath(file)  # noqa: PTH100 (links are not to be followed)
    return way.replace(os.sep, "/")
