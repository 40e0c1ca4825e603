"""The `analyze` and `generate` commands. They import little, since a user waits for every start."""

from __future__ import annotations

import argparse
import codecs
import gc
import io
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

import fst_export
from grammars.errors import MorphError
from grammars.limits import MAX_RESULTS
from tui.terminal import notice, only_file, print_table, printable, run_command

_CHUNK = 1 << 16
"""Bytes read at once, if as many are waiting."""

_REMEMBERED = 16_000_000
"""About how many bytes of answers are kept for words that come again."""

_ANALYZE_EXAMPLES = """examples:
  analyze hablaban
  analyze --guess tuiteaban
  analyze --text --json < story.txt

In a pipe, each analysis is a line of word, analysis and weight, as hfst-lookup prints them."""

_GENERATE_EXAMPLES = """examples:
  generate hablar+V+IPFV+3+PL
  generate hablar

In a pipe, each word is a line of analysis, word and weight, as hfst-lookup prints them."""


def analyze(argv: Sequence[str] | None = None) -> int:
    """The `analyze` command."""
    parser = _parser("analyze", "Look words up in an exported analyzer.", "WORD", _ANALYZE_EXAMPLES)
    parser.add_argument("--guess", action="store_true", help="guess at unknown words; a guess ends in +Guess")
    parser.add_argument("--text", action="store_true", help="read running text, and cut it into words")
    return run_command(lambda: _analyze(_parse(parser, argv)))


def generate(argv: Sequence[str] | None = None) -> int:
    """The `generate` command."""
    about = "Make the words that have an analysis, or the whole table of a bare lemma."
    parser = _parser("generate", about, "ANALYSIS", _GENERATE_EXAMPLES)
    return run_command(lambda: _generate(_parse(parser, argv)))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> None:  # type: ignore[override]
        raise MorphError(f"{message[0].upper()}{message[1:]}: see `{self.prog} --help`.")


