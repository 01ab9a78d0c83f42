"""Enumeration against brute force, on seeded random graphs."""

import itertools
import math
import random
from dataclasses import dataclass
from fractions import Fraction

import pytest
from helpers import long

from plyground.engine import Engine
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.enumerator import Enumerator
from plyground.engine.search.enumeration import chains
from plyground.games import CHANCE, Game


@dataclass
class Maze(Game):
    """A position is a node's number, and a move the index of one of its edges."""

    movers: list
    edges: list
    """By node, pairs of a child and its odds."""
    ends: dict
    players: int = 2
    objective: str = "payoff"
    draw_by_repetition: int | None = None
    name = "maze"

    @property
    def has_chance(self):
        return CHANCE in self.movers

    def start(self):
        return 0

    def to_move(self, node):
        return self.movers[node] if node < len(self.movers) else 0

    def legal_moves(self, node):
        return [] if node in self.ends else list(range(len(self.edges[node])))

    def play(self, node, move):
        return self.edges[node][move][0]

    def odds(self, node, roll):
        return self.edges[node][roll][1]

    def payoffs(self, node):
        return self.ends[node]

    def worth(self, node):
        payoffs = self.ends[node]
        if self.objective == "payoff" or self.players == 1:
            return [Fraction(payoff) for payoff in payoffs]
        lead = (payoffs[0] > payoffs[1]) - (payoffs[0] < payoffs[1])
        return [lead, -lead]


def random_maze(seed, size, *, chance, players=2, is_zero_sum=True, may_cycle=True, **rules):
    luck = random.Random(seed)
    movers = [CHANCE if luck.random() < chance else luck.randrange(players) for _ in range(size)]
    edges = [
        [
            (luck.randrange(0 if may_cycle else node + 1, size + 3), luck.randint(1, 3))
            for _ in range(luck.randint(1, 3))
        ]
        for node in range(size)
    ]
    ends = {end: [luck.randint(-6, 6) / 2 for _ in range(players)] for end in range(size, size + 3)}
    if is_zero_sum and players == 2:
        ends = {end: [own, -own] for end, (own, _) in ends.items()}
    return Maze(movers, edges, ends, players, **rules)


def chain_value(maze, choices):
    """For seat 0, by dense Gauss-Jordan elimination in fractions."""
    following = [
        edges if choice is None else [edges[choice]]
        for edges, choice in zip(maze.edges, choices, strict=True)
    ]
    ending = set(maze.ends)
    for _ in following:
        ending |= {node for node, edges in enumerate(following) if ending & {c for c, _ in edges}}
    size = len(following)
    rows = [[Fraction(row == column) for column in range(size + 1)] for row in range(size)]
    for node in ending - set(maze.ends):
        for child, ways in following[node]:
            chance = Fraction(ways, sum(ways for _, ways in following[node]))
            if child in maze.ends:
                rows[node][size] += chance * maze.worth(child)[0]
            else:
                rows[node][child] -= chance
    for node in range(size):
        pivot = rows[node] = [entry / rows[node][node] for entry in rows[node]]
        for other, row in enumerate(rows):
            if other != node and row[node]:
                rows[other] = [own - row[node] * entry for own, entry in zip(row, pivot)]  # noqa: B905
    return rows[0][size]


def best_of_all_strategies(maze, first_move=None):
    """For the seat that holds the turn. Such games have best strategies that need no memory."""

    def strategies(seat):
        options = [
            range(len(edges)) if mover == seat else [None]
            for mover, edges in zip(maze.movers, maze.edges, strict=True)
        ]
        if first_move is not None and maze.movers[0] == seat:
            options[0] = [first_move]
        return list(itertools.product(*options))

    holder = maze.turn_holder(0)
    return max(
        min(
            (1 - 2 * holder)
            * chain_value(maze, [b if a is None else a for a, b in zip(own, other, strict=True)])
            for other in strategies(1 - holder)
        )
        for own in strategies(holder)
    )


def tree_values(maze, node, history):
    """For each seat, by following every line."""
    if node in maze.ends:
        return maze.worth(node)
    if history.count(node) + 1 == maze.draw_by_repetition:
        return [0] * maze.players
    below = [tree_values(maze, child, [*history, node]) for child, _ in maze.edges[node]]
    if maze.movers[node] != CHANCE:
        return max(below, key=lambda values: values[maze.movers[node]])
    odds = [Fraction(ways, sum(w for _, w in maze.edges[node])) for _, ways in maze.edges[node]]
    return [sum(map(Fraction.__mul__, odds, seat)) for seat in zip(*below, strict=True)]


def enumerated(game, position=0, history=()):
    enumerator = Enumerator(game, Task(position, Budget(), history=history), 64)
    enumerator.work(math.inf)
    return enumerator.proof or enumerator.failure()


def through_the_engine(game, position=0, history=()):
    return Engine(game, compile=False).solve(position, history=history)


SOLVERS = [(enumerated, 8), long(enumerated, 100), long(through_the_engine, 20)]


