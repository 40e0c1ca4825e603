"""Glossed texts, treebanks and dictionaries: one reader for each format, and the writers of glossed text."""

from induction.annotated.reader import Format, read_analyses, recognise
from induction.annotated.records import Analyses, Entry, Sentence, Skipped, Token
from induction.annotated.tiers import Chooser
from induction.annotated.transcription import choose_transcription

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
