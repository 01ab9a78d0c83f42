"""Tells a file's format from its content, and lists its games."""

import json
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
from msgspec import structs

from plyground.engine.matches.files import backgammon, move_lists, othello
from plyground.games import InputError
from plyground.games.readers.textfile import decoded, note_skipped, read_bytes, without_gz
from plyground.protocol import records
from plyground.protocol.backgammon import mat, sgf
from plyground.protocol.othello import ggf, pgn, wthor
from plyground.protocol.othello import sgf as othello_sgf
from plyground.protocol.records import Record
from plyground.protocol.skipped import Skipped

_FORMATS = (
    (sgf, backgammon),
    (othello_sgf, othello),
    (ggf, othello),
    (mat, backgammon),
    (pgn, othello),
)


class ListedGame(NamedTuple):
    """Playing a game through takes time, so it waits until the game is asked for."""

    record: Callable[[], Record]
    unfit: str = ""
    """Why it cannot be played here, if it cannot."""


def list_games(path: Path) -> list[ListedGame]:
    """Our own records are not yet checked against the rules."""
    data = read_bytes(path)
    try:
        if without_gz(path).suffix.lower() == ".wtb" or wthor.looks_like(data):
            return _wthor_games(path, data)
        skipped = Skipped(text := decoded(data, path))
        games = _games_in(path, text, skipped)
    except (ValueError, RecursionError) as error:
        raise error if isinstance(error, InputError) else InputError(f"{path}: {error}") from None
    note_skipped(path, skipped.lines, "as no move")
    if not games:
        raise InputError(f"{path} holds no game")
    return games


def _games_in(path: Path, text: str, skipped: Skipped) -> list[ListedGame]:
    if re.match(r'[\s\[]*\{\s*("|$)', text):
        return _records_in(path, text, skipped)
    found = next(((format, kind) for format, kind in _FORMATS if format.looks_like(text)), None)
    games: list[Any] = found[0].read(text, skipped) if found else move_lists.read(path, text)
    record_of = (found[1] if found else othello).record_of
    return [ListedGame(partial(record_of, g, str(n)), g.unfit) for n, g in enumerate(games, 1)]


def _wthor_games(path: Path, data: bytes) -> list[ListedGame]:
    files = (file for file in path.parent.iterdir() if without_gz(file).name.lower() == "wthor.jou")
    names = next(map(read_bytes, files), b"")

    def record(index: int) -> Record:
        return othello.record_of(wthor.read(data, names, index), str(index + 1))

    return [ListedGame(partial(record, index)) for index in range(wthor.count(data))]


def _records_in(path: Path, text: str, skipped: Skipped) -> list[ListedGame]:
    """One after another, or in a list."""
    found, decoder, at = list[ListedGame](), json.JSONDecoder(), 0
    while True:
        end = start if (start := text.find("{", at)) >= 0 else len(text)
        if text[at:end].strip("[], \t\n"):
            skipped.add(at, end)
        if start < 0:
            return found
        content, at = decoder.raw_decode(text, start)
        if content.get("format") != records.FORMAT:
            raise InputError(f"{path} is JSON, but not a record of a match")
        if content.get("version") not in range(1, records.VERSION + 1):
            raise InputError(f"{path} is from a newer Plyground; upgrade to read it")
        found.append(ListedGame(partial(structs.replace, msgspec.convert(content, Record))))
