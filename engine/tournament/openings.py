"""The positions that games start from, so that deterministic players do not repeat one game."""

import contextlib
import dataclasses
import random
import re
import statistics
from pathlib import Path
from typing import Any

from msgspec import Struct

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.tournament.config import Config
from plyground.games import InputError, Puzzle
from plyground.games.interface import AnyGame
from plyground.games.notes import note_once
from plyground.games.puzzle import Source, has_built_in_rules, read_problems
from plyground.games.readers.textfile import positions_in

_CANDIDATES_EACH = 3
_MOST_GENERATED = 2000
_JUDGING_NODES = 10_000
_WORD = re.compile(r"""(?i)(?<![^\s,;])(?:["'(#]|(?!pass\b|roll\b|hold\b)[^\W\d_][^\s\d]{2})""")


class Opening(Struct, frozen=True):
    position: str
    moves: list[str]
    """Played from `position` before the players take over."""


def openings_for(config: Config, count: int) -> list[Opening]:
    """Up to `count` different ones. If there are fewer, they are to be used in turn."""
    game, luck = config.rules, random.Random(f"openings {config.seed}")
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
    plies = config.openings.plies
    plies = profile_of(game).opening_plies() if plies is None else plies
    start = Opening(game.format_position(game.start()), [])
    if game.has_chance or not plies:  # the dice vary the games
        return [start]
    return [
        Opening(start.position, moves)
        for moves in _even_lines(game, plies, min(count, _MOST_GENERATED), luck)
    ] or [start]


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
    try:
        start = position = game.parse_position(line)
    except InputError as not_a_position:
        start = position = game.start()
        try:
            if game.has_chance:
                raise not_a_position from None
            for before, move in game.parse_moves(line, start):
                moves.append(game.format_move(before, move))
                position = game.play(before, move)
        except InputError as error:
            raise InputError(
                f"it is neither a position ({not_a_position}) nor moves ({error})"
            ) from None
    if not game.legal_moves(position):
        raise InputError("the game is already over")
    return Opening(game.format_position(start), moves)


def _even_lines(game: AnyGame, plies: int, count: int, luck: random.Random) -> list[list[str]]:
    lines: dict[str, tuple[Any, list[str]]] = {}
    wanted = _CANDIDATES_EACH * count + 10
    for _ in range(3 * wanted):
        position = game.start()
        moves: list[str] = []
        while len(moves) < plies and (legal := game.legal_moves(position)):
            moves.append(game.format_move(position, move := luck.choice(legal)))
            position = game.play(position, move)
        if game.legal_moves(position) and len(lines) < wanted:
            lines.setdefault(game.format_position(position), (position, moves))
    player = GamePlayer(game)
    player.prepare()
    nodes = _JUDGING_NODES if player.is_compiled else 200
    budget = Budget(nodes=nodes // 10 if player.evaluation.word == "none" else nodes)
    judged = [(player.think(Task(at, budget)), moves) for at, moves in lines.values()]
    judged = [
        (found, moves) for found, moves in judged if not (found.exact and found.score)
    ] or judged
    even = (
        statistics.median(found.score for found, _ in judged) if game.players > 2 and judged else 0
    )
    chosen = [
        moves for _, moves in sorted(judged, key=lambda pair: abs(pair[0].score - even))[:count]
    ]
    luck.shuffle(chosen)
    return chosen
