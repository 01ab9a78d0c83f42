"""The backgammon board, where a move is made one checker at a time."""

from collections.abc import Hashable, Sequence

from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.canvas import BLACK_AND_WHITE, BRIGHT, Canvas, Look
from plyground.games import IllegalMoveError
from plyground.games.backgammon.moves import format_move, steps_of
from plyground.games.backgammon.rules import BAR, OFF, BackgammonPosition

_FELT, _FRAME, _POINTS = "#2a6b4a", "#6d4426", ("#c9a66b", "#a8432f")
_MARKS = "XO"


class BackgammonBoard(Board):
    sizes = ((8, 15), (7, 12), (6, 10), (5, 8), (4, 7), (4, 5), (3, 5))
    keys = (
        "Enter moves a checker by the left die; Tab or a click swaps the dice. Backspace takes a "
        "checker back, and Done ends the move."
    )

    @property
    def looks(self) -> Sequence[Look]:
        return BLACK_AND_WHITE

    def begin_turn(self) -> None:
        self._steps: list[tuple[int, int]] = []
        """The point and the die of each checker moved so far."""
        start = self.position
        high, low = divmod(max(start.dice, 0), 10)
        self._dice = [high] * 4 * bool(high) if high == low else [high, low]
        if self.state.my_turn:
            legal = self.game.legal_moves(start)
            self._results = {start.play(move): move for move in legal}
            self._step_count = len(list(steps_of(legal[0])))
            self._aim()

    def press(self, target: Hashable) -> str | None:
        if target == "dice":
            self._dice.reverse()
        elif target == "done":
            if (move := self._results.get(self._now().play(0))) is None:
                raise IllegalMoveError("there are dice left to play")
            return format_move(self.position, move)
        elif isinstance(target, int) and (die := self._die_for(target)):
            self._steps.append((target, die))
            self._dice.remove(die)
            self._aim()
        else:
            raise IllegalMoveError("no checker can move from there; those that can have a ^ or v")
        return None

    def take_back(self) -> bool:
        if not self._steps:
            return False
        self.cursor, die = self._steps.pop()
        self._dice.insert(0, die)
        return True

    def key(self, name: str) -> str | None:
        return self.press("dice") if name == "tab" else super().key(name)

    def point_at(self, move: str) -> None:
        if not self._steps:  # a hint is for the whole move, so it cannot steer half of one
            self.cursor = next(steps_of(self.game.parse_move(self.position, move)), ("done",))[0]

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        """From the side of the mover if that is us, and otherwise from our own."""
        now, holder = self._now(), self.state.ply % 2
        me = holder if self.state.my_turn else next(iter(self.state.you), 0)
        sides = {holder: now.mover, 1 - holder: now.enemy}
        bottom, bar, tray = 2 * height + 3, 6 * width, 12 * width + 3
        canvas.fill(0, 2, tray, 2 * height + 1, _FELT)
        for x in (bar, tray):
            canvas.fill(x, 2, 3 + (x == tray), 2 * height + 1, _FRAME)
        for point in range(1, BAR):
            is_low = point <= 12
            x = (12 - point if is_low else point - 13) * width + 3 * (point <= 6 or point > 18)
            rows = range(bottom - 1, bottom - 1 - height, -1) if is_low else range(2, 2 + height)
            for level, y in enumerate(rows):
                shape = (
                    "▐█▌"
                    if level < height // 2
                    else " █ "
                    if level < height - 1
                    else " ▲ "
                    if is_low
                    else " ▼ "
                )
                canvas.write(x + (width - 3) // 2, y, shape, _POINTS[point % 2])
            seat = me if sides[me].at(point) else 1 - me
            self._stack(
                canvas,
                x + (width - 3) // 2,
                rows,
                seat,
                sides[me].at(point) or sides[seat].at(BAR - point),
            )
            self._label(canvas, point, x, bottom if is_low else 1, rows, width)
        for seat, rows in (
            (me, range(bottom - 1, bottom - 1 - height, -1)),
            (1 - me, range(2, 2 + height)),
        ):
            self._stack(canvas, bar, rows[::-1], seat, sides[seat].at(BAR))
            self._stack(canvas, tray + 1, rows, seat, sides[seat].at(OFF))
            canvas.write(
                0, bottom + 1 if seat == me else 0, f"{_MARKS[seat]}: {sides[seat].pips()} pips"
            )
        self._label(canvas, BAR, bar, bottom, range(bottom - height, bottom), 3)
        canvas.write(tray + 1, bottom, "off", "dim")
        left, middle = bar + 4, height + 2
        for place, die in enumerate(self._dice):
            canvas.write(left + 1 + 4 * place, middle, f" {die} ", "bold #000000", "#f5f5f5")
        if self.state.my_turn and len(self._steps) == self._step_count:
            canvas.button("done", width, middle, "Done" if self._steps else "Pass")
        elif self.state.my_turn:
            canvas.target("dice", left, middle, 4 * len(self._dice) + 1)

    def _stack(self, canvas: Canvas, x: int, rows: range, seat: int, count: int) -> None:
        for level, y in enumerate(rows[:count]):
            canvas.token(x, y, 3, 1, _MARKS[seat], self.looks[seat])
            if level == len(rows) - 1 and count > len(rows):
                canvas.write(
                    x, y, f"{count:^3}", f"bold {self.looks[seat].ink}", self.looks[seat].fill
                )

    def _label(self, canvas: Canvas, point: int, x: int, y: int, rows: range, width: int) -> None:
        name, can_move = (
            "bar" if point == BAR else str(point),
            self.state.my_turn and self._die_for(point),
        )
        mark = ("v" if 12 < point < BAR else "^") if can_move and point != BAR else ""
        canvas.write(
            x,
            y,
            f"{name}{mark}".center(width),
            *(("bold #000000", BRIGHT) if can_move else ("dim",)),
        )
        canvas.target(point, x, min(rows), width, len(rows))

    def _now(self) -> BackgammonPosition:
        position: BackgammonPosition = self.position
        for point, die in self._steps:
            position = position.step(point, die)
        return position

    def _aim(self) -> None:
        movable = [point for point in range(BAR, OFF, -1) if self._die_for(point)]
        self.cursor = self._nearest(movable) if movable else "done"

    def _die_for(self, point: int) -> int | None:
        """The first die that moves this checker on the way to a legal move."""
        now, steps_left = self._now(), self._step_count - len(self._steps)
        for place, die in enumerate(self._dice if steps_left else ()):
            others = self._dice[:place] + self._dice[place + 1 :]
            if now.can_step(point, die) and self._can_finish(
                now.step(point, die), others[: steps_left - 1]
            ):
                return die
        return None

    def _can_finish(self, position: BackgammonPosition, dice: list[int]) -> bool:
        if not dice:
            return position.play(0) in self._results
        starts = (point for point in range(BAR, OFF, -1) if position.can_step(point, dice[0]))
        return any(self._can_finish(position.step(point, dice[0]), dice[1:]) for point in starts)
