"""The default method on small languages whose true classes are known, because they are made here."""

import random
from collections import Counter
from itertools import product

import pytest
from hypothesis import given, settings, strategies as st

from grammars.file import dumps, loads
from grammars.forms import Inflector
from grammars.model import Grammar, Word
from grammars.orthography import Orthography
from induction import methods
from induction.analyze.given import Given
from induction.analyze.text import Options, propose
from induction.evaluation.lexemes import lexeme_f1
from induction.grouping import lexeme_groups
from induction.readers.corpus import Corpus
from induction.segmentation import segment

NOUN = ["", "ku"]
A_VERB = ["ar", "ando", "e", "em", "aba", "o", "ustu", "imi", "ez"]
I_VERB = ["ir", "indo", "e", "em", "iva", "o", "ustu", "imi", "ez"]


def stems(seed, number, consonants="bdfglmnprstv"):
    rng = random.Random(seed)
    found = set()
    while len(found) < number:
        syllables = [rng.choice(consonants) + rng.choice("aeiou") for _ in range(rng.choice([2, 2, 3]))]
        found.add("".join(syllables) + rng.choice(consonants))
    return rng.sample(sorted(found), number)


def tables(roots, endings):
    return [[root + ending for ending in endings] for root in roots]


def corpus_of(counts, orthography=None):
    return Corpus(dict(sorted(counts.items(), key=lambda x: (-x[1], x[0]))), orthography or Orthography())


def spoken(lexemes, tokens=12_000):
    """Counts in which lexemes, and the forms of each, are of very unequal frequency."""
    rng = random.Random(0)
    lexemes = rng.sample(lexemes, len(lexemes))
    forms = [
        (form, 1 / (i + 10) / (j + 3)) for i, table in enumerate(lexemes) for j, form in enumerate(table)
    ]
    return Counter(rng.choices(*zip(*forms, strict=True), k=tokens))


def grammar_of(corpus, affixes="auto"):
    found = propose(corpus, Options(affixes))
    grammar = Grammar(
        found.classes, found.slots, orthography=corpus.orthography, affixes=found.affixes, sets=found.sets
    )
    return loads(dumps(grammar))


def shapes(cells):
    return {cell.template.shape for cell in cells}


def inflecting(grammar):
    return [cls for cls in grammar.classes if cls.inflects]


def fillers(grammar, cls, side):
    slots = [grammar.slot(name) for name in cls.slots]
    return [{affix.form for affix in slot.affixes} for slot in slots if slot.side == side]


def generated(grammar, cls, stem):
    [lexeme] = [lexeme for lexeme in cls.lexemes if lexeme.stem == (stem,)]
    return {reading.word for reading in Inflector(grammar, cls).readings(lexeme)}


def class_with(grammar, shape):
    [cls] = [cls for cls in grammar.classes if shape in shapes(cls.cells)]
    return cls


NOUNS, A_VERBS, I_VERBS = stems(1, 200), stems(2, 120), stems(3, 60)
FUSIONAL = tables(NOUNS, NOUN) + tables(A_VERBS, A_VERB) + tables(I_VERBS, I_VERB)
TRUE_CLASSES = sorted(sorted(f"~{ending}" for ending in endings) for endings in (NOUN, A_VERB, I_VERB))


@pytest.fixture(scope="module")
def fusional():
    return grammar_of(corpus_of(spoken(FUSIONAL)))


def test_conjugations_that_share_most_endings_are_two_whole_classes(fusional):
    assert sorted(sorted(shapes(cls.cells)) for cls in inflecting(fusional)) == TRUE_CLASSES
    assert fusional.affixes == "suffix"
    assert not fusional.slots


def test_the_words_are_grouped_into_their_lexemes(fusional):
    counts = spoken(FUSIONAL)
    gold = [[form for form in table if form in counts] for table in FUSIONAL]
    assert lexeme_f1(lexeme_groups(fusional, counts), gold).f1 > 95


def test_classes_are_numbered_and_cite_their_first_cell(fusional):
    assert [cls.id for cls in inflecting(fusional)] == ["C1", "C2", "C3"]
    for cls in inflecting(fusional):
        assert cls.citation == cls.cells[0].template
        assert all(lexeme.lemma == cls.citation.fill(lexeme.stem) for lexeme in cls.lexemes)
        assert all(0 < x.confidence == round(x.confidence, 2) <= 1 for x in (cls, *cls.lexemes))


def test_a_verb_seen_only_in_endings_that_conjugations_share_is_doubtful():
    grammar = grammar_of(corpus_of(spoken(FUSIONAL) + Counter(["zulumabustu", "zulumabimi"])))
    confidence = max(x.confidence for cls in grammar.classes for x in cls.lexemes if "zulumab" in x.lemma)
    assert confidence < 0.9 < class_with(grammar, "~aba").lexemes[0].confidence


