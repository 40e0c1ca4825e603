from dataclasses import replace

import pytest
from hypothesis import Phase, given, settings, strategies as st

from fst_export import Generator
from grammars.edits.classes import set_status
from grammars.file import dumps
from grammars.file.reader import loads
from grammars.forms import Inflector
from grammars.model import TAUGHT, Cell, Grammar, InflectionClass, Lexeme, SpellingRule, Word
from grammars.spelling import Rewrite
from grammars.template import Template
from induction import Corpus, Row, Scorer, ask, induce, read_corpus, teach
from induction.assist.trying import analyze
from induction.build.learning import learn
from induction.teaching.answers import answer, skip
from induction.teaching.conflicts import conflicts
from tests.induction.teaching.language import CORPUS, ROWS, UNSEEN, VERBS, exported, first, noun, verb
from tests.samples import COUNTS, SPANISH, suffixing
from tui.project import DEMO


def answered(grammar, rounds):
    for _ in range(rounds):
        grammar = teach(grammar, [ROWS[question.word] for question in ask(grammar, CORPUS, 15)], CORPUS)
    return grammar


@pytest.fixture(scope="module")
def taught():
    return answered(induce(CORPUS), 3)


def analyses(grammar, word):
    return list(dict.fromkeys(reading.analysis for reading in analyze(grammar, word)))


def test_a_few_answers_analyze_the_corpus_and_new_words(taught, tmp_path):
    analyzer = exported(taught, tmp_path)
    assert sum(first(analyzer, word) == row for word, row in ROWS.items()) > 0.97 * len(ROWS)
    new = [row for stem in UNSEEN[:5] for row in verb(stem)] + noun(UNSEEN[5] + "o", "MASC")
    assert [first(analyzer, row.form) for row in new] == new


def test_classes_are_paradigms_and_stay_proposals(taught):
    assert {(cls.method, cls.status, cls.decided) for cls in taught.classes} == {(TAUGHT, "proposed", False)}
    verbs, *nouns = taught.classes[:3]
    assert (verbs.pos, len(verbs.cells), len(verbs.lexemes)) == ("V", 6, 60)
    assert sorted(
        {cell.tags[0] for cell in cls.cells} == {gender} for cls in nouns for gender in ("MASC", "FEM")
    ) == [0, 0, 1, 1]


def test_learning_or_inducing_again_changes_nothing(taught):
    assert learn(taught, CORPUS) is taught
    assert induce(CORPUS, taught).classes == taught.classes
    assert loads(dumps(taught)) == taught


def test_one_answer_labels_an_induced_class_and_settles_its_citation_form():
    grammar = Grammar(
        (replace(suffixing("C1", "a.ar.ó.aban", "habl cant lleg"), method="default"), SPANISH.get("C2"))
    )
    grammar = teach(grammar, [("hablar", "habló", "V;PST;3;SG")], Corpus(COUNTS))
    assert analyses(grammar, "cantó") == ["cantar+V+PST+3+SG"]
    assert analyses(grammar, "cantaban") == ["cantar+V+~aban"]
    assert grammar.get("C2") == SPANISH.get("C2")
    assert not grammar.get("V-ar").decided


def test_a_look_alike_leaves_its_class_and_does_not_label_it():
    grammar = Grammar((suffixing("C1", "ar.a.ó", "habl cant par"),))
    grammar = teach(grammar, [("para", "para", "ADP")], Corpus({"para": 300, "paró": 1} | COUNTS))
    assert grammar.get("C1").pos is None
    assert [lexeme.lemma for lexeme in grammar.get("C1").lexemes] == ["hablar", "cantar"]


def test_a_changed_stem_makes_no_class(taught):
    rows = [Row("contar", "cuenta", ("V", "PRS", "3", "SG")), Row("contar", "contó", ("V", "PST", "3", "SG"))]
    grammar = teach(taught, rows, CORPUS)
    verbs = grammar.classes[0]
    contar = next(lexeme for lexeme in verbs.lexemes if lexeme.lemma == "contar")
    table = {cell.key: Inflector(grammar, verbs).forms(contar, cell) for cell in verbs.cells}
    assert (table["PRS;3;SG"], table["PST;3;PL"]) == (("cuenta",), ("contaron",))
    assert len(grammar.classes) == len(taught.classes)


