"""Whatever is done in whatever order, each statement that is not superseded holds in the transducers.

What must hold is worked out here from the steps alone, never from the grammar's own record of them.
`SEQUENCES=0:500 pytest tests/statements/test_sequences.py` tries the seeds from 0 to 499.
"""

import os
import random
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import pytest

from fst_export import Analyzer, Generator, export
from grammars import Grammar, label_cells, load, save, set_status
from grammars.edits.lexemes import remove_lexemes, set_forms
from grammars.edits.merge import merge
from grammars.errors import MorphError
from grammars.file import dumps, loads
from grammars.forms import Inflector
from grammars.history import History
from grammars.statements.record import rebased
from induction import Corpus, Row, teach_files
from induction.build import learn
from induction.methods import propose
from induction.pipeline import absorb
from induction.teaching.answers import answer, judge
from induction.teaching.tables import take_tables

VERBS = ["habl", "cant", "lleg", "mir", "salt", "pint", "bail", "tom", "pas", "dej", "llam", "gan"]
ENDINGS = {"ar": "V;NFIN", "ó": "V;PST;SG", "aron": "V;PST;PL", "aba": "V;IPFV;SG", "aban": "V;IPFV;PL"}
INFLECTED = list(ENDINGS)[1:]
NOUNS = ["kitu", "vuko", "zeki", "fuwe", "hoxi", "yuku", "wexo", "quki"]
WORDS = [stem + end for stem in VERBS for end in ENDINGS] + [x + end for x in NOUNS for end in ("", "s")]
CORPUS = Corpus(dict.fromkeys(WORDS, 3))
STEPS = 12


@cache
def proposal(method):
    return propose(CORPUS, method, {})


@dataclass
class Claims:
    """What has been said and not superseded. Verbs are known by their stems, and cells by their endings."""

    forms: dict = field(default_factory=dict)
    """By stem and ending: a form, and whether its tags were given."""
    wrong: set = field(default_factory=set)
    """The cells whose regular forms were replaced."""
    removed: set = field(default_factory=set)
    labels: set = field(default_factory=set)
    refused: set = field(default_factory=set)
    glosses: dict = field(default_factory=dict)
    files: dict = field(default_factory=dict)
    """The records that each file has."""

    def say(self, stem, ending, form, *, is_labelled=True):
        self.forms[stem, ending] = form, is_labelled
        self.wrong.discard((stem, ending))
        self.removed.discard(stem)
        self.refused.discard(form)


