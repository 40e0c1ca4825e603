"""The `analyze` and `generate` commands. They import little, since a user waits for every start."""

from __future__ import annotations

import argparse
import gc
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path

import fst_export
from grammars.errors import MorphError
from grammars.limits import MAX_RESULTS
from tui import piped
from tui.terminal import notice, only_file, print_table, printable, run_command

_REMEMBERED = 16_000_000
"""About how many bytes of answers are kept for words that come again."""

_LONG_LIST = 200
"""So many different words at once are worth unpacking the analyzer's index for."""

_ANALYZE_EXAMPLES = """examples:
  analyze hablaban
  analyze --guess tuiteaban
  analyze --text --json < story.txt
  analyze --format cg < story.txt | vislcg3 -g rules.cg3

In a pipe, each analysis is a line of word, analysis and weight, as hfst-lookup prints them."""

_GENERATE_EXAMPLES = """examples:
  generate hablar+V+IPFV+3+PL
  generate PL+3+IPFV+V+hablar
  generate --guess tuitear+V+IPFV+3+PL
  generate hablar

In a pipe, each word is a line of analysis, word and weight, as hfst-lookup prints them."""


def analyze(argv: Sequence[str] | None = None) -> int:
    """The `analyze` command."""
    parser = _parser("analyze", "Look words up in an exported analyzer.", "WORD", _ANALYZE_EXAMPLES)
    parser.add_argument("--guess", action="store_true", help="guess at unknown words; a guess ends in +Guess")
    parser.add_argument("--text", action="store_true", help="read running text, and cut it into words")
    parser.add_argument(
        "--format", choices=["apertium", "cg"], help="write running text for Apertium or Constraint Grammar"
    )
    parser.add_argument(
        "--deformatted", action="store_true", help="with --format apertium: read apertium-destxt's output"
    )
    return run_command(lambda: _analyze(_parse(parser, argv)))


def generate(argv: Sequence[str] | None = None) -> int:
    """The `generate` command."""
    about = "Make the words that have a lemma and tags, in any order, or the whole table of a bare lemma."
    parser = _parser("generate", about, "ANALYSIS", _GENERATE_EXAMPLES)
    parser.add_argument(
        "--guess", action="store_true", help="inflect unknown lemmas too; a guess ends in +Guess"
    )
    return run_command(lambda: _generate(_parse(parser, argv)))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> None:  # type: ignore[override]
        raise MorphError(f"{message[0].upper()}{message[1:]}: see `{self.prog} --help`.")


def _parser(name: str, about: str, noun: str, examples: str) -> argparse.ArgumentParser:
    # Measuring the terminal and laying out the usage would take longer than looking a word up.
    layout = partial(argparse.RawTextHelpFormatter, width=100)
    parser = _Parser(name, f"{name} [options] [{noun} ...]", about, examples, formatter_class=layout)
    parser.add_argument("items", nargs="*", metavar=noun, help="with none, one a line from standard input")
    parser.add_argument("--fst", metavar="FILE", help="by default $MORPH_FST, or the one in this folder")
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each one")
    parser.add_argument("--encoding", help="that of standard input, if it is not UTF-8: cp1252, say")
    return parser


def _parse(parser: argparse.ArgumentParser, argv: Sequence[str] | None) -> argparse.Namespace:
    """Options may stand among the words. After `--`, a word may begin with a hyphen."""
    given = sys.argv[1:] if argv is None else argv
    return parser.parse_args(given) if "--" in given else parser.parse_intermixed_args(given)


def _find(named: str | None, kind: str) -> Path:
    if named := named or os.environ.get("MORPH_FST"):
        return Path(os.path.expanduser(named))  # noqa: PTH111 (it never raises)
    return only_file(f"*.{kind}.fst", "--fst", "make one with `morph-tui export`")


def _say_if_stale(transducer: fst_export.Analyzer | fst_export.Generator) -> None:
    if grammar := transducer.newer_grammar():
        notice(
            f"{transducer.path} is older than {grammar}: run `morph-tui export` again to see your changes."
        )


