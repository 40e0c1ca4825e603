"""A grammar in, transducers and other formats out; and lookup in a compiled transducer.

Each name is imported when it is first used, so that `analyze` starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fst_export.expectations import Failure, TestReport, run_tests
    from fst_export.formats import FORMATS, export
    from fst_export.lookup import Analysis, Analyzer, Form, Generator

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

_MODULES = {
    "lookup": ("Analysis", "Analyzer", "Form", "Generator"),
    "formats": ("FORMATS", "export"),
    "expectations": ("Failure", "TestReport", "run_tests"),
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
