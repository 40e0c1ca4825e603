"""One character for each letter, so that slicing a word never cuts a multigraph or strands a mark."""

from collections.abc import Iterable

import regex

from grammars.orthography import Orthography

_PRIVATE_USE = 0x100000
_JOINING = regex.compile(r"\P{Grapheme_Cluster_Break=Other}")


class Letters:
    """Recodes a vocabulary so that every letter, such as `ng` or `ɛ́`, is a single character."""

    def __init__(self, orthography: Orthography, words: Iterable[str]) -> None:
        self.coded = {word: word for word in words}
        """Each word's recoded spelling."""
        characters = "".join(set("".join(self.coded)))
        simple = not orthography.multigraphs and not _JOINING.search(characters)
        spelled = {} if simple else {word: orthography.split(word) for word in self.coded}
        long = sorted({letter for letters in spelled.values() for letter in letters if len(letter) > 1})
        codes = {letter: chr(_PRIVATE_USE + number) for number, letter in enumerate(long)}
        self._decoding = {ord(code): letter for letter, code in codes.items()}
        self.coded |= {
            word: word if len(letters) == len(word) else "".join(codes.get(x, x) for x in letters)
            for word, letters in spelled.items()
        }

    def decode(self, coded: str) -> str:
        """The real spelling of a recoded word, or of any piece of one."""
        return coded.translate(self._decoding) if self._decoding else coded
