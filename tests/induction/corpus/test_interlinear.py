import pytest

from grammars.errors import MorphError
from induction.readers.corpus import read_corpus

TOOLBOX = r"""\_sh v3.0  400  Text

\ref 001
\tx nikasoma   kitabu
\mb ni-ka-soma ki-tabu
\ge I-then-read book

\tx changu
kizuri
\mb ch-angu ki-zuri
\ft Then I read my good book,
and liked it.
"""
CONLLU = "# text = Vino del mar.\n" + "".join(
    f"{number}\t{form}\t{lemma}\tX\t_\t_\t0\tdep\t_\t_\n"
    for number, form, lemma in map(
        str.split, ["1 Vino venir", "2-3 del _", "2 de de", "3 el el", "3.1 es ser", "4 mar mar", "5 . ."]
    )
)
FLEX = """<?xml version="1.0" encoding="utf-8"?>
<document version="2"><interlinear-text><item type="title" lang="sw">Hadithi</item>
<paragraphs><paragraph><phrases>
<phrase><item type="txt" lang="sw">Nikasoma.</item><words>
  <word><item type="txt" lang="sw">Nikasoma</item><item type="txt" lang="sw-fonipa">nikasɔma</item>
    <morphemes><morph><item type="txt" lang="sw">ni-</item></morph></morphemes>
    <item type="gls" lang="en">read</item></word>
  <word><item type="punct" lang="sw">.</item></word>
</words><item type="gls" lang="en">Then I read.</item></phrase>
<phrase><item type="txt" lang="sw">Kitabu changu</item><words/></phrase>
</phrases></paragraph></paragraphs></interlinear-text></document>"""


def eaf(*tiers):
    """An ELAN file from each tier's name, other attributes and text."""
    body = "".join(
        f'<TIER TIER_ID="{name}" {attributes}><ANNOTATION><ALIGNABLE_ANNOTATION><ANNOTATION_VALUE>{text}'
        "</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER>\n"
        for name, attributes, text in tiers
    )
    return f'<?xml version="1.0"?>\n<ANNOTATION_DOCUMENT>{body}</ANNOTATION_DOCUMENT>'


ELAN = eaf(
    ("ref@Ana", "", "story.001"),
    ("tx@Ana", 'PARENT_REF="ref@Ana"', "nikasoma kitabu"),
    ("ft@Ana", 'PARENT_REF="ref@Ana"', "I read a book"),
    ("tx@Juma", 'PARENT_REF="ref@Juma"', "kizuri"),
)


@pytest.mark.parametrize("marker", ["\\tx", "\\t"])
def test_toolbox_gives_every_text_line_of_a_record_and_no_other(read, marker):
    corpus = read(TOOLBOX.replace("\\tx", marker))
    assert list(corpus.sentences()) == [["nikasoma", "kitabu"], ["changu", "kizuri"]]


def test_toolbox_with_its_own_markers_lists_them(read):
    text = TOOLBOX.replace("\\tx", "\\swa")
    with pytest.raises(MorphError, match=r"--tier one of ref .*swa \('nikasoma kitabu'\), mb"):
        read(text)
    assert read(text, tier="\\swa").tokens == 4
    with pytest.raises(MorphError, match="no tier 'tx'"):
        read(text, tier="tx")


def test_conllu_gives_the_words_as_written(read):
    assert list(read(f"{CONLLU}\n{CONLLU}").sentences()) == [["vino", "del", "mar"]] * 2
    assert list(read(CONLLU, tier="lemma").sentences()) == [["venir", "de", "el", "mar"]]


def test_flex_gives_words_once_without_morphs_or_glosses(read):
    assert list(read(FLEX).sentences()) == [["nikasoma"], ["kitabu", "changu"]]
    assert read(FLEX, tier="sw-fonipa").counts == {"nikasɔma": 1}


def test_elan_takes_each_speakers_transcription(read):
    assert list(read(ELAN).sentences()) == [["nikasoma", "kitabu"], ["kizuri"]]
    assert read(ELAN, tier="tx").tokens == 3
    assert read(ELAN, tier="tx@Juma,ft@Ana").tokens == 5


def test_elan_takes_the_independent_tier_whatever_its_name(read):
    text = eaf(("Bibi", "", "nikasoma kitabu"), ("text", 'PARENT_REF="Bibi"', "I read"))
    assert read(text).counts.keys() == {"nikasoma", "kitabu"}


def test_elan_lists_tiers_that_it_cannot_tell_apart(read):
    with pytest.raises(MorphError, match=r"Swahili \('kitabu'\), English \('book'\)"):
        read(eaf(("Swahili", "", "kitabu"), ("English", "", "book")))


def test_xml_is_read_in_the_encoding_that_is_named(read):
    text = eaf(("A", "", "ačiū ėjo")).replace("?>", ' encoding="windows-1257"?>')
    assert read(text.encode("cp1257"), encoding="cp1257").counts.keys() == {"ačiū", "ėjo"}


@pytest.mark.parametrize("entity", ['"kitabu"', 'SYSTEM "other.txt"'])
def test_xml_entities_are_neither_expanded_nor_fetched(read, entity):
    text = eaf(("A", "", "&word;")).replace("?>", f"?><!DOCTYPE d [<!ENTITY word {entity}>]>")
    with pytest.raises(MorphError, match="entities"):
        read(text)


def test_xml_that_is_cut_short_names_the_line(read):
    with pytest.raises(MorphError, match=r"damaged XML .*line 6"):
        read(FLEX[:390])


@pytest.mark.parametrize(
    ("name", "tokens", "word"),
    [
        ("ancora.conllu", 2663, "celebrarlos"),
        ("apalai.flextext", 311, "kaikuxi"),
        ("pemon.shoebox.db", 39, "eseporü'pö"),
        ("pemon.toolbox.txt", 27, "ikowampösakon"),
        ("uspanteko.toolbox.txt", 928, "tijmech'"),
    ],
)
def test_real_files(data, name, tokens, word):
    corpus = read_corpus([data / "formats" / name], encoding="cp1252" if "shoebox" in name else None)
    assert corpus.tokens == tokens
    assert word in corpus.counts
