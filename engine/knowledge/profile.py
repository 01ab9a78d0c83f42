"""All that the engine knows about a game beyond its rules, as one object."""

import math
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.mcts import Guidance
from plyground.engine.search.paths.problem import Heuristic, Planner
from plyground.engine.search.specialist import Specialist
from plyground.games.interface import AnyGame
from plyground.games.registry import built_in_name

if TYPE_CHECKING:
    from plyground.engine.learning.run import Run

Heuristics: TypeAlias = dict[str, Callable[[], Heuristic]]
"""How to make each one, by name, the best first."""


class Trainer(NamedTuple):
    train: "Callable[[Run], None]"
    games: int
    """Of self-play, for the shipped files."""
    subject: str
    """What one run is for: a game's name, or its spec if each variant has a run of its own."""


class Profile:
    """The defaults, which suit any game. A built-in game's subclass overrides what it knows.

    The server and the clients ask profiles too, so methods import what only a search needs.
    """

    algorithm: str | None = None
    """The default, if another has been measured to play better than the first that fits."""
    guidance: Guidance | None = None
    """If PUCT has been measured to play better than the default, which it then replaces in play."""
    evaluation: str | None = None
    """`trained` or `own`, if `knowledge` evaluates."""
    bench_depth = 4
    clear_lead: float = 1
    """The unit of the scores: an estimate this high is a clear lead."""
    scores_are_chances = False
    """Whether scores are chances of winning instead."""
    ranks_all_moves = False
    """Whether an analysis is usually a list of all the moves."""
    listing_seconds = 0.0
    """How long a server may need to list the replies to a move, if that is long."""
    inadmissible: tuple[str, ...] = ()
    """The heuristics that may overestimate."""
    walking_heuristic: str | None = None
    """The default, where it is on offer, for the searches that prove nothing."""
    large_heuristics: tuple[str, ...] = ()
    """Those whose tables are too slow to build for a mere comparison."""

    def __init__(self, game: AnyGame) -> None:
        self.game = game

    def knowledge(self) -> Knowledge[Any]:
        """For a compiled game; new for each thread."""
        return Knowledge()

    def specialist(self) -> Specialist[Any]:
        """What a compiled game adds to its searches; new for each thread."""
        return Specialist()

    def heuristics(self, rules: Any) -> Heuristics:
        """For one problem of a compiled puzzle."""
        return {}

    def planner(self, algorithm: str, heuristic: str) -> Planner | None:
        """A compiled puzzle's own form of this search, if it has one."""
        return None

    def trainer(self) -> Trainer | None:
        return None

    def opening_plies(self) -> int:
        """The length of a tournament's random openings."""
        return max(6, 2 * self.game.players)

    def decisions_left(self, position: Any) -> float:
        """About how many more of the mover's moves will need thought."""
        return 24.0

    def sample(self, position: Any) -> Any:
        """A small problem that needs the same machine code and tables as this one."""
        return self.game.start()

    def advantage(self, score: float, is_exact: bool) -> float:
        """A score on a scale that all games share, from -1 to 1."""
        if self.scores_are_chances:
            return 2 * score - 1
        if is_exact and not self.game.has_chance:
            return float((score > 0) - (score < 0))
        return math.tanh(score / self.clear_lead)


def profile_of(game: AnyGame) -> Profile:
    """What `profile` gives in the module that is named after the game, if there is one."""
    name = built_in_name(game)
    module = name and f"{__package__}.{name.replace('-', '_')}"
    profile: Profile = (import_module(module).profile if module and find_spec(module) else Profile)(
        game
    )
    return profile
