"""A grammar in, transducers and other formats out; and lookup in a compiled transducer.

Each name is imported when it is first used, so that `analyze` starts quickly.
"""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names

if TYPE_CHECKING:
    from fst_export.expectations import Failure, TestReport, run_tests
    from fst_export.formats import FORMATS, export
    from fst_export.generation import Form, Generator
    from fst_export.lookup import Analysis, Analyzer

__all__ = [
    "FORMATS",
    "Analysis",
    "Analyzer",
    "Failure",
    "Form",
    "Generator",
    "TestReport",
    "export",
    "run_tests",
]

__getattr__ = lazy_names(
    __name__,
    {
        "lookup": "Analysis Analyzer",
        "generation": "Form Generator",
        "formats": "FORMATS export",
        "expectations": "Failure TestReport run_tests",
    },
)
