import pytest

from induction.readers.annotated import read_analyses
from induction.readers.corpus import read_corpus


@pytest.fixture
def save(tmp_path):
    def saved(content):
        path = tmp_path / "sample"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved


@pytest.fixture
def analyses(save):
    return lambda content, **options: read_analyses(save(content), **options)


@pytest.fixture
def glossed(analyses):
    """Each word of a file as `form morphs gloss`."""

    def words(content, **options):
        tokens = (token for each in analyses(content, **options).sentences for token in each.tokens)
        return [f"{t.form} {t.morphs} {t.gloss}".strip() for t in tokens if t.is_word]

    return words


@pytest.fixture
def words(save):
    """The words that induction gets from a file."""
    return lambda content, **options: " ".join(
        word for sentence in read_corpus([save(content)], **options).sentences() for word in sentence
    )
