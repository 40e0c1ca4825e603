"""A person's comments, kept beside what they are about while the grammar changes under them.

`"hablar",  # check the accent` is about a lexeme. When its class is merged into another, the comment goes
with the lexeme; when the lexeme is deleted, the comment moves above its class with a line that says what it
was about. It remembers every place that it has had and prefers the earliest, so undo brings it home.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from grammars.file.layout import CLOSE, KeyPath, Layout
from grammars.file.writer import Entry, Line, Section, join
from grammars.lexicon import LexicalEntry
from grammars.model import (
    Affix,
    Cell,
    Decision,
    Example,
    InflectionClass,
    Lexeme,
    Slot,
    Source,
    SpellingRule,
    Verdict,
    Word,
)

Identity = tuple[Hashable, ...]
"""A kind of line and two traits. An edit seldom changes both traits at once."""


def _identity(line: Line) -> Identity:
    key, entry, _ = line
    match entry:
        case Lexeme():
            return ("lexeme", (entry.lemma, entry.gloss), entry.stem)
        case Cell():
            return ("cell", entry.template, entry.tags)
        case Affix():
            return ("affix", entry.form, entry.tags)
        case SpellingRule():
            return ("rule", entry.rewrite.changes, (entry.rewrite.left, entry.rewrite.right))
        case Word():
            return ("word", entry.form, (entry.form, entry.lemma, entry.tags, entry.gloss))
        case Example():
            return ("example", entry.text, entry.gloss)
        case Verdict():
            return ("verdict", entry.form, None)
        case Decision():
            return ("decision", (entry.about, entry.name, entry.says), entry)
        case LexicalEntry():
            return ("entry", entry.key, None)
        case Source():
            return ("corpus", entry.path, entry.checksum)
    return (("key", key, entry), None, None)


class _Indexed:
    """A section, indexed for finding things in it."""

    def __init__(self, section: Section) -> None:
        self.section = section
        owner = section.owner
        name = owner.id if isinstance(owner, InflectionClass) else owner.name if owner else ""
        self.title = (section.kind, name)

    @cached_property
    def rows(self) -> dict[Identity, int]:
        return {_identity(line): row for row, line in enumerate(self.section.lines)}

    @cached_property
    def lists(self) -> dict[str, list[int]]:
        """The rows of each list's entries."""
        rows = defaultdict(list)
        for row, (key, entry, _) in enumerate(self.section.lines):
            if isinstance(entry, Entry):
                rows[key].append(row)
        return rows

    @cached_property
    def contents(self) -> frozenset[Hashable]:
        owner = self.section.owner
        if isinstance(owner, InflectionClass):
            return frozenset([*(cell.template for cell in owner.cells), *(x.lemma for x in owner.lexemes)])
        return frozenset(affix.form for affix in owner.affixes) if isinstance(owner, Slot) else frozenset()

    def likeness(self, other: _Indexed) -> float:
        """The share of the smaller one's contents that is in both."""
        smaller = min(len(self.contents), len(other.contents))
        return len(self.contents & other.contents) / smaller if smaller else 0

    def continues(self, old: _Indexed) -> bool:
        """Whether this is `old`, perhaps edited. Inducing afresh can give its id to a different class."""
        if self.title != old.title:
            return False
        owner = self.section.owner
        if self is old or not isinstance(owner, InflectionClass):
            return True
        return owner.decided or len(self.contents) < 4 or self.likeness(old) >= 1 / 3


class _Place(NamedTuple):
    indexed: _Indexed
    row: int

    @property
    def line(self) -> Line:
        return self.indexed.section.lines[self.row]


@dataclass(frozen=True)
class _Comment:
    above: tuple[str, ...]
    beside: str
    places: tuple[_Place, ...]
    """Where it has stood, earliest first. No place means the end of the file."""


class Comments:
    """The comments of one file. Each call of `write` follows them on from the grammar before."""

    def __init__(self, layout: Layout | None = None, sections: Sequence[Section] = ()) -> None:
        self._views = [_Indexed(section) for section in sections]
        self._comments: list[_Comment] = []
        if layout:
            for path in sorted(layout.above | layout.beside, key=layout.lines.__getitem__):
                above, beside = tuple(layout.above.get(path, ())), layout.beside.get(path, "")
                self._comments.append(_Comment(above, beside, self._places_of(path)))

    def _places_of(self, path: KeyPath) -> tuple[_Place, ...]:
        """The line that stands for a path when the grammar is written out."""
        if path == (CLOSE,):
            return ()
        indexes = [indexed for indexed in self._views if indexed.section.kind == path[0]]
        if not indexes:
            indexed, steps = self._views[0], path
        elif not indexes[0].section.owner:
            indexed, steps = indexes[0], path[1:]
        else:
            index = path[1] if len(path) > 1 else 0
            indexed, steps = indexes[index if isinstance(index, int) else -1], path[2:]
        key, step = (*steps, None, None)[:2]
        if isinstance(step, int) and key in indexed.lists:
            return (_Place(indexed, indexed.lists[str(key)][step]),)
        lines = indexed.section.lines
        rows = [row for row, line in enumerate(lines) if line[0] == key] or [0]
        return (_Place(indexed, rows[-1] if step == CLOSE else rows[0]),)

    def write(self, sections: Sequence[Section]) -> str:
        """The text of the sections, with every comment in it."""
        if not self._comments:
            return join(section.text for section in sections)
        step = _Step(self._views, sections)
        placed: dict[_Indexed, dict[int, list[_Comment]]] = defaultdict(lambda: defaultdict(list))
        ending: list[str] = []
        followed = [step.follow(comment) for comment in self._comments]
        for comment, place in followed:
            if comment.places and not place:
                home = step.view_of(comment.places[-1].indexed)
                comment, place = _orphaned(comment), _Place(home, 0) if home else None
            if place:
                placed[place.indexed][place.row].append(comment)
            else:
                ending += comment.above
        self._views, self._comments = step.indexes, [comment for comment, _ in followed]
        texts = [_woven(v.section, placed[v]) if v in placed else v.section.text for v in step.indexes]
        return join([*texts, "\n".join(ending).rstrip()] if ending else texts)


