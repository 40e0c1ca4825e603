"""How classes, slots and shares are written for a linguist, in the app and on the command line."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from grammars.forms import Reading
from grammars.interlinear import surface_morphs
from grammars.model import TAUGHT, Grammar, InflectionClass, Slot
from grammars.template import BARE, Template
from induction.assist.advice import awaiting
from induction.assist.uninflected import Holding, holding
from induction.build.alternations import Change
from tui.terminal import plural

SIDES = {"suffix": "suffixes", "prefix": "prefixes", "both": "prefixes and suffixes"}
FORMATS = {
    "fst": "OpenFst transducers, for analyze, generate and pynini",
    "lexc": "a lexicon to carry on with in foma or HFST",
    "att-foma": "AT&T text, for foma",
    "att-hfst": "AT&T text, for HFST",
    "unimorph": "every form, as a UniMorph table",
    "hunspell": "a spell checker, for LibreOffice and Firefox",
    "wordlist": "words and counts, for a Keyman keyboard that predicts",
    "lift": "the lexicon, for FLEx",
    "html": "a sketch grammar to read in a browser",
}
MARKS = {"approved": "✓", "rejected": "✗", "proposed": "·"}
_HOLDINGS: dict[Holding, str] = {
    "uninflected": "uninflected",
    "forms": "rare forms",
    "roots": "headwords",
    "unpaired": "seen in one form",
}


def shape(template: Template) -> str:
    return "~Ø" if template == BARE else template.shape


def affix_list(slot: Slot, most: int | None = None) -> str:
    """`lar.ler`, cut short with an ellipsis."""
    forms = list(dict.fromkeys(affix.form or "Ø" for affix in slot.affixes))
    return ".".join(forms[:most]) + "…" * (most is not None and len(forms) > most)


def bracketed(slot: Slot, most: int | None = None) -> str:
    """An optional slot in round brackets, an obligatory one in square ones."""
    return f"[{affix_list(slot, most)}]" if slot.required else f"({affix_list(slot, most)})"


def _has_only_suffixes(cls: InflectionClass) -> bool:
    return all(x.template.arity == 1 and x.template.plain and not x.template.prefix for x in cls.cells)


def _cell_list(cls: InflectionClass, most: int) -> str:
    sure = [cell for cell in cls.cells if cell.generates or cell.tags] or cls.cells
    templates, plain = list(dict.fromkeys(cell.template for cell in sure)), _has_only_suffixes(cls)
    cells = ".".join(t.suffix or "Ø" if plain or t == BARE else t.shape for t in islice(templates, most))
    return cells + "…" * (len(templates) > most)


def summary(grammar: Grammar, cls: InflectionClass, most: int = 60) -> str:
    """A class by its affixes, as the papers write it: `Ø.s`, `ni~.u~`, or with slots `(ni.u)~a.e(ni)`."""
    if held := holding(cls):
        return f"whole words: {_HOLDINGS[held]}"
    cells = _cell_list(cls, most)
    if not cls.slots:
        return cells
    slots = [grammar.slot(name) for name in cls.slots]
    before = "".join(bracketed(slot, 3) for slot in reversed(slots) if slot.side == "before")
    after = "".join(bracketed(slot, 3) for slot in slots if slot.side == "after")
    return before + ("~" if cells == "Ø" else "~" * _has_only_suffixes(cls) + cells) + after


def brief(grammar: Grammar, cls: InflectionClass) -> str:
    """For a narrow list. A class that shares its slots is told by its cells and its words."""
    if held := holding(cls):
        return _HOLDINGS[held]
    shares = any(cls.slots[:1] == other.slots[:1] for other in grammar.classes if other is not cls)
    if not (cls.slots and shares):
        return summary(grammar, cls)
    cells = _cell_list(cls, 3) + " " if len(cls.cells) > 1 else ""
    return f"{cells}+{plural(len(cls.slots), 'slot')}: {some((lexeme.lemma for lexeme in cls.lexemes), 4)}"


def cut_short(text: str, most: int) -> str:
    return text[:most] + "…" * (len(text) > most)


def percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.095 or not share else f"{share:.1%}"


def some(items: Iterable[str], most: int = 8) -> str:
    listed = list(islice(items, most + 1))
    return ", ".join(listed[:most]) + ", …" * (len(listed) > most)


def verdict(changes: Sequence[Change], has_corpus: bool) -> str:
    """What the corpus says about the forms that a spelling rule changes."""
    confirmed = sum(change.confirmed for change in changes)
    contradicted = sum(change.contradicted for change in changes)
    said = f"the corpus confirms {confirmed:,} and contradicts {contradicted:,}"
    return f"Changes {plural(len(changes), 'form')}: {said if has_corpus else 'there is no corpus to ask'}."


def reunion(before: Grammar, after: Grammar) -> str:
    """What approving a spelling rule did to the lexicon, as the end of a sentence."""
    old, new = (
        {(cls.id, x.stem): x for cls in grammar.classes for x in cls.listed} for grammar in (before, after)
    )
    moved = len(new.keys() - old.keys())
    excepted = sum(len(new[key].exceptions) > len(old[key].exceptions) for key in new.keys() & old.keys())
    figures = {
        "moved or recut": moved,
        "joined to another": len(old) - len(new),
        "kept as irregular": excepted,
    }
    done = [f"{plural(count, 'lexeme')} {what}" for what, count in figures.items() if count > 0]
    return ": " * bool(done) + ", ".join(done)


def hyphenated(reading: Reading) -> str:
    """`ev-ler-de`. A hyphen that the word has at a boundary is not doubled."""
    return "-".join(filter(None, (morph.strip("-") for morph in surface_morphs(reading)))) or reading.word


def unapproved(grammar: Grammar) -> str:
    """What waits for approval, as the end of a sentence; empty if nothing does."""
    classes = awaiting(grammar)
    taught = sum(cls.status == "proposed" and cls.method == TAUGHT for cls in classes)
    found = sum(cls.status == "proposed" for cls in classes) - taught
    new = sum(x.status == "proposed" for cls in classes if cls.status == "approved" for x in cls.lexemes)
    parts = [
        f"{plural(taught, 'class')} inferred from what you taught" * bool(taught),
        f"{plural(found, 'class')} found in the text" * bool(found),
        f"{plural(new, 'new lexeme')} (+)" * bool(new),
    ]
    return ", ".join(filter(None, parts))
