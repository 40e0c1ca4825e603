import pytest

from induction.glossing import Glosser
from tests.induction.glossing.language import sentences, taught


@pytest.fixture(scope="package")
def grammar():
    return taught(sentences())


@pytest.fixture(scope="package")
def glosser(grammar):
    return Glosser.of(grammar)
