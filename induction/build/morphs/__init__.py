"""The builder's step for analyses that come with morphs: glossed words and dictionary entries.

| Module | What it decides |
| --- | --- |
| `roots` | Which morph of a word is its root, and so the word's lemma and tags |
| `shapes` | Which letters of a word belong to each morph |
| `copies` | Which copies and infixes are processes |
| `lexemes`, `entries` | Which stems are one lexeme, and what a dictionary adds |
| `classes` | The classes of stems that have no part of speech |
| `slots`, `allomorphs` | The order of the affixes, and the conditions of their shapes |
| `proposing` | All of these, afresh, as a `Proposal` |
| `extending` | The quick change for one more word, until the next proposal |
"""

from induction.build.morphs.extending import extended
from induction.build.morphs.proposing import propose
from induction.build.morphs.roots import analysed

__all__ = ["analysed", "extended", "propose"]
