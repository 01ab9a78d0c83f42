"""The positions that games start from, so that deterministic players do not repeat one game."""

import contextlib
import dataclasses
import random
import re
from pathlib import Path
from typing import Any

from msgspec import Struct

from plyground.engine.tournament.config import Config
from plyground.engine.tournament.random_openings import generated_lines
from plyground.games import InputError, Puzzle
from plyground.games.history import is_repetition
from plyground.games.interface import AnyGame
from plyground.games.notes import note_once
from plyground.games.puzzle import Source, has_built_in_rules, read_problems
from plyground.games.readers.textfile import positions_in

_WORD = re.compile(r"""(?i)(?<![^\s,;])(?:["'(#]|(?!pass\b|roll\b|hold\b)[^\W\d_][^\s\d]{2})""")


class Opening(Struct, frozen=True):
    position: str
    moves: list[str]
    """Played from `position` before the players take over."""


def openings_for(config: Config, count: int) -> list[Opening]:
    """Up to `count` different ones. If there are fewer, they are to be used in turn."""
    game, luck = config.rules, random.Random(f"openings {config.seed}")
    if config.openings.plies and (config.openings.file or isinstance(game, Puzzle)):
        why = "they come from the file" if config.openings.file else f"{game.name} is a puzzle"
        note_once(f"Openings are not generated, since {why}")
    if isinstance(game, Puzzle):
        return [Opening(game.format_position(at), []) for at in _problems(game, config, count)]
    if config.openings.file:
        path = Path(config.openings.file)
        openings = positions_in(path, lambda line: _read_named(game, line, path))
        distinct = list({(o.position, *o.moves): o for o in openings}.values())
        if len(distinct) < len(openings):
            note_once(
                f"{path}: {len(openings) - len(distinct)} openings are repeats, and are left out"
            )
        return luck.sample(distinct, min(count, len(distinct)))
    start = game.format_position(game.start())
    lines = generated_lines(game, config.openings.plies, count, luck)
    return [Opening(start, moves) for moves in lines or [[]]]


def _problems(puzzle: Puzzle[Any, Any], config: Config, count: int) -> list[Any]:
    if config.openings.file:
        source = Source(Path(config.openings.file))
        problems = read_problems(puzzle, source)[:count]
        if source.notes:  # a position's text does not carry what the reader assumed
            raise InputError(f"openings.file: {source.notes[0]} Say so in the game's options too.")
        return problems
    if dataclasses.is_dataclass(puzzle) and hasattr(puzzle, "seed"):
        seeds = range(first := puzzle.seed + 100_003 * config.seed, first + count)
        return [dataclasses.replace(puzzle, seed=seed).start() for seed in seeds]
    return [puzzle.start()]


def _read_named(game: AnyGame, line: str, path: Path) -> Opening:
    """A name may stand before a colon, or follow. It starts with a word, as a slip does not."""
    before, colon, after = line.partition(":")
    unnamed = [after] if colon and _WORD.search(before) else []
    if (word := _WORD.search(line)) and word.start() and has_built_in_rules(game):
        unnamed.append(line[: word.start()].rstrip(" \t,;:-"))
    try:
        return _read(game, line)
    except InputError:
        for text in filter(str.strip, unnamed):
            with contextlib.suppress(InputError):
                opening = _read(game, text)
                note_once(f"{path}: the names of the openings are not used")
                return opening
        raise


def _read(game: AnyGame, line: str) -> Opening:
    """A line of moves, or a position."""
    moves: list[str] = []
    history: list[Any] = []
    try:
        start = position = game.parse_position(line)
    except InputError as not_a_position:
        start = position = game.start()
        try:
            if game.has_chance:
                raise not_a_position from None
            for before, move in game.parse_moves(line, start):
                moves.append(game.format_move(before, move))
                history.append(before)
                if is_repetition(game, history, position := game.play(before, move)):
                    break
        except InputError as error:
            raise InputError(
                f"it is neither a position ({not_a_position}) nor moves ({error})"
            ) from None
    if not game.legal_moves(position) or is_repetition(game, history, position):
        raise InputError("the game is already over")
    return Opening(game.format_position(start), moves)
