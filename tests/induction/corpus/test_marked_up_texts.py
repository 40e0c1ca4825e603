"""CHAT, TextGrid, USFM and subtitles: only what was said becomes words."""

import pytest

from grammars.errors import MorphError


def said(corpus):
    return " ".join(word for sentence in corpus.sentences() for word in sentence)


CHAT = """@UTF8
@Begin
@Languages:\tqaa, eng
@Participants:\tMOT Mother, CHI Target_Child
@Comment:\tthe tape begins late,
\tand the rest is faint
*MOT:\t&-um (na)sula <rimi tep> [//] rimo [: rimok] [=! laughing a lot]
\txxx 0ka wenu@c teddy@s:eng . \x151200_3400\x15
%mor:\tv|go n|house
%eng:\twe go home,
\tand sleep
*CHI:\t+< to:si (.) kon+ta &=cries babab@b ↫t-t↫tepa +... [+ bch] \x153400_3900\x15
*CHI:\t[- eng] I want that .
*MOT:\twww .
@End
"""


def test_chat_gives_the_utterances_without_codes(read):
    assert said(read(CHAT)) == "nasula rimi tep rimo wenu tosi konta tepa"
    assert said(read(CHAT, tier="CHI")) == "tosi konta tepa"
    assert said(read(CHAT, tier="%eng")) == "we go home and sleep"


def textgrid(tiers, style):
    if style == "chronological":
        top = [f'"Praat chronological TextGrid text file"\n0 9 ! Time domain.\n{len(tiers)} ! "Tiers"']
        top += [f'"IntervalTier" "{name}" 0 9' for name in tiers]
        labels = [f'{n} 0 1\n"{text}"' for n, name in enumerate(tiers, 1) for text in tiers[name]]
        return "\n".join(top + labels)
    lines = ["xmin = 0", "xmax = 9.5e0", "tiers? <exists>", f"size = {len(tiers)}", "item []:"]
    for n, (name, texts) in enumerate(tiers.items(), 1):
        lines += [f"item [{n}]:", 'class = "IntervalTier"', f'name = "{name}"', "xmin = 0", "xmax = 9.5"]
        lines.append(f"intervals: size = {len(texts)}")
        for place, text in enumerate(texts, 1):
            lines += [f"intervals [{place}]:", "xmin = 0", "xmax = 1", f'text = "{text}" ']
    if style == "short":
        lines = [line.split(" = ")[-1].replace("tiers? ", "") for line in lines if not line.endswith(":")]
    return 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n' + "\n".join(lines)


TIERS = {
    "free translation": ["we go home", "and sleep"],
    "Ana": ['sula ""rimi""\ntep!', "", "<p:>", "sil", "wenu [cough] tosi"],
    "phones": ["s", "u", "l", "a"],
}


@pytest.mark.parametrize("style", ["long", "short", "chronological"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_textgrid_gives_its_transcription(read, style, encoding):
    saved = textgrid(TIERS, style).encode(encoding)
    assert said(read(saved)) == "sula rimi tep wenu tosi"
    assert said(read(saved, tier="free translation")) == "we go home and sleep"


def test_a_textgrid_that_ends_early_is_refused(read):
    with pytest.raises(MorphError, match="ends early"):
        read(textgrid(TIERS, "long")[:-60])


USFM = r"""\id LUK A draft
\h Luke
\toc1 The Gospel of Luke
\mt1 Luke
\ip An introduction.
\c 1
\s1 A heading
\r (Mark 1:2)
\p
\v 1 sula\f + \fr 1:1 \ft Other copies \+it differ\+it*.\f* rimi \x - \xo 1:1 \xt Isaiah 4\x*tep
wenu \v 2-3a \w tosi|lemma="word" strong="G1"\w* \nd kon\nd*ta
\q1 \qt-s |who="Mary"\*sulo~rimo\qt-e\* \fig A boat|src="boat.png"\fig*
\s Another heading
\v 4 \zaln-s |x-content="logos"\*\wj tepa\wj*\zaln-e\* \f + \ft A note left open
\zcustom Not known
\esb \p A sidebar \esbe
\m wenuk
"""


def test_usfm_gives_verses_poetry_and_paragraphs(read):
    assert (
        said(read(USFM)) == said(read(USFM, tier="v")) == "sula rimi tep wenu tosi konta sulo rimo tepa wenuk"
    )
    assert said(read(USFM, tier="s")) == "a heading another heading"
    assert said(read("\\c 1\n\\v 1 sula\n\\v 2 rimi\n")) == "sula rimi"


SUBTITLES = {
    "srt": "1\n00:00:01,000 --> 00:00:02,000\n<i>sula</i> rimi\n- ANA: tep\n\n"
    "2\n00:00:03,000 --> 00:00:04,000 X1:4 Y1:9\n{\\an8}[door\nslams]\n♪ wenu ♪\n",
    "vtt": "WEBVTT - a story\nKind: captions\n\nNOTE checked twice\n\nSTYLE\n::cue { color: red }\n\n"
    "opening\n00:01.000 --> 00:02.000 align:start\n<v Ana>sula&nbsp;rimi\n(laughs)\n\n"
    "00:03.000 --> 00:04.000\n<c.loud>tep</c> <00:03.500>wenu\n",
    "sbv": "0:00:01.000,0:00:02.000\nsula rimi[br]tep\n\n0:00:03.000,0:00:04.000\nwenu\n",
    "ass": "[Script Info]\nTitle: A story\n[Events]\nFormat: Layer, Start, End, Style, Name, Text\n"
    "Comment: 0,0:00:01.00,0:00:02.00,Default,,check this\n"
    "Dialogue: 0,0:00:01.00,0:00:02.00,Default,Ana,{\\i1}sula, rimi\\Ntep\\hwenu\n",
    "sub": "{10}{50}{y:i}sula rimi|tep\n{60}{90}wenu\n",
    "lrc": "[ti:A song]\n[00:01.00]sula rimi\n[00:03.00]tep wenu\n",
}


@pytest.mark.parametrize("name", SUBTITLES)
def test_subtitles_give_what_is_said(read, name):
    assert said(read(SUBTITLES[name])) == "sula rimi tep wenu"


def test_subtitles_in_two_languages_ask_which_line(read):
    stems = ["sul", "rim", "tep", "wen", "kon", "tos"]
    cues = (f"00:00:01,000 --> 00:00:02,000\n{s}a {s}i {s}o\nthey walk by the house\n\n" for s in stems)
    with pytest.raises(MorphError, match=r"two languages.*1 \('sula"):
        read(text := "".join(cues))
    assert len(read(text, tier="1").counts) == 18


@pytest.mark.parametrize("milestone", ["\\pb", "\\ts\\*", '\\qt-s |who="A"\\*', "\\zmine\\*"])
def test_scripture_goes_on_after_a_milestone(read, milestone):
    assert read(f"\\id MAT\n\\c 1\n\\p\n\\v 1 sula\n{milestone}\nrimi\n").counts.keys() == {"sula", "rimi"}
