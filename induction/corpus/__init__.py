"""The one way in for text."""

from induction.corpus.corpus import Character, Corpus
from induction.corpus.files import checksum
from induction.corpus.guess import guess_orthography
from induction.corpus.reader import read_corpus

__all__ = ["Character", "Corpus", "checksum", "guess_orthography", "read_corpus"]
