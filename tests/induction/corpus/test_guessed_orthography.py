import pytest

from grammars.orthography import Orthography
from induction.readers.corpus import read_corpus

ENGLISH = (
    "She said 'hello' and he said 'good day to you.' The dogs' bowls weren't full, so we filled them up. "
)


def test_an_apostrophe_that_ends_words_is_a_letter(read):
    corpus = read("xe' ch'aj ka’a kaʼa ka'a 'am ta' rib' juun")
    assert corpus.orthography.apostrophe == "letter"
    assert corpus.counts == {"ka'a": 3, "'am": 1, "ch'aj": 1, "juun": 1, "rib'": 1, "ta'": 1, "xe'": 1}


def test_an_apostrophe_that_begins_as_many_words_as_it_ends_is_a_letter_too(read):
    assert {"'am", "ta'"} <= read("'am ch'aj t'áá ta' ka'a juun\n" * 5).counts.keys()


@pytest.mark.parametrize("times", [1, 30])
def test_quotation_marks_are_not_letters(read, times):
    assert {"hello", "good", "weren't"} <= read(ENGLISH * times).counts.keys()


def test_a_modifier_apostrophe_stays_a_letter_among_curly_quotes(read):
    assert read("‘taʼ kaʼa,’ xi ‘ʼam mi’ ra").counts.keys() == {"taʼ", "kaʼa", "xi", "ʼam", "mi", "ra"}


def test_a_word_processors_opening_quote_is_the_same_letter(read):
    assert read("‘am ta’ ka’a xe’ rib’ cha’ b’i’ ’am").counts["’am"] == 2


def test_options_win_over_the_guess_and_keep_the_texts_own_apostrophe(read):
    corpus = read("žek’u meč’ beƛ’ şi", overrides={"apostrophe": "inside", "equivalents": {"ş": "š"}})
    assert corpus.counts.keys() == {"žek’u", "meč", "beƛ", "ši"}


def test_a_given_orthography_is_not_guessed_again(read):
    assert read("xe' ta' Rib'", orthography=Orthography(case="keep")).counts.keys() == {"xe", "ta", "Rib"}


def test_a_dotless_i_means_turkic_capitals(read):
    assert read("Işık ışık İki iki kız").counts == {"iki": 2, "ışık": 2, "kız": 1}


def test_length_colons_and_tone_digits_are_letters_when_many_words_have_them(read):
    assert read("ba:ka ta:ni mo:la ki:ta su:pa na").orthography.letters == ":"
    assert read("ma55 ta21 ni35 ko55 pa21la55 su35").orthography.letters == "1235"
    assert read(ENGLISH + "Note: the EU:n B52 flew").orthography.letters == ""


@pytest.mark.parametrize(
    ("name", "apostrophe", "word"),
    [
        ("ddo-tsez", "letter", "mečoƛ’"),
        ("usp-uspanteko", "letter", "cha'"),
        ("de-gsd", "inside", "übernehmen"),
    ],
)
def test_real_corpora_are_spelled_as_their_annotators_spelled_them(data, name, apostrophe, word):
    corpus = read_corpus([data / "corpora" / f"{name}.txt"])
    assert corpus.orthography.apostrophe == apostrophe
    assert {word, *(data / "gold" / f"{name}.lexemes").read_text("utf-8").split()} <= corpus.counts.keys()


def test_capitals_that_stand_for_sounds_are_kept(read):
    words = {
        f"{start}{end}" for start in ("baN", "Nuli", "nuli", "tEmo", "sik") for end in ("a", "ErE", "oN")
    }
    corpus = read(" ".join(words))
    assert corpus.counts.keys() == words
    assert "--case lower" in corpus.notices[0]


def test_names_after_prefixes_are_folded(read):
    names = ["Bala", "Dumi", "Kosi", "Lona", "Mati", "Noku", "Sipo", "Tuli", "Aba", "Isa"]
    assert "kabala" in read(" ".join(f"u{name} ka{name} {name}" for name in names)).counts


def test_slashes_that_stand_for_clicks_are_kept(read):
    words = {f"{click}{rest}" for click in ("/", "//", "") for rest in ("gam", "ae", "hao", "nub", "oa")}
    assert read("\n".join(f"{word} ge ra." for word in words)).counts.keys() == words | {"ge", "ra"}
    assert "gam" in read("\n".join(f"/{word.strip('/')}/ ge ra." for word in words)).counts
