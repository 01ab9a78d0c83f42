"""The notation of Chinese Checkers."""

import itertools
import re
from dataclasses import dataclass

from plyground.games.checkers.rules import PASS, CheckersPosition, ends_of, hops_from, moving
from plyground.games.checkers.star import CORNER_HOLES, HOLES, HOMES, NAMES, PLACES, ROW_LENGTHS
from plyground.games.errors import IllegalMoveError, PositionError, quoted
from plyground.games.interface import NOBODY, PASS_WORDS, CompiledGame, Move, unreadable
from plyground.games.notation import EMPTY, check_marks, rearranged, tidy_marks
from plyground.games.options import option, squeezed, whole_number
from plyground.games.seats import DIGITS, colours_from, marks_of, players_option, read_seat

_MIRROR = [PLACES.index((row, -column)) for row, column in PLACES]


@dataclass
class ChineseCheckers(CompiledGame[CheckersPosition]):
    """Race ten pieces across the star.

    Step to a neighbouring hole, or make a chain of hops over adjacent pieces of any colour. You
    win once the opposite corner is full and at least one piece in it is yours. The others rank by
    the distance they have left, as everyone does if the game reaches the move cap.
    """

    name = "chinese-checkers"
    max_moves = 512  # hops keep to a quarter of the holes, so a piece has under 43 moves

    players: int = players_option()
    cap: int = option(
        150, "moves for each player before the game is stopped", whole_number(1, 1000)
    )

    def start(self) -> CheckersPosition:
        owners = {
            hole: DIGITS[seat]
            for seat, home in enumerate(HOMES[self.players])
            for hole in CORNER_HOLES[home]
        }
        return self.parse_position("".join(owners.get(hole, EMPTY) for hole in range(HOLES)) + " 0")

    def parse_position(self, text: str) -> CheckersPosition:
        words = [tidy_marks(word) for word in text.split()]
        has_count = len(words) > 2 and len("".join(words[:-2])) >= HOLES
        count = words.pop() if has_count else "0"
        if len(words) < 2:
            raise PositionError(f"expected {HOLES} holes, a space and the seat to move")
        marks, seat = "".join(words[:-1]), read_seat(words[-1], self.players)
        check_marks(marks, HOLES, DIGITS[: self.players])
        for digit in DIGITS[: self.players]:
            if marks.count(digit) != 10:
                raise PositionError(
                    f"each player has 10 pieces, but seat {digit} has {marks.count(digit)}"
                )
        most = self.cap * self.players
        if not re.fullmatch("[0-9]{1,9}", count) or int(count) > most:
            raise PositionError(
                f"the move count is from 0 to the cap of {most}, not {quoted(count)}"
            )
        halves = colours_from(marks[:64]), colours_from(marks[64:])
        position = CheckersPosition(*halves, seat, self.players, most - int(count), NOBODY)
        winners = [player for player in range(self.players) if position.has_won(player)]
        if len(winners) > 1:
            raise PositionError("two players have won, but the game ends with the first")
        return position._replace(winner=winners[0]) if winners else position

    def format_position(self, position: CheckersPosition) -> str:
        count = self.cap * self.players - position.moves_left
        return f"{self._marks(position)} {position.seat}" + (f" {count}" if count else "")

    def format_move(self, position: CheckersPosition, move: Move) -> str:
        start, end = ends_of(move)
        return "pass" if move == PASS else f"{NAMES[start]}-{NAMES[end]}"

    def symmetries(self, position: CheckersPosition) -> list[CheckersPosition]:
        """With more than two players, a mirror would swap their corners."""
        mirrored = rearranged(self.format_position(position), _MIRROR)
        return [self.parse_position(mirrored)] if self.players == 2 else []

    def draw(self, position: CheckersPosition) -> str:
        """An empty hole shows its number in the row, and a piece its seat in brackets."""
        rows = [[" "] * 51 for _ in ROW_LENGTHS]
        for (row, column), name, mark in zip(PLACES, NAMES, self._marks(position), strict=True):
            left = 2 * (column + 12)
            rows[row + 8][left : left + 3] = f"{name[1:]:>2} " if mark == EMPTY else f"[{mark}]"
        return "\n".join(
            f"{chr(ord('a') + n)}  {''.join(row)}".rstrip() for n, row in enumerate(rows)
        )

    def _marks(self, position: CheckersPosition) -> str:
        return (marks_of(position.low) + marks_of(position.high))[:HOLES]

    def _read_move(self, position: CheckersPosition, text: str) -> Move:
        if squeezed(text) in PASS_WORDS:
            return PASS
        names = re.findall(r"[a-z][0-9]+|[^-x>,]", squeezed(text).replace("x", "-"))
        if len(names) < 2 or not set(names) <= set(NAMES):
            raise unreadable(text, "holes by row (a to q) and place in the row, such as d1-e5")
        path = [NAMES.index(name) for name in names]
        if path[0] == path[-1]:
            raise IllegalMoveError(f"{'-'.join(names)} is illegal: it ends where it starts")
        for start, end in itertools.pairwise(path) if len(path) > 2 else ():
            if not hops_from(start, position.occupied()).has(end):
                leg = f"{NAMES[start]}-{NAMES[end]}"
                raise IllegalMoveError(f"{leg} is illegal in a chain: it is not a hop over a piece")
        return moving(path[0], path[-1])

    def _why_illegal(self, position: CheckersPosition, move: Move) -> str:
        start, end = ends_of(move)
        if move == PASS:
            return "a player who can move may not pass"
        if not position.pieces(position.seat).has(start):
            return f"seat {position.seat} has no piece on {NAMES[start]}"
        if position.occupied().has(end):
            return f"{NAMES[end]} is taken"
        return "neither a step nor a chain of hops leads there"
