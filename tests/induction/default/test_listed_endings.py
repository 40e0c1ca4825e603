"""What running text, sister classes and doubts add to a list of endings."""

import random
from pathlib import Path

import numpy as np
import pytest
from induction.default.endings import Endings
from induction.default.folding import folded
from induction.default.paradigms import implied_by
from induction.default.splits import Splits
from induction.default.vocabulary import Vocabulary

import grammars
from induction.corpus import Corpus, read_corpus
from induction.default import propose


def endings(cls):
    return {cell.template.suffix for cell in cls.cells}


def confidences(cls):
    return {lexeme.lemma: lexeme.confidence for lexeme in cls.lexemes}


def classes_in(data, name):
    return propose(read_corpus([data / "corpora" / f"{name}.txt"])).classes


@pytest.fixture(scope="module")
def demo():
    return propose(read_corpus([Path(grammars.__file__).parent / "examples" / "demo-es.txt"])).classes


def written(folder, kinds):
    """A text in which each kind of lexeme has its own endings, and follows its own particle."""
    rng = random.Random(0)
    phrases = []
    for particle, cells in kinds.items():
        for rank in range(200):
            stem = "".join(rng.choice("bdfglmnprstv") + rng.choice("aeiou") for _ in range(3))[:-1]
            phrases += [(f"{particle} {stem}{cell}", 1 / (rank + 20)) for cell in cells]
    path = folder / "text.txt"
    path.write_text("\n".join(rng.choices(*zip(*phrases, strict=True), k=1500)))
    return read_corpus([path])


def test_neighbours_part_two_classes_that_spelling_alone_cannot(tmp_path):
    corpus = written(tmp_path, {"ka": ["", "a", "um"], "zo": ["", "a", "um", "is", "ek"]})
    assert len(propose(Corpus(corpus.counts)).classes) == 1
    assert sorted(len(cls.cells) for cls in propose(corpus).classes) == [3, 5]


def test_other_neighbours_with_the_same_endings_make_no_second_class(tmp_path):
    corpus = written(tmp_path, {"ka": ["", "a", "um", "is"], "zo": ["", "a", "um", "is"]})
    assert [endings(cls) for cls in propose(corpus).classes] == [{"", "a", "um", "is"}]


def test_stems_that_swallowed_theme_vowels_are_cut_like_the_conjugation_beside_them():
    rng, cells = random.Random(0), ["r", "do", "mos", "ste", "ram"]
    roots = {
        vowel: ["".join(rng.choices("bdfglpt", k=5)) for _ in range(size)]
        for vowel, size in (("a", 30), ("e", 20), ("i", 10))
    }
    counts = {root + vowel + cell: 3 for vowel in roots for root in roots[vowel] for cell in cells}
    index = Endings(Splits.of(Vocabulary(counts)))

    def paradigm(stems, endings):
        rows = np.flatnonzero(
            np.isin(index.splits.stems(), stems) & np.isin(index.splits.suffixes(), endings)
        )
        return implied_by(index, index.distinct(rows), np.unique(index.splits.suffix[rows]))

    first = paradigm(roots["a"], ["a" + cell for cell in cells])
    late = paradigm([root + vowel for vowel in "ei" for root in roots[vowel]], cells)
    assert [set(index.spelled(found.cells)) for found in folded(index, [first, late])] == [
        {vowel + cell for cell in cells} for vowel in "aei"
    ]
    assert [set(index.spelled(found.cells)) for found in folded(index, [late])] == [set(cells)]


def test_a_form_built_on_the_infinitive_decides_between_sister_classes(demo):
    cited = {cls.citation.suffix: confidences(cls) for cls in demo}
    assert not {"habir", "debir", "comir"} & cited["ir"].keys()
    assert cited["ir"]["vivir"] > 0.9


def test_a_verb_with_no_telling_form_is_doubtful(demo):
    [confidence] = [c for cls in demo for lemma, c in confidences(cls).items() if lemma.startswith("promet")]
    assert confidence < 0.5


def test_function_words_do_not_head_the_nouns(demo):
    [nouns] = [confidences(cls) for cls in demo if endings(cls) == {"", "s"}]
    assert not {"la", "lo", "no", "su"} & set(list(nouns)[:50])
    assert nouns["no"] < 0.5 < nouns["día"]


def test_german_adjectives_verbs_and_nouns_are_apart_and_derivation_is_last(data):
    *sure, last = classes_in(data, "de-gsd")
    tables = [endings(cls) for cls in sure]
    assert {"en", "t", "te", "ten", "e"} in tables
    assert {"", "n"} in tables
    [adjectives] = [confidences(cls) for cls in sure if "em" in endings(cls)]
    assert "gut" in adjectives
    assert not {"jahr", "hab", "woch"} & adjectives.keys()
    assert "ung" in endings(last)
    assert last.confidence <= 0.3


def test_russian_genders_are_apart_and_cited_in_the_nominative(data):
    first = [confidences(cls) for cls in classes_in(data, "ru-gsd")[:6]]
    homes = [
        [place for place, lemmas in enumerate(first) if lemma in lemmas]
        for lemma in ("город", "группа", "армия", "русский", "новый")
    ]
    assert all(homes)
    assert len({home[0] for home in homes}) == 5


def test_a_clitic_of_the_large_conjugation_is_no_cell_of_a_small_one(data):
    [verbs] = [cls for cls in classes_in(data, "es-news-40k") if "er" in endings(cls)]
    assert not {"erse", "erlo"} & endings(verbs)
