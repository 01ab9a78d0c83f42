"""A game as an ordinary Python class. Run this file to see the engine play it against itself."""

from dataclasses import dataclass
from typing import NamedTuple

from plyground.games import Game, PositionError, option, whole_number

STORES = (6, 13)


class Board(NamedTuple):
    seeds: tuple[int, ...]
    """Seat 0's six pits and store, then seat 1's."""
    mover: int

    def side(self, seat: int) -> tuple[int, ...]:
        return self.seeds[7 * seat : 7 * seat + 7]


@dataclass
class Kalah(Game[Board, int]):
    """Sow seeds round the board into your store.

    Empty one of your pits, 1 to 6, and sow its seeds one by one. Ending in your store earns another
    move; ending in an empty pit of yours captures the pit opposite. Most seeds wins.
    """

    name = "kalah"

    seeds: int = option(4, "seeds in each pit at the start", whole_number(1, 9))

    def start(self) -> Board:
        return Board(((self.seeds,) * 6 + (0,)) * 2, 0)

    def to_move(self, position: Board) -> int:
        return position.mover

    def legal_moves(self, position: Board) -> list[int]:
        if not all(any(position.side(seat)[:6]) for seat in (0, 1)):
            return []
        return [pit for pit in range(1, 7) if position.side(position.mover)[pit - 1]]

    def play(self, position: Board, move: int) -> Board:
        seeds, mover = list(position.seeds), position.mover
        at = 7 * mover + move - 1
        in_hand, seeds[at] = seeds[at], 0
        while in_hand:
            at = (at + 1) % 14
            if at != STORES[1 - mover]:
                seeds[at] += 1
                in_hand -= 1
        if at == STORES[mover]:
            return Board(tuple(seeds), mover)
        if at // 7 == mover and seeds[at] == 1 and seeds[12 - at]:
            seeds[STORES[mover]] += 1 + seeds[12 - at]
            seeds[at] = seeds[12 - at] = 0
        return Board(tuple(seeds), 1 - mover)

    def payoffs(self, position: Board) -> list[int]:
        lead = sum(position.side(0)) - sum(position.side(1))
        return [lead, -lead]

    def evaluate(self, position: Board, seat: int) -> float:
        lead = position.seeds[STORES[seat]] - position.seeds[STORES[1 - seat]]
        return lead / sum(position.seeds)

    def format_position(self, position: Board) -> str:
        return " ".join(map(str, (*position.seeds, position.mover)))

    def parse_position(self, text: str) -> Board:
        words = text.split()
        if len(words) != 15 or words[14] not in ("0", "1"):
            raise PositionError("expected 14 counts of seeds, then the mover: 0 or 1")
        if not all(word.isdecimal() and len(word) <= 3 for word in words):
            raise PositionError("a count of seeds is a number from 0 to 999")
        return Board(tuple(map(int, words[:14])), int(words[14]))

    def draw(self, position: Board) -> str:
        (*near, near_store), (*far, far_store) = position.side(0), position.side(1)
        return f"[{far_store:2}] {far[::-1]}\n     {near} [{near_store:2}]"


if __name__ == "__main__":
    from plyground.engine import Engine

    game = Kalah()
    engine, board = Engine(game), game.start()
    while game.legal_moves(board):
        board = game.play(board, engine.analyze(board, depth=4).move)
    print(game.draw(board), game.payoffs(board), sep="\n")
