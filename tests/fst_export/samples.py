"""Grammars for the export tests: the bundled ones, an awkward one, and seeded random ones."""

import random
from dataclasses import replace
from functools import cache
from pathlib import Path

import grammars
from grammars import leipzig
from grammars.contexts import Context
from grammars.file import load
from grammars.formed import formed_pairs
from grammars.forms import approved_readings
from grammars.inheritance import inherit
from grammars.model import Affix, Allomorph, Cell, Grammar, InflectionClass, Lexeme, Slot, SpellingRule, Word
from grammars.orthography import Orthography
from grammars.processes import Process
from grammars.spelling import Item, LetterSet, Rewrite
from grammars.template import Template

EXAMPLES = Path(grammars.__file__).parent / "examples"
BUNDLED = ["spanish", "german", "turkish", "swahili", "tagalog"]
AWKWARD = [
    *("ka[PL]", "a[12]", "a[/]", "a\\b", "a+b", "a{1}", "*ka", "ma0", "a b", "một", "ba:a:ka", "ka'a", "0"),
    *("ɛ́kɔ̀", "किताबें", "می‌روم", "<script>", "=1+1", "!oa", 'a"b', "a;b", "#", "50%", "@0@", "a^b", "?"),
    *("END", "LEXICON", "\uf8fe\uf8ff", "😀", "[BOS]"),
]


@cache
def bundled(name):
    return load(EXAMPLES / f"{name}.morph.toml")


@cache
def pairs(grammar):
    """The truth: each word with each of its analyses."""
    formed = set(formed_pairs(grammar) if grammar.formation.patterns else ())
    return {(reading.word, reading.analysis) for reading in approved_readings(grammar)} | formed


def make_class(id, cells, stems, **fields):
    """An approved class from templates with their tags, such as `{1}s=PL`. The first one cites a stem."""
    made = tuple(
        Cell(Template.parse(template), tuple(filter(None, tags.split(";"))))
        for template, _, tags in (cell.partition("=") for cell in cells)
    )
    citation = made[0].template
    parts = [(stem,) if isinstance(stem, str) else stem for stem in stems]
    lexemes = tuple(Lexeme(citation.fill(stem), stem) for stem in parts)
    return InflectionClass(id, made, lexemes, citation, **{"status": "approved", **fields})


def rule(text, *classes):
    return SpellingRule(Rewrite.parse(text), "approved", classes)


def awkward(*, rules):
    cells = ["{1}=SG", "{1}0=Cl10", "!{1} ɔ̀=a b", "{1}%<:>", "{1}@=x;y"]
    slot = Slot("my slot!", "before", (Affix("ǃ0", ("Cl10",)), Affix("; ", ()), Affix("", ("b",))))
    classes = (
        make_class("END", cells, AWKWARD, pos="N", name="a\nname", slots=(slot.name,)),
        make_class("0 #", cells[:3], AWKWARD[:14]),
    )
    spelling = (
        rule("ɔ̀, \\0, ] -> ɛ́, %, {B} / _ + \\0".replace("{B}", "B"), "END"),
        rule('Ø -> \\ " / b + _ @'),
    )
    return Grammar(classes, (slot,), spelling if rules else ())


def random_grammar(seed, alphabets=("ab", "abc", ("ɛ", "ɛ́", "a"), "a[1]\\+ 0{", "a\uf8fe\uf8ff")):
    """A small grammar over so few letters that its rules often apply, overlap and feed one another."""
    pick = random.Random(seed)
    letters = pick.choice(alphabets)

    def text(least=0, most=2):
        return "".join(pick.choices(letters, k=pick.randint(least, most)))

    def some(make, least, most):
        return tuple(dict.fromkeys(make() for _ in range(pick.randint(least, most))))

    def tags():
        return some(lambda: pick.choice(["SG", "PL", "Cl10", "V", "1"]), 0, 2)

    def item():
        repeat = pick.choice(["", "", "*", "?"])
        options = [Item("letters", some(lambda: text(1), 1, 2), repeat), Item("set", ("V",), repeat)]
        return pick.choice([*options, Item("boundary")])

    def rewrite():
        sides = [list(some(item, 0, 2)), list(some(item, 0, 2))]
        side = pick.choice(sides)
        side.insert(pick.randint(0, len(side)), Item("boundary"))
        left, right = (Item("edge"),) * (pick.random() < 0.15), (Item("edge"),) * (pick.random() < 0.15)
        olds = pick.choice([("",), (text(1),), tuple(dict.fromkeys([letters[-1], letters[0] + text(1, 1)]))])
        changes = tuple((old, text(not old)) for old in olds)
        return Rewrite(changes, (*left, *sides[0]), (*sides[1], *right))

    def inflection_class(number):
        arity = pick.choice([1, 1, 2, 3])

        def template():
            return Template((text(0, 1), *(text() for _ in range(arity))))

        cells = some(lambda: Cell(template(), tags(), pick.random() < 0.7), 1, 4)
        citation = pick.choice([cells[0].template, template()])
        lexemes = []
        for stem in some(
            lambda: (*(text(0, 3) for _ in range(arity - 1)), text(1, 3))[:: pick.choice([1, -1])], 1, 4
        ):
            irregular = {
                pick.choice(cells).key: some(lambda: text(1, 4), 0, 2) for _ in range(pick.choice([0, 0, 2]))
            }
            lemma = pick.choice([citation.fill(stem)] * 3 + [text(1, 3)])
            status = pick.choice(["member"] * 6 + ["proposed", "rejected"]) if lexemes else "member"
            lexemes.append(Lexeme(lemma, stem, tuple(irregular.items()), status))
        return InflectionClass(
            f"C{number}",
            cells,
            tuple(lexemes),
            citation,
            pos=pick.choice([None, "", "V"]),
            status=pick.choice(["approved"] * 4 + ["proposed", "rejected"]) if number else "approved",
            suggested=some(lambda: Cell(template(), ("SUGGESTED",)), 0, 1),
            slots=some(lambda: pick.choice(slots).name, 0, 3),
        )

    slots = tuple(
        Slot(
            name,
            pick.choice(["before", "after"]),
            some(lambda: Affix(text(), tags()), 1, 2),
            pick.random() < 0.3,
        )
        for name in "xyz"
    )
    classes = tuple(map(inflection_class, range(pick.randint(1, 3))))
    rules = tuple(
        SpellingRule(
            rewrite(),
            pick.choice(["approved"] * 5 + ["proposed"]),
            some(lambda: pick.choice(classes).id, 0, 1),
        )
        for _ in range(pick.randint(0, 3))
    )
    return Grammar(classes, slots, rules, (LetterSet("V", some(lambda: text(1, 1), 0, 3)),))


