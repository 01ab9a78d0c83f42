"""Ends games that are decided."""

import functools
from dataclasses import dataclass, field

from plyground.engine.matches.referee import Referee
from plyground.engine.players.analysis import Analysis, Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.tournament.config import Adjudication
from plyground.games.game_type import type_of
from plyground.games.registry import game_named


@functools.cache
def _player_for(spec: str) -> GamePlayer:
    return GamePlayer(game_named(spec))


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
            if type_of(game).plays_for_payoff:
                self._play_out_proof()
            else:
                self._declare_winner(referee.to_move)

    def _search(self) -> Analysis:
        referee, budget = self.referee, Budget(nodes=self.rules.nodes)
        task = Task(referee.position, budget, is_thorough=True, history=referee.history.positions)
        return _player_for(referee.game.spec).think(task)

    def _declare_winner(self, mover: int) -> None:
        rules, found = self.rules, self._search()
        leader = None if found.score == 0 else mover ^ (found.score < 0)
        self.leaders.append(leader if rules.score and abs(found.score) >= rules.score else None)
        is_lasting = leader is not None and self.leaders[-rules.plies :] == [leader] * rules.plies
        if found.exact or is_lasting:
            self.referee.end("adjudicated", leader)

    def _play_out_proof(self) -> None:
        """A score is one seat's payoff. The end of the proved line has those of both."""
        referee = self.referee
        while not referee.result and (found := self._search()).exact:
            referee.play_generated(referee.game.format_move(referee.position, found.move))
            referee.end_if_endless()
