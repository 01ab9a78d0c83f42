"""Backgammon's positions, rolls and board as text."""

import re
from dataclasses import dataclass

from plyground.games.backgammon import moves
from plyground.games.backgammon.other_ids import as_position_id
from plyground.games.backgammon.position_id import format_id, parse_id
from plyground.games.backgammon.rules import (
    BAR,
    CHECKERS,
    MAX_MOVES,
    OFF,
    OPENING,
    UNROLLED,
    BackgammonPosition,
    Side,
)
from plyground.games.errors import PositionError, quoted
from plyground.games.interface import CompiledGame, Move, unreadable

_START = "4HPwATDgc/ABMA"
_RECURRED = "again"
"""Marks the starting position when play has led back to it, so that doubles may be rolled."""


def _read_dice(text: str) -> int | None:
    found = re.fullmatch(r"\s*([1-6])[\s,-]*([1-6])\s*", text)
    return int("".join(sorted(found.groups(), reverse=True))) if found else None


def _shuts_out(side: Side, other: Side) -> bool:
    return other.at(BAR) > 0 and all(side.at(point) > 1 for point in range(1, 7))


@dataclass
class Backgammon(CompiledGame[BackgammonPosition]):
    """Race fifteen checkers home and bear them off.

    Move one checker for each die, or four times on a double, to points that the opponent does not
    hold. A lone checker can be hit, and must enter from the bar. Play both dice if you can, and
    otherwise the higher. A gammon counts 2 and a backgammon 3. There is no doubling cube.
    """

    name = "backgammon"
    has_chance = True
    max_moves = MAX_MOVES
    max_payoff = 3

    def start(self) -> BackgammonPosition:
        return self.parse_position(_START)

    def parse_position(self, text: str) -> BackgammonPosition:
        id, rest = [*as_position_id(text).split(maxsplit=1), "", ""][:2]
        mover, enemy = parse_id(id)
        if mover.at(OFF) == CHECKERS:
            raise PositionError("the mover has borne off, so the opponent cannot have moved last")
        if _shuts_out(mover, enemy) and _shuts_out(enemy, mover):
            raise PositionError("both players are shut out on the bar, so neither could ever move")
        unrolled = {"": OPENING if id == _START else UNROLLED, _RECURRED: UNROLLED}
        dice = unrolled.get(rest.strip().lower(), _read_dice(rest))
        if dice is None:
            raise PositionError(f"the dice are two digits from 1 to 6, not {quoted(rest)}")
        return BackgammonPosition(mover, enemy, dice, 0)

    def format_position(self, position: BackgammonPosition) -> str:
        id = format_id(position.mover, position.enemy)
        if position.dice > 0:
            return f"{id} {position.dice}"
        return f"{id} {_RECURRED}" if (id, position.dice) == (_START, UNROLLED) else id

    def format_move(self, position: BackgammonPosition, move: Move) -> str:
        return moves.format_move(position, move) if position.dice > 0 else str(move)

    def draw(self, position: BackgammonPosition) -> str:
        """As the mover sees it."""
        me, them = "OX" if position.seat else "XO"

        def cell(point: int, height: int) -> str:
            own, other = position.mover.at(point), position.enemy.at(BAR - point)
            count, mark = (own, me) if own else (other, them)
            if height == 4 and count > 5:
                return str(count)
            return mark if height < count else "" if height else "."

        def row(cells: list[str]) -> str:
            left, right = (
                "".join(f"{text:>3}" for text in half) for half in (cells[:6], cells[6:])
            )
            return f"{left}  |{right}"

        def tally(mark: str, side: Side) -> str:
            return f"{mark}: {side.pips()} pips, {side.at(BAR)} on the bar, {side.at(OFF)} off"

        top, bottom = range(13, 25), range(12, 0, -1)
        dice = (
            f"; {me} to play {position.dice // 10}-{position.dice % 10}"
            if position.dice > 0
            else ""
        )
        rows = [
            tally(them, position.enemy),
            row([str(point) for point in top]),
            *(row([cell(point, height) for point in top]) for height in range(5)),
            row([""] * 12),
            *(row([cell(point, height) for point in bottom]) for height in reversed(range(5))),
            row([str(point) for point in bottom]),
            tally(me, position.mover) + dice,
        ]
        return "\n".join(line.rstrip() for line in rows)

    def at_ply(self, position: BackgammonPosition, ply: int) -> BackgammonPosition:
        return position._replace(seat=ply % 2)

    def _split_moves(self, text: str) -> list[str]:
        """A move runs on until the next roll: `31: 8/5 6/5 4-2: 8/4 6/4`."""
        parts = re.split(r"(?<![^\s,;])([1-6]{2}(?![^\s,;:])|[1-6]-[1-6](?=\s?:))\s?:?", text)
        return list(filter(None, (part.strip(",; \t\n") for part in parts)))

    def _read_move(self, position: BackgammonPosition, text: str) -> Move:
        if position.dice > 0:
            return moves.parse_move(position, self.legal_moves(position), text)
        if (dice := _read_dice(text)) is None:
            raise unreadable(text, "the roll, such as 31, since the dice are still to be rolled")
        return dice

    def seat_name(self, seat: int) -> str:
        return "XO"[seat]

    def _why_illegal(self, position: BackgammonPosition, move: Move) -> str:
        return "the opening roll is never a double"
