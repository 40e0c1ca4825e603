import pytest

from grammars.errors import MorphError
from grammars.spelling import LetterSet, Rewrite, rewriter
from grammars.template import BOUNDARY

SETS = (LetterSet("Front", tuple("eiöü")), LetterSet("C", tuple("dklmnrstv")))


@pytest.mark.parametrize(
    ("rule", "before", "after"),
    [
        pytest.param("z -> c / _ + e", "utiliz+e", "utilic+e", id="Spanish z before e"),
        pytest.param("z -> c / _ + e", "zez+a", "zez+a", id="nothing away from the context"),
        pytest.param("c, g -> qu, gu / _ + {e,é}", "lleg+é", "llegu+é", id="several changes at once"),
        pytest.param("e -> Ø / _ + {ing,ed}", "bake+ing", "bak+ing", id="English silent e"),
        pytest.param("Ø -> e / t + _ t", "arbeit+t", "arbeit+et", id="German epenthesis"),
        pytest.param("Ø -> e / s _ + s", "bus+s", "buse+s", id="insertion happens once"),
        pytest.param("z -> s / _ + #", "huiz+", "huis+", id="Dutch devoicing in the bare stem"),
        pytest.param("a -> e / Front C* + C* _", "ev+lar+da", "ev+ler+de", id="Turkish harmony spreads"),
        pytest.param("ɛ -> e / _ + s", "kɛ́+s", "kɛ́+s", id="a letter with a mark is another letter"),
        pytest.param("n -> m / # i _ + p", "in+pin+p", "im+pin+p", id="the start of the word"),
    ],
)
def test_rewrites(rule, before, after):
    rewrite = Rewrite.parse(rule, SETS)
    assert rewriter(rewrite, SETS)(before.replace("+", BOUNDARY)) == after.replace("+", BOUNDARY)
    assert Rewrite.parse(str(rewrite), SETS) == rewrite


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("z c / _ + e", "needs one ->"),
        ("z -> c / _ e", "needs a \\+"),
        ("z -> c / _ + Vowel", "names no letter set Vowel"),
        ("a, b, c -> d, e / _ +", "as many"),
        ("c, ch -> k / _ +", "overlap"),
        ("a -> b / _ # +", "# inside"),
    ],
)
def test_a_faulty_rule_is_told_its_fault(rule, cause):
    with pytest.raises(MorphError, match=cause):
        Rewrite.parse(rule, SETS)
