"""How an entrant can lose a game other than by its moves."""

from typing import Literal, TypeAlias, get_args

Fault: TypeAlias = Literal["crashed", "flooded", "illegal_move", "out_of_memory", "abandoned"]
FAULTS: tuple[Fault, ...] = get_args(Fault)

UNPLAYED = "unplayed"
"""The reason of a result in which every seat has forfeited before the start, and none scores."""


class EntrantError(Exception):
    """The entrant loses its game. The reason is a fault, `timeout` or `resigned`."""

    def __init__(self, reason: str, detail: str) -> None:
        super().__init__(detail)
        self.reason = reason

    def __reduce__(self) -> tuple[type["EntrantError"], tuple[str, str]]:
        return type(self), (self.reason, str(self))
