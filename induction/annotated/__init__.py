"""Glossed texts, treebanks and dictionaries: one reader for each format, and the writers of glossed text."""

from induction.annotated.reader import read_analyses
from induction.annotated.records import Analyses, Entry, Sentence, Skipped, Token

__all__ = ["Analyses", "Entry", "Sentence", "Skipped", "Token", "read_analyses"]
