"""A game tree as a textbook draws it: the root on top, and the search from left to right."""

import textwrap

from plyground.clients.cli.figures import svg
from plyground.clients.cli.figures.svg import CUT, FAINT, INK, LETTER, LINE, MARKED
from plyground.clients.cli.figures.tree_words import TreeWords, is_on_best_line
from plyground.engine.players.traces.nodes import Node

_RADIUS, _GAP, _SLOPE = 11, 8, 56
_MOST_NAMED = 3
_FILLS = {"max": "#cfe3fb", "min": "#fde3c2", "chance": "#d7efd3", "leaf": "white", "end": INK}


def picture(words: TreeWords) -> str:
    drawing, nodes = _Drawing(words), list(words.tree.root.walk())
    game, root = words.tree.game, words.tree.root
    board = game.draw(root.position).split("\n")
    margin = LETTER * (max(map(len, board)) + 2)
    drawing.place(root, margin, 0.0, True)
    for number, row in enumerate(board, 1):
        drawing.shapes.append(svg.label(0, LINE * number, row, "start", style="white-space:pre"))
    kinds = {node.kind for node in nodes}
    key = ["▲ MAX, ▼ MIN"] if words.has_sides else ["▲ a seat's choice"]
    key += ["● chance"] * ("chance" in kinds) + ["□ evaluated"] * ("leaf" in kinds)
    key += ["■ game over"] * ("end" in kinds)
    shapes = f"{', '.join(key)}. The best line is thick, and dashed moves were not searched."
    caption = " ".join([*words.legend(), shapes, *(words.limit() if words.tree.stopped_by else [])])
    size = margin + drawing.widths[id(root)], max(drawing.height, LINE * len(board))
    return svg.page(words.title(), caption, drawing.edges + drawing.shapes, *size)


class _Drawing:
    """Each subtree has a strip of its own. A node's move is above it, and its figures below."""

    def __init__(self, words: TreeWords) -> None:
        self._words, self.height = words, 0.0
        self.edges: list[str] = []
        self.shapes: list[str] = []
        self.widths: dict[int, float] = {}
        nodes = list(words.tree.root.walk())
        self._above = LINE * max(len(self._move_rows(node)) for node in nodes)
        self._below = LINE * max(
            len(self._rows(node)) for node in nodes if node is nodes[0] or node.children
        )
        for node in reversed(nodes):
            own = _width_of([*self._move_rows(node), *self._rows(node)])
            self.widths[id(node)] = max(own, self._span(node) + 2 * _GAP * bool(node.children))

    def _move_rows(self, node: Node) -> list[str]:
        odds = [str(node.probability)] if node.probability else []
        return [*textwrap.wrap(node.move or "", 10, break_long_words=False), *odds]

    def _value_rows(self, node: Node) -> list[str]:
        if (
            self._words.shares(node) and not node.children
        ):  # upright, since leaves stand side by side
            return self._words.shares(node)
        value = self._words.value(node)
        return (
            [value] if value and node.children else textwrap.wrap(value, 5, break_long_words=False)
        )

    def _rows(self, node: Node) -> list[str]:
        words = self._words
        is_named = node.kind in ("max", "min") and bool(node.children)
        is_plain = words.has_sides and words.tree.game.players == 2
        mover = [words.mover(node)] * bool(is_named and words.mover(node) and not is_plain)
        return [*self._value_rows(node), *words.details(node), *mover]

    def _stub_rows(self, node: Node) -> list[str]:
        if not node.skipped:
            return []
        more = len(node.skipped) - _MOST_NAMED
        moves = node.skipped if more <= 1 else [*node.skipped[:_MOST_NAMED], f"+{more} more"]
        return [self._words.skipped(node), *textwrap.wrap(self._words.reason(node), 14), *moves]

    def _span(self, node: Node) -> float:
        stub = _width_of(self._stub_rows(node)) if node.skipped else 0
        return stub + sum(self.widths[id(child)] for child in node.children)

    def place(self, node: Node, left: float, top: float, is_best: bool) -> float:
        """Draw a subtree, and return how far across its root is."""
        width, y = self.widths[id(node)], top + self._above + _RADIUS + 2
        foot = y + _RADIUS + LINE * len(self._rows(node)) + 5
        next_top, at = y + _RADIUS + self._below + _SLOPE, left + (width - self._span(node)) / 2
        ends: list[tuple[float, dict[str, object]]] = []
        for child in node.children:
            is_on_it = is_on_best_line(child, node, is_best)
            style: dict[str, object] = {"stroke": MARKED, "stroke_width": 3} if is_on_it else {}
            ends.append((self.place(child, at, next_top, is_on_it), style))
            at += self.widths[id(child)]
        if stub := self._stub_rows(node):
            colour = CUT if self._words.is_cut(node) else FAINT
            ends.append((at + _width_of(stub) / 2, {"stroke": colour, "stroke_dasharray": "5 4"}))
            self._write(ends[-1][0], next_top, stub, fill=colour)
        half = _width_of([*self._move_rows(node), *self._rows(node)]) / 2
        x = (ends[0][0] + ends[-1][0]) / 2 if ends else left + width / 2
        x = min(max(x, left + half), left + width - half)
        for end, style in ends:
            self.edges.append(svg.line((x, foot), (end, next_top), **({"stroke": FAINT} | style)))

        moves, values = self._move_rows(node), self._value_rows(node)
        self._write(x, top + (self._above - LINE * len(moves)) / 2, moves)
        self.shapes.append(self._shape(node, x, y))
        self._write(x, y + _RADIUS, values, font_weight="bold")
        self._write(x, y + _RADIUS + LINE * len(values), self._rows(node)[len(values) :])
        return x

    def _write(self, x: float, top: float, rows: list[str], **style: object) -> None:
        for number, row in enumerate(rows, 1):
            self.shapes.append(svg.label(x, top + LINE * number - 2, row, "middle", **style))
        self.height = max(self.height, top + LINE * len(rows))

    def _shape(self, node: Node, x: float, y: float) -> str:
        board = svg.tooltip(self._words.tree.game.draw(node.position))
        paint = {"fill": _FILLS[node.kind], "stroke": INK}
        if node.kind == "chance":
            return svg.element("circle", board, cx=x, cy=y, r=_RADIUS - 1, **paint)
        if node.kind in ("leaf", "end"):
            return svg.element("rect", board, x=x - 7, y=y - 7, width=14, height=14, **paint)
        rise = _RADIUS - 1 if node.kind == "max" else 1 - _RADIUS
        points = svg.corners([(x, y - rise), (x - _RADIUS, y + rise), (x + _RADIUS, y + rise)])
        return svg.element("polygon", board, points=points, **paint)


def _width_of(rows: list[str]) -> float:
    return max(2 * _RADIUS, LETTER * max(map(len, rows), default=0)) + _GAP
