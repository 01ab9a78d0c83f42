"""The other seats of a game, from what a person has typed."""

from collections.abc import Mapping, Sequence

from plyground.games import OptionError
from plyground.games.errors import quoted, suggestion
from plyground.games.names import meant
from plyground.games.options import split_spec

_SIMPLE = ("random", "human", "open")
_KINDS = ("engine", *_SIMPLE, "bot", "cmd")
_ALIASES = dict.fromkeys(("computer", "cpu", "ai"), "engine")
_ALIASES |= dict.fromkeys(("me", "person", "friend"), "human")


def opponents_meant(typed: Sequence[str], engine: Mapping[str, str]) -> list[str]:
    """Each by its usual name. Every engine among them gets the options in `engine`."""
    specs = [_opponent(text, engine) for text in typed]
    if engine and not any(spec.startswith("engine") for spec in specs):
        raise OptionError(
            f"--{next(iter(engine))} is for the engine, which has no seat in this game"
            + "; to limit everyone's time, use --clock" * ("time" in engine)
        )
    return specs


def _opponent(text: str, engine: Mapping[str, str]) -> str:
    name, colon, rest = text.partition(":")
    if (kind := meant(name, _KINDS, _ALIASES)) is None:
        is_file = name.strip().lower().endswith(".py") or "/" in name
        advice = f"for a bot, write bot:{text}" if is_file else suggestion(name, _KINDS, _ALIASES)
        raise OptionError(f"unknown player {quoted(text)}; {advice}")
    if kind in _SIMPLE and colon:
        raise OptionError(f"{kind} takes no options, so not {quoted(rest)}")
    if kind != "engine" or not engine:
        return kind + colon + rest
    options = split_spec(text)[1]
    for key, value in engine.items():
        if options.setdefault(key, value) != value:
            raise OptionError(f"--{key} {value} contradicts {quoted(text)}")
    return "engine:" + ",".join(f"{key}={value}" for key, value in options.items())
