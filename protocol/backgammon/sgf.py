"""The Smart Game Format, as GNU Backgammon saves it."""

import re

from plyground.protocol.backgammon import Action, Transcript
from plyground.protocol.skipped import Skipped

_TOKEN = re.compile(r"\s*(?:([();])|([A-Za-z]{1,20})|\[((?:[^\]\\]|\\.)*)\])", re.DOTALL)
_CUBE = {"double": "doubles", "take": "takes", "drop": "drops"}
_PLAYERS = "WB"


def looks_like(text: str) -> bool:
    return bool(re.search(r"\(\s{0,9};[^()]{0,200}GM\[6[\]:]", text))


def read(text: str, skipped: Skipped) -> list[Transcript]:
    """Each game's main line, which ends at the first closing bracket."""
    games, key, depth, is_main_line, at = list[Transcript](), "", 0, False, 0
    while depth or (start := text.find("(", at)) >= 0:
        if not depth:
            skipped.add(at, at := start)
        if not (token := _TOKEN.match(text, at)):
            raise ValueError(f"line {skipped.line_at(at)}: an SGF game is cut short or malformed")
        mark, name, value = token.groups()
        if mark == "(" and not depth:
            games.append(Transcript())
            is_main_line = True
        elif (mark == "(" and not is_main_line) or (value is not None and key in ("C", "GC", "A")):
            skipped.add(at, min(token.end() + 20, len(text)))
        elif value is not None and is_main_line:
            try:
                _apply(games[-1], key, re.sub(r"\\(.)", r"\1", value))
            except ValueError as error:
                raise ValueError(f"line {skipped.line_at(at)}: {error}") from None
        depth, is_main_line = depth + (mark == "(") - (mark == ")"), is_main_line and mark != ")"
        key, at = name or key, token.end()
    skipped.add(at, len(text))
    return games


def _apply(game: Transcript, key: str, value: str) -> None:
    if key in ("PW", "PB"):
        game.names[_PLAYERS.index(key[1])] = value
    elif key == "GM" and value != "6":
        game.unfit = "it is not plain backgammon"
    elif key in ("AB", "AW", "AE"):
        game.unfit = "it starts from a set-up position"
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
