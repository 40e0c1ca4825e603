"""Every key of the workbench."""

from tui.app.commands import cells, classes, evidence, grammar, lexemes

GROUPS = [classes.command, cells.command, lexemes.command, evidence.command, grammar.command]
COMMANDS = [command for group in GROUPS for command in group.commands]
