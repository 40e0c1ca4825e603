"""The worked examples of Monson et al. (2007), on vocabularies small enough to follow by eye."""

from itertools import product

import pytest

from grammars.errors import MorphError
from grammars.file import dumps, loads
from grammars.model import Grammar
from induction.published import paramor
from induction.published.lattice.network import Network
from induction.published.paramor import Options
from induction.published.paramor.clustering import cluster
from induction.published.paramor.filters import cuts_too_early, cuts_too_late
from induction.published.paramor.search import select
from induction.readers.corpus import Corpus, read_corpus

AR = "habl cant mir tom llev pas gan dej pag toc"
IZ = "real util organ anal autor final local general"


def inflect(stems, suffixes):
    return [stem + suffix for stem, suffix in product(stems.split(), suffixes.replace("Ø", "").split("."))]


def schemes(network, *names):
    return [network.scheme(name.replace("Ø", "").split(".")) for name in names]


def clusters(network, names, size_threshold):
    found = cluster(network, schemes(network, *names), size_threshold)
    return sorted(sorted(map(str, group)) for group in found)


def test_figure_1_loses_padec_and_romp_when_ido_is_added():
    network = Network(inflect("deb padec romp", "e.er.erá.ieron.ió") + inflect("deb", "ido"))
    (child,) = schemes(network, "e.er.erá.ieron.ió")
    assert child.stems == {"deb", "padec", "romp"}
    assert network.parent(child, "ido").stems == {"deb"}


def test_the_search_climbs_to_the_spanish_adjectives_once():
    network = Network(inflect("alt buen roj larg fri car", "a.as.o.os"))
    assert list(map(str, select(network, 0.25))).count("a.as.o.os") == 1


@pytest.mark.parametrize(("ratio", "top"), [(0.25, "ado.ar.ura"), (0.4, "ado.ar")])
def test_a_step_must_keep_more_than_the_ratio_of_the_stems(ratio, top):
    network = Network(inflect(AR, "ar.ado") + inflect("habl cant mir tom", "ura"))
    assert str(next(found for found in select(network, ratio) if "ar" in found.suffixes)) == top


def test_a_path_halts_where_a_parent_has_no_more_stems_than_suffixes():
    found = select(Network(inflect("habl cant mir tom", "a.e.i.o.u")), 0.25)
    assert found
    assert {len(scheme.suffixes) for scheme in found} == {3}


def test_overlapping_fragments_of_the_ar_verbs_become_one_cluster():
    network = Network(inflect(AR, "a.ado.ar.arse.e.ó"))
    assert clusters(network, ["a.ado.ar.arse", "a.ado.e.ó"], 37) == [["a.ado.ar.arse", "a.ado.e.ó"]]


def test_er_and_ir_stay_apart_since_no_stem_takes_both_er_and_iré():
    words = inflect("deb vend com", "e.er.ido.idos") + inflect("com viv sal", "ido.idos.ir")
    names = ["e.er.ido.idos", "ido.idos.ir.iré"]
    apart = Network(words + inflect("viv sal", "iré"))
    assert clusters(apart, ["ido.idos", *names], 6) == [["e.er.ido.idos", "ido.idos"], ["ido.idos.ir.iré"]]
    assert len(clusters(Network(words + inflect("viv sal com", "iré")), names, 6)) == 1


def test_a_large_scheme_shelters_only_one_small_one():
    network = Network(inflect(AR + " ma t", "Ø.s") + inflect("ma t", "ipo") + inflect("ma t pas", "l"))
    assert clusters(network, ["Ø.s", "Ø.ipo", "Ø.l"], 20) == [["Ø.l", "Ø.s"]]


def test_small_schemes_alone_are_dropped():
    network = Network(inflect("ma t equ", "Ø.s.ipo"))
    assert clusters(network, ["Ø.s", "Ø.ipo"], 37) == []


VERBS = Network(inflect(AR, "a.ado.an.ar.ó") + inflect(IZ, "iza.izado.izan.izar.izó"))


def test_izar_is_cut_too_early_and_ar_is_not():
    assert cuts_too_early(VERBS, schemes(VERBS, "iza.izado.izan.izar.izó"), 0.5)
    assert not cuts_too_early(VERBS, schemes(VERBS, "a.ado.an.ar.ó", "ado.an.ar"), 0.5)


def test_the_mirror_filter_catches_stems_that_all_end_in_a():
    assert cuts_too_late(schemes(VERBS, "Ø.do.n.r"), 0.5)
    assert not cuts_too_late(schemes(VERBS, "a.ado.ar"), 0.5)


def test_one_miscut_scheme_is_outvoted():
    assert not cuts_too_early(VERBS, schemes(VERBS, "iza.izó", "a.ó", "ar.ó"), 0.5)
    assert cuts_too_early(VERBS, schemes(VERBS, "iza.izó", "izar.izó", "ar.ó"), 0.5)


CORPUS = Corpus(
    dict.fromkeys(inflect(AR, "a.ado.an.ar.ó") + inflect(IZ, "iza.izado.izan.izar.izó"), 1) | {"tomar": 9}
)


def shapes(**options):
    found = paramor.propose(CORPUS, Options(**options)).classes
    return [sorted(cell.template.suffix for cell in cls.cells) for cls in found]


def test_each_filter_can_be_switched_off():
    assert shapes() == [["a", "ado", "an", "ar", "ó"]]
    assert ["iza", "izado", "izan", "izar", "izó"] in shapes(boundary_filter=False)
    assert ["", "do", "n", "r"] in shapes(mirror_filter=False)
    assert shapes(max_types=20) == []


def test_a_cluster_is_an_ordinary_class():
    (verbs,) = paramor.propose(CORPUS).classes
    assert (verbs.id, verbs.method, verbs.decided) == ("C1", "paramor", False)
    assert (verbs.citation.shape, verbs.lexemes[0].lemma, len(verbs.lexemes)) == ("~ar", "tomar", 18)
    assert loads(dumps(Grammar((verbs,)))).classes == (verbs,)


@pytest.mark.parametrize("words", [[], ["a"], inflect("habl cant mir", "a.o")])
def test_a_tiny_corpus_gives_no_class(words):
    assert paramor.propose(Corpus(dict.fromkeys(words, 1))).classes == ()


@pytest.mark.parametrize("options", [{"ratio": -0.1}, {"size_threshold": 0}, {"affixes": "infix"}])
def test_a_parameter_out_of_range_is_refused(options):
    with pytest.raises(MorphError):
        Options(**options)


def test_spanish_news_shows_nouns_adjectives_and_ar_verbs_first(data):
    classes = paramor.propose(read_corpus([data / "corpora/es-news-40k.txt"])).classes
    cells = [{cell.template.suffix for cell in cls.cells} for cls in classes[:5]]
    for wanted in ({"", "s"}, {"a", "as", "o", "os"}, {"ar", "ado", "ó", "aba"}):
        assert any(wanted <= found for found in cells)
