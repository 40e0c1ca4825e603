"""The worked examples of Monson et al. (2004), and the searches against a literal reading of the paper."""

from itertools import product

import pytest
from hypothesis import given, settings, strategies as st

from grammars.errors import MorphError
from grammars.orthography import Orthography
from induction.evaluation.gold import read_classes
from induction.evaluation.monson import monson_scores
from induction.published import lattice
from induction.published.lattice import Options
from induction.published.lattice.blocking import Blocking, Threshold
from induction.published.lattice.network import Network
from induction.published.lattice.search import Rules, search
from induction.readers.corpus import Corpus, read_corpus

TOY = Network(["blame", "blames", "blamed", "roams", "roamed", "roaming", "solve", "solves", "solving"])
PAPER = Threshold(ratio=0.5, size=10)


def scheme(network, name):
    return network.scheme(name.replace("Ø", "").split("."))


def made_up(number, start, last_letters="bfghjklmpvz"):
    """Stems that share no ending with the suffixes under test."""
    return [f"{start}{n:04}{last_letters[n % len(last_letters)]}" for n in range(number)]


def inflect(stems, suffixes):
    return [stem + suffix for stem, suffix in product(stems, suffixes.replace("Ø", "").split("."))]


def selected(network, rules, max_visits=10_000):
    return {str(found) for found in search(network, rules, max_visits).selected}


def shapes(proposal):
    return [{cell.template.shape for cell in cls.cells} for cls in proposal.classes]


@pytest.mark.parametrize(
    ("name", "stems"),
    [
        ("lame.lames.lamed", "b"),
        ("me.mes.med", "bla"),
        ("e.es.ed", "blam"),
        ("Ø.s.d", "blame"),
        ("e.es", "blam solv"),
        ("Ø.s", "blame solve"),
        ("s.ed.ing", "roam"),
        ("e.es.ing", "solv"),
        ("s", "blame roam solve"),
        ("d", "blame roame"),
        ("med", "bla roa"),
        ("ng", "roami solvi"),
        ("Ø", "blame blames blamed roams roamed roaming solve solves solving"),
    ],
)
def test_the_toy_vocabulary_gives_table_2(name, stems):
    assert scheme(TOY, name).stems == set(stems.split())


def test_the_toy_lattice_has_the_links_of_figure_1():
    assert TOY.parent_sizes(scheme(TOY, "e.es")) == {"ed": 1, "ing": 1}
    assert TOY.parent(scheme(TOY, "e.es"), "ed") == scheme(TOY, "e.es.ed")
    assert [str(right) for right in TOY.rightwards(scheme(TOY, "me.mes.med"))] == ["e.ed.es", "Ø.d.s"]
    assert not list(TOY.rightwards(scheme(TOY, "s.ed")))
    assert TOY.left(scheme(TOY, "e.es"), "v") == ({"ve", "ves"}, {"sol"})
    assert scheme(TOY, "Ø").last_letters.keys() == set("esdg")


@pytest.fixture(scope="module")
def figure_2():
    """A vocabulary with the adherent sizes that the paper gives for its Spanish adjectives."""
    groups = {
        "a.as.o.os": 42,
        "a.as": 156,
        "a.o": 171,
        "a.os": 91,
        "o.os": 200,
        "a": 775,
        "as": 205,
        "tro": 14,
    }
    words = [w for n, (name, size) in enumerate(groups.items()) for w in inflect(made_up(size, n), name)]
    return Network([*words, *inflect(["cas"], "a.as.o.os.tro"), "cena", "centro"])


def test_figure_2_has_the_papers_sizes_and_ratios(figure_2):
    sizes = {name: len(scheme(figure_2, name).stems) for name in ["a.as.o.os", "as", "tro", "a.tro"]}
    assert sizes == {"a.as.o.os": 43, "as": 404, "tro": 16, "a.tro": 2}
    a = scheme(figure_2, "a")
    ratios = {suffix: round(size / len(a.stems), 3) for suffix, size in figure_2.parent_sizes(a).items()}
    assert ratios == {"tro": 0.002, "as": 0.161, "o": 0.173, "os": 0.108}


