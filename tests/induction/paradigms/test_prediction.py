import pytest

from grammars.errors import MorphError
from induction.evaluation.inflection import accuracy
from induction.published.paradigms import KINDS, train
from induction.readers.tables import Row, read_tables


def forms(rows):
    return " ".join(row.form for row in rows)


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_verb_follows_its_conjugation(spanish, make, kind):
    assert train(spanish, kind).inflect(["bailar", "deber"]) == make.regular("bailar", "deber")


@pytest.mark.parametrize("kind", ["default", "joint", "factored"])
def test_a_compound_has_the_umlaut_of_its_last_part(german, make, kind):
    model = train(
        german + make.nouns("Rathaus Rathäuser Rathäusern", "Baumwald Baumwälder Baumwäldern"), kind
    )
    assert forms(model.inflect(["Baumhaus"])) == "Baumhaus Baumhäuser Baumhäusern"


def test_a_learnt_table_comes_back_as_it_was_with_its_gaps(german, make):
    milk = make.nouns("Milch - -")
    model = train(german + milk)
    assert model.inflect(["Milch"]) == milk
    assert model.predict("Milch") == [(milk, 1.0)]


@pytest.mark.parametrize("kind", KINDS)
def test_nouns_and_verbs_are_told_apart_by_the_lemma_or_as_asked(spanish, german, kind):
    model = train(spanish + german, kind)
    assert [row.tags[0] for row in model.inflect(["Leitung", "bailar"])[2:4]] == ["N", "V"]
    assert model.predict("bailar", pos="N")[0].rows[0].tags[0] == "N"


def test_predictions_are_distinct_and_best_first(spanish):
    found = train(spanish).predict("sentar", limit=5)
    assert {found[0].rows[1].form, found[1].rows[1].form} == {"sento", "siento"}
    assert sum(one.probability for one in found) - 1e-9 <= 1 and found[0].probability > found[1].probability


def test_one_known_form_selects_the_stem_changing_table(spanish):
    [found] = train(spanish).predict("cerrar", known=[Row("cerrar", "cierras", ("V", "SG", "2", "PRS"))])
    assert forms(found.rows) == "cerrar cierro cierras cierra cerramos cerró cerraron cerrado"


def test_a_known_form_that_no_paradigm_gives_spreads_by_analogy(spanish):
    [found] = train(spanish).predict("contar", known=[Row("contar", "cuentas", ("V", "PRS", "2", "SG"))])
    assert forms(found.rows).startswith("contar cuento cuentas cuenta ")


def test_the_corpus_decides_a_plural_though_it_is_in_lower_case(german):
    counts = {"pfad": 9, "pfade": 4, "pfaden": 2, "räder": 3, "rädern": 1}
    right = "Pfad Pfade Pfaden Rad Räder Rädern"
    assert forms(train(german).inflect(["Pfad", "Rad"])) != right
    assert forms(train(german).inflect(["Pfad", "Rad"], counts)) == right
    assert forms(train(german, counts=counts).inflect(["Pfad", "Rad"])) == right


@pytest.mark.parametrize("kind", KINDS)
def test_a_lemma_that_fits_no_paradigm_still_gets_a_whole_table(spanish, kind):
    rows = train(spanish, kind).inflect(["Ж"])
    assert len(rows) == 8 and all(row.form for row in rows)


@pytest.mark.parametrize("kind", KINDS)
def test_patchy_tables_add_up_to_a_whole_one(make, kind):
    rows = make.nouns("Tag Tage -", "Hund - Hunden", "Tisch Tische -")
    assert forms(train(rows, kind).inflect(["Berg"])) == "Berg Berge Bergen"


def test_korean_endings_are_found_inside_the_syllable(make):
    rows = [
        row for line in ("가다 간다", "보다 본다", "자다 잔다") for row in make.table("V;NFIN V;PRS", line)
    ]
    assert forms(train(rows).inflect(["오다"])) == "오다 온다"


def test_completion_keeps_the_rows_their_order_and_the_given_forms(spanish, make):
    partial = make.verb("cerrar ? cierras ? ? cerró ? ?")[::-1]
    partial[0] = partial[0]._replace(form="odd")
    filled = train(spanish).complete(partial)
    assert [row._replace(form="") for row in filled] == [row._replace(form="") for row in partial]
    assert forms(filled) == "odd cerraron cerró cerramos cierra cierras cierro cerrar"


def test_completion_fills_a_cell_that_no_table_had_from_a_parallel_pair(make):
    cells = "N;NOM;SG N;LOC;SG N;NOM;PL N;LOC;PL"
    model = train(make.table(cells, "ev evde evler -") + make.table(cells, "el elde eller -"))
    assert model.complete(make.table(cells, "dil ? diller ?"))[3].form == "dillerde"


def test_mistakes_get_a_sentence(spanish):
    with pytest.raises(MorphError, match="no forms to learn"):
        train([Row("ser", "", ("V",))])
    with pytest.raises(MorphError, match="choose one of default"):
        train(spanish, "neural")
    with pytest.raises(MorphError, match="they have: V"):
        train(spanish).predict("mesa", pos="N")
    with pytest.raises(MorphError, match="from 1 to 256"):
        train(spanish).inflect(["a" * 300])


def test_german_nouns_of_the_development_set(data):
    known, gold = (
        read_tables([data / "tables/wiktionary" / f"de-noun-{x}"]) for x in ("train.tsv.gz", "dev.tsv")
    )
    assert accuracy(train(known).inflect(dict.fromkeys(row.lemma for row in gold)), gold).form > 90
