"""Build: write the smallest grammar that gives some analyses and little else.

`learning` runs the whole stage, and `cost` states its objective. `builder` takes each part of speech through
these steps, in `part`:

| Module | What it decides |
| --- | --- |
| `labels` | Which tags are values of one feature, and which labels fill the gaps |
| `stems` | The citation affixes, and where each word's stem is |
| `changes` | Which stem changes are spelling rules, and which are named stems |
| `positions`, `segmenting`, `layout` | The slots, and whether to write them or whole endings |
| `varieties` | Which classes split, by the affixes that their lexemes choose together |
| `teacher` | The affixes that no word has shown |
| `tables`, `allomorphs`, `conditions`, `sounds` | The shapes of each cell and affix, and their conditions |
| `constraints`, `writing`, `leftovers`, `capitals` | How all that is written down |

`morphs` does the same for words that come cut into morphs, `formation` finds clitics and compounds, and
`verdicts` keeps the cells whose forms are likely to be words.
"""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names

if TYPE_CHECKING:
    from induction.build.learning import learn

__all__ = ["learn"]

__getattr__ = lazy_names(__name__, {"learning": "learn"})
