"""Portable Game Notation, as Othello programs use it."""

import re
import textwrap

from plyground.protocol import printable
from plyground.protocol.othello import Transcript
from plyground.protocol.skipped import Skipped

_TAG = r'\[(?P<key>\w{1,99})[ \t]+"(?P<value>(?:[^"\\\n]|\\.){0,999})"[ \t]*\]'
_RESULT = re.compile(r"(\d{1,2})-(\d{1,2})|1/2-1/2|\*")
_TOKEN = re.compile(
    rf"{_TAG}|(?P<aside>\{{[^}}]*\}}?|;.*|^%.*)|[()]|\$\d+|\d+\.+|[!?]+|(?P<word>[^\s(){{;!?$]+)",
    re.MULTILINE,
)
_ENDINGS = {"time forfeit": "timeout", "normal": "", "unterminated": ""}


def looks_like(text: str) -> bool:
    return bool(re.search(rf"(?m)^[ \t]{{0,99}}{_TAG}", text))


def read(text: str, skipped: Skipped) -> list[Transcript]:
    """A game ends with its result, where tags follow moves, or where a tag comes again."""
    games, keys, is_ended, depth = list[Transcript](), set[str](), True, 0
    for token in _TOKEN.finditer(text):
        key, word = (token["key"] or "").lower(), token["word"]
        if token["aside"] or (token[0] == "(" and not depth):
            if token[0].startswith("{") and not token[0].endswith("}"):
                raise ValueError(f"line {skipped.line_at(token.start())}: a comment never ends")
            skipped.add(token.start(), token.end() + 20 * (token[0] == "("))
        depth = max(0, depth + (token[0] == "(") - (token[0] == ")"))
        if key and depth:
            raise ValueError(f"line {skipped.line_at(token.start())}: a variation has not ended")
        if key:
            if is_ended or games[-1].moves or key in keys:
                games.append(Transcript())
                keys, is_ended = set(), False
            keys.add(key)
            _apply_tag(games[-1], key, re.sub(r"\\(.)", r"\1", token["value"]))
        elif word and not depth:
            if is_ended and games and re.fullmatch(r"(?i)([a-h][1-8])+", word):
                games.append(Transcript())  # without tags
                keys, is_ended = set(), False
            if is_ended:
                skipped.add(token.start(), token.end())
            elif is_ended := bool(_RESULT.fullmatch(word)):
                _apply_tag(games[-1], "result" if games[-1].margin is None else "", word)
            else:
                games[-1].moves.append(word)
    if depth:
        raise ValueError("its last variation has not ended")
    return games


def _apply_tag(game: Transcript, key: str, value: str) -> None:
    if key in ("black", "white"):
        setattr(game, key, value)
    elif key == "size" and value != "8":
        game.unfit = f"only boards of side 8 are played here, not {value[:9]!r}"
    elif key == "termination":
        game.ending = _ENDINGS.get(value.lower(), value)
    elif key == "result" and (found := _RESULT.fullmatch(value)) and value != "*":
        game.margin = int(found[1]) - int(found[2]) if found[1] else 0
    elif key == "fen":  # rows from 8 down, with p for Black
        rows, _, mover = value.strip().partition(" ")
        squares = re.sub("[0-9]", lambda run: "-" * int(run[0]), "".join(rows.split("/")[::-1]))
        game.position = squares.translate(str.maketrans("pP", "XO")) + (
            " O" if mover[:1] == "w" else " X"
        )


def write(game: Transcript) -> str:
    result = (
        "*" if game.margin is None else f"{32 + game.margin / 2:.0f}-{32 - game.margin / 2:.0f}"
    )
    date = (game.date or "????-??-??")[:10].replace("-", ".")
    tags = {"Event": game.event, "Site": "?", "Date": date, "Round": game.round}
    tags |= {"White": game.white, "Black": game.black, "Result": result}
    if game.ending:
        tags["Termination"] = game.ending
    if game.position:
        marks = game.position.translate(str.maketrans("XO", "pP"))
        rows = "/".join(marks[at : at + 8] for at in range(56, -1, -8))
        tags["SetUp"] = "1"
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
