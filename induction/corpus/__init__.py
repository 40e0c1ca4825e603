"""The one way in for text."""

from induction.corpus.reader import Corpus, read_corpus

__all__ = ["Corpus", "read_corpus"]
