"""A tournament's table: live on standard error while it runs, and on standard output at the end."""

import sys
import time
from typing import Any, Self

from rich.console import Console
from rich.live import Live
from rich.text import Text

from plyground.clients.cli.output import note
from plyground.clients.terminal.text import aligned, harmless
from plyground.engine.tournament.director import Director
from plyground.engine.tournament.output import sprt_text, table_of

_BAR_WIDTH = 30
_MOST_NOTES = 10


class Scoreboard:
    def __init__(self, director: Director) -> None:
        self._director = director
        self._expected, self._resumed = (
            director.schedule.expected_games(),
            len(director.store.games),
        )
        self._began = self._shown = time.monotonic()
        self._noted, self._notes = 0, 0
        self._live = Live(
            console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False
        )

    def __enter__(self) -> Self:
        if self._resumed:
            note(f"Going on from {self._resumed} stored games")
        if sys.stderr.isatty():
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._live.stop()
        self._tell_faults()

    def update(self) -> None:
        self._tell_faults()
        if (now := time.monotonic()) - self._shown < (0.25 if self._live.is_started else 10):
            return
        self._shown, done = now, len(self._director.store.games)
        left = (now - self._began) / max(1, done - self._resumed) * max(0, self._expected - done)
        guess = f", about {left // 60:.0f}:{int(left % 60):02} left" if done > self._resumed else ""
        progress = f"{done} of {self._expected} games{guess}"
        if self._live.is_started:
            bar = "#" * (_BAR_WIDTH * done // self._expected)
            table = _table(self._director.standings.summary())
            self._live.update(
                Text(f"{table}\n[{bar:{_BAR_WIDTH}}] {progress}", no_wrap=True), refresh=True
            )
        else:
            note(progress)

    def print_final(self) -> None:
        summary = self._director.standings.summary()
        print(f"{summary['game']}, {summary['games']} games\n{_table(summary)}")
        if len(players := summary["players"]) > 2:
            order = sorted(range(len(players)), key=lambda entrant: players[entrant]["rank"])
            rows = [["#", "against", *map(str, range(1, len(order) + 1))]]
            for place, one in enumerate(order, 1):
                duels = (summary["cross_table"][one][other] for other in order)
                rows.append(
                    [
                        str(place),
                        players[one]["name"],
                        *("{points:g}/{games}".format(**d) if d else "." for d in duels),
                    ]
                )
            print(f"\n{harmless(aligned(rows))}")

    def _tell_faults(self) -> None:
        records = self._director.standings.records
        for record in records[self._noted :]:
            for remark in record.notes[: max(0, _MOST_NOTES - self._notes)]:
                self._notes += 1
                note(f"Game {record.match}: {remark}")
        self._noted = len(records)


def _table(summary: dict[str, Any]) -> str:
    return harmless(f"{aligned(table_of(summary))}\n{sprt_text(summary)}".rstrip())