def test_a_later_answer_corrects_and_a_word_may_have_several():
    said = []
    grammar = teach(Grammar(), [("fuer", "fue", "N"), ("y", "y", "CONJ")])
    grammar = teach(grammar, [("ir", "fue", "V;PST"), ("ser", "fue", "V;PST")], notify=said.append)
    assert [(word.form, word.lemma) for word in grammar.words] == [("fue", "ir"), ("fue", "ser"), ("y", "y")]
    assert said[0] == "Corrected fue, which was fuer N."
    assert [word.lemma for word in grammar.superseded] == ["fuer"]
    grammar = teach(grammar, [("fue", "fue", "N")], add=True)
    assert [word.lemma for word in grammar.words if word.form == "fue"] == ["ir", "ser", "fue"]


def test_an_approved_class_is_kept_and_a_conflict_is_said(taught, tmp_path):
    approved, word, said = set_status(taught, [taught.classes[0].id], "approved"), VERBS[0] + "aba", []
    grammar = teach(approved, [(word, word, "N;FEM;SG")], CORPUS, notify=said.append)
    assert grammar.classes[0].members == approved.classes[0].members
    assert grammar.classes[0].cells == approved.classes[0].cells
    assert any(word in sentence and approved.classes[0].id in sentence for sentence in said)
    assert [x.lemma for x in exported(grammar, tmp_path).analyze(word)][:2] == [word, VERBS[0] + "ar"]
    odd = answer(approved, "zuzu", VERBS[0] + "ar", ["V", "PST", "3", "SG"])
    assert VERBS[0] + "ó" in next(conflicts(odd, ["zuzu"]))


def test_what_was_rejected_is_not_proposed_again(taught):
    rejected = set_status(taught, [taught.classes[0].id], "rejected")
    assert not [cls for cls in learn(rejected, CORPUS).classes if cls.pos == "V" and cls.status != "rejected"]


def test_an_approved_spelling_rule_spoils_no_word(taught):
    rule = SpellingRule(Rewrite.parse("Ø -> h / + _ s"), "approved")
    grammar = learn(replace(taught, rules=(rule,)), CORPUS)
    assert all(analyze(grammar, word) for word in ROWS)


def test_headwords_find_their_classes_and_keep_their_glosses():
    lemmas = {row.lemma: row.tags[0] for row in ROWS.values()}
    words = tuple(Word(lemma, lemma, (pos,), gloss=lemma.upper()) for lemma, pos in lemmas.items())
    grammar = learn(Grammar(words=words), CORPUS)
    found = {word: analyze(grammar, word)[-1] for word in ROWS}
    right = [
        x
        for word, x in found.items()
        if (x.lexeme.lemma, x.tags[0]) == (ROWS[word].lemma, ROWS[word].tags[0])
    ]
    assert len(right) > 0.9 * len(ROWS)
    assert all(reading.lexeme.gloss == reading.lexeme.lemma.upper() for reading in right)


def test_questions_differ_and_leave_out_what_is_done(taught):
    scorer = Scorer(taught, CORPUS)
    questions = ask(taught, CORPUS, 10, scorer=scorer)
    assert len({ROWS[x.word].lemma for x in questions}) == 10
    assert not {x.word for x in questions} & {word.form for word in taught.words}
    later = skip(answer(taught, questions[0].word, "x"), questions[1].word)
    assert ask(later, CORPUS, 8, scorer=scorer) == questions[2:]


def test_a_candidate_says_what_it_is_like_and_what_else_it_explains(taught):
    scorer, done = Scorer(taught, CORPUS), {word.form for word in taught.words}
    word = next(word for word in ROWS if word.endswith("aron") and word not in done)
    best = scorer.analyses(word)[0]
    assert (best.lemma, word, best.tags) == ROWS[word]
    assert best.like.endswith("aron") and best.like in done
    assert {word, *best.explains} == {form for form, row in ROWS.items() if row.lemma == best.lemma}
    assert scorer.analyses(UNSEEN[0] + "aron")[0][:2] == (UNSEEN[0] + "ar", best.tags)
    assert Scorer(Grammar(), CORPUS).coverage == 0 < 0.8 < scorer.coverage


