"""Through the commands: what a person said is never lost or overruled, and the later statement wins."""

import re
from pathlib import Path

import pytest

from fst_export import Analyzer, Generator
from grammars import load, save, set_status
from grammars.edits.labels import rename_label
from tui.cli import main

FILE = Path("g.morph.toml")
VERBS = ["habl", "cant", "lleg", "mir", "salt", "pint", "toc", "pas"]
ENDINGS = {"ar": "V;NFIN", "ó": "V;PST;3;SG", "aron": "V;PST;3;PL", "aba": "V;IPFV;3;SG"}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words, grammar=FILE):
    assert main([*words, "-g", str(grammar)]) == 0


def written(name, *rows):
    Path(name).write_text("".join(row.replace(" | ", "\t") + "\n" for row in rows), "utf-8")
    return name


def edit(pattern, replacement):
    text, changes = re.subn(pattern, replacement, FILE.read_text("utf-8"), count=1, flags=re.MULTILINE)
    assert changes
    FILE.write_text(text, "utf-8")


def said(form):
    return [(word.lemma, ";".join(word.tags)) for word in load(FILE).words if word.form == form]


def analyses(form):
    run("export")
    return [text for text, _ in Analyzer("g.analyzer.fst").exact(form)]


def generated(analysis):
    run("export")
    return [text for text, _ in Generator("g.generator.fst").exact(analysis)]


def table(*stems):
    return [f"{stem}ar | {stem}{ending} | {tags}" for stem in stems for ending, tags in ENDINGS.items()]


@pytest.fixture
def induced():
    endings = [*ENDINGS, "é", "amos"]
    words = [stem + ending for stem in VERBS for ending in endings if stem + ending != "tocé"]
    run("induce", written("text.txt", *(f"{word} de {word} y {word}" for word in words)))


ANSWERS = table("habl", "cant", "mir", "salt", "pint", "lleg", "bail")


def test_a_corrected_form_and_a_removed_lexeme_outlast_the_answers(induced):
    edit(r'^  \{ lemma = "tocar", ', r'\g<0>exceptions = { "~é" = "toqué" }, ')
    edit(r'^  \{ lemma = "pasar", ', r'\g<0>status = "rejected", ')
    edit(r'^  \{ lemma = "llegar", .*\n', "")
    run("teach", written("rows.tsv", *ANSWERS[:-8]), "--approve")
    assert (analyses("toqué")[0][:6], analyses("tocé")) == ("tocar+", [])
    assert analyses("tocaba") == ["tocar+V+IPFV+3+SG"]
    assert analyses("pasaba") == analyses("llegaba") == []


def test_whatever_is_typed_into_the_file_outlasts_inducing_and_teaching(induced):
    edit(r'^  \{ lemma = "hablar", .*', r'  { lemma = "hablar", note = "Ask Ana." },\n  "zarpar",')
    edit(r'^  "\{1\}amos",', r'  { template = "{1}amos", tags = "MINE" },\n  "{1}ásemos",')
    edit(r'^  "\{1\}é",\n', "")
    edit(r"\Z", '\n[spelling]\nrules = ["g -> gu / _ + e"]\n')
    edit(r"\Z", '\n[[class]]\nid = "uir"\ncells = ["{1}uir", "{1}uyo"]\nlexemes = ["huir"]\n')
    for command in (["induce"], ["teach", written("rows.tsv", *ANSWERS)], ["induce", "--approve", "all"]):
        run(*command)
    assert {x.note for cls in load(FILE).classes for x in cls.lexemes if x.lemma == "hablar"} == {"Ask Ana."}
    assert "g -> gu / _ + e" in [str(rule.rewrite) for rule in load(FILE).rules]
    assert analyses("zarpamos")[0] == "zarpar+V+MINE"
    assert (len(analyses("cantásemos")), len(analyses("huyo")), analyses("canté")) == (1, 1, [])


def test_a_class_deleted_in_an_editor_does_not_come_back(induced):
    edit(r'^\[\[class\]\]\nid = "C1"\n(.+\n)+', "")
    run("induce")
    assert not any(x.lemma == "hablar" for cls in load(FILE).classes if cls.inflects for x in cls.lexemes)


