"""What was learnt from a grammar's glossed sentences, kept so that `gloss` starts at once.

It is a NumPy archive. Losing it loses nothing but the time that it takes to learn it again.
"""

from __future__ import annotations

import hashlib
import io
import zlib
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile

import numpy as np

from grammars.atomic import write_atomically
from grammars.model import Grammar
from grammars.scoring.inventory import glossed_classes
from induction.glossing.choosing.candidates import EVIDENCE
from induction.glossing.choosing.context import BITS, CONFIDENCE, Weights

_VERSION = 4
"""Raised whenever the same grammar would give other weights."""


class Learnt(NamedTuple):
    digest: str
    weights: Weights


def digest_of(grammar: Grammar) -> str:
    """A checksum of all that the weights depend on."""
    classes = glossed_classes(grammar)
    used = {name for cls in classes for name in cls.slots}
    basis = (
        _VERSION,
        grammar.orthography,
        [(x.form, x.lemma, x.morphs, x.gloss, x.count) for x in grammar.words if x.morphs],
        [(example.text, example.morphs, example.gloss) for example in grammar.examples],
        [(cls.id, [(lexeme.stem, lexeme.gloss) for lexeme in cls.listed]) for cls in classes],
        [(x.form, x.tags, x.gloss) for slot in grammar.slots if slot.name in used for x in slot.affixes],
    )
    return hashlib.sha256(repr(basis).encode()).hexdigest()


def read(path: Path) -> Learnt | None:
    """None if the file is missing, damaged or of another version."""
    try:
        saved = np.load(io.BytesIO(path.read_bytes()))
        evidence, confidence = tuple(saved["evidence"].tolist()), tuple(saved["confidence"].tolist())
        if (saved["version"], len(evidence), len(confidence)) != (_VERSION, len(EVIDENCE), len(CONFIDENCE)):
            return None
        pairs = np.zeros(1 << BITS, np.float32)
        pairs[np.unpackbits(saved["used"]).astype(bool)] = saved["pairs"]
        return Learnt(str(saved["digest"]), Weights(evidence, pairs, confidence, int(saved["sentences"])))
    except (OSError, EOFError, BadZipFile, zlib.error, ValueError, LookupError):
        return None


def write(path: Path, learnt: Learnt) -> None:
    weights, content = learnt.weights, io.BytesIO()
    pairs = np.zeros(1 << BITS) if weights.pairs is None else weights.pairs
    np.savez(
        content,
        version=_VERSION,
        digest=learnt.digest,
        evidence=weights.evidence,
        confidence=weights.confidence,
        sentences=weights.sentences,
        used=np.packbits(pairs != 0),
        pairs=pairs[pairs != 0].astype(np.float16),
    )
    write_atomically({path: content.getvalue()})
