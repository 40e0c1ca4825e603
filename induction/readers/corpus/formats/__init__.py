"""The formats that hold only text, and the choice among these and the annotated ones."""

from induction.readers.corpus.formats.detection import read_pieces as read_pieces