def _parser(name: str, about: str, noun: str, examples: str) -> argparse.ArgumentParser:
    parser = _Parser(name, description=about, epilog=examples, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("items", nargs="*", metavar=noun, help="with none, one a line from standard input")
    parser.add_argument("--fst", metavar="FILE", help="by default $MORPH_FST, or the one in this folder")
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each one")
    return parser


def _parse(parser: argparse.ArgumentParser, argv: Sequence[str] | None) -> argparse.Namespace:
    """Options may stand among the words. After `--`, a word may begin with a hyphen."""
    given = sys.argv[1:] if argv is None else argv
    return parser.parse_args(given) if "--" in given else parser.parse_intermixed_args(given)


def _find(named: str | None, kind: str) -> Path:
    if named := named or os.environ.get("MORPH_FST"):
        return Path(named)
    return only_file(f"*.{kind}.fst", "--fst", "make one with `morph-tui export`")


def _say_if_stale(transducer: fst_export.Analyzer | fst_export.Generator) -> None:
    if grammar := transducer.newer_grammar():
        notice(
            f"{transducer.path} is older than {grammar}: run `morph-tui export` again to see your changes."
        )


def _analyze(args: argparse.Namespace) -> None:
    analyzer = fst_export.Analyzer(_find(args.fst, "analyzer"))
    _say_if_stale(analyzer)
    lookup, guess = analyzer.lookup, args.guess

    def as_lines(word: str) -> str:
        lines = ""
        for analysis, weight in lookup(word, guess):
            lines += f"{word}\t{analysis}\t{weight:.6f}\n" if weight else f"{word}\t{analysis}\t0.000000\n"
        if not lines and (" " in word or word.endswith(".txt")):
            _hint("For running text, use: analyze --text < FILE")
        return lines + "\n" if lines else _unknown(word)

    def as_json(word: str) -> str:
        return _json({"word": word, "analyses": [found._asdict() for found in analyzer.analyze(word, guess)]})

    def as_rows(word: str) -> list[list[str]]:
        rows = [["", analysis, f"{weight:.2f}"] for analysis, weight in lookup(word, guess)]
        if not rows and (" " in word or word.endswith(".txt")):
            return [[word, "(unknown: for running text, use analyze --text < FILE)", ""]]
        rows = rows or [["", "(unknown)" if guess else "(unknown: try --guess)", ""]]
        rows[0][0] = word
        return rows

    batches = _batches(args.items, args.text)
    answer = as_json if args.json else as_lines
    if sys.stdout.isatty() and not args.json:
        if args.text:
            batches = (analyzer.orthography.words(" ".join(batch)) for batch in batches)
        _print_tables(batches, ["word", "analysis", "weight"], as_rows)
    elif args.text:
        # What stands between two spaces repeats too, so it is cut into words only once.
        words = analyzer.orthography.words
        tokens = (" ".join(batch).split() for batch in batches)
        _print_answers(tokens, lambda token: "".join(map(answer, words(token))))
    else:
        _print_answers(batches, answer)


def _generate(args: argparse.Namespace) -> None:
    generator = fst_export.Generator(_find(args.fst, "generator"))
    _say_if_stale(generator)

    def forms(analysis: str) -> list[tuple[str, str]]:
        found = generator.generate(analysis) or generator.generate(analysis.replace(";", "+"))
        if not found and "+" in analysis:
            _hint("Tags must be spelled and ordered as `generate LEMMA` lists them.")
        elif not found and sys.stdout.isatty():
            _hint(
                "Only exported lemmas are known here. `morph-tui inflect LEMMA` predicts a new one's table."
            )
        if len(found) == MAX_RESULTS:
            notice(
                f"Only {MAX_RESULTS:,} forms of {analysis} are listed: give a whole analysis for any other."
            )
        return [(form.analysis, form.word) for form in found]

    def as_lines(asked: str) -> str:
        lines = "".join(f"{analysis}\t{word}\t0.000000\n" for analysis, word in forms(asked))
        return lines + "\n" if lines else _unknown(asked)

    def as_json(asked: str) -> str:
        return _json({"input": asked, "forms": [{"word": w, "analysis": a} for a, w in forms(asked)]})

    batches = _batches(args.items, False)
    if sys.stdout.isatty() and not args.json:
        _print_tables(batches, ["analysis", "word"], lambda asked: forms(asked) or [(asked, "(unknown)")])
    else:
        _print_answers(batches, as_json if args.json else as_lines)


@cache
def _hint(text: str) -> None:
    """Say something once."""
    notice(text)


def _unknown(text: str) -> str:
    return f"{text}\t{text}+?\tinf\n\n"


def _json(value: object) -> str:
    line = json.dumps(value, ensure_ascii=False)
    # JSON leaves some characters raw that steer a terminal or end a line.
    return (line if printable(line) == line else json.dumps(value)) + "\n"


class _Answers(dict[str, bytes]):
    """The output for each line of input. Running text repeats its words, so most are never looked up."""

    def __init__(self, answer: Callable[[str], str]) -> None:
        self._answer = answer
        self._size = 0

    def __missing__(self, line: str) -> bytes:
        if self._size > _REMEMBERED:
            self.clear()
            self._size = 0
        answer = self[line] = self._answer(line.strip()).encode()
        self._size += len(answer) + 150
        return answer


def _print_answers(batches: Iterable[list[str]], answer: Callable[[str], str]) -> None:
    answers = _Answers(answer)
    gc.freeze()
    for batch in batches:
        sys.stdout.buffer.write(b"".join(map(answers.__getitem__, batch)))
        sys.stdout.buffer.flush()


def _print_tables(
    batches: Iterable[list[str]], header: list[str], rows: Callable[[str], Iterable[Sequence[str]]]
) -> None:
    for batch in batches:
        if found := [row for line in batch if line.strip() for row in rows(line.strip())]:
            print_table(header, found)


def _batches(items: list[str], text: bool) -> Iterator[list[str]]:
    """The arguments; or else standard input's lines, as many at a time as have arrived."""
    if items:
        # In an ASCII locale, Python hands over the bytes of other letters as surrogates.
        yield [item.encode(errors="surrogateescape").decode(errors="replace") for item in items]
        return
    if sys.stdin.isatty():
        notice("Type one a line, and Ctrl-D to finish.")
    unfinished: list[str] = []
    for piece in _pieces():
        # Running text may all be on one line, so it is cut at a space as well.
        ready, cut, rest = piece.rpartition(" " if text and "\n" not in piece else "\n")
        if cut:
            yield "".join([*unfinished, ready]).split("\n")
            unfinished.clear()
        unfinished.append(rest)
    if last := "".join(unfinished):
        yield [last]


def _pieces() -> Iterator[str]:
    """Standard input as it arrives, with plain line ends. It is UTF-8, or UTF-16 with its mark."""
    read = sys.stdin.buffer.read1  # type: ignore[union-attr]
    chunk = read(_CHUNK)
    encoding = "utf-16" if chunk[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(), translate=True)
    try:
        while chunk:
            yield decoder.decode(chunk)
            chunk = read(_CHUNK)
        yield decoder.decode(b"", final=True)
    except UnicodeError:
        raise MorphError(
            "The input is not UTF-8 text: save it as UTF-8, or convert it with `iconv -f ENCODING -t utf-8`."
        ) from None
