"""The Generic Game Format of the GGS server, which NBoard also uses."""

import re

from plyground.protocol import printable
from plyground.protocol.othello import Transcript

_START = "-" * 27 + "OX------XO" + "-" * 27 + " X"
_ENDINGS = {"r": "resigned", "t": "timeout", "s": "agreed"}
_PROPERTY = re.compile(r"([A-Za-z]+)\[((?:[^\]\\]|\\.)*)\]", re.DOTALL)
_GAME = re.compile(rf"\(;((?:\s*{_PROPERTY.pattern})+)\s*(;\))?", re.DOTALL)


def looks_like(text: str) -> bool:
    return bool(_GAME.search(text))


def read(text: str) -> list[Transcript]:
    games = []
    for found in _GAME.finditer(text):
        if not found[4]:
            line = text.count("\n", 0, found.end()) + 1
            raise ValueError(f"line {line}: a GGF game is cut short or malformed")
        games.append(_read_game(found[1]))
    return games


def _read_game(text: str) -> Transcript:
    game = Transcript()
    for key, escaped in _PROPERTY.findall(text):
        key, value = key.upper(), re.sub(r"\\(.)", r"\1", escaped)
        if key in ("B", "W"):
            game.moves.append(value.partition("/")[0].strip())
        elif key in ("PB", "PW"):
            setattr(game, "black" if key == "PB" else "white", value)
        elif key == "BO":
            size, _, squares = value.strip().partition(" ")
            if size != "8":
                raise ValueError(f"only boards of side 8 are played here, not {size[:9]!r}")
            game.position = squares
        elif key == "TY" and "a" in value.lower():
            raise ValueError("anti-Othello is not played here")
        elif key == "RE" and (
            found := re.fullmatch(r"([-+]?\d+(?:\.\d*)?)(?::(\w))?", value.strip())
        ):
            game.margin, game.ending = float(found[1]), _ENDINGS.get(found[2], "")
    return game


def write(game: Transcript, seconds: float | None = None) -> str:
    """The moves must include the passes."""

    def escaped(name: str) -> str:
        return re.sub(r"([\]\\])", r"\\\1", printable(" ".join(name.split())))

    position = (game.position or _START).replace("X", "*")
    sides = "BW" if position.endswith("*") else "WB"
    moves = "".join(f"{sides[n % 2]}[{move_text(move)}]" for n, move in enumerate(game.moves))
    mark = next((f":{key}" for key, ending in _ENDINGS.items() if ending == game.ending), "")
    result = "?" if game.margin is None else f"{game.margin:+.3f}{mark}"
    clock = "" if seconds is None else f"TI[{int(seconds // 60)}:{max(1, int(seconds % 60)):02}]"
    names = f"PB[{escaped(game.black)}]PW[{escaped(game.white)}]"
    return f"(;GM[Othello]PC[Plyground]{names}RE[{result}]{clock}TY[8]BO[8 {position}]{moves};)"


def move_text(move: str) -> str:
    return "PA" if move == "pass" else move.upper()
