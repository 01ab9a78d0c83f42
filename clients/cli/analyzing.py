"""The `analyze` command."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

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
from plyground.clients.cli.output import (
    compiling,
    note,
    print_json,
    print_row,
    score_text,
    showing_progress,
)

if TYPE_CHECKING:
    from plyground.engine.players.analysis import Analysis, Task
    from plyground.engine.players.game_player import GamePlayer
    from plyground.games.interface import AnyGame

_ITERATION_WIDTHS = (5, 12, 14, 8, 0)
_CHANCE_TITLES = "   win  gammon      bg  lose g lose bg"


def analyze(
    spec: GameSpec,
    position: PositionText = None,
    moves: MoveList = "",
    time: Time = None,
    depth: Annotated[int | None, Option(metavar="N", help="Plies to look ahead.")] = None,
    nodes: Annotated[int | None, Option(metavar="N", help="Positions to visit.")] = None,
    algorithm: AlgorithmName = None,
    evaluate: Annotated[
        str | None, Option(metavar="WHAT", help="trained, own, none, or FILE.py with evaluate().")
    ] = None,
    no_compile: NoCompile = False,
    threads: Threads = 1,
    without: Annotated[
        list[str] | None, Option(metavar="NAME", help="Switch off an enhancement; see bench.")
    ] = None,
    every_move: Annotated[
        bool, Option("--all", help="Score every legal move. In backgammon this is the default.")
    ] = False,
    tree: Annotated[
        bool, Option("--tree", help="Draw a small textbook search, of at most --nodes (500).")
    ] = False,
    svg_file: Annotated[
        Path | None, Option("--svg", metavar="FILE.svg", help="Draw the tree in this file too.")
    ] = None,
    enhancements: Annotated[
        list[str] | None,
        Option(
            "--with", metavar="NAME", help="Switch on an enhancement in the tree, such as hint."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find the best move. Without a limit, think for one second."""
    from plyground.clients.terminal.text import joined
    from plyground.engine.players.analysis import Task, written_line
    from plyground.engine.players.budget import Budget
    from plyground.engine.players.factory import player_for
    from plyground.engine.players.game_player import GamePlayer
    from plyground.engine.search.state import Enhancements
    from plyground.games import CHANCE, InputError
    from plyground.games.game_type import type_of
    from plyground.games.history import is_repetition
    from plyground.games.options import one_of

    game, at = set_up(spec, position, moves)
    kind, history = type_of(game), history_of(game, position, moves)
    budget = Budget(seconds_in(time), depth, nodes)
    if tree or svg_file:
        from plyground.clients.cli.figures.svg import check_name
        from plyground.clients.cli.trees import show_tree
        from plyground.engine.players.traces.game_tree import TreePlayer

        _check_tree_flags(game, every_move, bool(without), threads)
        check_name(svg_file)
        with showing_progress("Searching as plain Python"):
            drawn = TreePlayer(game, algorithm, evaluate, enhancements or []).tree(
                at, budget, history
            )
        usual = _fields(drawn.found, written_line(game, at, drawn.found.pv))
        show_tree(drawn, usual, svg_file, as_json)
        return
    if enhancements:
        raise InputError("--with is for --tree; any other search has every enhancement")
    budget = budget.or_default()
    if without and kind.is_puzzle:
        raise InputError("--without is not for puzzles; try solve --compare")
    if every_move and game.players != 2 and not kind.plays_for_payoff:
        raise InputError("--all is for games of two players, or those played for their payoffs")
    use = Enhancements.without(*map(one_of(Enhancements.names()), without or []))
    player = player_for(game, algorithm, evaluate=evaluate, may_compile=not no_compile, use=use)
    player.set_threads(threads)
    with compiling(game.name):
        player.prepare(at)

    is_over = is_repetition(game, history, at) or not game.legal_moves(at)
    has_choice = not is_over and game.to_move(at) != CHANCE
    is_usual = player.profile.ranks_all_moves and not (
        without or algorithm or evaluate or no_compile
    )
    if (every_move or is_usual) and has_choice and isinstance(player, GamePlayer):
        _list_moves(player, Task(at, budget, is_thorough=True, history=history), as_json)
        return
    shown, written = [], partial(score_text, is_payoff=kind.plays_for_payoff)

    def show(found: "Analysis") -> None:
        shown.append(found)
        line = joined(written_line(game, at, found.pv[:12]))
        cells = found.depth, written(found), f"{found.nodes:,}", f"{found.seconds:.3f}", line
        print_row(cells, _ITERATION_WIDTHS)

    if not as_json:
        print(f"{game.draw(at)}\n")
        print_row(("depth", "score", "nodes", "seconds", "line"), _ITERATION_WIDTHS)
    report = None if as_json else show
    found = player.think(Task(at, budget, report=report, is_thorough=True, history=history))
    if not kind.is_puzzle:
        _note_greatest_depth([found])
    pv = written_line(game, at, found.pv)
    if not as_json and pv and not shown:
        show(found)
    if as_json:
        print_json(**_fields(found, pv), compiled=player.is_compiled)
    else:
        verdict = (
            f"Best move: {pv[0]}" if pv else "The game is over" if is_over else "Before the roll"
        )
        print(f"\n{verdict} ({written(found)}; {found.nodes:,} nodes in {found.seconds:.3f} s)")