def test_a_later_answer_wins_over_an_approved_class_which_still_grows(induced):
    run("teach", written("rows.tsv", *ANSWERS), "--approve")
    run(
        "teach",
        written(
            "more.tsv",
            "tocar | tuvo | V;PST;3;SG",
            "hablar | hablé | V;PST;1;SG",
            "cantar | canté | V;PST;1;SG",
        ),
    )
    assert (generated("tocar+V+PST+3+SG"), analyses("tocó")) == (["tuvo"], [])
    run("teach", written("fix.tsv", "tener | tuvo | V;PST;3;SG"), "--approve")
    assert (generated("tocar+V+PST+3+SG"), generated("pasar+V+PST+1+SG")) == (["tocó"], ["pasé"])


def test_an_old_file_applies_only_what_changed_in_it(capsys):
    rows = ["ir | fue | V;PST", "casa | casas | N;PL", "luz | luzes | N;PL", "y | y | CONJ"]
    run("teach", written("a.tsv", *rows))
    run("teach", written("fix.tsv", "ser | Fue | V;PST"))
    run("teach", written("a.tsv", rows[0], "casa | casas | N;F;PL", "luz | luces | N;PL", "o | o | CONJ"))
    assert (said("fue"), said("casas"), said("luzes"), said("y")) == (
        [("ser", "V;PST")],
        [("casa", "N;F;PL")],
        [],
        [],
    )
    assert "Withdrew y (y CONJ), which a.tsv no longer has." in capsys.readouterr().err
    Path("a.tsv").rename("moved.tsv")
    run("teach", "moved.tsv")
    run("teach", written("copy.tsv", *Path("moved.tsv").read_text().splitlines(), "a | a | ADP"))
    assert (said("fue"), said("a")) == ([("ser", "V;PST")], [("a", "ADP")])
    assert {word.form for word in load(FILE).superseded} == {"fue", "casas", "luzes", "y"}


def test_a_name_that_is_used_again_for_new_rows_withdraws_nothing():
    for rows in (
        ["ir | fue | V", "y | y | CONJ", "o | o | CONJ"],
        ["ser | fue | V", "a | a | ADP"],
        ["de | de | ADP"],
    ):
        run("teach", written("round.tsv", *rows))
    assert [word.lemma for word in load(FILE).words] == ["ser", "y", "o", "a", "de"]


def test_answers_of_one_command_all_stay_and_a_retagged_word_keeps_its_gloss():
    FILE.write_text(
        "format = 2\n[taught]\n"
        'words = [{ form = "as", lemma = "a", tags = "N", gloss = "ace", note = "Rare." }]\n'
    )
    run("teach", written("1.tsv", "ir | iba | V;1"), written("3.tsv", "ir | iba | V;3", "a | as | N;PL"))
    assert said("iba") == [("ir", "V;1"), ("ir", "V;3")]
    assert [(word.gloss, word.note) for word in load(FILE).words if word.form == "as"] == [("ace", "Rare.")]


def test_a_treebank_taught_again_brings_back_nothing_and_takes_its_own_corrections():
    def treebank(*rows):
        return written(
            "t.conllu", *(f"1 | {form} | {lemma} | VERB | _ | _ | 0 | root | _ | _\n" for form, lemma in rows)
        )

    run("teach", treebank(("fue", "ir"), ("vino", "vinar")))
    run("teach", written("fix.tsv", "ser | fue | VERB"))
    run("teach", treebank(("fue", "ir"), ("vino", "venir")))
    assert (said("fue"), said("vino")) == ([("ser", "VERB")], [("venir", "VERB")])


def test_tables_learnt_again_keep_a_later_exception_and_take_their_own_changes():
    rows = table("habl", "toc", "mir")
    run("learn", written("t.tsv", *rows))
    edit(r'^  "tocar",', '  { lemma = "tocar", exceptions = { "V;PST;3;SG" = "tuvo" } },')
    run("learn", "t.tsv")
    rows = [row.replace("tocaba", "tocía") for row in rows if "mir" not in row and "hablaron" not in row]
    run("learn", written("t.tsv", *rows))
    assert [generated(f"tocar+V+{tags}+3+SG") for tags in ("PST", "IPFV")] == [["tuvo"], ["tocía"]]
    assert (analyses("miró"), analyses("hablaron"), analyses("habló")) == ([], [], ["hablar+V+PST+3+SG"])
    run("learn", written("t.tsv", *(row.replace("tocó", "tocú") for row in rows)))
    assert generated("tocar+V+PST+3+SG") == ["tocú"]


