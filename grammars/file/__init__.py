"""The grammar file, `NAME.morph.toml`: made to be read, edited by hand and kept in git."""

from grammars.file.reader import loads as loads
from grammars.file.store import (
    RESCUED as RESCUED,
    SUFFIX as SUFFIX,
    Conflict as Conflict,
    GrammarFile as GrammarFile,
    load as load,
    save as save,
)
from grammars.file.writer import dumps as dumps
