"""One character for each letter, so that slicing a word never cuts a multigraph or strands a mark."""

from collections.abc import Iterable

from grammars.orthography import Orthography

_PRIVATE_USE = 0x100000


class Letters:
    """Recodes a vocabulary so that every letter, such as `ng` or `ɛ́`, is a single character."""

    def __init__(self, orthography: Orthography, words: Iterable[str]) -> None:
        spelled = {word: orthography.split(word) for word in words}
        long = sorted({letter for letters in spelled.values() for letter in letters if len(letter) > 1})
        codes = {letter: chr(_PRIVATE_USE + number) for number, letter in enumerate(long)}
        self._decoding = {ord(code): letter for letter, code in codes.items()}
        self.coded = {
            word: word if len(letters) == len(word) else "".join(codes.get(x, x) for x in letters)
            for word, letters in spelled.items()
        }
        """Each word's recoded spelling."""

    def decode(self, coded: str) -> str:
        """The real spelling of a recoded word, or of any piece of one."""
        return coded.translate(self._decoding)
