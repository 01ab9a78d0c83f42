"""A page of SVG: a title, a drawing and a caption."""

import textwrap
from html import escape
from pathlib import Path

from plyground.clients.terminal.text import harmless
from plyground.games import InputError

INK, FAINT, MARKED, CUT = "#1c2430", "#8a94a3", "#0b62c4", "#b3261e"
LETTER = 7.3
"""The width of a character."""
LINE = 15

_MARGIN, _LEAST_WIDTH = 20, 680


def element(name: str, content: str = "", **attributes: object) -> str:
    """`content` is markup. All else is escaped."""
    written = ""
    for key, value in attributes.items():
        rounded = round(value, 1) if isinstance(value, float) else value
        written += f' {key.replace("_", "-")}="{_text(rounded)}"'
    return f"<{name}{written}>{content}</{name}>"


def label(x: float, y: float, text: str, anchor: str = "middle", **attributes: object) -> str:
    """With a white edge, so that it can be read across a line."""
    edge = {"stroke": "white", "stroke_width": 3, "stroke_linejoin": "round"}
    place = {"x": x, "y": y, "text_anchor": anchor, "paint_order": "stroke"}
    return element("text", _text(text), **(place | edge | {"fill": INK} | attributes))


def line(start: tuple[float, float], end: tuple[float, float], **attributes: object) -> str:
    return element("line", "", x1=start[0], y1=start[1], x2=end[0], y2=end[1], **attributes)


def route(points: list[tuple[float, float]], width: int) -> str:
    paint = {"fill": "none", "stroke": MARKED, "stroke_width": width, "stroke_linejoin": "round"}
    return element("polyline", "", points=corners(points), **paint)


def corners(points: list[tuple[float, float]]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def tooltip(text: str) -> str:
    return element("title", _text(text))


def page(title: str, caption: str, shapes: list[str], width: float, height: float) -> str:
    inner = max(width, _LEAST_WIDTH, 1.25 * LETTER * len(title))
    rows = textwrap.wrap(caption, int(min(inner, 1000) / LETTER))
    top = 2 * _MARGIN + LINE * (len(rows) + 1)
    whole = round(inner + 2 * _MARGIN), round(top + height + _MARGIN)
    parts = [
        tooltip(title),
        element("rect", width="100%", height="100%", fill="white"),
        label(_MARGIN, _MARGIN + 8, title, "start", font_size=15, font_weight="bold"),
        *(label(_MARGIN, 50 + LINE * at, row, "start") for at, row in enumerate(rows)),
        element("g", "\n".join(shapes), transform=f"translate({(whole[0] - width) / 2:.0f} {top})"),
    ]
    return element(
        "svg",
        "\n".join(parts),
        xmlns="http://www.w3.org/2000/svg",
        width=whole[0],
        height=whole[1],
        viewBox=f"0 0 {whole[0]} {whole[1]}",
        font_family="DejaVu Sans Mono, Menlo, Consolas, monospace",
        font_size=12,
    )


def save(path: Path, markup: str) -> None:
    try:
        path.write_text(markup + "\n", encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def check_name(path: Path | None) -> None:
    """So that `--svg roads.csv`, with the file's name left out, destroys nothing."""
    if path and path.suffix.lower() != ".svg":
        raise InputError(f"--svg needs the name of a file that ends in .svg, not {path}")


def _text(value: object) -> str:
    return escape(harmless(str(value)))
