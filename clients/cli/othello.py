"""Commands for Othello interfaces: `nboard` and `gtp`."""

import os
import sys
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from plyground.clients.cli.output import compiling

if TYPE_CHECKING:
    from plyground.clients.othello.gtp import Gtp
    from plyground.clients.othello.nboard import NBoard

EngineSpec = Annotated[str, Argument(metavar="[ENGINE]", help="Such as engine:time=2s,threads=2.")]


def _serve(kind: "type[NBoard | Gtp]", spec: str) -> None:
    from plyground.engine.players.spec import EngineSpec
    from plyground.games import InputError
    from plyground.games.options import split_spec
    from plyground.games.registry import game_named

    name, _ = split_spec(spec)
    if name != "engine":
        raise InputError("expected an engine spec, such as engine:time=2s")
    player = EngineSpec.local(spec, game_named("othello"))
    with compiling("othello"):
        interface = kind(player, lambda text: print(text, end="", flush=True))
    # Not `sys.stdin`, whose lock a thread that is still reading would hold when Python exits.
    lines = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    interface.serve(line.decode(errors="replace") for line in lines)


def nboard(spec: EngineSpec = "engine") -> None:
    """Be an Othello engine that speaks NBoard's protocol."""
    from plyground.clients.othello.nboard import NBoard

    _serve(NBoard, spec)


def gtp(spec: EngineSpec = "engine") -> None:
    """Be an Othello engine that speaks GTP."""
    from plyground.clients.othello.gtp import Gtp

    _serve(Gtp, spec)
