"""What `solve` shows for puzzles."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from plyground.clients.cli.output import compiling, note, print_json, print_row, showing_progress
from plyground.clients.terminal.text import harmless, joined
from plyground.engine.players.analysis import written_line
from plyground.engine.players.budget import Budget
from plyground.engine.players.puzzle_solver import (
    ALGORITHMS,
    UNINFORMED,
    Method,
    NoSolutionError,
    PuzzleSolver,
    SearchLimitError,
    Solution,
)
from plyground.games import InputError, Puzzle
from plyground.games.readers.numbers import plain
from plyground.games.users.sources import is_file_name

_WIDTHS = (4, 12, -7, 14, 14, 8, 0)
_COMPARISON_WIDTHS = (-9, -15, 12, -7, 14, 14, 8)
_COMPARISON_SECONDS = 2.0


def _figures(solver: PuzzleSolver, at: Any, found: Solution) -> dict[str, Any]:
    puzzle = solver.puzzle
    value = None if found.cost is None else plain(puzzle.solution_value(at, found.cost))
    bound = plain(puzzle.solution_value(at, found.bound))
    return {
        "value": value,
        "moves": None if found.moves is None else written_line(puzzle, at, found.moves),
        "optimal": found.optimal,
        "bound": bound,
        "gap": None if value is None else abs(value - bound),
        "nodes": found.generated,
        "expanded": found.expanded,
        "generated": found.generated,
        "seconds": found.seconds,
        "compiled": solver.backend(at).is_compiled,
    }


def _cells(value: float | None, found: Solution) -> tuple[str, ...]:
    counts = f"{found.expanded:,}", f"{found.generated:,}", f"{found.seconds:.3f}"
    return (
        "timed out" if value is None else f"{value:.10g}",
        "yes" if found.optimal else "no",
        *counts,
    )


def solve(
    puzzle: Puzzle[Any, Any], problems: list[Any], method: Method, budget: Budget, as_json: bool
) -> None:
    solver, failures = PuzzleSolver(puzzle, method), 0
    for number, at in enumerate(problems, 1):
        with compiling(puzzle.name):
            solver.prepare(at)
        try:
            found = solver.solve(at, budget)
        except (NoSolutionError, SearchLimitError) as error:
            if len(problems) == 1:
                raise
            failures += 1
            note(f"Problem {number}: {error}")
            if as_json:
                print_json(value=None, moves=None, optimal=False, error=str(error))
            continue
        figures = _figures(solver, at, found)
        if as_json:
            print_json(**figures)
            continue
        if number == failures + 1:
            print_row(
                ("#", "value", "optimal", "expanded", "generated", "seconds", "moves"), _WIDTHS
            )
        story = puzzle.describe_solution(at, found.moves) if found.moves is not None else ""
        moves = joined(figures["moves"] or [])
        is_picture = story is not None and "\n" in story
        print_row(
            (
                number,
                *_cells(figures["value"], found),
                harmless(moves if story is None or is_picture else story),
            ),
            _WIDTHS,
        )
        if is_picture and len(problems) == 1:
            print(f"\n{story}")
        if not found.optimal and found.bound:
            gap = "" if figures["gap"] is None else f", a gap of {figures['gap']:.10g}"
            print(f"      The bound is {figures['bound']:.10g}{gap}.")
    _check_all_solved(failures, problems)


def trace(
    puzzle: Puzzle[Any, Any],
    problems: list[Any],
    method: Method,
    budget: Budget,
    steps: int | None,
    svg_file: Path | None,
    as_json: bool,
) -> None:
    from plyground.clients.cli import traces
    from plyground.engine.players.traces.path_trace import USUAL_STEPS, TracingSolver

    traces.check_svg(svg_file, problems)
    solver, failures = TracingSolver(puzzle, method), 0
    for number, at in enumerate(problems, 1):
        with showing_progress("Searching as plain Python"):
            traced = solver.trace(at, budget.seconds, steps or USUAL_STEPS)
        if len(problems) > 1 and not as_json:
            print("\n" * (number > 1) + f"Problem {number}")
        found = traced.outcome
        if isinstance(found, Solution):
            traces.show_trace(traced, _figures(solver, at, found), svg_file, as_json)
            continue
        unsolved = {"value": None, "moves": None, "optimal": False, "error": str(found)}
        traces.show_trace(traced, unsolved, svg_file, as_json)
        if len(problems) == 1:
            raise found
        failures += 1
        note(f"Problem {number}: {found}")
    _check_all_solved(failures, problems)


def _check_all_solved(failures: int, problems: list[Any]) -> None:
    if failures:
        raise InputError(f"{failures} of the {len(problems)} problems were not solved")


def _methods(puzzle: Puzzle[Any, Any], at: Any, method: Method) -> Iterator[Method]:
    """Every heuristic under the searches that prove their result, and the best under the others."""
    solver = PuzzleSolver(puzzle, replace(method, algorithm=None, weight=1.0, dynamic_depth=None))
    offered = [
        name
        for name in solver.heuristics(at)
        if name not in ("none", *solver.profile.large_heuristics)
    ]
    heuristics = [method.heuristic] if method.heuristic else offered
    if is_file_name(str(method.heuristic)):
        heuristics += offered
    for algorithm in [method.algorithm] if method.algorithm else ALGORITHMS:
        base = method if algorithm == "astar" else replace(method, weight=1.0, dynamic_depth=None)
        if algorithm not in ("rtastar", method.algorithm):
            base = replace(base, horizon=Method.horizon)
        if algorithm in UNINFORMED:
            yield replace(base, algorithm=algorithm, heuristic="none")
        elif algorithm != "lcbb" or "lcbb" in (solver.algorithm, method.algorithm):
            wanted = (
                heuristics
                if algorithm in ("astar", "idastar", method.algorithm)
                else heuristics[:1]
            )
            yield from (replace(base, algorithm=algorithm, heuristic=name) for name in wanted)


def compare(
    puzzle: Puzzle[Any, Any], problems: list[Any], method: Method, budget: Budget, as_json: bool
) -> None:
    budget = budget if budget.seconds else Budget(_COMPARISON_SECONDS)
    for at in problems:
        if not as_json:
            headings = (
                "algorithm",
                "heuristic",
                "value",
                "optimal",
                "expanded",
                "generated",
                "seconds",
            )
            print_row(headings, _COMPARISON_WIDTHS)
        for trial in _methods(puzzle, at, method):
            solver, names = (
                PuzzleSolver(puzzle, trial),
                {"algorithm": trial.algorithm, "heuristic": trial.heuristic},
            )
            with compiling(puzzle.name):
                solver.prepare(at)
            try:
                found = solver.solve(at, budget)
            except SearchLimitError as error:
                if as_json:
                    print_json(**names, value=None, moves=None, optimal=False, error=str(error))
                else:
                    print_row((*names.values(), error), (*_COMPARISON_WIDTHS[:2], 0))
                continue
            figures = _figures(solver, at, found)
            if as_json:
                print_json(**names, **figures)
            else:
                print_row((*names.values(), *_cells(figures["value"], found)), _COMPARISON_WIDTHS)
