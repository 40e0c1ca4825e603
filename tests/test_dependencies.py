"""pyproject.toml lists just the libraries that the product imports."""

import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PACKAGES = {"grammars", "induction", "fst_export", "tui"}
IMPORT = re.compile(
    r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?(?:  #.*)?$)", re.MULTILINE
)
COMPILERS = {"pynini": "pynini", "pywrapfst": "pynini", "kaldifst": "kaldifst"}
"""Only one of these need be installed."""


def test_the_dependencies_are_what_the_source_imports():
    sources = (path.read_text("utf-8") for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    modules = {"".join(found) for source in sources for found in IMPORT.findall(source)}
    installed = packages_distributions()
    imported = {
        canonicalize_name(COMPILERS.get(module) or min(installed.get(module, [module]), key=len))
        for module in modules - PACKAGES - sys.stdlib_module_names
    }
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    assert imported == {canonicalize_name(Requirement(line).name) for line in listed}