def _note_greatest_depth(results: "list[Analysis]") -> None:
    from plyground.engine.search.scores import MAX_DEPTH

    if any(found.depth >= MAX_DEPTH and not found.exact for found in results):
        note(
            f"The search has reached its greatest depth, {MAX_DEPTH} plies, without a proof. "
            "A score that is not exact is no value of the game; solve can look further."
        )


def _fields(found: "Analysis", pv: list[str]) -> dict[str, Any]:
    figures = {key: getattr(found, key) for key in ("score", "exact", "depth", "nodes", "seconds")}
    return {"move": pv[0] if pv else None, **figures, "pv": pv}


def _check_tree_flags(game: "AnyGame", every_move: bool, without: bool, threads: int) -> None:
    from plyground.games import InputError
    from plyground.games.game_type import type_of

    if type_of(game).is_puzzle:
        raise InputError(f"--tree is for games, and {game.name} is a puzzle; try solve --trace")
    if every_move:
        advice = "" if game.has_chance else "; with --algorithm minimax, none is cut off"
        raise InputError(f"--tree shows every move already, and takes no --all{advice}")
    if without:
        raise InputError("--tree is without every enhancement already; --with switches one on")
    if threads > 1:
        raise InputError("--tree follows one thread, so it takes no --threads")


def _list_moves(player: "GamePlayer", task: "Task", as_json: bool) -> None:
    from plyground.clients.terminal.text import joined
    from plyground.engine.players.analysis import written_line
    from plyground.games.game_type import type_of

    game, at, scored = player.game, task.position, player.score_moves(task)
    _note_greatest_depth(scored)
    rows = [_fields(found, written_line(game, at, found.pv)) for found in scored]
    for row, found in zip(rows, scored, strict=True):
        if chances := player.outlook(at, found):
            row["probabilities"] = chances
    totals = {key: sum(row[key] for row in rows) for key in ("nodes", "seconds")}
    if as_json:
        print_json(
            **rows[0] | totals | {"exact": all(row["exact"] for row in rows)},
            compiled=player.is_compiled,
            moves=rows,
        )
        return
    print(f"{game.draw(at)}\n")
    widths = (-max(4, *(len(row["move"]) for row in rows)), 12, 5, 0)
    print_row(("move", "score", "depth", _CHANCE_TITLES if chances else "line"), widths)
    for row, found in zip(rows, scored, strict=True):
        percents = "  ".join(f"{p:6.1%}" for p in row.get("probabilities", {}).values())
        score = score_text(found, 3 if percents else 2, is_payoff=type_of(game).plays_for_payoff)
        print_row((row["move"], score, found.depth, percents or joined(row["pv"][:12])), widths)
    print(
        f"\nBest move: {rows[0]['move']} ({totals['nodes']:,} nodes in {totals['seconds']:.3f} s)"
    )
