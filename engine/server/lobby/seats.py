"""Who can sit in a seat. A seat's spec never names a file or a command."""

from dataclasses import dataclass
from typing import TypeAlias

from plyground.engine.players.spec import EngineSpec
from plyground.engine.server.lobby.accounts import Account, Accounts
from plyground.engine.server.settings import Settings
from plyground.games.errors import quoted
from plyground.games.interface import AnyGame
from plyground.games.options import split_spec, squeezed
from plyground.protocol.codec import ServerError


@dataclass(frozen=True)
class RandomSpec:
    spec = "random"


Occupant: TypeAlias = Account | EngineSpec | RandomSpec | None
"""None is an open seat."""


def name_of(occupant: Occupant) -> str | None:
    if occupant is None:
        return None
    return occupant.name if isinstance(occupant, Account) else occupant.spec


def stored_occupant(name: str | None, game: AnyGame, accounts: Accounts) -> Occupant:
    """The inverse of `name_of`. No account can have a name that is a spec."""
    if name is None or name == RandomSpec.spec:
        return RandomSpec() if name else None
    if name.partition(":")[0] == "engine":
        return EngineSpec.from_options(split_spec(name)[1], game)
    return accounts.named(name)


def read_seats(specs: list[str], game: AnyGame, me: Account, settings: Settings) -> list[Occupant]:
    if len(specs) != game.players:
        raise ServerError("bad_seats", f"{game.spec} has {game.players} seats, not {len(specs)}")
    return [_read_seat(spec, game, me, settings) for spec in specs]


def _read_seat(spec: str, game: AnyGame, me: Account, settings: Settings) -> Occupant:
    name = squeezed(spec.partition(":")[0])
    if name == "engine":
        return read_engine(split_spec(spec)[1], game, settings)
    simple: dict[str, Occupant] = {"me": me, "open": None, "random": RandomSpec()}
    if name not in simple or ":" in spec:
        message = f"a seat is me, open, random or an engine spec, not {quoted(spec)}"
        raise ServerError("bad_seats", message)
    return simple[name]


def read_engine(values: dict[str, str], game: AnyGame, settings: Settings) -> EngineSpec:
    player = EngineSpec.from_options(values, game, settings.evaluations)
    if (player.time or 0) > settings.max_think_seconds:
        limit = f"{settings.max_think_seconds:g}s"
        raise ServerError("limit", f"on this server the engine has at most {limit} a move")
    if player.threads > settings.max_threads:
        raise ServerError("limit", f"on this server threads is at most {settings.max_threads}")
    return player