_WORDS = st.text("abenñA'-", min_size=1, max_size=6).filter(lambda text: text[0].isalpha())
_WORDS |= st.sampled_from(["ɛ́ba", "bɛ́", "bɛ", "de la", *list(ROWS)[:20]])
_TAGS = st.lists(st.sampled_from(["V", "N", "PL", "3", "V.PTCP", "Case=Nom"]), max_size=3, unique=True)


@settings(max_examples=15, phases=[Phase.generate])  # Shrinking would build a thousand grammars.
@given(
    st.lists(
        st.builds(Row, _WORDS, _WORDS.map(str.lower), _TAGS.map(sorted).map(tuple)),
        min_size=1,
        max_size=8,
        unique_by=lambda x: (x.lemma, x.form),
    ),
    st.sampled_from([None, Corpus(dict(list(CORPUS.counts.items())[:80]))]),
    st.sampled_from([0, 30]),
)
def test_every_taught_word_gets_its_analyses_first_and_generates_back(tmp_path_factory, rows, corpus, more):
    grammar = teach(teach(SPANISH, list(ROWS.values())[:more], corpus), rows, corpus)
    assert teach(grammar, rows, corpus) == grammar == loads(dumps(grammar))
    analyzer = exported(grammar, tmp_path_factory.mktemp("fst"), corpus and corpus.counts)
    generator = Generator(analyzer.path)
    for form in {row.form for row in rows}:
        own = ["+".join((row.lemma, *row.tags)) for row in rows if row.form == form]
        found = [sorted(x.analysis.split("+")) for x in analyzer.analyze(form)]
        assert found[: len(own)] == [sorted(analysis.split("+")) for analysis in own]
        assert all(form in [x.word for x in generator.generate(analysis)] for analysis in own)


def test_a_compound_sign_in_a_lemma_is_kept_and_is_no_letter(taught):
    stem = VERBS[0] + VERBS[1]
    lemma = f"{VERBS[0]}#{VERBS[1]}ar"
    grammar = teach(taught, [(lemma, stem + "ó", "V;PST;3;SG")], CORPUS)
    assert analyses(grammar, stem + "aron") == [lemma + "+V+PST+3+PL"]
    assert loads(dumps(grammar)) == grammar


def test_one_verbs_own_ending_is_its_exception_and_no_cell(taught):
    grammar = teach(taught, [(VERBS[0] + "ar", VERBS[0] + "gon", "V;PRS;3;PL")], CORPUS)
    verbs = grammar.classes[0]
    assert len(verbs.cells) == 6
    assert [lexeme.lemma for lexeme in verbs.lexemes if lexeme.exceptions] == [VERBS[0] + "ar"]
    assert not analyze(grammar, VERBS[1] + "gon")


def test_a_few_answers_about_one_class_leave_the_others_as_they_were():
    corpus = read_corpus([DEMO])
    grammar = induce(corpus)
    forms = ["hablar", "habla", "hablan", "habló", "hablaba", "hablaban"]
    taught = teach(grammar, [("hablar", form, ("V", f"T{n}")) for n, form in enumerate(forms)], corpus)
    assert taught.classes[0].pos == "V"
    assert [cls for cls in taught.classes[1:] if cls.inflects] == [
        cls for cls in grammar.classes[1:] if cls.inflects
    ]


def test_a_common_word_speaks_for_its_class_once_another_form_has_its_lemma():
    stems = ("tu", "toto", "falme", "geni", *(stem + "o" for stem in VERBS[:40]))
    cells = tuple(Cell(Template.around(prefix)) for prefix in ("m", "wa", "ki"))
    cls = InflectionClass(
        "C1", cells, tuple(Lexeme("m" + x, (x,)) for x in stems), cells[0].template, method="default"
    )
    counts = {prefix + stem: 1 for stem in stems for prefix in ("m", "wa")}
    corpus = Corpus(counts | {"mtu": 900, "watu": 900, "kitu": 1})
    rows = [("mtu", "mtu", "N;SG"), ("mtu", "watu", "N;PL"), ("kitu", "kitu", "N;SG")]
    assert teach(Grammar((cls,)), rows, corpus).get("N_m-").citation == cls.citation
