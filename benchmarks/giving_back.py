"""Real files given back: glossed in place with half their analyses removed, and dictionaries as LIFT."""

import re
import subprocess
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import chdir
from itertools import count
from pathlib import Path

from lxml import etree

from benchmarks.common import cost, main, script, table
from grammars.file import load
from induction.readers.annotated import read_analyses

TEXTS = {
    "glossed/arta.eaf": "utf-8",
    "formats/apalai.flextext": "utf-8",
    "glossed/kalamang.flextext": "utf-8",
    "glossed/kakabe.toolbox.txt": "utf-8",
    "formats/pemon.toolbox.txt": "utf-8",
    "formats/pemon.shoebox.db": "cp1252",
    "formats/uspanteko.toolbox.txt": "utf-8",
    "formats/ancora.conllu": "utf-8",
}
_SCHEMAS = {".eaf": "EAFv3.0.xsd", ".flextext": "FlexInterlinear.xsd", ".lift": "lift-0.13.rng"}
_SIGNS = {"prefix": "{}-", "suffix": "-{}", "infix": "-{}-", "proclitic": "{}=", "enclitic": "={}"}


def run(data: Path) -> None:
    header = ["File", "Unglossed words", "Given a guess", "Input back", "Twice the same", "Guesses taught"]
    rows = (in_place(data, name, encoding) for name, encoding in TEXTS.items())
    table("Glossed in place", [*header, "Schema", "CPU s"], rows)
    header = ["Taught", "Entries", "Entries added", "Senses added", "Elements dropped", "Schema"]
    table("LIFT back", header, (lift_back(data, name) for name in ("apalai.lift", "enggano.lift")))
    table(
        "Morphs that FLEx would link", ["Grammar", "Known morphs", "To an entry", "To a sense"], _links(data)
    )


def _morph_tui(*arguments: object) -> None:
    subprocess.run([script("morph-tui"), *map(str, arguments)], check=True, capture_output=True)


def is_valid(data: Path, path: Path) -> bool:
    schema = etree.parse(data / "schemas" / _SCHEMAS[path.suffix])
    return (etree.RelaxNG if path.suffix == ".lift" else etree.XMLSchema)(schema).validate(etree.parse(path))


def halved(text: str, suffix: str) -> str:
    """Without the analysis of every other word, or in ELAN and Toolbox of every other stretch of text."""
    numbers = count()

    def every_other(pattern: str, change: object) -> str:
        return re.sub(pattern, lambda found: change(found[0]) if next(numbers) % 2 else found[0], text)

    if suffix == ".flextext":
        analysis = r'(?s)\s*<morphemes.*?</morphemes>|\s*<item type="(gls|pos)".*?</item>'
        return every_other(r"(?s)<word[ >].*?</word>", lambda word: re.sub(analysis, "", word))
    if suffix == ".conllu":
        return every_other(r"(?m)^\d+(\t[^\t\n]*){5}", lambda row: "\t".join([*row.split("\t")[:2], *"____"]))
    if suffix == ".eaf":
        root = etree.fromstring(text.encode())
        words = root.findall("TIER[@TIER_ID='grammatical_words']//REF_ANNOTATION")
        bare = set(list(dict.fromkeys(word.get("ANNOTATION_REF") for word in words))[1::2])
        gone = {word.get("ANNOTATION_ID") for word in words if word.get("ANNOTATION_REF") in bare}
        for each in root.findall(".//REF_ANNOTATION"):
            if {each.get("ANNOTATION_ID"), each.get("ANNOTATION_REF")} & gone:
                gone.add(each.get("ANNOTATION_ID"))
                each.getparent().getparent().remove(each.getparent())
        return etree.tostring(root, encoding="unicode")
    analysis = r"(?m)^\\(mb?|g[a-z]?|ps?)\b.*\n"
    return every_other(r"(?ms)^\\tx? .*?(?=^\\tx? |\Z)", lambda bundle: re.sub(analysis, "", bundle))


def without_ours(text: str, suffix: str) -> str:
    """A glossed file less all that is marked as ours, by patterns that share no code with the writers."""

    def row(found: re.Match[str]) -> str:
        cells = found[0].split("\t")
        ours = {
            name for names in re.findall(r"Guess\w*=\?\w+,([^|]*)", cells[9]) for name in names.split(",")
        }
        misc = [x for x in cells[9].split("|") if x.split("=")[0] not in {*ours, "Guess", "GuessGloss"}]
        names = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS")
        kept = ("_" if name in ours else cell for name, cell in zip(names, cells, strict=False))
        return "\t".join([*kept, "|".join(misc) or "_"])

    if suffix == ".conllu":
        return re.sub(r"(?m)^\d+\t[^\r\n]*", row, text)
    patterns = {
        ".flextext": r'(?s)\s*<(morphemes|item)[^>]* analysisStatus="guess".*?</\1>',
        ".eaf": r'(?s)\s*<TIER [^>]*"guess_.*?</TIER>|\s*<LINGUISTIC_TYPE [^>]*"guess_[^>]*>',
    }
    return re.sub(patterns.get(suffix, r"(?m)^\\guess_.*\n"), "", text)


