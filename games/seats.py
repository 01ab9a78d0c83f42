"""Helpers for games of up to six seats."""

from typing import NamedTuple

from plyground.games.errors import PositionError, quoted
from plyground.games.interface import Seat
from plyground.games.native import Ints, bits, compiled
from plyground.games.native.bits import Bits
from plyground.games.notation import EMPTY, places_of, spread_bits
from plyground.games.options import option, whole_number

MAX_PLAYERS = 6
DIGITS = "012345"


def players_option() -> int:
    return option(2, f"2 to {MAX_PLAYERS}", whole_number(2, MAX_PLAYERS))


def read_seat(text: str, players: int) -> Seat:
    if text not in list(DIGITS[:players]):
        raise PositionError(f"the mover is a seat from 0 to {players - 1}, not {quoted(text)}")
    return int(text)


@compiled
def next_seat(seat: Seat, players: int) -> Seat:
    return seat_after(seat, 1, players)


@compiled
def seat_after(seat: Seat, turns: int, players: int) -> Seat:
    """For less than a round."""
    return seat + turns if seat + turns < players else seat + turns - players


@compiled
class Colours(NamedTuple):
    """64 places, each empty or in one of eight colours: one word for each bit of the colour."""

    taken: Bits
    ones: Bits
    twos: Bits
    fours: Bits

    def of(self, colour: int) -> Bits:
        differs = (self.ones ^ -(colour & 1)) | (self.twos ^ -(colour >> 1 & 1))
        return self.taken & ~(differs | (self.fours ^ -(colour >> 2)))

    def cleared(self, places: Bits) -> "Colours":
        keep = ~places
        return Colours(self.taken & keep, self.ones & keep, self.twos & keep, self.fours & keep)

    def painted(self, places: Bits, colour: int) -> "Colours":
        taken, ones, twos, fours = self.cleared(places)
        return Colours(
            taken | places,
            ones | places & -(colour & 1),
            twos | places & -(colour >> 1 & 1),
            fours | places & -(colour >> 2),
        )

    def write_cells(self, count: int, cells: Ints) -> int:
        """0 for an empty place, and else one more than its colour."""
        for place in range(count):
            colour = (
                (self.ones >> place & 1)
                + 2 * (self.twos >> place & 1)
                + 4 * (self.fours >> place & 1)
            )
            cells[place] = (self.taken >> place & 1) + colour
        return count

    def mixed_into(self, key: int) -> int:
        return bits.mix(
            bits.mix(bits.mix(bits.mix(key, self.taken), self.ones), self.twos), self.fours
        )


def colours_from(marks: str) -> Colours:
    """From up to 64 digits and dashes."""
    colours = Colours(0, 0, 0, 0)
    for colour, digit in enumerate(DIGITS):
        colours = colours.painted(bits.from_squares(places_of(digit, marks)), colour)
    return colours


_MARKS = str.maketrans("089abcd", EMPTY + DIGITS)


def marks_of(colours: Colours) -> str:
    taken, ones, twos, fours = map(spread_bits, colours)
    return f"{8 * taken + ones + 2 * twos + 4 * fours:064x}"[::-1].translate(_MARKS)


@compiled
def write_two_sides(mover: Bits, enemy: Bits, seat: Seat, count: int, cells: Ints) -> int:
    """0 for an empty place, and else one more than its owner's seat."""
    for place in range(count):
        cells[place] = (mover >> place & 1) * (1 + seat) + (enemy >> place & 1) * (2 - seat)
    return count
