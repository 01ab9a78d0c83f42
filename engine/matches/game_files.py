"""Files of games: our records, and Othello games as players keep them."""

import itertools
import json
import re
from pathlib import Path

import msgspec

from plyground.engine.matches.referee import Referee
from plyground.games import InputError, load_game
from plyground.games.interface import PASS_WORDS
from plyground.games.options import squeezed
from plyground.games.othello.game import split_transcript
from plyground.games.readers.textfile import at_line, content_lines, decoded, read_bytes
from plyground.protocol import records
from plyground.protocol.faults import UNPLAYED
from plyground.protocol.othello import Transcript, ggf, pgn, wthor
from plyground.protocol.records import Record


def read_games(path: Path) -> list[Record]:
    """The format is told from the content. Records are not yet checked against the rules."""
    data = read_bytes(path)
    try:
        if path.suffix.lower() == ".wtb" or wthor.looks_like(data):
            names = (file for file in path.parent.iterdir() if file.name.lower() == "wthor.jou")
            games = wthor.read(data, b"".join(map(read_bytes, names)))
        elif (text := decoded(data, path)).lstrip().startswith("{"):
            return _read_records(path, text)
        elif ggf.looks_like(text) or pgn.looks_like(text):
            games = (ggf if ggf.looks_like(text) else pgn).read(text)
        else:
            return _read_plain(path, text)
    except ValueError as error:
        raise error if isinstance(error, InputError) else InputError(f"{path}: {error}") from None
    found = []
    for number, game in enumerate(games, 1):
        try:
            found.append(record_of(game, str(number)))
        except InputError as error:
            raise InputError(f"{path}, game {number}: {error}") from None
    return found


def _read_records(path: Path, text: str) -> list[Record]:
    """One after another, on a line each or indented."""
    found, decoder, at = [], json.JSONDecoder(), 0
    while (at := text.find("{", at)) >= 0:
        content, at = decoder.raw_decode(text, at)
        if content.get("format") != records.FORMAT:
            raise InputError(f"{path} is JSON, but not a record of a match")
        if content.get("version") not in range(1, records.VERSION + 1):
            raise InputError(f"{path} is from a newer Plyground; upgrade to read it")
        found.append(msgspec.convert(content, Record))
    return found


def _read_plain(path: Path, text: str) -> list[Record]:
    """A game a line, or else one game over many lines. Move numbers and titles are skipped."""
    lines = [
        (number, re.sub(r"(?<![a-hA-H])\b\d+[.)]+|\s[-+]?\d+(-\d+)?$", " ", line).strip())
        for number, line in content_lines(text)
    ]
    lines = list(itertools.dropwhile(lambda line: not re.match(r"(?i)[a-h][1-8]", line[1]), lines))
    if not lines:
        raise InputError(f"{path} holds no game: expected a record, GGF, PGN, WTHOR or moves")
    is_a_game_a_line = 2 * sum(_is_an_opening(moves) for _, moves in lines) > len(lines)
    games = [[line] for line in lines] if is_a_game_a_line else [lines]
    found: list[Record] = []
    for game in games:
        referee = _othello_referee(None)
        for number, moves in game:
            with at_line(path, number):
                play_transcript(referee, split_transcript(moves))
        found.append(
            record_of(Transcript([entry.text for entry in referee.moves]), str(len(found) + 1))
        )
    return found


def _is_an_opening(moves: str) -> bool:
    try:
        load_game("othello").after(squeezed(moves)[:8])
    except InputError:
        return False
    return True


def _othello_referee(position: str | None) -> Referee:
    game = load_game("othello")
    referee = Referee(game, game.parse_position(position) if position else game.start())
    referee.start(0.0)
    return referee


def play_transcript(referee: Referee, moves: list[str]) -> None:
    """Passes may be written, left out, or added after the end."""
    for move in moves:
        is_pass = squeezed(move) in PASS_WORDS
        if "pass" in referee.legal and not is_pass:
            referee.play("pass", 0.0)
        if referee.result and not is_pass:
            raise InputError(f"{move[:20]!r} comes after the end of the game")
        if not referee.result:
            referee.play(move, 0.0)


def record_of(game: Transcript, id: str) -> Record:
    referee = _othello_referee(game.position)
    start = referee.game.format_position(referee.position)
    play_transcript(referee, [part for move in game.moves for part in split_transcript(move)])
    if not referee.result and game.margin is not None:
        referee.end(
            game.ending or "adjudicated", None if game.margin == 0 else int(game.margin < 0)
        )
    players: list[str | None] = [game.black, game.white]
    return Record(
        match=id,
        game="othello",
        players=players,
        position=start,
        log=referee.log,
        result=referee.result,
    )


def transcript_of(record: Record) -> Transcript:
    """For two-player Othello. A win that was not played out counts as all 64 discs."""
    game, result = load_game("othello"), record.result
    is_usual = record.position == game.format_position(game.start())
    transcript = Transcript([entry.text for entry in record.log if entry.kind == "move"])
    transcript.black, transcript.white = (name or "?" for name in record.players)
    transcript.position = None if is_usual else record.position
    if result and result.reason == "finished" and result.payoffs:
        transcript.margin = result.payoffs[0]
    elif result and result.reason != UNPLAYED:
        transcript.margin = 64 * (result.scores[0] - result.scores[1])
        transcript.ending = result.reason if result.reason in ("timeout", "agreed") else "resigned"
    return transcript