def in_place(data: Path, name: str, encoding: str) -> list[object]:
    suffix, options = Path(name).suffix, ("--encoding", encoding)
    text = halved((data / name).read_bytes().decode(encoding), suffix)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        half, once, twice = (Path(f"{stem}{suffix}") for stem in ("half", "once", "twice"))
        half.write_bytes(text.encode(encoding))
        _morph_tui("teach", half, "-g", "a.morph.toml", *options)
        _morph_tui("gloss", half, "-g", "a.morph.toml", "-o", once, *options)
        seconds = cost([script("morph-tui"), "gloss", once, "-g", "a.morph.toml", "-o", twice, *options])
        _morph_tui("teach", once, "-g", "b.morph.toml", *options)
        first, second = load(Path("a.morph.toml")), load(Path("b.morph.toml"))
        taught = len({*first.words, *first.examples} ^ {*second.words, *second.examples})
        before, after = (
            [
                word
                for x in read_analyses(path, encoding=encoding).sentences
                for word in x.tokens
                if word.is_word
            ]
            for path in (half, once)
        )
        return [
            Path(name).name,
            sum(not word.is_analysed for word in before),
            sum(word.is_guess for word in after) - sum(word.is_guess for word in before),
            without_ours(once.read_bytes().decode(encoding), suffix) == without_ours(text, suffix),
            once.read_bytes() == twice.read_bytes(),
            taught,
            f"{is_valid(data, once)} (input {is_valid(data, half)})" if suffix in _SCHEMAS else "",
            seconds.cpu_seconds,
        ]


def _elements(entry: etree._Element) -> Counter[tuple[object, ...]]:
    def described(element: etree._Element) -> tuple[object, ...]:
        attributes = sorted(pair for pair in element.attrib.items() if pair[0] != "dateModified")
        path = (above.tag for above in element.iterancestors())
        return (*path, element.tag, *attributes, (element.text or "").strip(), (element.tail or "").strip())

    return Counter(map(described, entry.iter(etree.Element)))


def lift_back(data: Path, name: str) -> list[object]:
    """FLEx matches an entry by its guid and a sense by its id, and adds whatever has no match."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        _morph_tui("teach", data / "lexicons" / name, "-g", "a.morph.toml")
        _morph_tui("export", "-g", "a.morph.toml", "--format", "lift")
        theirs, ours = (
            etree.parse(path).findall("entry") for path in (data / "lexicons" / name, Path("a.lift"))
        )
        by_guid = {entry.get("guid"): entry for entry in ours}
        senses = {sense.get("id") for entry in theirs for sense in entry.iter("sense", "subsense")}
        nothing = etree.Element("entry")
        return [
            name,
            len(theirs),
            len(ours) - sum(entry.get("guid") in by_guid for entry in theirs),
            sum(sense.get("id") not in senses for entry in ours for sense in entry.iter("sense", "subsense")),
            sum((_elements(x) - _elements(by_guid.get(x.get("guid"), nothing))).total() for x in theirs),
            is_valid(data, Path("a.lift")),
        ]


def linked(text: Path, lexicon: Path) -> list[object]:
    """FLEx takes the entries whose lexeme form is a morph's `cf`, and chooses by `hn` and the gloss."""
    entries = defaultdict(list)
    for entry in etree.parse(lexicon).findall("entry"):
        kind = entry.find("trait[@name='morph-type']").get("value")
        form = entry.findtext("lexical-unit/form/text", "")
        bare = form if kind == "circumfix" else form.strip("-=*")
        entries[_SIGNS.get(kind, "*{}" if kind.startswith("bound") else "{}").format(bare)].append(entry)
    known = to_entry = to_sense = 0
    for morph in etree.parse(text).iter("morph"):
        items = {item.get("type"): item.text for item in morph}
        if "???" not in items.get("gls", "???"):
            found = entries.get(items.get("cf"), [])
            found = [x for x in found if x.get("order", "0") == items.get("hn", "0")] or found
            glosses = {gloss.text for entry in found for gloss in entry.iterfind("sense/gloss/text")}
            known, to_entry, to_sense = (
                known + 1,
                to_entry + bool(found),
                to_sense + (items["gls"] in glosses),
            )
    return [known, f"{to_entry / known:.1%}", f"{to_sense / known:.1%}"]


def _links(data: Path) -> Iterator[list[object]]:
    """Each is glossed as plain text, and linked to the dictionary that was taught, or else to ours."""
    apalai, enggano = data / "lexicons" / "apalai.lift", data / "lexicons" / "enggano.lift"
    text, kalamang = data / "formats" / "apalai.flextext", data / "glossed" / "kalamang.flextext"
    cases = [([apalai], text, apalai), ([apalai, text], text, apalai), ([enggano], enggano, enggano)]
    for taught, source, lexicon in [*cases, ([kalamang], kalamang, Path("a.lift"))]:
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            found = read_analyses(source)
            sentences = [*found.sentences, *(x for entry in found.entries for x in entry.examples)]
            Path("plain.txt").write_text("\n".join(x.written for x in sentences), "utf-8")
            _morph_tui("teach", *taught, "-g", "a.morph.toml")
            _morph_tui("gloss", "plain.txt", "-g", "a.morph.toml", "-o", "a.flextext")
            _morph_tui("export", "-g", "a.morph.toml", "--format", "lift")
            assert is_valid(data, Path("a.flextext")) and is_valid(data, Path("a.lift"))
            yield [" and ".join(path.name for path in taught), *linked(Path("a.flextext"), lexicon)]
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        _morph_tui("induce", "--demo", "-g", "a.morph.toml", "--approve", 1000)
        _morph_tui("gloss", load(Path("a.morph.toml")).sources[0].path, "-o", "a.flextext")
        _morph_tui("export", "--format", "lift")
        yield ["The demo, approved and unglossed", *linked(Path("a.flextext"), Path("a.lift"))[:2], ""]


if __name__ == "__main__":
    main(run)
