import difflib
import random
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

from grammars.errors import MorphError
from grammars.file import GrammarFile, dumps, load, loads
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Source, SpellingRule
from grammars.orthography import Orthography
from grammars.spelling import Item, LetterSet, Rewrite, rewriter
from grammars.template import Template
from tests.strategies import grammars

SAVED = Path(__file__).parents[1] / "formats" / "1.morph.toml"
TEXT = SAVED.read_text(encoding="utf-8")
PLUS = Item("boundary")

EXPECTED = Grammar(
    classes=(
        InflectionClass(
            "C1",
            cells=(
                Cell(Template(("", "ar")), ("INF",)),
                Cell(Template(("", "o")), ("PRS", "1", "SG"), takes_slots=False),
                Cell(Template(("", "aban"))),
            ),
            lexemes=(
                Lexeme("hablar", ("habl",)),
                Lexeme("estar", ("est",), (("PRS;1;SG", ("estoy", "toy")), ("~aban", ())), note="Irregular."),
                Lexeme("quejarse", ("quej",), status="proposed", confidence=0.5),
                Lexeme("lugar", ("lug",), status="rejected"),
            ),
            citation=Template(("", "ar")),
            name="-ar verbs",
            pos="V",
            status="approved",
            method="default",
            suggested=(Cell(Template(("", "ación"))),),
            slots=("clitic", "polarity"),
            confidence=0.97,
            edited=True,
            note="The first conjugation.",
        ),
        InflectionClass(
            "umlaut",
            cells=(Cell(Template(("", "a", "")), ("N", "SG")), Cell(Template(("", "ä", "er")), ("N", "PL"))),
            lexemes=(Lexeme("Haus", ("H", "us"), (("N;SG", ("Hause",)),)),),
            citation=Template(("", "a", "")),
            pos="",
            status="rejected",
        ),
        InflectionClass(
            "C3",
            (Cell(Template(("", ""))), Cell(Template(("{", "}")))),
            (Lexeme('a\\b "#1"', ('a\\b "#1"',)),),
        ),
    ),
    slots=(
        Slot("clitic", "after", (Affix("lo", ("ACC", "3", "SG")), Affix("se")), edited=True, note="Objects."),
        Slot("polarity", "before", (Affix("", ("POS",)), Affix("ha", ("NEG;strong",))), required=True),
    ),
    rules=(
        SpellingRule(
            Rewrite((("z", "c"), ("c", "qu")), (), (PLUS, Item("letters", ("e", "é")))),
            "approved",
            ("C1",),
            "Sound kept.",
        ),
        SpellingRule(
            Rewrite(
                (("A", "a"),),
                (Item("set", ("Back",)), Item("set", ("C",), "*"), PLUS, Item("set", ("C",), "?")),
                (),
            )
        ),
        SpellingRule(
            Rewrite((("", "e"),), (Item("letters", ("l",)), PLUS), (Item("letters", ("s",)), Item("edge"))),
            "rejected",
        ),
    ),
    sets=(LetterSet("Back", ("a", "o", "u")), LetterSet("C", ("l", "ng", "t"))),
    orthography=Orthography(":5", "letter", ("ll", "ng"), (("ŋ", "ng"),), "keep"),
    affixes="both",
    sources=(
        Source("texts/cuentos.txt", "9f2c41d0"),
        Source("../field notes.db", "77aa01be", "cp1252", "tx"),
    ),
    note="Scraps of several languages.\nModel-written.",
)


def test_a_saved_format_1_grammar_still_means_the_same():
    assert load(SAVED) == EXPECTED


@settings(max_examples=120)
@given(grammars())
def test_every_field_survives_the_round_trip(grammar):
    assert loads(dumps(grammar)) == grammar


def test_approving_a_class_is_a_one_line_diff():
    approved = replace(
        EXPECTED, classes=(*EXPECTED.classes[:2], replace(EXPECTED.classes[2], status="approved"))
    )
    diff = difflib.ndiff(dumps(EXPECTED).splitlines(), dumps(approved).splitlines())
    assert [line for line in diff if line[0] in "+-"] == ['- status = "proposed"', '+ status = "approved"']


