"""A tournament's table: live on standard error while it runs, and on standard output at the end."""

import sys
import time
from collections import Counter
from itertools import islice
from typing import Any, Self

from rich.console import Console
from rich.live import Live
from rich.text import Text

from plyground.clients.cli.output import note
from plyground.clients.terminal.text import aligned, harmless
from plyground.engine.tournament.director import Director
from plyground.engine.tournament.forfeits import cause_in
from plyground.engine.tournament.output import remarks_on, sprt_text, table_of

_BAR_WIDTH = 30
_WIDEST_CROSS_TABLE = 16
_MOST_NOTES_EACH = 2


class Scoreboard:
    def __init__(self, director: Director, *, has_logs: bool) -> None:
        self._director = director
        self._expected, self._has_logs = director.schedule.expected_games(), has_logs
        names, stored = set(director.config.names), director.store.games
        self._resumed = sum(names.issuperset(record.players) for record in stored.values())
        self._earlier = self._noted = len(stored)
        self._began = self._shown = time.monotonic()
        self._notes: Counter[str | None] = Counter()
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
        self._shown, done = now, self._resumed + len(self._director.store.games) - self._earlier
        left = (now - self._began) / max(1, done - self._resumed) * max(0, self._expected - done)
        guess = f", about {left // 60:.0f}:{int(left % 60):02} left" if done > self._resumed else ""
        progress = f"{done} of {self._expected} games{guess}"
        if self._live.is_started:
            bar = "#" * (_BAR_WIDTH * done // self._expected)
            rows = _table(self._director.standings.summary()).split("\n")
            table = "\n".join(rows[: max(1, self._live.console.height - 2)])
            self._live.update(
                Text(f"{table}\n[{bar:{_BAR_WIDTH}}] {progress}", no_wrap=True), refresh=True
            )
        else:
            note(progress)

    def print_final(self) -> None:
        summary = self._director.standings.summary()
        print(f"{summary['game']}, {summary['games']} games\n{_table(summary)}")
        if 2 < len(players := summary["players"]) <= _WIDEST_CROSS_TABLE:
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
        if remarks := remarks_on(self._director.standings):
            print("", *remarks, sep="\n")

    def _tell_faults(self) -> None:
        games = self._director.store.games
        for record in list(islice(reversed(games.values()), len(games) - self._noted))[::-1]:
            for name in record.players:
                cause = cause_in(record, name)
                if cause and not self._director.has_told(name, cause):
                    self._notes[name] += 1
                    if self._notes[name] <= _MOST_NOTES_EACH:
                        note(f"Game {record.match}: {name}: {cause}")
                    if self._notes.total() == 1 and not self._has_logs:
                        note("With --out, each bot's output and tracebacks are kept in a log")
        self._noted = len(games)


def _table(summary: dict[str, Any]) -> str:
    return harmless(f"{aligned(table_of(summary))}\n{sprt_text(summary)}".rstrip())
