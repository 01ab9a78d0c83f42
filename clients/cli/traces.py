"""What `solve --trace` shows."""

from pathlib import Path
from typing import Any

from plyground.clients.cli.figures import svg
from plyground.clients.cli.figures.maps import drawer_for, state_name
from plyground.clients.cli.figures.text import print_lines
from plyground.clients.cli.figures.trace_text import ending, table, title
from plyground.clients.cli.output import note, print_json
from plyground.engine.players.analysis import written_line
from plyground.engine.players.traces.path_trace import PathTrace
from plyground.engine.players.traces.steps import Step, Visit
from plyground.games import InputError


def check_svg(svg_file: Path | None, problems: list[Any]) -> None:
    svg.check_name(svg_file)
    if svg_file and len(problems) != 1:
        raise InputError(f"--svg draws one problem, and there are {len(problems)}")
    if svg_file and not drawer_for(problems[0]):
        raise InputError("--svg draws a map, which only route and grid have; --trace gives text")


def show_trace(
    trace: PathTrace, usual: dict[str, Any], svg_file: Path | None, as_json: bool
) -> None:
    """`usual` has the JSON keys of every solution."""
    drawer = drawer_for(trace.start)
    drawing, result = drawer and drawer(trace), ending(trace)
    if svg_file and drawing:
        svg.save(svg_file, drawing.picture(title(trace), " ".join(result)))
    if as_json:
        print_json(
            **usual,
            algorithm=trace.method.algorithm,
            heuristic=trace.method.heuristic,
            limit=trace.size,
            stopped=trace.stopped_by,
            steps=[_step_fields(trace, step) for step in trace.steps],
        )
    else:
        sketch = drawing.text() if drawing else []
        print_lines([*table(trace), "", *sketch, *[""] * bool(sketch), *result])
    if svg_file:
        note(f"The map is drawn in {svg_file}")


def _step_fields(trace: PathTrace, step: Step) -> dict[str, Any]:
    def fields(visit: Visit) -> dict[str, Any]:
        figures = {"g": visit.g, "h": visit.h, "f": visit.f}
        return {"state": state_name(trace, visit), **figures}

    extras = {"bound": step.bound, "iteration": step.iteration, "stored": step.stored}
    return {
        "kind": step.kind,
        **fields(step.at),
        "moves": written_line(trace.puzzle, trace.start, step.at.moves),
        "frontier": list(map(fields, step.frontier)),
        "frontier_size": step.frontier_size,
        **({"beyond": list(map(fields, step.beyond))} if step.iteration else {}),
        **{key: value for key, value in extras.items() if value is not None},
    }
