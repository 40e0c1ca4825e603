import shutil
import subprocess
from html.parser import HTMLParser
from itertools import islice, repeat
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings, strategies as st

from induction.glossing.writers import WRITERS, Settings
from induction.readers.annotated import Chooser, Sentence, Token, recognise

SENTENCE = Sentence(
    (
        Token("Watoto", "mtoto", ("N", "PL"), "n", "wa-toto", "PL-child", before="“"),
        Token("—"),
        Token("sumulat", "sulat", ("Voice=Act",), "VERB", "s<um>ulat=Ø", "<AV>write=3SG", after="!”"),
        Token("ŋɔ̃ni", morphs="ŋɔ̃-ni", gloss="???-LOC"),
    ),
    translation="The children wrote.",
)
HOSTILE = [
    "<script>a</script>",
    "a&amp;b",
    "\\input{x}",
    "$a^b_c%#~",
    "[a]",
    "a--b",
    "a|b",
    "a\x1b[2J",
    'a"b',
]


def written(name, *sentences, **options):
    return "".join(WRITERS[name](sentences, Settings(**options)))


def hostile():
    tokens = tuple(Token(text, text, (text,), text, "ka", text) for text in HOSTILE)
    return Sentence(tokens, translation=" ".join(HOSTILE), id=HOSTILE[0])


def read_back(name, *sentences):
    text = written(name, *sentences)
    return list(recognise(text).records([text], Chooser(Path(), None, lambda notice: None)))


def test_a_pipe_has_one_token_on_each_line_for_each_of_the_text():
    assert written("pipe", SENTENCE, Sentence(()), Sentence((Token("basi"),))) == (
        "“Watoto — sumulat!” ŋɔ̃ni\nwa-toto — s<um>ulat=Ø ŋɔ̃-ni\nPL-child — <AV>write=3SG ???-LOC\n\n"
        "basi\nbasi\n???\n\n"
    )


def test_aligned_lines_wrap_together_by_their_width_on_the_screen():
    tokens = (Token("ŋɔ̃", gloss="go"), Token("妈", gloss="mum"), Token("a-b", morphs="a\\-b", gloss="x"))
    assert written("aligned", Sentence(tokens), width=8) == "ŋɔ̃  妈\nŋɔ̃  妈\ngo  mum\n\na-b\na-b\nx\n\n"


def test_toolbox_has_a_column_for_each_morph_counted_in_bytes():
    tokens = (
        Token("ŋoni", pos="n", morphs="ŋo-ni", gloss="home-LOC"),
        Token("tu", morphs="tu", gloss="only"),
    )
    assert written("toolbox", Sentence(tokens)).endswith(
        "\\ref 001\n\\tx ŋoni      tu\n\\mb ŋo  -ni   tu\n\\ge home -LOC  only\n\\ps n    ***   ***\n\n\\ft\n"
    )


def test_flex_gets_morph_types_and_punctuation_apart():
    root = ElementTree.fromstring(written("flextext", SENTENCE, language="sw"))
    assert [(morph.get("type"), morph[0].text) for morph in root.iter("morph")][:5] == [
        ("prefix", "wa-"),
        ("stem", "toto"),
        ("infix", "-um-"),
        ("stem", "sulat"),
        ("enclitic", "=Ø"),
    ]
    assert [item.text for item in root.findall(".//item[@type='punct'][@lang='sw']")] == ["“", "—", "!”"]


letters = st.text("aŋɔ'é", min_size=1, max_size=4).filter(lambda text: text.strip("'"))
labels = st.sampled_from(["PL", "3SG.PST", "go.out", "child", "???", "él/ella", "a|b", "a&b"])


