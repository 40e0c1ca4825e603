"""Learning clitics, compounds and derivation from taught words, and proposing them from text."""

from dataclasses import replace
from itertools import pairwise, product

import pytest

from grammars.edits.formation import approve_patterns, judge_pattern, pattern_details
from grammars.edits.labels import rename_label
from grammars.file import dumps, loads
from grammars.formation import Pattern
from grammars.formed import formed_pairs
from grammars.model import Grammar, Word
from grammars.orthography import Orthography
from induction.build.formation import with_formation
from induction.readers.annotated import Token
from induction.teaching.parts import with_clitics
from tests.fst_export.samples import make_class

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


VERBS = ["form", "cre", "limit", "sep", "notific", "oper", "public", "admir"]


def learnt_derivation(taught):
    classes = (
        make_class("V", ["{1}ar=INF", "{1}a=PRS"], [*VERBS, "habl"], pos="V"),
        make_class("N", ["{1}ón=SG", "{1}ones=PL"], [x + "aci" for x in VERBS], pos="N"),
    )
    words = [Word(x.lemma, x.lemma, (cls.pos,)) for cls in classes for x in cls.lexemes] * taught
    return with_formation(Grammar(classes, words=tuple(words)), {"forma": 1})


@pytest.mark.parametrize("taught", [True, False])
def test_derivation_that_only_the_likeness_of_lemmas_shows_makes_no_word_until_it_is_approved(taught):
    pattern = Pattern("derivation", ("V",), ("ar", "ación"), head=("N",), like="creación", status="proposed")
    grammar = learnt_derivation(taught)
    assert grammar.formation.patterns == (pattern,)
    assert not any(formed_pairs(grammar))
    assert ("hablaciones", "hablación+N+PL") in set(formed_pairs(approve_patterns(grammar)))


@pytest.mark.parametrize("status", ["approved", "rejected"])
def test_a_judgement_outlasts_saving_renaming_and_more_evidence(status):
    grammar = learnt_derivation(False)
    judged = loads(dumps(judge_pattern(grammar, grammar.formation.patterns[0], status)))
    judged = replace(judged, words=learnt_derivation(True).words)
    again = with_formation(rename_label(judged, "V", "VERB"), {"forma": 1})
    assert [(x.base, x.status) for x in again.formation.patterns] == [(("VERB",), status)]


def test_a_clitic_that_was_taken_out_stays_out_and_a_new_one_is_proposed():
    def hosted(*clitics):
        return tuple(Word(x + y, x, ("N", "SG", f"={y}")) for x in NOUNS[:3] for y in clitics)

    grammar = with_formation(Grammar(words=SIMPLE + hosted("kin", "han")))
    edited = pattern_details(grammar, grammar.formation.patterns[0])[0].change("=kin")
    again = with_formation(replace(edited, words=SIMPLE + hosted("kin", "han", "pa")))
    assert [(*x.clitics, x.status) for x in again.formation.patterns] == [
        ("=kin", "approved"),
        ("=han", "rejected"),
        ("=pa", "proposed"),
    ]


def test_clitics_keep_to_the_vowels_that_they_were_seen_after():
    back, front = (["".join(x) for x in product("kmt", vowel, "lns")] for vowel in "ae")
    series = [(back, ("da", "ma", "sa", "pa")), (front, ("de", "me", "se", "pe"))]
    plain = [Word(x, x, ("N",)) for x in (*back, *front)]
    hosted = [Word(x + y, x, ("N", f"={y}")) for own, clitics in series for x in own[:4] for y in clitics]
    made = dict(formed_pairs(with_formation(Grammar(words=(*plain, *hosted)))))
    assert {"tasda", "tesde"} <= made.keys() and {"tasde", "tesda"}.isdisjoint(made)


def test_text_proposes_a_series_of_free_words_as_clitics_but_not_a_lone_suffix():
    hosts = ["mirar", "tomar", "pasar", "dejar"]
    counts = dict.fromkeys(["se", "lo", "le", "es"], 9) | dict.fromkeys([*hosts, "papel", "color"], 2)
    lone = counts | dict.fromkeys(["papeles", "colores", "mirarse", "tomarse"], 1)
    assert with_formation(Grammar(), lone).formation.patterns == ()
    series = lone | {x + y: 1 for x in hosts[:3] for y in ("se", "lo", "le")}
    assert with_formation(Grammar(), series).formation.patterns == (
        Pattern("clitic", (), ("ar", "ar"), ("=le", "=lo", "=se"), status="proposed"),
    )
