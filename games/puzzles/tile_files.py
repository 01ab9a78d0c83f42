"""Reads boards of sliding tiles: each on a line, or as a square."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TypeAlias

from plyground.games.errors import InputError, PositionError
from plyground.games.notes import note_once
from plyground.games.readers.layouts import only_reading
from plyground.games.readers.numbers import read_count
from plyground.games.readers.textfile import at_line, content_lines, read_text, without_titles

_Lines: TypeAlias = list[tuple[int, str]]

MAX_SIDE = 10
_LABEL = re.compile(r"(?i)(start|initial|goal)(?:[ _](?:state|board|position))?\b[\s:=,;]*(.*)")
_SIZE = re.compile(r"(?i)([0-9]{1,2})(?:[\s,;x]+\1)?[\s,;]*")


def board_words(text: str) -> list[str]:
    words = re.findall(r'[^\s,;/|\[\]()"]+', text)
    is_run_together = len(words) in (1, 3) and len("".join(words)) == 9
    return [
        "0" if word in ("_", ".", "-") else word
        for word in ("".join(words) if is_run_together else words)
    ]


def read_board(words: list[str]) -> list[int]:
    side = math.isqrt(len(words))
    if side**2 != len(words) or not 2 <= side <= MAX_SIDE:
        raise PositionError(f"a board has 4, 9, 16 and so on to 100 cells, not {len(words)}")
    tiles = [read_count(word, "a tile", len(words) - 1) for word in words]
    if (repeated := Counter(tiles).most_common(1)[0])[1] > 1:
        missing = min(set(range(len(tiles))) - set(tiles))
        raise PositionError(f"tile {repeated[0]} is repeated, and {missing} is missing")
    return tiles


def read_boards(path: Path) -> tuple[_Lines, str | None]:
    """The boards with the numbers of their lines, and the goal if the file gives one."""
    text = read_text(path)
    lines, goals = _goals_apart(path, content_lines(text))
    for comment in re.findall(r"(?im)^[#%].{0,80}?\bgoal\b[^0-9_\n]{0,20}([0-9_ ,/]+)", text):
        if _is_complete(words := board_words(comment)):
            goals.append(" ".join(words))
    if len(set(goals)) > 1:
        raise InputError(f"{path} gives two goals; give a file one")
    is_korfs = re.search(r"(?i)\bgoal\W+0\W+1\W+2\b|\bKorf\b", text)
    lines = _without_sizes(path, list(_with_squares_joined(without_titles(path, lines))))
    return _without_results(path, lines), goals[0] if goals else is_korfs and "blank-first"


def _is_complete(words: list[str]) -> bool:
    is_square = len(words) > 1 and math.isqrt(len(words)) ** 2 == len(words)
    return is_square and set(words) == set(map(str, range(len(words))))


def _goals_apart(path: Path, lines: _Lines) -> tuple[_Lines, list[str]]:
    """A board may be labelled as the start or the goal, on its first line or above it."""
    others, goals, at = list[tuple[int, str]](), [], 0
    while at < len(lines):
        (number, line), at = lines[at], at + 1
        label = _LABEL.fullmatch(line)
        if not label or re.search(r"[^\W\d_]|\.\.\.|…", label[2]):
            others.append((number, line))
            continue
        rows = [(number, label[2])] * bool(label[2])
        if label[1].lower() != "goal":
            others += rows
            continue
        following = [row for row in lines[at : at + 2 * MAX_SIDE + 1] if not _is_a_rule(row[1])]
        rows += following
        with at_line(path, number):
            board = next(_with_squares_joined(rows), (0, ""))[1]
            goals.append(" ".join(map(str, read_board(board_words(board)))))
        last = rows[board.count("\n")][0]
        at += sum(later <= last for later, _ in lines[at:])
    return others, goals


def _is_a_rule(line: str) -> bool:
    return len(line) > 3 and not line.strip("+-=| ")


def _with_squares_joined(lines: _Lines) -> Iterator[tuple[int, str]]:
    """Rows are one board if they hold each tile once, which boards of their own never do."""

    def width(line: str) -> int:
        return 3 if re.fullmatch(r"[0-8_.-]{3}", line) else len(board_words(line))

    lines, at = [(number, line) for number, line in lines if not _is_a_rule(line)], 0
    while at < len(lines):
        (number, first), side = lines[at], width(lines[at][1])
        rows = [line for _, line in lines[at : at + min(side, MAX_SIDE)]]
        # A square with a slip is joined too, so that the error can name the tile.
        is_square = [*map(width, rows)] == [side] * side and (
            _is_complete(board_words("\n".join(rows)))
            or not (_SIZE.fullmatch(first) or any(_offsets(board_words(row)) for row in rows))
        )
        rows = rows if is_square and rows else [first]
        yield number, "\n".join(rows)
        at += len(rows)


def _without_sizes(path: Path, lines: _Lines) -> _Lines:
    """A lone number is the side of the board below it, or at the top, how many boards there are."""
    boards = [line for line in lines if not _SIZE.fullmatch(line[1])]
    for at, (number, line) in enumerate(lines):
        if size := _SIZE.fullmatch(line):
            below = next((board for later, board in boards if later > number), "")
            side = math.isqrt(len(board_words(below)))
            if int(size[1]) != side and (at or line != str(len(boards))):
                raise InputError(
                    f"{path}, line {number}: {line} is neither the side of the board below it, "
                    "nor the number of boards"
                )
    return boards


def _offsets(words: list[str]) -> list[int]:
    """Where a whole board starts. Benchmark files put a number before it, and results after it."""
    cells = math.isqrt(len(words)) ** 2
    if not 0 < len(words) - cells <= 4 or cells < 9:
        return [0] * _is_complete(words)
    return [offset for offset in (0, 1) if _is_complete(words[offset : offset + cells])]


def _without_results(path: Path, lines: _Lines) -> _Lines:
    """A line that can be read in two ways is read as the file's other lines are."""
    split = [board_words(line) for _, line in lines]
    votes, boards = Counter(offset for words in split for offset in _offsets(words)), []
    are_all_tiles = all(set(words) == set(map(str, range(len(words)))) for words in split)

    def board_at(words: list[str], offset: int) -> str | None:
        offsets, cells = _offsets(words), math.isqrt(len(words)) ** 2
        if not offsets:  # so this names the fault
            is_numbered = cells >= 9 and 0 < len(words) - cells <= 4
            read_board(words[1 : 1 + cells] if is_numbered else words)
        if are_all_tiles and len(words) > cells + 1:
            raise PositionError(f"a board is square, with 4, 9 or 16 cells, not {len(words)}")
        if offset not in offsets or votes[offset] < max(votes[other] for other in offsets):
            return None
        if len(words) > cells:
            note_once(f"{path}: the numbers before and after each board are not used")
        return " ".join(words[offset : offset + cells])

    for (number, _), words in zip(lines, split, strict=True):
        names = "read from the first number", "from the second"
        layouts = {name: partial(board_at, words, offset) for offset, name in enumerate(names)}
        with at_line(path, number):
            boards.append((number, only_reading("the board", layouts, "leave one out")))
    return boards
