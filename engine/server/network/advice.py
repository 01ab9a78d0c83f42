"""The engine's advice: the analysis of a position, and the review of a finished match."""

import asyncio
import math
import time
from dataclasses import dataclass
from functools import lru_cache, partial

from msgspec import structs

from plyground.engine.matches.judging import Judgement, judge, worst_moves
from plyground.engine.matches.records import generated_plies, replay
from plyground.engine.matches.referee import no_dice
from plyground.engine.players.budget import DEFAULT_SECONDS, Budget
from plyground.engine.players.spec import EngineSpec
from plyground.engine.server.lobby.accounts import Account, new_id
from plyground.engine.server.lobby.restrictions import Restrictions
from plyground.engine.server.lobby.rules_threads import RulesThreads
from plyground.engine.server.settings import Settings
from plyground.engine.server.workers.messages import Search, SearchResult
from plyground.engine.server.workers.pool import Job, Pool
from plyground.engine.server.workers.process import WorkerError
from plyground.engine.server.workers.readiness import preparation_for
from plyground.games.errors import RulesError
from plyground.games.interface import AnyGame
from plyground.games.registry import game_named
from plyground.protocol import replies, requests
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Record

MOST_PENDING = 16
"""Of one client's requests that take long."""
_LONGEST_REVIEW = 1000


@lru_cache(maxsize=1024)
def _canonical(rules: type, spec: str, text: str) -> str:
    """Remembered, since a client's review sends the same history again for each move."""
    game = game_named(spec)
    return game.format_position(game.parse_position(text))


@dataclass
class Adviser:
    settings: Settings
    pool: Pool
    rules: RulesThreads
    restrictions: Restrictions

    async def analyze(self, request: requests.Analyze, account: Account) -> replies.Analysis:
        game, longest = game_named(request.game), self.settings.max_analysis_seconds
        self.restrictions.require_advice(account)
        position, text = await self.rules.read_position(game, request.position)
        history = await self._read_history(game, request)
        is_fixed = request.depth or request.nodes
        seconds = (
            request.time_ms / 1000 if request.time_ms else longest if is_fixed else DEFAULT_SECONDS
        )
        if request.time_ms and seconds > longest:
            raise ServerError("limit", f"on this server an analysis has at most {longest:g}s")
        if self.pool.load >= self.settings.engine_capacity + MOST_PENDING:
            raise ServerError("busy", "the engine has too much to do; try again later")
        preparation = preparation_for(game, position, EngineSpec(), self.settings)
        await self.pool.supervisor.prepare(preparation)
        budget = Budget(min(seconds, longest), request.depth, request.nodes)
        command = Search(preparation.setup, text, EngineSpec(seed=0), budget, new_id(), history)
        done: asyncio.Future[SearchResult | None] = asyncio.get_running_loop().create_future()
        job = Job(command, account, time.perf_counter(), done.set_result)
        self.pool.submit(job)
        try:
            found = await asyncio.shield(done)
        finally:
            self.pool.cancel(job)
        if job.failure:
            raise RulesError(job.failure)
        if found is None:
            raise WorkerError("the search failed")
        pv = found.pv
        return replies.Analysis(
            pv[0] if pv else None, found.score, found.exact, found.depth, found.nodes, pv
        )

    async def _read_history(self, game: AnyGame, request: requests.Analyze) -> list[str]:
        """So that a position which cannot be read is refused here, and never reaches a worker."""
        if request.match or not request.history:
            return request.history
        steps = (_canonical(type(game), game.spec, text) for text in request.history)
        return [text async for part in self.rules.in_slices(game.spec, steps) for text in part]

    async def review(self, record: Record, account: Account) -> replies.Verdicts:
        async def analyze(request: requests.Analyze) -> replies.Analysis:
            return await self.analyze(structs.replace(request, match=record.match), account)

        self.restrictions.require_advice(account)
        if not record.result:
            raise ServerError("not_finished", f"match {record.match} is not over")
        if sum(entry.kind == "move" for entry in record.log) > _LONGEST_REVIEW:
            raise ServerError("limit", f"a review is of up to {_LONGEST_REVIEW} moves")
        steps = (r.state(record.match, record.players, 0.0) for r in replay(record, no_dice))
        parts = [part async for part in self.rules.in_slices(record.game, steps)]
        # One state a ply: a forfeit makes none.
        states = list({state.ply: state for part in parts for state in part}.values())
        judgements = list[Judgement]()
        run = partial(self.rules.run, record.game)
        async for judgements in judge(analyze, states, run, generated_plies(record)):
            account.send(replies.Reviewing(record.match, len(judgements)))
        worst = worst_moves(judgements)
        return replies.Verdicts(
            [
                replies.Verdict(
                    j.seat,
                    j.analysis.move,
                    j.worth,
                    j.loss if math.isfinite(j.loss) else None,
                    at in worst,
                )
                for at, j in enumerate(judgements)
            ]
        )
