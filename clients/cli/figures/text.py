"""Prints a figure to any terminal."""

import sys
import textwrap
from collections.abc import Iterable

from plyground.clients.terminal.text import harmless

ALPHA, BETA = "\N{GREEK SMALL LETTER ALPHA}", "\N{GREEK SMALL LETTER BETA}"
WIDTH = 100

_IN_ASCII = str.maketrans(
    {ALPHA: "alpha", BETA: "beta", "≤": "<=", "≥": ">=", "∞": "inf", "…": "..."}
    | {"├": "|", "└": "`", "│": "|", "─": "-"}
)


def print_lines(lines: Iterable[str]) -> None:
    text = harmless("\n".join(line.rstrip() for line in lines))
    try:
        "".join(map(chr, _IN_ASCII)).encode(sys.stdout.encoding or "utf-8")
    except UnicodeEncodeError:
        text = text.translate(_IN_ASCII)
    print(text, flush=True)


def wrapped(sentences: Iterable[str]) -> list[str]:
    return textwrap.wrap(" ".join(sentences), WIDTH, break_on_hyphens=False)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def figure(cost: float) -> str:
    """To two decimals, or three digits if it is small."""
    return f"{cost:.3g}" if cost < 1 else f"{round(cost, 2):.12g}".replace("inf", "∞")
