"""Names that have moved to `grammars.morphs`."""

from grammars.morphs import (
    METHOD as METHOD,
    SIDES as SIDES,
    Morph as Morph,
    Parse as Parse,
    Pieces as Pieces,
    letters_of as letters_of,
    parse_of as parse_of,
    pieces_of as pieces_of,
    tag_of as tag_of,
    written_forms as written_forms,
)
