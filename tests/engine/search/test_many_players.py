"""Maxⁿ, the coalition searches and expectiminimax, against their textbook forms."""

import random
from dataclasses import dataclass

import pytest
from helpers import long, random_game
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import Engine
from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.search.scores import CERTAIN
from plyground.engine.search.state import INEXACT, Enhancements
from plyground.engine.search.table import Table
from plyground.games import CHANCE, Game, load_game

PRUNED = Enhancements.without(*INEXACT)
PRUNED_AT_ONCE = Enhancements.without(*INEXACT, "deepening")
PLAIN = Enhancements.without(*Enhancements.names())


@dataclass
class Tree(Game):
    """A node is `(mover, child, ...)`, or a list of payoffs. A position is a path."""

    root: tuple
    players: int
    has_chance: bool = False
    name = "tree"

    def node(self, path):
        node = self.root
        for index in path:
            node = node[1 + index]
        return node

    def start(self):
        return ()

    def to_move(self, path):
        return self.node(path)[0] if self.legal_moves(path) else 0

    def legal_moves(self, path):
        return range(len(self.node(path)) - 1) if isinstance(self.node(path), tuple) else []

    def play(self, path, move):
        return (*path, move)

    def odds(self, path, roll):
        return 1 + roll % 2

    def payoffs(self, path):
        return self.node(path)

    def evaluate(self, path, seat):
        estimate = random.Random(f"{path} {seat if self.players > 2 else 0}").choice(
            [-1, -0.5, 0, 0.7, 1]
        )
        return -estimate if self.players == 2 and seat else estimate

    def format_position(self, path):
        return str(path)

    def parse_position(self, text):
        raise NotImplementedError


def random_tree(seed, players, has_chance):
    luck = random.Random(seed)

    def grow(depth):
        if depth == 0 or (depth < 5 and luck.random() < 0.15):
            return [luck.randrange(3) for _ in range(players)]
        mover = (
            CHANCE if has_chance and depth < 5 and luck.random() < 0.45 else luck.randrange(players)
        )
        return (mover, *(grow(depth - 1) for _ in range(luck.randint(1, 4))))

    return Tree(grow(5), players, has_chance)


def search(game, position, algorithm, use, depth, compile=True):
    player = GamePlayer(game, algorithm, table=Table.of_size(1 << 16), use=use, may_compile=compile)
    return player.think(Task(position, Budget(depth=depth)))


# Each random tree is a new game, and compiling one takes longer than searching it.
either_way = pytest.mark.parametrize("compile", [False, long(True)])


