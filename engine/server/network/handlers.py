"""Carries out each kind of request."""

import asyncio
import heapq
import time
from collections import Counter
from dataclasses import dataclass, field

from msgspec import structs

from plyground.engine.players.budget import DEFAULT_SECONDS, Budget
from plyground.engine.players.spec import EngineSpec
from plyground.engine.server.lobby.accounts import Account, Accounts, key_of, new_id
from plyground.engine.server.lobby.leaderboards import Leaderboards
from plyground.engine.server.lobby.live_match import Requester
from plyground.engine.server.lobby.matches import Matches, Terms
from plyground.engine.server.lobby.offers import Offers
from plyground.engine.server.lobby.restrictions import Restrictions
from plyground.engine.server.lobby.seats import read_seats
from plyground.engine.server.lobby.tournaments import Tournaments
from plyground.engine.server.settings import Settings
from plyground.engine.server.storage.store import Store
from plyground.engine.server.workers.messages import Search, SearchResult
from plyground.engine.server.workers.pool import Job, Pool
from plyground.engine.server.workers.process import WorkerError
from plyground.engine.server.workers.readiness import preparation_for
from plyground.games import load_game
from plyground.games.errors import RulesError
from plyground.protocol import replies, requests
from plyground.protocol.codec import ServerError
from plyground.protocol.requests import Allowances

_LISTED = 500
_MOST_PENDING = 16

MAY_TAKE_LONG = (
    requests.Create,
    requests.Analyze,
    requests.Rematch,
    requests.Accept,
    requests.Pair,
)
"""They can wait for a compilation or a search."""

_TAKES_A_PLACE = (
    requests.Create,
    requests.Join,
    requests.Seek,
    requests.Challenge,
    requests.Rematch,
    requests.Accept,
)


@dataclass
class RequestHandler:
    settings: Settings
    store: Store
    pool: Pool
    accounts: Accounts
    leaderboards: Leaderboards
    matches: Matches
    offers: Offers
    tournaments: Tournaments
    restrictions: Restrictions
    errors: Counter[str] = field(default_factory=Counter)
    moves: int = 0

    async def move(self, request: requests.Move, account: Account) -> bool:
        """Whether a new move was made."""
        match = self.matches.live.get(request.match) or await self.matches.find(request.match)
        is_new = await match.move((account, request.id), request.ply, request.move)
        self.moves += is_new
        return is_new

    def check_limits(self, request: requests.Request, account: Account) -> None:
        is_new_watch = isinstance(request, requests.Watch) and request.match not in account.matches
        if isinstance(request, _TAKES_A_PLACE):
            self.restrictions.require_free([account])
        if isinstance(request, _TAKES_A_PLACE) or is_new_watch:
            held = len(account.matches) + account.pending + self.offers.agreed_by(account)
            if held >= self.settings.max_matches:
                most = self.settings.max_matches
                raise ServerError("limit", f"a client may have {most} matches and offers at once")
        if isinstance(request, requests.Analyze) and account.pending >= _MOST_PENDING:
            raise ServerError("busy", f"a client may have {_MOST_PENDING} analyses under way")

    async def serve(self, request: requests.Request, account: Account) -> None:
        requester, matches, offers = (account, request.id), self.matches, self.offers
        match request:
            case requests.Create():
                game = load_game(request.game)
                seats = read_seats(request.seats, game, account, self.settings)
                startups = Allowances(startup_ms=[request.startup_ms] * game.players)
                terms = Terms(
                    game, request.position, request.clock, request.rated, request.log, startups
                )
                await matches.create(terms, seats, account, requester)
            case requests.Join():
                await (await matches.find(request.match)).join(requester)
            case requests.Watch():
                (await matches.find(request.match)).watch(requester)
            case requests.Resign():
                (await matches.find(request.match)).resign(requester, request.fault, request.note)
            case requests.Draw():
                (await matches.find(request.match)).offer_draw(requester)
            case requests.Seek():
                await offers.seek(
                    requester, Terms(load_game(request.game), None, request.clock, request.rated)
                )
            case requests.Challenge():
                names = [request.name] if isinstance(request.name, str) else request.name
                terms = Terms(load_game(request.game), None, request.clock, request.rated)
                await offers.challenge(requester, names, terms)
            case requests.Rematch():
                await offers.rematch(requester, await matches.find(request.match))
            case requests.Accept():
                await offers.accept(requester, request.offer)
            case requests.Decline():
                offers.decline(requester, request.offer)
            case requests.Follow():
                self.tournaments.follow(requester, request.tournament)
            case requests.Enter():
                self.tournaments.enter(requester, request)
            case requests.Announce() | requests.Pair() | requests.Direct() if (
                not account.is_operator
            ):
                raise ServerError("not_operator", "that needs the server's operator key")
            case requests.Announce():
                self.tournaments.announce(requester, request)
            case requests.Direct():
                self.tournaments.direct(requester, request)
            case requests.Pair():
                await self.tournaments.pair(requester, request)
            case _:
                account.send(structs.replace(await self._answer(request, requester), re=request.id))

    async def _answer(self, request: requests.Request, requester: Requester) -> replies.Reply:
        match request:
            case requests.Ping():
                return replies.Pong()
            case requests.Unwatch():
                (await self.matches.find(request.match)).unwatch(requester[0])
                return replies.Done()
            case requests.ListLobby():
                return self._lobby(request.game and load_game(request.game).spec)
            case requests.ListHistory():
                key = key_of(request.name or requester[0].name)
                return await self.store.read(
                    lambda db: db.history(key, request.before, request.limit)
                )
            case requests.ListRatings():
                game = load_game(request.game).spec
                return replies.Leaderboard(game, self.leaderboards.best(game))
            case requests.Export():
                return replies.Exported((await self.matches.archive.find(request.match)).record)
            case requests.Analyze():
                return await self._analysis(request, requester[0])
        raise AssertionError(request)

    def _lobby(self, game: str | None) -> replies.Lobby:
        """Matches with an open seat come first, and then the newest."""
        live = (match for match in self.matches.live.values() if game in (None, match.header.game))
        listed = heapq.nlargest(
            _LISTED, live, key=lambda match: (None in match.seats, match.number)
        )
        online = heapq.nsmallest(
            _LISTED, self.accounts.everyone_online(), key=lambda a: (a.is_guest, a.name)
        )
        seeks = [seek for seek in self.offers.seeks() if game in (None, seek.game)]
        return replies.Lobby(
            [match.summary() for match in listed],
            [a.name for a in online],
            seeks[:_LISTED],
            self.tournaments.names(),
        )

    async def _analysis(self, request: requests.Analyze, account: Account) -> replies.Analysis:
        game, longest = load_game(request.game), self.settings.max_analysis_seconds
        self.restrictions.require_advice(account)
        position, text = await self.matches.rules.read_position(game, request.position)
        is_fixed = request.depth or request.nodes
        seconds = (
            request.time_ms / 1000 if request.time_ms else longest if is_fixed else DEFAULT_SECONDS
        )
        if request.time_ms and seconds > longest:
            raise ServerError("limit", f"on this server an analysis has at most {longest:g}s")
        if self.pool.load >= self.settings.engine_capacity + _MOST_PENDING:
            raise ServerError("busy", "the engine has too much to do; try again later")
        preparation = preparation_for(game, position, EngineSpec(), self.settings)
        await self.pool.supervisor.prepare(preparation)
        budget = Budget(min(seconds, longest), request.depth, request.nodes)
        command = Search(preparation.setup, text, EngineSpec(seed=0), budget, new_id())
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
