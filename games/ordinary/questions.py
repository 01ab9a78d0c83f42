"""What the searches ask of an ordinary class. It runs as Python, and is compiled with the class."""

from collections.abc import Callable
from typing import Any, TypeAlias

from plyground.games.errors import RulesError

Evaluate: TypeAlias = Callable[[Any, Any, int], float]
"""Of a game, a position and a seat."""
Estimate: TypeAlias = Callable[[Any, Any], float]
"""Of a puzzle and a position."""

_GREATEST = 1e200
"""Of payoffs, so that no sum of them is infinite."""


def outcomes(game: Any, position: Any) -> list[int]:
    """For each seat, those beaten less those lost to: whole numbers, whatever the payoffs are."""
    payoffs = game.payoffs(position)
    return [
        sum((payoffs[seat] > other) - (payoffs[seat] < other) for other in payoffs)
        for seat in range(game.players)
    ]


def real_payoffs(game: Any, position: Any) -> list[float]:
    payoffs = game.payoffs(position)
    numbers = [as_number(payoff) for payoff in payoffs]
    if len(numbers) != game.players or not all(abs(number) < _GREATEST for number in numbers):
        rule = "it must return a number for each seat, of a size below 1e200"
        raise wrong_result(game.payoffs, payoffs, rule, game, position)
    return numbers


def opinion(evaluate: Evaluate, game: Any, position: Any, seat: int) -> float:
    return _number(evaluate(game, position, seat), evaluate, game, position)


def estimate(heuristic: Estimate, puzzle: Any, position: Any) -> float:
    return max(0.0, _number(heuristic(puzzle, position), heuristic, puzzle, position))


def step_cost(puzzle: Any, position: Any, move: Any) -> float:
    cost = _number(puzzle.cost(position, move), puzzle.cost, puzzle, position)
    if cost < 0:
        raise wrong_result(puzzle.cost, cost, "a cost is never negative", puzzle, position)
    return cost


def twin(game: Any, position: Any, number: int) -> Any:
    """The position itself or one of its symmetries, by any number from 0."""
    twins = game.symmetries(position)
    index = number % (len(twins) + 1)
    return twins[index - 1] if index else position


def _number(result: Any, function: Any, game: Any, position: Any) -> float:
    number = as_number(result)
    if number != number:
        raise wrong_result(function, result, "it must be a number", game, position)
    return number


def as_number(result: Any) -> float:
    """NaN if it is none."""
    return float(result) if hasattr(result, "__float__") else float("nan")


def where_is(function: Any) -> str:
    """The start of an error."""
    code = getattr(function, "__code__", None)
    return f"{code.co_filename}, line {code.co_firstlineno}: " if code else ""


def wrong_result(function: Any, result: Any, rule: str, game: Any, position: Any) -> RulesError:
    where = where_is(function)
    shown = "a generator" if hasattr(result, "__next__") else _shortened(repr(result))
    name = getattr(function, "__name__", "the function")
    return RulesError(f"{where}{name} returns {shown}, but {rule}{in_position(game, position)}")


def in_position(game: Any, position: Any) -> str:
    """The last line of an error."""
    if position is None:
        return ""
    try:
        text = str(game.format_position(position))
    except Exception:
        text = repr(position)
    return f"\nIn the position: {text}"


def _shortened(text: str) -> str:
    return text if len(text) <= 60 else f"{text[:60]}..."
