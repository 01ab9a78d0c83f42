"""The engine's opinion of each move of a finished game."""

import itertools
import math
from collections.abc import AsyncIterator, Awaitable, Callable, Container
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.matches.mirrors import are_mirrors
from plyground.engine.matches.outcomes import outcomes_from
from plyground.engine.matches.results import encodable
from plyground.games import Puzzle
from plyground.games.game_type import type_of
from plyground.games.history import is_repetition
from plyground.games.interface import CHANCE, AnyGame, Seat
from plyground.games.registry import game_named
from plyground.protocol.replies import Analysis, State
from plyground.protocol.requests import Analyze

_TIME_MS = 80
_WORST_MOVES = 3
_NOTICEABLE = 0.1
_NOISE = 0.05
"""Two short searches of equal positions can differ by this much."""
_ROUNDING = 1e-9
_MOST_SEARCHES_FOR_A_PAYOFF = 16

Analyzer: TypeAlias = Callable[[Analyze], Awaitable[Analysis]]
RulesRunner: TypeAlias = Callable[[Callable[[], Any]], Awaitable[Any]]


@dataclass
class Judgement:
    """Of the move from one state to the next."""

    seat: int
    analysis: Analysis
    worth: float
    """Of the position, for the mover: from -1 to 1, or its payoff, or a puzzle's cost."""
    loss: float = 0.0
    was_best: bool = False
    noticeable: float = _NOTICEABLE
    """A greater loss than this may be called a mistake."""


class _Node(NamedTuple):
    """A position, with the earlier ones if the game has a rule of repetition."""

    position: Any
    text: str
    history: tuple["_Node", ...]
    holder: Seat
    is_chance: bool
    payoffs: list[float] | None
    """If the game has ended here."""
    is_repetition: bool


class _Value(NamedTuple):
    worth: float
    is_proved: bool