def test_a_derivation_that_only_some_verbs_have_is_suggested():
    derived = [[root + "ushka"] for root in A_VERBS[::4]]
    verbs = class_with(grammar_of(corpus_of(spoken(FUSIONAL + derived))), "~aba")
    assert "~ushka" in shapes(verbs.suggested) - shapes(verbs.cells)


def test_a_lone_word_joins_only_on_a_telltale_ending():
    lone = Counter([A_VERBS[0][::-1] + "bando", "zuzulobe"])
    grammar = grammar_of(corpus_of(spoken(FUSIONAL) + lone))
    assert (A_VERBS[0][::-1] + "b",) in {lexeme.stem for lexeme in class_with(grammar, "~aba").lexemes}
    assert ("zuzulob",) not in {lexeme.stem for cls in grammar.classes for lexeme in cls.lexemes}


def test_a_stem_vowel_that_changes_in_some_cells_gives_exceptions():
    changing = [root[:-1] + "ren" + root[-1] for root in stems(4, 25)]
    forms = [
        [(root[:-3] + "ie" + root[-2:] if end in ("e", "em", "o") else root) + end for end in A_VERB]
        for root in changing
    ]
    verbs = class_with(grammar_of(corpus_of(spoken(FUSIONAL + forms, 20_000))), "~aba")
    irregular = {lexeme.stem[0]: dict(lexeme.exceptions) for lexeme in verbs.lexemes if lexeme.exceptions}
    assert len(irregular) > 20
    for root, exceptions in irregular.items():
        assert root in changing
        assert exceptions["~em"] == (root[:-3] + "ie" + root[-2:] + "em",)


def test_a_prefixing_language_gets_prefixes():
    backwards = {word[::-1]: count for word, count in spoken(FUSIONAL).items()}
    grammar = grammar_of(corpus_of(backwards))
    assert grammar.affixes == "prefix"
    assert (
        sorted(sorted(shape[::-1] for shape in shapes(cls.cells)) for cls in inflecting(grammar))
        == TRUE_CLASSES
    )


def test_the_sides_can_be_overridden():
    grammar = grammar_of(corpus_of(spoken(FUSIONAL)), "prefix")
    assert grammar.affixes == "prefix"
    assert not any(cell.template.suffix for cls in grammar.classes for cell in cls.cells)


def test_a_word_list_without_counts_gives_the_same_classes():
    grammar = grammar_of(corpus_of(dict.fromkeys(spoken(FUSIONAL), 1)))
    assert sorted(sorted(shapes(cls.cells)) for cls in inflecting(grammar)) == TRUE_CLASSES


NUMBER, OWNER, CASE = (
    ["", "lar", "tek"],
    ["", "im", "un", "si", "ok"],
    ["", "da", "ge", "nu", "yla", "vo", "ce"],
)


def test_stacked_suffixes_become_slots_in_their_order():
    endings = ["".join(parts) for parts in product(NUMBER, OWNER, CASE)]
    grammar = grammar_of(corpus_of(spoken(tables(stems(5, 200), endings), 8_000)))
    [nouns] = inflecting(grammar)
    assert fillers(grammar, nouns, "after") == [set(NUMBER[1:]), set(OWNER[1:]), set(CASE[1:])]
    assert generated(grammar, nouns, stem := nouns.lexemes[0].stem[0]) == {stem + x for x in endings}


def test_fillers_that_never_go_together_are_kept_apart():
    endings = ["".join(parts) for parts in product(NUMBER, OWNER, CASE) if parts[::2] != ("tek", "da")]
    grammar = grammar_of(corpus_of(spoken(tables(stems(5, 200), endings), 8_000)))
    [nouns] = inflecting(grammar)
    forms = generated(grammar, nouns, stem := nouns.lexemes[0].stem[0])
    assert {stem + "tekge", stem + "larda"} <= forms
    assert stem + "tekda" not in forms


def test_the_shapes_of_an_affix_are_united_and_follow_their_own_vowels():
    def harmonic(word, vowels):
        return word.translate(str.maketrans("aeiou", vowels))

    endings = [
        "".join(x)
        for x in product(["", "lar", "tak"], ["", "ım", "ın", "sı"], ["", "da", "ga", "yla", "van"])
    ]
    back = [harmonic(root, "aaıou") for root in stems(5, 150)]
    front = [harmonic(root, "eeiöü") for root in stems(6, 150)]
    lexemes = tables(back, endings) + tables(front, [x.replace("a", "e").replace("ı", "i") for x in endings])
    grammar = grammar_of(corpus_of(spoken(lexemes, 10_000)))
    [nouns] = inflecting(grammar)
    stem = next(x.stem[0] for x in nouns.lexemes if x.stem[0] in front)
    forms = generated(grammar, nouns, stem)
    assert [len(slot) for slot in fillers(grammar, nouns, "after")] == [2, 3, 4]
    assert stem + "lerde" in forms
    assert not {stem + "larda", stem + "lerda"} & forms


