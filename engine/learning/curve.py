"""Draws a learning curve as SVG."""

from collections.abc import Sequence
from html import escape

from plyground.engine.learning.network_file import Checkpoint, Design

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 640, 380, 64, 616, 56, 320
_INK, _GRID, _LINE = "#333", "#ddd", "#1f6fb2"


def draw_curve(design: Design, curve: Sequence[Checkpoint]) -> str:
    low, high, even, notation, title = (
        0.0,
        1.0,
        1 / design.players,
        ".0%",
        "share of the wins against",
    )
    if design.payoff_scale:
        high = max(abs(point.score) for point in curve) or 1.0
        low, even, notation, title = -high, 0.0, ".4g", "gain in payoff over"
    longest = max(point.seconds for point in curve) or 1.0
    unit, per_unit = ("Minutes", 60) if longest >= 120 else ("Seconds", 1)

    def x(seconds: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * seconds / longest, 1)

    def y(score: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (score - low) / (high - low), 1)

    def level(score: float, style: str) -> str:
        return f'<path d="M{_LEFT} {y(score)}H{_RIGHT}" {style}/>'

    def text(left: float, top: float, words: str, anchor: str = "middle") -> str:
        return f'<text x="{left}" y="{top}" text-anchor="{anchor}">{escape(words)}</text>'

    parts = [text(_LEFT, 30, f"{design.game}: {title} the untrained engine", "start")]
    for step in range(5):
        score = low + (high - low) * step / 4
        parts += (
            level(score, f'stroke="{_GRID}"'),
            text(56, y(score) + 4, format(score, notation), "end"),
        )
        parts.append(text(x(longest * step / 4), 340, f"{longest * step / 4 / per_unit:.1f}"))
    points = " ".join(f"{x(point.seconds)},{y(point.score)}" for point in curve)
    parts += (
        level(even, f'stroke="{_INK}" stroke-dasharray="4 4"'),
        text(_RIGHT, y(even) + 16, "even", "end"),
        text((_LEFT + _RIGHT) / 2, 366, f"{unit} of training"),
        f'<polyline points="{points}" fill="none" stroke="{_LINE}" stroke-width="2"/>',
        *(f'<circle cx="{x(p.seconds)}" cy="{y(p.score)}" r="3" fill="{_LINE}"/>' for p in curve),
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" fill="{_INK}" '
        f'font-family="sans-serif" font-size="14"><rect width="100%" height="100%" fill="#fff"/>'
        f"{''.join(parts)}</svg>\n"
    )