class _Reviewer:
    """Its plain methods call the game's rules, so the coroutines pass them to `run`."""

    def __init__(self, game: AnyGame, analyze: Analyzer, run: RulesRunner) -> None:
        self._game, self._kind, self._analyze, self._run = game, type_of(game), analyze, run
        self._analyses: dict[tuple[str, ...], Analysis] = {}
        self._searches_left = 0
        self._constant_sum: float | None = None
        self._unit = 1.0
        """Noise and mistakes are measured in this."""

    def study_payoffs(self, start: State) -> None:
        outcomes = outcomes_from(self._game, self._game.parse_position(start.position))
        bounds = map(outcomes.bounds, range(self._game.players))
        self._unit = max(high - low for low, high in bounds) or 1.0
        self._constant_sum = outcomes.constant_sum if self._game.players == 2 else None

    def node_at(self, state: State, before: _Node | None, has_moved: bool) -> _Node:
        """The state's own text has the last word, as a seat that has left makes unlogged moves."""
        position = self._game.parse_position(state.position)
        if before is None or not self._kind.draw_by_repetition:
            return self._node(position, ())
        if not has_moved:
            return self._node(position, before.history)
        for text in [str(state.last), *state.rolls][:-1]:
            before = self._child(before, text)
        return self._node(position, (*before.history, before._replace(history=())))

    async def judgement(self, node: _Node, played: str | None) -> Judgement:
        """`played` is None where the mover did not choose a move."""
        found = await self._analysis(node)
        new = Judgement(node.holder, found, self._worth(found), noticeable=_NOTICEABLE * self._unit)
        new.was_best = await self._run(partial(self._are_alike, node, played, found.move))
        if new.was_best or self.compares_turns:
            return new
        # Both moves are judged from the same side, as a score swings with whose turn it is.
        best, own = [await self._value_of_move(node, str(move)) for move in (found.move, played)]
        if best and own:
            is_proved = best.is_proved and own.is_proved
            if best.worth - own.worth > self._unit * (_ROUNDING if is_proved else _NOISE):
                new.loss = best.worth - own.worth
            if is_proved and self._kind.plays_for_payoff:
                new.noticeable = 0
        return new

    @property
    def compares_turns(self) -> bool:
        """Others' chances of winning say little of a seat's, so its loss shows at its next turn."""
        return self._game.players > 2 and not self._kind.plays_for_payoff

    def _node(self, position: Any, history: tuple[_Node, ...]) -> _Node:
        game = self._game
        is_drawn = is_repetition(game, [node.position for node in history], position)
        payoffs: list[float] | None = [0] * game.players if is_drawn else None
        if not game.legal_moves(position):
            payoffs = [encodable(payoff) for payoff in game.payoffs(position)]
        is_chance = not payoffs and game.to_move(position) == CHANCE
        is_paid = payoffs and self._kind.plays_for_payoff  # and so needs no side to score it from
        text, holder = game.format_position(position), 0 if is_paid else game.turn_holder(position)
        return _Node(position, text, history, holder, is_chance, payoffs, is_drawn)

    def _child(self, node: _Node, text: str) -> _Node:
        child = self._game.play(node.position, self._game.parse_move(node.position, text))
        history = (*node.history, node._replace(history=()))
        return self._node(child, history if self._kind.draw_by_repetition else ())

    def _rolls(self, node: _Node) -> dict[str, int]:
        rolls = self._game._moves_by_text(node.position)
        return {text: self._game.odds(node.position, roll) for text, roll in rolls.items()}

    def _are_alike(self, node: _Node, move: str | None, other: str | None) -> bool:
        """Whether two moves lead to the same position, or to mirror images."""
        if move == other or move is None or other is None:
            return True
        if self._kind.is_puzzle:  # its moves have costs
            return False
        first, second = (self._child(node, text).position for text in (move, other))
        if self._kind.draw_by_repetition:  # a position's mirror image has another past
            return bool(first == second)
        return are_mirrors(self._game, first, second)

    def _puzzle_value(self, node: _Node, text: str, child: _Node, found: Analysis) -> _Value:
        game = self._game
        assert isinstance(game, Puzzle)
        if found.move is None and not game.is_solved(child.position):
            return _Value(-math.inf, True)
        cost = game.cost(node.position, game.parse_move(node.position, text))
        return _Value(-cost - game.solution_value(child.position, found.score), found.exact)

    def _worth(self, found: Analysis) -> float:
        if self._kind.is_puzzle or self._kind.plays_for_payoff:
            return found.score
        return profile_of(self._game).advantage(found.score, found.exact)

    async def _analysis(self, node: _Node) -> Analysis:
        history = [earlier.text for earlier in node.history]
        if (key := (node.text, *history)) not in self._analyses:
            request = Analyze(self._game.spec, node.text, _TIME_MS, history=history)
            self._analyses[key] = await self._analyze(request)
        return self._analyses[key]

    async def _value_of_move(self, node: _Node, text: str) -> _Value | None:
        """To its maker, and before any roll, so that luck does not count."""
        child: _Node = await self._run(partial(self._child, node, text))
        if self._kind.plays_for_payoff:
            self._searches_left = _MOST_SEARCHES_FOR_A_PAYOFF
            return await self._payoff(child, node.holder)
        if child.is_repetition:
            return _Value(0, True)
        found = await self._analysis(child)
        if self._kind.is_puzzle:
            value: _Value = await self._run(partial(self._puzzle_value, node, text, child, found))
            return value
        return _Value(self._worth(found) * (1 if child.holder == node.holder else -1), found.exact)

    async def _payoff(self, node: _Node, seat: Seat) -> _Value | None:
        """A search tells only the payoff of the seat that holds the turn.

        Unless the sum is constant, best play is followed until `seat` holds the turn again, or
        the game ends. None if that takes too many searches.
        """
        if node.payoffs:
            return _Value(node.payoffs[seat], True)
        is_told = node.holder == seat or self._constant_sum is not None
        if node.is_chance and not is_told:
            return await self._mean_payoff(node, seat)
        if not self._searches_left:
            return None
        self._searches_left -= 1
        found = await self._analysis(node)
        if is_told:
            payoff = found.score if node.holder == seat else (self._constant_sum or 0) - found.score
            return _Value(payoff, found.exact)
        child = await self._run(partial(self._child, node, str(found.move)))
        later = await self._payoff(child, seat)
        return later and _Value(later.worth, later.is_proved and found.exact)

    async def _mean_payoff(self, node: _Node, seat: Seat) -> _Value | None:
        if not self._searches_left:  # counted as one, since rolls can follow each other for ever
            return None
        self._searches_left -= 1
        rolls: dict[str, int] = await self._run(partial(self._rolls, node))
        total, is_proved = 0.0, True
        for roll, ways in rolls.items():
            child = await self._run(partial(self._child, node, roll))
            if (value := await self._payoff(child, seat)) is None:
                return None
            total, is_proved = total + ways * value.worth, is_proved and value.is_proved
        return _Value(total / sum(rolls.values()), is_proved)


async def _at_once(work: Callable[[], Any]) -> Any:
    return work()


async def judge(
    analyze: Analyzer,
    states: list[State],
    run: RulesRunner = _at_once,
    generated: Container[int] = (),
) -> AsyncIterator[list[Judgement]]:
    """The judgements so far, after each new one. The game's rules are called through `run`.

    Nobody is blamed for the moves at the `generated` plies.
    """
    game, judgements = game_named(states[0].game), list[Judgement]()
    reviewer, node, ply = _Reviewer(game, analyze, run), None, 0
    if type_of(game).plays_for_payoff:
        await run(partial(reviewer.study_payoffs, states[0]))
    for state, following in itertools.pairwise(states):
        node, ply = await run(partial(reviewer.node_at, state, node, state.ply > ply)), state.ply
        is_chosen = following.ply > ply and following.ply not in generated
        new = await reviewer.judgement(node, following.last if is_chosen else None)
        if reviewer.compares_turns:
            earlier = next((j for j in reversed(judgements) if j.seat == new.seat), None)
            if earlier and not earlier.was_best and earlier.worth - new.worth > _NOISE:
                earlier.loss = earlier.worth - new.worth
        judgements.append(new)
        yield judgements


def worst_moves(judgements: list[Judgement]) -> set[int]:
    """Each seat's worst few, by their place in the list."""
    worst: set[int] = set()
    for seat in {judgement.seat for judgement in judgements}:
        own = [at for at, j in enumerate(judgements) if j.seat == seat and j.loss > j.noticeable]
        worst.update(sorted(own, key=lambda at: -judgements[at].loss)[:_WORST_MOVES])
    return worst
