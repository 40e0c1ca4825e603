"""Dictionaries in the markers of the Multi-Dictionary Formatter (MDF), as Toolbox keeps them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from induction.readers.annotated.headwords import inflected, kind_written, others, plain
from induction.readers.annotated.markers import Field, examples_of, fields_of
from induction.readers.annotated.records import Entry, Record, Sentence, Skipped, Token
from induction.readers.annotated.roles import Roles, find_roles
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.toolbox import Bundle, sentence_of

_KIND = "an MDF dictionary"
_GLOSS = re.compile(r"g[a-uw-z]|g[a-z]?[-_.]\w+|gl\w*")
_FORM = re.compile(r"sg|pl|rd|[1-4][sdp]|1[ei]")
_PERSONS = {"s": "sg", "d": "du", "p": "pl", "e": "pl excl", "i": "pl incl"}
_AFFIX = re.compile(r"(pre?f|su?f|af|inf?x|infix|circ|.*clit)", re.IGNORECASE)
_FOREIGN = re.compile(r"\|f[enrs]\{[^{}]*\}|(?<!\w)f[enrs]:\S+")
_STYLED = re.compile(r"\|[a-z]{1,3}\{([^{}]*)\}|(?<!\w)(?:f[venrsl]|u[cbi]|sc):(\S+)|\|[a-z]")


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    """The headwords that are words, and the example sentences."""
    fields = list(fields_of(blocks, chooser.path))
    examples = examples_of(fields)
    chosen = chooser.choose(_KIND, examples, [name for name in ("lx", "lc", "se", "xv") if name in examples])
    if chooser.asked("text", examples):
        yield from (_vernacular(field.text) for field in fields if field.marker in chosen)
        return
    for article in _articles(fields):
        headword = _first(article, "lc") or _vernacular(article[0].text)
        if kind_written(headword) in ("stem", "phrase"):
            yield headword
        yield from (_vernacular(field.text) for field in article if field.marker == "xv")


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    fields = [field for field in fields_of(blocks, chooser.path) if field.value.strip()]
    chooser.format = _KIND
    examples = examples_of(fields)
    counts = Counter(field.marker for field in fields if _GLOSS.fullmatch(field.marker))
    articles = list(_articles(fields))
    markers = [marker for marker, count in counts.most_common() if count > len(articles) / 100]
    gloss = "".join(chooser.asked("gloss", examples)[:1]) or chooser.language(
        {m: examples[m] for m in markers}
    )
    bundles = [b.lines for article in articles for _, example in _examples(article) for b in example]
    roles = find_roles(Chooser(chooser.path, None, chooser.notify, format=_KIND), bundles, "xv")
    for article in articles:
        if plain(_vernacular(article[0].text)):
            yield from _entries(article, gloss, roles, chooser)
        else:
            yield Skipped(chooser.path, article[0].line, "it has no headword")


def _articles(fields: Sequence[Field]) -> Iterator[list[Field]]:
    """The fields of each entry and subentry."""
    article: list[Field] = []
    for field in fields:
        if field.marker == "lx" or (field.marker == "se" and field.value.strip()):
            if article:
                yield article
            article = [field]
        elif article:
            article.append(field)
    if article:
        yield article


def _entries(article: Sequence[Field], gloss: str, roles: Roles, chooser: Chooser) -> Iterator[Record]:
    """One entry for each part of speech."""
    lexeme, citation = _vernacular(article[0].text), _first(article, "lc")
    headword = plain(citation or lexeme) or plain(lexeme)
    bound = [item.replace("-", "") for item in _items(article, "mr") if item.endswith("-") and item[0] != "-"]
    variants = others(headword, [*_items(article, "va"), *_items(article, "a"), *bound[1:]])
    homonym = _first(article, "hm")
    parts: dict[str, list[Field]] = {}
    pos = _first(article, "ps")
    for field in article:
        pos = field.text if field.marker == "ps" else pos
        parts.setdefault(pos, []).append(field)
    language = gloss[1:] if len(gloss) == 2 else "e"
    for pos, fields in parts.items():
        # Reversal words are the nearest thing to glosses in an entry that has only a definition.
        glosses = _items(fields, gloss or "ge", ";") or _items(fields, f"r{language}", ";")
        kind = kind_written(lexeme)
        is_affix = _AFFIX.match(pos) or not (citation or pos) or all(map(str.isupper, glosses or [""]))
        if kind in ("prefix", "suffix", "infix") and not is_affix:
            kind = "stem"
        stem = plain(lexeme) if plain(lexeme) != headword else "".join(bound[:1])
        found = [r for name, bundles in _examples(fields) for r in sentence_of(bundles, roles, name, chooser)]
        yield from (record for record in found if isinstance(record, Skipped))
        yield Entry(
            headword,
            kind,
            pos,
            tuple(dict.fromkeys(each for each in glosses if each != "*")),
            "; ".join(_unstyled(field.text) for field in fields if field.marker == f"d{language}"),
            int(homonym) if re.fullmatch(r"[0-9]{1,4}", homonym) else 0,
            stem if stem != headword else "",
            variants,
            tuple(_forms(fields, headword)),
            tuple(record for record in found if isinstance(record, Sentence)),
            _first(fields, "pd"),
            article[0].line,
        )


def _forms(fields: Sequence[Field], headword: str) -> Iterator[Token]:
    label = ""
    for field in fields:
        marker = field.marker
        if marker == "pdl":
            label = field.text
        elif marker == "pdv" or _FORM.fullmatch(marker):
            own = f"{marker[0]} {_PERSONS[marker[1]]}" if marker[0].isdigit() else marker
            for item in _items([field], marker):
                if plain(item):
                    yield inflected(headword, item, label if marker == "pdv" else own)


def _examples(fields: Sequence[Field]) -> Iterator[tuple[str, list[Bundle]]]:
    """Each example's reference and bundles. One that is glossed may be wrapped before its translation."""
    for is_example, run in groupby(fields, lambda field: field.marker[0] == "x" or field.marker == "rf"):
        reference = ""
        bundles: list[Bundle] = []
        for field in run if is_example else ():
            last = bundles[-1].lines if bundles else {}
            is_wrapped = len(last) > 2 and not last.keys() & {"xe", "xn", "xr"}
            if bundles and (field.marker == "rf" or (field.marker == "xv" and not is_wrapped)):
                yield reference, bundles
                reference, bundles = "", []
            if field.marker == "rf":
                reference = field.text
            elif field.marker == "xv":
                bundles.append(Bundle(field.line, {"xv": _vernacular(field.value)}))
            elif bundles:
                bundles[-1].add(field.marker, field.value)
        if bundles:
            yield reference, bundles


def _first(fields: Sequence[Field], marker: str) -> str:
    return next((_vernacular(f.text) for f in fields if f.marker == marker and f.value.strip()), "")


def _items(fields: Sequence[Field], marker: str, separators: str = ",;") -> list[str]:
    texts = (_unstyled(field.text) for field in fields if field.marker == marker)
    return [item.strip() for each in texts for item in re.split(f"[{separators}]", each) if item.strip()]


def _vernacular(text: str) -> str:
    """Without the stretches that are marked as another language's."""
    return _unstyled(_FOREIGN.sub("", text)).strip()


def _unstyled(text: str) -> str:
    """Without the codes for fonts and styles: `fv:word`, `|fv{some words}` and `|bword|r`."""
    return _STYLED.sub(lambda code: code[1] or (code[2] or "").replace("_", " "), text)
