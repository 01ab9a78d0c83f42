"""The rule of every reader: a layout is taken only if it alone explains all of the data."""

import operator
from collections.abc import Callable, Mapping
from typing import TypeVar

from plyground.games.errors import InputError
from plyground.games.notes import held_notes, note_once

_T = TypeVar("_T")


def only_reading(
    subject: object,
    layouts: Mapping[str, Callable[[], _T | None]],
    advice: str,
    agree: Callable[[_T, _T], bool] = operator.eq,
) -> _T:
    """What the data says, in the layouts that explain all of it.

    A layout gives None for data that has another form. It raises an `InputError` for data of its
    form with a cell that it cannot explain, and the first such error is the cause if no layout
    fits. Two that fit and disagree are refused by name, with the advice. Only the notes of the
    layout that is taken are shown.
    """
    readings, errors = [], []
    for name, read in layouts.items():
        with held_notes() as notes:
            try:
                if (reading := read()) is not None:
                    readings.append((name, reading, notes))
            except InputError as error:
                errors.append(error)
    if not readings:
        raise errors[0] if errors else InputError(f"{subject} is in no known layout; {advice}")
    (name, reading, notes), *others = readings
    for other_name, other, _ in others:
        if not agree(reading, other):
            raise InputError(f"{subject} could be {name}, or {other_name}; {advice}")
    for remark in notes:
        note_once(remark)
    return reading
