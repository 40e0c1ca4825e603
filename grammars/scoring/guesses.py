"""The likeliest class and stem for a word or a lemma that no class lists."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import product

from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.scoring.stems import StemModel, letter_chances
from grammars.scoring.weights import Weights, estimate
from grammars.template import Template

_UNLIKELY = 40.0
"""The weight of a stem with a letter that no word has."""


class ClassModel:
    """The weights of readings in some classes, as an export of those classes has them."""

    def __init__(
        self,
        grammar: Grammar,
        classes: Sequence[InflectionClass],
        counts: Mapping[str, int],
        most: int | None = None,
    ) -> None:
        """`most` bounds the stems that are learnt from, where a person is waiting."""
        self._most = most
        self._grammar, self._classes, self._counts = grammar, classes, counts
        self._stem_weights = lru_cache(maxsize=1 << 12)(lambda stem: self._stems.weights(stem))

    @cached_property
    def weights(self) -> Weights:
        return estimate(self._grammar, self._counts, classes=self._classes)

    @cached_property
    def _stems(self) -> StemModel[int]:
        samples = [("".join(x.stem), n) for n, cls in enumerate(self._classes) for x in cls.members]
        samples = samples[:: 1 + len(samples) // self._most] if self._most else samples
        return StemModel(samples, letter_chances((stem for stem, _ in samples), set("".join(self._counts))))

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {cls.id: number for number, cls in enumerate(self._classes)}

    def stem(self, cls: InflectionClass, stem: Stem) -> float:
        """The weight of a new lexeme's having this stem and this class."""
        weights = self._stem_weights("".join(stem))
        return weights.get(
            self._numbers[cls.id], max(weights.values(), default=0) + _UNLIKELY * (not weights)
        )

    def guesses(self, word: str) -> list[tuple[float, Reading]]:
        """A word's readings with any stem, each with its weight, lightest first."""
        found = [(self.stem(x.cls, x.lexeme.stem) + self.weights.ending(x), x) for x in self.readings(word)]
        return sorted(found, key=lambda pair: pair[0])

    def readings(self, word: str) -> Iterator[Reading]:
        """A word's readings with any stem. Removed lexemes are not offered again."""
        matcher = Matcher([word])
        for inflector, by_template, removed in self._plans:
            for stem, cells in _stems(inflector, by_template, word).items():
                if stem not in removed:
                    lexeme = Lexeme(inflector.lemma(stem), stem)
                    yield from matcher.readings(self._grammar, inflector.cls, [lexeme], dict.fromkeys(cells))

    @cached_property
    def _plans(self) -> list[tuple[Inflector, dict[Template, list[Cell]], set[Stem]]]:
        plans: list[tuple[Inflector, dict[Template, list[Cell]], set[Stem]]] = []
        for cls in self._classes:
            by_template: dict[Template, list[Cell]] = defaultdict(list)
            for cell in cls.cells:
                by_template[cell.template].append(cell)
            removed = {lexeme.stem for lexeme in cls.lexemes if lexeme.status == "rejected"}
            plans.append((Inflector(self._grammar, cls), by_template, removed))
        return plans


def _stems(inflector: Inflector, cells: Mapping[Template, list[Cell]], word: str) -> dict[Stem, list[Cell]]:
    """Stems worth trying in some cells, with any spelling rule undone on either side of their boundaries."""
    letters = inflector.grammar.orthography.split(word)
    starts = range(len(letters)) if inflector.before else [0]
    ends = range(1, len(letters) + 1) if inflector.after else [len(letters)]
    cores = {"".join(letters[start:end]): None for start in starts for end in ends if end > start}
    changes = tuple(dict.fromkeys(change for rewrite in inflector.rewrites for change in rewrite.changes))
    found: dict[Stem, list[Cell]] = defaultdict(list)
    for template, own in cells.items():
        has_prefix = template.prefix or inflector.before
        for spelled in _spellings(template, changes):
            for core in (x for x in cores if x.endswith(spelled.suffix) and x.startswith(spelled.prefix)):
                for stem in inflector.stems(spelled, core):
                    found[stem] += own
                    for old, new in changes:
                        if stem[-1].endswith(new) and (part := stem[-1].removesuffix(new) + old):
                            found[(*stem[:-1], part)] += own
                        if has_prefix and stem[0].startswith(new) and (part := old + stem[0][len(new) :]):
                            found[(part, *stem[1:])] += own
    return found


@lru_cache(maxsize=1 << 12)
def _spellings(template: Template, changes: tuple[tuple[str, str], ...]) -> list[Template]:
    """A template, and what one change beside the stem makes of each of its affixes: `mu-` is also `m-`."""
    prefix, *middle, suffix = template.literals
    prefixes = [prefix, *(prefix.removesuffix(old) + new for old, new in changes if prefix.endswith(old))]
    suffixes = [suffix, *(new + suffix.removeprefix(old) for old, new in changes if suffix.startswith(old))]
    pairs = product(prefixes if prefix else [""], suffixes if suffix else [""])
    return [template.with_literals((start, *middle, end)) for start, end in dict.fromkeys(pairs)]