def test_a_hand_written_class_needs_only_templates_and_lemmas():
    text = """format = 1
    [[class]]
    id = "weak"
    cells = ["{1}en", { template = "ge{1}t", tags = " V ; PTCP " }]
    lexemes = ["machen", { lemma = "sagen" }]
    [[class]]
    id = "umlaut"
    cells = ["{1}a{2}", "{1}ä{2}er"]
    [[class.lexemes]]
    lemma = "Mann"
    """
    weak, umlaut = loads(text).classes
    assert [lexeme.stem for lexeme in weak.lexemes + umlaut.lexemes] == [("mach",), ("sag",), ("M", "nn")]
    assert weak.cells[1].tags == ("V", "PTCP")


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\n"), ("utf-8", "\r\n"), ("utf-8", "\r"), ("utf-16", "\r\n")]
)
def test_what_editors_save_reads_the_same(tmp_path, encoding, line_end):
    decomposed = TEXT.replace("ó", "o\u0301").replace("ä", "a\u0308").replace("é", "e\u0301")
    path = tmp_path / "es.morph.toml"
    path.write_bytes(decomposed.replace("\n", line_end).encode(encoding))
    file = GrammarFile(path)
    assert file.load() == EXPECTED
    file.save(EXPECTED)
    assert path.read_bytes() == TEXT.replace("format = 1", "format = 3").encode()


def mistyped(*slips):
    text = TEXT
    for right, wrong in slips:
        assert text.count(right) == 1
        text = text.replace(right, wrong)
    with pytest.raises(MorphError) as raised:
        loads(text, "es.morph.toml")
    return str(raised.value).splitlines()


def line_of(piece):
    return TEXT[: TEXT.index(piece)].count("\n") + 1


SLIPS = [
    ('affixes = "both"', 'affixes = "bothe"', "cannot be 'bothe' (did you mean 'both'?)"),
    ('["ll", "ng"]', '"ll ng"', "'multigraphs' must be a list"),
    ('classes = ["C1"]', 'classes = ["c1"]', "there is no class 'c1' (did you mean 'C1'?)"),
    ("A -> a / Back", "A -> a / Bak", "names no letter set Bak"),
    ("required = true", 'required = "yes"', "'required' must be true or false"),
    ('"ACC;3;SG" },', '"ACC;3;SG" }', "a comma is missing"),
    ('method = "default"', 'metod = "default"', "unknown key 'metod' (did you mean 'method'?)"),
    ("confidence = 0.97", "confidence = 97.0", "from 0 to 1"),
    ('["clitic", "polarity"]', '["clitics"]', "there is no slot 'clitics' (did you mean 'clitic'?)"),
    ('"{1}o"', '"o"', "the template 'o' has no stem"),
    ('"{1}ación"', '"{1}a{2}ción"', "has 2 stem parts, but the class's others have 1"),
    ('"hablar",', '"comer",', "the stem of 'comer' does not follow from the citation '{1}ar'"),
    ('"~aban" = []', '"~avan" = []', "no cell '~avan' (did you mean '~aban'?)"),
    ('lemma = "quejarse"', 'lema = "quejarse"', "unknown key 'lema' (did you mean 'lemma'?)"),
    ('"lugar"', '"estar"', "the stem 'est' is in the class 'C1' twice"),
    ('["H", "us"]', '"Haus"', "'Haus' has 1 stem part, but the class's templates have 2"),
    ('id = "C3"', 'id = "umlaut"', "two classes have the id 'umlaut'"),
    ('"a\\\\b \\"#1\\""', '"a\\u001b"', "the lemma 'a\\x1b' has a control character"),
]
OTHER_SLIPS = [
    ('"Hause"', f'"{"a" * 257}"', "longer than 256 characters"),
    ('"se",', '"\\u0301se",', "begins with a mark"),
    ('"Hause"', '""', "write [] for a missing cell"),
    ('"{1}aban",', '"{1}aban,', "a closing quotation mark is missing"),
    ('"hablar",', "“hablar”,", 'straight "quotation marks"'),
    ('pos = "V"', "pos = V", 'straight "quotation marks"'),
    ('pos = "V"', 'name = "V"', "this key is given twice"),
    ('pos = "V"', "<<<<<<< HEAD", "merge conflict"),
    ('tags = "INF" }', 'tags = "INF"', "its closing }"),
    ('side = "after"', "side = 1", "'side' must be text"),
    ("format = 1", 'format = "1"', "must be format = 3"),
]


@pytest.mark.parametrize(("right", "wrong", "cause"), SLIPS + OTHER_SLIPS, ids=lambda text: text[:16])
def test_one_slip_gets_one_line_with_its_place_and_cause(right, wrong, cause):
    [message] = mistyped((right, wrong))
    assert message.startswith(f"es.morph.toml, line {line_of(right)}: ")
    assert cause in message