@pytest.mark.parametrize(("solver", "count"), SOLVERS)
@pytest.mark.parametrize("chance", [0, 0.35])
@pytest.mark.parametrize(("players", "objective"), [(1, "payoff"), (2, "payoff"), (2, "win")])
def test_with_cycles_the_value_is_that_of_the_best_strategies(
    solver, count, chance, players, objective
):
    for seed in range(count):
        maze = random_maze(seed, 6, chance=chance, players=players, objective=objective)
        found, value = solver(maze), best_of_all_strategies(maze)
        assert (found.exact, found.score) == (True, pytest.approx(value, abs=1e-12)), seed
        assert best_of_all_strategies(maze, found.move) == value, seed


def random_history(maze, seed):
    luck, history, node = random.Random(seed), [], 0
    for _ in range(luck.randrange(9)):
        onward = [
            child
            for child, _ in maze.edges[node]
            if child not in maze.ends
            and [*history, node].count(child) + 1 < maze.draw_by_repetition
        ]
        if onward:
            history, node = [*history, node], luck.choice(onward)
    return node, history


@pytest.mark.parametrize(("solver", "count"), SOLVERS)
@pytest.mark.parametrize("chance", [0, 0.3])
@pytest.mark.parametrize(("players", "is_zero_sum"), [(1, True), (2, True), (2, False), (3, False)])
def test_a_rule_of_repetition_counts_the_history(solver, count, chance, players, is_zero_sum):
    for seed in range(count):
        maze = random_maze(seed, 5, chance=chance, players=players, is_zero_sum=is_zero_sum)
        maze.draw_by_repetition = 2 + seed % 2
        node, history = random_history(maze, seed)
        value = tree_values(maze, node, history)[maze.turn_holder(node)]
        found = solver(maze, node, history)
        assert (found.exact, found.score) == (True, pytest.approx(value, abs=1e-12)), seed
        if found.move is not None:
            after = tree_values(maze, maze.play(node, found.move), [*history, node])
            assert after[maze.movers[node]] == value, seed


@pytest.mark.parametrize("players", [2, 3])
def test_without_cycles_each_seat_plays_for_its_own_payoff(players):
    for seed in range(60):
        maze = random_maze(seed, 9, chance=0.3, players=players, is_zero_sum=False, may_cycle=False)
        assert enumerated(maze).score == pytest.approx(
            tree_values(maze, 0, [])[maze.turn_holder(0)]
        )


def test_the_best_line_of_a_forced_result_reaches_it():
    lines = 0
    for seed in range(200):
        maze, node = random_maze(seed, 12, chance=0), 0
        if (found := enumerated(maze)).score:
            for move in found.pv:
                node = maze.play(node, move)
            assert maze.ends[node][maze.movers[0]] == found.score
            lines += 1
    assert lines > 50


def test_a_large_component_is_iterated_to_the_same_values(monkeypatch):
    mazes = [random_maze(seed, 30, chance=0.7) for seed in range(10)]
    eliminated = [enumerated(maze).score for maze in mazes]
    monkeypatch.setattr(chains, "_ITERATED_FROM", 1)
    assert [enumerated(maze).score for maze in mazes] == pytest.approx(eliminated, abs=1e-12)


@pytest.mark.parametrize("sixes", [30, 400])
def test_a_chance_too_small_for_a_float_still_comes_in_the_end(sixes):
    """Take 1, or try for many sixes in a row as often as you like, which pays 2."""
    edges = [[(sixes + 2, 1), (1, 1)], *([(0, 5), (node + 2, 1)] for node in range(sixes))]
    maze = Maze([0] + [CHANCE] * sixes, edges, {sixes + 1: [2], sixes + 2: [1]}, players=1)
    found = enumerated(maze)
    assert (found.move, found.score) == (1, 2)


def test_a_gamble_that_is_put_off_to_the_horizon_gains_nothing():
    """Its win comes at once and its loss later, which misleads value iteration from 0."""
    edges = [[(0, 1), (1, 1)], [(3, 1), (2, 1), (0, 1)], [(4, 1)]]
    found = enumerated(Maze([0, CHANCE, 0], edges, {3: [1], 4: [-2]}, players=1))
    assert (found.move, found.score) == (0, 0)


def test_rolling_again_has_a_value_for_any_number_of_seats():
    maze = Maze([CHANCE], [[(0, 1), (1, 2), (2, 3)]], {1: [5, 1, 0], 2: [0, 1, 2]}, players=3)
    assert enumerated(maze).score == 2


def test_cycles_among_rivals_who_may_both_gain_are_given_up():
    edges = [[(1, 1), (2, 1)], [(0, 1), (3, 1)]]
    assert "one gains what the other loses" in enumerated(
        Maze([0, 1], edges, {2: [1, 3], 3: [2, 1]})
    )
    assert "add up to 0" in enumerated(Maze([0, 1], edges, {2: [0, 1], 3: [1, 0]}))
