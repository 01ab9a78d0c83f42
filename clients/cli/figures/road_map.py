"""The explored region of a road graph."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from plyground.clients.cli.figures import svg
from plyground.clients.cli.figures.region import Map
from plyground.clients.cli.figures.text import figure
from plyground.engine.players.traces.path_trace import PathTrace
from plyground.games.puzzles.graph_layout import layout, roads_between

_MOST_NAMED = 60
_MOST_PLACES = 2000
"""Of a larger graph, only what the search has seen is drawn."""
_PLACES_AT_FULL_SIZE = 16
_COLUMNS, _ROWS = 80, 22
_PICTURE, _INSET = (900, 640), (130, 34)


class RoadMap(Map):
    def __init__(self, trace: PathTrace) -> None:
        super().__init__(trace)
        self._graph = self.rules.graph
        count = len(self._graph.names)
        self._places = list(range(count)) if count <= _MOST_PLACES else list(self.marks())
        self._is_named = len(self._places) <= _MOST_NAMED
        self._roads = roads_between(self._graph, self._places)
        self._points = layout(self._graph, self._places)

    @staticmethod
    def name(position: Any) -> str:
        return str(position.rules.graph.names[position.state[0]])

    def _spots(self, width: float, height: float) -> dict[int, tuple[float, float]]:
        """To scale within that size, with north up."""
        points = self._points * (1, -1)
        points -= points.min(axis=0)
        points /= (points.max(axis=0) / (width, height)).max() or 1
        return {place: (x, y) for place, (x, y) in zip(self._places, points.tolist(), strict=True)}

    def text(self) -> list[str]:
        # A character is about twice as high as it is wide.
        spots = self._spots(_COLUMNS, 2 * _ROWS)
        cells = {place: (round(x), round(y / 2)) for place, (x, y) in spots.items()}
        canvas: dict[tuple[int, int], str] = {}
        for roads, mark in ((self._roads, "."), (pairwise(self.path), "*")):
            for start, end in roads:
                canvas |= dict.fromkeys(_between(cells[start], cells[end]), mark)
        marks = self.marks()
        for place in self._places if self._is_named else ():
            marks.setdefault(place, "-")
        canvas |= {cells[place]: mark for place, mark in marks.items()}
        taken = set(cells.values())
        for place in self._places if self._is_named else ():
            (x, y), name = cells[place], self._graph.names[place]
            sides = (x + 1, y, f" {name} "), (x - len(name) - 2, y, f" {name} ")
            for left, row, text in (*sides, (x, y - 1, name), (x, y + 1, name)):
                letters = {(left + at, row): letter for at, letter in enumerate(text)}
                if taken.isdisjoint(letters):
                    canvas |= letters
                    taken |= set(letters)
                    break
        xs, ys = (range(min(axis), max(axis) + 1) for axis in zip(*canvas, strict=True))
        rows = ["".join(canvas.get((x, y), " ") for x in xs) for y in ys]
        return [*rows, "", self.key() + ", - not reached" * self._is_named + "."]

    def picture(self, title: str, result: str) -> str:
        zoom = min(1.0, math.sqrt(len(self._places) / _PLACES_AT_FULL_SIZE))
        unmoved = self._spots(zoom * _PICTURE[0], zoom * _PICTURE[1])
        spots = {place: (x + _INSET[0], y + _INSET[1]) for place, (x, y) in unmoved.items()}
        roads, lines, labels = self._roads, [], []
        for (start, end), length in roads.items():
            is_two_way = roads.get((end, start)) == length
            if is_two_way and end < start:
                continue
            lines.append(svg.line(spots[start], spots[end], stroke=svg.FAINT))
            if self._is_named:
                part = 0.5 if is_two_way else 0.3
                (x, y), (to_x, to_y) = spots[start], spots[end]
                arrow = "→↘↓↙←↖↑↗"[round(np.arctan2(to_y - y, to_x - x) / (np.pi / 4)) % 8]
                x, y = x + part * (to_x - x), y + part * (to_y - y) + 4
                text = figure(length) + arrow * (not is_two_way)
                box = {"width": svg.LETTER * len(text) + 4, "height": svg.LINE}
                corner = {"x": x - box["width"] / 2, "y": y - 11}
                labels.append(svg.element("rect", "", **corner, **box, fill="white"))
                labels.append(svg.label(x, y, text, fill="#566072"))
        shapes = [*lines, svg.route([spots[place] for place in self.path], 5), *labels]
        for place, (x, y) in spots.items():
            name, radius = self._graph.names[place], 11 if self._is_named else 3
            paint = self.paint(place)
            shapes.append(svg.element("circle", svg.tooltip(name), cx=x, cy=y, r=radius, **paint))
            if self._is_named and place in self.expanded:
                shapes.append(svg.label(x, y + 4, str(self.expanded[place]), stroke_width=0))
        for place, (x, y) in spots.items():
            role = {self.goal: " (goal)", self.start: " (start)"}.get(place, "")
            if self._is_named or role:
                others = [spots[sum(road) - place] for road in roads if place in road]
                shapes.append(_name(self._graph.names[place] + role, (x, y), others, bool(role)))
        width, height = np.max(list(spots.values()), axis=0) + _INSET
        remark = " There are no coordinates, so the map is not to scale."
        caption = self.caption(result) + remark * (not np.asarray(self._graph.points).any())
        return svg.page(title, caption, shapes, float(width), float(height))


def _name(
    text: str, spot: tuple[float, float], neighbours: list[tuple[float, float]], is_bold: bool
) -> str:
    """In the widest gap between the place's roads."""
    angles = sorted(math.atan2(y - spot[1], x - spot[0]) for x, y in neighbours) or [math.pi / 2]
    start, end = max(pairwise([*angles, angles[0] + math.tau]), key=lambda gap: gap[1] - gap[0])
    across, down = math.cos((start + end) / 2), math.sin((start + end) / 2)
    anchor = "start" if across > 0.3 else "end" if across < -0.3 else "middle"
    x, y = spot[0] + 15 * across, spot[1] + 20 * down + 4
    return svg.label(x, y, text, anchor, font_weight="bold" if is_bold else "normal")


def _between(start: tuple[int, int], end: tuple[int, int]) -> Iterator[tuple[int, int]]:
    across, down = end[0] - start[0], end[1] - start[1]
    steps = max(abs(across), abs(down))
    for step in range(1, steps):
        yield round(start[0] + across * step / steps), round(start[1] + down * step / steps)
