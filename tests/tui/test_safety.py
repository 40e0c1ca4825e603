"""A correction is never lost."""

import asyncio
import errno
import os
import random
import subprocess
import sys
import time
from pathlib import Path

from grammars.edits.classes import rename
from grammars.file import GrammarFile, load, save
from tests.samples import SPANISH, TEXT
from tests.tui.driver import opened, running
from tui.project import Project

FILE = Path("es.morph.toml")

EDITOR = """
import asyncio, itertools, sys
from pathlib import Path
from grammars.file import GrammarFile
from tests.tui.driver import running
from tui.project import Project

async def main():
    file = GrammarFile(Path("es.morph.toml"))
    async with running(Project(file), file.load()) as app:
        for number in itertools.count(int(app.bench.cls.name or 0) + 1):
            await app.pilot.press("n", *str(number), "enter")
            print(number, file=sys.__stdout__, flush=True)

asyncio.run(main())
"""


def test_a_kill_at_any_moment_leaves_a_whole_grammar_that_lacks_at_most_the_last_second():
    save(SPANISH, FILE)
    chance = random.Random(1)
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    for _ in range(4):
        with subprocess.Popen([sys.executable, "-c", EDITOR], stdout=subprocess.PIPE, env=environment) as app:
            reported = int(app.stdout.readline())
            time.sleep(1 + chance.random() / 2)
            app.kill()
        grammar = load(FILE)
        assert int(grammar.classes[0].name) >= reported
        assert grammar.classes[1:] == SPANISH.classes[1:]


async def test_a_full_disk_is_reported_and_the_work_is_saved_elsewhere(monkeypatch):
    async with opened() as app:
        replace = os.replace

        def full(source, target):
            if Path(target).resolve() == FILE.resolve():
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            replace(source, target)

        monkeypatch.setattr(os, "replace", full)
        await app.keys("a")
        assert ("NOT SAVED" in app.screen, load(FILE).approved) == (True, ())
        Path("spare").mkdir()
        await app.keys("q")
        assert "Save elsewhere" in app.screen
        await app.keys("enter", ["spare/es"], "enter", "a", "u", "u")
        spare = load("spare/es.morph.toml")
        assert (spare.approved, spare.sources[0].path) == ((), "../es.txt")
        await app.keys("U")
        assert load("spare/es.morph.toml").get("C1").status == "approved"


async def test_a_hand_edit_is_taken_in_with_its_comment():
    async with opened() as app:
        FILE.write_text(FILE.read_text().replace('id = "C2"', 'id = "C2"  # ask Ana\nname = "nouns"'))
        async with asyncio.timeout(20):
            while "nouns" not in app.screen:
                await asyncio.sleep(0.05)
        await app.keys("a")
        assert (app.saved.get("C1").status, app.saved.get("C2").name) == ("approved", "nouns")
        assert "# ask Ana" in FILE.read_text()


async def test_a_second_writers_changes_are_joined_with_unsaved_work(monkeypatch):
    monkeypatch.setattr("tui.app.saver._RETRY_SECONDS", 600)
    async with opened() as app:
        theirs = rename(load(FILE), ["C2"], "theirs")
        save(theirs, FILE)
        await app.keys("a")
        async with asyncio.timeout(20):
            while load(FILE) == theirs or list(Path().glob("*.rescued")):
                await asyncio.sleep(0.05)
        assert (load(FILE).get("C1").status, load(FILE).get("C2").name) == ("approved", "theirs")


async def test_an_editor_that_saves_an_older_version_takes_no_later_work_away():
    async with opened() as app:
        in_the_editor = FILE.read_text()
        await app.keys("a")
        FILE.write_text(in_the_editor.replace('id = "C2"', 'id = "C2"\nname = "nouns"'))
        async with asyncio.timeout(20):
            while not app.saved.approved:
                await asyncio.sleep(0.05)
        assert (app.saved.get("C1").status, app.saved.get("C2").name) == ("approved", "nouns")


async def test_work_done_while_the_file_is_damaged_is_rescued_and_taken_in_later():
    async with opened() as app:
        good = FILE.read_text()
        FILE.write_text(good.replace('affixes = "suffix"', 'affixes = "suffix'))
        await app.keys("a")
        assert "NOT SAVED" in app.screen
    [rescued] = Path().glob("*.rescued")
    assert load(rescued).get("C1").status == "approved"
    FILE.write_text(good.replace('id = "C2"', 'id = "C2"\nname = "nouns"'))
    file = GrammarFile(FILE)
    async with running(Project(file), file.load()) as app:
        assert (app.saved.get("C1").status, app.saved.get("C2").name) == ("approved", "nouns")
    assert not rescued.exists()


async def test_a_moved_or_changed_corpus_is_noticed_and_no_decision_is_dropped():
    async with opened() as app:
        await app.keys("a")
    Path("es.txt").rename("moved.txt")

    def reopened(*texts):
        file = GrammarFile(FILE)
        return running(Project(file, [Path(text) for text in texts]), file.load())

    async with reopened() as app:
        assert "es.txt is no longer there" in app.notifications
    async with reopened("moved.txt") as app:
        assert ("has moved" in app.notifications, app.saved.sources[0].path) == (True, "moved.txt")
    Path("moved.txt").write_text(TEXT + "otra cosa")
    async with reopened() as app:
        assert "moved.txt has changed" in app.notifications
        assert app.saved.get("C1").status == "approved"


def test_quitting_under_a_job_does_not_tear_python_down():
    """The teardown, which would abort a thread that is in C++, is seen by what it finalizes."""
    program = (
        "import sys, threading; from tui.app.background import Background\n"
        "class Seen:\n    def __del__(self, write=sys.stdout.write): write('torn down')\n"
        "sys.seen = Seen(); jobs = Background(print, print)\n"
        "jobs.start('lane', lambda _: threading.Event().wait(), print); jobs.abandon(2)"
    )
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    run = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, text=True)
    assert (run.returncode, run.stdout, run.stderr) == (2, "", "")
