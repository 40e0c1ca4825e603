"""One grammar model for every method.

The Spanish word `hablaban` is the lexeme `hablar` (stem `habl`) in the cell `IPFV;3;PL` (template
`{1}aban`) of the class of -ar verbs. Everything here is immutable. An edit builds a new grammar that shares
its untouched classes with the old one, so undo is cheap and work on a class can be cached by identity.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from grammars import leipzig
from grammars.contexts import Context
from grammars.errors import MorphError
from grammars.formation import Formation, Status as Status
from grammars.lexicon import LexicalEntry
from grammars.orthography import Orthography
from grammars.spelling import LetterSet, Rewrite
from grammars.template import BARE, Template

Side = Literal["before", "after"]
Affixes = Literal["suffix", "prefix", "both"]
Stem = tuple[str, ...]
Tags = tuple[str, ...]
Names = tuple[str, ...]

TAUGHT = "taught"
"""The method of the classes that are inferred from answers."""

TABLES = "tables"
"""That of the classes that hold a person's inflection tables."""

APP, EDITOR = "app", "editor"
"""The sources of what was said in the app or through the API, and of what was typed into the file."""

STEM = "{1}"
"""Stands for the whole stem among a cell's morphs."""


@dataclass(frozen=True, slots=True)
class Cell:
    """One way to fill one place in a table.

    Cells that share a template are syncretic. Cells that share their tags are variants of one another.
    """

    template: Template
    tags: Tags = ()
    takes_slots: bool = True
    """False where the class's slots do not stack on this cell, as clitics avoid finite verbs."""
    morphs: str = ""
    """The boundaries inside its affixes: `{1}-aba-n`. They change no form, and go if they do not spell it."""
    gloss: str = ""
    """A gloss for each prefix, then each process, then each suffix: `IPFV-3PL`."""
    when: Context | None = None
    """How a stem must end or begin to take this variant rather than the others that have its tags."""
    requires: Names = ()
    excludes: Names = ()
    """As for an affix."""
    proposed: bool = False
    """In a class that a person decided: a suggested cell that waits to join, or a label that we added."""
    generates: bool = True
    """False for a cell that the analyzer recognises but that is too unsure to be offered as a form."""

    def __post_init__(self) -> None:
        if self.morphs and not spells_affixes(self.morphs, self.template):
            object.__setattr__(self, "morphs", "")

    @property
    def key(self) -> str:
        """How exceptions name the cell: `IPFV;3;PL`, or `~aban` while it has no label."""
        return ";".join(self.tags) or self.template.shape


def _spelled(morphs: list[str]) -> str:
    return "".join(map(leipzig.letters, morphs))


def spells_affixes(morphs: str, template: Template) -> bool:
    """Whether a line such as `{1}-aba-n` has just the template's prefix and suffix."""
    pieces = leipzig.split(morphs)
    if pieces.count(STEM) != 1:
        return False
    place = pieces.index(STEM)
    return (_spelled(pieces[:place]), _spelled(pieces[place + 1 :])) == (template.prefix, template.suffix)


@dataclass(frozen=True, slots=True)
class Lexeme:
    """A stem in a class. Two lexemes of one class with the same stem are homonyms, and differ in gloss."""

    lemma: str
    stem: Stem
    exceptions: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Cell keys, each with the forms that replace the regular ones. No forms means a missing cell."""
    status: Literal["member", "proposed", "rejected"] = "member"
    """A member shares its class's status. A proposed lexeme waits to join a class that was already
    decided. A rejected one was removed, and is remembered so that it is not proposed again."""
    confidence: float | None = None
    """From 0 to 1, to two decimals, where a method proposed the lexeme."""
    note: str = ""
    gloss: str = ""
    stems: tuple[tuple[str, Stem], ...] = ()
    """Principal parts, by the names that templates call them. For one that is not here, `stem` serves."""
    variants: tuple[Stem, ...] = ()
    """Other shapes of `stem`, which take the same cells."""
    features: Names = ()
    """Names by which cells, affixes and allomorphs choose their lexemes, such as `strong`."""
    morphs: str = ""
    """The boundaries inside a derived stem: `nation-al`. They go if they do not spell it."""
    guessed: Names = ()
    """The keys of the `exceptions`, and the names of the `stems`, that are our guesses and nobody said."""

    def __post_init__(self) -> None:
        if self.morphs and (_spelled(leipzig.split(self.morphs)),) != self.stem:
            object.__setattr__(self, "morphs", "")

    @property
    def key(self) -> tuple[Stem, str]:
        """What tells it from the rest of its class."""
        return self.stem, self.gloss

    def stems_for(self, template: Template) -> tuple[Stem, ...]:
        """The stems that fill a template."""
        for name, stem in self.stems if template.stem else ():
            if name == template.stem:
                return (stem,)
        return (self.stem, *self.variants)


@dataclass(frozen=True, slots=True)
class Allomorph:
    """One shape of an affix. The first whose conditions hold is used; one with none is for elsewhere."""

    form: str
    when: Context | None = None
    lexemes: Names = ()
    """The lemmas, or features of lexemes, that take it. With none, any lexeme may."""

    @property
    def condition(self) -> tuple[Context | None, Names] | None:
        return (self.when, self.lexemes) if self.when or self.lexemes else None


@dataclass(frozen=True, slots=True)
class Affix:
    """One choice in a slot. An empty form marks its tags with no letters."""

    form: str
    tags: Tags = ()
    gloss: str = ""
    allomorphs: tuple[Allomorph, ...] = ()
    """Its shapes in words. With any, `form` is only the way that it is cited."""
    requires: Names = ()
    """What some other part of the word must be, each with `|` between choices. See `cooccurrence`."""
    excludes: Names = ()
    """What no other part of the word may be."""
    clitic: bool = False

    @property
    def forms(self) -> tuple[str, ...]:
        """Every shape that it may have."""
        return tuple(dict.fromkeys(shape.form for shape in self.allomorphs)) or (self.form,)


@dataclass(frozen=True, slots=True)
class Slot:
    """A named set of affixes that stacks outside a class's cells. Classes share slots."""

    name: str
    side: Side
    affixes: tuple[Affix, ...]
    required: bool = False
    edited: bool = False
    """True once a person has made the slot or changed how it works. It then outlasts any rebuilding."""
    note: str = ""
    suggested: tuple[Affix, ...] = ()
    """Affixes that wait to join a slot that a person decided. They are not compiled."""

    def shape(self, affix: Affix) -> str:
        """`ni~` before the word, `~lar` after it."""
        return f"{affix.form}~" if self.side == "before" else f"~{affix.form}"


