"""Commands that ask the engine: `analyze` and `solve`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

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
from plyground.clients.cli.output import compiling, print_json, print_row

if TYPE_CHECKING:
    from plyground.engine import Analysis
    from plyground.games.interface import AnyGame

_ITERATION_WIDTHS = (5, 12, 14, 8, 0)
_SOLUTION_WIDTHS = (4, 12, 14, 8, 0)


def _score_text(found: "Analysis") -> str:
    return f"{found.score:+.7g} exact" if found.exact else f"{found.score:+.2f}"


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
    from plyground.engine.analysis import written_line
    from plyground.engine.budget import Budget
    from plyground.engine.search.state import Enhancements
    from plyground.engine.thinker import Task, Thinker
    from plyground.games.options import one_of

    game, at = set_up(spec, position, moves)
    budget = Budget(seconds_in(time), depth, nodes).or_default()
    use = Enhancements.without(*map(one_of(Enhancements.names()), without or []))
    thinker = Thinker(game, algorithm, threads=threads, use=use)
    with compiling(game.name):
        thinker.prepare()

    def show(found: "Analysis") -> None:
        line = joined(written_line(game, at, found.pv[:12]))
        cells = found.depth, _score_text(found), f"{found.nodes:,}", f"{found.seconds:.3f}", line
        print_row(cells, _ITERATION_WIDTHS)

    if not as_json:
        print(f"{game.draw(at)}\n")
        print_row(("depth", "score", "nodes", "seconds", "line"), _ITERATION_WIDTHS)
    found = thinker.think(Task(at, budget, report=None if as_json else show))
    pv = written_line(game, at, found.pv)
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
        print(f"\n{verdict} ({_score_text(found)}; {found.nodes:,} nodes in {found.seconds:.3f} s)")


def solve(
    spec: GameSpec,
    file: Annotated[
        Path | None, Argument(metavar="[FILE]", help="A position a line; - for standard input.")
    ] = None,
    position: PositionText = None,
    moves: MoveList = "",
    time: Time = None,
    algorithm: AlgorithmName = None,
    threads: Threads = 1,
    as_json: AsJson = False,
) -> None:
    """Find the exact value of positions."""
    from plyground.clients.text import joined
    from plyground.engine.analysis import written_line
    from plyground.engine.budget import Budget
    from plyground.engine.thinker import Task, Thinker
    from plyground.games import InputError

    if file and (position or moves):
        raise InputError("give either a file, or --position and --moves")
    game, at = set_up(spec, position, moves)
    positions = _read_positions(game, file) if file else [at]
    budget = Budget(seconds_in(time))
    thinker = Thinker(game, algorithm, threads=threads)
    with compiling(game.name):
        thinker.prepare()
    if not as_json:
        print_row(("#", "value", "nodes", "seconds", "moves"), _SOLUTION_WIDTHS)
    for number, at in enumerate(positions, 1):
        found = thinker.think(Task(at, budget))
        line = written_line(game, at, found.pv)
        if as_json:
            print_json(
                position=game.format_position(at),
                value=found.score,
                moves=line,
                optimal=found.exact,
                nodes=found.nodes,
                seconds=found.seconds,
            )
        else:
            cells = number, _score_text(found), f"{found.nodes:,}", f"{found.seconds:.3f}"
            print_row((*cells, joined(line)), _SOLUTION_WIDTHS)


def _read_positions(game: "AnyGame", file: Path) -> list[Any]:
    from plyground.games import InputError
    from plyground.games.textfile import at_line, content_lines, read_text

    positions = []
    for number, line in content_lines(read_text(file)):
        with at_line(file, number):
            positions.append(game.parse_position(line))
    if not positions:
        raise InputError(f"{file} holds no position")
    return positions
