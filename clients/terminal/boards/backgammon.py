"""The backgammon board, where a move is made one checker at a time."""

import itertools
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.canvas import BLACK_AND_WHITE, BRIGHT, FAINT, LIT, Canvas, Look
from plyground.games import IllegalMoveError
from plyground.games.backgammon.moves import format_move, steps_of
from plyground.games.backgammon.rules import BAR, OFF, BackgammonPosition

_FELT, _FRAME, _POINTS = "#2a6b4a", "#6d4426", ("#c9a66b", "#a8432f")
_MARKS = "XO"


class BackgammonBoard(Board):
    sizes = ((8, 15), (7, 12), (6, 10), (5, 8), (4, 7), (4, 5), (3, 5))
    keys = (
        "Enter moves a checker by the left die; Tab or a click swaps the dice. Backspace takes a "
        "checker back, and Done ends the move. The last move's dice are on the left; its "
        "checkers are in brackets, and a * shows where each has come from."
    )

    @property
    def looks(self) -> Sequence[Look]:
        return BLACK_AND_WHITE

    @staticmethod
    def roll_text(roll: str) -> str:
        return "-".join(roll)

    def begin_turn(self) -> None:
        self._steps: list[tuple[int, int]] = []
        """The point and the die of each checker moved so far."""
        self._advice: list[tuple[int, int]] = []
        """Those of a hint that are still to come."""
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
            self._advice = self._advice[1:] if self._advice[:1] == [(target, die)] else []
            self._aim()
        else:
            raise IllegalMoveError("no checker can move from there; those that can have a ^ or v")
        return None

    def take_back(self) -> bool:
        if not self._steps:
            return False
        self.cursor, die = self._steps.pop()
        self._dice.insert(0, die)
        self._advice = []
        return True

    def key(self, name: str) -> str | None:
        return self.press("dice") if name == "tab" else super().key(name)

    def completions(self) -> dict[str, str]:
        now, ways = self._now(), {}
        for move, steps in self._ways().items() if self._steps else ():
            rest = sum((point << 3 | die) << 8 * at for at, (point, die) in enumerate(steps))
            ways[move] = format_move(now, rest) if steps else ""
        return ways

    def point_at(self, move: str) -> None:
        """Enter then plays the rest of it, checker by checker."""
        if self.state.my_turn:
            self._advice = self._ways().get(move, [])
            self._aim()
        else:
            self.cursor = next(steps_of(self.game.parse_move(self.position, move)), ("done",))[0]

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        """From the side of the mover if that is us, and otherwise from our own."""
        now, holder = self._now(), self.state.ply % 2
        me = holder if self.state.my_turn else next(iter(self.state.you), 0)
        sides = {holder: now.mover, 1 - holder: now.enemy}
        bottom, bar, tray = 2 * height + 3, 6 * width, 12 * width + 3
        changes = self._last_changes(me)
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
            count = sides[me].at(point) or sides[seat].at(BAR - point)
            self._stack(canvas, x + (width - 3) // 2, rows, seat, count)
            self._mark_last_move(canvas, x + (width - 3) // 2, rows, count, changes[point])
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
        if self.news and (rolled := self.game.parse_position(self.news[0][0].position).dice) > 0:
            canvas.write(1, middle, f"{_MARKS[1 - holder]} had", "#ffffff")
            for place, die in enumerate(divmod(rolled, 10)):
                canvas.write(7 + 4 * place, middle, f" {die} ", "#000000", FAINT)
        for place, die in enumerate(self._dice):
            canvas.write(left + 1 + 4 * place, middle, f" {die} ", "bold #000000", "#f5f5f5")
        if self.state.my_turn and len(self._steps) == self._step_count:
            canvas.button("done", left + 1, middle, "Done" if self._steps else "Pass")
        elif self.state.my_turn:
            canvas.target("dice", left, middle, 4 * len(self._dice) + 1)

    def _stack(self, canvas: Canvas, x: int, rows: range, seat: int, count: int) -> None:
        for level, y in enumerate(rows[:count]):
            canvas.token(x, y, 3, 1, _MARKS[seat], self.looks[seat])
            if level == len(rows) - 1 and count > len(rows):
                canvas.write(
                    x, y, f"{count:^3}", f"bold {self.looks[seat].ink}", self.looks[seat].fill
                )

    def _last_changes(self, me: int) -> Counter[int]:
        """How many checkers the last move has brought to each point, or taken from it."""
        changes = Counter[int]()
        for before, after in self.news[:1] if not self._steps else ():
            start = self.game.parse_position(before.position)
            for step in steps_of(self.game.parse_move(start, str(after.last))):
                for point, change in zip(step, (-1, 1), strict=True):
                    changes[point if before.ply % 2 == me else BAR - point] += change
        return changes

    def _mark_last_move(self, canvas: Canvas, x: int, rows: range, count: int, change: int) -> None:
        top = min(count, len(rows))
        for y in rows[max(0, top - change) : top] if change > 0 else ():
            canvas.write(x, y, "(", "bold #000000", BRIGHT)
            canvas.write(x + 2, y, ")", "bold #000000", BRIGHT)
        for y in rows[top : top - change] if change < 0 else ():
            canvas.write(x, y, " * ", "bold #ffffff", LIT)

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
        if self._advice:
            self.cursor, die = self._advice[0]
            self._dice.sort(key=lambda other: other != die)
            return
        movable = [point for point in range(BAR, OFF, -1) if self._die_for(point)]
        self.cursor = self._nearest(movable) if movable else "done"

    def _die_for(self, point: int) -> int | None:
        """The first die that moves this checker on the way to a legal move."""
        now, steps_left = self._now(), self._step_count - len(self._steps)
        for place, die in enumerate(self._dice if steps_left else ()):
            others = self._dice[:place] + self._dice[place + 1 :]
            if now.can_step(point, die) and any(
                self._endings(now.step(point, die), others[: steps_left - 1])
            ):
                return die
        return None

    def _ways(self) -> dict[str, list[tuple[int, int]]]:
        """The legal moves that can still be made, with the steps that each one lacks."""
        orders = set(itertools.permutations(self._dice, self._step_count - len(self._steps)))
        endings = (end for dice in sorted(orders) for end in self._endings(self._now(), dice))
        start = self.position
        return {format_move(start, move): steps for move, steps in dict(endings).items()}

    def _endings(
        self, position: BackgammonPosition, dice: Sequence[int], farthest: int = BAR
    ) -> Iterator[tuple[int, list[tuple[int, int]]]]:
        """Each legal move that these dice, in this order, complete, and their steps."""
        if not dice and (move := self._results.get(position.play(0))) is not None:
            yield move, []
        for point in range(farthest, OFF, -1) if dice else ():
            if position.can_step(point, dice[0]):
                onward = point if len(set(dice)) == 1 else BAR  # equal dice commute
                for move, steps in self._endings(position.step(point, dice[0]), dice[1:], onward):
                    yield move, [(point, dice[0]), *steps]
