"""Refuses a server that names a file as a game, since bots pass `state.game` to `load_game`."""

import re
from collections.abc import Iterator

from plyground.protocol.codec import ServerError
from plyground.protocol.replies import Exported, History, Lobby, Reply, Welcome

# An option's value may be any text: `load_game` never takes NAME:key=value for a file.
_MAY_BE_A_FILE = re.compile(r"(?![\w\s+'-]+:\s*\w+\s*=).*\.py\s*(:|$)", re.IGNORECASE | re.DOTALL)


def check_game_names(reply: Reply) -> None:
    for spec in _specs_in(reply):
        if _MAY_BE_A_FILE.match(spec):
            raise ServerError("bad_frame", f"the server names a file as a game: {spec[:80]!r}")


def _specs_in(reply: Reply) -> Iterator[str]:
    match reply:
        case Welcome():
            yield from reply.games
        case Exported():
            yield reply.record.game
        case Lobby():
            yield from (match.game for match in reply.matches)
            yield from (offer.game for offer in reply.seeks)
        case History():
            yield from (match.game for match in reply.matches)
        case _:
            yield getattr(reply, "game", "")
