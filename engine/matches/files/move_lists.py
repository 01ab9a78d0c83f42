"""Othello games as people list them: a game on each line, or one over many."""

import re
from pathlib import Path
from typing import NamedTuple

from plyground.engine.matches.files.othello import othello_referee, play_transcript
from plyground.engine.matches.referee import Referee
from plyground.games import InputError
from plyground.games.interface import PASS_WORDS
from plyground.games.othello.game import split_transcript
from plyground.games.readers.textfile import at_line, content_lines, note_skipped
from plyground.games.registry import game_named
from plyground.protocol.othello import Transcript

_BOARD = re.compile(r"(?i)(?<![^\s:])((?:[-.XO*][ /]?){64}) {0,9}([XO*])(?![^\s;,])")
_NUMBER = re.compile(r"(?<![a-hA-H0-9-])([0-9]{1,3})[.)]+(?![0-9])")
_SQUARES = re.compile(rf"(?i)([a-h][1-8])+({'|'.join(PASS_WORDS)})?[a-h1-8]*")
_LIKE_A_MOVE = re.compile(r"(?i)([a-z][0-9]{1,2})+[a-z]?")


class _Line(NamedTuple):
    label: str
    position: str | None
    number: int | None
    """That its first move is given."""
    moves: list[str]
    rest: str


def _parsed(text: str) -> _Line:
    label, position = "", None
    if board := _BOARD.search(text):
        label, position, text = text[: board.start()], board[0], text[board.end() :]
    elif ":" in text and _SQUARES.search((parts := text.rpartition(":"))[2]):
        label, _, text = parts
    number = _NUMBER.search(text)
    words = re.sub(r'[,;"]', " ", _NUMBER.sub(" ", text)).split()
    squares = [at for at, word in enumerate(words) if _SQUARES.fullmatch(word)]
    is_move = [_LIKE_A_MOVE.fullmatch(word) or word.lower() in PASS_WORDS for word in words]
    # Whatever stands between or next to moves is a move too, and so an error if it is none.
    first, end = (squares[0], squares[-1] + 1) if squares else (len(words), len(words))
    while first and is_move[first - 1] and (squares or all(is_move)):
        first -= 1
    while is_move[end:] and is_move[end]:
        end += 1
    label = " ".join([label, *words[:first]]).strip(" :")
    moves = split_transcript(" ".join(words[first:end]))
    return _Line(label, position, number and int(number[1]), moves, " ".join(words[end:]))


def _fits(moves: list[str], position: object) -> bool:
    try:
        game_named("othello").after(" ".join(moves[:4]), position)
    except InputError:
        return False
    return True


def _starts_a_game(line: _Line, referee: Referee, is_a_game_a_line: bool) -> bool:
    """A line that could both open a game and go on with one does as most lines do."""
    if line.position or line.number == 1:
        return True
    if not _fits(line.moves, None) or (line.number and not line.label):
        return False
    may_go_on = not line.label and not (is_a_game_a_line and referee.moves)
    return not (may_go_on and _fits(line.moves, referee.position))


def read(path: Path, text: str) -> list[Transcript]:
    games: list[tuple[Transcript, Referee]] = []
    lines, skipped = [(*line, _parsed(line[1])) for line in content_lines(text)], []
    openings = [_fits(line.moves, None) for *_, line in lines if line.moves]
    is_a_game_a_line = 2 * sum(openings) > len(openings)
    for number, content, line in lines:
        if not (line.moves or line.position):
            skipped.append((number, content))
        else:
            with at_line(path, number):
                if not games or _starts_a_game(line, games[-1][1], is_a_game_a_line):
                    games.append(
                        (Transcript(position=line.position), othello_referee(line.position))
                    )
                    if len(names := re.split(r" (?:-|\N{EN DASH}|vs?\.?) ", line.label)) == 2:
                        games[-1][0].black, games[-1][0].white = names
                        line = line._replace(label="")
                play_transcript(games[-1][1], line.moves)
            games[-1][0].moves += line.moves
            skipped += [(number, words) for words in (line.label, line.rest) if words]
    if not games:
        raise InputError(
            f"{path} holds no game: expected a record, GGF, PGN, WTHOR, mat, SGF or moves"
        )
    note_skipped(path, skipped, "as no move")
    return [game for game, _ in games]
