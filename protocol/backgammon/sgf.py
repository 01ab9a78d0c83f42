"""The Smart Game Format, as GNU Backgammon saves it."""

import re

from plyground.protocol import sgf
from plyground.protocol.backgammon import Action, Transcript
from plyground.protocol.skipped import Skipped

_CUBE = {"double": "doubles", "take": "takes", "drop": "drops"}
_PLAYERS = "WB"


def looks_like(text: str) -> bool:
    return sgf.game_number(text) == 6


def read(text: str, skipped: Skipped) -> list[Transcript]:
    return sgf.main_lines(text, skipped, Transcript, _apply)


def _apply(game: Transcript, key: str, value: str) -> None:
    if key in ("PW", "PB"):
        game.names[_PLAYERS.index(key[1])] = value
    elif key == "GM" and value != "6":
        game.unfit = "it is not plain backgammon"
    elif key == "RU" and (variant := re.search(r"(?i)(nack|hyper)gammon", value)):
        game.unfit = f"it is {variant[0]!r}"
    elif key in ("AB", "AW", "AE"):
        game.unfit = game.unfit or "it starts from a set-up position"
    elif key == "RE" and (found := re.match(r"([WB])\+([0-9]{0,9})", value)):
        game.winner, game.points = _PLAYERS.index(found[1]), int(found[2] or 0)
    elif key in ("W", "B"):
        game.actions.append(_action(_PLAYERS.index(key), value))


def _action(player: int, text: str) -> Action:
    def point(letter: str) -> str:
        """The letters count up from White's side."""
        number = ord(letter) - ord("a") + 1
        return {"y": "bar", "z": "off"}.get(letter) or str(25 - number if player else number)

    if text in _CUBE:
        return Action(player, None, _CUBE[text])
    if not re.fullmatch(r"[1-6]{2}([a-z]{2}){0,4}", text):
        raise ValueError(f"expected a roll and a move, not {text[:20]!r}")
    steps = zip(text[2::2], text[3::2], strict=True)
    return Action(player, text[:2], " ".join(f"{point(a)}/{point(b)}" for a, b in steps))
