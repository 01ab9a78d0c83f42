"""Which evaluation a search is to use: ours, the class's own, a user's function, or none."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from plyground.engine.knowledge.profile import Profile
from plyground.engine.players.networks import is_network_name, network_in, stored_file
from plyground.engine.search.scores import CERTAIN
from plyground.games import OptionError
from plyground.games.errors import quoted, suggestion
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame, is_overridden, own_method
from plyground.games.notes import note_once
from plyground.games.ordinary.questions import Evaluate, opinion
from plyground.games.ordinary.samples import Step
from plyground.games.ordinary.watchdog import watched
from plyground.games.puzzle import has_built_in_rules
from plyground.games.users.sources import SourceFile, function_in, is_file_name

if TYPE_CHECKING:
    from plyground.engine.learning.network_file import TrainedNetwork

WORDS = ("trained", "own", "none")
Wanted: TypeAlias = "str | Evaluate | SourceFile | Evaluation | None"

_UNIT = 10_000.0
_MOST_SCORE = 200_000
"""No evaluation may pass for a proof, not even when it is summed over many seats."""
_SAMPLED_POSITIONS = 200


class Evaluation(NamedTuple):
    word: str
    """One of `WORDS`, or `given`."""
    function: Evaluate | None = None
    """If it is a user's."""
    network: "TrainedNetwork | None" = None
    """If a user has trained it."""

    @property
    def is_ours(self) -> bool:
        return self.word != "none" and self.function is None and self.network is None


def is_evaluation_file(text: str) -> bool:
    return is_file_name(text) or is_network_name(text)


def read_evaluation(text: str) -> str:
    """One of the words, or the name of a file."""
    if not is_evaluation_file(text) and text.strip().lower() not in WORDS:
        raise OptionError(
            f"{quoted(text)} is no evaluation; {suggestion(text.lower(), WORDS)} or FILE.py"
        )
    return text.strip() if is_evaluation_file(text) else text.strip().lower()


def evaluation_for(profile: Profile, wanted: Wanted) -> Evaluation:
    game = profile.game
    if isinstance(wanted, Evaluation):
        return wanted
    if isinstance(wanted, str) and is_network_name(wanted := read_evaluation(wanted)):
        return Evaluation("trained", network=network_in(Path(wanted), game))
    if isinstance(wanted, str) and is_file_name(wanted):
        wanted = SourceFile.read(Path(wanted))
    if isinstance(wanted, SourceFile):
        wanted = function_in(wanted, "evaluate", "game", "position", "seat")
    if callable(wanted):
        return Evaluation("given", wanted)
    if wanted in (None, "trained") and (path := stored_file(game)):
        network = network_in(path, game)
        note_once(f"Using the network trained for {game.name}: {path}")
        return Evaluation("trained", network=network)
    offered = {}
    if is_overridden(game, "evaluate"):
        offered["own"] = Evaluation("own", own_method(game, "evaluate"))
    if has_built_in_rules(game) and profile.evaluation:
        offered.setdefault(profile.evaluation, Evaluation(profile.evaluation))
    offered["none"] = Evaluation("none")
    if wanted is not None and wanted not in offered:
        raise OptionError(f"{game.spec} has no {wanted} evaluation; {suggestion('', offered)}")
    return offered[wanted or next(iter(offered))]


def untrained_word(game: AnyGame) -> str:
    return "own" if is_overridden(game, "evaluate") else "none"


def _sampled_opinions(
    game: AnyGame, evaluate: Evaluate, steps: list[Step]
) -> Iterator[tuple[float, float]]:
    """Of two seats, in each of some positions."""
    for number, step in enumerate(steps[:: 1 + len(steps) // _SAMPLED_POSITIONS]):
        if not step.legal:
            continue
        seats = number % game.players, (number + 1) % game.players
        try:
            with watched():
                one, other = (opinion(evaluate, game, step.position, seat) for seat in seats)
        except Exception:  # it is told if a search comes that way
            continue
        yield one, other


def _note_blindness(opinions: list[tuple[float, float]], *, are_payoffs: bool) -> None:
    if len(values := {value for pair in opinions for value in pair}) == 1:
        note_once(f"The evaluation gives {min(values):g} all through some random games.")
    elif values and not are_payoffs and all(one == other for one, other in opinions):
        note_once(
            "The evaluation gives each seat the same value. It should be the position's worth "
            "to `seat`, since what one side gains the other is taken to lose."
        )


def scale_for(game: AnyGame, evaluate: Evaluate | None, steps: list[Step]) -> tuple[float, float]:
    """The score for an evaluation of 1, and the greatest evaluation that counts in full."""
    opinions = list(_sampled_opinions(game, evaluate, steps)) if evaluate else []
    _note_blindness(opinions, are_payoffs=(are_payoffs := type_of(game).plays_for_payoff))
    if are_payoffs:  # they are taken as they are
        return 1.0, 1.0
    sizes = (abs(value) for pair in opinions for value in pair if math.isfinite(value))
    greatest, limit = max(sizes, default=0.0), 1.0
    if greatest > 1:
        limit = 10.0 ** math.ceil(math.log10(2 * greatest))
        note_once(
            f"The evaluation gives {greatest:g}, which is not from -1 to 1. "
            f"It is taken to run from {-limit:g} to {limit:g}."
        )
    if game.has_chance:
        return CERTAIN / limit, limit
    room = _MOST_SCORE / limit / (game.players - 1)
    return min(_UNIT, 10.0 ** math.floor(math.log10(room))), limit
