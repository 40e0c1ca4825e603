"""What glossed texts, treebanks and dictionaries hold, whatever their format."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from grammars.lexicon import Kind as Kind, LexicalEntry


@dataclass(frozen=True, slots=True)
class Token:
    """A word of a text with whatever is said about it, or a piece of punctuation that stands alone."""

    form: str
    """The word as written, without the punctuation around it."""
    lemma: str = ""
    tags: tuple[str, ...] = ()
    pos: str = ""
    morphs: str = ""
    """In the Leipzig conventions, as in `esyu-bi-ł`. They need not spell the form."""
    gloss: str = ""
    """As in `sister-PL-CONT.ESS`. A word may have a gloss and no morphs."""
    morph_pos: tuple[str, ...] = ()
    """The part of speech of each morph, where the file gives them."""
    morph_kinds: tuple[Kind, ...] = ()
    """Whether each morph is a stem, a prefix and so on, where the file shows it."""
    parts: tuple[Token, ...] = ()
    """The syntactic words of a multiword token: `de` and `el` for `del`."""
    before: str = ""
    after: str = ""
    is_guess: bool = False
    """Whether a program chose its analysis and nobody has confirmed it. Readers leave such analyses out."""
    fault: str = ""
    """Why a reader left its analysis out, if not as a guess: `marked as wrong`, say."""

    @property
    def written(self) -> str:
        """The token as it stands between spaces."""
        return self.before + self.form + self.after

    @property
    def is_word(self) -> bool:
        return any(map(str.isalnum, self.form))

    @property
    def is_analysed(self) -> bool:
        return self.is_word and bool(self.lemma or self.morphs or self.gloss or self.parts)


@dataclass(frozen=True, slots=True)
class Sentence:
    tokens: tuple[Token, ...]
    text: str = ""
    """The sentence as written, where the file has it beside the tokens."""
    translation: str = ""
    id: str = ""
    line: int = 0

    @property
    def written(self) -> str:
        return self.text or " ".join(token.written for token in self.tokens)


@dataclass(frozen=True, slots=True)
class Entry:
    """A headword of a dictionary in one part of speech."""

    headword: str
    """The citation form, without the hyphen or `=` of an affix. A circumfix has `…` between its halves."""
    kind: Kind = "stem"
    pos: str = ""
    glosses: tuple[str, ...] = ()
    """One for each sense that has one."""
    definition: str = ""
    homonym: int = 0
    """Its number among the entries that are spelt alike, or 0."""
    stem: str = ""
    """The form that affixes attach to, where the dictionary gives one that is not the headword."""
    variants: tuple[str, ...] = ()
    """Allomorphs and other spellings."""
    forms: tuple[Token, ...] = ()
    """The inflected forms that it lists, with its labels as their tags. Where it gives only an affix, the
    token has morphs and no form."""
    examples: tuple[Sentence, ...] = ()
    inflection_class: str = ""
    line: int = 0
    kept: tuple[LexicalEntry, ...] = ()
    """The file's own entries that it was made from, with their senses and ids."""


@dataclass(frozen=True, slots=True)
class Skipped:
    """A record that could not be understood."""

    file: Path
    line: int
    why: str
    words: int = 1
    """The words whose analyses were lost with it."""

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}: {self.why}"


Record = Sentence | Entry | Skipped


@dataclass(frozen=True)
class Analyses:
    """All that one file says."""

    path: Path
    format: str
    sentences: tuple[Sentence, ...] = ()
    entries: tuple[Entry, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    roles: tuple[tuple[str, str], ...] = ()
    """The tier, field or column that was taken for each role, where the format leaves that open."""
