"""Lets slow preparation tell whoever is waiting how far it has got."""

from collections.abc import Callable

listeners: list[Callable[[str, float], None]] = []


def report_progress(task: str, fraction: float) -> None:
    for listener in listeners:
        listener(task, fraction)
