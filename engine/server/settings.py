"""What an operator can set, and the limits that protect a server."""

import logging
import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import platformdirs

from plyground.engine.system.portable import usable_cores
from plyground.games.errors import RulesError
from plyground.games.users.sources import SourceFile
from plyground.protocol import DEFAULT_PORT

_log = logging.getLogger(__name__)
_SECURE_LUCK = random.SystemRandom()


def _log_rules_error(error: RulesError) -> None:
    _log.error("a game's own code has failed", extra={"facts": {"cause": str(error)}})


def default_database() -> Path:
    return platformdirs.user_data_path("plyground") / "server.sqlite"


@dataclass(frozen=True)
class Settings:
    host: str = "127.0.0.1"
    port: int = DEFAULT_PORT
    database: Path | None = None
    """None keeps everything in memory."""
    workers: int = field(default_factory=lambda: min(usable_cores(), 8))
    certificate: Path | None = None
    private_key: Path | None = None
    invitation: str | None = field(default=None, repr=False)
    operator_key: str | None = field(default=None, repr=False)
    origins: tuple[str, ...] = ()
    pages: Path | None = None
    """The folder of the browser's files."""

    abandon_seconds: float = 300.0
    idle_seconds: float = 24 * 3600.0
    max_lag_seconds: float = 0.25
    max_think_seconds: float = 60.0
    max_analysis_seconds: float = 5.0
    max_threads: int = 1
    max_connections: int = 10_000
    max_matches: int = 100
    """For one client, with its offers and what it watches."""
    max_engine_matches: int | None = None
    max_rate: float = 500.0
    """Messages a second from one connection."""

    evaluations: dict[str, SourceFile | str] = field(default_factory=dict)
    """Users' files, by the names that seats give them. Only a private server has any."""
    on_rules_error: Callable[[RulesError], None] = field(default=_log_rules_error)
    ends_endless_play: bool = False
    """Whether it does so even where a client is playing, and could resign."""
    seed: int | None = None
    """Fixes dice and choices. Only for a private server, as a player could know what is to come."""

    def luck(self, *occasion: object) -> random.Random:
        """With a seed, the same for the same occasion, whatever else the server has done."""
        if self.seed is None:
            return _SECURE_LUCK
        return random.Random(f"{self.seed} {occasion}" if occasion else self.seed)

    @property
    def engine_capacity(self) -> int:
        return 32 * self.workers if self.max_engine_matches is None else self.max_engine_matches

    @classmethod
    def private(cls, seed: int | None = None) -> "Settings":
        """For a server inside a client, whose one user may ask for anything."""
        return cls(
            port=0,
            workers=1,
            idle_seconds=math.inf,
            max_think_seconds=1e6,
            max_analysis_seconds=1e6,
            max_threads=usable_cores(),
            max_rate=1e9,
            ends_endless_play=True,
            seed=seed,
        )
