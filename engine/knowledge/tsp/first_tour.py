"""Quick tours, for local search to start from."""

import math

import numpy as np

from plyground.games.puzzles.distances import Matrix


def nearest_neighbour_tour(distances: Matrix) -> list[int]:
    tour, visited = [0], np.zeros(len(distances))
    for _ in distances[1:]:
        visited[tour[-1]] = math.inf
        tour.append(int(np.argmin(distances[tour[-1]] + visited)))
    return tour


def patched_tour(distances: Matrix, successors: list[int]) -> list[int]:
    """Karp's: join an assignment's rings, the longest first, by swapping two cities' successors."""
    rings, seen = list[list[int]](), set[int]()
    for city in range(len(successors)):
        if city not in seen:
            rings.append(_ring(city, successors))
            seen.update(rings[-1])
    joined, *others = sorted(rings, key=len, reverse=True)
    following = np.array(successors)
    for ring in others:
        ours, theirs = np.array(joined)[:, None], np.array(ring)[None, :]
        added = distances[ours, following[theirs]] + distances[theirs, following[ours]]
        removed = distances[ours, following[ours]] + distances[theirs, following[theirs]]
        row, column = divmod(int(np.argmin(added - removed)), len(ring))
        following[[joined[row], ring[column]]] = following[[ring[column], joined[row]]]
        joined += ring
    return _ring(0, following.tolist())


def _ring(start: int, successors: list[int]) -> list[int]:
    ring = [start]
    while successors[ring[-1]] != start:
        ring.append(successors[ring[-1]])
    return ring
