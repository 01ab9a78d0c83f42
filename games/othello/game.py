"""Othello's notation."""

import re
from dataclasses import dataclass

from plyground.games import bits
from plyground.games.errors import PositionError
from plyground.games.interface import PASS_WORDS, CompiledGame, Move, Seat, unreadable
from plyground.games.notation import (
    COLUMNS,
    EMPTY,
    check_marks,
    draw_square_board,
    places_of,
    tidy_marks,
)
from plyground.games.options import squeezed
from plyground.games.othello.two import PASS, OthelloPosition

MOVE_NAMES = [*(f"{column}{row}" for row in range(1, 9) for column in COLUMNS), "pass"]
_CENTRE = [MOVE_NAMES.index(name) for name in ("d4", "e4", "e5", "d5")]


@dataclass
class Othello(CompiledGame[OthelloPosition]):
    """Flank runs of discs to turn them over.

    Place a disc so that it and another of yours enclose a straight run of other discs, which
    become yours. A player who cannot must pass. Most discs wins.
    """

    name = "othello"
    max_moves = 64
    max_payoff = 64

    def start(self) -> OthelloPosition:
        return OthelloPosition(bits.from_squares(_CENTRE[1::2]), bits.from_squares(_CENTRE[::2]), 0)

    def parse_position(self, text: str) -> OthelloPosition:
        # Problem files follow the position with a semicolon and its solution.
        marks = tidy_marks(text.partition(";")[0])
        if len(marks) == 64 or not marks.endswith(("X", "O")):
            raise PositionError("expected 64 squares, then the side to move: X or O")
        marks, seat = marks[:-1], "XO".index(marks[-1])
        check_marks(marks, 64, "XO")
        if empty := [MOVE_NAMES[square] for square in _CENTRE if marks[square] == EMPTY]:
            raise PositionError(f"{empty[0]} is empty, but the four centre squares never are")
        discs = [bits.from_squares(places_of(mark, marks)) for mark in "XO"]
        return OthelloPosition(discs[seat], discs[seat ^ 1], seat)

    def format_position(self, position: OthelloPosition) -> str:
        return f"{''.join(self._marks(position))} {self._seat_name(position.seat)}"

    def format_move(self, position: OthelloPosition, move: Move) -> str:
        return MOVE_NAMES[move]

    def draw(self, position: OthelloPosition) -> str:
        marks = self._marks(position)
        rows = draw_square_board(marks, 8)
        for seat in range(self.players):
            rows[1 + seat] += f"   {self._seat_name(seat)}: {marks.count(self._seat_name(seat))}"
        return "\n".join(rows)

    def _marks(self, position: OthelloPosition) -> list[str]:
        marks = [EMPTY] * 64
        for colour, mark in enumerate("XO"):
            for square in bits.squares(position.discs(colour)):
                marks[square] = mark
        return marks

    def _split_moves(self, text: str) -> list[str]:
        """Transcripts are often written without spaces, as in `f5d6c3`."""
        return super()._split_moves(re.sub(r"(?i)([a-h][1-8])(?=[a-z])|[,;]", r"\1 ", text))

    def _read_move(self, position: OthelloPosition, text: str) -> Move:
        if squeezed(text) in PASS_WORDS:
            return PASS
        if squeezed(text) not in MOVE_NAMES:
            raise unreadable(text, "a square from a1 to h8, or pass")
        return MOVE_NAMES.index(squeezed(text))

    def _why_illegal(self, position: OthelloPosition, move: Move) -> str:
        if move == PASS:
            return "a player who can move may not pass"
        return (
            "it flanks no disc" if self._marks(position)[move] == EMPTY else "the square is taken"
        )

    def _seat_name(self, seat: Seat) -> str:
        return "XO"[seat]
