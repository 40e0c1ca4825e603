"""The one way in for text."""

from induction.corpus.corpus import Character as Character, Corpus as Corpus
from induction.corpus.files import checksum as checksum
from induction.corpus.guess import guess_orthography as guess_orthography
from induction.corpus.reader import read_corpus as read_corpus