def test_the_walk_up_figure_2_ends_at_the_adjectives(figure_2):
    def among_adjectives(names):
        return {name for name in names if set(name.split(".")) <= {"a", "as", "o", "os", "tro"}}

    assert among_adjectives(selected(figure_2, Rules(l1_size=100, top_size=2, ratio=0.1))) == {"a.as.o.os"}
    assert among_adjectives(selected(figure_2, Rules(100, 1, 0.01))) == {"a.as.o.os.tro"}


@pytest.fixture(scope="module")
def participles():
    """`da.do` has 62 stems, `ada.ado` 46, `cada.cado` 7 and `icada.icado` 4, as in the paper."""
    stems = ["critic", "public", "ratific", "ubic", "marc", "busc", "destac", *made_up(39, "x")]
    return Network(inflect(stems, "ada.ado") + inflect(made_up(16, "y"), "ida.ido"))


def test_da_do_is_blocked_from_the_left(participles):
    da_do = scheme(participles, "da.do")
    assert (len(da_do.stems), da_do.last_letters["a"]) == (62, 46)
    assert str(Blocking(left=PAPER).better(participles, da_do)) == "ada.ado"
    assert not Blocking(left=PAPER).better(participles, scheme(participles, "ada.ado"))
    assert not Blocking(left=Threshold(0.5, 62)).better(participles, da_do)


def test_cada_cado_is_blocked_from_the_right(participles):
    assert scheme(participles, "ada.ado").last_letters.most_common(1) == [("c", 7)]
    assert str(Blocking(right=PAPER).better(participles, scheme(participles, "cada.cado"))) == "ada.ado"


@pytest.mark.parametrize(("ratio", "blocked"), [(0.5, False), (0.741, False), (0.743, True)])
def test_ada_ado_is_blocked_from_the_right_only_above_0_742(participles, ratio, blocked):
    blocking = Blocking(right=Threshold(ratio, 10))
    assert bool(blocking.better(participles, scheme(participles, "ada.ado"))) == blocked


def test_icada_icado_is_blocked_only_by_looking_past_its_small_neighbour(participles):
    icada = scheme(participles, "icada.icado")
    assert icada.stems == {"crit", "publ", "ratif", "ub"}
    assert not Blocking(right=PAPER).better(participles, icada)
    assert str(Blocking(right=PAPER, recursive=True).better(participles, icada)) == "ada.ado"


def test_following_a_link_reaches_participles_too_rare_to_start_a_path():
    words = inflect(made_up(20, "x"), "ada.ado") + inflect(made_up(10, "y"), "da.do")
    network = Network(words + inflect(made_up(30, "z"), "do"))
    rules = Rules(25, 2, 0.2, Blocking(left=PAPER))
    assert selected(network, rules) == set()
    assert selected(network, rules._replace(follow_links=True)) == {"ada.ado"}


def literally(network, rules):
    """Section 4.2 as written, with no stride and no order."""
    waiting = {found for found in network.bottom() if len(found.stems) > rules.l1_size}
    seen, chosen = set(), set()
    while waiting:
        seen.add(child := waiting.pop())
        if not rules.blocking.better(network, child):
            above = (network.parent(child, suffix) for suffix in network.parent_sizes(child))
            parents = {
                p
                for p in above
                if len(p.stems) >= rules.top_size and len(p.stems) / len(child.stems) > rules.ratio
            }
            waiting |= parents - seen
            if not parents and len(child.suffixes) > 1:
                chosen.add(str(child))
    return chosen


WORDS = st.sets(
    st.builds(str.__add__, st.text("abk", min_size=1, max_size=2), st.text("ab", max_size=2)), min_size=12
)
THRESHOLDS = st.none() | st.builds(Threshold, st.sampled_from([0.4, 0.6]), st.integers(0, 4))
RULES = st.builds(
    Rules,
    st.integers(0, 4),
    st.integers(2, 3),
    st.sampled_from([0.1, 0.5]),
    st.builds(Blocking, THRESHOLDS, THRESHOLDS, st.booleans()),
    st.just(False),
)


