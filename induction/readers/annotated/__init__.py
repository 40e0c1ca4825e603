"""Glossed texts, treebanks and dictionaries: one reader for each format, and the writers of glossed text."""

from induction.readers.annotated.reader import Format, read_analyses, recognise
from induction.readers.annotated.records import Analyses, Entry, Sentence, Skipped, Token
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.transcription import choose_transcription

__all__ = [
    "Analyses",
    "Chooser",
    "Entry",
    "Format",
    "Sentence",
    "Skipped",
    "Token",
    "choose_transcription",
    "read_analyses",
    "recognise",
]