def glossed(*sentences):
    return written(
        "s.txt", *(f"\\t {x.replace('-', '')}\n\\m {x}\n\\g {y}\n\\l {z}\n" for x, y, z in sentences)
    )


@pytest.mark.parametrize("approved", [0, None])
def test_a_glossed_text_taught_again_takes_its_corrections_and_deletions(approved):
    cats, hens = ("gato-s come-n", "cat-PL eat-3PL", "Bats eat"), ("gallina-s", "hen-PL", "Hens")
    run("teach", glossed(("perro-s corre-n", "cow-PL run-3PL", "Dogs run"), cats, hens))
    save(set_status(grammar := load(FILE), [cls.id for cls in grammar.classes][:approved], "approved"), FILE)
    run("teach", glossed(("perro-s corre-n", "dog-PL run-3PL", "Dogs run"), (*cats[:2], "Cats eat")))
    grammar = load(FILE)
    assert [(x.gloss, x.translation) for x in grammar.examples] == [
        ("dog-PL run-3PL", "Dogs run"),
        (cats[1], "Cats eat"),
    ]
    assert {x.gloss for cls in grammar.classes for x in cls.lexemes} == {"dog", "run", "cat", "eat"}


def test_a_dictionary_taught_again_takes_its_changes_and_keeps_later_corrections():
    def dictionary(**glosses):
        return written("d.sfm", *(f"\\lx {word}\n\\ps n\n\\ge {gloss}\n" for word, gloss in glosses.items()))

    run("teach", dictionary(kiti="chair", mbwa="cow", paka="cot", mti="tree"))
    edit(r'(\{ lemma = "paka", .*)"cot"', r'\1"cat"')
    run("teach", dictionary(kiti="chair", mbwa="dog", paka="cot", jua="sun"))
    grammar, wanted = load(FILE), {"kiti": "chair", "mbwa": "dog", "paka": "cat", "jua": "sun"}
    assert sorted((x.form, x.gloss) for x in grammar.words) == sorted(wanted.items())
    assert sorted((x.headword, x.senses[0].gloss) for x in grammar.entries) == sorted(wanted.items())
    assert sorted((x.lemma, x.gloss) for c in grammar.approved for x in c.members) == sorted(wanted.items())


def test_a_changed_gloss_or_label_changes_in_every_output_and_in_files_taught_later():
    sentences = [("gato-s come-n", "dog-PL eat-3PL", "Cats eat")]
    run("teach", glossed(*sentences))
    edit('lemma = "gato", gloss = "dog"', 'lemma = "gato", gloss = "cat"')
    edit('form = "n", tags = "3PL"', 'form = "n", tags = "3P"')
    edit('gloss = "3PL"', 'gloss = "3P"') if 'gloss = "3PL"' in FILE.read_text() else None
    save(rename_label(load(FILE), "PL", "PLUR"), FILE)
    run("teach", glossed(*sentences, ("perro-s", "dog-PL", "Dogs")))
    assert [x.gloss for x in load(FILE).examples] == ["cat-PLUR eat-3P", "dog-PLUR"]
    assert (analyses("gatos"), analyses("perros"), analyses("comen")) == (
        ["gato+PLUR"],
        ["perro+PLUR"],
        ["come+3P"],
    )
    analyzer = Analyzer("g.analyzer.fst")
    assert [list(x.glosses) for x in analyzer.explain("gatos", analyzer.analyze("gatos")[0])] == [
        ["cat", "PLUR"]
    ]


def test_tags_have_the_order_of_the_class_unless_order_tells_cells_apart():
    rows = ["ona | ninakuona | V;1SG;2SG", "ona | unaniona | V;2SG;1SG", "ona | ona | V;IMP;SG"]
    run("learn", written("t.tsv", *rows))
    run("teach", written("rows.tsv", "enda | nenda | SG;V;IMP", "penda | unanipenda | V;2SG;1SG"))
    assert (analyses("unaniona"), analyses("nenda")) == (["ona+V+2SG+1SG"], ["enda+V+IMP+SG"])
    assert analyses("unanipenda") == ["penda+V+2SG+1SG"]