@settings(max_examples=40)
@given(WORDS, RULES)
def test_the_shortcuts_select_what_the_papers_search_does(words, rules):
    network = Network(words)
    assert selected(Network(words, rules.top_size), rules) == literally(network, rules)


@settings(max_examples=40)
@given(WORDS, RULES, st.integers(1, 30))
def test_a_search_cut_short_is_a_whole_one_with_a_larger_top_size(words, rules, visits):
    network = Network(words)
    outcome = search(network, rules, visits)
    assert set(map(str, outcome.selected)) == literally(network, rules._replace(top_size=outcome.top_size))


def test_two_stems_with_forty_suffixes_do_not_take_forever():
    suffixes = ".".join(f"{n}z" for n in range(10, 50))
    assert suffixes in selected(Network(inflect(["ka", "mo"], suffixes)), Rules(1, 2, 0.1), max_visits=500)


NOUNS = Corpus(dict.fromkeys(inflect(made_up(40, "x"), "a.as.o.os"), 1))


def test_a_search_that_stops_early_says_so():
    assert "stopped after 3 candidate" in lattice.propose(NOUNS, Options(max_visits=3)).notices[0]


def test_left_and_right_blocking_take_their_own_thresholds():
    def found(**options):
        return shapes(lattice.propose(NOUNS, Options(affixes="suffix", **options)))

    too_late, right = {"~", "~s"}, {"~a", "~as", "~o", "~os"}
    assert found() == [right]
    assert too_late in found(left_ratio=0.9)
    assert too_late in found(left_size=500)
    assert too_late not in found(horiz_ratio=0.9, left_ratio=0.3, right_ratio=0.3)
    assert found(right_ratio=0.9) == []


def test_swahili_prefixes_are_found_without_being_asked_for():
    verbs = [stem[::-1] for stem in made_up(40, "x")]
    corpus = Corpus({prefix + verb: 1 for prefix in ["ni", "u", "wa"] for verb in verbs})
    proposal = lattice.propose(corpus)
    assert (proposal.affixes, shapes(proposal)[0]) == ("prefix", {"ni~", "u~", "wa~"})
    assert {lexeme.stem for lexeme in proposal.classes[0].lexemes} == {(verb,) for verb in verbs}


def test_a_multigraph_and_a_tone_mark_are_never_cut():
    words = inflect(made_up(40, "x"), "n.ng.ɛ.ɛ́")
    corpus = Corpus(dict.fromkeys(words, 1), Orthography(multigraphs=("ng",)))
    found = shapes(lattice.propose(corpus, Options(affixes="both", search="vertical", l1_size=5)))
    assert found[0] == {"~n", "~ng", "~ɛ", "~ɛ́"}
    assert not {"~g", "~\u0301"} & set().union(*found)


@pytest.mark.parametrize("words", [[], ["a"], ["a", "ab"]])
def test_a_tiny_corpus_gives_no_class(words):
    assert lattice.propose(Corpus(dict.fromkeys(words, 1))).classes == ()


@pytest.mark.parametrize(
    "options", [{"ratio": 1.5}, {"ratio": float("nan")}, {"top_size": 0}, {"search": "up"}, {"left_size": -1}]
)
def test_a_parameter_out_of_range_is_refused_by_its_flag(options):
    with pytest.raises(MorphError, match="--" + next(iter(options)).replace("_", "-")):
        Options(**options)


def test_spanish_news_passes_the_papers_f1(data):
    proposal = lattice.propose(read_corpus([data / "corpora/es-news-40k.txt"]))
    suffixes = [[cell.template.suffix for cell in cls.cells] for cls in proposal.classes]
    assert monson_scores(suffixes, read_classes(data / "gold/spanish-classes.json").classes.values()).f1 > 0.5
