"""Carries out each kind of request."""

import asyncio
import heapq
import time
from collections import Counter
from dataclasses import dataclass, field

from msgspec import structs

from plyground.engine.budget import DEFAULT_SECONDS, Budget
from plyground.engine.player import EnginePlayer
from plyground.engine.server.accounts import Account, Accounts, key_of, new_id
from plyground.engine.server.hall import Hall, Terms
from plyground.engine.server.ladder import Ladder
from plyground.engine.server.match import Asker
from plyground.engine.server.offers import Offers
from plyground.engine.server.orders import Prepare, Think, Verdict
from plyground.engine.server.pool import Job, Pool
from plyground.engine.server.process import WorkerError
from plyground.engine.server.seats import read_seats
from plyground.engine.server.settings import Settings
from plyground.engine.server.store import Store
from plyground.engine.server.tournaments import Tournaments
from plyground.engine.thinkers import sample_of
from plyground.games import load_game
from plyground.protocol import replies, requests
from plyground.protocol.codec import ServerError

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
class Desk:
    settings: Settings
    store: Store
    pool: Pool
    accounts: Accounts
    ladder: Ladder
    hall: Hall
    offers: Offers
    tournaments: Tournaments
    errors: Counter[str] = field(default_factory=Counter)
    moves: int = 0

    async def move(self, request: requests.Move, account: Account) -> bool:
        """Whether a new move was made."""
        match = self.hall.live.get(request.match) or await self.hall.find(request.match)
        is_new = match.move((account, request.id), request.ply, request.move)
        self.moves += is_new
        return is_new

    def check_limits(self, request: requests.Request, account: Account) -> None:
        is_new_watch = isinstance(request, requests.Watch) and request.match not in account.matches
        if isinstance(request, _TAKES_A_PLACE) or is_new_watch:
            held = len(account.matches) + account.pending + self.offers.agreed_by(account)
            if held >= self.settings.max_matches:
                most = self.settings.max_matches
                raise ServerError("limit", f"a client may have {most} matches and offers at once")
        if isinstance(request, requests.Analyze) and account.pending >= _MOST_PENDING:
            raise ServerError("busy", f"a client may have {_MOST_PENDING} analyses under way")

    async def serve(self, request: requests.Request, account: Account) -> None:
        asker, hall, offers = (account, request.id), self.hall, self.offers
        match request:
            case requests.Create():
                game = load_game(request.game)
                seats = read_seats(request.seats, game, account, self.settings)
                position = (
                    None if request.position is None else game.parse_position(request.position)
                )
                await hall.create(
                    Terms(game, position, request.clock, request.rated, request.log),
                    seats,
                    account,
                    asker,
                )
            case requests.Join():
                (await hall.find(request.match)).join(asker)
            case requests.Watch():
                (await hall.find(request.match)).watch(asker)
            case requests.Resign():
                (await hall.find(request.match)).resign(asker)
            case requests.Draw():
                (await hall.find(request.match)).offer_draw(asker)
            case requests.Seek():
                await offers.seek(
                    asker, Terms(load_game(request.game), None, request.clock, request.rated)
                )
            case requests.Challenge():
                names = [request.name] if isinstance(request.name, str) else request.name
                terms = Terms(load_game(request.game), None, request.clock, request.rated)
                await offers.challenge(asker, names, terms)
            case requests.Rematch():
                await offers.rematch(asker, await hall.find(request.match))
            case requests.Accept():
                await offers.accept(asker, request.offer)
            case requests.Decline():
                offers.decline(asker, request.offer)
            case requests.Follow():
                self.tournaments.follow(asker, request.tournament)
            case requests.Enter():
                self.tournaments.enter(asker, request.tournament)
            case requests.Announce() | requests.Pair() if not account.is_operator:
                raise ServerError("not_operator", "that needs the server's operator key")
            case requests.Announce():
                self.tournaments.announce(asker, request)
            case requests.Pair():
                await self.tournaments.pair(asker, request)
            case _:
                account.send(structs.replace(await self._answer(request, asker), re=request.id))

    async def _answer(self, request: requests.Request, asker: Asker) -> replies.Reply:
        match request:
            case requests.Ping():
                return replies.Pong()
            case requests.Unwatch():
                (await self.hall.find(request.match)).unwatch(asker[0])
                return replies.Done()
            case requests.ListLobby():
                return self._lobby(request.game and load_game(request.game).spec)
            case requests.ListHistory():
                key = key_of(request.name or asker[0].name)
                return await self.store.read(
                    lambda db: db.history(key, request.before, request.limit)
                )
            case requests.ListRatings():
                game = load_game(request.game).spec
                return replies.Leaderboard(game, self.ladder.best(game))
            case requests.Export():
                return replies.Exported((await self.hall.stored(request.match)).record)
            case requests.Analyze():
                return await self._analysis(request, asker[0])
        raise AssertionError(request)

    def _lobby(self, game: str | None) -> replies.Lobby:
        """Matches with an open seat come first, and then the newest."""
        live = (match for match in self.hall.live.values() if game in (None, match.header.game))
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
        position = (
            game.start() if request.position is None else game.parse_position(request.position)
        )
        is_fixed = request.depth or request.nodes
        seconds = (
            request.time_ms / 1000 if request.time_ms else longest if is_fixed else DEFAULT_SECONDS
        )
        if request.time_ms and seconds > longest:
            raise ServerError("limit", f"on this server an analysis has at most {longest:g}s")
        if self.pool.load >= self.settings.engine_capacity + _MOST_PENDING:
            raise ServerError("busy", "the engine has too much to do; try again later")
        await self.pool.workforce.prepare(Prepare(game.spec, None, sample_of(game, position)))
        budget = Budget(min(seconds, longest), request.depth, request.nodes)
        order = Think(
            game.spec, game.format_position(position), EnginePlayer(seed=0), budget, new_id()
        )
        done: asyncio.Future[Verdict | None] = asyncio.get_running_loop().create_future()
        job = Job(order, account, time.monotonic(), done.set_result)
        self.pool.submit(job)
        try:
            verdict = await asyncio.shield(done)
        finally:
            self.pool.cancel(job)
        if verdict is None:
            raise WorkerError("the search failed")
        pv = verdict.pv
        return replies.Analysis(
            pv[0] if pv else None, verdict.score, verdict.exact, verdict.depth, verdict.nodes, pv
        )
