"""Where a graph's places go on a map."""

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from plyground.games.puzzles.graph import Graph

_LAYOUT_ROUNDS = 60
_MOST_LAID_OUT = 200
"""More would take seconds, so they go on a circle."""


def roads_between(graph: Graph, places: Sequence[int]) -> dict[tuple[int, int], float]:
    """Their lengths, by their start and end."""
    wanted = set(places)
    return {
        (place, graph.ends[road]): graph.lengths[road]
        for place in places
        for road in range(graph.first_road[place], graph.first_road[place + 1])
        if graph.ends[road] in wanted
    }


def layout(graph: Graph, places: Sequence[int]) -> NDArray[np.float64]:
    """East and north for each of these: by the coordinates, or without any by the roads."""
    points = np.asarray(graph.points).reshape(-1, 3)
    if points.any() or len(places) < 2:
        return _flattened(points)[list(places)]
    if len(places) > _MOST_LAID_OUT:
        angles = np.linspace(0, 2 * np.pi, len(places), endpoint=False)
        return np.stack([-np.cos(angles), np.sin(angles)], axis=1)
    numbers = {place: number for number, place in enumerate(places)}
    roads = [(numbers[start], numbers[end]) for start, end in roads_between(graph, places)]
    return _laid_out(len(places), roads)


def _laid_out(count: int, roads: list[tuple[int, int]]) -> NDArray[np.float64]:
    """Points that are about as far apart as the roads between them are many (stress majorisation).

    Counting roads, and not their lengths, leaves room for the names.
    """
    hops = count * (1.0 - np.eye(count))
    for a, b in roads:
        hops[a, b] = hops[b, a] = 1
    for via in range(count):
        hops = np.minimum(hops, hops[:, via, None] + hops[via])
    hops = np.minimum(hops, hops[hops < count].max() + 1)  # between parts that no road joins
    centred = np.eye(count) - 1 / count
    sizes, axes = np.linalg.eigh(-centred @ hops**2 @ centred / 2)
    points: NDArray[np.float64] = axes[:, :-3:-1] * np.sqrt(np.abs(sizes[:-3:-1]))
    points += np.random.default_rng(0).normal(0, 0.05, points.shape)  # so that twins part
    weights = (1 - np.eye(count)) / np.maximum(hops, 1) ** 2
    for _, at in itertools.product(range(_LAYOUT_ROUNDS), range(count)):
        away = points[at] - points
        wanted = points + away * (hops[at] / (np.linalg.norm(away, axis=1) + 1e-9))[:, None]
        points[at] = weights[at] @ wanted / weights[at].sum()
    return points


def _flattened(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """East and north. Places on the globe are seen from above their middle, the origin."""
    if not points[:, 2].any():
        return points[:, :2]
    # On a sphere around c, |p|² - 2 c·p is the same for every p.
    squares = (points**2).sum(axis=1)
    up = -np.linalg.lstsq(points, squares - squares.mean(), rcond=None)[0]
    east = np.cross((0, 0, 1), up)
    axes = np.stack([east, np.cross(up, east)], axis=1)
    lengths = np.linalg.norm(axes, axis=0)
    return points @ (axes / lengths) if lengths.all() else points[:, 1:]
