import pytest

from grammars.forms import approved_readings
from induction.readers.tables import Row

VERB = "V;NFIN V;PRS;1;SG V;PRS;2;SG V;PRS;3;SG V;PRS;1;PL V;PST;3;SG V;PST;3;PL V.PTCP"
NOUN = "N;NOM;SG N;NOM;PL N;DAT;PL"


def _table(cells, forms):
    forms = forms.split()
    pairs = zip(cells.split(), forms, strict=True)
    return [Row(forms[0], form.strip("?"), tuple(cell.split(";"))) for cell, form in pairs if form != "-"]


class Make:
    """Rows from a line of forms whose first is the lemma. `-` is no row, and `?` a form to fill."""

    table = staticmethod(_table)

    @staticmethod
    def verb(forms):
        return _table(VERB, forms)

    @staticmethod
    def nouns(*tables):
        return [row for forms in tables for row in _table(NOUN, forms)]

    @staticmethod
    def regular(*lemmas):
        endings = {
            "ar": "ar o as a amos ó aron ado",
            "er": "er o es e emos ió ieron ido",
            "ir": "ir o es e imos ió ieron ido",
        }
        lines = (" ".join(lemma[:-2] + end for end in endings[lemma[-2:]].split()) for lemma in lemmas)
        return [row for line in lines for row in _table(VERB, line)]

    @staticmethod
    def held(grammar):
        return {Row(one.lexeme.lemma, one.word, one.tags) for one in approved_readings(grammar)}


@pytest.fixture
def make():
    return Make


@pytest.fixture
def spanish():
    return [
        *Make.regular("hablar", "cantar", "tomar", "mirar", "comer", "beber", "vivir", "subir"),
        *Make.verb("pensar pienso piensas piensa pensamos pensó pensaron pensado"),
    ]


@pytest.fixture
def german():
    return Make.nouns(
        "Haus Häuser Häusern",
        "Mann Männer Männern",
        "Tag Tage Tagen",
        "Hund Hunde Hunden",
        "Tisch Tische Tischen",
        "Zeitung Zeitungen Zeitungen",
        "Wohnung Wohnungen Wohnungen",
    )
