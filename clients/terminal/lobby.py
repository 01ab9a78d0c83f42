"""Screens of lists from a server: the lobby, and a tournament."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Select, Static, TabbedContent, TabPane
from textual.widgets.option_list import Option

from plyground.clients.bot.client import Client
from plyground.clients.terminal import text
from plyground.clients.terminal.choices import choice, chosen_clock, clock_choice
from plyground.clients.terminal.playing import PlayScreen
from plyground.clients.terminal.refusals import explained
from plyground.clients.terminal.review import ReviewScreen
from plyground.clients.terminal.seating import Plan, Visit
from plyground.clients.terminal.widgets import plain, while_shown
from plyground.games import InputError
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import Offer, State, Summary

_SECONDS_BETWEEN_LOOKS = 1.0

Row = tuple[str, Callable[[], Awaitable[Any]] | None]
"""What is shown, and what choosing it does."""


class ListScreen(Screen[None]):
    """Its lists are fetched again and again while it is on top."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", "Leave")]

    def __init__(self, client: Client, visit: Visit) -> None:
        super().__init__()
        self.client, self.visit = client, visit
        self.rows: dict[str, list[Row]] = {}
        self._is_lost = False

    async def look(self) -> None:
        raise NotImplementedError

    def on_mount(self) -> None:
        self.run_worker(self._keep_looking())
        self.set_interval(0.25, self._show_connection)

    @while_shown
    def say(self, remark: str) -> None:
        self.query_one("#remark", Static).update(plain(remark))

    def attempt(self, work: Awaitable[Any]) -> None:
        self.run_worker(self._guarded(work))

    def fill(self, id: str, rows: list[Row]) -> None:
        earlier, self.rows[id] = [label for label, _ in self.rows.get(id, [])], rows
        options, labels = self.query_one(f"#{id}", OptionList), [label for label, _ in rows]
        if earlier != labels:  # the highlight stays with its row, so that Enter never surprises
            chosen = earlier[options.highlighted] if options.highlighted is not None else ""
            options.set_options(Option(plain(label)) for label in labels)
            options.highlighted = labels.index(chosen) if chosen in labels else 0 if rows else None

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if (rows := self.rows.get(event.option_list.id or "")) and (
            action := rows[event.option_index][1]
        ):
            self.attempt(action())

    async def open_match(self, where: Plan | str) -> None:
        self.app.push_screen(PlayScreen(self.client, self.visit, where))

    async def _guarded(self, work: Awaitable[Any]) -> None:
        try:
            with while_shown:
                await work
        except (InputError, ServerError, ConnectionError) as error:
            self.say(explained(error))

    async def _keep_looking(self) -> None:
        while True:
            if self.is_current:
                await self._guarded(self.look())
            await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)

    def _show_connection(self) -> None:
        if (is_lost := self.client._link.socket is None) != self._is_lost:
            self._is_lost = is_lost
            self.say("The connection is lost. Reconnecting..." if is_lost else "Connected again.")


class TournamentScreen(ListScreen):
    def __init__(self, client: Client, visit: Visit, name: str) -> None:
        super().__init__(client, visit)
        self._tournament = name

    def compose(self) -> ComposeResult:
        yield Static(id="banner")
        with VerticalScroll(id="sheet", can_focus=False):
            yield Static(id="standings")
        yield from (OptionList(id="live"), Static(id="remark"), Footer())

    async def look(self) -> None:
        news = await self.client.tournament(self._tournament)
        self.query_one("#banner", Static).update(
            plain(f"{news.tournament}: {news.game}, {news.status}")
        )
        self.query_one("#standings", Static).update(plain(text.standings_text(news)))
        live = [
            match
            for match in (await self.client.lobby(news.game)).matches
            if match.match in news.matches
        ]
        self.fill(
            "live",
            [(f"Watch {text.summary_text(m)}", partial(self.open_match, m.match)) for m in live],
        )