def _analyze(args: argparse.Namespace) -> None:
    if args.format and args.json:
        raise MorphError("--format and --json are two kinds of output: choose one.")
    if args.deformatted and args.format != "apertium":
        raise MorphError("--deformatted reads Apertium's own stream: give --format apertium with it.")
    analyzer = fst_export.Analyzer(_find(args.fst, "analyzer"))
    _say_if_stale(analyzer)
    if args.format:
        _print_stream(analyzer, args)
        return
    lookup, guess = analyzer.lookup, args.guess

    def as_lines(word: str) -> str:
        lines = ""
        for analysis, weight in lookup(word, guess):
            lines += f"{word}\t{analysis}\t{weight:.6f}\n" if weight else f"{word}\t{analysis}\t0.000000\n"
        if not lines and (" " in word or word.endswith(".txt")):
            _hint("For running text, use: analyze --text < FILE")
        return lines + "\n" if lines else _unknown(word)

    def described(word: str, analysis: fst_export.Analysis) -> dict[str, object]:
        first, *others = (
            {"morphs": x.morphs, "glosses": x.glosses} for x in analyzer.explain(word, analysis)
        )
        return analysis._asdict() | first | ({"homonyms": others} if others else {})

    def as_json(word: str) -> str:
        return _json({"word": word, "analyses": [described(word, x) for x in analyzer.analyze(word, guess)]})

    def as_rows(word: str) -> list[list[str]]:
        rows = [["", analysis, f"{weight:.2f}"] for analysis, weight in lookup(word, guess)]
        if not rows and (" " in word or word.endswith(".txt")):
            return [[word, "(unknown: for running text, use analyze --text < FILE)", ""]]
        rows = rows or [["", "(unknown)" if guess else "(unknown: try --guess)", ""]]
        rows[0][0] = word
        return rows

    answer = as_json if args.json else as_lines
    if args.text:
        _print_text(analyzer, args, answer, as_rows)
    elif sys.stdout.isatty() and not args.json:
        _print_tables(_batches(args, False), ["word", "analysis", "weight"], as_rows)
    else:
        _print_answers(_batches(args, False), answer, None if args.json else analyzer)


def _print_text(
    analyzer: fst_export.Analyzer,
    args: argparse.Namespace,
    answer: Callable[[str], str],
    as_rows: Callable[[str], list[list[str]]],
) -> None:
    """Running text, in which numbers and unknown names have analyses too."""
    from fst_export.running import as_written, items, number_or_name, with_openings

    def text_of(item: str) -> str:
        if not (found := number_or_name(analyzer, item)):
            return answer(as_written(item))
        if args.json:
            parts = {"morphs": [found.lemma], "glosses": [found.lemma]}
            return _json({"word": found.lemma, "analyses": [found._asdict() | parts]})
        return f"{found.lemma}\t{found.analysis}\t0.000000\n\n"

    def rows_of(item: str) -> list[list[str]]:
        found = number_or_name(analyzer, item)
        return [[found.lemma, found.analysis, "0.00"]] if found else as_rows(as_written(item))

    texts = (with_openings((" " if args.items else "\n").join(batch)) for batch in _batches(args, True))
    if sys.stdout.isatty() and not args.json:
        _print_tables(
            (list(items(analyzer, text)) for text in texts), ["word", "analysis", "weight"], rows_of
        )
    elif analyzer.has_phrases:
        _print_answers((list(items(analyzer, text)) for text in texts), text_of)
    else:
        # What stands between two spaces repeats too, so it is cut into words only once.
        _print_answers(map(str.split, texts), lambda token: "".join(map(text_of, items(analyzer, token))))