def textbook_maxn(game, path):
    if not game.legal_moves(path):
        wins = [payoff == max(game.payoffs(path)) for payoff in game.payoffs(path)]
        return [won * CERTAIN // sum(wins) for won in wins], None
    values = [textbook_maxn(game, game.play(path, move))[0] for move in game.legal_moves(path)]
    if game.to_move(path) == CHANCE:
        odds = [game.odds(path, roll) for roll in game.legal_moves(path)]
        totals = (sum(map(int.__mul__, odds, column)) for column in zip(*values, strict=True))
        return [total // sum(odds) for total in totals], None
    best = max(game.legal_moves(path), key=lambda move: values[move][game.to_move(path)])
    return values[best], best


@either_way
@given(st.integers(0, 10**6), st.integers(3, 5), st.booleans(), st.integers(1, 4))
def test_pruned_maxn_is_plain_maxn_on_random_trees(compile, seed, players, has_chance, depth):
    game = random_tree(seed, players, has_chance)
    shares, move = textbook_maxn(game, ())
    found = search(game, (), "maxn", PRUNED_AT_ONCE, 5, compile)
    assert (found.score, found.move) == (shares[game.to_move(())] / CERTAIN, move)
    pruned, plain = (
        search(game, (), "maxn", use, depth, compile) for use in (PRUNED_AT_ONCE, PLAIN)
    )
    assert (pruned.score, pruned.move) == (plain.score, plain.move)


@pytest.mark.parametrize(
    "spec",
    [
        "othello:players=3",
        "othello:players=6",
        "chinese-checkers:players=3,cap=9",
        "pig:players=3,goal=20",
    ],
)
@given(data=st.data())
@pytest.mark.long
def test_pruned_maxn_is_plain_maxn_on_real_positions(spec, data):
    game = load_game(spec)
    line = random_game(game, data.draw(st.integers(0, 99)))[-2::-1]
    position = data.draw(st.sampled_from(line[:8]) | st.sampled_from(line))
    depth = data.draw(st.integers(1, 3 if "checkers" in spec else 4))
    pruned, plain = (search(game, position, "maxn", use, depth) for use in (PRUNED, PLAIN))
    assert pruned.score == plain.score
    # Deepening stops at the first sure win, which need not be the first of the later ones.
    assert pruned.move == plain.move or pruned.score == 1
    assert search(game, position, "maxn", PRUNED_AT_ONCE, depth).move == plain.move


@pytest.mark.long
def test_each_kind_of_pruning_saves_nodes():
    game = load_game("othello:players=3")
    position = random_game(game, 1)[-11]
    nodes = [
        search(game, position, "maxn", Enhancements.without(*off), 10).nodes
        for off in ((), ("shallow_pruning",), ("shallow_pruning", "immediate_pruning"))
    ]
    assert nodes[0] < nodes[1] < nodes[2]


@pytest.mark.parametrize(("last_leaf", "move"), [([0, 1, 0, 1], 0), ([0, 0, 1, 0], 1)])
def test_a_leaf_that_deep_pruning_would_skip_decides_the_move(last_leaf, move):
    """Seat 0 is sure of a half. Seat 2's first leaf gives seat 2 a half and seat 0 nothing, so no
    value of that node can reach the root, and deep pruning would skip its other leaf. But that leaf
    decides whether seat 1 goes there, or to a win for seat 0.
    """
    half_for_seat_2 = [0, 1, 1, 0]
    game = Tree((0, [1, 1, 0, 0], (1, [1, 0, 0, 0], (2, half_for_seat_2, last_leaf))), 4)
    assert textbook_maxn(game, ())[1] == move
    assert search(game, (), "maxn", PRUNED, 3).move == move


def textbook_expectiminimax(game, position, depth, evaluate):
    """For seat 0, without rounding."""
    moves, mover = game.legal_moves(position), game.to_move(position)
    if not moves:
        own, other = game.payoffs(position)
        return own if game.name == "backgammon" else (own > other) - (own < other)
    if depth == 0:
        return evaluate(position)
    below = depth if mover == CHANCE else depth - 1
    values = [textbook_expectiminimax(game, game.play(position, m), below, evaluate) for m in moves]
    if mover != CHANCE:
        return min(values) if mover else max(values)
    odds = [game.odds(position, roll) for roll in moves]
    return sum(ways * value for ways, value in zip(odds, values, strict=True)) / sum(odds)


STARS = [PRUNED, Enhancements.without(*INEXACT, "star2")]


@either_way
@given(st.integers(0, 10**6), st.integers(1, 5))
def test_star_pruning_keeps_the_value_on_random_trees(compile, seed, depth):
    game = random_tree(seed, 2, has_chance=True)
    expected = textbook_expectiminimax(game, (), depth, lambda path: game.evaluate(path, 0))
    plain = search(game, (), "expectiminimax", PLAIN, depth, compile).score
    assert plain * (-1 if game.to_move(()) else 1) == pytest.approx(expected, abs=1e-5)
    assert [search(game, (), "expectiminimax", use, depth, compile).score for use in STARS] == [
        plain
    ] * 2


@pytest.mark.parametrize(("spec", "deepest"), [("backgammon", 2), ("pig:goal=30", 6)])
@given(data=st.data())
@pytest.mark.long
def test_star_pruning_keeps_the_value_on_real_positions(spec, deepest, data):
    game = load_game(spec)
    position = data.draw(st.sampled_from(random_game(game, data.draw(st.integers(0, 9)))[-2::-1]))
    depth = data.draw(st.integers(1, deepest))
    plain = search(game, position, "expectiminimax", PLAIN, depth).score
    assert [search(game, position, "expectiminimax", use, depth).score for use in STARS] == [
        plain
    ] * 2


@pytest.mark.long
def test_backgammon_against_the_textbook_search():
    game = load_game("backgammon")
    knowledge = profile_of(game).knowledge()
    position = random_game(game, 2)[-6]
    expected = textbook_expectiminimax(
        game, position, 2, lambda at: knowledge.shown(knowledge.evaluate(at)) * (1 - 2 * at.seat)
    )
    found = search(game, position, "expectiminimax", PRUNED, 2)
    assert found.score * (1 - 2 * position.seat) == pytest.approx(expected, abs=1e-4)


def test_two_player_pig_holds_where_the_solution_does():
    game = load_game("pig")
    engine = Engine(game)
    for total, move in ((20, "roll"), (21, "hold")):
        position = game.parse_position(f"0 0 {total} 0")
        assert game.format_move(position, engine.solve(position).move) == move
        assert game.format_move(position, engine.analyze(position, depth=3).move) == move


@either_way
@given(st.integers(0, 10**6))
def test_paranoid_search_wins_exactly_when_a_win_can_be_forced(compile, seed):
    game = random_tree(seed, 3, has_chance=False)
    me = game.to_move(())

    def can_force(path):
        if not game.legal_moves(path):
            return all(
                game.payoffs(path)[me] > p for s, p in enumerate(game.payoffs(path)) if s != me
            )
        outcomes = [can_force(game.play(path, move)) for move in game.legal_moves(path)]
        return any(outcomes) if game.to_move(path) == me else all(outcomes)

    found = search(game, (), "paranoid", PRUNED, 5, compile)
    assert (found.score == 1) == can_force(()) == (found.score == 1 and can_force((found.move,)))


@pytest.mark.long
def test_best_reply_search_lets_only_the_most_harmful_opponent_move():
    game = load_game("othello:players=4")
    knowledge = profile_of(game).knowledge()
    for position in random_game(game, 4)[4:50:9]:
        me = position.seat

        def lead(at, me=me):
            knowledge.standings(at, 4, others := [0] * 4)
            own = others.pop(me)
            return knowledge.shown(own - (max(others) + sum(others) / 3) / 2)

        def after_best_reply(at, me=me):
            turns = [at.with_mover(seat) for seat in range(4) if seat != me]
            replies = [turn.play(move) for turn in turns for move in game.legal_moves(turn)]
            return min(lead(reply.with_mover(me)) for reply in replies)

        expected = max(after_best_reply(position.play(move)) for move in game.legal_moves(position))
        found = search(game, position, "brs", PRUNED, 2)
        assert found.score == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize("players", range(2, 7))
@pytest.mark.long
def test_the_engine_brings_every_piece_home(players):
    game = load_game(f"chinese-checkers:players={players}")
    engine, position = Engine(game), game.start()
    while not position.is_over():
        position = position.play(engine.analyze(position, nodes=5000).move)
    assert position.winner >= 0


@pytest.mark.long
def test_a_long_game_of_chinese_checkers_is_not_called_lost_for_want_of_a_sideways_move():
    game = load_game("chinese-checkers")
    board = "111-111111------------00----00----0------10----00--00".ljust(121, "-")
    found = Engine(game).analyze(game.parse_position(f"{board} 0 122"), depth=4)
    assert not found.exact
