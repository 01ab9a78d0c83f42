"""A server's refusals in a player's words. Its own are meant for whoever writes a client."""

from collections.abc import Iterable

from plyground.games.errors import nearest
from plyground.protocol.codec import ServerError

NOT_YOUR_TURN = "it is not your turn"

_BY_CODE = {
    "not_your_turn": NOT_YOUR_TURN,
    "stale_move": "the game had moved on, so that move was not played",
    "bad_ply": "the game has not got that far, so that move was not played",
    "match_over": "the game is over",
    "not_started": "the game begins once every seat is taken",
    "no_draw": "a draw cannot be agreed with the engine or random moves, or in a game for one",
    "unknown_offer": "that offer is no longer open",
    "not_finished": "that game was not played to its end",
    "not_invited": "this server needs its invitation key; give it with --invitation",
}
_ADVICE = {"send its token": "give its --token"}


def explained(error: BaseException) -> str:
    words = str(error)
    if not isinstance(error, ServerError):
        return words
    if error.code == "bad_request" and "`$." in words:  # the decoder's account of one field
        field = words.rpartition("`$.")[2].rstrip("`").partition("[")[0].replace("_", " ")
        return f"the {field} is {'too long' if 'length <=' in words else 'not valid'}"
    for theirs, ours in _ADVICE.items():
        words = words.replace(theirs, ours)
    return _BY_CODE.get(error.code, words.replace("a client may", "you may"))


def refused_line(error: ServerError, line: str, commands: Iterable[str]) -> str:
    """For a typed line that was sent as a move, but may have been meant as a command."""
    is_a_word = error.code == "illegal_move" and line.isalpha() and len(line) > 2
    near = nearest(line, commands) if is_a_word else None
    return explained(error) + (f" (did you mean {near}?)" if near else "")
