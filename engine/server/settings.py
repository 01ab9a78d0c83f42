"""What an operator can set."""

import os
from dataclasses import dataclass, field

DEFAULT_PORT = 8765


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Settings:
    host: str = "127.0.0.1"
    port: int = DEFAULT_PORT
    workers: int = field(default_factory=lambda: min(usable_cores(), 8))
    max_think_seconds: float = 60.0
    max_threads: int = 1
    max_frame_bytes: int = 64 << 10
    max_outbox_bytes: int = 1 << 20
    dice_seed: int | None = None
    """Only for a private server: with it, a player can know the rolls to come."""

    @classmethod
    def private(cls, workers: int, dice_seed: int | None) -> "Settings":
        """For a server inside a client, whose one user may ask for anything."""
        return cls(
            port=0,
            workers=workers,
            max_think_seconds=1e6,
            max_threads=usable_cores(),
            dice_seed=dice_seed,
        )
