"""The Smart Game Format's syntax, which is the same for every game."""

import re
from collections.abc import Callable
from typing import TypeVar

from plyground.protocol.skipped import Skipped

_GameT = TypeVar("_GameT")
_TOKEN = re.compile(r"\s*(?:([();])|([A-Za-z]{1,20})|\[((?:[^\]\\]|\\.)*)\])", re.DOTALL)
_COMMENTS = ("C", "GC")


def game_number(text: str) -> int | None:
    """SGF's number for the first game that has one: 2 for Othello, and 6 for backgammon."""
    found = re.search(r"(?:\(\s{0,9};|\])\s{0,9}GM\[([0-9]{1,3})[\]:]", text)
    return int(found[1]) if found else None


def main_lines(
    text: str,
    skipped: Skipped,
    new_game: Callable[[], _GameT],
    apply: Callable[[_GameT, str, str], None],
) -> list[_GameT]:
    """`apply` gets each property of a game's main line, which ends at the first closing bracket."""
    games, key, depth, is_main_line, at = list[_GameT](), "", 0, False, 0
    while depth or (start := text.find("(", at)) >= 0:
        if not depth:
            skipped.add(at, at := start)
        if not (token := _TOKEN.match(text, at)):
            raise ValueError(f"line {skipped.line_at(at)}: an SGF game is cut short or malformed")
        mark, name, value = token.groups()
        if mark == "(" and not depth:
            games.append(new_game())
            is_main_line = True
        elif (mark == "(" and not is_main_line) or (value is not None and key in _COMMENTS):
            skipped.add(at, min(token.end() + 20, len(text)))
        elif value is not None and is_main_line:
            try:
                apply(games[-1], key, re.sub(r"\\(.)", r"\1", value))
            except ValueError as error:
                raise ValueError(f"line {skipped.line_at(at)}: {error}") from None
        depth, is_main_line = depth + (mark == "(") - (mark == ")"), is_main_line and mark != ")"
        key, at = name or key, token.end()
    skipped.add(at, len(text))
    return games
