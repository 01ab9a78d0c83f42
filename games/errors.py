"""What bad input raises. Each message names the cause and is fit to show to a user."""

import difflib
from collections.abc import Iterable, Mapping

from plyground.games.names import bare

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


class NoMachineCodeError(InputError):
    """Compiled code cannot run here, because of the system's rules or of `PLYGROUND_CPU`."""


def quoted(text: str) -> str:
    """Users' text for a message: short, and with control characters escaped."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def nearest(
    wrong: str, known: Iterable[str], aliases: Mapping[str, str] | None = None
) -> str | None:
    """The known name that is most like a mistyped one, or that a short one is a part of."""
    names, typed = list(known), bare(wrong[:_LONGEST_QUOTE])
    spellings = {bare(alias): own for alias, own in (aliases or {}).items() if own in names}
    spellings |= {bare(name): name for name in names}
    near = difflib.get_close_matches(typed, spellings, n=1)
    near = near or sorted((own for own in spellings if len(typed) > 2 and typed in own), key=len)
    return spellings[near[0]] if near else None


def suggestion(wrong: str, known: Iterable[str], aliases: Mapping[str, str] | None = None) -> str:
    """The end of a message about an unknown name: the nearest known one, and all of them."""
    names = list(known)
    guess = f"did you mean {near}? " if (near := nearest(wrong, names, aliases)) else ""
    return f"{guess}choose from {', '.join(names)}" if names else "there are none"
