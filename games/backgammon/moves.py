"""Backgammon moves as players write them."""

import itertools
import re
from collections.abc import Iterator, Sequence

from plyground.games.backgammon.rules import BAR, OFF, PASS, BackgammonPosition, Side
from plyground.games.errors import IllegalMoveError, quoted
from plyground.games.interface import Move, is_a_pass, unreadable

POINT_NAMES = ["off", *map(str, range(1, BAR)), "bar"]

_POINTS = {name: point for point, name in enumerate(POINT_NAMES)} | {
    "0": OFF,
    "25": BAR,
    "b": BAR,
    "o": OFF,
}
_PATH = re.compile(r"(\w+(?:/\w+)+)(?:\(([1-4])\))?")


def steps_of(move: Move) -> Iterator[tuple[int, int]]:
    """Each step's start and landing."""
    while move:
        point = move >> 3 & 31
        yield point, max(point - (move & 7), OFF)
        move >>= 8


def format_move(position: BackgammonPosition, move: Move) -> str:
    """One entry a checker, from the back; a stop on the way is named only if it hits."""
    if move == PASS:
        return "pass"
    paths: list[list[int]] = []
    for start, landing in sorted(steps_of(move), reverse=True):
        for path in paths:
            if path[-1] == start:
                path.append(landing)
                break
        else:
            paths.append([start, landing])
    hit: set[int] = set()
    entries: dict[tuple[int, ...], tuple[str, int]] = {}
    for start, *stops in paths:
        words, named = [POINT_NAMES[start]], [start]
        for stop in stops:
            is_hit = _is_blot(position, stop) and stop not in hit
            if is_hit or stop == stops[-1]:
                words.append(POINT_NAMES[stop] + "*" * is_hit)
                named.append(stop)
            hit.add(stop)
        written, count = entries.get(tuple(named), ("/".join(words), 0))
        entries[tuple(named)] = written, count + 1
    return " ".join(
        f"{written}({count})" if count > 1 else written for written, count in entries.values()
    )


def parse_move(position: BackgammonPosition, legal: Sequence[Move], text: str) -> Move:
    legs = _read_legs(text)
    if reason := _broken_rule(position, legs):
        raise IllegalMoveError(f"{quoted(text)} is illegal: {reason}")
    wanted = _after(position.mover, legs)
    named = {end for _, end in legs if _is_blot(position, end)}
    ways = {}
    for move in legal:
        hits = {end for _, end in steps_of(move) if _is_blot(position, end)}
        if hits >= named and _after(position.mover, list(steps_of(move))) == wanted:
            if hits == named:
                return move
            ways[move] = format_move(position, move)
    if len(ways) > 1:
        raise IllegalMoveError(f"{quoted(text)} is ambiguous: write {' or '.join(ways.values())}")
    if not ways:
        raise IllegalMoveError(f"{quoted(text)} is illegal: {_misused_dice(position, legal, legs)}")
    return ways.popitem()[0]


def _is_blot(position: BackgammonPosition, point: int) -> bool:
    return point != OFF and position.enemy.at(BAR - point) == 1


def _after(side: Side, legs: list[tuple[int, int]]) -> Side:
    for start, end in legs:
        side = side.plus(start, -1).plus(end, 1)
    return side


def _read_legs(text: str) -> list[tuple[int, int]]:
    if is_a_pass(text):
        return []
    tidy = re.sub(
        r"\s*[/-]\s*", "/", re.sub(r"\s*\(\s*(\d)\s*\)", r"(\1) ", text.lower().replace("*", ""))
    )
    legs: list[tuple[int, int]] = []
    for word in tidy.replace(",", " ").split() or [""]:
        found = _PATH.fullmatch(word)
        if not found or not set(found[1].split("/")) <= _POINTS.keys():
            raise unreadable(text, "points as in 8/5 6/5, bar/22* or 6/off(2), or pass")
        path = [_POINTS[name] for name in found[1].split("/")]
        legs += list(itertools.pairwise(path)) * int(found[2] or 1)
    return sorted(legs, reverse=True)


def _broken_rule(position: BackgammonPosition, legs: list[tuple[int, int]]) -> str | None:
    high, low = divmod(position.dice, 10)
    reach = {high * times for times in range(1, 5)} if high == low else {high, low, high + low}
    side = position.mover
    for start, end in legs:
        if end >= start:
            return "checkers move from higher points to lower ones"
        if side.at(start) == 0:
            return f"you have no checker on {'the bar' if start == BAR else start}"
        if end != OFF and position.enemy.at(BAR - end) > 1:
            return f"the {end} point is blocked"
        if end != OFF and start - end not in reach:
            return f"{POINT_NAMES[start]}/{end} does not fit the dice, {high} and {low}"
        side = side.plus(start, -1).plus(end, 1)
    if side.at(BAR) and any(start != BAR for start, _ in legs):
        return "a checker on the bar must enter first"
    if any(end == OFF for _, end in legs) and not side.is_home():
        return "all your checkers must be home before you bear off"
    return None


def _misused_dice(
    position: BackgammonPosition, legal: Sequence[Move], legs: list[tuple[int, int]]
) -> str:
    high, low = divmod(position.dice, 10)
    playable = len(list(steps_of(legal[0])))
    pips = sum(start - end for start, end in legs)
    if not playable:
        return "neither die can be played, so pass"
    if high == low and sum(-((end - start) // high) for start, end in legs) < playable:
        return f"a double is played as often as it can be, which here is {playable} times"
    if high != low and len(legs) < 2 and pips <= high and playable == 2:
        return "both dice must be played when both can be"
    if high != low and playable == 1 and pips == low and legal[0] & 7 == high:
        return "when only one die can be played, it must be the higher"
    if not legs:
        return "a player who can move may not pass"
    return f"no play of {high} and {low} leads there; each die is one step, to an open point"
