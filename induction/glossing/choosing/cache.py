"""What was learnt from a grammar's glossed words and sentences, kept so that `gloss` starts at once.

It is gzipped JSON. Losing it loses nothing but the time that it takes to learn it again.
"""

from __future__ import annotations

import gzip
import hashlib
import json
import zlib
from pathlib import Path
from typing import NamedTuple

from grammars.atomic import write_atomically
from grammars.model import Grammar
from induction.glossing.choosing.candidates import EVIDENCE
from induction.glossing.choosing.context import Weights
from induction.glossing.choosing.lexicon import Shapes
from induction.glossing.morphs import METHOD

_VERSION = 2
"""Raised whenever the same grammar would give other weights."""


class Learnt(NamedTuple):
    digest: str
    shapes: Shapes
    weights: Weights


def digest_of(grammar: Grammar) -> str:
    """A checksum of all that the weights depend on."""
    classes = [cls for cls in grammar.classes if cls.method == METHOD]
    used = {name for cls in classes for name in cls.slots}
    basis = (
        _VERSION,
        list(EVIDENCE),
        grammar.orthography,
        [
            (word.form, word.lemma, word.morphs, word.gloss, word.count)
            for word in grammar.words
            if word.morphs
        ],
        [(example.text, example.morphs, example.gloss) for example in grammar.examples],
        [(cls.id, [(lexeme.stem, lexeme.gloss) for lexeme in cls.listed]) for cls in classes],
        [(x.form, x.tags, x.gloss) for slot in grammar.slots if slot.name in used for x in slot.affixes],
    )
    return hashlib.sha256(repr(basis).encode()).hexdigest()


def read(path: Path) -> Learnt | None:
    """None if the file is missing or damaged."""
    try:
        saved = json.loads(gzip.decompress(path.read_bytes()))
        shapes = {(form, morphs): cut for form, morphs, *cut in saved["shapes"] if "".join(cut) == form}
        evidence = tuple(float(saved["evidence"][name]) for name in EVIDENCE)
        return Learnt(
            saved["digest"], shapes, Weights(evidence, dict(saved["cues"]), int(saved["sentences"]))
        )
    except (OSError, EOFError, zlib.error, ValueError, KeyError, TypeError):
        return None


def write(path: Path, learnt: Learnt) -> None:
    saved = {
        "digest": learnt.digest,
        "shapes": [[*key, *cut] for key, cut in learnt.shapes.items()],
        "evidence": dict(zip(EVIDENCE, learnt.weights.evidence, strict=True)),
        "sentences": learnt.weights.sentences,
        "cues": learnt.weights.cues,
    }
    write_atomically({path: gzip.compress(json.dumps(saved, separators=(",", ":")).encode(), 3, mtime=0)})