def _print_stream(analyzer: fst_export.Analyzer, args: argparse.Namespace) -> None:
    from fst_export.streams import Apertium, ConstraintGrammar, Deformatted

    kind = ConstraintGrammar if args.format == "cg" else Deformatted if args.deformatted else Apertium
    stream = kind(analyzer, args.guess)
    if args.items:
        passages: Iterable[str] = [" ".join(_arguments(args.items)) + "\n"]
    else:
        piped.invite()
        passages = piped.passages(args.encoding, running=True)
    for passage in passages:
        _send(stream.write(passage).encode())
    if isinstance(stream, Deformatted) and not stream.is_whole():
        raise MorphError("The input has a [ that is never closed: for plain text, leave out --deformatted.")


def _generate(args: argparse.Namespace) -> None:
    generator = fst_export.Generator(_find(args.fst, "generator"))
    _say_if_stale(generator)

    def forms(asked: str) -> list[fst_export.Form]:
        found = generator.generate(asked, args.guess)
        if not found and (unknown := generator.unknown_tags(asked)):
            _hint(f"The grammar has no tag {unknown[0]}: `generate LEMMA` lists a lemma's tags.")
        elif not found and not args.guess and sys.stdout.isatty():
            _hint("--guess also inflects a lemma that the lexicon lacks, or has without these tags.")
        if len(found) == MAX_RESULTS:
            notice(f"Only {MAX_RESULTS:,} forms of {asked} are listed: give a whole analysis for any other.")
        return found

    def as_lines(asked: str) -> str:
        lines = "".join(f"{x.analysis}\t{x.word}\t{x.weight:.6f}\n" for x in forms(asked))
        return lines + "\n" if lines else _unknown(asked)

    def as_json(asked: str) -> str:
        found = [x._asdict() | {"weight": x.weight, "guess": x.guess} for x in forms(asked)]
        return _json({"input": asked, "forms": found})

    def as_rows(asked: str) -> list[list[str]]:
        return [[x.analysis, x.word, f"{x.weight:.2f}"] for x in forms(asked)] or [[asked, "(unknown)", ""]]

    batches = _batches(args, False)
    if sys.stdout.isatty() and not args.json:
        _print_tables(batches, ["analysis", "word", "weight"], as_rows)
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
    return (line if line.isprintable() or printable(line) == line else json.dumps(value)) + "\n"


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


def _print_answers(
    batches: Iterable[list[str]], answer: Callable[[str], str], indexed: fst_export.Analyzer | None = None
) -> None:
    """Many different words go to the index of `indexed` first, if it has one."""
    answers = _Answers(answer)
    # What lookup keeps has no cycles to find, and searching it for some takes time.
    gc.set_threshold(200_000, 100)
    for batch in batches:
        if indexed and len(set(batch[:_LONG_LIST])) > 0.9 * _LONG_LIST and indexed.index:
            _send(indexed.index.lines(batch, lambda word: answers[word].decode()).encode())
        else:
            _send(b"".join(map(answers.__getitem__, batch)))
    gc.freeze()


def _send(output: bytes) -> None:
    rest = memoryview(output)
    while rest:  # An unbuffered stream may take only a part, as a Windows console does.
        rest = rest[sys.stdout.buffer.write(rest) :]
    sys.stdout.buffer.flush()


def _print_tables(
    batches: Iterable[list[str]], header: list[str], rows: Callable[[str], Iterable[Sequence[str]]]
) -> None:
    for batch in batches:
        if found := [row for line in batch if line.strip() for row in rows(line.strip())]:
            print_table(header, found)


def _arguments(items: list[str]) -> list[str]:
    # In an ASCII locale, Python hands over the bytes of other letters as surrogates.
    return [item.encode(errors="surrogateescape").decode(errors="replace") for item in items]


def _batches(args: argparse.Namespace, running: bool) -> Iterator[list[str]]:
    """The arguments; or else standard input's lines, as many at a time as have arrived."""
    if args.items:
        yield _arguments(args.items)
        return
    piped.invite()
    for passage in piped.passages(args.encoding, running=running):
        yield passage.removesuffix("\n").split("\n")
