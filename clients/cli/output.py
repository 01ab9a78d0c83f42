"""Results go to standard output, and progress to standard error."""

import contextlib
import itertools
import sys
import threading
import time
from collections.abc import Iterator, Sequence

_PATIENCE = 0.7
"""Seconds before a wait is worth explaining."""


def print_json(**fields: object) -> None:
    import msgspec

    print(msgspec.json.format(msgspec.json.encode(fields), indent=0).decode(), flush=True)


def print_row(cells: Sequence[object], widths: Sequence[int]) -> None:
    """One row of a table that grows as results come in. A negative width aligns to the left."""
    padded = (
        str(cell).rjust(width) if width > 0 else str(cell).ljust(-width)
        for cell, width in zip(cells, widths, strict=True)
    )
    print("  ".join(padded).rstrip(), flush=True)


@contextlib.contextmanager
def waiting(label: str) -> Iterator[None]:
    """Show that something is going on, if it takes long."""
    done, began = threading.Event(), time.monotonic()

    def show() -> None:
        if done.wait(_PATIENCE):
            return
        if not sys.stderr.isatty():
            print(f"{label}...", file=sys.stderr, flush=True)
            return
        for spoke in itertools.cycle("|/-\\"):
            line = f"{spoke} {label} {time.monotonic() - began:.0f}s"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            if done.wait(0.1):
                print("\r" + " " * len(line), end="\r", file=sys.stderr, flush=True)
                return

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def compiling(game_name: str) -> contextlib.AbstractContextManager[None]:
    return waiting(f"Preparing the engine for {game_name} (the first time, it is compiled)")
