import json
import unicodedata

import pytest
from hypothesis import given, strategies as st

from grammars.errors import MorphError
from grammars.orthography import Orthography

PLAIN = Orthography()
GLOTTAL = Orthography(apostrophe="letter")
ORTHOGRAPHIES = [
    PLAIN,
    GLOTTAL,
    Orthography(apostrophe="punctuation", case="keep"),
    Orthography(":5!-", "letter", ("ng", "ch'", "a:"), (("'", "’"), ("‘", "’"))),
    Orthography(equivalents=(("ş", "ș"), ("aa", "ā"), ("7", "ʔ")), case="turkic"),
]
orthographies = st.sampled_from(ORTHOGRAPHIES)
texts = st.text("aAnNgGchkIİıiΣσßşŞɛकि '’ʼ‘:57!-.\u0301\u0307\u0361\u00ad\u200c\u00a0\n") | st.text()


def read(orthography, text):
    return [orthography.normalize(word) for word in orthography.words(text)]


def test_a_combining_accent_and_a_precomposed_one_are_one_word():
    assert PLAIN.normalize("ka\u0301ta") == PLAIN.tidy("ka\u0301ta") == "káta"


@pytest.mark.parametrize("word", ["ɛ́kɔ̀", "किताबें", "می\u200cگویم", "col·lecció", "ma˥˩", "ǃoa", "ba꞉ka"])
def test_marks_and_joiners_stay_in_their_word(word):
    assert read(PLAIN, f"({word}), {word}") == [word, word]


def test_no_letter_is_parted_from_its_marks():
    assert PLAIN.split("ɛ́kɔ̀") == ["ɛ́", "k", "ɔ̀"]
    assert PLAIN.split("किताबें") == ["कि", "ता", "बें"]
    assert PLAIN.split("at͡sa") == ["a", "t͡s", "a"]


def test_three_apostrophes_are_one_letter_with_a_chosen_spelling():
    assert read(PLAIN, "ka'a ka’a kaʼa") == ["ka'a"] * 3
    assert read(Orthography(equivalents=(("'", "ʼ"),)), "ka'a ka’a kaʼa") == ["kaʼa"] * 3


@pytest.mark.parametrize(
    ("apostrophe", "words"),
    [
        ("letter", ["'am", "ch'aj", "t'áá", "xe'"]),
        ("inside", ["am", "ch'aj", "t'áá", "xe"]),
        ("punctuation", ["am", "ch", "aj", "t", "áá", "xe"]),
    ],
)
def test_where_an_apostrophe_is_a_letter(apostrophe, words):
    assert read(Orthography(apostrophe=apostrophe), "'am chʼaj t’áá xe'.") == words


def test_doubled_apostrophes_are_quotation_marks_even_where_one_is_a_letter():
    assert read(GLOTTAL, "``ka'' ''ta''' '' '") == ["ka", "ta'"]


def test_listed_signs_are_letters_but_make_no_word_alone():
    text = "ba:a:ka ma55 !oa 55 !"
    assert read(Orthography(letters=":5!"), text) == ["ba:a:ka", "ma55", "!oa"]
    assert read(PLAIN, text) == ["ba", "a", "ka", "ma", "oa"]


def test_a_listed_hyphen_joins_but_a_dash_does_not():
    assert read(PLAIN, "l-art") == ["l", "art"]
    assert read(Orthography(letters="-"), "l-art -ka saba--wote") == ["l-art", "ka", "saba", "wote"]


def test_multigraphs_are_never_cut():
    orthography = Orthography(multigraphs=("ng", "ngw", "LL", "ch’"))
    assert orthography.split("ngwallang̃") == ["ngw", "a", "ll", "a", "ng̃"]
    assert orthography.split("Nga") == ["Ng", "a"]
    assert read(orthography, "'ach'") == ["ach'"]
    assert orthography.split("ach'") == ["a", "ch'"]


@pytest.mark.parametrize(
    ("case", "typed", "word"),
    [
        ("lower", "HABLABAN", "hablaban"),
        ("lower", "Straße", "straße"),
        ("lower", "ΛΌΓΟΣ", "λόγος"),
        ("lower", "İzmir", "izmir"),
        ("turkic", "IŞIK", "ışık"),
        ("turkic", "I\u0307KİNCİ", "ikinci"),
        ("keep", "Haus", "Haus"),
    ],
)
def test_lower_casing_keeps_the_spelling(case, typed, word):
    assert Orthography(case=case).normalize(typed) == word


def test_equivalents_hold_for_capitals_and_tidying_keeps_them():
    orthography = Orthography(equivalents=(("ş", "ș"), ("7", "ʔ")))
    assert orthography.tidy("Şi ka’a") == "Și ka'a"
    assert read(orthography, "Şi ta7 7") == ["și", "taʔ"]


def test_typesetting_numbers_and_addresses_are_no_part_of_a_word():
    text = "12En el prin\u00adcipio\u00a0³ﬁn https://a.org/b?c=d www.sil.org ana@uni.edu 3:16"
    assert read(PLAIN, text) == ["en", "el", "principio", "fin"]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"case": "upper"}, "lower, turkic, keep"),
        ({"apostrophe": ["letter"]}, "letter, inside, punctuation"),
        ({"letters": "a b"}, "space"),
        ({"letters": 5}, "must be text"),
        ({"multigraphs": "ng"}, "must be a list"),
        ({"multigraphs": ["n"]}, "two or more"),
        ({"equivalents": {"": "a"}}, "empty"),
        ({"equivalents": {"a": 1}}, "pairs"),
        ({"equivalents": {"a": "b", "b": "c"}}, "final spelling"),
        ({"equivalents": [["a", "b"], ["a", "c"]]}, "keep one"),
        ({"vowels": "a"}, "no 'vowels'"),
    ],
)
def test_a_mistaken_orthography_is_explained(values, cause):
    with pytest.raises(MorphError, match=cause):
        Orthography.from_dict(values)


@pytest.mark.parametrize("orthography", ORTHOGRAPHIES)
def test_an_orthography_survives_json(orthography):
    assert Orthography.from_dict(json.loads(json.dumps(orthography.to_dict()))) == orthography


@given(orthographies, texts)
def test_normalising_twice_changes_nothing(orthography, text):
    word = orthography.normalize(text)
    assert orthography.normalize(word) == word == unicodedata.normalize("NFC", word)
    assert orthography.tidy(orthography.tidy(text)) == orthography.tidy(text)


@given(orthographies, texts)
def test_normalising_words_together_is_normalising_each(orthography, text):
    assert orthography.normalize_all(text.split()) == list(map(orthography.normalize, text.split()))


@given(orthographies, texts)
def test_words_are_whole_pieces_of_the_text(orthography, text):
    spans = list(orthography.spans(text))
    assert [text[start:end] for start, end in spans] == orthography.words(text)
    for _, end in spans:
        assert not unicodedata.category(text[end : end + 1] or " ").startswith("M")


@given(orthographies, texts)
def test_a_text_has_the_words_of_its_chunks(orthography, text):
    assert orthography.words(text) == [word for chunk in text.split() for word in orthography.words(chunk)]


@given(orthographies, texts)
def test_letters_spell_their_word_and_keep_their_marks(orthography, text):
    for word in read(orthography, text):
        letters = orthography.split(word)
        assert "".join(letters) == word
        assert not any(unicodedata.category(letter[0]).startswith("M") for letter in letters)