def test_every_slip_is_reported_at_once():
    messages = mistyped(*((right, wrong) for right, wrong, _ in SLIPS))
    assert set(messages) == {message for right, wrong, _ in SLIPS for message in mistyped((right, wrong))}


def test_broken_lines_do_not_hide_later_slips():
    slips = [('pos = "V"', "pos = V"), ('"{1}aban",', '"{1}aban,'), ('"lugar"', '"estar"')]
    assert mistyped(*slips) == [message for slip in slips for message in mistyped(slip)]


def test_a_newer_format_says_to_upgrade_whatever_follows():
    assert mistyped(("format = 1", "format = 4\n<new syntax>")) == [
        "es.morph.toml has format 4, and this morph-tui reads up to format 3: upgrade morph-tui to open it."
    ]


@pytest.mark.parametrize("text", ["", "[project]\nname = 'x'"])
def test_another_kind_of_file_is_not_a_grammar(text):
    with pytest.raises(MorphError, match="is not a morph-tui grammar"):
        loads(text)


@pytest.mark.parametrize(
    "lexemes",
    [
        (Lexeme("a", ("a",)), Lexeme("b", ("a",))),
        (Lexeme("é", ("é",)), Lexeme("e\u0301", ("e\u0301",))),
        (Lexeme("a", ("a",), (("PL", ()),)),),
        (Lexeme("a\tb", ("a",)),),
        (Lexeme("a", ("a",), confidence=float("nan")),),
    ],
)
def test_what_could_not_be_read_back_is_not_written(lexemes):
    with pytest.raises(MorphError, match="cannot be saved"):
        dumps(Grammar((replace(EXPECTED.classes[2], lexemes=lexemes),)))


def test_a_mangled_file_is_refused_politely_or_saved_with_its_meaning(tmp_path):
    chance = random.Random(1)
    junk = [
        *"\"'[]{}=,#\\\n.1 \0\u0301",
        '"""',
        "[[class]]",
        "[sets]",
        "true",
        "[]",
        "{}",
        "1e999",
        "[" * 3000,
    ]
    path, opened = tmp_path / "fuzzed.morph.toml", 0
    for _ in range(700):
        lines = TEXT.split("\n")
        for _ in range(chance.choice([1, 1, 3])):
            row = chance.randrange(len(lines))
            line, cut = lines[row], chance.randint(0, len(lines[row]))
            spliced = line[:cut] + chance.choice(["", *junk]) + line[cut + chance.randrange(3) :]
            retyped = f"{line.partition('=')[0]}= {chance.choice(junk)}"
            lines[row] = chance.choice([spliced, spliced, retyped, "", chance.choice(lines)])
        try:
            grammar = loads("\n".join(lines))
        except MorphError:
            continue
        opened += 1
        if opened % 4 == 0 and "\0" not in "".join(lines):
            path.write_text("\n".join(lines), encoding="utf-8")
            file = GrammarFile(path)
            file.save(file.load())
            assert load(path) == grammar
    assert opened > 100


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from([*"{}\\a1 \u0301\n", "{1}", "{2}", "{0}", "{9999}"]), max_size=7).map("".join)
)
def test_a_mangled_template_is_refused_politely_or_reads_back(text):
    try:
        template = Template.parse(text)
    except MorphError:
        return
    assert Template.parse(str(template)) == template


def test_a_mangled_spelling_rule_is_refused_politely_or_reads_back_and_runs():
    chance, sets, parsed = random.Random(1), (LetterSet("V", ("a", "e")),), 0
    junk = [*"/_+#*?{},→\\>-Ø0 aVX\u0301\t(", "->", "\\ "]
    for _ in range(4000):
        tokens = list(chance.choice(["z, c -> c, qu / # V? _ + {e,i}", "Ø -> e / V* s + _ s #"]))
        for _ in range(chance.randint(1, 3)):
            cut = chance.randrange(len(tokens))
            tokens[cut : cut + chance.randrange(2)] = [chance.choice(junk)]
        try:
            rewrite = Rewrite.parse("".join(tokens), sets)
        except MorphError:
            continue
        parsed += 1
        assert Rewrite.parse(str(rewrite), sets) == rewrite
        if parsed % 8 == 0:
            rewriter(rewrite, sets)("az\x1fes\x1fs")
    assert parsed > 300
