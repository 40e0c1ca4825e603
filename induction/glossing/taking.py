"""Glossed sentences into a grammar: its examples, its whole words, and the classes that they show."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from grammars import leipzig
from grammars.errors import MorphError
from grammars.file.checks import taught_flaws
from grammars.leipzig import UNGLOSSED, UNKNOWN
from grammars.model import APP, Example, Grammar, Word
from grammars.orthography import Orthography
from grammars.progress import Progress, portion, silent
from grammars.statements import inferred, noted
from induction.build.morphs.affixes import Seen
from induction.build.morphs.grammar import describe
from induction.build.morphs.stems import StemFinder, is_lexical
from induction.glossing.inventory import Inventory, renamed
from induction.glossing.morphs import Parse, letters_of, parse_of, pieces_of, tag_of, written_forms
from induction.glossing.shapes import Aligner
from induction.glossing.tokens import Lines, example_of, peel, said_in, tokens_of
from induction.readers.annotated import Sentence, Token
from induction.readers.corpus import guess_orthography

Key = tuple[str, str, str]
"""What tells a glossed word from the rest: its form, morph line and gloss line."""

_SAME_SENTENCE = 5
"""From so many words, a sentence that comes again with other glosses is a correction, not another use."""
_NEIGHBOURS = 400
"""The earlier words that are consulted about one correction."""


def key_of(word: Word) -> Key:
    return word.form, word.morphs, word.gloss


def lines_of(token: Token) -> Lines | None:
    """What a token says that a grammar can keep."""
    morphs, gloss = (
        "" if line == UNKNOWN else "_".join(line.split()) for line in (token.morphs, token.gloss)
    )
    if not token.is_word or not (morphs or gloss):
        return None
    return None if any(taught_flaws([Word(token.form, token.form, (), morphs, gloss)])) else (morphs, gloss)


def fitted(grammar: Grammar, forms: Iterable[str]) -> Grammar:
    """A grammar in whose orthography some words are whole. That of a new one is guessed from them."""
    words, orthography = list(dict.fromkeys(forms)), grammar.orthography
    if words and grammar == Grammar(note=grammar.note):
        orthography = guess_orthography(Counter(words))
    return replace(grammar, orthography=orthography.admitting(words))


def keys_in(example: Example, orthography: Orthography) -> list[Key]:
    said = zip(example.text.split(), said_in(example), strict=True)
    return [(peel(token, orthography).key, *lines) for token, lines in said if lines]


def add_sentences(grammar: Grammar, sentences: Sequence[Sentence], progress: Progress = silent) -> Grammar:
    """A grammar that has some glossed sentences. Those that it had already change nothing."""
    given = [(s, said) for s in sentences if any(said := [lines_of(token) for token in s.tokens])]
    grammar = fitted(grammar, (t.form for s, said in given for t, x in zip(s.tokens, said, strict=True) if x))
    orthography = grammar.orthography
    offered: list[Example] = []
    tokens: dict[Key, list[Token]] = defaultdict(list)
    for done, (sentence, said) in enumerate(given):
        if not done % 500:
            progress("Reading the glosses", 0.1 * done / len(given))
        kept = [(token, x) for token, x in zip(sentence.tokens, said, strict=True) if token.written.strip()]
        written = ["_".join(tokens_of(token.written)) for token, _ in kept]
        offered.append(example_of(written, [lines for _, lines in kept], sentence.translation))
        for text, (token, lines) in zip(written, kept, strict=True):
            if lines:
                tokens[peel(text, orthography).key, *lines].append(token)
    examples, added, removed = _merged(grammar.examples, offered)
    changes = Counter(key for example in added for key in keys_in(example, orthography))
    changes.subtract(key for example in removed for key in keys_in(example, orthography))
    return _counted(replace(grammar, examples=examples), changes, tokens, portion(progress, 0.1, 1))


def add_words(grammar: Grammar, words: Iterable[Token]) -> Grammar:
    """A grammar that has some glossed words that stand in no sentence."""
    had, normalize = set(map(key_of, grammar.words)), grammar.orthography.normalize
    tokens = {(normalize(word.form), *lines): [word] for word in words if (lines := lines_of(word))}
    return _counted(grammar, Counter(key for key in tokens if key not in had), tokens, silent)


def _merged(
    had: Sequence[Example], offered: Sequence[Example]
) -> tuple[tuple[Example, ...], list[Example], list[Example]]:
    """All the examples, those of them that are new, and the old ones that those correct."""
    spare: dict[str, list[int]] = defaultdict(list)
    for place, example in enumerate(had):
        spare[example.text].append(place)
    examples, new = list(had), []
    for example in offered:
        places, lines = spare[example.text], (example.morphs, example.gloss)
        for place in places:
            if lines in (((old := had[place]).morphs, old.gloss), (old.former_morphs, old.former_gloss)):
                places.remove(place)
                examples[place] = replace(old, translation=old.translation or example.translation)
                break
        else:
            new.append(example)
    added, removed = [], []
    for example in new:
        if (places := spare[example.text]) and len(example.text.split()) >= _SAME_SENTENCE:
            old = had[place := places.pop(0)]
            examples[place] = _updated(old, example)
            added.append(examples[place])
            removed.append(old)
        else:
            examples.append(example)
            added.append(example)
    return tuple(examples), added, removed


def _updated(old: Example, new: Example) -> Example:
    """A sentence with what its file now says, except where that is still what a person corrected."""
    former = said_in(Example(old.text, old.former_morphs, old.former_gloss))
    versions = zip(said_in(new), said_in(old), former, strict=True)
    said = [ours if theirs in (None, before) else theirs for theirs, ours, before in versions]
    updated = example_of(new.text.split(), said, new.translation or old.translation)
    return replace(updated, former_morphs=new.morphs, former_gloss=new.gloss) if any(former) else updated


def confirm(
    grammar: Grammar, line: str, index: int, morphs: str, gloss: str, translation: str = ""
) -> Grammar:
    """A grammar in which one token of a line has some morphs and gloss, in place of what was said before.

    The token is counted among those that spaces part. New stems and affixes join the classes and slots.
    """
    tokens, orthography = tokens_of(line), grammar.orthography
    if not 0 <= index < len(tokens) or not (written := peel(tokens[index], orthography)).key:
        raise MorphError("There is no word to gloss at that place in the line.")
    token = Token(written.form, morphs="_".join(tokens_of(morphs)), gloss=".".join(tokens_of(gloss)))
    if not (lines := lines_of(token)):
        raise MorphError(
            f"Give the morphs of {written.form} and a gloss for each, as in walk-ed and walk-PST."
        )
    sizes = [len(leipzig.split(text)) for text in lines]
    if all(sizes) and sizes[0] != sizes[1] and not pieces_of(*lines):
        raise MorphError(f"{morphs} and {gloss} do not align: give one gloss for each morph.")
    text, examples = " ".join(tokens), list(grammar.examples)
    place = next((n for n in reversed(range(len(examples))) if examples[n].text == text), len(examples))
    old = examples[place] if place < len(examples) else Example(text)
    said = said_in(old)
    changes = Counter({(written.key, *lines): 1})
    if former := said[index]:
        changes[written.key, *former] -= 1
    said[index] = lines
    first = old.former_morphs, old.former_gloss
    if former not in (None, lines) and not any(first):
        first = old.morphs, old.gloss
    new = example_of(tokens, said, old.translation or translation)
    examples[place : place + 1] = [replace(new, former_morphs=first[0], former_gloss=first[1])]
    examples[place] = replace(examples[place], sources=tuple(dict.fromkeys((*old.sources, APP))))
    grammar = replace(noted(grammar), examples=tuple(examples))
    return inferred(grammar, _counted(grammar, changes, {(written.key, *lines): [token]}, silent, quick=True))


def _counted(
    grammar: Grammar,
    changes: Counter[Key],
    tokens: dict[Key, list[Token]],
    progress: Progress,
    quick: bool = False,
) -> Grammar:
    """A grammar whose words have been seen so many times more or fewer, and that describes the new ones."""
    if not (changes := Counter({key: change for key, change in changes.items() if change})):
        return grammar
    forms = {form for form, _, _ in changes}
    kept, gone = [], []
    for word in grammar.words:
        change = changes.pop(key_of(word), 0) if word.form in forms else 0
        if word.count + change > 0:
            kept.append(replace(word, count=word.count + change) if change else word)
        else:
            gone.append(word)
    grammar = _without(replace(grammar, words=tuple(kept)), gone)
    counts = {key: n for key, n in changes.items() if n > 0 and key in tokens}
    earlier = _related(kept, counts) if quick else kept
    new = _words(grammar, counts, tokens, earlier) if counts else []
    if new:
        grammar = _described(grammar, earlier, new, progress)
    return replace(grammar, words=_ranked(kept, [word for word, _ in new], forms))


def _related(words: Sequence[Word], keys: Iterable[Key]) -> list[Word]:
    """Some of the words that have a gloss in common with new ones, and some others."""
    found = list(words[:: 1 + len(words) // (_NEIGHBOURS // 4)])
    for gloss in dict.fromkeys(piece for _, _, line in keys for piece in leipzig.split(line)):
        alike = [word for word in words if gloss in word.gloss]
        found += alike[:: 1 + len(alike) // (_NEIGHBOURS // 8)]
    return list(dict.fromkeys(found))[:_NEIGHBOURS]


def _without(grammar: Grammar, gone: Sequence[Word]) -> Grammar:
    """A grammar without the stems and affixes that only some retracted words had."""
    orthography = grammar.orthography
    lost = set()
    for morph in {m for word in gone if (parse := parse_of(word, orthography)) for m in parse.morphs}:
        alike = (word for word in grammar.words if morph.gloss in word.gloss)
        if not any(
            morph in p.morphs if (p := parse_of(x, orthography)) else x.gloss == morph.gloss for x in alike
        ):
            lost.add(morph)
    if not lost:
        return grammar
    inventory = Inventory(grammar)
    asked = {
        x for slot in grammar.slots for a in slot.affixes for shape in a.allomorphs for x in shape.lexemes
    }
    stems = [stem.lexeme for morph in lost for stem in inventory.stems.get(morph, ()) if not stem.cell.gloss]
    doomed = {id(lexeme) for lexeme in stems if not lexeme.note and lexeme.lemma not in asked}
    doomed |= {id(affix) for morph in lost for _, affix in inventory.affixes.get(morph, ())}
    slots = [replace(s, affixes=tuple(x for x in s.affixes if id(x) not in doomed)) for s in grammar.slots]
    emptied = {
        new.name for old, new in zip(grammar.slots, slots, strict=True) if old.affixes and not new.affixes
    }
    classes = []
    for cls in grammar.classes:
        lexemes = tuple(lexeme for lexeme in cls.lexemes if id(lexeme) not in doomed)
        names = tuple(name for name in cls.slots if name not in emptied)
        same = (len(lexemes), names) == (len(cls.lexemes), cls.slots)
        classes.append(cls if same else replace(cls, lexemes=lexemes, slots=names))
    return replace(grammar, classes=tuple(classes), slots=tuple(s for s in slots if s.name not in emptied))


def _words(
    grammar: Grammar, counts: dict[Key, int], tokens: dict[Key, list[Token]], earlier: Sequence[Word]
) -> list[tuple[Word, str]]:
    """The new words, each with its part of speech. The stem is the lemma, and other glosses are tags."""
    orthography, inventory = grammar.orthography, Inventory(grammar)
    cut = {key: pieces_of(*key[1:]) for key in (*map(key_of, earlier), *counts)}
    finder = StemFinder(filter(None, cut.values()), inventory)
    words = []
    for key, count in counts.items():
        (form, morphs, gloss), token, pieces = key, tokens[key][0], cut[key]
        lemma, tags, said = form, token.tags, Counter(each.pos for each in tokens[key])
        if pieces:
            start, end = finder.run(pieces, token.morph_kinds)
            parse = pieces.parse(start, end, orthography)
            lemma = _lemma(pieces.run(pieces.forms, start, end), parse.stem.gloss, orthography) or form
            tags = tags or tuple(tag for tag in parse.tags if tag not in (UNKNOWN, UNGLOSSED))
            labels = (each.morph_pos for each in tokens[key] if len(each.morph_pos) == len(pieces.forms))
            said.update(label[end - 1] for label in labels)
            said.update({stem.cls.pos or "": 0 for stem in inventory.stems.get(parse.stem, ())})
        pos = tag_of(next((label for label, _ in said.most_common() if label.strip("?*")), ""))
        tags = (pos, *tags) if pos and pos not in tags[:1] else tags
        word = Word(form, token.lemma or lemma, tags, morphs, gloss, count)
        words.append((Word(form, form, (), morphs, gloss, count) if any(taught_flaws([word])) else word, pos))
    return words


def _lemma(stem: str, gloss: str, orthography: Orthography) -> str:
    """A stem without its copies and infixes."""
    forms, glosses = leipzig.segments(stem), leipzig.split(gloss)
    if len(forms) == len(glosses) > 1 and "-" not in stem:
        hosts = [
            (is_lexical(g), len(x.text), x.text)
            for x, g in zip(forms, glosses, strict=True)
            if x.joint != "<>"
        ]
        stem = leipzig.escape(max(hosts)[2]) if hosts else stem
    return "" if UNKNOWN in stem else orthography.tidy(letters_of(stem))


def _described(
    grammar: Grammar, earlier: Sequence[Word], new: Sequence[tuple[Word, str]], progress: Progress
) -> Grammar:
    orthography = grammar.orthography
    words: list[tuple[Word, Parse, str, bool]] = []
    for word, pos, is_new in (*((word, "", False) for word in earlier), *((*x, True) for x in new)):
        if (parse := parse_of(word, orthography)) and parse.stem.letters and _is_sound(parse):
            words.append((word, parse, pos, is_new))
    if not any(is_new for *_, is_new in words):
        return grammar
    taught = dict.fromkeys(morph for _, parse, _, is_new in words if not is_new for morph in parse.morphs)
    renamings = Inventory(grammar).renamings(taught)
    aligned = Aligner(orthography).align([(x[0].form, x[1]) for x in words], portion(progress, 0, 0.7))
    progress("Finding classes, slots and allomorphs", 0.7)
    seen = [
        Seen(renamed(parse, renamings), shapes, written_forms(word), word.lemma, pos, word.count, is_new)
        for (word, parse, pos, is_new), (_, shapes) in zip(words, aligned, strict=True)
    ]
    return describe(grammar, seen)


def _is_sound(parse: Parse) -> bool:
    """Whether a grammar can list these morphs. One that is a bare tone mark stays inside its word."""
    return not any(taught_flaws(Word(morph.letters or "x", "x") for morph in parse.morphs))


def _ranked(kept: Sequence[Word], new: Sequence[Word], changed: set[str]) -> tuple[Word, ...]:
    """The words, with the glossed analyses of each changed form together, the commonest first."""
    groups: dict[str, list[Word]] = defaultdict(list)
    for word in (*kept, *sorted(new, key=key_of)):
        groups[word.form].append(word)
    for form in changed & groups.keys():
        # An answer that a person gave outright stays ahead of what the texts show.
        groups[form].sort(key=lambda word: (bool(word.morphs or word.gloss), -word.count * bool(word.morphs)))
    return tuple(word for group in groups.values() for word in group)
