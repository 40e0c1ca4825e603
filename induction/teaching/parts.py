"""A token of several words, such as `dámelo` or `del`, as a host with clitics."""

from __future__ import annotations

from dataclasses import replace

from grammars.orthography import Orthography
from induction.readers.annotated import Token

_LEXICAL = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "ADV", "NUM"})


def with_clitics(token: Token, orthography: Orthography) -> Token:
    """A token with the lemma and tags of its first content word, and a tag like `=lo` for each other."""
    if not token.parts or token.morphs or token.gloss:
        return token
    place = next((n for n, part in enumerate(token.parts) if part.pos in _LEXICAL), 0)
    host, forms = token.parts[place], [orthography.normalize(part.form) for part in token.parts]
    clitics = [f"{form}=" for form in forms[:place]] + [f"={form}" for form in forms[place + 1 :]]
    return replace(token, lemma=host.lemma, pos=host.pos, tags=(*host.tags, *clitics), parts=())