class Sitting:
    def __init__(self, chance, folder, grammar, claims, verbs=VERBS):
        self.chance, self.folder, self.claims, self.verbs = chance, folder, claims, verbs
        self.path, self.history, self.past = folder / "g.morph.toml", History(grammar), []
        folder.mkdir(exist_ok=True)

    @property
    def grammar(self):
        return self.history.grammar

    def step(self, names):
        name, claims = self.chance.choice(names), deepcopy(self.claims)
        print(self.folder.name, name)
        if (grammar := getattr(self, name)()) and self.history.record(grammar, name):
            self.past.append(claims)
        elif name != "undo" and not grammar:
            self.claims = claims

    def cell(self):
        """A cell of a verb, with its regular form or one that no other step has."""
        stem, ending = self.chance.choice(self.verbs), self.chance.choice(INFLECTED)
        form = stem + ending if self.chance.random() < 0.6 else f"{stem}{self.chance.choice('jxz')}{ending}"
        print("  ", stem, ending, form)
        return stem, ending, form

    def taught(self, name, text, way="paths"):
        (self.folder / name).write_text(text, "utf-8")
        files = {"paths": [], way: [self.folder / name]}
        return teach_files(self.grammar, corpus=CORPUS, folder=self.folder, **files)

    def listed(self, stem, ending):
        """A class that gives a verb's regular form, with the lexeme and the cells that do."""
        for cls in (cls for cls in self.grammar.classes if cls.inflects and not cls.slots):
            inflector = Inflector(self.grammar, cls)
            for lexeme in (
                x
                for x in cls.members
                if x.lemma == stem + "ar" and not (x.exceptions or x.stems or x.features)
            ):
                if cells := [x for x in cls.cells if stem + ending in inflector.forms(lexeme, x)]:
                    return cls, lexeme, cells
        return None, None, None

    def induce(self):
        return absorb(self.grammar, proposal(self.chance.choice(["default", "paramor"])), CORPUS)

    def learn(self):
        return learn(self.grammar, CORPUS)

    def approve(self):
        ids = [cls.id for cls in self.grammar.classes if self.chance.random() < 0.5]
        return set_status(self.grammar, ids, "approved")

    def undo(self):
        if self.past:
            self.history.undo()
            self.claims = self.past.pop()

    def rows(self):
        """A file of rows grows, or is taught again as it is."""
        rows = self.claims.files.setdefault(name := self.chance.choice(["a.tsv", "b.tsv"]), [])
        for stem, ending, form in (self.cell() for _ in range(self.chance.choice([0, 1, 3]))):
            if all(row[:2] != (stem, ending) for row in rows):
                rows.append((stem, ending, form))
                self.claims.say(stem, ending, form)
        text = "".join(f"{stem}ar\t{form}\t{ENDINGS[ending]}\n" for stem, ending, form in rows)
        return self.taught(name, text) if rows else None

    def treebank(self):
        rows = self.claims.files.setdefault("t.conllu", [])
        if (cell := self.cell())[:2] not in (row[:2] for row in rows):
            rows.append(cell)
            self.claims.say(*cell)
        lines = (
            f"1\t{form}\t{stem}ar\tV\t_\t{ENDINGS[ending][2:].replace(';', '|')}\t0\troot\t_\t_\n"
            for stem, ending, form in rows
        )
        return self.taught("t.conllu", "\n".join(lines) + "\n")

    def glossed(self):
        """A sentence is added to a glossed text, or its gloss is corrected there."""
        glosses = self.claims.files.setdefault("s.txt", {})
        noun = self.chance.choice(NOUNS[:4] if self.verbs[0] == VERBS[0] else NOUNS[4:])
        glosses[noun] = self.claims.glosses[noun] = self.chance.choice(["dog", "cat", "hen"])
        return self.taught(
            "s.txt", "".join(f"\\t {x}s\n\\m {x}-s\n\\g {y}-PL\n\\l Some\n\n" for x, y in glosses.items())
        )

    def tables(self):
        """A table is added to a file, or one of its forms is changed."""
        tables = self.claims.files.setdefault("t.tsv", {})
        stem, ending, form = self.cell()
        if stem in tables and tables[stem][ending] != form:
            tables[stem][ending] = form
            self.claims.say(stem, ending, form)
        elif stem not in self.claims.removed and not any(stem == x for x, _ in self.claims.forms):
            tables.setdefault(stem, {x: stem + x for x in ENDINGS})
            for ending, form in tables[stem].items():
                self.claims.say(stem, ending, form)
        rows = [
            Row(x + "ar", form, (*ENDINGS[y].split(";"),)) for x in tables for y, form in tables[x].items()
        ]
        (path := self.folder / "t.tsv").write_text(repr(rows), "utf-8")
        return take_tables(self.grammar, {path: rows}, self.folder, print, lambda *_: None)

    def answer(self):
        stem, ending, form = self.cell()
        self.claims.say(stem, ending, form)
        return learn(answer(self.grammar, form, stem + "ar", ENDINGS[ending]), CORPUS)

    def refuse(self):
        stem, ending, _ = self.cell()
        if any(word.form == stem + ending for word in self.grammar.words):
            return None
        self.claims.refused.add(stem + ending)
        if self.claims.forms.get((stem, ending), [""])[0] == stem + ending:
            del self.claims.forms[stem, ending]
        return judge(self.grammar, stem + ending, False)

    def by_hand(self, old, new):
        """The grammar after a lexeme's line is changed in an editor."""
        save(self.grammar, self.path)
        lines = self.path.read_text("utf-8").split("\n")
        start = lines.index(f'id = "{old[0].id}"')
        place = next(
            n
            for n in range(start, len(lines))
            if lines[n].startswith("  ") and f'"{old[1].lemma}"' in lines[n]
        )
        lines[place] = new
        self.path.write_text("\n".join(lines), "utf-8")
        return load(self.path)

    def irregular(self):
        stem, ending, _ = self.cell()
        cls, lexeme, cells = self.listed(stem, ending)
        if not cls:
            return None
        form = f"{stem}ü{ending}"
        self.claims.say(stem, ending, form, is_labelled=False)
        self.claims.wrong.add((stem, ending))
        if self.chance.random() < 0.5:
            return set_forms(self.grammar, cls.id, lexeme.stem, [cell.key for cell in cells], [form])
        forms = ", ".join(f'"{key}" = "{form}"' for key in {cell.key for cell in cells})
        line = f'  {{ lemma = "{lexeme.lemma}", stem = {list(lexeme.stem)}, exceptions = {{ {forms} }} }},'
        return self.by_hand((cls, lexeme), line)

    def remove(self):
        stem = self.chance.choice(self.verbs)
        cls, lexeme, _ = self.listed(stem, "aban")
        if not cls or sum(x.lemma == lexeme.lemma for each in self.grammar.classes for x in each.listed) > 1:
            return None
        print("  ", stem)
        self.claims.removed.add(stem)
        self.claims.forms = {cell: form for cell, form in self.claims.forms.items() if cell[0] != stem}
        if self.chance.random() < 0.5:
            return remove_lexemes(self.grammar, cls.id, [lexeme.stem])
        return self.by_hand((cls, lexeme), "")

    def label(self):
        stem, ending, _ = self.cell()
        cls, _, cells = self.listed(stem, ending)
        if not cls or len(cls.members) < len(VERBS) / 2:
            return None
        self.claims.labels.add(ending)
        labels = [cell.tags for cell in cells if cell.tags] + [("V", "MINE" + ending)]
        return label_cells(self.grammar, cls.id, {cells[0].template: list(dict.fromkeys(labels))})

    def unite(self):
        verbs = [
            cls.id
            for cls in self.grammar.classes
            if cls.inflects and all(x.lemma[:-2] in VERBS for x in cls.members)
        ]
        try:
            return merge(self.grammar, *self.chance.sample(verbs, 2)) if len(verbs) > 1 else None
        except MorphError:
            return None

    def colleague(self):
        """Someone takes a copy and works on half of the verbs, while this one goes on with the rest."""
        half, folder = len(VERBS) // 2, self.folder / f"other{self.chance.randrange(10**9)}"
        claims = deepcopy(self.claims)
        other = Sitting(self.chance, folder, rebased(self.grammar, self.folder, folder), claims, VERBS[half:])
        own = Sitting(self.chance, self.folder, self.grammar, deepcopy(self.claims), VERBS[:half])
        for sitting in (other, own, other, own):
            sitting.step(["answer", "irregular", "remove", "label", "refuse", "approve"])
        save(other.grammar, other.path)
        ours, theirs = own.claims, other.claims

        def is_theirs(claim):
            return (claim if isinstance(claim, str) else claim[0]).startswith(tuple(other.verbs))

        def both(name):
            return {x for x in getattr(ours, name) if not is_theirs(x)} | set(
                filter(is_theirs, getattr(theirs, name))
            )

        forms = {cell: (theirs if is_theirs(cell) else ours).forms[cell] for cell in both("forms")}
        sets = both("wrong"), both("removed"), ours.labels | theirs.labels, both("refused")
        self.claims = Claims(forms, *sets, ours.glosses, ours.files)
        return teach_files(own.grammar, [other.path], CORPUS, folder=self.folder)

    def check(self):
        claims, grammar = self.claims, loads(dumps(self.grammar))
        assert grammar == self.grammar
        grammar = set_status(
            grammar, [cls.id for cls in grammar.classes if cls.status != "rejected"], "approved"
        )
        export(grammar, self.folder, "g")
        analyzer, generator = (
            Analyzer(self.folder / "g.analyzer.fst"),
            Generator(self.folder / "g.generator.fst"),
        )

        def analyses(form, stem=""):
            return [text for text, _ in analyzer.exact(form) if not stem or text.startswith(stem + "ar+")]

        taught = {word.form for word in grammar.words}
        for (stem, ending), (form, is_labelled) in claims.forms.items():
            assert analyses(form, stem), form
            if is_labelled:
                analysis = f"{stem}ar+{ENDINGS[ending].replace(';', '+')}"
                assert analysis in analyses(form), form
                assert form in [word for word, _ in generator.exact(analysis)], analysis
        for stem, ending in claims.wrong:
            assert not analyses(stem + ending, stem), stem + ending
        for form, stem in ((stem + ending, stem) for stem in claims.removed for ending in INFLECTED):
            assert form in taught or not analyses(form, stem), form
        for ending in claims.labels:
            assert any(f"+MINE{ending}" in text for stem in VERBS for text in analyses(stem + ending)), ending
        assert not [form for form in claims.refused if analyses(form)]
        for noun, gloss in claims.glosses.items():
            assert {word.gloss for word in grammar.words if word.form == noun + "s"} == {f"{gloss}-PL"}
            assert analyses(noun + "s")


ALL = "induce learn approve undo rows rows treebank glossed tables answer refuse irregular irregular"
ALL += " remove label unite colleague"


@pytest.mark.parametrize("seed", range(*map(int, os.environ.get("SEQUENCES", "0:3").split(":"))))
def test_every_statement_holds_after_every_step(seed, tmp_path: Path):
    sitting = Sitting(random.Random(seed), tmp_path, absorb(Grammar(), proposal("default"), CORPUS), Claims())
    for _ in range(STEPS):
        sitting.step(ALL.split())
        sitting.check()
