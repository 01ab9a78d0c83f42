"""Making change. A state is the amount left, the largest kind still allowed, and its coins used."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from plyground.games.errors import IllegalMoveError, PositionError, quoted
from plyground.games.interface import Move
from plyground.games.native import Ints, buffer_of, compiled
from plyground.games.puzzle import CompiledPuzzle, Rules, Situation, State
from plyground.games.readers.numbers import read_count

MAX_AMOUNT = 1_000_000
_MAX_KINDS = 100
UNLIMITED = 1 << 40


@compiled
@dataclass(eq=False)
class CoinRules(Rules):
    worths: Ints
    """From the largest. There are `max_moves` kinds."""
    supplies: Ints

    def available(self, state: State, kind: int) -> int:
        _, largest, used = state
        return self.supplies[kind] - (used if kind == largest else 0)

    def generate(self, state: State, moves: Ints) -> int:
        count = 0
        for kind in range(state[1], self.max_moves):
            if self.worths[kind] <= state[0] and self.available(state, kind) > 0:
                moves[count] = kind
                count += 1
        return count

    def play(self, state: State, move: Move) -> State:
        # Unlimited coins go uncounted, so that more states coincide.
        used = (
            0
            if self.supplies[move] == UNLIMITED
            else self.supplies[move] - self.available(state, move) + 1
        )
        return state[0] - self.worths[move], move, used

    def write_cells(self, state: State, cells: Ints) -> int:
        cells[0] = state[0]
        for kind in range(self.max_moves):
            is_usable = kind >= state[1] and self.available(state, kind) > 0
            cells[1 + kind] = self.worths[kind] if is_usable else 0
        return 1 + self.max_moves

    def is_goal(self, state: State) -> bool:
        return state[0] == 0


class Coins(CompiledPuzzle[CoinRules]):
    """Pay an amount with the fewest coins.

    A move pays one coin. Pay the largest first: once you have used a coin, larger ones are gone.
    """

    name = "coins"
    has_unit_costs = True

    def start(self) -> Situation[CoinRules]:
        return self.parse_position("63 from 25 21 10 5 1")

    def parse_position(self, text: str) -> Situation[CoinRules]:
        words = [word for word in re.split(r"[\s,;:]+", text.lower()) if word not in ("", "from")]
        if not 2 <= len(words) <= _MAX_KINDS + 1:
            raise PositionError(
                f"expected an amount and 1 to {_MAX_KINDS} coins, as in 6 from 4 3x2 1"
            )
        supplies: dict[int, int] = {}
        for word in words[1:]:
            coin, is_limited, count = word.partition("x")
            if (worth := read_count(coin, "a coin", MAX_AMOUNT)) == 0:
                raise PositionError("a coin is worth at least 1")
            supply = read_count(count, "a number of coins", MAX_AMOUNT) if is_limited else UNLIMITED
            supplies[worth] = min(supplies.get(worth, 0) + supply, UNLIMITED)
        worths = sorted(supplies, reverse=True)
        rules = CoinRules(len(worths), buffer_of(worths), buffer_of([supplies[w] for w in worths]))
        return Situation(rules, (read_count(words[0], "the amount", MAX_AMOUNT), 0, 0))

    def format_position(self, position: Situation[CoinRules]) -> str:
        rules, state = position
        left = {
            rules.worths[kind]: rules.available(state, kind)
            for kind in range(state[1], rules.max_moves)
        }
        coins = (f"{worth}" if n == UNLIMITED else f"{worth}x{n}" for worth, n in left.items())
        return f"{state[0]} from {' '.join(coins)}"

    def format_move(self, position: Situation[CoinRules], move: Move) -> str:
        return str(position.rules.worths[move])

    def _read_move(self, position: Situation[CoinRules], text: str) -> Move:
        for kind in self.moves(position):
            if text.strip() == self.format_move(position, kind):
                return kind
        raise IllegalMoveError(
            f"{quoted(text)} is not a coin that fits {self.format_position(position)}"
        )

    def why_unsolvable(self, position: Situation[CoinRules]) -> str:
        return f"these coins cannot make {position.state[0]}"

    def describe_solution(self, position: Situation[CoinRules], moves: Sequence[Move]) -> str:
        return " + ".join(
            f"{n} × {position.rules.worths[kind]}" for kind, n in Counter(moves).items()
        )
