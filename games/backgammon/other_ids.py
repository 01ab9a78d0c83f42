"""The IDs that also hold the dice, the cube and the score: GNU Backgammon's pair, and the XGID."""

import base64
import re

from plyground.games.backgammon.position_id import format_id, side_of
from plyground.games.errors import PositionError, quoted
from plyground.games.notes import note_once

_LABEL = re.compile(
    r"(?i)(?<![\w+/])(gnu ?bg|gnu backgammon|position|match)[ _-]?id\s{0,9}[:=]?|gnu backgammon"
)
_PAIR = re.compile(r"([A-Za-z0-9+/]{14})[:,;\s]+([A-Za-z0-9+/]{12})")
_MATCH_ID_FIRST = re.compile(r"([A-Za-z0-9+/]{12})[:,;\s]+([A-Za-z0-9+/]{14})")
_XGID = re.compile(
    r"(?:(?i:xgid) ?=)? ?([-a-pA-P]{26}):([0-9]{1,2}):-?[01]:(-?1):([0-6]{2}|[DBR])"
    r"((?::[0-9]{1,9}){0,5})"
)


def as_position_id(text: str) -> str:
    """With the dice, if they have been rolled. Any other text is left as it is."""
    bare = _LABEL.sub(" ", text).strip()
    if swapped := _MATCH_ID_FIRST.fullmatch(bare):
        bare = f"{swapped[2]}:{swapped[1]}"
    if pair := _PAIR.fullmatch(bare):
        match = int.from_bytes(base64.b64decode(pair[2]), "little")
        _note_stakes(cube=match & 15, match_length=match >> 21 & 0x7FFF)
        return _with_dice(pair[1], f"{match >> 15 & 7}{match >> 18 & 7}")
    if found := _XGID.fullmatch(bare):
        board, cube, turn, dice, rest = found.groups()
        _note_stakes(int(cube), int([*rest.split(":"), *"0" * 5][4]))
        # Capitals are the bottom player's, who counts the points as they are written.
        bottom = [ord(mark) - 64 if mark.isupper() else 0 for mark in board]
        top = [ord(mark) - 96 if mark.islower() else 0 for mark in board[::-1]]
        if bottom[0] or top[0]:
            raise PositionError("the XGID has a checker on the other player's bar")
        mover, enemy = (bottom, top) if turn == "1" else (top, bottom)
        id = format_id(side_of(mover[1:], "the mover"), side_of(enemy[1:], "the opponent"))
        return _with_dice(id, dice if dice.isdigit() else "00")
    if bare.lower().startswith("xgid"):
        raise PositionError(
            f"an XGID has 26 points, the cube, the turn and the dice: {quoted(text)}"
        )
    return bare


def _with_dice(id: str, dice: str) -> str:
    return id if dice == "00" else f"{id} {dice}"


def _note_stakes(cube: int, match_length: int) -> None:
    if cube or match_length:
        note_once("The ID's cube and match score are not used: this is one game, without the cube.")
