"""A map of roads."""

import itertools
from collections import defaultdict
from collections.abc import Sequence

from plyground.clients.terminal import text
from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.canvas import BRIGHT, SIX_COLOURS, Canvas
from plyground.clients.terminal.shapes import braille, line_dots
from plyground.games.readers.numbers import plain

_MOST_PLACES = 30
_LONGEST_NAME = 14
_ROAD, _ONWARD, _TRAVELLED = range(3)
_ROAD_STYLES = ("#7d8799", "bold #3b8eea", "bold #e07b00")

Spot = tuple[int, int]


class RouteBoard(Board):
    keys = (
        "Arrow keys choose a road, and Enter takes it. Or click a place. On the map, @ is where "
        "you are, ★ is the goal, and ● is where you have been."
    )
    _shown: Sequence[str] = ()

    def begin_turn(self) -> None:
        """Of a large map, only the places nearest to the traveller are shown."""
        from plyground.games.puzzles.graph_layout import layout, roads_between  # needs NumPy

        super().begin_turn()
        rules, (here,) = self.position
        graph, neighbours = rules.graph, defaultdict(list)
        self._here, self._goal = graph.names[here], graph.names[rules.goal]
        pairs = roads_between(graph, range(len(graph.names)))
        roads = [(graph.names[start], graph.names[end]) for start, end in pairs]
        for start, end in roads:
            neighbours[start].append(end)
            neighbours[end].append(start)
        near = list(graph.names) if len(graph.names) <= _MOST_PLACES else [self._here]
        for name in near:
            near += sorted(set(neighbours[name]) - set(near))[: _MOST_PLACES - len(near)]
        if (names := sorted(near)) == self._shown:
            return
        self._shown = names
        self._roads = [(a, b) for a, b in roads if a in names and b in names]
        self._points = layout(graph, [graph.find(name) for name in names])

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        columns, rows = self.room
        position, buttons = self.position, []
        for road in self.game.legal_moves(position):
            name = self.game.format_move(position, road)
            buttons.append((name, f"{name} {plain(position.rules.lengths[road])}"))
        button_rows = min(rows // 3, 2 + sum(len(label) + 3 for _, label in buttons) // columns)
        self._size = columns - 1, max(3, rows - button_rows - 1)
        canvas.write(0, 0, text.harmless(f"{self._here} to {self._goal}")[:columns], "bold")
        canvas.fill(0, rows - 1, columns, 1, "")  # so that the map stays put as the roads change
        spots = self._spots()
        trail = [self._place_in(state.position) for state in self.states]
        self._paint_roads(canvas, spots, trail)
        self._paint_places(canvas, spots, trail, [name for name, _ in buttons])
        self.paint_buttons(canvas, self._size[1] + 1, buttons)

    def _place_in(self, position: str) -> str:
        return position.partition(";")[0].removesuffix(f" to {self._goal}")

    def _spots(self) -> dict[str, Spot]:
        """A character for each place, with north at the top."""
        (columns, rows), low = self._size, self._points.min(axis=0)
        shares = (self._points - low) / (self._points.max(axis=0) - low).clip(min=1e-9)
        spots: dict[str, Spot] = {}
        for name, (east, north) in zip(self._shown, shares.tolist(), strict=True):
            x, y = 1 + round(east * max(1, columns - 8)), 1 + round((1 - north) * (rows - 1))
            while (x, y) in spots.values():
                x += 1
            spots[name] = x, y
        return spots

    def _paint_roads(self, canvas: Canvas, spots: dict[str, Spot], trail: list[str]) -> None:
        """Where roads cross, only the one that matters more is drawn."""
        travelled = set(itertools.pairwise(trail))
        dots: dict[tuple[int, int, int], int] = defaultdict(int)
        for start, end in self._roads:
            is_onward = start == self._here != self._goal
            rank = _TRAVELLED if (start, end) in travelled else _ONWARD if is_onward else _ROAD
            for x, y, dot in line_dots(*sorted((spots[start], spots[end]))):
                dots[rank, x, y] |= dot
        for (rank, x, y), pattern in sorted(dots.items()):
            canvas.write(x, y, braille(pattern), _ROAD_STYLES[rank])

    def _paint_places(
        self, canvas: Canvas, spots: dict[str, Spot], trail: list[str], onward: list[str]
    ) -> None:
        taken, wanted = set(spots.values()), [self._here, self._goal, *onward]
        for name in sorted(spots, key=lambda name: name not in wanted):
            mark, style = "●" if name in trail else "○", "bold" if name in wanted else "dim"
            canvas.write(*spots[name], mark, _ROAD_STYLES[_TRAVELLED] if name in trail else style)
            if name in wanted[:2]:
                look = SIX_COLOURS[0 if name == self._here else 3]
                mark = "@" if name == self._here else "★"
                canvas.write(*spots[name], mark, f"bold {look.ink}", look.fill)
            label, area = self._label_for(name, spots[name], taken)
            taken.update(area, ((x + dx, y) for x, y in area for dx in (-1, 1)))
            if area and name == self.cursor:
                canvas.write(*area[0], label, "bold #000000", BRIGHT)
            elif area:
                canvas.write(*area[0], label, style)
            if name in onward:
                canvas.targets |= dict.fromkeys([spots[name], *area], name)

    def _label_for(self, name: str, spot: Spot, taken: set[Spot]) -> tuple[str, list[Spot]]:
        """As much of the name as fits next to its place, and where."""
        (x, y), (columns, rows), whole = spot, self._size, text.harmless(name)
        for length in range(min(len(whole), _LONGEST_NAME), 0, -1):
            middle = max(0, min(x - length // 2, columns - length))
            for left, row in ((x + 1, y), (x - length, y), (middle, y + 1), (middle, y - 1)):
                area = [(left + at, row) for at in range(length)]
                if 0 <= left <= columns - length and 1 <= row <= rows and taken.isdisjoint(area):
                    return whole if length == len(whole) else whole[: length - 1] + "…", area
        return "", []
