"""Plain text whose lines take turns: speakers in a dialogue, or a text and its translation.

The lines are told apart by a label, as in `Ana: ...` or `%tr ...`, or only by their place. Speakers share
their words and a translation has words of its own, so the content says which it is.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations, groupby, islice

import regex

from induction.readers.annotated import Chooser, choose_transcription
from induction.readers.corpus.formats.languages import differ, have_languages

_LABEL = regex.compile(
    r"[\s\d:.,/()\[\]-]{0,40}?(?:[%#@$*]{1,2}(?<name>\p{L}[\w.-]{0,19}):?|\[(?<name>\p{L}[\w .-]{0,19})\]:?"
    r"|(?<name>\p{L}[\w.@-]{0,19}(?: [\p{Lu}\d][\w.]{0,12})?)(?::|>|\s=))(?:\s+|$)"
    r"|(?<name>\p{L}[\w.@-]{0,19}) {2,}"
    r"|\s{0,3}(?<name>[a-z_]{1,20})=(?=\S+ )"
)
_DIVIDERS = (
    re.compile(r"\s(?:[-–—/|]+|=>?)\s"),
    re.compile(r"\s[(\[](?!\()(?=.*[)\]]\W*$)"),
    re.compile(r"""\s['‘"“„«](?=.*['’"”“»]\W*$)"""),
)
"""What may stand between a sentence and a translation on its line."""
_SAMPLE = 2_000
_LONGEST_LINE = 1_000
_MOST_TIERS = 12


def is_labelled(lines: Sequence[str]) -> bool:
    """Whether most lines begin with one of a few labels, which a word such as `ka:` is not."""
    labels = Counter(match["name"] for line in lines[:_SAMPLE] if (match := _LABEL.match(line)))
    recurring = sum(count for _, count in labels.most_common(_MOST_TIERS) if count > 1)
    is_spaced = sum("\t" in line for line in lines) < len(lines) / 2
    return is_spaced and recurring >= max(4, 0.6 * len(lines[:_SAMPLE]))


def labelled_text(lines: Iterable[str], chooser: Chooser) -> Iterator[str]:
    """The lines of the speakers, or of the transcription. One without a label continues the one above."""

    def labelled() -> Iterator[tuple[str, str]]:
        label = ""
        for line in filter(str.strip, lines):
            match = _LABEL.match(line)
            label = match["name"] if match else label
            yield label, line[match.end() :] if match else line

    return from_tiers(labelled(), "text with a label on each line", chooser)


def from_tiers(labelled: Iterator[tuple[str, str]], kind: str, chooser: Chooser) -> Iterator[str]:
    """The language's own text among some lines, each of which comes with its label."""
    sample = list(islice(labelled, _SAMPLE))
    tiers: dict[str, list[str]] = {}
    for label, text in sample:
        if label and text.strip():
            tiers.setdefault(label, []).append(text)
    is_asked = chooser.tier is not None and _names_any(chooser.tier, tiers)
    if not is_asked and _is_dialogue(tiers):
        chooser.format = "a dialogue"
        names = ", ".join(list(tiers)[:5])
        chooser.notify(f"Read {chooser.path} as a dialogue, without the speakers' names, like {names}.")
        return (text for _, text in chain(sample, labelled))
    chosen = choose_transcription(chooser, kind, tiers)
    return (text for label, text in chain(sample, labelled) if label in chosen)


def period_of(head: str) -> int | None:
    """How many lines make a group, if the lines at two places in the groups are in different languages.

    It is negative where blank lines stand between the groups.
    """
    lines = head.split("\n")[:-1] or [head]
    blocks = [list(block) for is_text, block in groupby(lines, lambda line: bool(line.strip())) if is_text]
    size, count = Counter(map(len, blocks)).most_common(1)[0] if blocks else (0, 0)
    if (
        2 <= size <= 6
        and count >= 0.6 * len(blocks)
        and have_languages([b for b in blocks if len(b) == size])
    ):
        return -size
    filled = [line for block in blocks for line in block]
    for period in (2, 3, 4):
        if have_languages(list(zip(*[iter(filled)] * period, strict=False))):
            return period
    return None


def alternating_text(lines: Iterable[str], period: int, chooser: Chooser) -> Iterator[str]:
    """The lines at the place in each group that the user names."""

    def placed() -> Iterator[tuple[str, str]]:
        place = 0
        for line in lines:
            if line.strip():
                yield str(place + 1), line
                place = (place + 1) % abs(period)
            elif period < 0:
                place = 0

    numbered = placed()
    sample = list(islice(numbered, _SAMPLE))
    examples = dict(sorted(dict(reversed(sample)).items()))
    kind = f"text in groups of {abs(period)} lines, such as a sentence and its translation"
    chosen = chooser.choose(kind, examples, [])
    return (text for place, text in chain(sample, numbered) if place in chosen)


def divider_of(lines: Sequence[str]) -> re.Pattern[str] | None:
    """What cuts most lines into two parts that are in different languages."""
    sample = [line[:_LONGEST_LINE] for line in lines[:200]]
    for divider in _DIVIDERS:
        pairs = [parts for line in sample if len(parts := divider.split(line, 1)) == 2]
        if len(pairs) >= 0.6 * len(sample) and have_languages(pairs):
            return divider
    return None


def divided_text(lines: Iterable[str], divider: re.Pattern[str], chooser: Chooser) -> Iterator[str]:
    """The part of each line that the user names. A line that is not divided is all first part."""

    def divided(line: str) -> list[str]:
        cut = divider.search(line[:_LONGEST_LINE])
        return [line[: cut.start()], line[cut.end() :]] if cut else [line]

    rows = map(divided, filter(str.strip, lines))
    sample = list(islice(rows, _SAMPLE))
    first = next((row for row in sample if len(row) == 2), sample[0])
    examples = dict(zip("12", first, strict=False))
    chosen = chooser.choose("text with two languages on each line", examples, [])
    return (part for row in chain(sample, rows) for n, part in zip("12", row, strict=False) if n in chosen)


def _names_any(tier: str, tiers: Mapping[str, object]) -> bool:
    return not {name.strip().lower() for name in tier.split(",")}.isdisjoint(map(str.lower, tiers))


def _is_dialogue(tiers: Mapping[str, Sequence[str]]) -> bool:
    """Whether the labels are written as names are, and the main ones go with one language."""
    main = sorted(tiers, key=lambda name: -len(tiers[name]))[:4]
    are_tiers = any(
        re.search(r"transl|gloss|^(text|ref|id|tx|ft|mb|ge)$", name, re.IGNORECASE) for name in main
    )
    are_names = not any(name.islower() for name in main) and not are_tiers
    return are_names and not any(differ(tiers[one], tiers[other]) for one, other in combinations(main, 2))
