"""What a search has explored of a map, where a state is one number."""

from abc import ABC, abstractmethod
from itertools import accumulate
from typing import Any

from plyground.engine.players.puzzle_solver import Solution
from plyground.engine.players.traces.path_trace import PathTrace

EXPANDED, FRONTIER = "#bcd7f7", "#ffe2a8"


class Map(ABC):
    def __init__(self, trace: PathTrace) -> None:
        self.rules, found = trace.start.rules, trace.outcome
        self.start: int = trace.start.state[0]
        self.goal: int = self.rules.goal
        self.expanded: dict[int, int] = {}
        """The step at which each place was first expanded, or taken as the goal."""
        for number, step in enumerate(trace.steps, 1):
            self.expanded.setdefault(step.at.position.state[0], number)
        self.frontier = {position.state[0] for position in trace.waiting} - set(self.expanded)
        moves = found.moves if isinstance(found, Solution) else None
        self.path_name = "the path" if moves is not None else "the way to the last step"
        if moves is None:
            moves = trace.steps[-1].at.moves if trace.steps else ()
        line = accumulate(moves, trace.puzzle.play, initial=trace.start)
        self.path: list[int] = [position.state[0] for position in line]

    @staticmethod
    @abstractmethod
    def name(position: Any) -> str: ...

    @abstractmethod
    def text(self) -> list[str]: ...

    @abstractmethod
    def picture(self, title: str, result: str) -> str: ...

    def marks(self) -> dict[int, str]:
        """For each place that has one; the more important come later."""
        marks: dict[int, str] = {}
        layers = self.frontier, self.expanded, self.path, [self.goal], [self.start]
        for places, mark in zip(layers, "+o*GS", strict=True):
            for place in places:
                marks.pop(place, None)
                marks[place] = mark
        return marks

    def key(self) -> str:
        return f"S start, G goal, * {self.path_name}, o expanded, + frontier"

    def caption(self, result: str) -> str:
        return (
            "Expanded places are blue, and where there is room, numbered by step. The frontier is "
            f"yellow with a dashed edge. The thick line is {self.path_name}. {result}"
        )

    def paint(self, place: int) -> dict[str, object]:
        if place in self.frontier:
            return {"fill": FRONTIER, "stroke": "#8a5a00", "stroke_dasharray": "3 2"}
        return {"fill": EXPANDED if place in self.expanded else "white", "stroke": "#8a94a3"}