@dataclass(frozen=True, slots=True)
class InflectionClass:
    """Cells, and the lexemes that fill them. Every template has as many parts as every stem."""

    id: str
    cells: tuple[Cell, ...]
    lexemes: tuple[Lexeme, ...] = ()
    citation: Template = BARE
    """The template of the lemma: normally a cell's, but a table's lemma need not be among its forms."""
    name: str = ""
    pos: str | None = None
    """None until labelled, when the id stands in. Empty where the cells' tags say all there is to say."""
    status: Status = "proposed"
    method: str = "manual"
    suggested: tuple[Cell, ...] = ()
    """Rare or derivational endings: shown, and not compiled until promoted."""
    slots: tuple[str, ...] = ()
    """Names of slots; on each side of the word, the one nearest the stem comes first."""
    confidence: float | None = None
    edited: bool = False
    """True once a person has made or reshaped the class, as by a merge. It then outlasts rebuilding."""
    note: str = ""
    extends: str | None = None
    """The id of a class whose cells this one shares and follows. `cells` has the inherited ones too."""
    automatic: bool = False
    """True where nobody approved the class: it was built from a person's own analyses, and will be again."""

    @property
    def title(self) -> str:
        return self.name or self.id

    @property
    def inflects(self) -> bool:
        """False for a class of whole words, which has the bare stem as its only form."""
        return bool(self.slots) or any(cell.template != BARE for cell in self.cells)

    @property
    def members(self) -> tuple[Lexeme, ...]:
        """The lexemes that are compiled when the class is approved."""
        return tuple([lexeme for lexeme in self.lexemes if lexeme.status == "member"])

    @property
    def listed(self) -> tuple[Lexeme, ...]:
        """The members and the lexemes proposed to join them."""
        return tuple([lexeme for lexeme in self.lexemes if lexeme.status != "rejected"])

    @property
    def decided(self) -> bool:
        """Whether a person has judged or shaped the class as a whole, so that it is not built again."""
        return self.edited or self.method == TABLES or (self.status != "proposed" and not self.automatic)


@dataclass(frozen=True, slots=True)
class Word:
    """A whole word with an analysis that a person gave: an answer, an irregular form, a particle.

    It is exported as it stands, whatever the classes and the spelling rules say, and ranks above them.
    """

    form: str
    lemma: str
    tags: Tags = ()
    morphs: str = ""
    """Its morph line, which may be underlying: `esyu-bi-ł` for `esnazał`."""
    gloss: str = ""
    count: int = 1
    """How often it had this analysis in what was taught."""
    note: str = ""
    sources: Names = field(default=(), compare=False)
    """Who said it: `APP`, or the paths of taught files. With none, an example or an editor did."""


@dataclass(frozen=True, slots=True)
class Example:
    """A glossed sentence that a person gave. Its three lines have the same number of words."""

    text: str
    morphs: str = ""
    gloss: str = ""
    translation: str = ""
    former_morphs: str = ""
    former_gloss: str = ""
    """Its lines before a person corrected it, so that the file that it came from cannot bring them back."""
    sources: Names = field(default=(), compare=False)


@dataclass(frozen=True, slots=True)
class Verdict:
    """A speaker's judgement that a form is a word of the language, or is not."""

    form: str
    is_word: bool
    sources: Names = field(default=(), compare=False)


Subject = Literal["class", "cell", "lexeme", "affix", "rule", "set", "label"]
APPROVED, REJECTED = ("approved",), ("rejected",)
"""The values of a decision about a status."""


