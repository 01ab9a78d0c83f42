"""The Chinese Checkers star."""

from collections.abc import Hashable

from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.canvas import LIT, Canvas
from plyground.games import IllegalMoveError
from plyground.games.checkers.rules import hops_from
from plyground.games.checkers.star import CORNER_HOLES, GOALS, NAMES, OUTSIDE, PLACES, each
from plyground.games.notation import EMPTY
from plyground.protocol.replies import State


class StarBoard(Board):
    sizes = ((4, 3), (3, 2), (2, 1))
    keys = (
        "Enter picks a piece up, and puts it down on a +. Backspace puts it back. A hole's name is "
        "its row's letter and its number, and * marks the way that the latest moves took."
    )

    def begin_turn(self) -> None:
        self._lifted: str | None = None
        if self.state.my_turn:
            self.cursor = self._nearest([move.partition("-")[0] for move in self.state.legal])

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        marks, players = self.state.position, len(self.state.players)
        # Every hop of a whole round would cover the board, so earlier moves show only their ends.
        paths = [way for move in self.news if (way := self._path(*move))]
        path = {hole for way in paths for hole in (way if way is paths[0] else (way[0], way[-1]))}
        goals = {
            hole: seat for seat in range(players) for hole in CORNER_HOLES[GOALS[players][seat]]
        }
        for hole, (row, column) in enumerate(PLACES):
            x, y, name = 2 + (column + 12) * width, (row + 8) * height, NAMES[hole]
            canvas.write(0, y, name[0], "dim")
            canvas.fill(x, y, 3, 1, LIT if hole in path or name == self._lifted else "")
            if marks[hole] != EMPTY:
                canvas.token(x, y, 3, 1, marks[hole], self.looks[int(marks[hole])])
            elif f"{self._lifted}-{name}" in self.state.legal:
                canvas.write(x, y, f"+{name[1:]}".ljust(3), "bold reverse")
            elif hole in path:
                canvas.write(x, y, f"*{name[1:]}", "bold #ffffff")
            else:  # a goal has its player's colour
                style = f"underline {self.looks[goals[hole]].fill}" if hole in goals else "dim"
                canvas.write(x + (len(name) < 3), y, name[1:], style)
            canvas.target(name, x, y, 3)
        if self.state.my_turn and self.cursor in NAMES:
            holes = dict.fromkeys(filter(None, (self._lifted, str(self.cursor))))
            canvas.write(3, 0, "-".join(holes), "bold")
        if self.state.my_turn and self.state.legal == ["pass"]:
            canvas.button("pass", 2, 0, "pass")

    def press(self, target: Hashable) -> str | None:
        if target == "pass":
            return "pass"
        if self.state.position[NAMES.index(str(target))] == str(self.state.to_move):
            self._lifted = None if self._lifted == target else str(target)
            return None
        if self._lifted is None:
            raise IllegalMoveError(f"{target} holds none of your pieces; pick one up first")
        return f"{self._lifted}-{target}"

    def take_back(self) -> bool:
        lifted, self._lifted = self._lifted, None
        return lifted is not None

    def point_at(self, move: str) -> None:
        start, _, end = move.partition("-")
        self._lifted, self.cursor = (start, end) if end else (None, move)

    def _path(self, before: State, after: State) -> list[int]:
        """The fewest hops that make a move."""
        if "-" not in (after.last or ""):
            return []
        start, end = map(NAMES.index, str(after.last).split("-"))
        taken, paths = self.game.parse_position(before.position).occupied(), [[start]]
        seen = {start, OUTSIDE}
        for path in paths:
            if path[-1] == end:
                return path
            landings = set(each(hops_from(path[-1], taken))) - seen
            paths += ([*path, hole] for hole in landings)
            seen |= landings
        return [start, end]
