"""The first screen: what to play, and against whom."""

import dataclasses
import inspect
import random
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.widgets import Footer, Input, Label, OptionList, Select, Static
from textual.widgets.option_list import Option

from plyground.clients.bot.client import Client
from plyground.clients.terminal import saved, text
from plyground.clients.terminal.choices import choice, chosen_clock, clock_choice
from plyground.clients.terminal.lobby import LobbyScreen
from plyground.clients.terminal.opponents import opponents_meant
from plyground.clients.terminal.playing import PlayScreen
from plyground.clients.terminal.refusals import explained
from plyground.clients.terminal.seating import Plan, Visit
from plyground.clients.terminal.widgets import Help, plain
from plyground.engine.players.spec import DEFAULT_LEVEL, LEVELS
from plyground.games import InputError, game_names
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.options import options_of
from plyground.games.registry import game_named
from plyground.protocol import DEFAULT_URL
from plyground.protocol.codec import ServerError

_KEYS = (
    "Enter starts the game. Tab goes on to the choices, where Enter opens each one. "
    "Delete forgets an unfinished game."
)
_LEVEL_NAMES: dict[object, str] = {1: "1 (beginner)", 3: "3 (casual)", 10: "10 (full strength)"}


class MenuScreen(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark", "help", "Rules", key_display="?"),
        Binding("n", "new", "New game"),
        Binding("delete", "forget", "Forget this game"),
        Binding("escape", "app.quit", "Quit"),
    ]

    def __init__(self, client: Client, visit: Visit) -> None:
        super().__init__()
        self._client, self._visit = client, visit

    def compose(self) -> ComposeResult:
        yield Static("Plyground", id="banner")
        with Horizontal(id="table"):
            yield OptionList(id="games")
            with Vertical(id="choices"):
                yield Static(id="about")
                yield choice("players", "Players", range(2, 7), 2)
                yield choice(
                    "opponent",
                    "Against",
                    ("the engine", "people here", "random moves"),
                    "the engine",
                )
                yield choice("level", "Level", LEVELS, DEFAULT_LEVEL, _LEVEL_NAMES)
                yield choice(
                    "side", "You move", ("first", "second", "last", "by lot", "not at all"), "first"
                )
                yield clock_choice()
                yield Static("To play online, give these and press Enter:", id="online")
                yield Horizontal(
                    Label("Server"), Input(DEFAULT_URL, compact=True, id="server"), classes="choice"
                )
                yield Horizontal(
                    Label("Name"),
                    Input(placeholder="a guest", compact=True, id="name"),
                    classes="choice",
                )
        yield from (Static(id="remark"), Footer())

    def on_screen_resume(self) -> None:
        games, earlier = self.query_one(OptionList), self._game_id()
        self._saved = saved.latest()
        games.clear_options()
        for name, plan in self._saved.items():
            moves = sum(entry.kind == "move" for entry in plan.log)
            games.add_option(
                Option(plain(f"Resume {plan.game.partition(':')[0]} ({moves})"), f"saved {name}")
            )
        if self._saved:
            games.add_option(None)
        games.add_options(Option(plain(name), name) for name in game_names())
        is_kept = earlier in game_names() and not self._saved
        games.highlighted = (
            0 if self._saved else games.get_option_index(earlier if is_kept else "othello")
        )

    def say(self, remark: str) -> None:
        self.query_one("#remark", Static).update(plain(remark))

    def _game_id(self) -> str:
        option = self.query_one(OptionList).highlighted_option
        return option.id or "" if option else ""

    def _game(self) -> AnyGame | None:
        try:
            return (
                self._saved[name].rules()
                if (name := self._saved_as)
                else game_named(self._game_id())
            )
        except InputError as error:
            self.say(str(error))
            return None

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if event.option_list.id == "games" and (game := self._game()):
            self.query_one("#about", Static).update(plain(self._about(game)))
            self.query_one("#players").disabled = "players" not in options_of(type(game))
            self.query_one("#opponent").disabled = game.players == 1
            self.query_one("#level").disabled = type_of(game).is_puzzle
            self.say("Enter resumes." if self._saved_as else "Enter starts.")
        self.refresh_bindings()

    @property
    def _saved_as(self) -> str | None:
        kind, _, name = self._game_id().partition(" ")
        return name if kind == "saved" else None

    def _about(self, game: AnyGame) -> str:
        if not self._saved_as:
            return (inspect.getdoc(game) or "").partition("\n")[0]
        plan = self._saved[self._saved_as]
        typed = plan.opponents + ["engine"] * (game.players - 1 - len(plan.opponents))
        others = dict.fromkeys(map(text.player_name, opponents_meant(typed, plan.engine)))
        against = f" against {' and '.join(others)}" * bool(others)
        return f"{game.spec}{against}.\nLeft on {saved.last_played(self._saved_as)}."

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("new", "forget") or bool(self._saved_as)

    def action_new(self) -> None:
        """Past the unfinished games, however many they are."""
        games = self.query_one(OptionList)
        games.highlighted = games.get_option_index("othello")
        games.scroll_end(animate=False)

    def action_forget(self) -> None:
        games = self.query_one(OptionList)
        place = games.highlighted
        try:
            saved.forget(str(self._saved_as))
        except OSError as error:
            self.say(f"The game cannot be forgotten: {error.strerror}")
            return
        self.on_screen_resume()
        games.highlighted = place

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if event.option_list.id != "games" or not (game := self._game()):
            return
        saved_as = self._saved_as
        plan = self._saved[saved_as] if saved_as else self._plan(game)
        self.app.push_screen(PlayScreen(self._client, self._visit, plan, saved_as))

    def on_input_submitted(self) -> None:
        server, name = (self.query_one(id, Input).value.strip() for id in ("#server", "#name"))
        self.say(f"Connecting to {server}...")
        visit = Visit(server or DEFAULT_URL, name or None, invitation=self._visit.invitation)
        self.app.run_worker(self._go_online(visit), group="online", exclusive=True)

    async def _go_online(self, visit: Visit) -> None:
        try:
            async with visit.client(wants_thoughts=True) as client:
                await self.app.push_screen_wait(LobbyScreen(client, visit))
        except (ServerError, ConnectionError) as error:
            self.say(explained(error))

    def action_help(self) -> None:
        self.app.push_screen(Help(self._game(), _KEYS))

    def _plan(self, game: AnyGame) -> Plan:
        picked = {
            id: self.query_one(f"#{id}", Select).value
            for id in ("players", "opponent", "level", "side")
        }
        options = {"players": picked["players"], "seed": random.randrange(10**6)}
        if dataclasses.is_dataclass(game):
            game = dataclasses.replace(
                game, **{k: v for k, v in options.items() if k in options_of(type(game))}
            )
        opponent = {"people here": "human", "random moves": "random"}.get(
            str(picked["opponent"]), f"engine:level={picked['level']}"
        )
        last = game.players - 1
        if picked["side"] == "not at all":
            if not last and not type_of(game).is_puzzle:
                opponent = f"engine:level={picked['level']}"
            elif not last or opponent == "human":
                opponent = "engine"
            return Plan(game.spec, [opponent] * game.players, seat=None)
        seat = {"first": 0, "second": min(1, last), "last": last}.get(
            str(picked["side"]), random.randint(0, last)
        )
        return Plan(game.spec, [opponent] * last, seat, clock=chosen_clock(self))
