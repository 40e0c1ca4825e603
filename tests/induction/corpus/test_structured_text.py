"""Markup, translations and glosses never become words, and ordinary prose is never taken for them."""

import json

import pytest

from grammars.errors import MorphError
from induction.readers.corpus import checksum, read_corpus

STEMS = ["sul", "rim", "tep", "wen", "kon", "tos", "mab", "lik"]
LINES = [f"{stem}a {stem}ik {stem}on" for stem in STEMS]
WORDS = set(" ".join(LINES).split())
NOUNS = ["dog", "cat", "man", "boy", "hen", "cow", "owl", "fox"]
ENGLISH = [f"the {noun} went to the house" for noun in NOUNS]


def each(template):
    return "".join(template.format(*pair, n=n) for n, pair in enumerate(zip(LINES, ENGLISH, strict=True), 1))


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (json.dumps([{"text": line} for line in LINES], indent=1), "JSON"),
        (each('{{"text": "{}", "en": "{}"}}\n'), "JSON"),
        ("<TEI><text>" + each("<s>{}</s>") + "</text></TEI>", "XML"),
        (each('<seg n="{n}">{}</seg>\n'), "XML"),
        ("\\documentclass{article}\n" + each("{}\n"), "LaTeX"),
        (each("\\ex\n\\gll {} \\\\\n\\glt {}\n"), "LaTeX|Toolbox"),
        ("LEXICON Root\n" + "".join(f"{stem} Verbs ;\n" for stem in STEMS), "lexc"),
        ("".join(f'"<{stem}a>"\n\t"{stem}" V Prs\n' for stem in STEMS), "Constraint Grammar"),
        (" ".join(f"{word}/NN" for word in WORDS), "tagged text"),
        (" ".join(f"{word}_noun" for word in WORDS), "tagged text"),
        (each("| {} | {} |\n"), "Markdown table"),
        (each("entry{n} {{\n  say -> {}\n}}\n"), "data or code"),
        (each('[item{n}]\nsource{n}="{}"\n'), "data or code"),
        (each('msgid "{}"\nmsgstr "{}"\n') + each('(s (tx "{}"))\n'), "data or code"),
        (each("({n}) {}\ngo-PST 3SG-see dog-ERG.PL\n") + "And so on.\n" * 3, "glossed text|groups of"),
        ('File type = "ooTextFile"\nObject class = "PitchTier"\n', "Praat"),
        ("8\n" + "".join(f"{stem}a/AB\n" for stem in STEMS), "Hunspell"),
        (each("menu.item{n}={}\n"), "data or code"),
    ],
    ids=range(18),
)
def test_structured_text_is_named_and_not_read(read, content, kind):
    with pytest.raises(MorphError, match=f"({kind}).*--tier"):
        read(content)


def test_the_user_may_insist(read):
    assert read(each('{{"text": "{}"}}\n'), tier="all").counts.keys() == WORDS | {"text"}


@pytest.mark.parametrize(
    "template",
    [
        "Ana: {0}\nLuis: {0}\n",
        "tx: {}\nft: {}\n",
        "%text {}\n%gloss {}\n",
        "Text: {}\nTranslation: {}\n\n",
        "tx\tAna\t00:0{n}.5\t{}\nft\tAna\t00:0{n}.5\t{}\n",
        "Ana\t{0}\nLuis\t{0}\n",
        "{0} <laugh> <i>{0}</i>\n",
        "s{n}\t{}\n",
        "story_00{n} {}\n",
        "MRK 1:{n} {}\n",
        "[00:0{n}] Ana: {}\n",
        "tx={}\nft={}\n",
        "- text: {}\n  translation: {}\n",
        "tx@Ana   {}\nft@Ana   {}\nTC       00:0{n}.0 - 00:0{n}.9\n\n",
        "3/12/2021, 10:1{n} - Ana Paz: {}\n",
        "\\tx <b>{}</b>&nbsp;\n\\ft {}\n",
        "{} ((points at the door))\n",
    ],
)
def test_labels_tags_and_translations_are_left_out(read, template):
    assert read(each(template)).counts.keys() == WORDS


@pytest.mark.parametrize(
    ("template", "tier"), [("{}\n{}\n", "1"), ("{1}\n{0}\n\n", "2"), ("Qaa: {}\nEng: {}\n", "Qaa")]
)
def test_a_translation_under_each_line_asks_for_the_tier(read, template, tier):
    with pytest.raises(MorphError, match=rf"--tier one of .*{tier} \('sula"):
        read(each(template))
    assert read(each(template), tier=tier).counts.keys() == WORDS


@pytest.mark.parametrize("template", ["{} - {}\n", "{} ({})\n", "{} ‘{}’.\n", "{} / {}\n"])
def test_a_translation_on_each_line_asks_for_the_tier(read, template):
    with pytest.raises(MorphError, match=r"two languages.*--tier one of 1 \('sula"):
        read(each(template))
    assert read(each(template), tier="1").counts.keys() == WORDS


def test_a_translation_after_the_text_is_pointed_out(read):
    assert "different languages" in read(each("{0}\n") + each("{1}\n")).notices[0]