class _Step:
    """One change of the grammar: from the sections last written to the new ones."""

    def __init__(self, old: Sequence[_Indexed], sections: Sequence[Section]) -> None:
        kept = {indexed.section: indexed for indexed in old}
        self.indexes = [kept.get(section) or _Indexed(section) for section in sections]
        self._changed = [indexed for indexed in self.indexes if indexed.section not in kept]
        self._now = {indexed.title: indexed for indexed in self.indexes}
        self._before = {indexed.title: indexed for indexed in old}
        self._successors: dict[_Indexed, _Indexed | None] = {}

    def _same_view(self, old: _Indexed) -> _Indexed | None:
        indexed = self._now.get(old.title)
        return indexed if indexed and indexed.continues(old) else None

    def view_of(self, old: _Indexed) -> _Indexed | None:
        """The section that carries on an old one: itself, renamed, or the one that it was merged into."""
        if old not in self._successors:
            self._successors[old] = self._same_view(old) or self._likest(old)
        return self._successors[old]

    def _likest(self, old: _Indexed) -> _Indexed | None:
        peers = (indexed for indexed in self._changed if indexed.section.kind == old.section.kind)
        best = max(peers, key=lambda indexed: len(indexed.contents & old.contents), default=None)
        return best if best and best.likeness(old) >= 1 / 2 else None

    def follow(self, comment: _Comment) -> tuple[_Comment, _Place | None]:
        """The comment with its memory brought up to date, and where it stands now, if anywhere."""
        for age, old in enumerate(comment.places):
            indexed = self._same_view(old.indexed)
            row = (
                old.row
                if indexed is old.indexed
                else indexed.rows.get(_identity(old.line))
                if indexed
                else None
            )
            if indexed and row is not None:
                place = _Place(indexed, row)
                return replace(comment, places=(*comment.places[:age], place)), place
        moved = self._successor(comment.places[-1]) if comment.places else None
        return replace(comment, places=(*comment.places, moved)) if moved else comment, moved

    def _successor(self, old: _Place) -> _Place | None:
        home, identity = self.view_of(old.indexed), _identity(old.line)
        if home and identity in home.rows:
            return _Place(home, home.rows[identity])
        key, entry, _ = old.line
        elsewhere = self._changed if isinstance(entry, Lexeme) else []
        for indexed in [home, *elsewhere] if home else elsewhere:
            for new in self._arrivals(indexed, identity[0]):
                if any(trait and trait == was for trait, was in zip(new[1:], identity[1:], strict=True)):
                    return _Place(indexed, indexed.rows[new])
        if home and isinstance(entry, Entry) and len(home.lists[key]) == len(old.indexed.lists[key]):
            place = _Place(home, home.lists[key][old.indexed.lists[key].index(old.row)])
            if _identity(place.line) in self._arrivals(home, identity[0]):
                return place
        return None

    def _arrivals(self, indexed: _Indexed, kind: Hashable) -> Iterable[Identity]:
        """The lines of one kind that this step brought into a section."""
        before = self._before.get(indexed.title)
        if before is indexed:
            return ()
        return (new for new in indexed.rows if new[0] == kind and not (before and new in before.rows))


def _orphaned(comment: _Comment) -> _Comment:
    place = comment.places[-1]
    kind, name = place.indexed.title
    was = place.line[2].partition("\n")[0].strip(" ,")
    within = f" in {kind} {name}" if name else ""
    above = (f"# About a line that is gone{within}: {was}", *comment.above, comment.beside)
    return _Comment(tuple(filter(None, above)), "", ())


def _woven(section: Section, comments: dict[int, list[_Comment]]) -> str:
    texts = [text for _, _, text in section.lines]
    for row, here in comments.items():
        indent = "" if section.lines[row][1] is None else "  "
        above = [line and indent + line for comment in here for line in comment.above]
        beside = [comment.beside for comment in here if comment.beside]
        texts[row] = "\n".join([*above, "  ".join([texts[row], *beside])])
    return "\n".join(texts)
