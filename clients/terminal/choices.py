"""Labelled choices, as the menu and the lobby offer them."""

from collections.abc import Iterable, Mapping

from textual.containers import Horizontal
from textual.screen import Screen
from textual.widgets import Label, Select

from plyground.engine.matches.clocks import read_clock
from plyground.protocol.records import Clock

_CLOCKS = ("untimed", "10s", "1m+2s", "5m+3s", "15m+10s")


def choice(
    id: str,
    label: str,
    values: Iterable[object],
    value: object,
    names: Mapping[object, str] | None = None,
) -> Horizontal:
    select = Select(
        [((names or {}).get(each, str(each)), each) for each in values],
        value=value,
        allow_blank=False,
        compact=True,
        id=id,
    )
    return Horizontal(Label(label), select, classes="choice")


def clock_choice() -> Horizontal:
    return choice("clock", "Clock", _CLOCKS, _CLOCKS[0])


def chosen_clock(screen: Screen[None]) -> Clock | None:
    text = str(screen.query_one("#clock", Select).value)
    return None if text == _CLOCKS[0] else read_clock(text)