@dataclass(frozen=True, slots=True)
class Decision:
    """One correction to the classes, put in terms of the language so that it outlives them.

    Labelling `~aban` is a decision about the cell of `hablaban` and `llegaban`, whichever class has those
    words next and wherever it cuts them.
    """

    about: Subject
    name: str
    """A class's id, a cell's template, a lemma, an affix's shape, a rule, a set's name or a label.

    Of a line that was deleted in an editor only the digest is known, which is written after `#`.
    """
    says: str
    """`status`, `forms`, `gloss`, `morphs`, `note`, `name`, `part_of_speech`, `letters` or `renamed`."""
    value: Names = ()
    tags: Tags = ()
    """The label of the cell or the affix that is meant."""
    pos: str = ""
    lemmas: Names = ()
    """Some lexemes of the class that is meant."""
    words: Names = ()
    """The forms that the cell or the lexeme then had, or an affix's neighbours in its slot."""
    never: Names = ()
    """The regular forms that an irregular one left the lexeme without, in any cell."""
    sources: Names = field(default=(), compare=False)


@dataclass(frozen=True, slots=True)
class SpellingRule:
    """A rewrite at a morpheme boundary. Only approved rules apply, in the grammar's order."""

    rewrite: Rewrite
    status: Status = "proposed"
    classes: tuple[str, ...] = ()
    """Ids of the classes that it applies to; none means all."""
    note: str = ""
    method: str = ""
    """What found the rule, while it is ours. A rule that a person wrote or judged has none."""


@dataclass(frozen=True, slots=True)
class Source:
    """A corpus or a taught file, by its path from the grammar's folder and its checksum."""

    path: str
    checksum: str
    encoding: str | None = None
    tier: str | None = None
    said: str = ""
    """Digests of the records that a taught file last had, by which to see what has changed in it."""
    earlier: str = ""
    """The same for the records that it had before it was filled afresh, as a worksheet is each round."""


Statement = Word | Example | Verdict | Decision


class Noted(NamedTuple):
    """The parts of a grammar as they stood when its decisions were last brought up to date."""

    classes: tuple[InflectionClass, ...]
    slots: tuple[Slot, ...]
    rules: tuple[SpellingRule, ...]
    sets: tuple[LetterSet, ...]


@dataclass(frozen=True, slots=True)
class Grammar:
    """The classes of one language, best first, and all that they share."""

    classes: tuple[InflectionClass, ...] = ()
    slots: tuple[Slot, ...] = ()
    rules: tuple[SpellingRule, ...] = ()
    sets: tuple[LetterSet, ...] = ()
    orthography: Orthography = field(default_factory=Orthography)
    affixes: Affixes | None = None
    """The sides of the word that induction found inflection on."""
    sources: tuple[Source, ...] = ()
    note: str = ""
    words: tuple[Word, ...] = ()
    """Of several with one form, the first ranks first."""
    examples: tuple[Example, ...] = ()
    skipped: tuple[str, ...] = ()
    """Words that a person was asked about and passed over."""
    taught_files: tuple[Source, ...] = ()
    verdicts: tuple[Verdict, ...] = ()
    """At most one for a form."""
    decisions: tuple[Decision, ...] = ()
    """Oldest first. The classes already show them; they are kept for when the classes are built again."""
    superseded: tuple[Statement, ...] = ()
    """Statements that later ones have replaced. They bind nothing."""
    entries: tuple[LexicalEntry, ...] = ()
    formation: Formation = field(default_factory=Formation)
    noted: Noted | None = field(default=None, compare=False, repr=False)
    """Whatever differs from this is a person's doing. See `grammars.statements`."""

    @property
    def nonwords(self) -> frozenset[str]:
        """The forms that no export may hold: those that a speaker refused, unless they were also taught."""
        if not (refused := [verdict.form for verdict in self.verdicts if not verdict.is_word]):
            return frozenset()
        fold = self.orthography.normalize
        taught = {fold(word.form) for word in self.words}
        taught.update(fold(form) for x in self.decisions if x.says == "forms" for form in x.value)
        return frozenset(form for form in refused if fold(form) not in taught)

    @property
    def approved(self) -> tuple[InflectionClass, ...]:
        return tuple(cls for cls in self.classes if cls.status == "approved")

    def get(self, class_id: str) -> InflectionClass:
        for cls in self.classes:
            if cls.id == class_id:
                return cls
        raise MorphError(f"The grammar has no class {class_id!r}.")

    def slot(self, name: str) -> Slot:
        for slot in self.slots:
            if slot.name == name:
                return slot
        raise MorphError(f"The grammar has no slot {name!r}.")

    def rewrites_for(self, cls: InflectionClass) -> tuple[Rewrite, ...]:
        """The approved spelling rules that apply to a class, in order."""
        return tuple(
            rule.rewrite
            for rule in self.rules
            if rule.status == "approved" and (not rule.classes or cls.id in rule.classes)
        )

    def next_number(self) -> int:
        """The lowest number above every id of the form `C12`."""
        ids = (cls.id[1:] for cls in self.classes if cls.id[:1] == "C")
        return 1 + max((int(number) for number in ids if number.isdecimal()), default=0)
