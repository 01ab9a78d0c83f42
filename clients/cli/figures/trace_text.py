"""The steps of a path search as a table."""

from plyground.clients.cli.figures.maps import state_name
from plyground.clients.cli.figures.text import WIDTH, counted, figure, wrapped
from plyground.clients.terminal.text import joined
from plyground.engine.players.analysis import written_line
from plyground.engine.players.puzzle_solver import UNINFORMED, Solution
from plyground.engine.players.traces.path_trace import LOOKAHEAD_A_STEP, PathTrace
from plyground.engine.players.traces.steps import Step, Visit

_QUEUE = "The frontier is as the step leaves it, the next first, each with its f."
_STACK = (
    "A move back onto the path is left out. "
    "A child whose f is over the bound is cut, and the least such f is the next bound. "
    "The frontier is the stack, the next first, each with its f."
)
_LEGENDS = {
    "bfs": f"f is the number of moves. {_QUEUE}",
    "dfs": "f is the number of moves. No state is expanded twice. "
    "The frontier is the stack, the next first, each with its f.",
    "dijkstra": f"f = g. {_QUEUE}",
    "greedy": f"f = h. {_QUEUE}",
    "astar": f"f = g + h. {_QUEUE}",
    "lcbb": f"f = g + h. {_QUEUE} A dive goes out of turn to the best child, which stays in the "
    "frontier, in search of a solution to prune with.",
    "ids": f"f = g, which counts moves. {_STACK}",
    "idastar": f"f = g + h. {_STACK}",
}
_FEWEST_LISTED, _MOST_LINES_LISTED = 2, 3


def title(trace: PathTrace) -> str:
    method = trace.method
    names = {"given": "your heuristic", "own": "its own heuristic", "none": "no heuristic"}
    heuristic = names.get(str(method.heuristic), f"the {method.heuristic} heuristic")
    informed = f" with {heuristic}" * (method.algorithm not in UNINFORMED)
    return f"{trace.puzzle.name}: {method.algorithm}{informed}"


def _legend(trace: PathTrace) -> list[str]:
    method = trace.method
    if method.algorithm == "rtastar":
        return [
            "g is the cost walked. A neighbour's f is the step to it, plus what is stored for it "
            f"(*) or else what a lookahead finds, {counted(method.horizon, 'move')} deep "
            "(--horizon). It moves to the least f, and stores the second least as h of the "
            "state that it leaves."
        ]
    legend = _LEGENDS[str(method.algorithm)]
    if method.weight != 1:
        fading = f", with a weight that falls to 1 by depth {method.dynamic_depth}"
        legend = f"f = g + {method.weight:g} × h{fading * bool(method.dynamic_depth)}. {_QUEUE}"
    if method.algorithm in ("astar", "lcbb"):
        legend += " A child's h is at least its parent's less the step (pathmax)."
    if trace.puzzle.solution_value(trace.start, 1) != 1:
        legend += " The cost is the value that is given up."
    return ["g is the cost so far, and h the estimate of the rest.", legend]


def table(trace: PathTrace) -> list[str]:
    is_walk = trace.method.algorithm == "rtastar"
    heading = ["step", "at" if is_walk else "expands", "g", "h", "f", *["stores"] * is_walk]
    rows = [_cells(trace, number, step) for number, step in enumerate(trace.steps, 1)]
    widths = [max(len(row[at]) for row in [heading, *rows]) for at in range(len(heading))]

    def aligned(cells: list[str]) -> str:
        padded = zip(cells, widths, strict=False)
        return "".join(
            (cell.ljust(width) if at == 1 else cell.rjust(width)) + "  "
            for at, (cell, width) in enumerate(padded)
        )

    margin = len(aligned(heading))
    lines = [title(trace), *wrapped(_legend(trace)), ""]
    lines.append(aligned(heading) + ("neighbours" if is_walk else "frontier"))
    for before, step, row in zip([None, *trace.steps], trace.steps, rows, strict=False):
        if step.iteration and step.iteration != (before and before.iteration):
            lines.append(f"Iteration {step.iteration}: the bound is {figure(step.bound or 0)}")
        remarks = _remarks(trace, step, before, WIDTH - margin)
        lines += [aligned(row) + remarks[0], *(" " * margin + more for more in remarks[1:])]
    return lines + _memory(trace)


