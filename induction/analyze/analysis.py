"""What the Analyze stage hands to the builder."""

from __future__ import annotations

from typing import NamedTuple

from grammars.model import Tags


class Analysis(NamedTuple):
    """What one word probably is. Its form and lemma are spelled as the corpus would spell them."""

    form: str
    lemma: str
    pos: str | None
    """None where it is unknown, and empty where the tags name none."""
    tags: Tags = ()
    """All of them, with the part of speech; or none, where they are unknown."""
    inherent: Tags = ()
    """Those of the tags that its lexeme has in every form, such as a noun's gender."""
    weight: float = 1.0
    """How much it counts as an example of its tags. What a person said counts 1."""
    chance: float = 1.0
    """That the lemma is right."""
    said: bool = True
    """False for an inference."""
    pos_chance: float = 1.0
    """That the part of speech is right."""