def test_agreement_prefixes_become_obligatory_slots_before_the_stem():
    subjects, tenses, moods = ["ni", "tu", "wa", "ki"], ["li", "me", "zo"], ["a", "e", "isha"]
    frames = list(product(subjects, tenses, moods))
    lexemes = [[subject + tense + root + mood for subject, tense, mood in frames] for root in stems(6, 200)]
    grammar = grammar_of(corpus_of(spoken(lexemes, 5_000)))
    [verbs] = inflecting(grammar)
    assert grammar.affixes == "both"
    assert fillers(grammar, verbs, "before") == [set(tenses), set(subjects)]
    stem = verbs.lexemes[0].stem[0]
    assert generated(grammar, verbs, stem) == {a + b + stem + c for a, b, c in frames}


def test_a_multigraph_or_a_letter_with_its_mark_is_never_cut():
    lexemes = tables(stems(7, 150), ["n", "ng"]) + tables(stems(8, 150), ["ɛ", "ɛ́"])
    grammar = grammar_of(corpus_of(spoken(lexemes), Orthography(multigraphs=("ng",))), "suffix")
    assert sorted(sorted(shapes(cls.cells)) for cls in inflecting(grammar)) == [["~n", "~ng"], ["~ɛ", "~ɛ́"]]


def test_words_with_no_morphology_are_kept_whole_the_commonest_first():
    corpus = corpus_of(spoken(tables(stems(9, 1500), [""])))
    grammar = grammar_of(corpus)
    assert not inflecting(grammar)
    lemmas = [lexeme.lemma for cls in grammar.classes for lexeme in cls.lexemes]
    assert sorted(lemmas) == sorted(corpus.counts)
    assert corpus.counts[lemmas[0]] > 20 * corpus.counts[lemmas[-1]]


def test_a_given_analysis_is_held_fixed_against_the_corpus():
    corpus = corpus_of(spoken(FUSIONAL))
    word = next(word for word in corpus.counts if word.endswith("ando"))
    morphs = [word[:2], word[2:-2], "do"]
    taught = Grammar(words=(Word(word, morphs[1], morphs="-".join(morphs)),))

    def cuts(grammar):
        found = methods.propose(corpus, "default", {}, taught=grammar)
        return segment(Grammar(found.classes, found.slots), [word], corpus.counts)[word]

    assert morphs in cuts(taught)
    assert morphs not in cuts(None)


def test_a_few_given_analyses_teach_an_affix_that_the_corpus_alone_does_not_show():
    roots = stems(9, 600)
    corpus = corpus_of(spoken(tables(roots, [""])) + Counter(root + "zi" for root in stems(10, 12)))
    *known, unknown = sorted(word for word in corpus.counts if word.endswith("zi"))
    given = {word: Given((0, len(word) - 2), (len(word) - 2,)) for word in known}

    def cuts(given):
        found = propose(corpus, Options("suffix"), given=given)
        return segment(Grammar(found.classes, found.slots), [unknown], corpus.counts, combined=True)[unknown]

    assert cuts(given)[0][-1] == "zi" != cuts({})[0][-1]


def test_progress_runs_forwards():
    done = []
    propose(corpus_of(spoken(FUSIONAL)), progress=lambda stage, share: done.append(share))
    assert len(done) > 3
    assert done == sorted(done)
    assert done[0] >= 0 and done[-1] <= 1


@settings(max_examples=150)
@given(
    st.lists(st.text("abc", min_size=1, max_size=5), max_size=12),
    st.lists(st.text("abs", max_size=3), min_size=1, max_size=10),
    st.sampled_from(["auto", "suffix", "prefix", "both"]),
    st.randoms(use_true_random=False),
)
def test_any_odd_corpus_gives_a_grammar_that_can_be_saved(roots, endings, affixes, rng):
    counts = {word: rng.choice([1, 1, 3, 900]) for table in tables(roots, endings) for word in table}
    groups = lexeme_groups(grammar_of(corpus_of(counts), affixes), counts)
    assert sorted(word for group in groups for word in group) == sorted(counts)


def test_a_bare_stem_that_loses_a_vowel_before_its_endings_is_one_lexeme():
    roots, endings = stems(1, 300), ["", "a", "om", "ami"]
    fleeting = [root + "o" + last for root, last in zip(stems(4, 60), "bdfglmnprstv" * 5, strict=True)]
    forms = [[root, *(root[:-2] + root[-1] + x for x in endings[1:])] for root in fleeting]
    grammar = grammar_of(corpus_of(spoken(tables(roots, endings) + forms)))
    joined = {x.stem[0]: dict(x.exceptions) for cls in grammar.classes for x in cls.lexemes if x.exceptions}
    assert len(joined) > 30
    assert all(
        stem in fleeting and own["~om"] == (stem[:-2] + stem[-1] + "om",) for stem, own in joined.items()
    )
