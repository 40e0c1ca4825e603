"""The three screens as text, with no colour. After a change that is meant: `SNAPSHOTS=update pytest`."""

import os
from pathlib import Path

import pytest

from tests.tui.driver import opened
from tests.tui.scripted import script

FOLDER = Path(__file__).with_name("snapshots")
STEPS = {
    "classes": ["a"],
    "questions": ["f3", "enter", "tab"],
    "typing": ["/", ["cantó"], "enter", ["cantar pa"]],
    "text": ["f4", "enter"],
}


@pytest.mark.parametrize("size", [(80, 24), (130, 40)])
async def test_the_screens_look_as_they_did(size, monkeypatch):
    script(monkeypatch)
    async with opened(size=size) as app:
        for name, keys in STEPS.items():
            for key in keys:
                await app.keys(key)
            path = FOLDER / f"{name}-{size[0]}x{size[1]}.txt"
            screen = "".join(line.rstrip() + "\n" for line in app.screen.splitlines())
            if os.environ.get("SNAPSHOTS") == "update":
                path.write_text(screen, encoding="utf-8")
            assert screen == path.read_text(encoding="utf-8")
