"""Dictionaries in the markers of the Multi-Dictionary Formatter (MDF), as Toolbox keeps them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from itertools import groupby, takewhile
from typing import NamedTuple

from grammars.lexicon import LexicalEntry, Sense
from induction.readers.annotated.headwords import (
    inflected,
    is_bound,
    kind_listed,
    kind_written,
    others,
    plain,
)
from induction.readers.annotated.markers import Field, examples_of, fields_of
from induction.readers.annotated.records import Entry, Record, Sentence, Skipped, Token
from induction.readers.annotated.roles import Roles, find_roles
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.toolbox import Bundle, sentence_of

_KIND = "an MDF dictionary"
_MEANING = re.compile(r"([gd])(?:([a-z])|[a-z]?[-_.]([\w-]+)|l\w*)")
"""A gloss or a definition, with the letter or the code of its language."""
_SUFFIXED = re.compile(r"(lx|lc|se|va|a|xv|pdv|sg|pl|ps|pdl|pd|x|xe)[-_.]([\w-]+)")
"""FLEx ends each marker in its writing system: `lc_Spa`, `ps_en`."""
_IDS = ("guid", "uuid", "id")
_USED = ("lx", "lc", "se", "hm", "sn", "va", "a", "mr", "ps", "pd", "pdl", "pdv", "rf", "xv", "dt", *_IDS)
_FORM = re.compile(r"sg|pl|rd|[1-4][sdp]|1[ei]")
_PERSONS = {"s": "sg", "d": "du", "p": "pl", "e": "pl excl", "i": "pl incl"}
_FOREIGN = re.compile(r"\|f[enrs]\{[^{}]*\}|(?<!\w)f[enrs]:\S+")
_STYLED = re.compile(r"\|[a-z]{1,3}\{([^{}]*)\}|(?<!\w)(?:f[venrsl]|u[cbi]|sc):(\S+)|\|[a-z]")


class _Meanings(NamedTuple):
    """The markers that say what a headword means, in one language."""

    gloss: str
    definition: str
    reversal: str


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    """The headwords that are words, and the example sentences."""
    fields = list(fields_of(blocks, chooser.path))
    fields = fields if chooser.asked("text", examples_of(fields)) else _standard(fields, "")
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
    everything = examples_of(fields)
    gloss, definition, language = _meanings(fields, chooser)
    pos = "".join(chooser.asked("pos", everything)[:1])
    if pos:
        fields = [
            x._replace(marker="ps") if x.marker == pos else x
            for x in fields
            if x.marker != "ps" or pos == "ps"
        ]
    fields = _standard(fields, language, chooser.asked("text", everything))
    articles = list(_articles(fields))
    bundles = [b.lines for article in articles for _, example in _examples(article) for b in example]
    named = (
        f"{role}={name}" for role in ("morphs", "translation") for name in chooser.asked(role, everything)
    )
    roles = find_roles(
        Chooser(chooser.path, ",".join(named) or None, chooser.notify, format=_KIND), bundles, "xv"
    )
    meanings = _Meanings(gloss, definition, f"r{language}" if len(language) == 1 else f"r_{language}")
    chooser.announce({"gloss": gloss or definition, "morphs": roles.morphs, "translation": roles.translation})
    used = {*_USED, *meanings, *asdict(roles).values()}
    if rest := [x for x in examples_of(fields) if x not in used and not _FORM.fullmatch(x)]:
        chooser.notify(f"Left out the fields {', '.join(rest[:40])} of {chooser.path}.")
    for article in articles:
        if plain(_vernacular(article[0].text)):
            yield from _entries(article, meanings, roles, chooser)
        else:
            yield Skipped(chooser.path, article[0].line, "it has no headword")


def _meanings(fields: Sequence[Field], chooser: Chooser) -> tuple[str, str, str]:
    """The markers of the glosses and of the definitions, and the language that they share.

    MDF has them in English, a national and a regional language. Any other marker that begins with `g` may be
    one more, or a group or a gender, and must have the variety of glosses.
    """
    values: dict[str, list[str]] = {}
    for field in fields:
        if _MEANING.fullmatch(field.marker):
            values.setdefault(field.marker, []).append(field.value.strip())
    markers: dict[str, dict[str, str]] = {}
    for marker, texts in values.items():
        kind, language = marker[0], _language_of(marker)
        is_standard = language in ("e", "n", "r") or len(language) > 1
        is_varied = 2 * len(set(texts)) > len(texts) and sum(map(len, texts)) > 2 * len(texts)
        if is_standard or (kind == "g" and language != "v" and is_varied):
            markers.setdefault(language, {}).setdefault(kind, marker)
    sizes = {language: max(len(values[x]) for x in own.values()) for language, own in markers.items()}
    most = max(sizes.values(), default=0)
    ranked = sorted(
        sizes,
        key=lambda x: (2 * sizes[x] < most, len(x) == 1 and x not in "enr", "g" not in markers[x], -sizes[x]),
    )
    names = {markers[x].get("g") or markers[x]["d"]: x for x in ranked if sizes[x] > most / 100}
    examples = examples_of(fields)
    asked = "".join(chooser.asked("gloss", examples)[:1])
    name = asked or chooser.language({name: examples[name] for name in names})
    language = names.get(name) or _language_of(name)
    own = markers.get(language, {})
    return "" if name == own.get("d") else name, own.get("d", ""), language


def _language_of(marker: str) -> str:
    found = _MEANING.fullmatch(marker)
    return (found[3] or found[2] or "e") if found else "e"


def _standard(fields: Sequence[Field], language: str, asked: Sequence[str] = ()) -> list[Field]:
    """The fields with MDF's own markers in place of FLEx's, for one writing system each."""
    markers = dict.fromkeys(field.marker for field in fields)
    suffixed = [found for marker in markers if (found := _SUFFIXED.fullmatch(marker))]
    systems = [found[2] for found in suffixed if found[0] in asked]
    vernacular = (systems or [found[2] for found in suffixed if found[1] == "lx"])[:1]
    renamed: dict[str, str] = {}
    for found in sorted(suffixed, key=lambda found: found[2] not in (language, *vernacular)):
        standard = "xe" if found[1] == "x" else found[1]
        if standard not in renamed.values() and standard not in markers:
            renamed[found[0]] = standard
    # FLEx repeats the lexeme form under its writing system.
    repeated = {f"lx_{system}" for system in vernacular} - renamed.keys()
    return [x._replace(marker=renamed.get(x.marker, x.marker)) for x in fields if x.marker not in repeated]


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


def _entries(
    article: Sequence[Field], meanings: _Meanings, roles: Roles, chooser: Chooser
) -> Iterator[Record]:
    """One entry for each part of speech."""
    lexeme, citation = _vernacular(article[0].text), _first(article, "lc")
    headword = plain(citation or lexeme) or plain(lexeme)
    bound = [item.replace("-", "") for item in _items(article, "mr") if item.endswith("-") and item[0] != "-"]
    variants = others(headword, [*_items(article, "va"), *_items(article, "a"), *bound[1:]])
    homonym = int(number) if re.fullmatch(r"[0-9]{1,4}", number := _first(article, "hm")) else 0
    parts: dict[str, list[Field]] = {}
    pos = _first(article, "ps")
    for field in article:
        pos = field.text if field.marker == "ps" else pos
        parts.setdefault(pos, []).append(field)
    stem = "".join(others(headword, [lexeme] if plain(lexeme) != headword else bound[:1]))
    opening = takewhile(lambda field: field.marker != "sn", article)
    identifier = next((field.text for field in opening if field.marker in _IDS), "")
    senses = tuple(
        dict.fromkeys(x for pos, fields in parts.items() for x in _senses(fields, pos, meanings, identifier))
    )
    kept = LexicalEntry(headword, "stem", senses, stem, variants, homonym, identifier)
    is_first = True
    for pos, fields in parts.items():
        # Reversal words are the nearest thing to glosses in an entry that has only a definition.
        glosses = _items(fields, meanings.gloss, ";") or _items(fields, meanings.reversal, ";")
        kind = kind_listed(lexeme, pos, glosses) if citation or pos else kind_written(lexeme)
        found = [r for name, bundles in _examples(fields) for r in sentence_of(bundles, roles, name, chooser)]
        yield from (record for record in found if isinstance(record, Skipped))
        yield Entry(
            headword,
            kind,
            pos,
            tuple(dict.fromkeys(each for each in glosses if each != "*")),
            "; ".join(_unstyled(field.text) for field in fields if field.marker == meanings.definition),
            homonym,
            stem,
            variants,
            tuple(_forms(fields, headword)),
            tuple(record for record in found if isinstance(record, Sentence)),
            _first(fields, "pd"),
            article[0].line,
            (replace(kept, kind=kind, bound=is_bound(lexeme, kind)),) * is_first,
        )
        is_first = False


def _senses(fields: Sequence[Field], pos: str, meanings: _Meanings, entry_id: str) -> Iterator[Sense]:
    """A sense for each `\\sn`, or for each gloss field where they are not numbered."""
    is_numbered = any(field.marker == "sn" for field in fields)
    groups: list[list[Field]] = [[]]
    for field in fields:
        is_again = field.marker == meanings.gloss and any(x.marker == field.marker for x in groups[-1])
        if field.marker == "sn" or (is_again and not is_numbered):
            groups.append([])
        groups[-1].append(field)
    found = []
    for group in groups:
        said = ([x for x in _items(group, marker, ";") if x != "*"] for marker in meanings)
        identifier = next((x.text for x in group if x.marker in _IDS and x.text != entry_id), "")
        found.append(Sense("; ".join(next(filter(None, said), [])), pos, identifier))
    yield from [sense for sense in found if sense.gloss or sense.id] or found[:1]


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
