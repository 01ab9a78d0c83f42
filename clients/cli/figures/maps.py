"""The table of puzzles that have a map, and what a trace calls a state."""

from collections.abc import Callable
from typing import Any

from plyground.clients.cli.figures.grid_map import GridMap
from plyground.clients.cli.figures.region import Map
from plyground.clients.cli.figures.road_map import RoadMap
from plyground.clients.terminal.text import joined
from plyground.engine.players.analysis import written_line
from plyground.engine.players.traces.path_trace import PathTrace
from plyground.engine.players.traces.steps import Visit
from plyground.games.puzzle import Situation
from plyground.games.puzzles.grid import GridRules
from plyground.games.puzzles.knapsack import KnapsackRules
from plyground.games.puzzles.route import RouteRules
from plyground.games.puzzles.tiles import TileRules
from plyground.games.puzzles.tsp import TourRules

_MAPS: dict[type, type[Map]] = {GridRules: GridMap, RouteRules: RoadMap}
_NAMED_BY_MOVES = (KnapsackRules, TourRules)
"""Their positions' text is mostly the problem."""
_LONGEST_NAME, _WIDEST_WRITTEN_BOARD = 40, 4


def drawer_for(position: Any) -> Callable[[PathTrace], Map] | None:
    return _MAPS.get(type(position.rules)) if isinstance(position, Situation) else None


def state_name(trace: PathTrace, visit: Visit) -> str:
    """The place on a map; the position, if that is short; or else the moves from the start."""
    puzzle, rules = trace.puzzle, getattr(trace.start, "rules", None)
    if type(rules) in _MAPS:
        return _MAPS[type(rules)].name(visit.position)
    if isinstance(rules, TileRules) and rules.side <= _WIDEST_WRITTEN_BOARD:
        gap = " " * (rules.side > 3)
        rows = puzzle.draw(visit.position).replace(".", "_").split("\n")
        return "/".join(gap.join(row.split()) for row in rows)
    is_short = not isinstance(rules, _NAMED_BY_MOVES) and (
        len(puzzle.format_position(trace.start)) <= _LONGEST_NAME
    )
    if is_short:
        return " ".join(puzzle.format_position(visit.position).split())
    moves = written_line(puzzle, trace.start, visit.moves)
    kept = len(moves)
    while kept > 1 and len(joined(moves[-kept:])) > _LONGEST_NAME:
        kept = min(kept - 1, _LONGEST_NAME)
    return "… " * (kept < len(moves)) + joined(moves[-kept:]) or "start"
