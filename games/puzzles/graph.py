"""A road graph in flat arrays."""

import difflib
import functools
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from plyground.games.errors import PositionError, quoted
from plyground.games.native import Floats, Ints

Road: TypeAlias = tuple[str, str, float]


def folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def on_a_sphere(longitudes: ArrayLike, latitudes: ArrayLike) -> NDArray[np.float64]:
    """Points in space. The chord between two is a true distance, and cheaper than the arc."""
    east, north = np.radians(longitudes), np.radians(latitudes)
    return np.stack(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=1
    )


def in_a_plane(xs: ArrayLike, ys: ArrayLike) -> NDArray[np.float64]:
    return np.stack([xs, ys, np.zeros_like(xs)], axis=1, dtype=np.float64)


@dataclass(eq=False)
class Graph:
    names: Sequence[str]
    first_road: Ints
    """By place, and one more at the end."""
    ends: Ints
    lengths: Floats
    most_roads: int
    points: Floats
    """Three coordinates a place, scaled so that no road is shorter than the straight line."""

    @classmethod
    def of(
        cls,
        names: Sequence[str],
        starts: ArrayLike,
        ends: ArrayLike,
        lengths: ArrayLike,
        points: NDArray[np.float64] | None = None,
    ) -> "Graph":
        tails, heads = np.asarray(starts, np.int64), np.asarray(ends, np.int64)
        costs = np.asarray(lengths, np.float64)
        order = np.lexsort((costs, tails * len(names) + heads))
        tails, heads, costs = tails[order], heads[order], costs[order]
        # Of parallel roads only the shortest matters, and loops never do.
        is_kept = (np.diff(tails * len(names) + heads, prepend=-1) != 0) & (tails != heads)
        tails, heads, costs = tails[is_kept], heads[is_kept], costs[is_kept]
        degrees = np.bincount(tails, minlength=len(names))

        points = np.zeros((len(names), 3)) if points is None else points - points.mean(axis=0)
        straight = np.linalg.norm(points[tails] - points[heads], axis=1)
        ratios = costs[straight > 0] / straight[straight > 0]
        scale = ratios.min() * (1 - 1e-6) if ratios.size else 0.0  # less a margin for rounding
        return cls(
            names,
            np.concatenate([[0], np.cumsum(degrees)]).data,
            heads.data,
            cast(Floats, costs.data),
            int(degrees.max()),
            cast(Floats, (scale * points).ravel().data),
        )

    @classmethod
    def of_roads(
        cls,
        roads: Sequence[Road],
        is_directed: bool,
        points: dict[str, NDArray[np.float64]] | None = None,
    ) -> "Graph":
        """`points` goes by folded name."""
        numbers: dict[str, int] = {}
        names: list[str] = []
        places = []
        for name in (name for road in roads for name in road[:2]):
            places.append(numbers.setdefault(folded(name), len(names)))
            if places[-1] == len(names):
                names.append(" ".join(name.split()))
        starts, ends, lengths = places[::2], places[1::2], [length for _, _, length in roads]
        if not is_directed:
            starts, ends, lengths = starts + ends, ends + starts, lengths * 2
        if points and (unplaced := [name for name in names if folded(name) not in points]):
            raise PositionError(f"there are no coordinates for {quoted(unplaced[0])}")
        located = np.array([points[name] for name in numbers]) if points else None
        return cls.of(names, starts, ends, lengths, located)

    @functools.cached_property
    def _numbers(self) -> dict[str, int]:
        return {folded(name): place for place, name in enumerate(self.names)}

    def find(self, name: str) -> int:
        if (place := self._numbers.get(folded(name))) is not None:
            return place
        if self.names[0] == "1" and self.names[-1] == str(len(self.names)):
            raise PositionError(
                f"there is no place {quoted(name)}; they go from 1 to {self.names[-1]}"
            )
        near = difflib.get_close_matches(folded(name)[:60], self._numbers, n=1, cutoff=0.3)
        guess = f"; did you mean {self.names[self._numbers[near[0]]]}?" if near else ""
        raise PositionError(f"there is no place {quoted(name)}{guess}")