def _cells(trace: PathTrace, number: int, step: Step) -> list[str]:
    at = step.at
    name = state_name(trace, at) + " (dive)" * (step.kind == "dive")
    cells = [str(number), name, figure(at.g), figure(at.h) + "*" * at.is_stored, figure(at.f)]
    return [*cells, "" if step.stored is None else figure(step.stored)]


def _remarks(trace: PathTrace, step: Step, before: Step | None, room: int) -> list[str]:
    if step.kind == "goal":
        is_pruned = trace.method.algorithm == "lcbb"
        return ["the goal" + "; nothing left can be cheaper" * is_pruned]
    remarks = _listed(trace, "", step.frontier, step.frontier_size, room) or ["empty"]
    remarks += _listed(trace, "cut: ", step.beyond, len(step.beyond), room)
    if not step.iteration and step.bound is not None and step.bound != (before and before.bound):
        remarks.append(f"the best solution so far costs {figure(step.bound)}")
    return remarks


def _listed(trace: PathTrace, start: str, visits: list[Visit], count: int, room: int) -> list[str]:
    items = [f"{state_name(trace, v)} ({figure(v.f)}{'*' * v.is_stored})" for v in visits]
    lines = _filled(start, items, room)
    while len(lines) > _MOST_LINES_LISTED or len(items) < count:
        lines = _filled(start, [*items, f"and {count - len(items):,} more"], room)
        if len(lines) <= _MOST_LINES_LISTED or len(items) <= _FEWEST_LISTED:
            break
        items.pop()
    return lines


def _filled(start: str, items: list[str], room: int) -> list[str]:
    """As many to a line as fit."""
    lines = [start + item for item in items[:1]]
    for item in items[1:]:
        if len(lines[-1]) + 2 + len(item) <= room:
            lines[-1] += f"  {item}"
        else:
            lines.append(" " * len(start) + item)
    return lines


def _memory(trace: PathTrace) -> list[str]:
    """What RTA* has stored in the end."""
    latest = {step.at.position: step for step in trace.steps if step.stored is not None}
    items = [f"{state_name(trace, s.at)} ({figure(s.stored or 0)})" for s in latest.values()]
    return ["", *_filled("Stored: ", items, WIDTH)] if items else []


def ending(trace: PathTrace) -> list[str]:
    found, puzzle, lines = trace.outcome, trace.puzzle, []
    if trace.stopped_by == "time":
        lines.append("Stopped because --time ran out.")
    elif trace.stopped_by == "size":
        lines.append(f"Stopped at the limit of {counted(trace.size, 'step')}; --steps raises it.")
    elif trace.stopped_by:
        most = counted(trace.size * LOOKAHEAD_A_STEP, "expansion")
        lines.append(f"Stopped at the limit of {most} of lookahead; lower --horizon.")
    if not isinstance(found, Solution):
        return ["No solution was found."]
    if found.moves is not None and found.cost is not None:
        story = puzzle.describe_solution(trace.start, found.moves)
        if story is None or "\n" in story:
            story = joined(written_line(puzzle, trace.start, found.moves))
        value = puzzle.solution_value(trace.start, found.cost)
        worth = f", value {figure(value)}" * (value != found.cost)
        proof = "optimal" if found.optimal else "not proved optimal"
        lines.append(
            f"Solution: {story or 'no moves'} (cost {figure(found.cost)}{worth}; {proof})."
        )
    return [*lines, f"{found.expanded:,} expanded, {found.generated:,} generated."]
