"""Results go to standard output, and progress to standard error."""

import contextlib
import itertools
import json
import logging
import re
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from plyground.engine import Analysis

_BAR_WIDTH = 20
_PATIENCE = 0.7
"""Seconds before a wait is worth explaining."""


def print_json(**fields: object) -> None:
    import msgspec

    text = msgspec.json.format(msgspec.json.encode(fields), indent=0).decode()
    if not (getattr(sys.stdout, "encoding", None) or "utf-8").lower().endswith(("utf-8", "utf8")):
        # JSON is read as UTF-8, of which only ASCII is the same in every encoding.
        text = re.sub(r"[^\x00-\x7f]+", lambda found: json.dumps(found[0])[1:-1], text)
    print(text, flush=True)


def print_row(cells: Sequence[object], widths: Sequence[int]) -> None:
    """One row of a table that grows as results come in. A negative width aligns to the left."""
    padded = (
        str(cell).rjust(width) if width > 0 else str(cell).ljust(-width)
        for cell, width in zip(cells, widths, strict=True)
    )
    print("  ".join(padded).rstrip(), flush=True)


def score_text(found: "Analysis", digits: int = 2, *, is_payoff: bool = False) -> str:
    """A payoff may have any size, so a whole one is in full, and a small one keeps two digits."""
    score = found.score
    if found.exact:
        return f"{score:{'+d' if isinstance(score, int) else '+.7g'}} exact"
    return f"{score:+.2g}" if is_payoff and 0 < abs(score) < 0.1 else f"{score:+.{digits}f}"


def note(remark: str) -> None:
    from plyground.clients.terminal.text import harmless

    over_any_progress = "\r\x1b[K" * sys.stderr.isatty()
    print(over_any_progress + harmless(remark), file=sys.stderr, flush=True)


class _NoteHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        note(self.format(record))


def show_notes() -> None:
    """What is logged, for a command that has no log of its own."""
    logging.lastResort = _NoteHandler(logging.WARNING)


def compiling(game_name: str) -> contextlib.AbstractContextManager[None]:
    from plyground.clients.terminal.waiting import Preparation

    return showing_progress(Preparation(game_name).words)


@contextlib.contextmanager
def showing_progress(first_task: str | Callable[[], str]) -> Iterator[None]:
    """Show that something is going on, if it takes long, and how far it has got."""
    from plyground.engine.knowledge.progress import listeners

    done, began = threading.Event(), time.monotonic()
    heard: list[str] = []

    def hear(task: str, fraction: float) -> None:
        heard[:] = task, f" [{'#' * int(_BAR_WIDTH * fraction):<{_BAR_WIDTH}}] {fraction:.0%}"

    def show() -> None:
        shown, spokes = "", itertools.cycle("|/-\\")
        while not done.wait(0.1 if shown else _PATIENCE):
            status = heard or [first_task if isinstance(first_task, str) else first_task(), ""]
            if sys.stderr.isatty():
                line = f"{next(spokes)} {''.join(status)} {time.monotonic() - began:.0f}s"
                print(f"\r{line:{len(shown)}}", end="", file=sys.stderr, flush=True)
                shown = line
            elif shown != status[0]:
                note(f"{(shown := status[0])}...")
        if shown and sys.stderr.isatty():
            print("\r" + " " * len(shown), end="\r", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    listeners.append(hear)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        listeners.remove(hear)
