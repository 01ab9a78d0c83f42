"""The `bench` command."""

from typing import Annotated

from typer import Option

from plyground.clients.cli.arguments import AlgorithmName, AsJson, GameSpec
from plyground.clients.cli.output import compiling, print_json, print_row

_WIDTHS = (-24, 14, 8, 8, 10)


def bench(
    spec: GameSpec = "othello",
    depth: Annotated[int | None, Option(min=1, metavar="N", help="Plies to search.")] = None,
    algorithm: AlgorithmName = None,
    as_json: AsJson = False,
) -> None:
    """Show what each search enhancement saves."""
    from plyground.engine.knowledge.profile import profile_of
    from plyground.engine.players.bench import measure
    from plyground.engine.players.game_player import GamePlayer
    from plyground.games import InputError
    from plyground.games.game_type import type_of
    from plyground.games.users.files import open_game

    game = open_game(spec)
    if type_of(game).is_puzzle:
        raise InputError(f"for a puzzle, use: plyground solve {game.name} --compare")
    depth = depth or profile_of(game).bench_depth
    with compiling(game.name):
        GamePlayer(game, algorithm).prepare()
    if not as_json:
        print_row(
            (f"{game.spec}, depth {depth}", "nodes", "× nodes", "seconds", "nodes/s"), _WIDTHS
        )
    signature = 0
    for without, nodes, seconds in measure(game, algorithm, depth):
        signature = signature or nodes
        if as_json:
            print_json(game=game.spec, depth=depth, without=without, nodes=nodes, seconds=seconds)
        else:
            label = f"without {without}" if without else "everything on"
            figures = f"{nodes / signature:.2f}", f"{seconds:.3f}", f"{nodes / seconds / 1e6:.2f}M"
            print_row((label, f"{nodes:,}", *figures), _WIDTHS)
