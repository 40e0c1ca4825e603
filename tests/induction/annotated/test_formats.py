import gzip

import pytest

from grammars.errors import MorphError
from induction.readers.annotated import read_analyses
from tests.induction.annotated.samples import ALL, CLDF, CONLLU, GLOSSED, TEXTS, flextext, item, word

SAVED = {
    "as it is": str.encode,
    "on Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "as UTF-16": lambda text: text.encode("utf-16"),
    "compressed": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("name", TEXTS)
def test_every_format_gives_the_same_words_and_analyses(analyses, glossed, words, name, way):
    content = SAVED[way](TEXTS[name])
    found = analyses(content)
    assert (found.format, found.skipped) == (name, ())
    assert found.sentences[0].translation == "The children slept."
    assert [token.written for token in found.sentences[0].tokens] == ["Watoto", "walilala."]
    assert glossed(content) == GLOSSED
    assert words(content) == "watoto walilala"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Plain words.",
        "lala\talilala\tV;PST\n",
        "<tei>text</tei>",
        "\\id MAT\n\\c 1\n\\v 1 Mwanzo\n",
        "PK\3\4",
    ],
)
def test_other_files_are_left_to_other_readers(analyses, text):
    assert analyses(text) is None


@pytest.mark.parametrize("name", ["Toolbox", "MDF", "CLDF", "CoNLL-U"])
@pytest.mark.parametrize(("filler", "cause"), [("x", "A line of"), ("\n", "3,000,000 lines")])
def test_a_file_past_a_limit_is_refused(analyses, name, filler, cause):
    with pytest.raises(MorphError, match=cause):
        analyses(ALL[name] * 200 + filler * 3_000_000)


def test_flex_morphs_follow_the_leipzig_rules(glossed):
    text = flextext(
        "<words>"
        + word("sumulatako", "infix/-um-/AV", "stem/sulat/write down", "enclitic/=ako/=1SG")
        + word("buku-buku", "stem/buku-buku/books", "suffix/-^0/NOM")
        + word("mkwe", "stem/mkwe/son-in-law", "suffix/-ni/")
        + word("sana", more=item("gls", "very much"))
        + word("basi")
        + "</words>"
    )
    assert glossed(text) == [
        "sumulatako s<um>ulat=ako <AV>write.down=1SG",
        "buku-buku buku\\-buku-Ø books-NOM",
        "mkwe mkwe-ni son.in.law-???",
        "sana  very.much",
        "basi",
    ]


def test_flex_glosses_can_be_taken_in_another_language(glossed):
    text = flextext(f"<words>{word('paka', 'stem/paka/cat')}</words>")
    text = text.replace("</morph>", item("gls", "chat", "fr") + "</morph>")
    assert glossed(text) == ["paka paka cat"]
    assert glossed(text, gloss_language="FR") == ["paka paka chat"]


def test_flex_keeps_styled_text_and_drops_remarks_in_other_languages(words):
    runs = '<run lang="sw">simba m</run><run lang="sw" style="b">kubwa</run><run lang="en"> sic</run>'
    remark = f"<word>{item('punct', 'she coughs')}</word>"
    text = flextext(item("txt", runs, "sw"), f"<words>{word('ndovu')}{remark}</words>")
    assert words(text) == "simba mkubwa ndovu"


def test_cldf_clitics_and_clause_marks_find_their_words(glossed):
    text = "Primary_Text,Analyzed_Word,Gloss\n"
    text += "Atti mi amaku,#\tatti\t=mi\t0\tama\t=ku,#\tbe\t=1PL\t0\told man\t=1SG\n"
    assert glossed(text) == ["Atti atti be", "mi mi 1PL", "amaku ama=ku old.man=1SG"]


@pytest.mark.parametrize(
    ("old", "new"), [(",", ";"), ("\t", "\\t"), ("\t", " "), ("ID,L", "Examples\n\nID,L")]
)
def test_cldf_as_other_programs_save_it(glossed, old, new):
    assert glossed(CLDF.replace(old, new)) == GLOSSED


def test_cldf_reports_a_row_by_its_line_after_a_cell_of_several(analyses):
    found = analyses(CLDF + 'e2,sw,paka,paka,cat,"A\ncat"\ne3,sw,a b c,a\tb\tc,x\ty,\n')
    assert [each.line for each in found.skipped] == [5]


def test_cldf_does_not_mix_languages(words):
    text = CLDF + "e2,zu,abantwana,aba-ntwana,PL-child,children\n"
    with pytest.raises(MorphError, match=r"--tier language=NAME, with one of sw .*zu"):
        words(text)
    assert words(text, tier="language=zu") == "abantwana"
    assert words(text, tier="Primary_Text") == "watoto walilala abantwana"


def test_cldf_leaves_out_a_few_examples_from_another_language_with_a_notice(analyses):
    rows = [f"e,{code},paka,paka,cat,\n" for code in ("sw", "SW ", "", "sw", "zu")]
    notices = []
    assert len(analyses(CLDF + "".join(rows[:2] * 3 + rows), notify=notices.append).sentences) == 11
    assert "--tier language=sw,zu" in notices[0]


def conllu(*rows):
    return "".join("\t".join([*row.split(), *"_" * 10][:9]) + "\tSpaceAfter=No\n" for row in rows)


def test_conllu_gives_lemmas_tags_and_the_parts_of_a_multiword_token(analyses):
    text = conllu("1-2 del", "1 de de ADP", "2 el el DET _ Gender=Masc|Number=Sing", "2.1 es", "3 mar _ _ nc")
    first, second = analyses(text + text).sentences[1].tokens
    assert [(part.lemma, part.pos, part.tags) for part in first.parts] == [
        ("de", "ADP", ()),
        ("el", "DET", ("Gender=Masc", "Number=Sing")),
    ]
    assert (first.form, second.lemma, second.pos) == ("del", "", "nc")


def test_conllu_words_stay_apart_after_a_combining_mark(words):
    assert words(conllu("1 น้ำ", "2 นี้", "3 ดี")) == "น้ำ นี้ ดี"


def test_a_damaged_conllu_sentence_is_skipped(analyses):
    found = analyses(CONLLU + CONLLU.replace("2\twalilala", "two\twalilala") + CONLLU)
    assert (len(found.sentences), [each.line for each in found.skipped]) == (2, [12])


@pytest.mark.parametrize(
    ("name", "share"),
    [
        ("glossed/arta.cldf.csv", 0.94),
        ("glossed/arta.eaf", 0.93),
        ("glossed/bora.cldf.csv", 0.99),
        ("glossed/ddo-dev.txt", 1),
        ("glossed/kakabe.toolbox.txt", 0.95),
        ("glossed/kalamang.flextext", 0.99),
        ("formats/ancora.conllu", 1),
        ("formats/apalai.flextext", 0.99),
        ("formats/pemon.shoebox.db", 1),
        ("formats/pemon.toolbox.txt", 1),
    ],
)
def test_real_texts(data, name, share):
    found = read_analyses(data / name, encoding="cp1252" if "shoebox" in name else None)
    tokens = [t for sentence in found.sentences for t in sentence.tokens if t.is_word]
    assert sum(token.is_analysed for token in tokens) / len(tokens) >= share
