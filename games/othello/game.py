"""Othello's notation, for any number of players."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from plyground.games.errors import PositionError
from plyground.games.interface import PASS_WORDS, AnyGame, CompiledGame, Move, Seat, unreadable
from plyground.games.native import bits
from plyground.games.notation import (
    COLUMNS,
    EMPTY,
    check_marks,
    draw_square_board,
    marks_for_two,
    places_of,
    rearranged,
    tidy_marks,
)
from plyground.games.options import squeezed
from plyground.games.othello.many import RolitPosition
from plyground.games.othello.two import PASS, START, OthelloPosition
from plyground.games.seats import DIGITS, colours_from, marks_of, players_option

MOVE_NAMES = [*(f"{column}{row}" for row in range(1, 9) for column in COLUMNS), "pass"]
_CENTRE = [MOVE_NAMES.index(name) for name in ("d4", "e4", "e5", "d5")]
_IMAGES = [
    [
        (8 * column + row if is_turned else 8 * row + column) ^ flips
        for row in range(8)
        for column in range(8)
    ]
    for is_turned in (False, True)
    for flips in (0o00, 0o07, 0o70, 0o77)
]

AnyPosition: TypeAlias = OthelloPosition | RolitPosition


@dataclass
class Othello(CompiledGame[AnyPosition]):
    """Flank runs of discs to turn them over.

    Place a disc so that it and another of yours enclose a straight run of other discs, which
    become yours. Most discs wins. With two players, one who cannot capture must pass. With more,
    one who cannot capture places a disc next to any other.
    """

    name = "othello"
    max_moves = 64
    max_payoff = 64

    players: int = players_option()

    @property
    def _colours(self) -> str:
        """Four colours start in the centre, whether or not anyone plays them."""
        return "XO" if self.players == 2 else DIGITS[: max(self.players, 4)]

    def start(self) -> AnyPosition:
        if self.players == 2:
            return START
        centre = dict(zip(_CENTRE, "0123", strict=True))
        return self._position("".join(centre.get(square, EMPTY) for square in range(64)), 0)

    def legal_moves(self, position: AnyPosition) -> Sequence[Move]:
        """The usual case directly, since this is most of what a move costs a server."""
        squares = isinstance(position, OthelloPosition) and bits.squares(position.playable())
        return squares or super().legal_moves(position)

    def parse_position(self, text: str) -> AnyPosition:
        # Problem files follow the position with a semicolon and its solution.
        marks, movers = tidy_marks(text.partition(";")[0]), self._colours[: self.players]
        if len(marks) == 64 or not marks.endswith(tuple(movers)):
            raise PositionError(f"expected 64 squares, then the side to move: {', '.join(movers)}")
        marks, seat = marks[:-1], movers.index(marks[-1])
        check_marks(marks, 64, self._colours)
        if empty := [MOVE_NAMES[square] for square in _CENTRE if marks[square] == EMPTY]:
            raise PositionError(f"{empty[0]} is empty, but the four centre squares never are")
        return self._position(marks, seat)

    def symmetries(self, position: AnyPosition) -> list[AnyPosition]:
        text = self.format_position(position)
        return [self.parse_position(rearranged(text, image)) for image in _IMAGES]

    def format_position(self, position: AnyPosition) -> str:
        return f"{self._marks(position)} {self.seat_name(position.seat)}"

    def format_move(self, position: AnyPosition, move: Move) -> str:
        return MOVE_NAMES[move]

    def draw(self, position: AnyPosition) -> str:
        marks = self._marks(position)
        rows = draw_square_board(marks, 8)
        for seat, colour in enumerate(self._colours[: self.players]):
            rows[1 + seat] += f"   {colour}: {marks.count(colour)}"
        return "\n".join(rows)

    def _position(self, marks: str, seat: Seat) -> AnyPosition:
        if self.players > 2:
            return RolitPosition(colours_from(marks), seat, self.players)
        discs = [bits.from_squares(places_of(mark, marks)) for mark in "XO"]
        return OthelloPosition(discs[seat], discs[seat ^ 1], seat)

    def _marks(self, position: AnyPosition) -> str:
        if isinstance(position, RolitPosition):
            return marks_of(position.discs)
        return marks_for_two(position.mover, position.enemy, position.seat, 64)

    def _split_moves(self, text: str) -> list[str]:
        return split_transcript(text)

    def _read_move(self, position: AnyPosition, text: str) -> Move:
        if squeezed(text) in PASS_WORDS:
            return PASS
        if squeezed(text) not in MOVE_NAMES:
            raise unreadable(text, "a square from a1 to h8, or pass")
        return MOVE_NAMES.index(squeezed(text))

    def _why_illegal(self, position: AnyPosition, move: Move) -> str:
        if move == PASS:
            return "a player who can move may not pass"
        if self._marks(position)[move] != EMPTY:
            return "the square is taken"
        if isinstance(position, OthelloPosition):
            return "it flanks no disc"
        return "a player who can capture must" if position.captures() else "it is next to no disc"

    def seat_name(self, seat: Seat) -> str:
        return self._colours[seat]


def split_transcript(text: str) -> list[str]:
    """Transcripts are often written without spaces, as in `f5d6c3`."""
    return re.sub(
        r"(?i)([a-h][1-8])(?=[a-z])|[,;]", lambda found: f"{found[1] or ''} ", text
    ).split()


def is_standard_othello(game: AnyGame) -> bool:
    """The game that Othello's own files and protocols can hold."""
    return isinstance(game, Othello) and game.players == 2