PROCESSES = [
    "copy C?V",
    "copy X",
    "copy last V",
    "copy last C*V",
    "copy all",
    "copy all with {0}",
    "copy CVC",
    "copy C?V unaccented",
    "copy last X unaccented",
]
PROCESSES += ["infix {0} after C?", "infix {0} after C*V", "infix {0} before last X"]


def rich_grammar(seed, alphabets=("ab", "abc", ("ɛ", "ɛ́", "a"), "a[1]+0")):
    """A random grammar that also has glosses, allomorphs, constraints, stems, processes and whole words."""
    grammar = random_grammar(seed, alphabets)
    pick = random.Random(-seed)
    letters = random.Random(seed).choice(alphabets)
    names = [
        "SG",
        "PL",
        "V",
        "x",
        "y",
        "z",
        "strong",
        *(f"{s.name}:{s.affixes[0].form}" for s in grammar.slots),
    ]

    def text(least=0, most=2):
        return "".join(pick.choices(letters, k=pick.randint(least, most)))

    def often(make, chance=0.4, most=2):
        return tuple(dict.fromkeys(make() for _ in range(most) if pick.random() < chance))

    def context(side):
        def item():
            repeat = pick.choice(["", "", "*", "?"])
            return pick.choice([Item("letters", (text(1),), repeat), Item("set", ("V",), repeat)])

        items = (*[Item("edge")] * (pick.random() < 0.15), item(), *often(item))
        return Context(items, ()) if side == "after" else Context((), items[::-1])

    def constraints():
        requires = often(lambda: "|".join(pick.sample(names, pick.randint(1, 3))), 0.15)
        return {"requires": requires, "excludes": often(lambda: pick.choice(names), 0.2)}

    def affix(old, side):
        def shape():
            lexemes = often(lambda: pick.choice(["strong", grammar.classes[0].lexemes[0].lemma]), 0.15)
            return Allomorph(text(), context(side) if pick.random() < 0.6 else None, lexemes)

        shapes = often(shape, 0.5, 4)
        return replace(
            old, gloss=pick.choice(["", "G"]), allomorphs=shapes, clitic=not old.tags, **constraints()
        )

    def cell(old):
        steps = often(lambda: Process.parse(pick.choice(PROCESSES).format(text(1))), 0.25)
        template = replace(old.template, stem=pick.choice(["", "", "past"]), processes=steps)
        when = context(pick.choice(["before", "after"])) if pick.random() < 0.25 else None
        suffixes = [leipzig.escape(letter) for letter in Orthography().split(template.suffix)]
        morphs = "-".join(filter(None, [leipzig.escape(template.prefix), "{1}", *suffixes]))
        gloss = pick.choice(["", "A", "A-B"])
        return replace(old, template=template, morphs=morphs, gloss=gloss, when=when, **constraints())

    def lexeme(old, keys):
        def stem():
            return tuple(text(1, 3) for _ in old.stem)

        return replace(
            old,
            exceptions=tuple({keys[key]: forms for key, forms in old.exceptions}.items()),
            gloss=pick.choice(["", "go"]),
            stems=often(lambda: ("past", stem()), most=1),
            variants=often(stem, 0.15),
            features=often(lambda: "strong"),
            morphs=leipzig.join(Orthography().split(old.stem[0])),
        )

    classes = []
    for old in grammar.classes:
        cells = tuple(map(cell, old.cells))
        keys = {was.key: now.key for was, now in zip(old.cells, cells, strict=True)}
        lexemes = tuple(lexeme(each, keys) for each in old.lexemes)
        lexemes += often(lambda: replace(lexemes[0], gloss="homonym"), 0.2, 1)  # noqa: B023
        parent = classes[-1] if classes and classes[-1].citation.arity == old.citation.arity else None
        cells = inherit(parent.cells, cells) if parent else cells
        classes.append(replace(old, cells=cells, lexemes=lexemes, extends=parent and parent.id))
    slots = tuple(replace(s, affixes=tuple(affix(a, s.side) for a in s.affixes)) for s in grammar.slots)
    words = often(lambda: Word(text(1, 3), text(1, 3), often(lambda: pick.choice(names[:3]))), most=3)
    return replace(grammar, classes=tuple(classes), slots=slots, words=words)