@pytest.mark.parametrize(
    ("template", "notice"),
    [
        ("{} [laughs]\n", "'[laughs]'"),
        ("\\tx {} <noise>\n\\ft {}\n", "'<noise>'"),
        ("{0} ko-\nnik {0}\n", "end in a hyphen"),
        ("{}\u202fyin\n", "narrow no-break space"),
    ],
)
def test_remarks_and_broken_words_are_pointed_out(read, template, notice):
    assert notice in " ".join(read(each(template)).notices)


@pytest.mark.parametrize(
    "template", ["{0}\n", "{0}\n{0}\n\n", "“{0}!” ({0}); {0}:\n", "- {0}\n", "{0} | {0} ||\n"]
)
@pytest.mark.parametrize("times", [1, 30])
def test_ordinary_text_is_read_whole(read, template, times):
    assert read(each(template) * times).counts.keys() == WORDS


COUNTS = {word: 40 - n for n, word in enumerate(sorted(WORDS))}


@pytest.mark.parametrize(
    "row",
    [
        "   {count} {word}\t{stem}+N+Sg",
        "{word} {count} {spelled}",
        "{word} {count} {shouted}",
        "{count} {word} NOUN",
        "{stem}\t{word}\tN;SG\t{count}",
        "{word}\t{stem}<n><sg>\t{count}",
        "{word},{count},go-PST",
        "{word}={count}",
        "{word} ({count})",
    ],
)
def test_the_column_of_words_is_told_by_its_content(read, row):
    def line(word):
        spelled = " ".join(word)
        return row.format(
            word=word, count=COUNTS[word], stem=word[:3], spelled=spelled, shouted=spelled.upper()
        )

    assert read("\n".join(map(line, COUNTS))).counts == COUNTS


def test_a_header_makes_a_table_of_any_file(read):
    assert read("id,sentence,translation\n" + each("s{n},{},{}\n")).counts.keys() == WORDS


@pytest.mark.parametrize("row", ["{} - dog", "{}: the dog", "{} 'dog'", "{}55\tdog"])
def test_a_glossary_asks_which_side_to_read(read, row):
    with pytest.raises(MorphError, match="--tier one of 1"):
        read(text := "\n".join(map(row.format, STEMS)))
    assert {word[:3] for word in read(text, tier="1").counts} == set(STEMS)


def test_a_long_list_is_read_to_its_total(read):
    counts = {"".join(chr(97 + int(digit)) for digit in str(n)): n % 7 + 1 for n in range(30_000)}
    rows = [*counts.items(), ("Total", sum(counts.values()))]
    assert read("".join(f"{word}\t{count}\n" for word, count in rows)).counts == counts


def test_a_folder_skips_backups_empty_transcripts_and_markup(tmp_path):
    for name in ("a.cha", "a.eaf.002", "a.eaf.013", "a.cha.orig"):
        (tmp_path / name).write_text("@Begin\n*ANA:\tsula rimi .\n@End\n")
    before = checksum(tmp_path)
    (tmp_path / "b.cha").write_text("@Begin\n@End\n")
    (tmp_path / "c.txt").write_text('{"title": "A story"}')
    corpus = read_corpus([tmp_path])
    assert (
        corpus.counts
        == read_corpus([tmp_path / "a.cha", tmp_path / "b.cha"]).counts
        == {"rimi": 1, "sula": 1}
    )
    assert ["b.cha" in corpus.notices[1], "c.txt is JSON" in corpus.notices[2]] == [True, True]
    assert corpus.checksums != (before,)


@pytest.mark.parametrize(
    "content", ["id,translation\n" + each("s{n},{1}\n"), "\n".join(f"{s}+N+Sg" for s in STEMS)]
)
def test_a_lone_column_of_translations_or_analyses_is_not_read(read, content):
    with pytest.raises(MorphError, match="--tier one of"):
        read(content)


@pytest.mark.parametrize("template", ["{}\n{}\n", "{}\n‘{}’\n\n", "{},{}\n"])
def test_a_few_translations_in_which_no_word_recurs_are_told_by_their_letters(read, template):
    english = [
        "Why did she cry there",
        "Boys fetched water",
        "They brought fresh bread",
        "Here grew three herbs",
    ]
    english += ["Her brother threw it", "Where are the others"]
    with pytest.raises(MorphError, match="--tier one of 1"):
        read("".join(template.format(*pair) for pair in zip(LINES, english, strict=False)))


@pytest.mark.parametrize(
    "top", ["---\ntitle: A story\n---\n", "Title: A story\nTold by: Ana\n\n", "# A story\n# told by Ana\n"]
)
def test_lines_that_describe_a_text_are_skipped_with_a_notice(read, top):
    corpus = read(top + each("{}\n"))
    assert corpus.counts.keys() == WORDS
    assert "A story" in corpus.notices[0]


def test_a_table_of_recordings_loses_no_sentence_to_its_other_columns(read):
    rows = [f"{n}.mp3\t{line}\t{n or 'n/a'}\t{'young' if n % 2 else 'Old'}\n" for n, line in enumerate(LINES)]
    assert read("path\tsentence\tvotes\tage\n" + "".join(rows)).counts.keys() == WORDS
