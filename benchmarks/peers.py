"""Morfessor and Linguistica, run with their defaults on a corpus's word types. Either may be absent."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from importlib.util import find_spec

from induction.readers.corpus import Corpus


def morfessor_segmentations(corpus: Corpus) -> dict[str, list[str]] | None:
    """The morphs of each word, by Morfessor Baseline trained on the types."""
    if not _installed("morfessor"):
        return None
    import morfessor  # type: ignore[import-untyped]

    morfessor.utils.show_progress_bar = False
    random.seed(0)
    model = morfessor.BaselineModel()
    model.load_data((1, word) for word in corpus.counts)
    model.train_batch()
    return {word: model.segment(word) for word in corpus.counts}


def morfessor_groupings(morphs: Mapping[str, list[str]]) -> list[list[list[str]]]:
    """Two ways to read lexemes off segmentations: by each word's first morph, and by its rarest."""
    counts = Counter(morph for pieces in morphs.values() for morph in pieces)
    return [
        _grouped((word, pieces[0]) for word, pieces in morphs.items()),
        _grouped((word, min(pieces, key=counts.__getitem__)) for word, pieces in morphs.items()),
    ]


def linguistica_groups(corpus: Corpus) -> list[list[str]] | None:
    """Each word under the one of its Linguistica stems that has the most words."""
    if not _installed("linguistica"):
        return None
    import linguistica  # type: ignore[import-not-found, import-untyped, unused-ignore]

    stems = linguistica.from_wordlist(list(corpus.counts)).stems_to_words()
    by_size = sorted(stems, key=lambda stem: (len(stems[stem]), stem))
    homes = {word: stem for stem in by_size for word in stems[stem]}
    return _grouped((word, homes.get(word, f" {word}")) for word in corpus.counts)


def _installed(name: str) -> bool:
    if not (found := find_spec(name) is not None):
        print(f"The {name} package is not installed, so it is left out.")
    return found


def _grouped(keyed: Iterable[tuple[str, str]]) -> list[list[str]]:
    groups = defaultdict(list)
    for word, key in keyed:
        groups[key].append(word)
    return list(groups.values())
