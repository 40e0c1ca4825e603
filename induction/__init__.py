"""Text or tables in, proposed classes out."""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names

if TYPE_CHECKING:
    from induction.corpus import Corpus, read_corpus
    from induction.glossing import Glosser, confirm
    from induction.inspection import inspect_files
    from induction.paradigms import add_table
    from induction.pipeline import induce
    from induction.tables import Row, read_tables
    from induction.teaching import Scorer, ask, teach, teach_files, write_worksheet

__all__ = [
    "Corpus",
    "Glosser",
    "Row",
    "Scorer",
    "add_table",
    "ask",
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
        "corpus": "Corpus read_corpus",
        "glossing": "Glosser confirm",
        "inspection": "inspect_files",
        "paradigms": "add_table",
        "pipeline": "induce",
        "tables": "Row read_tables",
        "teaching": "Scorer ask teach teach_files write_worksheet",
    },
)
