"""The `solve` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from plyground.clients.cli.arguments import (
    AlgorithmName,
    AsJson,
    GameSpec,
    MoveList,
    NoCompile,
    PositionText,
    Threads,
    Time,
    history_of,
    seconds_in,
    set_up,
)
from plyground.clients.cli.output import compiling, note, print_json, print_row, score_text

if TYPE_CHECKING:
    from plyground.engine.players.budget import Budget
    from plyground.engine.players.puzzle_solver import Method
    from plyground.games.interface import AnyGame

_WIDTHS = (4, 16, 14, 8, 0)
_LONGEST_LINE = 128


def _for_puzzles(*names: str, metavar: str | None = None, help: str, **limits: Any) -> Any:
    return Option(*names, metavar=metavar, help=f"Puzzles: {help}", **limits)


def solve(
    spec: GameSpec,
    file: Annotated[
        Path | None,
        Argument(metavar="[FILE]", help="Positions or a problem; - for standard input."),
    ] = None,
    position: PositionText = None,
    moves: MoveList = "",
    time: Time = None,
    algorithm: AlgorithmName = None,
    no_compile: NoCompile = False,
    threads: Threads = 1,
    heuristic: Annotated[
        str | None, _for_puzzles(metavar="WHAT", help="a name, or FILE.py with heuristic().")
    ] = None,
    compare: Annotated[
        bool, _for_puzzles("--compare", help="try every algorithm and heuristic.")
    ] = False,
    trace: Annotated[
        bool, _for_puzzles("--trace", help="show each step of the search, and draw a map.")
    ] = False,
    steps: Annotated[
        int | None, _for_puzzles(metavar="N", min=1, help="where the trace stops; 200 without it.")
    ] = None,
    svg_file: Annotated[
        Path | None,
        _for_puzzles("--svg", metavar="FILE.svg", help="draw the trace's map in this file too."),
    ] = None,
    weight: Annotated[float, _for_puzzles(metavar="W", help="A* trusts h this many times.")] = 1.0,
    dynamic_depth: Annotated[
        int | None, _for_puzzles(metavar="N", min=1, help="the weight falls to 1 by this depth.")
    ] = None,
    horizon: Annotated[
        int, _for_puzzles(metavar="N", min=1, max=500, help="RTA*'s lookahead.")
    ] = 10,
    memory: Annotated[
        int,
        Option(
            metavar="MIB",
            min=1,
            max=1 << 20,
            help="The limit for best-first searches, and for listing the positions of your game.",
        ),
    ] = 2048,
    start: Annotated[
        str | None,
        Option("--from", metavar="PLACE", help="A route's or a tour's start, or X,Y on a grid."),
    ] = None,
    goal: Annotated[str | None, Option("--to", metavar="PLACE", help="Its end.")] = None,
    companion: Annotated[
        Path | None,
        Option(
            "--coordinates",
            "--map",
            metavar="FILE",
            help="A route's coordinates, or a scenario's map.",
        ),
    ] = None,
    directed: Annotated[
        bool, Option("--directed", help="Roads in a CSV file are one-way.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Find the exact value of positions, or the cheapest solution of puzzles."""
    from plyground.clients.cli import puzzles
    from plyground.engine.players.budget import Budget
    from plyground.engine.players.puzzle_solver import Method
    from plyground.games import InputError, Puzzle
    from plyground.games.game_type import type_of
    from plyground.games.puzzle import CompiledPuzzle, Source, read_problems
    from plyground.games.readers.textfile import positions_in

    game, at = set_up(spec, position, moves)
    source, budget = Source(file, companion, start, goal, directed), Budget(seconds_in(time))
    method = Method(
        algorithm, heuristic, weight, dynamic_depth, horizon, memory, may_compile=not no_compile
    )
    if source != Source() and (position or moves):
        raise InputError("give either --position and --moves, or a file or --from and --to")
    if source != Source(file) and not (isinstance(game, CompiledPuzzle) and game.has_places):
        raise InputError(f"--from, --to, --coordinates and --directed are not for {game.name}")
    is_traced = trace or svg_file is not None
    if steps and not is_traced:
        raise InputError("--steps is for --trace")
    if is_traced and not isinstance(game, Puzzle):
        raise InputError(f"--trace is for puzzles, and {game.name} is none; try analyze --tree")
    if is_traced and (compare or threads > 1):
        raise InputError("--trace follows one search, so it takes neither --compare nor --threads")
    if not isinstance(game, Puzzle):
        if compare or method != Method(algorithm, memory_mb=memory, may_compile=not no_compile):
            raise InputError(f"those options are for puzzles, and {game.name} is none")
        is_for_many = (algorithm or "").strip().lower() in ("maxn", "paranoid", "brs")
        if is_for_many and game.players == 2 and not type_of(game).plays_for_payoff:
            raise InputError(f"{algorithm} does not give the value of a game for two")
        positions = positions_in(file, game.parse_position) if file else [at]
        history = history_of(game, position, moves)
        _solve_positions(game, positions, history, method, threads, budget, as_json)
        return
    problems = [at] if source == Source() else read_problems(game, source)
    if threads > 1:
        note("A puzzle is searched on one thread, so --threads has no effect")
    for remark in source.notes:
        note(remark)
    if is_traced:
        puzzles.trace(game, problems, method, budget, steps, svg_file, as_json)
        return
    (puzzles.compare if compare else puzzles.solve)(game, problems, method, budget, as_json)


def _solve_positions(
    game: "AnyGame",
    positions: list[Any],
    history: list[Any],
    method: "Method",
    threads: int,
    budget: "Budget",
    as_json: bool,
) -> None:
    from plyground.clients.terminal.text import joined
    from plyground.engine.players.analysis import Task, written_line
    from plyground.engine.players.game_player import GamePlayer
    from plyground.engine.players.game_solver import GameSolver
    from plyground.engine.players.puzzle_solver import DEFAULT_MEMORY_MB
    from plyground.games import InputError

    player = GamePlayer(game, method.algorithm, threads=threads, may_compile=method.may_compile)
    solver = GameSolver(player, method.algorithm, method.memory_mb)
    if method.memory_mb != DEFAULT_MEMORY_MB and not solver.enumerates:
        raise InputError("--memory is for puzzles, and for a game of your own without --algorithm")
    with compiling(game.name):
        player.prepare()
    if not as_json:
        print_row(("#", "value", "nodes", "seconds", "moves"), _WIDTHS)
    for number, at in enumerate(positions, 1):
        found, proved_by, reason = solver.solve(Task(at, budget, history=history))
        line = written_line(game, at, found.pv if as_json else found.pv[:_LONGEST_LINE])
        if as_json:
            print_json(
                position=game.format_position(at),
                value=None if reason else found.score,
                moves=line,
                optimal=found.exact,
                nodes=found.nodes,
                seconds=found.seconds,
                compiled=player.is_compiled,
                method=proved_by,
                reason=reason,
            )
            continue
        value = "unknown" if reason else score_text(found)
        shown = joined(line) + " ..." * (len(line) < len(found.pv))
        ending = f"not solved: {reason}" if reason else shown
        print_row((number, value, f"{found.nodes:,}", f"{found.seconds:.3f}", ending), _WIDTHS)
