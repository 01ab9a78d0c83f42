"""A training run: a folder that keeps each finished piece of work, so that the run can resume."""

import json
import re
import zlib
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from dataclasses import dataclass, field
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TypeVar

from plyground.engine.learning import table_file
from plyground.engine.search.interrupts import in_thread, next_from
from plyground.games import InputError
from plyground.games.native import Ints, bits

_T = TypeVar("_T")
_VERSION = 2


@dataclass
class Run:
    """The result depends on the game, the seed and the number of games, and on nothing else."""

    folder: Path
    game: str
    seed: int
    games: int
    threads: int = 1
    report: Callable[[str, float], None] = lambda task, fraction: None
    made: set[Path] = field(default_factory=set)

    def open(self, *, may_adopt_games: bool = False) -> None:
        """Start, or make sure that the folder holds the start of this very run.

        An earlier release may have begun it, whose usual number of games was another.
        """
        settings = {"version": _VERSION, "game": self.game, "seed": self.seed, "games": self.games}
        written = bytes(self.piece("settings", lambda: memoryview(json.dumps(settings).encode())))
        earlier = json.loads(written)
        if earlier["version"] == 1:
            self.games = earlier["games"] if may_adopt_games else self.games
            settings |= {"version": 1, "games": self.games}
        if earlier != settings:
            raise InputError(
                f"{self.folder} holds another run, {written.decode()}; "
                "repeat its settings, or choose another folder"
            )

    def seed_for(self, purpose: str) -> int:
        return bits.shift_right(bits.mix(self.seed, zlib.crc32(purpose.encode())), 1)

    def recall(self, name: str) -> "Ints | None":
        return table_file.load(self._path(name))

    def keep(self, name: str, data: "memoryview[Any]") -> None:
        table_file.save(self._path(name), data)

    def piece(self, name: str, make: "Callable[[], memoryview[Any]]") -> Ints:
        """The bytes that `make` gives. They are made only if they have not been kept, whole."""
        if (data := self.recall(name)) is None:
            self.keep(name, data := make().cast("B"))
        return data

    def publish(self, name: str, data: "memoryview[Any]") -> None:
        table_file.save(path := self.folder / f"{name}.table", data)
        self.made.add(path)

    def each(self, work: Callable[[_T], Any], items: Iterable[_T]) -> list[Any]:
        """The results of the work on each item, which is shared out among the threads."""
        waiting, results = list(enumerate(items))[::-1], {}

        def work_on() -> None:
            while True:
                try:
                    number, item = waiting.pop()
                except IndexError:
                    return
                results[number] = work(item)

        ended: SimpleQueue[Future[None]] = SimpleQueue()
        try:
            for _ in range(self.threads):
                in_thread(work_on).add_done_callback(ended.put)
            for _ in range(self.threads):
                next_from(ended).result()
        finally:
            waiting.clear()
        return [results[number] for number in sorted(results)]

    def _path(self, name: str) -> Path:
        return self.folder / "work" / re.sub(r"\W", "-", self.game) / name
