"""What users are told in passing. By default Python prints it to standard error."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

log = logging.getLogger("plyground.notes")
told: set[str] = set()
_held: ContextVar[list[str] | None] = ContextVar("held", default=None)


def note_once(remark: str) -> None:
    if (held := _held.get()) is not None:
        held.append(remark)
    elif remark not in told:
        told.add(remark)
        log.warning("%s", remark)


@contextmanager
def held_notes() -> Iterator[list[str]]:
    """Collect the notes of work that may be thrown away, and show none of them."""
    token = _held.set(held := list[str]())
    try:
        yield held
    finally:
        _held.reset(token)
