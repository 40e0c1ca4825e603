"""The affixes of glossed text have conditions, and no shapes that were only slips."""

from dataclasses import replace
from itertools import product

from fst_export.transducers import compiled
from grammars.matching import Matcher
from grammars.model import REJECTED, Cell, Decision, Grammar, InflectionClass, Lexeme
from grammars.template import BARE
from tests.induction.glossing.language import glossed, sentence, taught
from tests.induction.glossing.test_taking import analyses

STEMS = ["".join(letters) for letters in product("bdgk", "ao", ["li", "ru", "mat", "sok"])]


def word(form, morphs, gloss):
    return sentence(form, morphs, gloss.replace("_", "be" + next(x for x in morphs.split("-") if x in STEMS)))


def forms(grammar, analysis):
    return [form.word for form in compiled(replace(grammar, words=()))[1].generate(analysis)]


def with_a_slip():
    lines = [word(x + ("n" if x[-1] in "iu" else "no"), f"{x}-n", "_-PST") for x in STEMS[2:]]
    return taught([*lines, word("bamatne", "bamat-ne", "_-PST"), *(word(x, x, "_") for x in STEMS)])


def test_a_slip_is_no_variant_but_can_be_guessed():
    grammar = with_a_slip()
    assert [forms(grammar, f"{x}+PST") for x in ("bali", "basok")] == [["balin"], ["basokno"]]
    assert analyses(grammar, "bamatne") == {"bamat+PST"}
    assert not analyses(grammar, "kosokne")
    assert glossed(grammar, "kosokne")[:2] == ("kosok-ne", "bekosok-PST")


def test_a_shape_that_a_person_removed_is_not_guessed():
    grammar = replace(with_a_slip(), decisions=(Decision("affix", "~ne", "status", REJECTED),))
    assert glossed(grammar, "kosokne")[0] != "kosok-ne"


def test_the_next_affix_chooses_a_shape():
    lines = [word(f"{x}bi", f"{x}-bi", "_-PL") for x in STEMS[1:]]
    lines += [word(f"{x}za{y}", f"{x}-bi-{y}", f"_-PL-{z}") for x in STEMS[1:] for y, z in ("sG", "rL")]
    grammar = taught([*lines, word("bali", "bali", "_")])
    assert [forms(grammar, x) for x in ("bali+PL", "bali+PL+G")] == [["balibi"], ["balizas"]]


def test_a_lexeme_keeps_its_own_class_prefix():
    prefixes = {
        x: "ki" if n % 3 else "ke" for n, x in enumerate(sorted(STEMS, key=lambda x: hash(tuple(x.encode()))))
    }
    grammar = taught([word(f"{y}{x}", f"{y}-{x}", "CM-_") for x, y in prefixes.items()] * 3)
    assert [forms(grammar, f"CM+{x}") for x in STEMS[:8]] == [[prefixes[x] + x] for x in STEMS[:8]]


def test_short_affixes_do_not_multiply_a_words_readings():
    glosses = list(product("ABCD", "EFGH", "IJKL"))
    lines = [word(f"{x}aaa", f"{x}-a-a-a", "_-" + "-".join(y)) for x in STEMS[:2] for y in glosses]
    lines += [word(x, x, "_") for x in STEMS] + [word(f"{x}a", f"{x}-a", "_-A") for x in STEMS]
    grammar = taught([*lines, *(word(f"{x}aaa", f"{x}-aaa", "_-M") for x in STEMS[:2])])
    readings = [x for cls in grammar.classes for x in Matcher(["baliaaa"]).readings(grammar, cls)]
    assert "bali+M" in {x.analysis for x in readings}
    assert len(readings) < 10


def test_whole_words_are_no_longer_proposed_once_they_are_glossed():
    def whole(id_, *lemmas):
        return InflectionClass(id_, (Cell(BARE),), tuple(Lexeme(x, (x,)) for x in lemmas), method="default")

    induced = Grammar((whole("C1", "bali"), whole("C2", "baru", "ne")))
    grammar = taught([word(x, x, "_") for x in ("bali", "baru")], induced)
    assert [[x.lemma for x in cls.lexemes] for cls in grammar.classes if cls.status == "proposed"] == [["ne"]]
