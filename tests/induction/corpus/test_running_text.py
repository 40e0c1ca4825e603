import gzip
import random
from collections import Counter

import pytest

from grammars.errors import MorphError
from grammars.orthography import Orthography
from grammars.outputs import write_outputs
from induction.readers.corpus import Character, Corpus, checksum, read_corpus

TEXT = "El niño habla.\n¿Habla el NIÑO, o el ni\u00adn\u0303o hablaba?\n"
COUNTS = {"el": 3, "niño": 3, "habla": 2, "hablaba": 1, "o": 1}


def test_words_come_commonest_first(read):
    corpus = read(TEXT)
    assert list(corpus.counts.items()) == list(COUNTS.items())
    assert (corpus.tokens, corpus.notices) == (10, ())


def test_the_same_corpus_from_utf16_crlf_and_gzip(read):
    assert read(gzip.compress(TEXT.replace("\n", "\r\n").encode("utf-16"))).counts == COUNTS


def test_a_code_page_gives_the_same_words_and_a_notice(read):
    corpus = read("El niño habla".encode("cp1252"), encoding="cp1252")
    assert "niño" in corpus.counts
    assert "windows-1252" in corpus.notices[0]


def test_damaged_words_are_skipped_when_the_user_says_utf8(read):
    corpus = read(TEXT.encode() + b"el caf\xe9 es\n", encoding="utf-8")
    assert corpus.counts == COUNTS | {"el": 4, "es": 1}
    assert "lost letter" in corpus.notices[0]


def test_web_escapes_hold_no_words(read):
    assert read("&quot;ng&#39;ombe na&nbsp;mbuzi&quot; wa").counts.keys() == {"ng'ombe", "na", "mbuzi", "wa"}


@pytest.mark.parametrize("gap", [" ", "\t", ". "])
def test_numbered_verses_are_running_text(read, gap):
    corpus = read(f"1{gap}In the beginning\n2{gap}And the earth was\n7{gap}And so it was\n")
    assert next(corpus.sentences()) == ["in", "the", "beginning"]
    assert corpus.tokens == 11


def test_tabs_in_running_text_lose_no_words(read):
    assert read("\tone two three\nfour five\tsix seven\neight nine ten\n").tokens == 10


@pytest.mark.parametrize(
    "text", ["Chapter 1\nka ta mi ra su\n", "ka, 1, ta, 2, mi, ra, su, no", "ka ta\tmi ra su no"]
)
def test_a_short_text_is_not_taken_for_a_list(read, text):
    assert sum(map(len, read(text).sentences())) == 6


def test_sentences_follow_the_lines(read):
    assert list(read(TEXT).sentences(keep_case=True))[1] == [
        "Habla",
        "el",
        "NIÑO",
        "o",
        "el",
        "niño",
        "hablaba",
    ]


def test_a_concordance_shows_whole_words_as_written(read):
    corpus = read(TEXT)
    assert corpus.concordance("habla") == [
        ("El niño ", "habla", "."),
        ("¿", "Habla", " el NIÑO, o el ni\u00adn\u0303o hablaba?"),
    ]
    assert [written for _, written, _ in corpus.concordance("o")] == ["o"]
    assert len(corpus.concordance("Niño", limit=2)) == 2
    assert corpus.concordance("niña") == []


@pytest.mark.parametrize("gap", ["\n", " ", ","])
def test_a_long_text_is_read_alike_on_many_lines_or_one(read, gap):
    words = [*random.Random(1).choices(["ñandú", "ka", "t'áá", "kata"], k=80_000), "último"]
    corpus = read(gap.join(" ".join(words[n : n + 8]) for n in range(0, len(words), 8)))
    assert corpus.counts == Counter(words) == Counter(word for line in corpus.sentences() for word in line)
    assert [written for _, written, _ in corpus.concordance("último")] == ["último"]


def test_the_inventory_tells_letters_from_punctuation_and_follows_the_orthography(read):
    corpus = read("ba:ka ba:ka, ma")
    assert corpus.inventory()[0] == Character("a", 5, True, "ba")
    assert Character(":", 2, False, "ba:ka") in corpus.inventory()
    corpus.paths[0].unlink()
    respelled = corpus.respelled(Orthography(letters=":"))
    assert respelled.counts == {"ba:ka": 2, "ma": 1}
    assert Character(":", 2, True, "ba:ka") in respelled.inventory()


def test_counts_alone_make_a_corpus():
    corpus = Corpus({"ka": 2})
    assert (corpus.tokens, list(corpus.sentences()), corpus.concordance("ka")) == (2, [], [])


def test_a_folder_is_one_corpus_without_what_else_lies_in_it(tmp_path):
    (tmp_path / "more").mkdir()
    (tmp_path / "a.txt").write_text("ka ta ka")
    (tmp_path / "more" / "b").write_text("ta mi ta")
    (tmp_path / "scan.pdf").write_text("%PDF-1.4")
    before = checksum(tmp_path)
    for name in ("a.morph.toml", "a.tsv", "a.lexc", "a.model.npz", ".hidden", "README.txt", "a.wav"):
        (tmp_path / name).write_text("other words here")
    corpus = read_corpus([tmp_path, tmp_path / "a.txt"])
    assert corpus.counts == {"ta": 3, "ka": 2, "mi": 1}
    assert "scan.pdf" in corpus.notices[0]
    assert corpus.checksums == (before, checksum(tmp_path / "a.txt"))


def test_a_checksum_notices_words_but_not_line_ends(read):
    assert read("a b\nc d\n").checksums == read("a b\r\nc d\r\n").checksums != read("a b\nc e\n").checksums


@pytest.mark.parametrize("length", [300, 400_000])
def test_an_overlong_token_is_skipped_with_a_notice(read, length):
    corpus = read(TEXT + "x" * length + " fin")
    assert corpus.counts == COUNTS | {"fin": 1}
    assert "Skipped 1 token longer than 256" in corpus.notices[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("12 34 ...\n", "no words"),
        ("我们今天去学校学习中文。老师说这本书很有意思。", "no spaces"),
        ("thequickbrownfoxjumpsoverthelazydog" * 20, "no spaces"),
        ("<!DOCTYPE html><html><p>text", "web page"),
        ("one two three four five six seven eight nine ten", r"too few different words \(10\)"),
    ],
    ids=range(6),
)
def test_what_is_no_corpus_gets_one_sentence(read, content, cause):
    with pytest.raises(MorphError, match=cause):
        read(content).check_size()


def test_too_many_different_words_are_refused(read, monkeypatch):
    monkeypatch.setattr("induction.readers.corpus.corpus.MAX_TYPES", 4)
    with pytest.raises(MorphError, match="more than 4 different words"):
        read(TEXT)


def test_progress_runs_forwards_to_the_end(read):
    shares = []
    read(TEXT * 10_000, progress=lambda stage, done: shares.append(done))
    assert shares == sorted(shares)
    assert len(set(shares)) > 3
    assert shares[-1] == 1


def test_our_own_output_in_a_folder_is_not_counted_again(tmp_path):
    (tmp_path / "story.txt").write_text("sula rimi", "utf-8")
    write_outputs({tmp_path / "glossed.txt": b"sula rimi"})
    corpus = read_corpus([tmp_path])
    assert corpus.counts == {"sula": 1, "rimi": 1}
    assert "glossed.txt" in corpus.notices[0]