@st.composite
def tokens(draw):
    if draw(st.integers(0, 7)) == 0:
        return Token(draw(st.sampled_from(["-", "...", "?", "«", "=", "*"])))
    pieces = draw(st.lists(st.tuples(st.sampled_from("--=~"), letters, labels), min_size=1, max_size=4))
    morphs, gloss = ("".join(piece[0] + piece[n] for piece in pieces)[1:] for n in (1, 2))
    form = "".join(piece[1] for piece in pieces)
    morphs, gloss = draw(
        st.sampled_from(
            [
                *[(morphs, gloss)] * 4,
                (f"{morphs}-Ø", f"{gloss}-NOM"),
                (f"k<um>{morphs}", f"<AV>{gloss}"),
                (f"k\\-{morphs}", gloss),
                (morphs, f"{gloss}-PL"),
                (morphs, ""),
                ("", "child"),
                ("", ""),
            ]
        )
    )
    edges = draw(st.sampled_from([("", ""), ("", "."), ("¿", "?"), ("(", "),")]))
    return Token(form, morphs=morphs, gloss=gloss, before=edges[0], after=edges[1])


@pytest.mark.parametrize("name", ["toolbox", "flextext", "conllu"])
@settings(max_examples=60)
@given(st.lists(st.lists(tokens(), min_size=1, max_size=12), min_size=1, max_size=2))
def test_what_is_written_reads_back(name, lists):
    sentences = [SENTENCE, *(Sentence(tuple(each)) for each in lists)]

    def said(sentence):
        analyses = [(token.written, token.form, token.morphs, token.gloss) for token in sentence.tokens]
        return sentence.written, sentence.translation, analyses

    assert list(map(said, read_back(name, *sentences))) == list(map(said, sentences))


def test_conllu_keeps_lemmas_and_tags_of_any_kind():
    whole = Token("del", parts=(Token("de", "de", (), "ADP"), Token("el", "el", ("A,B", "C D"), "art")))
    first, second = read_back("conllu", SENTENCE, Sentence((whole,)))
    assert [(t.lemma, t.pos, t.tags) for t in first.tokens if t.tags] == [
        ("mtoto", "n", ("N", "PL")),
        ("sulat", "VERB", ("Voice=Act",)),
    ]
    assert second.tokens == (whole,)


def test_an_independent_reader_accepts_the_conllu():
    conllu = pytest.importorskip("conllu")
    sentence, other = conllu.parse(written("conllu", SENTENCE, hostile()))
    assert "".join(t["form"] + " " * ("SpaceAfter" not in (t["misc"] or {})) for t in sentence) == (
        sentence.metadata["text"] + " "
    )
    assert (sentence[3]["feats"], sentence[1]["misc"]["MGloss"]) == ({"Voice": "Act"}, "PL-child")
    assert len(other) == len(HOSTILE)


def test_peoples_text_stays_text_in_xml_and_html():
    shown = {text.replace("\x1b", "\ufffd") for text in HOSTILE}
    root = ElementTree.fromstring(written("flextext", hostile(), title=HOSTILE[0], language='"'))
    assert shown <= set(root.itertext())
    texts, tags, parser = set(), set(), HTMLParser()
    parser.handle_data, parser.handle_starttag = texts.add, lambda tag, _: tags.add(tag)
    parser.feed(written("html", hostile(), title=HOSTILE[0]))
    assert shown <= texts
    assert "script" not in tags


@pytest.mark.skipif(not (shutil.which("xelatex") and shutil.which("pdftotext")), reason="needs XeLaTeX")
def test_the_latex_compiles_and_prints_peoples_text(tmp_path):
    long = Sentence(SENTENCE.tokens * 100)
    (tmp_path / "a.tex").write_text(written("latex", hostile(), long, title="50% & more"), encoding="utf-8")
    subprocess.run(["xelatex", "-halt-on-error", "a.tex"], cwd=tmp_path, check=True, capture_output=True)
    printed = subprocess.check_output(["pdftotext", "a.pdf", "-"], cwd=tmp_path, encoding="utf-8")
    assert [text for text in HOSTILE if text not in printed] == ["a\x1b[2J"]
    assert printed.count("wa-toto") == printed.count("???-LOC") == 100


@pytest.mark.parametrize("name", WRITERS)
def test_a_writer_does_not_wait_for_the_end_of_the_text(name):
    assert "Watoto" in "".join(islice(WRITERS[name](repeat(SENTENCE)), 4))
    assert "\x1b" not in written(name, hostile())
