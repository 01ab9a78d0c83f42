"""Jellyfish's `.mat`, which every backgammon program exports: a column for each player.

A `.gam` is one such game, with the bare names in place of its heading.
"""

import re

from plyground.protocol.backgammon import Action, Transcript
from plyground.protocol.skipped import Skipped

_GAME = re.compile(r"(?i)\s*game\s+\d+\s*")
_SCORES = re.compile(r"\s*(.{1,80}?)\s*:\s*\d+\s+(\S.{0,79}?)\s*:\s*\d+\s*")
_NAMES = re.compile(r"\s*([^\s;].{0,79}?)\s{2,}(\S.{0,79})")
_NUMBER = re.compile(r"(?<!\S)\d+\)")
_HEADER = re.compile(r'(?i)\s*(\d+ point match|;\s*\[[\w -]+ ".*"\])?')
_ACTION = re.compile(
    r"(?i)(?<![^\s)])(?:(?P<roll>[1-6][1-6]):|(?P<cube>(?:doubles|beavers|raccoons)(?: *=> *\d+)?"
    r"|takes|accepts|drops|passes|rejects)|(?P<end>wins|loses|losses|resigns|resigned)\b)"
)
_RIGHT_COLUMN = 20
"""What stands alone on a line and starts beyond this is the second player's."""
_LONGEST_LINE = 300


def looks_like(text: str) -> bool:
    return bool(re.search(r"\d\)[ \t]{1,99}[1-6][1-6]:", text))


def read(text: str, skipped: Skipped) -> list[Transcript]:
    games, unfit, at = list[Transcript](), "", 0
    is_one_game = not any(map(_GAME.fullmatch, text.split("\n")))
    games += [Transcript()] * is_one_game
    for line in text.split("\n"):
        start, at, row = at, at + len(line) + 1, line.expandtabs().rstrip()
        if len(row) > _LONGEST_LINE:
            raise ValueError(f"line {skipped.line_at(start)}: it is too long for a match file")
        variant = re.search(r'(?i)variation +"(?!backgammon)(.*?)"|set pos', row)
        if variant and row.lstrip().startswith(";"):
            unfit = f"it is {variant[1]!r}" if variant[1] else "it starts from a set-up position"
            if games and not games[-1].actions:
                games[-1].unfit, unfit = unfit, ""
        elif _GAME.fullmatch(row):
            games.append(Transcript(unfit=unfit))
        elif games and not games[-1].actions and (scores := _scores_in(row)):
            games[-1].names = scores
        elif is_one_game and not games[0].actions and (names := _names_in(row)):
            games[0].names = names
        elif games and re.match(r"(?i)\s*(\d+\)|wins|los[es]|resign)", row):
            try:
                _read_row(games[-1], row)
            except ValueError as error:
                raise ValueError(f"line {skipped.line_at(start)}: {error}") from None
        elif not _HEADER.fullmatch(row):
            skipped.add(start, at - 1)
    return games


def _scores_in(row: str) -> list[str] | None:
    found = not re.match(r"\s*(;|\d+\))", row) and _SCORES.fullmatch(row)
    return [found[1], found[2]] if found else None


def _names_in(row: str) -> list[str] | None:
    found = not _NUMBER.search(row) and _NAMES.fullmatch(row)
    return [found[1], found[2]] if found else None


def _read_row(game: Transcript, row: str) -> None:
    # Some sites number a resignation again, in the middle of the row.
    row = _NUMBER.sub(lambda number: " " * len(number[0]), row)
    found = list(_ACTION.finditer(row))
    ends = [*(action.start() for action in found), len(row)]
    turns = [action for action in found if not action["end"]]
    if row[: ends[0]].strip() or len(turns) > 2 or len(found) - len(turns) > 2:
        raise ValueError(f"expected a roll and a move in each column, not {row.strip()[:40]!r}")
    for action, end in zip(found, ends[1:], strict=True):
        player = _player_of(action, found)
        rest = row[action.end() : end].strip()
        if action["roll"]:
            game.actions.append(Action(player, action["roll"], rest.strip("?")))
        elif action["cube"]:
            words = " ".join(action["cube"].lower().replace("=>", " to ").split())
            game.actions.append(Action(player, None, words))
        else:
            game.winner = player if action["end"].lower() == "wins" else 1 - player
            game.points = int([*re.findall(r"[0-9]{1,9}", rest), game.points][0])


def _player_of(action: re.Match[str], row: list[re.Match[str]]) -> int:
    """Two turns are one for each player, and so are a loss and a win."""
    alike = [other for other in row if bool(other["end"]) == bool(action["end"])]
    pair = alike if len(alike) == 2 else row
    return pair.index(action) if len(pair) == 2 else int(action.start() > _RIGHT_COLUMN)
