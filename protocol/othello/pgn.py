"""Portable Game Notation, as Othello programs use it."""

import re
import textwrap

from plyground.protocol import printable
from plyground.protocol.othello import Transcript

_TAG = re.compile(r'^[ \t]*\[(\w+)\s+"((?:[^"\\\n]|\\.)*)"\s*\]', re.MULTILINE)
_RESULT = re.compile(r"(\d+)-(\d+)|1/2-1/2|\*")


def looks_like(text: str) -> bool:
    return bool(_TAG.search(text))


def read(text: str) -> list[Transcript]:
    games: list[Transcript] = []
    pieces, has_moves = _TAG.split(text)[1:], True
    for key, escaped, body in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        if has_moves:
            games.append(Transcript())
        _apply_tag(games[-1], key.lower(), re.sub(r"\\(.)", r"\1", escaped))
        body = re.sub(r"\{[^}]*\}|;.*|\$\d+", " ", body)
        while (bare := re.sub(r"\([^()]*\)", " ", body)) != body:
            body = bare
        words = re.sub(r"\b\d+\.+|[!?]", " ", body).split()
        games[-1].moves += [word for word in words if not _RESULT.fullmatch(word)]
        has_moves = bool(words)
    return games


def _apply_tag(game: Transcript, key: str, value: str) -> None:
    if key in ("black", "white"):
        setattr(game, key, value)
    elif key == "termination":
        game.ending = value
    elif key == "result" and (found := _RESULT.fullmatch(value)) and value != "*":
        game.margin = int(found[1]) - int(found[2]) if found[1] else 0
    elif key == "fen":  # rows from 8 down, with p for Black
        rows, _, mover = value.strip().partition(" ")
        squares = re.sub(r"\d", lambda run: "-" * int(run[0]), "".join(rows.split("/")[::-1]))
        game.position = squares.translate(str.maketrans("pP", "XO")) + (
            " O" if mover[:1] == "w" else " X"
        )


def write(game: Transcript) -> str:
    result = (
        "*" if game.margin is None else f"{32 + game.margin / 2:.0f}-{32 - game.margin / 2:.0f}"
    )
    tags = {"Event": "Plyground", "Black": game.black, "White": game.white, "Result": result}
    if game.ending:
        tags["Termination"] = game.ending
    if game.position:
        marks = game.position.translate(str.maketrans("XO", "pP"))
        rows = "/".join(marks[at : at + 8] for at in range(56, -1, -8))
        tags["FEN"] = re.sub("-+", lambda run: str(len(run[0])), rows) + (
            " b" if marks[-1] == "p" else " w"
        )
    escaped = {
        key: re.sub(r'(["\\])', r"\\\1", printable(" ".join(value.split())))
        for key, value in tags.items()
    }
    words = [f"{n // 2 + 1}. {move}" if n % 2 == 0 else move for n, move in enumerate(game.moves)]
    header = "".join(f'[{key} "{value}"]\n' for key, value in escaped.items())
    return f"{header}\n{textwrap.fill(' '.join([*words, result]), 79)}\n"
