"""Small charts of a score against the number of answers, as one SVG."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from statistics import mean

_WIDTH, _HEIGHT, _COLUMNS = 220, 170, 4
_LOW, _HIGH = 20, 100
_STYLES = ('stroke="#0b6bcb" stroke-width="2.5"', 'stroke="#777" stroke-width="1.5" stroke-dasharray="4 3"')


def draw(
    steps: Sequence[str], lines: Mapping[str, Sequence[Sequence[float]]], held_out: Collection[str]
) -> str:
    """Each language has our scores and the baseline's, one for each step. A group's means come before it."""
    charts: dict[str, Sequence[Sequence[float]]] = {}
    for title, apart in (("development", False), ("held out", True)):
        if group := {
            f"{x} ({title})" if apart else x: own for x, own in lines.items() if (x in held_out) == apart
        }:
            both = zip(*group.values(), strict=True)
            charts |= {f"{title}, mean": [[*map(mean, zip(*own, strict=True))] for own in both], **group}
    width, height = _WIDTH * _COLUMNS, _HEIGHT * -(-len(charts) // _COLUMNS) + 40
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" '
        f'font-size="10" fill="#222"><rect width="{width}" height="{height}" fill="#fff"/>',
        '<text x="10" y="20" font-size="13">'
        "Right lemma first, % of unseen tokens, by the number of answers</text>",
    ]
    for place, (name, style) in enumerate(zip(("morph-tui", "baseline"), _STYLES, strict=True)):
        x = width - 240 + 120 * place
        parts.append(f'<path d="M{x} 16h28" {style}/><text x="{x + 34}" y="20" font-size="13">{name}</text>')
    for place, (name, own) in enumerate(charts.items()):
        x, y = _WIDTH * (place % _COLUMNS), 34 + _HEIGHT * (place // _COLUMNS)
        parts += [f'<g transform="translate({x} {y})">', *_chart(name, steps, own), "</g>"]
    return "\n".join([*parts, "</svg>\n"])


def _chart(name: str, steps: Sequence[str], lines: Sequence[Sequence[float]]) -> Iterator[str]:
    xs = [round(32 + (_WIDTH - 48) * place / max(len(steps) - 1, 1)) for place in range(len(steps))]

    def height(score: float) -> int:
        return round(22 + (_HEIGHT - 46) * (_HIGH - max(score, _LOW)) / (_HIGH - _LOW))

    yield f'<text x="32" y="14" font-size="12" font-weight="bold">{name}</text>'
    for score in range(_LOW, _HIGH + 1, 20):
        yield f'<path d="M32 {height(score)}H{xs[-1]}" stroke="#e3e3e3"/>'
        yield f'<text x="27" y="{height(score) + 3}" text-anchor="end">{score}</text>'
    for x, step in zip(xs, steps, strict=True):
        yield f'<text x="{x}" y="{_HEIGHT - 10}" text-anchor="middle">{step}</text>'
    for line, style in zip(lines, _STYLES, strict=True):
        points = " ".join(f"{x},{height(score)}" for x, score in zip(xs, line, strict=True))
        yield f'<polyline points="{points}" fill="none" {style}/>'
