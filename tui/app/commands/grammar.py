"""Commands on the grammar as a whole."""

from __future__ import annotations

from tui.app.commands.command import Group
from tui.app.panels.formation import FormationPanel
from tui.app.panels.inducing import TablePanel, choose_method
from tui.app.panels.inspection import InspectionPanel
from tui.app.panels.orthography import OrthographyPanel
from tui.app.panels.rules import LearntRulesPanel, RulesPanel
from tui.app.workbench import Workbench

command = Group("The grammar", Workbench)

command("R", "spelling rules", "Review, write and preview spelling rules")(RulesPanel)
command("P", "word formation", "Review and write patterns of clitics, compounds and derivation")(
    FormationPanel
)
command("K", "learnt rules", "Show the rules that the approved tables follow")(LearntRulesPanel)
command("T", "type a table", "Type one inflection table, to label the class that matches it")(TablePanel)
command("O", "orthography", "Say what is a letter, beside the corpus's characters")(OrthographyPanel)
command("V", "files as read", "See how each file of the corpus was read")(InspectionPanel)
command("i", "induce again", "Induce again, around your decisions")(
    lambda b: b.inducer.induce(b.inducer.plan)
)
command("I", "other methods", "Run any method with its parameters")(choose_method)
