"""The one way in for text."""

from induction.readers.corpus.corpus import Character as Character, Corpus as Corpus
from induction.readers.corpus.files import checksum as checksum
from induction.readers.corpus.guess import guess_orthography as guess_orthography
from induction.readers.corpus.reader import read_corpus as read_corpus
