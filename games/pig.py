"""Pig: roll one die for as long as you dare."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from plyground.games.errors import PositionError
from plyground.games.interface import CHANCE, CompiledGame, Move, Seat, unreadable
from plyground.games.native import Ints, bits, compiled, with_item
from plyground.games.options import option, squeezed, whole_number
from plyground.games.seats import MAX_PLAYERS, next_seat, players_option, read_seat

ROLL: Move = 0
HOLD: Move = 7
_NAMES = ["roll", *"123456", "hold"]
"""The moves between are the faces of the die."""


@compiled
class PigPosition(NamedTuple):
    scores: tuple[int, ...]
    turn_total: int
    seat: Seat
    is_rolling: bool
    players: int
    goal: int

    def to_move(self) -> Seat:
        return CHANCE if self.is_rolling else self.seat

    def turn_holder(self) -> Seat:
        return self.seat

    def with_mover(self, seat: Seat) -> "PigPosition":
        return PigPosition(self.scores, 0, seat, False, self.players, self.goal)

    def generate(self, moves: Ints) -> int:
        if self.is_rolling:
            for face in range(1, 7):
                moves[face - 1] = face
            return 6
        if self.scores[self.seat] + self.turn_total >= self.goal:
            moves[0] = HOLD
            return 1
        moves[0], moves[1] = ROLL, HOLD
        return 2

    def play(self, move: Move) -> "PigPosition":
        scores, total, seat, _, players, goal = self
        if move == HOLD:
            scores = with_item(scores, seat, scores[seat] + total)
        if move in (HOLD, 1):
            return PigPosition(scores, 0, next_seat(seat, players), False, players, goal)
        return PigPosition(scores, total + move, seat, move == ROLL, players, goal)

    def is_over(self) -> bool:
        return max(self.scores) >= self.goal

    def payoff(self, seat: Seat) -> int:
        if self.players > 2:
            return self.scores[seat]
        return 1 if self.scores[seat] >= self.goal else -1

    def write_cells(self, cells: Ints) -> int:
        for seat in range(self.players):
            cells[seat] = self.scores[seat]
        cells[self.players] = self.turn_total
        return self.players + 1

    def key(self) -> int:
        key = bits.mix(2 * self.seat + self.is_rolling, self.turn_total)
        for seat in range(self.players):
            key = bits.mix(key, self.scores[seat])
        return key


@dataclass
class Pig(CompiledGame[PigPosition]):
    """Roll one die for as long as you dare.

    Each roll adds to your turn total, and holding adds that to your score. A 1 wipes the turn
    total out and ends your turn. The first to bank the goal wins.
    """

    name = "pig"
    has_chance = True
    max_moves = 6

    players: int = players_option()
    goal: int = option(100, "the score that wins", whole_number(1, 300))

    def start(self) -> PigPosition:
        return self.parse_position("0 " * (self.players + 2))

    def parse_position(self, text: str) -> PigPosition:
        words = text.lower().replace(",", " ").split()
        is_rolling = words[-1:] == ["rolling"]
        words = words[:-1] if is_rolling else words
        if len(words) != self.players + 2 or not all(re.fullmatch("[0-9]{1,9}", w) for w in words):
            raise PositionError(
                f"expected {self.players} scores, the turn total and the seat to move"
            )
        *scores, total = map(int, words[:-1])
        seat = read_seat(words[-1], self.players)
        winners = sum(score >= self.goal for score in scores)
        if winners > 1 or (winners and (total or is_rolling)):
            raise PositionError(f"play went on after a player had reached {self.goal}")
        if max(*scores, scores[seat] + total + 6 * is_rolling) > self.goal + 5:
            raise PositionError(f"a player who has {self.goal} in hand holds, and does not roll on")
        padded = (*scores, *[0] * (MAX_PLAYERS - self.players))
        return PigPosition(padded, total, seat, is_rolling, self.players, self.goal)

    def format_position(self, position: PigPosition) -> str:
        numbers = (*position.scores[: self.players], position.turn_total, position.seat)
        return " ".join(map(str, numbers)) + " rolling" * position.is_rolling

    def format_move(self, position: PigPosition, move: Move) -> str:
        return _NAMES[move]

    def draw(self, position: PigPosition) -> str:
        rows = [
            f"seat {seat}: {position.scores[seat]:3} of {self.goal}" for seat in range(self.players)
        ]
        if not position.is_over():
            rows[position.seat] += f", and {position.turn_total} this turn"
        return "\n".join(rows)

    def _read_move(self, position: PigPosition, text: str) -> Move:
        name = {"r": "roll", "h": "hold"}.get(squeezed(text), squeezed(text))
        if name not in _NAMES:
            raise unreadable(text, "a face from 1 to 6" if position.is_rolling else "roll or hold")
        return _NAMES.index(name)

    def _why_illegal(self, position: PigPosition, move: Move) -> str:
        if position.is_rolling:
            return "the die is to be rolled, so give its face"
        return "holding wins the game" if move == ROLL else "the choice is roll or hold"
