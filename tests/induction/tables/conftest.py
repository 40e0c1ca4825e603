import pytest
from openpyxl import Workbook

from induction.readers.tables import read_tables


@pytest.fixture
def notices():
    return []


@pytest.fixture
def read(tmp_path, notices):
    def save_and_read(content, name="table", reader=lambda path, **options: read_tables([path], **options)):
        path = tmp_path / name
        if isinstance(content, Workbook):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return reader(path, notify=notices.append)

    return save_and_read
