"""The first screen: what to play, and against whom."""

import dataclasses
import inspect
import random
from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.widgets import Footer, Input, Label, OptionList, Select, Static
from textual.widgets.option_list import Option

from plyground.clients.seating import Plan, Visit
from plyground.clients.terminal import saved
from plyground.clients.terminal.widgets import Help, plain
from plyground.engine.budget import read_clock
from plyground.games import InputError, game_names, load_game
from plyground.games.interface import AnyGame
from plyground.games.options import options_of
from plyground.protocol import DEFAULT_URL
from plyground.protocol.records import Clock

if TYPE_CHECKING:
    from plyground.clients.terminal.app import Plyground

_CLOCKS = ("untimed", "10s", "1m+2s", "5m+3s", "15m+10s")
_KEYS = "Enter starts the game. Tab goes on to the choices, where Enter opens each one."


def choice(id: str, label: str, values: Iterable[object], value: object) -> Horizontal:
    select = Select(
        [(str(each), each) for each in values], value=value, allow_blank=False, compact=True, id=id
    )
    return Horizontal(Label(label), select, classes="choice")


def clock_choice() -> Horizontal:
    return choice("clock", "Clock", _CLOCKS, _CLOCKS[0])


def chosen_clock(screen: Screen[None]) -> Clock | None:
    text = str(screen.query_one("#clock", Select).value)
    return None if text == _CLOCKS[0] else read_clock(text)


class MenuScreen(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark", "help", "Rules", key_display="?"),
        Binding("escape", "app.quit", "Quit"),
    ]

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
                yield choice("level", "Level", range(1, 11), 3)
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
        name = self._game_id()
        try:
            return load_game(
                self._saved[name.split()[1]].game if name.startswith("saved ") else name
            )
        except InputError as error:
            self.say(str(error))
            return None

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if event.option_list.id == "games" and (game := self._game()):
            self.query_one("#about", Static).update(
                plain((inspect.getdoc(game) or "").partition("\n")[0])
            )
            self.query_one("#players").disabled = "players" not in options_of(type(game))
            for id in ("opponent", "level"):
                self.query_one(f"#{id}").disabled = game.players == 1
            self.say("Enter starts.")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        app, name = cast("Plyground", self.app), self._game_id()
        if event.option_list.id != "games" or not (game := self._game()):
            return
        if name.startswith("saved "):
            app.play(self._saved[name.split()[1]], saved_as=name.split()[1])
        else:
            app.play(self._plan(game))

    def on_input_submitted(self) -> None:
        server, name = (self.query_one(id, Input).value.strip() for id in ("#server", "#name"))
        app = cast("Plyground", self.app)
        self.say(f"Connecting to {server}...")
        app.go_online(
            Visit(server or DEFAULT_URL, name or None, invitation=app.visit.invitation), self.say
        )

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
            return Plan(
                game.spec,
                [opponent if last and opponent != "human" else "engine"] * game.players,
                seat=None,
            )
        seat = {"first": 0, "second": min(1, last), "last": last}.get(
            str(picked["side"]), random.randint(0, last)
        )
        return Plan(game.spec, [opponent] * last, seat, clock=chosen_clock(self))
