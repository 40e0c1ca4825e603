"""Glossed sentences into a grammar: its examples and its whole words."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from grammars import leipzig
from grammars.errors import MorphError
from grammars.file.checks import taught_flaws
from grammars.leipzig import UNKNOWN
from grammars.lexicon import Kind
from grammars.model import APP, Example, Grammar, Names, Word
from grammars.morphs import pieces_of
from grammars.orthography import Orthography
from grammars.progress import Progress, silent
from grammars.statements import inferred, noted
from grammars.statements.record import in_file_order
from induction.build.morphs import analysed, extended
from induction.glossing.tokens import Lines, example_of, peel, said_in, tokens_of
from induction.readers.annotated import Sentence, Token
from induction.readers.corpus import guess_orthography

Key = tuple[str, str, str]
"""What tells a glossed word from the rest: its form, morph line and gloss line."""

_SAME_SENTENCE = 5
"""From so many words, a sentence that comes again with other glosses is a correction, not another use."""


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


def text_of(sentence: Sentence) -> str:
    """A sentence's text as its example has it."""
    return " ".join("_".join(tokens_of(token.written)) for token in sentence.tokens if token.written.strip())


def add_sentences(
    grammar: Grammar,
    sentences: Sequence[Sentence],
    progress: Progress = silent,
    *,
    source: str = APP,
    outdated: Mapping[int, Names] | None = None,
) -> Grammar:
    """A grammar that has some glossed sentences. Those that it had already change nothing.

    For a file that was taught before, `outdated` has the places of the examples that it has changed or lost,
    each with its other sources. A sentence with the same text corrects one. The rest are superseded, unless
    others vouch for them.
    """
    given = [(s, said) for s in sentences if any(said := [lines_of(token) for token in s.tokens])]
    grammar = fitted(grammar, (t.form for s, said in given for t, x in zip(s.tokens, said, strict=True) if x))
    orthography = grammar.orthography
    offered: list[Example] = []
    tokens: dict[Key, list[Token]] = defaultdict(list)
    for done, (sentence, said) in enumerate(given):
        if not done % 500:
            progress("Reading the glosses", done / len(given))
        kept = [(token, x) for token, x in zip(sentence.tokens, said, strict=True) if token.written.strip()]
        written = ["_".join(tokens_of(token.written)) for token, _ in kept]
        offered.append(example_of(written, [lines for _, lines in kept], sentence.translation))
        for text, (token, lines) in zip(written, kept, strict=True):
            if lines:
                tokens[peel(text, orthography).key, *lines].append(token)
    examples, added, removed, lost = _merged(grammar.examples, offered, source, outdated)
    changes = Counter(key for example in added for key in keys_in(example, orthography))
    changes.subtract(key for example in removed + lost for key in keys_in(example, orthography))
    # A corrected sentence may differ only in a word's lemma or part of speech.
    relabelled = {
        key: tokens[key]
        for example in removed
        for key in keys_in(example, orthography)
        if not changes[key] and any(x.lemma or x.pos or x.tags or x.morph_pos for x in tokens.get(key, ()))
    }
    superseded = in_file_order([*grammar.superseded, *lost]) if lost else grammar.superseded
    grammar = _counted(replace(grammar, examples=examples, superseded=superseded), changes, tokens)
    return _reanalysed(grammar, relabelled) if relabelled else grammar


def add_words(grammar: Grammar, words: Iterable[Token]) -> Grammar:
    """A grammar that has some glossed words that stand in no sentence."""
    had, normalize = set(map(key_of, grammar.words)), grammar.orthography.normalize
    tokens = {(normalize(word.form), *lines): [word] for word in words if (lines := lines_of(word))}
    return _counted(grammar, Counter(key for key in tokens if key not in had), tokens)


def _merged(
    had: Sequence[Example], offered: Sequence[Example], source: str, changed: Mapping[int, Names] | None
) -> tuple[tuple[Example, ...], list[Example], list[Example], list[Example]]:
    """All the examples; those that are new; the old ones that those correct; and those that are lost."""
    spare: dict[str, list[int]] = defaultdict(list)
    for place, example in enumerate(had):
        spare[example.text].append(place)
    examples, new, outdated = dict(enumerate(had)), list[Example](), dict(changed or {})
    added, removed, lost = list[Example](), list[Example](), list[Example]()

    def put(place: int, example: Example) -> None:
        sources = outdated.pop(place, had[place].sources)
        examples[place] = replace(example, sources=tuple(dict.fromkeys((*sources, source))))
        spare[example.text].remove(place)

    def correct(place: int, example: Example) -> None:
        put(place, _updated(had[place], example))
        added.append(examples[place])
        removed.append(had[place])

    for example in offered:
        lines, olds = (example.morphs, example.gloss), ((n, had[n]) for n in spare[example.text])
        same = (n for n, x in olds if lines in ((x.morphs, x.gloss), (x.former_morphs, x.former_gloss)))
        if (place := next(same, -1)) < 0:
            new.append(example)
        elif place in outdated:
            correct(place, example)
        else:
            put(place, replace(had[place], translation=had[place].translation or example.translation))
    for example in new:
        others = [n for n in spare[example.text] if changed is None or source not in had[n].sources]
        is_long = len(example.text.split()) >= _SAME_SENTENCE
        if places := [n for n in spare[example.text] if n in outdated] or others * is_long:
            correct(places[0], example)
        else:
            added.append(example := replace(example, sources=(source,)))
            examples[len(examples)] = example
    for place, sources in outdated.items():
        examples[place] = replace(had[place], sources=sources)
        lost += [] if sources else [replace(examples.pop(place), sources=(source,))]
    return tuple(examples.values()), added, removed, lost


