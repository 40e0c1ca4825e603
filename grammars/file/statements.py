"""Reading and writing what a person has said: the file's `[taught]` and `[superseded]` tables."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import get_args

from grammars.errors import MorphError
from grammars.file.checks import taught_flaws
from grammars.file.fields import Fields
from grammars.file.lexicon import read_entries
from grammars.file.values import inline, one_or_array, quoted, tag_list, unless
from grammars.model import Decision, Example, Grammar, Names, Source, Statement, Subject, Verdict, Word

LISTS: dict[str, type[Statement]] = {
    "decisions": Decision,
    "words": Word,
    "verdicts": Verdict,
    "examples": Example,
}

_SOURCE = ("path", "checksum", "encoding", "tier", "said", "earlier")
_WORD = ("form", "lemma", "tags", "morphs", "gloss", "count", "note", "source")
_LINES = ("text", "morphs", "gloss", "translation", "former_morphs", "former_gloss")
_SUBJECTS = get_args(Subject)
_SAYINGS = ("status", "forms", "gloss", "morphs", "note", "name", "part_of_speech", "letters", "renamed")
_DECISION = (*_SUBJECTS, *_SAYINGS, "tags", "pos", "lemmas", "words", "never", "source")


def read_statements(top: Fields, grammar: Grammar) -> Grammar:
    taught = top.table("taught", [*LISTS, "skipped", "files", "entries"])
    old = top.table("superseded", list(LISTS))
    return replace(
        grammar,
        decisions=tuple(_decisions(taught)),
        words=tuple(_words(taught)),
        verdicts=tuple(_verdicts(taught)),
        examples=tuple(_examples(taught)),
        skipped=taught.texts("skipped"),
        taught_files=read_sources(taught, "files"),
        entries=read_entries(taught, "entries"),
        superseded=(*_decisions(old), *_words(old), *_verdicts(old), *_examples(old)),
    )


def read_sources(table: Fields, key: str) -> tuple[Source, ...]:
    return tuple(_source(fields) for fields in table.tables(key, _SOURCE) if fields.has("path"))


def _source(fields: Fields) -> Source:
    # To a file system, two normal forms of a name may be two files.
    path = fields.verbatim("path") or ""
    if "\0" in path:
        fields.fault(f"the path {path!r} has a null character", "path")
    how = fields.optional("encoding"), fields.optional("tier")
    return Source(path, fields.text("checksum"), *how, fields.text("said"), fields.text("earlier"))


def _said_by(fields: Fields) -> Names:
    return fields.texts("source") if "source" in fields.values else ()


def _words(table: Fields) -> Iterator[Word]:
    for fields in table.tables("words", _WORD):
        if fields.has("form"):
            form, morphs, gloss, note = map(fields.text, ("form", "morphs", "gloss", "note"))
            lemma, tags, sources = fields.text("lemma", form), fields.tags(), _said_by(fields)
            yield fields.built(Word(form, lemma, tags, morphs, gloss, fields.count(), note, sources))


def _examples(table: Fields) -> Iterator[Example]:
    for fields in table.tables("examples", (*_LINES, "source")):
        if fields.has("text"):
            text, morphs, gloss, translation, *former = map(fields.text, _LINES)
            yield Example(text, morphs, gloss, translation, former[0], former[1], _said_by(fields))


def _verdicts(table: Fields) -> Iterator[Verdict]:
    for fields in table.tables("verdicts", ("form", "is_word", "source")):
        if "is_word" not in fields.values:
            fields.fault("a verdict needs is_word = true or is_word = false")
        elif fields.has("form"):
            yield Verdict(fields.text("form"), fields.flag("is_word"), _said_by(fields))


def _decisions(table: Fields) -> Iterator[Decision]:
    for fields in table.tables("decisions", _DECISION):
        subjects, sayings = ([key for key in keys if key in fields.values] for keys in (_SUBJECTS, _SAYINGS))
        if len(subjects) != 1 or len(sayings) != 1:
            fields.fault(f"a decision has one of {', '.join(_SUBJECTS)}, and one of {', '.join(_SAYINGS)}")
            continue
        [about], [says] = subjects, sayings
        if says == "status":
            fields.choice("status", ("approved", "rejected"), "approved")
        scope = fields.tags(), fields.text("pos"), fields.texts("lemmas"), fields.texts("words")
        yield Decision(
            about,
            fields.text(about),
            says,
            fields.texts(says),
            *scope,
            fields.texts("never"),
            _said_by(fields),
        )


def write_source(source: Source) -> str:
    return inline(
        path=quoted(source.path.replace("\0", "\ufffd")),
        checksum=unless(source.checksum),
        encoding=unless(source.encoding, None),
        tier=unless(source.tier, None),
        said=digests(source.said),
        earlier=digests(source.earlier),
    )


def digests(text: str) -> str | None:
    """As a literal string, which is read many times faster than one that may hold escapes."""
    return f"'{text}'" if text and text.isprintable() and "'" not in text else unless(text)


def write_statement(statement: Statement) -> str:
    return _written(statement, statement.sources, False)


def write_superseded(statement: Statement) -> str:
    return _written(statement, statement.sources, True)


@lru_cache(maxsize=1 << 17)
def _written(statement: Statement, sources: Names, is_superseded: bool) -> str:
    """The sources are an argument since statements that differ only in those are equal."""
    source = _names(sources)
    match statement:
        case Word():
            for flaw in taught_flaws([statement]):
                raise MorphError(f"The grammar cannot be saved: {flaw.cause}.")
            form, lemma = quoted(statement.form), unless(statement.lemma, statement.form)
            # The order of the keys differs, so that a search for a word in force finds no superseded one.
            head = {"lemma": lemma, "form": form} if is_superseded else {"form": form, "lemma": lemma}
            return inline(
                **head,
                tags=tag_list(statement.tags),
                morphs=unless(statement.morphs),
                gloss=unless(statement.gloss),
                count=None if statement.count == 1 else str(statement.count),
                note=unless(statement.note),
                source=source,
            )
        case Example():
            lines = {key: unless(getattr(statement, key)) for key in _LINES[1:]}
            return inline(text=quoted(statement.text), **lines, source=source)
        case Verdict():
            return inline(form=quoted(statement.form), is_word=str(statement.is_word).lower(), source=source)
        case Decision():
            return inline(
                **{statement.about: quoted(statement.name)},
                tags=tag_list(statement.tags),
                **{statement.says: one_or_array(statement.value)},
                pos=unless(statement.pos),
                lemmas=_names(statement.lemmas),
                words=_names(statement.words),
                never=_names(statement.never),
                source=source,
            )


def _names(names: Names) -> str | None:
    return one_or_array(names) if names else None
