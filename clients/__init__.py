"""The bot library. The names in `__all__` are public; the modules behind them are private."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from plyground.clients.bot.choosing import Bot
    from plyground.clients.bot.client import Client, connect
    from plyground.clients.bot.online import stay_online
    from plyground.clients.bot.playing import play, run
    from plyground.protocol.codec import ServerError
    from plyground.protocol.records import Clock, Result
    from plyground.protocol.replies import Offer, State

__all__ = [
    "Bot",
    "Client",
    "Clock",
    "Offer",
    "Result",
    "ServerError",
    "State",
    "connect",
    "play",
    "run",
    "stay_online",
]

_HOMES = ("clients.bot.online", "clients.bot.playing", "protocol.records")

if not TYPE_CHECKING:

    def __getattr__(name):
        """Import on first use, since the command line lives in this package and must start fast."""
        if name in __all__:
            for home in _HOMES:
                if hasattr(module := import_module(f"plyground.{home}"), name):
                    return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
