"""The engine as a player: its spec, its levels, and what it spends on a move."""

import random
from collections.abc import Container
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from plyground.engine.players.aliases import usual_name
from plyground.engine.players.analysis import Analysis, Task, unsearched
from plyground.engine.players.budget import DEFAULT_SECONDS, Budget
from plyground.engine.players.evaluations import is_evaluation_file, read_evaluation
from plyground.engine.players.factory import Player, algorithm_name, check_evaluation
from plyground.engine.players.game_player import MAX_THREADS
from plyground.engine.search.scores import MAX_DEPTH
from plyground.games import OptionError
from plyground.games.interface import AnyGame
from plyground.games.options import (
    duration,
    format_spec,
    option,
    read_options,
    split_spec,
    whole_number,
)


class Level(NamedTuple):
    carelessness: float
    """The chance of playing a random move."""
    depth: int | None = None
    nodes: int | None = None


# Node counts, unlike depths, take much the same time in every game.
LEVELS = {
    1: Level(0.6, depth=1),
    2: Level(0.3, depth=1),
    3: Level(0.15, depth=2),
    4: Level(0.06, depth=3),
    5: Level(0.0, depth=4),
    6: Level(0.0, nodes=3_000),
    7: Level(0.0, nodes=8_000),
    8: Level(0.0, nodes=32_000),
    9: Level(0.0, nodes=600_000),
    10: Level(0.0),
}
DEFAULT_LEVEL = 10


@dataclass(frozen=True)
class EngineSpec:
    time: float | None = option(None, "time for each move", duration)
    depth: int | None = option(None, "plies to look ahead", whole_number(1, MAX_DEPTH))
    nodes: int | None = option(None, "positions to visit", whole_number(1, 10**15))
    level: int | None = option(None, "1 to 10, beginner to full strength", whole_number(1, 10))
    algorithm: str | None = option(None, "the search", usual_name)
    evaluate: str | None = option(None, "trained, own, none, or locally a file", str.strip)
    threads: int = option(1, "threads to search with", whole_number(1, MAX_THREADS))
    seed: int | None = option(None, "makes its choices repeatable", whole_number(0, 2**63 - 1))

    @classmethod
    def from_options(
        cls, values: dict[str, str], game: AnyGame, files: Container[str] = ()
    ) -> "EngineSpec":
        """`evaluate` may be a word, or one of `files`. So nothing from the wire can name a file."""
        spec = cls(**read_options(cls, "engine", values))
        algorithm_name(game, spec.algorithm)
        if spec.evaluate is None:
            return spec
        if spec.evaluate in files:
            check_evaluation(game, "none")
            return spec
        if is_evaluation_file(spec.evaluate):
            raise OptionError("a file can be the evaluation only on your own machine")
        check_evaluation(game, word := read_evaluation(spec.evaluate))
        return replace(spec, evaluate=word)

    @classmethod
    def local(cls, text: str, game: AnyGame, folder: Path = Path()) -> "EngineSpec":
        """From what a local user has typed. An evaluation's file is tried, and made absolute."""
        values = split_spec(text)[1]
        if not is_evaluation_file(values.get("evaluate", "")):
            return cls.from_options(values, game)
        check_evaluation(game, path := str(folder / values["evaluate"]))
        values["evaluate"] = str(Path(path).resolve())
        return cls.from_options(values, game, [values["evaluate"]])

    @property
    def evaluation_file(self) -> Path | None:
        return Path(self.evaluate) if self.evaluate and is_evaluation_file(self.evaluate) else None

    @property
    def spec(self) -> str:
        return format_spec("engine", self)

    def budget(self, clock_allows: Budget | None = None) -> Budget:
        """The limits for one move, given what the clock can spare, if there is one."""
        level, clock_allows = LEVELS[self.level or DEFAULT_LEVEL], clock_allows or Budget()
        seconds = min(filter(None, (self.time, clock_allows.seconds)), default=None)
        if not (seconds or self.depth or self.nodes):
            seconds = DEFAULT_SECONDS
        depth, nodes = self.depth or level.depth, self.nodes or level.nodes
        return Budget(seconds, depth, nodes, clock_allows.usual)

    def choose(self, player: Player, task: Task) -> Analysis:
        """For a position with a choice. The referee, which lists the moves, plays forced ones."""
        game, position = player.game, task.position
        # Seeded by the position, so that a choice does not depend on who made the earlier ones.
        seed = None if self.seed is None else f"{self.seed} {game.format_position(position)}"
        luck = random.Random(seed)
        if luck.random() < LEVELS[self.level or DEFAULT_LEVEL].carelessness:
            return unsearched(luck.choice(game.legal_moves(position)))
        return player.think(replace(task, shuffle=luck.getrandbits(62) + 1))
