"""A word is never cut or dropped in silence."""

import pytest

from grammars.orthography import Orthography

STEMS = ["sul", "rim", "tep", "wen", "kon", "tos"]
PROSE = "sula rimi, tepa wenu. sula tepa: koni tosi rimi wenu\n"


def text(*shapes):
    return "".join(" ".join(shape.format(stem) for shape in shapes) + ".\n" for stem in STEMS)


@pytest.mark.parametrize("sign", "+#&$%*_^~|@\\7:!?./=\u180e\u200c\u203f")
def test_a_sign_that_keeps_coming_inside_words_is_part_of_them(read, sign):
    words = [f"{stem[0]}{sign}{stem[2]}{ending}" for stem in STEMS for ending in ("a", "ik", "ota")]
    corpus = read(" ".join(words[:9]) + ",\n" + " ".join(words[9:]) + ";\n")
    assert corpus.counts.keys() == set(words)
    assert sign == "\u200c" or "If that is wrong" in corpus.notices[0]
    assert corpus.orthography.words(f"({words[0]})") == words[:1]


def test_a_rare_letter_is_found_in_a_long_text(read):
    common = [a + b + c for a in STEMS for b in STEMS for c in STEMS]
    assert "w+n" in read(" ".join([*common, "s+l", "r+m", "t+p", "w+n"])).counts


@pytest.mark.parametrize("sign", ",.;/—…\u1361\u200b")
def test_punctuation_without_its_space_is_no_letter(read, sign):
    corpus = read(PROSE + text("{}a", "{}i", f"{{0}}a{sign}{{0}}i").replace(".\n", " \n"))
    assert (corpus.orthography.letters, corpus.orthography.joiners, corpus.notices) == ("", "", ())


@pytest.mark.parametrize(
    ("sign", "option"), [("=", '--letters="="'), ("-", "--letters=-"), ("‑", "--joiners")]
)
@pytest.mark.parametrize("mark", ["", "ɔ\u0300"])
def test_a_boundary_that_cuts_words_is_pointed_out(read, sign, option, mark):
    content = text("{}" + mark, f"{{}}{mark}{sign}ak")
    assert read(content).counts["ak"] == 6
    assert option in read(content).notices[0]
    kept = read(content, overrides={option[2:9]: sign})
    assert (len(kept.counts), kept.tokens, kept.notices) == (12, 12, ())


def test_signs_at_the_edges_are_pointed_out_and_can_be_kept(read):
    content = text("{}", "-{}", "{}-", "={}")
    assert ["--hyphen letter" in read(content).notices[0], "'=sul.'" in read(content).notices[1]] == [
        True
    ] * 2
    assert len(read(content, overrides={"letters": "-="}).counts) == 24
    assert len(read(content, overrides={"letters": "-=", "hyphen": "inside"}).counts) == 12


def test_a_list_keeps_its_entries_whole(read):
    assert read("sula 4\nri+mi 3\ntep-tep 2\nwenu 1\n").counts.keys() == {"sula", "ri+mi", "tep-tep", "wenu"}


@pytest.mark.parametrize(
    "words", [["su²¹", "na-su³"], ["a.ta", "-ka"], ["'am", "ba:", "k&a"], ["a b+c", "*oa"]]
)
def test_an_orthography_admits_the_words_that_are_known(words):
    orthography = Orthography().admitting([*words, "etc.", "(so)", "ho!"])
    assert orthography.words(f"“{', '.join(words)}.” ho!") == [*" ".join(words).split(), "ho"]
    assert orthography.admitting(words) == orthography


def test_only_a_script_that_has_both_cases_in_the_text_is_folded(read):
    assert read("ᏣᎳᎩ ᎠᎹ Water water").counts == {"water": 2, "ᎠᎹ": 1, "ᏣᎳᎩ": 1}
    assert read("Ꮳꮃꭹ ᏣᎳᎩ").counts == {"ꮳꮃꭹ": 2}
    assert read("ᏣᎳᎩ ᎠᎹ", overrides={"case": "lower"}).counts.keys() == {"ꮳꮃꭹ", "ꭰꮉ"}
    assert "nato" in read("это не NATO").counts


def test_a_stored_orthography_goes_on_cutting_and_folding_as_it_did(read):
    corpus = read(text("{}+a", "-{}") + "ᠨᠣᠷ\u180eᠠ ᏣᎳᎩ", orthography=Orthography(letters="-"))
    assert corpus.counts.keys() == {*STEMS, "a", "ᠨᠣᠷ", "ᠠ", "ꮳꮃꭹ"}
    assert "The sign + separates words" in corpus.notices[0]
