"""The `analyze` command."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

from plyground.clients.cli.arguments import (
    AlgorithmName,
    AsJson,
    GameSpec,
    MoveList,
    PositionText,
    Threads,
    Time,
    seconds_in,
    set_up,
)
from plyground.clients.cli.output import compiling, print_json, print_row, score_text

if TYPE_CHECKING:
    from plyground.engine import Analysis

_ITERATION_WIDTHS = (5, 12, 14, 8, 0)


def analyze(
    spec: GameSpec,
    position: PositionText = None,
    moves: MoveList = "",
    time: Time = None,
    depth: Annotated[int | None, Option(metavar="N", help="Plies to look ahead.")] = None,
    nodes: Annotated[int | None, Option(metavar="N", help="Positions to visit.")] = None,
    algorithm: AlgorithmName = None,
    threads: Threads = 1,
    without: Annotated[
        list[str] | None, Option(metavar="NAME", help="Switch off an enhancement; see bench.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find the best move. Without a limit, think for one second."""
    from plyground.clients.text import joined
    from plyground.engine.analysis import Task, written_line
    from plyground.engine.budget import Budget
    from plyground.engine.search.state import Enhancements
    from plyground.engine.thinker import Thinker
    from plyground.engine.thinkers import thinker_for
    from plyground.games import InputError
    from plyground.games.options import one_of

    game, at = set_up(spec, position, moves)
    budget = Budget(seconds_in(time), depth, nodes).or_default()
    if without and game.players == 1:
        raise InputError("--without is not for puzzles; try solve --compare")
    use = Enhancements.without(*map(one_of(Enhancements.names()), without or []))
    thinker = Thinker(game, algorithm, use=use) if without else thinker_for(game, algorithm)
    thinker.set_threads(threads)
    with compiling(game.name):
        thinker.prepare(at)

    shown = []

    def show(found: "Analysis") -> None:
        shown.append(found)
        line = joined(written_line(game, at, found.pv[:12]))
        cells = found.depth, score_text(found), f"{found.nodes:,}", f"{found.seconds:.3f}", line
        print_row(cells, _ITERATION_WIDTHS)

    if not as_json:
        print(f"{game.draw(at)}\n")
        print_row(("depth", "score", "nodes", "seconds", "line"), _ITERATION_WIDTHS)
    found = thinker.think(Task(at, budget, report=None if as_json else show))
    pv = written_line(game, at, found.pv)
    if not as_json and pv and not shown:
        show(found)
    if as_json:
        figures = {
            key: getattr(found, key) for key in ("score", "exact", "depth", "nodes", "seconds")
        }
        print_json(move=pv[0] if pv else None, **figures, pv=pv)
    else:
        verdict = (
            f"Best move: {pv[0]}"
            if pv
            else "Before the roll"
            if game.legal_moves(at)
            else "The game is over"
        )
        print(f"\n{verdict} ({score_text(found)}; {found.nodes:,} nodes in {found.seconds:.3f} s)")
