"""Jellyfish's `.mat`, which every backgammon program exports: a column for each player."""

import re

from plyground.protocol.backgammon import Action, Transcript
from plyground.protocol.skipped import Skipped

_GAME = re.compile(r"(?i)\s*game\s+\d+\s*")
_SCORES = re.compile(r"\s*(.{1,80}?)\s*:\s*\d+\s+(\S.{0,79}?)\s*:\s*\d+\s*")
_ACTION = re.compile(
    r"(?i)(?<![^\s)])(?:(?P<roll>[1-6][1-6]):|(?P<cube>(?:doubles|beavers|raccoons)(?: *=> *\d+)?"
    r"|takes|accepts|drops|passes|rejects)|(?P<end>wins|loses|losses|resigns|resigned)\b)"
)
_RIGHT_COLUMN = 20
"""What stands alone on a line and starts beyond this is the second player's."""
_LONGEST_LINE = 300


def looks_like(text: str) -> bool:
    has_game = re.search(r"(?im)^[ \t]{0,99}game[ \t]+\d+[ \t]*$", text)
    return bool(has_game and re.search(r"\d\)[ \t]{1,99}[1-6][1-6]:", text))


def read(text: str, skipped: Skipped) -> list[Transcript]:
    games, unfit, at = list[Transcript](), "", 0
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
        elif games and re.match(r"(?i)\s*(\d+\)|wins|los[es]|resign)", row):
            try:
                _read_row(games[-1], row)
            except ValueError as error:
                raise ValueError(f"line {skipped.line_at(start)}: {error}") from None
        elif not re.fullmatch(r"(?i)\s*(\d+ point match)?", row):
            skipped.add(start, at - 1)
    return games


def _scores_in(row: str) -> list[str] | None:
    found = not re.match(r"\s*(;|\d+\))", row) and _SCORES.fullmatch(row)
    return [found[1], found[2]] if found else None


def _read_row(game: Transcript, row: str) -> None:
    found = list(_ACTION.finditer(row))
    ends = [*(action.start() for action in found), len(row)]
    if not re.fullmatch(r"\s*(\d+\))?\s*", row[: ends[0]]) or len(found) > 2:
        raise ValueError(f"expected a roll and a move in each column, not {row.strip()[:40]!r}")
    for column, (action, end) in enumerate(zip(found, ends[1:], strict=True)):
        player = column if len(found) == 2 else int(action.start() > _RIGHT_COLUMN)
        rest = row[action.end() : end].strip()
        if action["roll"]:
            game.actions.append(Action(player, action["roll"], rest.strip("?")))
        elif action["cube"]:
            words = " ".join(action["cube"].lower().replace("=>", " to ").split())
            game.actions.append(Action(player, None, words))
        else:
            game.winner = player if action["end"].lower() == "wins" else 1 - player
            game.points = int([*re.findall(r"[0-9]{1,9}", rest), game.points][0])
