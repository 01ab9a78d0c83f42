"""Commands about the rules: `games`, `moves` and `perft`."""

import time
from typing import Annotated

from typer import Option

from plyground.clients.cli.arguments import (
    AsJson,
    GameSpec,
    MoveList,
    NoCompile,
    PositionText,
    history_of,
    set_up,
)
from plyground.clients.cli.output import compiling, print_json, print_row


def games(as_json: AsJson = False) -> None:
    """List the games and their options."""
    from plyground.games import game_names
    from plyground.games.options import format_value, options_of
    from plyground.games.registry import game_named, summary_of

    widths = (-max(map(len, game_names())), 0)
    for name in game_names():
        game = game_named(name)
        summary = summary_of(game)
        options = options_of(type(game))
        if as_json:
            described = {key: {"default": o.default, "help": o.help} for key, o in options.items()}
            print_json(name=name, summary=summary, players=game.players, options=described)
            continue
        print_row((name, summary), widths)
        for key, option in options.items():
            default = "" if option.default is None else f"={format_value(option.default, option)}"
            print_row(("", f"  {key}{default}: {option.help}"), widths)


def moves(
    spec: GameSpec, position: PositionText = None, moves: MoveList = "", as_json: AsJson = False
) -> None:
    """Show a position and its legal moves."""
    from plyground.clients.terminal.text import joined, number_text
    from plyground.engine.matches.results import REPETITION, result_of
    from plyground.games import CHANCE
    from plyground.games.history import is_repetition

    game, at = set_up(spec, position, moves)
    legal = {game.format_move(at, move): game.play(at, move) for move in game.legal_moves(at)}
    result = None if legal else result_of(game, at)
    if is_repetition(game, history_of(game, position, moves), at):
        legal, result = {}, result_of(game, at, reason=REPETITION)
    is_chance = not result and game.to_move(at) == CHANCE
    if as_json:
        print_json(
            position=game.format_position(at),
            to_move=None if result else game.turn_holder(at),
            chance=is_chance,
            result=result,
            moves=[
                {"move": move, "position": game.format_position(to)} for move, to in legal.items()
            ],
        )
        return
    print(f"{game.draw(at)}\n\nPosition: {game.format_position(at)}")
    if result:
        counts = result.payoffs if result.objective == "payoff" else None
        scores = (
            f"{game.seat_name(seat)} {number_text(score) if counts else format(score, 'g')}"
            for seat, score in enumerate(counts or result.scores)
        )
        how = " by repetition" * (result.reason == REPETITION)
        print(f"The game is over{how}: {', '.join(scores)}")
    else:
        mover, verb = game.seat_name(game.turn_holder(at)), "roll" if is_chance else "move"
        print(f"{mover} to {verb}: {joined(list(legal))}")


def perft(
    spec: GameSpec,
    depth: Annotated[int, Option(min=0, max=120, metavar="N", help="Plies to go down.")],
    no_compile: NoCompile = False,
    position: PositionText = None,
    moves: MoveList = "",
    as_json: AsJson = False,
) -> None:
    """Count the leaves of the move tree."""
    from plyground.engine.players.leaf_count import LeafCounter

    game, at = set_up(spec, position, moves)
    with compiling(game.name):
        count = LeafCounter(game, may_compile=not no_compile)
    began = time.perf_counter()
    nodes = count(at, depth)
    seconds = time.perf_counter() - began
    if as_json:
        print_json(depth=depth, nodes=nodes, seconds=seconds, compiled=count.is_compiled)
    else:
        print(f"{nodes:,} leaves in {seconds:.3f} s ({nodes / seconds / 1e6:.1f}M a second)")
