"""Whole texts through a glosser and into a format, for the command and the text screen alike."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from grammars.decoding import Notify, decode, encoding_of, open_bytes, unheard
from grammars.dictionary import Dictionary
from grammars.errors import MorphError
from grammars.model import APP, Example
from grammars.progress import Progress, silent
from induction.glossing.glosser import Glosser
from induction.glossing.tokens import said_in, tokens_of
from induction.glossing.writers import WRITERS
from induction.glossing.writers.common import USUAL, Settings
from induction.glossing.writers.inplace import FILLERS, Original
from induction.readers.annotated import Chooser, Sentence
from induction.readers.annotated.guesses import is_glossed, matched


class TextWriter:
    """Writes glossed texts, in which every analysis that no person gave for that very word is marked."""

    def __init__(self, glosser: Glosser, settings: Settings = USUAL) -> None:
        self._glosser, grammar = glosser, glosser.grammar
        self._settings = replace(
            settings,
            dictionary=cache(lambda: Dictionary(grammar)),
            has_glosses=any(word.morphs for word in grammar.words),
        )
        self._examples = {example.text: example for example in grammar.examples}

    def new(self, sentences: Iterable[Sentence], format: str) -> Iterator[str]:
        """A new text, piece by piece. The glosses that its sentences come with are kept."""
        return WRITERS[format](map(self._with_theirs, sentences), self._settings)

    def in_place(
        self,
        path: Path,
        format: str,
        *,
        encoding: str | None = None,
        tier: str | None = None,
        notify: Notify = unheard,
        progress: Progress = silent,
    ) -> tuple[bytes, int]:
        """A file with the missing analyses added, in its own encoding, and how many words gained one."""
        codec = encoding_of(path, encoding)
        with open_bytes(path) as stream:
            blocks = list(decode(stream, path, encoding, notify))
            stream.seek(0)
            text = stream.read().decode(codec)
        lines = text.count("\n") + 1

        def gloss(sentence: Sentence) -> Sentence:
            progress("Glossing", min(1, sentence.line / lines))
            # What another file says of the same words is only a guess about these.
            example = self._example(sentence)
            is_typed = example and APP in (example.sources or [APP])
            return self._glossed(sentence, example if is_typed else None)

        original = Original(
            text, blocks, Chooser(path, tier, notify, is_for_analyses=True), gloss, self._settings
        )
        filled = FILLERS[format](original)
        try:
            errors = "xmlcharrefreplace" if format in ("elan", "flextext") else "strict"
            return filled.encode(codec, errors), original.added
        except UnicodeEncodeError as error:
            raise MorphError(
                f"{path} is in {codec}, which has no {filled[error.start]!r} for a gloss: save it as UTF-8."
            ) from None

    def _example(self, sentence: Sentence) -> Example | None:
        return self._examples.get(" ".join(tokens_of(sentence.written)))

    def _glossed(self, sentence: Sentence, example: Example | None) -> Sentence:
        """A sentence with the best analysis of each word. Those that an example confirms are no guesses."""
        glossed = self._glosser.sentence(sentence.written, sentence.translation)
        said = said_in(example) if example else [None] * len(glossed.tokens)
        tokens = []
        for token, lines in zip(glossed.tokens, said, strict=True):
            is_said = lines is not None and lines[1] == token.gloss and lines[0] in ("", token.morphs)
            is_guess = token.is_word and not is_said and self._settings.marks_guesses
            tokens.append(token if token.is_guess == is_guess else replace(token, is_guess=is_guess))
        return replace(glossed, tokens=tuple(tokens), id=sentence.id)

    def _with_theirs(self, sentence: Sentence) -> Sentence:
        glossed = self._glossed(sentence, self._example(sentence))
        if not any(map(is_glossed, theirs := sentence.tokens)):
            return glossed
        tokens = list(glossed.tokens)
        for place, number in matched([x.form for x in tokens], [x.form for x in theirs]).items():
            if is_glossed(theirs[number]) and (token := tokens[place]).is_word:
                tokens[place] = replace(
                    theirs[number], form=token.form, before=token.before, after=token.after
                )
        return replace(glossed, tokens=tuple(tokens))
