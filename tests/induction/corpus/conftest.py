import pytest

from induction.readers.corpus import read_corpus


@pytest.fixture
def read(tmp_path):
    """Save some text or bytes, and read them as a corpus."""

    def save_and_read(content, name="corpus.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_corpus([path], **options)

    return save_and_read
