"""Build: write the smallest grammar that gives some analyses and little else."""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names

if TYPE_CHECKING:
    from induction.build.learning import learn

__all__ = ["learn"]

__getattr__ = lazy_names(__name__, {"learning": "learn"})
