"""Which classes and lexemes the workbench lists, in what order, and which of them are marked."""

from __future__ import annotations

from grammars.model import TAUGHT, Grammar, InflectionClass, Lexeme, Stem
from induction.assist.survey import Usage
from tui.app.session import Session
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry
from tui.notation import MARKS, brief, percent

FILTERS = ("all", "proposed", "approved", "rejected")
CLASS_ORDERS = ("rank", "doubt")
LEXEME_ORDERS = ("rank", "doubt", "frequency", "alphabet")
_ROLES = {"approved": "good", "rejected": "bad", "proposed": "faint"}


def following(choices: tuple[str, ...], present: str) -> str:
    return choices[(choices.index(present) + 1) % len(choices)]


def _confidence(item: InflectionClass | Lexeme) -> float:
    return 1.0 if item.confidence is None else item.confidence


class Listing:
    def __init__(self) -> None:
        self.filter, self.class_order, self.lexeme_order = FILTERS[0], CLASS_ORDERS[0], LEXEME_ORDERS[0]
        self.marked: set[str] = set()
        self.marked_stems: set[Stem] = set()
        self.selected: set[Stem] = set()
        """The stems that were marked all at once. They are listed first, to be looked through."""
        self._sorted_with: object = None

    @property
    def title(self) -> str:
        title = "Classes" if self.filter == "all" else f"{self.filter.capitalize()} classes"
        return title + ", by doubt" * (self.class_order == "doubt")

    def classes(self, grammar: Grammar) -> list[InflectionClass]:
        listed = [cls for cls in grammar.classes if self.filter in ("all", cls.status)]
        if self.class_order == "doubt":
            listed.sort(key=lambda cls: (not cls.inflects, _confidence(cls)))
        return listed

    def table(self, grammar: Grammar, classes: list[InflectionClass], *, wide: bool) -> SheetModel:
        mixed = len({cls.method for cls in classes if cls.status == "proposed"} - {TAUGHT}) > 1

        def row(number: int) -> list[Entry]:
            cls = classes[number]
            mark = ("● ", "key") if cls.id in self.marked else (MARKS[cls.status] + " ", _ROLES[cls.status])
            role = "faint" if cls.status == "rejected" or not cls.inflects else ""
            most = 16 if wide else 9
            title = cls.title if len(cls.title) <= most else cls.title[: most - 1] + "…"
            method = (f"{cls.method[:4]}: " * (mixed and cls.method != "default"), "warn")
            size = (f"{len(cls.listed):,}", "count")
            sure = ("" if cls.confidence is None else percent(cls.confidence), "faint")
            return [[mark, (title, role)], [method, (brief(grammar, cls), role)], size, *[sure] * wide]

        return SheetModel.lazy(len(classes), row, right=(2, 3), stretch=1)

    def lexemes(self, session: Session, cls: InflectionClass) -> list[Lexeme]:
        """A class's lexemes in order. The newly proposed come first and the removed last.

        Their rank is their order in the grammar. The commonest make a poor first page: many are particles
        that only look like stems.
        """
        usage, doubts = self._sorted_with = self._evidence(session, cls)
        lexemes = list(cls.lexemes)
        if self.lexeme_order == "alphabet":
            lexemes.sort(key=lambda lexeme: lexeme.lemma.casefold())
        elif usage:
            frequencies = usage.frequencies
            lexemes.sort(key=lambda lexeme: -frequencies.get(lexeme.stem, 0))
        if self.lexeme_order == "doubt":
            lexemes.sort(key=lambda lexeme: _confidence(lexeme) - (lexeme.stem in doubts))
        lexemes.sort(key=lambda lexeme: lexeme.stem not in self.selected)
        return [x for status in ("proposed", "member", "rejected") for x in lexemes if x.status == status]

    def is_behind(self, session: Session, cls: InflectionClass) -> bool:
        """Whether the corpus has said more about a class since its lexemes were sorted."""
        return self._evidence(session, cls) != self._sorted_with

    def _evidence(self, session: Session, cls: InflectionClass) -> tuple[Usage | None, dict[Stem, list[str]]]:
        """The class's usage, if the order depends on it, and its doubts, which every order shows."""
        counted = self.lexeme_order in ("frequency", "doubt")
        return session.survey.last_usage(cls.id) if counted else None, session.doubts.last(cls.id)
