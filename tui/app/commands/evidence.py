"""Commands that look at things and change nothing by themselves."""

from __future__ import annotations

from grammars.paradigms import cell_label
from tui.app.commands.command import Group
from tui.app.listing import CLASS_ORDERS, FILTERS, LEXEME_ORDERS, following
from tui.app.panels.cells import WhyPanel
from tui.app.panels.panel import Panel
from tui.app.panels.paradigm import ParadigmPanel
from tui.app.panels.selecting import SelectPanel
from tui.app.panels.unknown import UnknownPanel
from tui.app.workbench import Workbench

command = Group("Looking", Workbench)


@command("tab,shift+tab", "other pane", "Go between the classes and the grid; the arrows do it too")
def other_pane(bench: Workbench) -> None:
    bench.enter_grid(not bench.in_grid)


@command("escape", "back", "Drop the marks, and go back to the classes")
def back(bench: Workbench) -> None:
    bench.listing.marked.clear()
    bench.listing.marked_stems.clear()
    bench.redraw()
    bench.enter_grid(False)


@command("enter", "table", "Open the lexeme's table, to type its forms or judge them", "both")
def table(bench: Workbench) -> Panel:
    if not bench.in_grid:
        return ParadigmPanel(bench, bench.cls, bench.model or bench.lexeme)
    cell = next(cell for cell in bench.cls.cells if cell.template == bench.template)
    return ParadigmPanel(bench, bench.cls, bench.lexeme, cell_label(bench.cls, cell))


@command("space", "mark", "Mark the class or the lexeme, so that the next key acts on several")
def mark(bench: Workbench) -> None:
    if bench.in_grid:
        bench.listing.marked_stems ^= {bench.lexeme.stem}
    else:
        bench.listing.marked ^= {bench.cls.id}
    bench.redraw()
    bench.step(1)


command("asterisk", "select", "Mark lexemes by pattern, doubt or evidence", "grid")(SelectPanel)
command("w", "why", "Why the class was proposed, and its neighbours")(WhyPanel)
command("b", "unknown words", "Browse the words not yet analyzed, and adopt them")(UnknownPanel)


@command("o", "order", "Order by doubt or by rank; lexemes also by frequency or alphabet")
def order(bench: Workbench) -> None:
    listing = bench.listing
    if bench.in_grid:
        listing.lexeme_order = following(LEXEME_ORDERS, listing.lexeme_order)
    else:
        listing.class_order = following(CLASS_ORDERS, listing.class_order)
    bench.redraw()
    bench.step(-3)


@command("F", "filter", "Show all the classes, or those of one status")
def filter_classes(bench: Workbench) -> None:
    bench.listing.marked.clear()  # No key should act on a class that is out of sight.
    bench.listing.filter = following(FILTERS, bench.listing.filter)
    bench.redraw()


@command("right_square_bracket", "more contexts", "Scroll the concordance down")
def more_contexts(bench: Workbench) -> None:
    bench.concordance.scroll_by(bench.concordance.size.height)


@command("left_square_bracket", "earlier contexts", "Scroll the concordance up")
def earlier_contexts(bench: Workbench) -> None:
    bench.concordance.scroll_by(-bench.concordance.size.height)