class LobbyScreen(ListScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(str(number), f"page('{page}')", page.title())
        for number, page in enumerate(("play", "players", "leaderboard", "history"), 1)
    ]

    def compose(self) -> ComposeResult:
        self._offers: dict[str, Offer] = {}
        yield Static(plain(f"{self.client.name} at {self.visit.server}"), id="banner")
        games = [
            *self.client.games,
            *(f"{name}:players=3" for name in ("othello", "chinese-checkers", "pig")),
        ]
        with Horizontal(id="terms"):
            yield from (choice("game", "Game", games, "othello"), clock_choice())
        with TabbedContent():
            for page in ("play", "players", "leaderboard", "history"):
                yield TabPane(page.title(), OptionList(id=page), id=f"{page}-page")
        yield from (Static(id="remark"), Footer())

    def on_mount(self) -> None:
        self.query_one("#play").focus()
        self.run_worker(self._listen())

    def action_page(self, page: str) -> None:
        self.query_one(TabbedContent).active = f"{page}-page"
        self.query_one(f"#{page}").focus()

    async def _listen(self) -> None:
        """Offers come unasked, and so does the first state of the match that one leads to."""
        with contextlib.suppress(ConnectionError):
            while news := await self.client._next_news():
                if isinstance(news, Offer):
                    self._offers[news.offer] = news
                    if news.status == "open" and self.client.name in news.awaiting:
                        self.app.notify(text.harmless(text.offer_text(news)), markup=False)
                elif isinstance(news, State) and news.you and not news.ply and self.is_current:
                    await self.open_match(news.match)

    async def look(self) -> None:
        client, game = self.client, str(self.query_one("#game", Select).value)
        lobby, ratings, history = await asyncio.gather(
            client.lobby(), client.leaderboard(game), client.history()
        )
        rows: list[Row] = [
            (f"Seek a game of {game}", partial(self._offer, None)),
            (f"Play {game} against the engine", partial(self._against_the_engine, game)),
        ]
        for offer in [
            *(o for o in self._offers.values() if o.status == "open" and o.kind != "seek"),
            *lobby.seeks,
        ]:
            if client.name in offer.players and client.name not in offer.awaiting:
                rows.append(
                    (f"Withdraw your {offer.kind}: {offer.game}", partial(self._withdraw, offer))
                )
                continue
            rows.append((f"Accept: {text.offer_text(offer)}", partial(client.accept, offer.offer)))
            if offer.kind != "seek":
                rows.append((f"Decline: {text.offer_text(offer)}", partial(self._withdraw, offer)))
        rows += [
            (f"Tournament: {name}", partial(self._open_tournament, name))
            for name in lobby.tournaments
        ]
        self.fill("play", rows + [self._row_for(match) for match in lobby.matches])
        others = [name for name in lobby.players if name != client.name]
        self.fill("players", [(f"Challenge {name}", partial(self._offer, name)) for name in others])
        self.fill(
            "leaderboard",
            [
                (f"{n:3}. {r.rating:6.1f} {r.games:5} games  {r.name}", None)
                for n, r in enumerate(ratings, 1)
            ],
        )
        self.fill(
            "history",
            [
                (f"{m.created[:10]} {text.summary_text(m)}", partial(self._review, m.match))
                for m in history.matches
            ],
        )

    def _row_for(self, match: Summary) -> Row:
        verb = (
            "Return to"
            if self.client.name in match.players
            else "Join"
            if None in match.players
            else "Watch"
        )
        where = Plan(match.game, join=match.match) if verb == "Join" else match.match
        return f"{verb} {text.summary_text(match)}", partial(self.open_match, where)

    async def _offer(self, name: str | None) -> None:
        game, clock = str(self.query_one("#game", Select).value), chosen_clock(self)
        offer = await (
            self.client.challenge(name, game, clock=clock)
            if name
            else self.client.seek(game, clock=clock)
        )
        self._offers[offer.offer] = offer
        self.say(f"Waiting for {name or 'an opponent'}...")
        self.say(
            "" if await self.client.paired(offer) else "The offer has lapsed, or was declined."
        )

    async def _withdraw(self, offer: Offer) -> None:
        self._offers.pop(offer.offer, None)
        await self.client.decline(offer.offer)

    async def _against_the_engine(self, game: str) -> None:
        await self.open_match(Plan(game, clock=chosen_clock(self)))

    async def _open_tournament(self, name: str) -> None:
        self.app.push_screen(TournamentScreen(self.client, self.visit, name))

    async def _review(self, match: str) -> None:
        self.app.push_screen(ReviewScreen(self.client, await self.client.record(match)))
