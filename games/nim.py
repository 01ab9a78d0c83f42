"""Nim: take sticks from one pile at a time."""

import functools
import re
from dataclasses import dataclass
from typing import NamedTuple

from plyground.games.errors import IllegalMoveError, PositionError, quoted
from plyground.games.interface import CompiledGame, Move, Seat, is_overridden, unreadable
from plyground.games.native import Ints, bits, compiled, with_item
from plyground.games.options import option, squeezed, whole_number

MAX_PILES = 32
MAX_STICKS = 10_000
_LONGEST_DRAWN_PILE = 30


@compiled
def taking(pile: int, sticks: int) -> Move:
    return sticks * MAX_PILES + pile


@compiled
class NimPosition(NamedTuple):
    piles: tuple[int, ...]
    """Padded with zeros to one length, so that every game of nim is the same type."""
    pile_count: int
    cap: int
    misere: bool
    seat: Seat

    def to_move(self) -> Seat:
        return self.seat

    def most_from(self, pile: int) -> int:
        return min(self.piles[pile], self.cap)

    def generate(self, moves: Ints) -> int:
        count = 0
        for pile in range(self.pile_count):
            for sticks in range(1, self.most_from(pile) + 1):
                moves[count] = taking(pile, sticks)
                count += 1
        return count

    def play(self, move: Move) -> "NimPosition":
        sticks, pile = divmod(move, MAX_PILES)
        piles = with_item(self.piles, pile, self.piles[pile] - sticks)
        return NimPosition(piles, self.pile_count, self.cap, self.misere, self.seat ^ 1)

    def is_over(self) -> bool:
        return max(self.piles) == 0

    def payoff(self, seat: Seat) -> int:
        took_the_last = seat != self.seat
        return -1 if took_the_last == self.misere else 1

    def write_cells(self, cells: Ints) -> int:
        for pile in range(self.pile_count):
            cells[pile] = self.piles[pile]
        return self.pile_count

    def key(self) -> int:
        key = 1
        for pile in range(self.pile_count):
            key = bits.mix(key, self.piles[pile])
        return key


def _written(move: Move) -> str:
    sticks, pile = divmod(move, MAX_PILES)
    return f"{pile + 1}-{sticks}"


@functools.lru_cache(maxsize=4 * MAX_PILES)
def _written_moves(pile: int, binary_digits: int) -> list[tuple[str, Move]]:
    moves = (taking(pile, sticks) for sticks in range(1, 1 << binary_digits))
    return [(_written(move), move) for move in moves]


@dataclass
class Nim(CompiledGame[NimPosition]):
    """Take sticks from one pile at a time.

    A move takes one or more sticks from a single pile. Whoever takes the last stick loses, or
    wins with misere=false.
    """

    name = "nim"
    max_moves = MAX_STICKS

    misere: bool = option(True, "whoever takes the last stick loses")
    cap: int = option(0, "most sticks in one move; 0 is no cap", whole_number(0, MAX_STICKS))

    def start(self) -> NimPosition:
        return self.parse_position("1 3 5 7")

    def parse_position(self, text: str) -> NimPosition:
        words = text.replace(",", " ").split()
        if strange := [word for word in words if not re.fullmatch(r"[0-9]{1,18}", word)]:
            raise PositionError(f"a pile is a number of sticks, not {quoted(strange[0])}")
        if not 1 <= len(words) <= MAX_PILES:
            raise PositionError(f"nim has 1 to {MAX_PILES} piles, not {len(words)}")
        piles = [int(word) for word in words]
        if sum(piles) > MAX_STICKS:
            raise PositionError(f"nim has at most {MAX_STICKS} sticks, not {sum(piles)}")
        padded = (*piles, *[0] * (MAX_PILES - len(piles)))
        return NimPosition(padded, len(piles), self.cap or MAX_STICKS, self.misere, 0)

    def format_position(self, position: NimPosition) -> str:
        return " ".join(map(str, position.piles[: position.pile_count]))

    def format_move(self, position: NimPosition, move: Move) -> str:
        return _written(move)

    def draw(self, position: NimPosition) -> str:
        return "\n".join(
            f"pile {number}: {'| ' * sticks if sticks <= _LONGEST_DRAWN_PILE else ''}({sticks})"
            for number, sticks in enumerate(position.piles[: position.pile_count], 1)
        )

    def _moves_by_text(self, position: NimPosition) -> dict[str, Move]:
        """There can be thousands, and a referee asks at every turn."""
        if is_overridden(self, "legal_moves", "format_move"):
            return super()._moves_by_text(position)
        moves: dict[str, Move] = {}
        for pile in range(position.pile_count):
            most = position.most_from(pile)
            moves.update(_written_moves(pile, most.bit_length())[:most])
        return moves

    def _read_move(self, position: NimPosition, text: str) -> Move:
        found = re.fullmatch(r"([0-9]{1,9})-([0-9]{1,9})", squeezed(text))
        if not found:
            raise unreadable(text, "the pile and the sticks to take, such as 1-1")
        if not 1 <= int(found[1]) <= position.pile_count:
            raise IllegalMoveError(f"{found[0]} is illegal: there is no pile {int(found[1])}")
        return taking(int(found[1]) - 1, int(found[2]))

    def _why_illegal(self, position: NimPosition, move: Move) -> str:
        sticks, pile = divmod(move, MAX_PILES)
        if sticks == 0:
            return "a move takes at least one stick"
        if sticks > position.piles[pile]:
            return f"pile {pile + 1} has only {position.piles[pile]}"
        return f"a move takes at most {position.cap}"
