"""A client of a server, with a method for each request."""

import asyncio
import contextlib
from collections import defaultdict, deque
from collections.abc import AsyncIterator, Sequence
from typing import Any, Generic, TypeVar

from msgspec import structs

from plyground.clients.bot.link import Link
from plyground.protocol import DEFAULT_URL, replies, requests
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Clock, Record
from plyground.protocol.replies import Analysis, History, Lobby, Offer, Rating, Reply, State

PATIENCE = 600.0

_T = TypeVar("_T")
_Answer = TypeVar("_Answer", bound=Reply)

_KEPT_UNREAD = 10_000
_KEPT_FINISHED = 1000


class _Feed(Generic[_T]):
    """A queue that forgets its oldest items, since nobody need read it."""

    def __init__(self) -> None:
        self._items: deque[_T] = deque(maxlen=_KEPT_UNREAD)
        self._has_news = asyncio.Event()

    def put(self, item: _T) -> None:
        self._items.append(item)
        self._has_news.set()

    def wake(self) -> None:
        self._has_news.set()

    async def get(self, link: Link) -> _T:
        while not self._items:
            if link.keeper.done():
                raise link.loss()
            self._has_news.clear()
            await self._has_news.wait()
        return self._items.popleft()


class Client:
    """Made by `connect`. A refusal raises `ServerError`, and a lost server `ConnectionError`."""

    def __init__(self, link: Link, welcome: replies.Welcome) -> None:
        self.name, self.token, self.games = welcome.name, welcome.token, welcome.games
        self._link = link
        self._states: dict[str, _Feed[State]] = defaultdict(_Feed)
        self._live: set[str] = set()
        self._thoughts: dict[str, replies.Thinking] = {}
        self._followed: set[str] = set()
        self._entries: dict[str, requests.Enter] = {}
        self._finished: deque[str] = deque()
        self._news: _Feed[Reply] = _Feed()
        self._open_offers: dict[str, Offer] = {}
        self._offer_ends: dict[str, _Feed[Offer]] = defaultdict(_Feed)
        self._errands: set[asyncio.Task[None]] = set()
        link.on_message, link.on_return = self._file, self._catch_up
        link.keeper.add_done_callback(lambda _: self._wake_all())

    async def create(
        self,
        game: str,
        seats: Sequence[str],
        *,
        position: str | None = None,
        clock: Clock | None = None,
        rated: bool = True,
    ) -> State:
        """Start a match. Each seat is `me`, `open`, `random` or an engine spec."""
        return await self._do(requests.Create(game, list(seats), position, clock, rated), State)

    async def join(self, match: str) -> State:
        return await self._do(requests.Join(match), State)

    async def watch(self, match: str) -> State:
        return await self._ask(requests.Watch(match), State)

    async def unwatch(self, match: str) -> None:
        await self._ask(requests.Unwatch(match), replies.Done)
        self._live.discard(match)
        self._states.pop(match, None)

    async def move(self, state: State, move: str) -> State:
        """Answer `state` with `move`."""
        return await self._ask(requests.Move(state.match, state.ply, move), State)

    async def resign(self, match: str) -> State:
        return await self._do(requests.Resign(match), State)

    async def draw(self, match: str) -> State:
        """Offer a draw, or agree to one."""
        return await self._do(requests.Draw(match), State)

    async def seek(self, game: str, *, clock: Clock | None = None, rated: bool = True) -> Offer:
        return await self._do(requests.Seek(game, clock, rated), Offer)

    async def challenge(
        self,
        name: str | Sequence[str],
        game: str,
        *,
        clock: Clock | None = None,
        rated: bool = True,
    ) -> Offer:
        names = name if isinstance(name, str) else list(name)
        return await self._do(requests.Challenge(names, game, clock, rated), Offer)

    async def rematch(self, match: str) -> Offer:
        return await self._do(requests.Rematch(match), Offer)

    async def accept(self, offer: str) -> Offer:
        return await self._do(requests.Accept(offer), Offer)

    async def decline(self, offer: str) -> Offer:
        """Turn an offer down, or withdraw one's own."""
        return await self._do(requests.Decline(offer), Offer)

    async def paired(self, offer: Offer) -> str | None:
        """Wait for the match that comes of an offer. None if it is declined or lapses."""
        if offer.status == "open":
            offer = await self._offer_ends[offer.offer].get(self._link)
        self._offer_ends.pop(offer.offer, None)
        return offer.match

    async def tournament(self, name: str) -> replies.Tournament:
        """Where a tournament stands."""
        self._followed.add(name)
        return await self._ask(requests.Follow(name), replies.Tournament)

    async def enter(self, tournament: str, *, parallel: int = 1) -> replies.Tournament:
        """Sign up for so many games at a time. They then come to `stay_online`."""
        news = await self._ask(entry := requests.Enter(tournament, parallel), replies.Tournament)
        self._entries[tournament] = entry
        return news

    async def lobby(self, game: str | None = None) -> Lobby:
        return await self._ask(requests.ListLobby(game), Lobby)

    async def history(
        self, name: str | None = None, *, before: int | None = None, limit: int = 50
    ) -> History:
        return await self._ask(requests.ListHistory(name, before, limit), History)

    async def leaderboard(self, game: str) -> list[Rating]:
        return (await self._ask(requests.ListRatings(game), replies.Leaderboard)).ratings

    async def record(self, match: str) -> Record:
        return (await self._ask(requests.Export(match), replies.Exported)).record

    async def analyze(
        self,
        game: str,
        position: str | None = None,
        *,
        time_ms: int | None = None,
        depth: int | None = None,
        nodes: int | None = None,
    ) -> Analysis:
        return await self._ask(requests.Analyze(game, position, time_ms, depth, nodes), Analysis)

    async def states(self, match: str) -> AsyncIterator[State]:
        """Each state of a match that this client plays in or follows, up to its last.

        After a lost connection, states can be missed or come twice, but the latest always comes.
        """
        feed = self._states[match]
        while not (state := await feed.get(self._link)).result:
            yield state
        self._states.pop(match, None)
        yield state

    async def _next_news(self) -> Reply:
        """The first state of each new match, and whatever else was not asked for."""
        return await self._news.get(self._link)

    async def _ask(
        self, request: requests.Request, kind: type[_Answer], *, may_repeat: bool = True
    ) -> _Answer:
        reply = await self._link.ask(request, may_repeat=may_repeat)
        if not isinstance(reply, kind):
            raise ServerError("bad_frame", f"the server's answer is not a {kind.__name__}")
        return reply

    async def _do(self, request: requests.Request, kind: type[_Answer]) -> _Answer:
        """For a request that would take effect twice if it were sent twice."""
        return await self._ask(request, kind, may_repeat=False)

    def _file(self, reply: Reply) -> None:
        if isinstance(reply, State):
            self._states[reply.match].put(reply)
            if reply.result:
                self._live.discard(reply.match)
                self._forget_later(reply.match)
            elif reply.match not in self._live:
                self._live.add(reply.match)
                self._news.put(reply)
            return
        if isinstance(reply, replies.Thinking):
            self._thoughts[reply.match] = reply
            return
        if isinstance(reply, Offer):
            self._open_offers[reply.offer] = reply
            if reply.status != "open":
                self._offer_ends[reply.offer].put(self._open_offers.pop(reply.offer))
                self._forget_later(reply.offer)
        if reply.re is None:
            self._news.put(reply)

    def _forget_later(self, id: str) -> None:
        self._finished.append(id)
        if len(self._finished) > _KEPT_FINISHED:
            oldest = self._finished.popleft()
            self._states.pop(oldest, None)
            self._offer_ends.pop(oldest, None)
            self._thoughts.pop(oldest, None)

    def _catch_up(self) -> None:
        """A match may have ended meanwhile, and a restarted server has forgotten its spectators."""

        async def errand(request: requests.Request) -> None:
            try:
                reply = await self._link.ask(request, may_repeat=False)
            except (ServerError, ConnectionError) as error:
                if (code := getattr(error, "code", "")) == "unknown_tournament":
                    await asyncio.sleep(1)  # until its director is back
                    begin(request)
                elif code == "closed" and isinstance(request, requests.Enter):
                    begin(requests.Follow(request.tournament))
            else:
                if isinstance(reply, replies.Tournament):
                    self._news.put(reply)

        def begin(request: requests.Request) -> None:
            self._errands.add(task := asyncio.create_task(errand(request)))
            task.add_done_callback(self._errands.discard)

        withdrawals = [requests.Decline(id) for id in self._open_offers]
        for offer in list(self._open_offers.values()):  # offers lapse with a connection
            self._file(structs.replace(offer, status="declined", re=None))
        for request in (
            *withdrawals,
            *map(requests.Watch, self._live),
            *map(requests.Follow, self._followed),
            *self._entries.values(),
        ):
            begin(request)

    def _wake_all(self) -> None:
        feeds: list[_Feed[Any]] = [self._news, *self._states.values(), *self._offer_ends.values()]
        for feed in feeds:
            feed.wake()


@contextlib.asynccontextmanager
async def connect(
    url: str = DEFAULT_URL,
    *,
    name: str | None = None,
    token: str | None = None,
    invitation: str | None = None,
    operator_key: str | None = None,
    patience: float = PATIENCE,
) -> AsyncIterator[Client]:
    """Say hello to a server. Without a name, the client is a guest.

    A name's token is remembered. A lost connection is tried again for `patience` seconds.
    """
    async with greeted(
        url, requests.Hello(name, token, invitation, operator_key), patience
    ) as client:
        yield client


@contextlib.asynccontextmanager
async def greeted(url: str, hello: requests.Hello, patience: float) -> AsyncIterator[Client]:
    link = Link(url, hello, patience)
    welcome = await link.open()
    try:
        yield Client(link, welcome)
    finally:
        await link.close()