def test_two_people_combine_their_work_and_lose_neither_side(induced, capsys):
    run("teach", written("base.tsv", "ir | fue | V;PST", *ANSWERS))
    save(load(FILE), other := Path("ana.morph.toml"))
    run("teach", written("a.tsv", "ser | fue | V;PST", "vino | vino | N"), "--approve", grammar=other)
    run("teach", "--nonwords", written("no.txt", "tocamos"), grammar=other)
    run("teach", written("b.tsv", "venir | vino | V;PST"))
    edit(r'^  (\{ lemma = )?"pasar".*\n', "")
    capsys.readouterr()
    assert main(["teach", str(other)]) == 0
    assert "vino: you have venir V;PST, and they have vino N. Both are kept" in capsys.readouterr().err
    assert (said("fue"), said("vino")) == ([("ser", "V;PST")], [("venir", "V;PST"), ("vino", "N")])
    assert (analyses("tocaba"), analyses("tocamos"), analyses("pasaba")) == (["tocar+V+IPFV+3+SG"], [], [])
    run("teach", written("c.tsv", "venir | vino | V;PST;3"))
    before = FILE.read_bytes()
    run("teach", str(other))
    assert FILE.read_bytes() == before


def test_verdicts_hold_and_one_that_contradicts_says_so_and_loses_neither(induced, capsys):
    run("teach", written("rows.tsv", *ANSWERS), "--approve")
    run(
        "teach",
        "--words",
        written("yes.txt"),
        "--nonwords",
        written("no.txt", "tocaba", "*Habló", "", "bailé"),
    )
    told = capsys.readouterr().err
    assert "tocaba was judged no word, but the corpus has it 3 times" in told
    assert "habló was judged no word, but it was taught as hablar V;PST;3;SG" in told
    assert (analyses("tocaba"), generated("tocar+V+IPFV+3+SG")) == ([], [])
    assert (len(load(FILE).verdicts), analyses("habló")) == (3, ["hablar+V+PST+3+SG"])
    run("teach", "--words", written("yes.txt", "tocar | tocaba | V;IPFV;3;SG"))
    run("teach", "--nonwords", "no.txt")
    assert analyses("tocaba") == ["tocar+V+IPFV+3+SG"]


def test_bad_verdicts_are_listed_and_change_nothing(capsys):
    run("teach", written("rows.tsv", "y | y | CONJ"))
    before = FILE.read_bytes()
    files = (
        "--words",
        written("yes.txt", "uno", "dos | tres", "42"),
        "--nonwords",
        written("no.txt", "a b", "uno"),
    )
    assert main(["teach", *files]) == 2
    assert re.findall(r"^ +(\w+\.txt, line \d)", capsys.readouterr().err, re.MULTILINE) == [
        *("yes.txt, line 2", "yes.txt, line 3", "no.txt, line 1", "no.txt, line 2")
    ]
    assert FILE.read_bytes() == before


def test_saving_from_a_program_keeps_comments_and_whatever_it_cannot_read():
    FILE.write_text('format = 2\n# From Ana.\n[taught]\nwords = ["y"]\n')
    save(grammar := load(FILE), FILE)
    assert "# From Ana.\n[taught]" in FILE.read_text()
    FILE.write_text("format = [")
    save(grammar, FILE)
    assert Path("g.morph.toml.1.bak").read_text() == "format = ["


def test_a_table_corrects_its_own_lexeme_and_leaves_a_homograph_of_another():
    run("teach", written("a.tsv", "como | como | CONJ", "comer | comes | V;WRONG"))
    rows = [
        f"comer | com{x} | V;C{n}"
        for n, x in enumerate(["o", "es", "e", "emos", "éis", "en", "í", "iste", "ió", "imos", "a", "as"])
    ]
    run("teach", written("b.tsv", *rows))
    assert said("como") == [("como", "CONJ"), ("comer", "V;C0")]
    assert said("comes") == [("comer", "V;C1")]
