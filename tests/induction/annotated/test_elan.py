import random

import pytest

from grammars.errors import MorphError
from induction.readers.corpus import read_corpus
from tests.induction.annotated.samples import GLOSSED, GLOSSES, MORPHS, eaf, tier

SENTENCE = "Watoto walilala."
WORDS = ("w1>s1 Watoto", "w2>s1 walilala")
LINES = ("wa-toto wa-li-lal-a", "PL-child 3PL-PST-sleep-FV")
LAYOUTS = {
    "imported from Toolbox": [
        tier("ref", "s1@0-4 story.001"),
        tier("tx", *WORDS, parent="ref"),
        tier("mb", *MORPHS, parent="tx"),
        tier("ge", *GLOSSES, parent="mb"),
    ],
    "imported from FLEx": [
        tier("interlinear-text-title-en", "x@0-9 A night at home"),
        tier("A_phrase-segnum-en", "s1@0-4 1", speaker="A"),
        tier("A_phrase-txt-sw", f"p>s1 {SENTENCE}", parent="A_phrase-segnum-en"),
        tier("A_phrase-gls-en", "f>s1 Children slept.", parent="A_phrase-segnum-en"),
        tier("A_word-txt-sw", *WORDS, parent="A_phrase-segnum-en"),
        tier("A_word-gls-en", "a>w1 children", "b>w2 slept", parent="A_word-txt-sw"),
        tier("A_morph-txt-sw", *MORPHS, parent="A_word-txt-sw"),
        tier("A_morph-gls-en", *GLOSSES, parent="A_morph-txt-sw"),
    ],
    "names of its own": [
        tier("Bibi", f"s1@0-4 {SENTENCE}"),
        tier("maneno", *WORDS, parent="Bibi"),
        tier("vipande", *MORPHS, parent="maneno"),
        tier("maana", *GLOSSES, parent="vipande"),
    ],
    "whole lines": [
        tier("tx", f"s1@0-4 {SENTENCE}"),
        tier("mb", f"m>s1 {LINES[0]}", parent="tx"),
        tier("ge", f"g>m {LINES[1]}", parent="mb"),
    ],
    "independent tiers": [
        tier("transcription", f"s@0-4 {SENTENCE}"),
        tier("morphemes", f"m@0-4 {LINES[0]}"),
        tier("gloss", f"g@0-5 {LINES[1]}"),
    ],
    "words divided in time": [
        tier("tx", f"s1@0-4 {SENTENCE}"),
        tier("words", "w1@0-x Watoto", "w2@x-4 walilala", parent="tx"),
        tier("mb", *MORPHS, parent="words"),
        tier("ge", *GLOSSES, parent="mb"),
    ],
    "morphs under the sentence": [
        tier("tx", f"s1@0-4 {SENTENCE}"),
        tier("mb", "m0>s1 #", *(m.replace("w1", "s1").replace("w2", "s1") for m in MORPHS), parent="tx"),
        tier("ge", "g0>m0 #", *GLOSSES, parent="mb"),
    ],
}


def speech(seed, consonants, vowels):
    choose = random.Random(seed).choice
    stems = ["".join(choose(consonants) + choose(vowels) for _ in range(2)) for _ in range(90)]
    return [" ".join(stems[start : start + 6]) for start in range(0, 90, 6)]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_words(glossed, save, layout):
    assert glossed(eaf(*LAYOUTS[layout])) == GLOSSED
    assert list(read_corpus([save(eaf(*LAYOUTS[layout]))]).sentences()) == [["watoto", "walilala"]]


def test_subdivisions_are_taken_in_the_order_that_they_name(glossed):
    tiers = [*LAYOUTS["imported from Toolbox"]]
    tiers[2] = tier("mb", MORPHS[1], MORPHS[0], *MORPHS[2:], parent="tx")
    assert glossed(eaf(*tiers).replace('ID="m2"', 'ID="m2" PREVIOUS_ANNOTATION="m1"')) == GLOSSED


def test_an_utterance_that_does_not_align_is_reported(analyses):
    (skipped,) = analyses(eaf(*LAYOUTS["whole lines"]).replace("PL-child ", "")).skipped
    assert skipped.line == 3


def test_a_tier_about_the_recording_is_not_its_text(words):
    tiers = tier("ref@A", "r@0-1 s.001"), tier("tx@A", "a>r simba", parent="ref@A"), tier("Scene", "at home")
    assert words(eaf(*tiers)) == "simba"


def test_speakers_may_have_different_layouts(words):
    tiers = tier("tx@A", "simba"), tier("ref@B", "r@0-1 s.001"), tier("tx@B", "a>r ndovu", parent="ref@B")
    assert words(eaf(*tiers)) == "simba ndovu"


def test_a_letter_in_a_tiers_name_stands_for_its_speaker(words):
    assert (
        words(eaf(tier("A_text", "simba"), tier("A_translation", "lion"), tier("text B", "ndovu")))
        == "simba ndovu"
    )


def test_a_tier_that_is_nobodys_is_not_merged_with_a_speakers(words):
    with pytest.raises(MorphError, match=r"--tier one of Kiswahili .*Kiingereza"):
        words(eaf(tier("Kiswahili", "simba", speaker="A"), tier("Kiingereza", "a lion")))


def test_unnamed_tiers_are_merged_only_if_their_letters_show_one_language(words):
    first = tier("One", *speech(1, "ktmn", "aiu"), speaker="A")
    assert len(words(eaf(first, tier("Two", *speech(2, "ktmn", "aiu")))).split()) == 180
    with pytest.raises(MorphError, match="unclear which tier"):
        words(eaf(first, tier("Two", *speech(2, "strh", "eoa"), speaker="B")))


def test_a_tier_that_repeats_the_text_word_by_word_is_not_counted_again(words):
    assert words(eaf(tier("One", "simba na ndovu"), tier("Two", "simba", "na", "ndovu"))) == "simba na ndovu"
