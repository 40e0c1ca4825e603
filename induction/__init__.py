"""Text or tables in, proposed classes out."""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names

if TYPE_CHECKING:
    from induction.asking import Scorer, ask, ask_checks, ask_forms
    from induction.asking.worksheet import write_worksheet
    from induction.glossing import Glosser, confirm
    from induction.pipeline import induce
    from induction.published.paradigms import add_table
    from induction.readers.corpus import Corpus, read_corpus
    from induction.readers.inspection import inspect_files
    from induction.readers.tables import Row, read_tables
    from induction.teaching.files import teach, teach_files

__all__ = [
    "Corpus",
    "Glosser",
    "Row",
    "Scorer",
    "add_table",
    "ask",
    "ask_checks",
    "ask_forms",
    "confirm",
    "induce",
    "inspect_files",
    "read_corpus",
    "read_tables",
    "teach",
    "teach_files",
    "write_worksheet",
]

__getattr__ = lazy_names(
    __name__,
    {
        "readers.corpus": "Corpus read_corpus",
        "glossing": "Glosser confirm",
        "readers.inspection": "inspect_files",
        "published.paradigms": "add_table",
        "pipeline": "induce",
        "readers.tables": "Row read_tables",
        "teaching.files": "teach teach_files",
        "asking": "Scorer ask ask_checks ask_forms",
        "asking.worksheet": "write_worksheet",
    },
)