def _updated(old: Example, new: Example) -> Example:
    """A sentence with what its file now says, except where that is still what a person corrected."""
    former = said_in(Example(old.text, old.former_morphs, old.former_gloss))
    versions = zip(said_in(new), said_in(old), former, strict=True)
    said = [ours if theirs in (None, before) else theirs for theirs, ours, before in versions]
    updated = example_of(new.text.split(), said, new.translation or old.translation)
    return replace(updated, former_morphs=new.morphs, former_gloss=new.gloss) if any(former) else updated


def confirm(
    grammar: Grammar,
    line: str,
    index: int,
    morphs: str,
    gloss: str,
    translation: str = "",
    *,
    root: int | None = None,
    pos: str = "",
) -> Grammar:
    """A grammar in which one token of a line has some morphs and gloss, in place of what was said before.

    The token is counted among those that spaces part. New stems and affixes join the classes and slots.
    `root` says which of the morphs that `-` and `=` part is the root, from 0, and `pos` its part of speech.
    Without them the root is inferred, and a new stem has no part of speech.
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
    token = replace(token, pos="_".join(pos.split()), morph_kinds=_kinds(lines, root))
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
    grammar, key = noted(grammar), (written.key, *lines)
    taught = _counted(replace(grammar, examples=tuple(examples)), changes, {key: [token]})
    if root is not None or pos:
        taught = _reanalysed(taught, {key: [token]})
    forms = (written.key,)
    before, after = (
        {replace(x, count=1) for x in each.words if x.form in forms} for each in (grammar, taught)
    )
    return inferred(grammar, extended(taught, [*(after - before)], [*(before - after)]))


def _kinds(lines: Lines, root: int | None) -> tuple[Kind, ...]:
    if root is None:
        return ()
    size = len(pieces.forms) if (pieces := pieces_of(*lines)) else 1
    if not 0 <= root < size:
        raise MorphError(f"{lines[0]} has no morph at that place to be its root.")
    return tuple("prefix" if n < root else "suffix" if n > root else "stem" for n in range(size))


def _reanalysed(grammar: Grammar, tokens: dict[Key, list[Token]]) -> Grammar:
    """A grammar in which some glossed words have the roots and the parts of speech that their tokens say."""
    new = {key_of(word): word for word in analysed(grammar, dict.fromkeys(tokens, 1), tokens)}
    words = (
        replace(x, lemma=y.lemma, tags=y.tags) if (y := new.get(key_of(x))) else x for x in grammar.words
    )
    return replace(grammar, words=tuple(words))


def _counted(grammar: Grammar, changes: Counter[Key], tokens: dict[Key, list[Token]]) -> Grammar:
    """A grammar whose words have been seen so many times more or fewer."""
    if not (changes := Counter({key: change for key, change in changes.items() if change})):
        return grammar
    forms = {form for form, _, _ in changes}
    kept = []
    for word in grammar.words:
        change = changes.pop(key_of(word), 0) if word.form in forms else 0
        if word.count + change > 0:
            kept.append(replace(word, count=word.count + change) if change else word)
    counts = {key: n for key, n in changes.items() if n > 0 and key in tokens}
    new = analysed(replace(grammar, words=tuple(kept)), counts, tokens) if counts else []
    return replace(grammar, words=_ranked(kept, new, forms))


def _ranked(kept: Sequence[Word], new: Sequence[Word], changed: set[str]) -> tuple[Word, ...]:
    """The words, with the glossed analyses of each changed form together, the commonest first."""
    groups: dict[str, list[Word]] = defaultdict(list)
    for word in (*kept, *sorted(new, key=key_of)):
        groups[word.form].append(word)
    for form in changed & groups.keys():
        # An answer that a person gave outright stays ahead of what the texts show.
        groups[form].sort(key=lambda word: (bool(word.morphs or word.gloss), -word.count * bool(word.morphs)))
    return tuple(word for group in groups.values() for word in group)
