"""What bad input raises. Each message names the cause and is fit to show to a user."""

import difflib
from collections.abc import Iterable

_LONGEST_QUOTE = 40


class InputError(ValueError):
    """Something a user wrote cannot be used."""


class UnknownGameError(InputError):
    """No game has that name."""


class OptionError(InputError):
    """An option is unknown, or its value is out of range."""


class PositionError(InputError):
    """A position is unreadable or cannot arise."""


class UnreadableMoveError(InputError):
    """The text is not a move in this game's notation."""


class IllegalMoveError(InputError):
    """The move is well written, but the rules forbid it here."""


class RulesError(InputError):
    """A user's own code has failed. The message says where, and in which position."""


class EndlessRulesError(RulesError):
    """It has not returned."""


def quoted(text: str) -> str:
    """Users' text for a message: short, and with control characters escaped."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, and all of them."""
    names = list(known)
    near = difflib.get_close_matches(wrong[:_LONGEST_QUOTE], names, n=1)
    guess = f"did you mean {near[0]}? " if near else ""
    return f"{guess}choose from {', '.join(names)}" if names else "there are none"
