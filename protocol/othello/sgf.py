"""The Smart Game Format, for Othello. A square is `f5`, or in the form of Go, `fe`."""

import re
from dataclasses import dataclass, field

from plyground.protocol import sgf
from plyground.protocol.othello import Transcript
from plyground.protocol.skipped import Skipped

_START = {"d4": "O", "e4": "X", "d5": "X", "e5": "O"}
_DISCS = {"AB": "X", "AW": "O", "AE": "-", "B": "X", "W": "O"}
_SQUARES = [file + rank for rank in "12345678" for file in "abcdefgh"]
_ENDINGS = {"r": "resigned", "t": "timeout"}


@dataclass
class _Game:
    transcript: Transcript = field(default_factory=Transcript)
    set_up: dict[str, str] = field(default_factory=dict)
    first_mover: str = ""


def looks_like(text: str) -> bool:
    """Another game's file is taken too, so that it is refused by name."""
    return sgf.game_number(text) is not None


def read(text: str, skipped: Skipped) -> list[Transcript]:
    games = sgf.main_lines(text, skipped, _Game, _apply)
    for game in games:
        discs, mover = _START | game.set_up, game.first_mover or "X"
        if (discs, mover) != (_START, "X"):
            board = "".join(discs.get(square, "-") for square in _SQUARES)
            game.transcript.position = f"{board} {mover}"
    return [game.transcript for game in games]


def _apply(game: _Game, key: str, value: str) -> None:
    transcript = game.transcript
    if transcript.unfit:
        return
    if key == "GM" and value != "2":
        transcript.unfit = f"it is SGF's game {value[:9]}, and neither Othello nor backgammon"
    elif key == "SZ" and value not in ("8", "8:8"):
        transcript.unfit = f"only boards of side 8 are played here, not {value[:9]!r}"
    elif key in ("PB", "PW"):
        setattr(transcript, "black" if key == "PB" else "white", value)
    elif key == "RE":
        _read_result(transcript, value.lower())
    elif key in ("AB", "AW", "AE") and transcript.moves:
        transcript.unfit = "discs are set up in the middle of it"
    elif key in ("AB", "AW", "AE"):
        first, last = (_square(value.split(":")[end]) for end in (0, -1))
        inside = (at for at in _SQUARES if all(first[n] <= at[n] <= last[n] for n in (0, 1)))
        game.set_up |= dict.fromkeys(inside, _DISCS[key])
    elif key == "PL" and not transcript.moves:
        game.first_mover = _DISCS.get(value.upper(), "")
    elif key in ("B", "W"):
        game.first_mover = game.first_mover or _DISCS[key]
        is_pass = value.lower() in ("", "tt", "pa", "pass")
        transcript.moves.append("pass" if is_pass else _square(value))


def _square(text: str) -> str:
    if not re.fullmatch("[a-h][a-h1-8]", square := text.lower().strip()):
        raise ValueError(f"expected a square such as f5, not {text[:20]!r}")
    return square[0] + square[1].translate(str.maketrans("abcdefgh", "12345678"))


def _read_result(transcript: Transcript, text: str) -> None:
    """A win that was not played out counts as all 64 discs."""
    if text in ("0", "draw"):
        transcript.margin = 0
    elif found := re.match(r"([bw])\+([0-9]{0,2})([rt]?)", text):
        transcript.margin = int(found[2] or 64) * (1 if found[1] == "b" else -1)
        transcript.ending = _ENDINGS.get(found[3], "")
