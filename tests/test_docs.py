"""The manual's commands, keys and programs are run as they are written."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fst_export
import grammars
import induction
from grammars.file import GrammarFile
from grammars.model import Grammar
from tests.tui.driver import running
from tui.app.commands import GROUPS
from tui.app.inducer import Plan
from tui.app.widgets.keybar import key_name
from tui.cli import SUBCOMMANDS
from tui.project import DEMO, Project

ROOT = Path(__file__).parents[1]
KEYS = {"↓": "down", "→": "right", "Esc": "escape", "Enter": "enter", "Home": "home"}
KEYS |= {name: name.lower() for name in ("Space", "Tab", "F2", "F3", "F4", "Ctrl+A", "Ctrl+K", "Ctrl+O")}


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def beside_a_corpus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    shutil.copy(DEMO, "corpus.txt")


def run_console(text):
    """Run each `$` line but the one that opens the app. The lines under it must start lines of its output."""
    blocks = "".join(re.findall(r"```console\n(.*?)```", text, re.DOTALL))
    commands = [entry.splitlines() for entry in re.split(r"^\$ ", blocks, flags=re.MULTILINE)[1:]]
    assert commands
    for command, *expected in commands:
        if command != "morph-tui --demo":
            result = subprocess.run(command, shell=True, capture_output=True, encoding="utf-8")
            assert result.returncode == 0, result.stderr
            for line in expected:
                assert any(printed.startswith(line) for printed in result.stdout.splitlines()), result.stdout


async def test_the_tutorial():
    tutorial = page("docs/tutorial.md")
    project = Project(GrammarFile(Path("demo-es.morph.toml")), [DEMO])
    async with running(project, Grammar(), Plan()) as app:
        for step in re.findall(r"^\| ([<`].*?) \|", tutorial, re.MULTILINE):
            for key, typed in re.findall(r"<kbd>(.*?)</kbd>|`(.*?)`", step):
                await app.keys(KEYS.get(key, key) or [typed])
        assert len(app.saved.approved) >= 3
    run_console(tutorial)
    answers = {word.form: (word.lemma, *word.tags) for word in app.saved.words if not word.morphs}
    assert (answers["y"], answers["llegaban"]) == (("y", "CONJ"), ("llegar", "V", "IPFV", "3", "PL"))
    analyses = subprocess.check_output(["analyze", "hablábamos", "fue"], encoding="utf-8")
    assert "hablar+V+IPFV+1+PL" in analyses
    assert "ser+V+PST+3+SG" in analyses


@pytest.mark.parametrize("name", ["README.md", "docs/learning-from-tables.md"])
def test_the_commands_of_a_page(name):
    run_console(page(name))


def test_the_python_example():
    exec(re.search(r"```python\n(.*?)```", page("docs/python-api.md"), re.DOTALL)[1], {})
    assert Path("mine.morph.toml").exists()


def test_the_grammar_file_example():
    example = re.search(r"```toml\n(.*?)```", page("docs/grammar-file.md"), re.DOTALL)[1]
    Path("es.morph.toml").write_text(example, encoding="utf-8")
    fst_export.export(grammars.load("es.morph.toml"), Path(), "es")
    generator = fst_export.Generator("es.generator.fst")
    for lemma, past in {"hablar": "hablé", "cruzar": "crucé", "andar": "anduve"}.items():
        assert [form.word for form in generator.generate(f"{lemma}+V+PST+1+SG")] == [past]


def test_every_key_and_command_is_in_the_manual():
    keys, commands = page("docs/keys.md"), page("docs/commands.md")
    for group in GROUPS:
        row = re.search(rf"^\| \[?{group.title}\b.*", keys, re.MULTILINE)[0]
        assert [c.name for c in group.commands if f"`{key_name(c.keys)}`" not in row] == []
    assert [name for name in SUBCOMMANDS if f"`morph-tui {name}" not in commands] == []


def anchors(path):
    """The anchors that GitHub makes of a page's headings."""
    prose = re.sub(r"```.*?```", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for path in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "grammars/examples/README.md"]:
        for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([^)]*))?\)", path.read_text(encoding="utf-8")):
            target = path.parent / name if name else path
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{path.name}: {name}#{anchor}")
    assert broken == []


def test_the_readme_links_to_every_page():
    readme = page("README.md")
    assert [path.name for path in ROOT.glob("docs/*.md") if f"(docs/{path.name}" not in readme] == []


def test_every_public_name_is_in_the_manual():
    manual = page("docs/python-api.md")
    names = [name for package in (fst_export, grammars, induction) for name in package.__all__]
    assert [name for name in names if not re.search(rf"`{name}\b", manual)] == []
