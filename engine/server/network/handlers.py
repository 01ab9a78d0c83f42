"""Carries out each kind of request."""

import heapq
from collections import Counter
from dataclasses import dataclass, field

from msgspec import structs

from plyground.engine.matches.showing import description_of, frames_of
from plyground.engine.server.lobby.accounts import Account, Accounts, key_of
from plyground.engine.server.lobby.leaderboards import Leaderboards
from plyground.engine.server.lobby.live_match import Requester
from plyground.engine.server.lobby.matches import Matches, Terms
from plyground.engine.server.lobby.offers import Offers
from plyground.engine.server.lobby.restrictions import Restrictions
from plyground.engine.server.lobby.seats import read_seats
from plyground.engine.server.lobby.tournaments import Tournaments
from plyground.engine.server.network.advice import MOST_PENDING, Adviser
from plyground.engine.server.settings import Settings
from plyground.engine.server.storage.store import Store
from plyground.engine.server.workers.pool import Pool
from plyground.games.registry import game_named
from plyground.protocol import replies, requests
from plyground.protocol.codec import ServerError
from plyground.protocol.requests import Allowances

_LISTED = 500
_REPLAYED_CHARACTERS = 200_000

_STUDIES = (requests.Analyze, requests.Review, requests.Replay)

MAY_TAKE_LONG = (
    *_STUDIES,
    requests.Create,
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
    adviser: Adviser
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
        if isinstance(request, _STUDIES) and account.pending >= MOST_PENDING:
            raise ServerError("busy", f"a client may have {MOST_PENDING} analyses under way")

    async def serve(self, request: requests.Request, account: Account) -> None:
        requester, matches, offers = (account, request.id), self.matches, self.offers
        match request:
            case requests.Create():
                game = game_named(request.game)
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
                    requester, Terms(game_named(request.game), None, request.clock, request.rated)
                )
            case requests.Challenge():
                names = [request.name] if isinstance(request.name, str) else request.name
                terms = Terms(game_named(request.game), None, request.clock, request.rated)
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
                return self._lobby(request.game and game_named(request.game).spec)
            case requests.ListHistory():
                key = key_of(request.name or requester[0].name)
                return await self.store.read(
                    lambda db: db.history(key, request.before, request.limit)
                )
            case requests.ListRatings():
                game = game_named(request.game).spec
                return replies.Leaderboard(game, self.leaderboards.best(game))
            case requests.Export():
                return replies.Exported((await self.matches.archive.find(request.match)).record)
            case requests.Analyze():
                return await self.adviser.analyze(await self._with_history(request), requester[0])
            case requests.Review():
                stored = await self.matches.archive.find(request.match)
                return await self.adviser.review(stored.record, requester[0])
            case requests.Replay():
                return await self._frames(request)
            case requests.Describe():
                return await self._description(request)
        raise AssertionError(request)

    async def _with_history(self, request: requests.Analyze) -> requests.Analyze:
        if request.match is None:
            return request
        referee = (await self.matches.find(request.match)).referee
        if request.history or game_named(request.game).spec != referee.game.spec:
            raise ServerError("bad_request", "analyze: a match needs its own game, and no history")
        position = referee.position_text if request.position is None else request.position
        return structs.replace(request, position=position, history=referee.history.texts[:])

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

    async def _description(self, request: requests.Describe) -> replies.Description:
        game, rules = game_named(request.game), self.matches.rules
        position, _ = await rules.read_position(game, request.position)
        return await rules.run(game.spec, lambda: description_of(game, position))

    async def _frames(self, request: requests.Replay) -> replies.Frames:
        record = (await self.matches.archive.find(request.match)).record
        frames, size = list[replies.Frame](), 0
        steps = frames_of(record, request.first)
        async for part in self.matches.rules.in_slices(record.game, steps):
            for frame in filter(None, part):
                frames.append(frame)
                if (size := size + len(frame.position) + 100) > _REPLAYED_CHARACTERS:
                    return replies.Frames(frames)
        return replies.Frames(frames)
