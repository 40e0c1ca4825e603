"""`morph-tui CORPUS`: open the app."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path

from grammars.errors import MorphError
from tui.cli.arguments import Subcommand, default_path, open_grammar, project_for
from tui.cli.inducing import method_options, read_given_tables, texts_of
from tui.cli.overview import Overview
from tui.terminal import notice, quoted


def run(words: Sequence[str], subcommands: Mapping[str, Subcommand]) -> None:
    if words and words[0].isalpha() and not Path(words[0]).exists():
        if words[0] in ("analyze", "generate"):
            raise MorphError(f"{words[0]} is a command of its own: type {' '.join(words)}")
        if close := get_close_matches(words[0], subcommands, 1, 0.75):
            raise MorphError(f"There is no file or command {words[0]}: did you mean morph-tui {close[0]}?")
    arguments = Overview(subcommands).parse_intermixed_args(words)

    from grammars.model import Grammar

    for path in [path for path in arguments.corpus if path.suffix == ".toml"]:
        if arguments.grammar not in (None, path):
            raise MorphError(f"Open one grammar at a time: {arguments.grammar} or {path}.")
        arguments.grammar = path
        arguments.corpus.remove(path)
    if texts := texts_of(arguments):
        project = project_for(arguments, default_path(arguments, texts[0]), texts)
        grammar = project.file.load() if project.file.path.exists() else Grammar()
    elif arguments.teach and not (
        arguments.grammar.exists() if arguments.grammar else any(Path().glob("*.morph.toml"))
    ):
        project, grammar = project_for(arguments, default_path(arguments, arguments.teach[0])), Grammar()
    elif arguments.grammar or any(Path().glob("*.morph.toml")):
        project, grammar = open_grammar(arguments)
    else:
        raise MorphError("Give a text to work on, as in morph-tui corpus.txt, or try morph-tui --demo")
    options, tables = method_options(arguments), read_given_tables(arguments)
    if missing := next((path for path in [*texts, *arguments.teach] if not path.exists()), None):
        raise MorphError(f"There is no file {missing}: check its name and its folder.")
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        also = " and morph-tui teach FILE" * bool(arguments.teach)
        if texts:
            project.read(grammar).check_size()
        raise MorphError(f"The app needs a terminal: in a script, use morph-tui induce CORPUS{also}")

    from tui.app.app import MorphApp
    from tui.app.inducer import Plan
    from tui.app.panels.teaching import Material
    from tui.project import annotated_files, files_to_teach, was_taught

    induce = ((texts or grammar.sources) and grammar.affixes is None) or arguments.method or options or tables
    plan = Plan(arguments.method or "default", options, tables) if induce else None
    # A new grammar starts from its corpus's own glosses. `--tier` there names only the text.
    is_fresh = not project.file.path.exists() and not arguments.tier
    own = annotated_files(texts, arguments.encoding, glossed=True) if is_fresh else []
    given = dict.fromkeys([*own, *files_to_teach(arguments.teach, arguments.encoding)])
    new = [path for path in given if not was_taught(grammar, path)]
    material = Material(new, arguments.tier, arguments.gloss_language, arguments.encoding)
    app = MorphApp(project, grammar, plan, material if new else None)
    problem = app.run()
    if not problem and not app.session.saver.close():
        problem = f"The last edits were not saved to {project.file.path}."
        if rescued := app.session.saver.rescued:
            problem += f" They are in {rescued}, and will be taken in when you open the grammar again."
    app.session.background.abandon(2 if problem else 0)
    if problem:
        raise MorphError(problem)
    if project.file.path.exists():
        notice(f"Saved in {project.file.path}. To carry on: morph-tui {quoted(str(project.file.path))}")
