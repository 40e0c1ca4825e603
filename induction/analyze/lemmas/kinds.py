"""Parts of speech, and the tags that belong to a lexeme rather than to one of its forms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from grammars.features import FEATURES, PARTS_OF_SPEECH
from grammars.model import Tags
from induction.analyze.lemmas.hashing import Ints, indicator
from induction.analyze.lemmas.network import Matrix
from induction.analyze.lemmas.parameters import CITED, KAPPA


class Kind(NamedTuple):
    """A part of speech, with the tags that all the forms of a lexeme have, as Spanish nouns have a gender."""

    pos: str | None
    inherent: Tags = ()


def part_of_speech(tags: Tags) -> str | None:
    """The first tag, unless that is plainly a feature. It is empty where none of the tags is one."""
    if not tags:
        return None
    first = tags[0].partition(".")[0] if tags[0].partition(".")[0] in PARTS_OF_SPEECH else tags[0]
    if first in PARTS_OF_SPEECH or not (first in FEATURES or "=" in first or first[:1].isdigit()):
        return first
    return next((tag for tag in tags if tag in PARTS_OF_SPEECH), "")


def inherent_tags(tags: Sequence[str], has: Matrix, lexemes: Ints, cited: Matrix) -> set[str]:
    """The tags on which the forms of a lexeme agree, by Fleiss's kappa, and which its lemma has too.

    `has` says which of `tags` some words of one part of speech have, and `lexemes` whose forms they are.
    `cited` has the same columns, for the answers that are their own lemmas.
    """
    several = np.bincount(lexemes)[lexemes] > 1
    if several.sum() < 10:
        return set()
    has, groups = has[several], indicator(lexemes[several])
    others = (groups @ (groups.T @ has) - has) / (groups @ groups.sum(axis=0) - 1)[:, None]
    share = has.mean(axis=0)
    spread = share * (1 - share)
    kappa = ((has * others).mean(axis=0) - share**2) / (spread + 0.01)
    # The values of one feature stand or fall together.
    features = np.unique([tag.partition("=")[0] for tag in tags], return_inverse=True)[1]
    agreed = np.bincount(features, kappa * spread) / (np.bincount(features, spread) + 0.02) > KAPPA
    if len(cited):
        agreed &= np.bincount(features, share * cited.any(axis=0)) > CITED * np.bincount(features, share)
    return {tag for tag, feature in zip(tags, features, strict=True) if agreed[feature]}
