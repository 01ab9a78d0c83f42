"""The explored region of a grid."""

import re
from typing import Any

from plyground.clients.cli.figures import svg
from plyground.clients.cli.figures.region import Map
from plyground.clients.cli.figures.text import WIDTH, figure

_BORDER = 4
"""The squares that are shown around the explored part of a large map."""
_LARGEST_SQUARE, _NUMBERED_FROM, _PICTURE_SIDE = 44, 28, 1200


class GridMap(Map):
    @staticmethod
    def name(position: Any) -> str:
        return ",".join(map(str, position.rules.coordinates(position.state[0])))

    def _view(self) -> tuple[list[str], int, int, str]:
        """The rows that are shown, their first x and y, and a remark if that is only a part."""
        rows = self.rules.rows()
        if max(len(rows), len(rows[0])) <= WIDTH:
            return rows, 0, 0, ""
        seen = [self.start, *self.expanded, *self.frontier, *self.path]
        xs, ys = zip(*map(self.rules.coordinates, seen), strict=True)
        left, top = max(0, min(xs) - _BORDER), max(0, min(ys) - _BORDER)
        part = [row[left : max(xs) + _BORDER + 1] for row in rows[top : max(ys) + _BORDER + 1]]
        return part, left, top, f"This is the part of the map from {left},{top}."

    def text(self) -> list[str]:
        rows, left, top, remark = self._view()
        squares = [list(row.replace("@", "#")) for row in rows]
        for place, mark in self.marks().items():
            x, y = self.rules.coordinates(place)
            if 0 <= y - top < len(rows) and 0 <= x - left < len(rows[0]):
                squares[y - top][x - left] = mark
        gap = " " * (2 * len(rows[0]) <= WIDTH)
        weights = ", 2 to 9 a weight, ~ another weight" * self.rules.is_weighted
        return [*map(gap.join, squares), f"{self.key()}, # wall{weights}. {remark}"]

    def picture(self, title: str, result: str) -> str:
        rows, left, top, remark = self._view()
        side = max(2, min(_LARGEST_SQUARE, _PICTURE_SIDE // max(len(rows), len(rows[0]))))
        width, height = side * len(rows[0]), side * len(rows)

        def spot(place: int, inset: float = 0.0) -> tuple[float, float]:
            x, y = self.rules.coordinates(place)
            return (x - left + inset) * side, (y - top + inset) * side

        shapes = [svg.element("rect", width=width, height=height, fill="white", stroke=svg.FAINT)]
        for number, row in enumerate(rows):
            for wall in re.finditer("@+", row):
                box = {"x": wall.start() * side, "y": number * side, "width": len(wall[0]) * side}
                shapes.append(svg.element("rect", "", **box, height=side, fill="#4a5361"))
        for place in [*self.expanded, *sorted(self.frontier)]:
            paint = self.paint(place) | {"stroke_width": min(1.0, side / 20)}
            x, y = spot(place)
            shapes.append(svg.element("rect", "", x=x, y=y, width=side, height=side, **paint))
        for y, row in enumerate(rows) if self.rules.is_weighted else ():
            for x in (x for x, mark in enumerate(row) if mark not in "@."):
                weight = self.rules.weights[(top + y + 1) * self.rules.stride + left + x + 1]
                shapes += _weighted_square(x * side, y * side, side, weight)
        shapes.append(svg.route([spot(place, 0.5) for place in self.path], max(2, side // 10)))
        for place, step in self.expanded.items() if side >= _NUMBERED_FROM else ():
            x, y = spot(place)
            shapes.append(svg.label(x + 3, y + 11, str(step), "start", font_size=10))
        for place, mark in ((self.start, "S"), (self.goal, "G")):
            x, y = spot(place, 0.5)
            if 0 < x < width and 0 < y < height:
                shapes.append(svg.label(x, y + 7, mark, font_size=18, font_weight="bold"))
        remark += " A shaded square has a weight." * self.rules.is_weighted
        return svg.page(title, f"{self.caption(result)} {remark}", shapes, width, height)


def _weighted_square(x: float, y: float, side: int, weight: float) -> list[str]:
    """The heavier, the darker. Where there is room, its weight is in the lower corner."""
    shade = {"fill": "#5b4a2f", "fill_opacity": round(0.5 * weight / (weight + 5), 2)}
    square = svg.element(
        "rect", svg.tooltip(figure(weight)), x=x, y=y, width=side, height=side, **shade
    )
    number = svg.label(x + side - 3, y + side - 3, figure(weight), "end", font_size=10)
    return [square, number] if side >= _NUMBERED_FROM else [square]
