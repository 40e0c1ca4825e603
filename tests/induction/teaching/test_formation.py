"""Learning clitics and compounds from taught words."""

from dataclasses import replace
from itertools import pairwise

from grammars.file import dumps, loads
from grammars.formation import Pattern
from grammars.model import Grammar, Word
from grammars.orthography import Orthography
from induction.build.formation import with_formation
from induction.readers.annotated import Token
from induction.teaching.parts import with_clitics

NOUNS = ["kala", "puu", "talo", "vesi", "metsä", "kivi", "lumi", "tuli", "ranta", "saari", "järvi", "pelto"]
SIMPLE = tuple(Word(noun, noun, ("N", "SG")) for noun in NOUNS)
LINKED = tuple(Word(f"{a}s{b}", f"{a}s#{b}", ("N", "SG")) for a, b in pairwise(NOUNS))
LINK = Pattern("compound", ("N",), ("", "s"), head=("N",))


def patterns(*words):
    return with_formation(Grammar(words=words)).formation.patterns


def test_a_linking_element_is_learnt_from_many_compounds_and_not_from_a_few():
    assert patterns(*SIMPLE, *LINKED) == (LINK,)
    assert patterns(*SIMPLE, *LINKED[:4]) == ()


def test_one_recurring_part_is_no_pattern():
    assert patterns(*SIMPLE, *(Word(f"{x}stalo", f"{x}stalo", ("N", "SG")) for x in NOUNS)) == ()


def test_a_pattern_that_would_give_wrong_lemmas_is_not_kept():
    inflected = (Word(f"{a}s{b}", a, ("N", "ALL")) for a in NOUNS for b in NOUNS[:2])
    assert patterns(*SIMPLE, *LINKED, *inflected) == ()


def test_clitics_go_on_the_kind_of_host_that_they_were_seen_on():
    endings = {"ar": "INF", "ando": "GER", "a": "PRS", "ó": "PST", "aba": "IPFV"}
    plain = [Word(stem + x, stem + "ar", ("V", tag)) for stem in ("mir", "tom") for x, tag in endings.items()]
    hosted = [
        Word("mirarlo", "mirar", ("V", "INF", "=lo")),
        Word("tomarse", "tomar", ("V", "INF", "=se")),
        Word("mirándose", "mirar", ("V", "GER", "=se")),
        Word("tomándolo", "tomar", ("V", "GER", "=lo")),
    ]
    assert set(patterns(*plain, *hosted)) == {
        Pattern("clitic", ("V", "INF"), ("", ""), ("=lo", "=se")),
        Pattern("clitic", ("V", "GER"), ("ando", "ándo"), ("=lo", "=se")),
    }


def test_a_pattern_that_a_person_changed_or_deleted_does_not_come_back():
    learnt = with_formation(Grammar(words=SIMPLE + LINKED))
    text = dumps(learnt)
    assert with_formation(loads(text)) == learnt
    assert with_formation(replace(learnt, words=SIMPLE)).formation.patterns == ()
    changed = with_formation(loads(text.replace('["", "s"]', '["", "n"]')))
    assert with_formation(changed).formation.patterns == (replace(LINK, change=("", "n")),)
    deleted = loads("".join(line for line in text.splitlines(keepends=True) if "compound" not in line))
    assert with_formation(with_formation(deleted)).formation.patterns == ()
    assert learnt.formation.merged(deleted.formation).patterns == ()


def test_the_host_of_a_token_of_several_words_is_its_content_word():
    parts = (
        Token("L'", "le", (), "DET"),
        Token("homme", "homme", ("SG",), "NOUN"),
        Token("ci", "ci", (), "ADV"),
    )
    token = with_clitics(Token("L'hommeci", parts=parts), Orthography())
    assert (token.lemma, token.pos, token.tags) == ("homme", "NOUN", ("SG", "l'=", "=ci"))
