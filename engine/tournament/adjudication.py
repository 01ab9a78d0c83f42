"""Ends games that are decided."""

import functools
from dataclasses import dataclass, field

from plyground.engine.matches.referee import Referee
from plyground.engine.players.api import Engine
from plyground.engine.tournament.config import Adjudication
from plyground.games.registry import game_named


@functools.cache
def _engine_for(spec: str) -> Engine:
    return Engine(game_named(spec))


@dataclass
class Judge:
    """A search of its own decides, since entrants' scores are not on one scale."""

    rules: Adjudication
    referee: Referee
    leaders: list[int | None] = field(default_factory=list)

    def consider(self) -> None:
        rules, referee, game = self.rules, self.referee, self.referee.game
        if rules.max_plies and referee.ply >= rules.max_plies:
            referee.end("adjudicated")
        elif game.players == 2 and not game.has_chance and referee.to_move is not None:
            found = _engine_for(game.spec).analyze(referee.position, nodes=rules.nodes)
            leader = None if found.score == 0 else referee.to_move ^ (found.score < 0)
            self.leaders.append(leader if rules.score and abs(found.score) >= rules.score else None)
            is_lasting = (
                leader is not None and self.leaders[-rules.plies :] == [leader] * rules.plies
            )
            if found.exact or is_lasting:
                referee.end("adjudicated", leader)
