"""The grammar file, `NAME.morph.toml`: made to be read, edited by hand and kept in git."""

from grammars.file.reader import loads
from grammars.file.store import SUFFIX, Conflict, GrammarFile, load, save
from grammars.file.writer import dumps

__all__ = ["SUFFIX", "Conflict", "GrammarFile", "dumps", "load", "loads", "save"]
