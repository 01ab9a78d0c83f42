"""Games and puzzles as users write them, each for one kind of position or fault."""

from dataclasses import dataclass
from typing import NamedTuple

from plyground.games import CHANCE, Game, Puzzle, option

FULL = (1 << 64) - 1
NOT_FILE_H = 0x7F7F7F7F7F7F7F7F


class Domineering(Game):
    """An 8×8 bitboard that uses bit 63, with bitboards for moves."""

    name = "domineering"

    def start(self):
        return 0x00FFFF0000FFFF00, 0

    def to_move(self, position):
        return position[1]

    def legal_moves(self, position):
        empty, moves = ~position[0] & FULL, []
        step = 1 if position[1] else 8
        starts = empty & (empty >> step) & (NOT_FILE_H if position[1] else FULL)
        while starts:
            low = starts & -starts
            moves.append(low | low << step)
            starts ^= low
        return moves

    def play(self, position, move):
        return position[0] | move, 1 - position[1]

    def payoffs(self, position):
        return [1, -1] if position[1] else [-1, 1]

    def evaluate(self, position, seat):
        own, other = (len(self.legal_moves((position[0], side))) for side in (seat, 1 - seat))
        return (own - other) / 64


class Track(NamedTuple):
    places: tuple
    seat: int
    die: int


@dataclass
class Race(Game):
    """Roll, and then go on yourself or push the next player back."""

    name = "race"
    has_chance = True
    players: int = option(2, "seats")

    def start(self):
        return Track((0,) * self.players, 0, 0)

    def to_move(self, track):
        return track.seat if track.die else CHANCE

    def turn_holder(self, track):
        return track.seat

    def legal_moves(self, track):
        return [] if max(track.places) >= 9 else [True, False] if track.die else [1, 2, 3]

    def odds(self, track, roll):
        return 4 - roll

    def play(self, track, move):
        if not track.die:
            return track._replace(die=move)
        places, following = list(track.places), (track.seat + 1) % self.players
        places[track.seat] += track.die if move else 1
        places[following] -= 0 if move else track.die // 2
        return Track(tuple(places), following, 0)

    def payoffs(self, track):
        return [float(place >= 9) for place in track.places]

    def evaluate(self, track, seat):
        return max(-1, (track.places[seat] * self.players - sum(track.places)) / 40)


@dataclass
class Sticks(Game):
    """Take one to three, and whoever takes the last wins. It has no evaluation."""

    name = "sticks"
    players: int = option(2, "seats")
    sticks: int = option(21, "at the start")

    def start(self):
        return self.sticks, 0

    def to_move(self, position):
        return position[1]

    def legal_moves(self, position):
        return range(1, min(position[0], 3) + 1)

    def play(self, position, move):
        return position[0] - move, (position[1] + 1) % self.players

    def payoffs(self, position):
        return [(seat + 1) % self.players == position[1] for seat in range(self.players)]


class Lock(Game):
    """Only one line of eight moves, which no random game finds, reaches `opened`."""

    name = "lock"

    def start(self):
        return 0, 0, 1

    def to_move(self, position):
        return 0

    def legal_moves(self, position):
        return list(range(5)) if position[0] < 9 else []

    def play(self, position, move):
        plies, right, prize = position
        if right == 8:
            prize = self.opened(prize + move)
        return plies + 1, right + (move == (3 * plies) % 5), prize

    def opened(self, number):
        return 7

    def payoffs(self, position):
        return [position[2] % 11 == 7, 0.5]


class Hanoi(Puzzle):
    """Its tuples vary in length."""

    def start(self):
        return (4, 3, 2, 1), (), ()

    def moves(self, pegs):
        return [
            (a, b)
            for a in range(3)
            for b in range(3)
            if pegs[a] and (pegs[b] or (9,))[-1] > pegs[a][-1]
        ]

    def play(self, pegs, move):
        source, target = move
        changed = list(pegs)
        changed[source], changed[target] = pegs[source][:-1], pegs[target] + pegs[source][-1:]
        return tuple(changed)

    def cost(self, pegs, move):
        return pegs[move[0]][-1] / 2

    def is_solved(self, pegs):
        return len(pegs[2]) == 4
