import json

import pytest

from tests.tui.driver import opened
from tui.cli import main

FILES = {
    "story.txt": "El ni+ño habla.\nLa ni+ña y los ni+ños hablan, y el sol.\n".encode("utf-16"),
    "talk.cha": b"@Begin\n*ANA:\tsula rimi .\n%eng:\twe go .\n@End\n",
    "glossed.txt": b"\\tx sula\n\\mb sul -a\n\\ge go -PST\n\\ft He went.\n",
    "nouns.csv": b"lemma,SG,PL\nsul,sul,suli\nrim,rim,\n",
    "list.csv": b"word,count,gloss\nsula,4,went\nrimi,2,house\n",
    "data.txt": b'{"text": "sula"}',
    "sound.wav": b"RIFF",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        (tmp_path / name).write_bytes(content)


def test_a_text_is_shown_as_it_is_read(capsys):
    assert main(["inspect", "story.txt"]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "story.txt",
        "  taken for    plain text",
        "  encoding     UTF-16-LE",
        "  size         12 words, 10 different",
        "  letters      + a b e h i l n o s y ñ",
        "  not letters  . ,",
        "  as read      el ni+ño habla",
        "               la ni+ña y los ni+ños hablan y el sol",
        "  commonest    el 2, y 2, habla 1, hablan 1, la 1, los 1, ni+ña 1, ni+ño 1, ni+ños 1, sol 1",
        "  notices      Read + as a letter, as in 'ni+ño'. If that is wrong, use --letters.",
        "",
    ]


def test_each_file_of_a_folder_has_its_own_summary(capsys, tmp_path):
    assert main(["inspect", ".", "--json"]) == 0
    found = {own["path"]: own for own in map(json.loads, capsys.readouterr().out.splitlines())}
    assert found["."]["notices"] == ["Passed over sound.wav."]
    assert (found["talk.cha"]["tiers"], found["talk.cha"]["lines"]) == (["ANA"], ["sula rimi"])
    assert "sula = sul-a go-PST" in found["glossed.txt"]["analyses"]
    assert found["nouns.csv"]["size"] == "2 lemmas, 3 forms, 2 cells, 1 left empty"
    assert found["list.csv"]["commonest"] == [["sula", 4], ["rimi", 2]]
    assert "is JSON" in found["data.txt"]["refusal"]
    assert {path.name for path in tmp_path.iterdir()} == FILES.keys()


def test_a_refused_file_does_not_hide_the_others(capsys):
    assert main(["inspect", "data.txt", "gone.txt", "talk.cha", "--tier", "%eng"]) == 2
    out, err = capsys.readouterr()
    assert "we go" in out
    assert ["is JSON" in err, "no file gone.txt" in err] == [True, True]


def test_a_grammars_corpus_is_shown_in_its_stored_orthography_and_tier(capsys, tmp_path):
    sources = '[[corpus]]\npath = "talk.cha"\nchecksum = "0"\ntier = "%eng"\n'
    (tmp_path / "a.morph.toml").write_text(
        f'format = 1\n{sources}[orthography]\nequivalents = {{ w = "v" }}\n'
    )
    assert main(["inspect"]) == 0
    assert "ve go" in capsys.readouterr().out


async def test_the_app_shows_the_same_summary():
    async with opened(text="1\n00:00:01,000 --> 00:00:02,000\n<i>Hablan</i> y cantan\n") as app:
        await app.keys("V")
        assert all(text in app.screen for text in ("es.txt", "subtitles", "UTF-8", "hablan y cantan"))
