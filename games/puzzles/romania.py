"""The map of Romania from Russell and Norvig's Artificial Intelligence: A Modern Approach."""

import functools

from plyground.games.puzzles.graph import Graph, folded, in_a_plane

_ROADS = {
    "Arad": {"Zerind": 75, "Sibiu": 140, "Timisoara": 118},
    "Bucharest": {"Fagaras": 211, "Pitesti": 101, "Giurgiu": 90, "Urziceni": 85},
    "Craiova": {"Drobeta": 120, "Rimnicu Vilcea": 146, "Pitesti": 138},
    "Hirsova": {"Urziceni": 98, "Eforie": 86},
    "Iasi": {"Vaslui": 92, "Neamt": 87},
    "Lugoj": {"Timisoara": 111, "Mehadia": 70},
    "Mehadia": {"Drobeta": 75},
    "Oradea": {"Zerind": 71, "Sibiu": 151},
    "Rimnicu Vilcea": {"Sibiu": 80, "Pitesti": 97},
    "Sibiu": {"Fagaras": 99},
    "Urziceni": {"Vaslui": 142},
}

# Roughly where the book's sketch has them, east and north of Bucharest. It is not true to life.
_PLACES = {
    "Arad": (-31, 17),
    "Bucharest": (0, 0),
    "Craiova": (-15, -4),
    "Drobeta": (-24, -3),
    "Eforie": (16, -3),
    "Fagaras": (-10, 12),
    "Giurgiu": (-3, -6),
    "Hirsova": (13, 2),
    "Iasi": (7, 18),
    "Lugoj": (-24, 5),
    "Mehadia": (-23, 1),
    "Neamt": (1, 21),
    "Oradea": (-27, 24),
    "Pitesti": (-8, 4),
    "Rimnicu Vilcea": (-17, 8),
    "Sibiu": (-19, 13),
    "Timisoara": (-31, 8),
    "Urziceni": (6, 2),
    "Vaslui": (11, 12),
    "Zerind": (-29, 20),
}


@functools.cache
def romania() -> Graph:
    roads = [(start, end, length) for start, ends in _ROADS.items() for end, length in ends.items()]
    points = in_a_plane(*zip(*_PLACES.values(), strict=True))
    return Graph.of_roads(roads, False, dict(zip(map(folded, _PLACES), points, strict=True)))
