import pytest

from fst_export import export
from tests.fst_export.samples import BUNDLED, bundled


@pytest.fixture(scope="session")
def exported(tmp_path_factory):
    """A folder with the transducers of every bundled grammar."""
    folder = tmp_path_factory.mktemp("bundled")
    for name in BUNDLED:
        export(bundled(name), folder, name)
    return folder
