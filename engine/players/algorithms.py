"""Which algorithms there are, which games each one fits, and what its scores mean."""

from dataclasses import replace
from typing import Any

from plyground.engine.knowledge.profile import Profile
from plyground.engine.players.algorithm import Algorithm
from plyground.engine.players.aliases import ALIASES, usual_name
from plyground.engine.players.payoff_algorithms import PAYOFF_ALGORITHMS
from plyground.engine.search.alphabeta import alphabeta
from plyground.engine.search.coalition import BestReply, CoalitionKnowledge, Paranoid
from plyground.engine.search.deepening import FixedDepthSearch, Iteration
from plyground.engine.search.expectiminimax import expectiminimax
from plyground.engine.search.knowledge import Knowledge, Opinions
from plyground.engine.search.maxn import maxn
from plyground.engine.search.minimax import minimax
from plyground.engine.search.scores import CERTAIN, is_decisive, payoff_and_distance
from plyground.engine.search.state import INEXACT, Search
from plyground.games.errors import OptionError, quoted, suggestion
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame, Position, Reorderable
from plyground.games.native import zeros
from plyground.games.puzzle import has_built_in_rules

_SHARED = ("table", "table_move", "deepening", "killers", "history", "hint")
_ENHANCEMENTS: dict[FixedDepthSearch, tuple[str, ...]] = {
    minimax: (),
    alphabeta: (*_SHARED, "pvs", "symmetry", "aspiration", *INEXACT),
    maxn: (*_SHARED, "immediate_pruning", "shallow_pruning", "filters"),
    expectiminimax: (*_SHARED, "deeper_entries", "star1", "star2", "filters", "specialist"),
}


class _ForWins(Algorithm):
    """A search of two-player games without chance. The subclasses say how the others differ."""

    def __init__(self, name: str, run: FixedDepthSearch) -> None:
        self.name, self.run = name, run
        self.enhancements = _ENHANCEMENTS[run]

    def fits(self, game: AnyGame) -> bool:
        return game.players == 2 and not game.has_chance

    def takes_shortcut(self, game: AnyGame) -> bool:
        return self.run is alphabeta

    def for_users(self, search: Search, iteration: Iteration) -> Iteration:
        if is_decisive(int(iteration.score)):
            return iteration._replace(score=payoff_and_distance(int(iteration.score))[0])
        return iteration._replace(score=search.knowledge.shown(iteration.score))


class _Paranoid(_ForWins):
    def fits(self, game: AnyGame) -> bool:
        return game.players > 1 and not game.has_chance

    def adapt(self, search: Search) -> Search:
        knowledge: Knowledge[Any] = CoalitionKnowledge(search.knowledge, zeros(search.players))
        others = search.players - 1
        return replace(
            search, knowledge=knowledge, max_moves=others * search.max_moves, max_payoff=others
        )

    def root(self, position: Position, players: int) -> Position:
        return Paranoid(position, position.to_move(), players)

    def for_users(self, search: Search, iteration: Iteration) -> Iteration:
        assert isinstance(search.knowledge, CoalitionKnowledge)
        if is_decisive(int(iteration.score)):
            # A win holds against everyone. A loss needs the others to conspire.
            is_won = iteration.score > 0
            is_proved = iteration.proved and (is_won or search.players == 2)
            return iteration._replace(score=1 if is_won else -1, proved=is_proved)
        lead = iteration.score / (2 * (search.players - 1))
        return iteration._replace(score=search.knowledge.actual.shown(lead))


class _BestReply(_Paranoid):
    def fits(self, game: AnyGame) -> bool:
        return (
            super().fits(game)
            and has_built_in_rules(game)
            and isinstance(game.start(), Reorderable)
        )

    def root(self, position: Position, players: int) -> Position:
        return BestReply(position, position.to_move(), players)

    def for_users(self, search: Search, iteration: Iteration) -> Iteration:
        """Its lines skip turns, so only their first move is real, and they prove nothing."""
        return super().for_users(search, iteration)._replace(line=iteration.line[:1], proved=False)


class _MaxN(_ForWins):
    def fits(self, game: AnyGame) -> bool:
        return game.players > 1

    def for_users(self, search: Search, iteration: Iteration) -> Iteration:
        return iteration._replace(score=iteration.score / CERTAIN)


class _Expectiminimax(_ForWins):
    def fits(self, game: AnyGame) -> bool:
        return game.players == 2 and game.has_chance

    def for_users(self, search: Search, iteration: Iteration) -> Iteration:
        if iteration.proved and isinstance(search.knowledge, Opinions):
            # A user's evaluation may have a scale of its own, which has no part in a proof.
            return iteration._replace(score=iteration.score * search.max_payoff / CERTAIN)
        return iteration._replace(score=search.knowledge.shown(iteration.score))


class _ExpectiMaxN(_MaxN):
    def fits(self, game: AnyGame) -> bool:
        return game.players > 2 and game.has_chance


class _MonteCarlo(_ForWins):
    """It searches to no fixed depth, so `MonteCarlo` runs in place of `run`."""

    def __init__(self, name: str) -> None:
        super().__init__(name, minimax)

    def fits(self, game: AnyGame) -> bool:
        return not type_of(game).is_puzzle


MONTE_CARLO = _MonteCarlo("mcts")

# The first that fits a game is its default, unless its profile names another.
_ALGORITHMS = (
    _ForWins("alphabeta", alphabeta),
    _ForWins("minimax", minimax),
    _Expectiminimax("expectiminimax", expectiminimax),
    _ExpectiMaxN("expectiminimax", maxn),
    _Paranoid("paranoid", alphabeta),
    _BestReply("brs", alphabeta),
    _MaxN("maxn", maxn),
    MONTE_CARLO,
)


def algorithm_for(profile: Profile, name: str | None) -> Algorithm:
    game = profile.game
    offered = (*PAYOFF_ALGORITHMS, MONTE_CARLO) if type_of(game).plays_for_payoff else _ALGORITHMS
    fitting = {algorithm.name: algorithm for algorithm in offered if algorithm.fits(game)}
    default = profile.algorithm if profile.algorithm in fitting else next(iter(fitting), "")
    wanted = default or "" if name is None else usual_name(name)
    wanted = next((own for own in fitting if usual_name(own) == wanted), wanted)
    if wanted not in fitting:
        choices = suggestion(wanted, fitting, ALIASES)
        raise OptionError(f"{game.spec} has no algorithm {quoted(wanted)}; {choices}")
    return fitting[wanted]


def takes_specialist(algorithm: Algorithm, profile: Profile) -> bool:
    """With two players, any search but the default is there for comparison, and stays pure."""
    return profile.game.players > 2 or algorithm is algorithm_for(profile, None)
