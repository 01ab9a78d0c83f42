"""Recorded trees, against the textbook's algorithms written out here on the game's own methods."""

import math
import sys
from fractions import Fraction

import pytest
from own_games import Domineering, Race, Sticks

from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.traces.game_tree import MOST_NODES, USUAL_NODES, TreePlayer
from plyground.engine.search.state import INEXACT, Enhancements
from plyground.games import CHANCE, OptionError, load_game

WON = 1000


def tree_of(game, moves="", algorithm=None, evaluate=None, use=(), **limits):
    return TreePlayer(game, algorithm, evaluate, use).tree(game.after(moves), Budget(**limits))


def weighted_cells(game, position, seat):
    signs = [(cell == seat + 1) - (cell == 2 - seat) for cell in game.cells(position)]
    return sum(sign * (7 * at % 11) for at, sign in enumerate(signs)) % 97 / 100 * (-1) ** seat


def marks(game, position, seat):
    return weighted_cells(game, position, 0) * (-1) ** seat


def ranked(value, infinity):
    if value is None:
        return infinity
    return math.copysign(WON - value.plies, value.score) if value.plies else value.score


def textbook(game, position, depth, me, prunes, alpha=-math.inf, beta=math.inf, ply=0):
    """(value, window, children by move, moves cut off), for the seat `me`."""
    moves, window = list(game.legal_moves(position)), (alpha, beta)
    if not moves:
        own, other = game.payoffs(position)[me], game.payoffs(position)[1 - me]
        return ((own > other) - (own < other)) * (WON - ply), window, {}, []
    if depth == 0:
        return marks(game, position, me), window, {}, []
    is_max, children = game.to_move(position) == me, {}
    best = -math.inf if is_max else math.inf
    while moves and alpha < beta:
        move = moves.pop(0)
        child = game.play(position, move)
        below = textbook(game, child, depth - 1, me, prunes, alpha, beta, ply + 1)
        children[game.format_move(position, move)] = below
        best = (max if is_max else min)(best, below[0])
        if prunes:
            alpha, beta = (max(alpha, best), beta) if is_max else (alpha, min(beta, best))
    return best, window, children, [game.format_move(position, move) for move in moves]


def drawn(node):
    window = ranked(node.alpha, -math.inf), ranked(node.beta, math.inf)
    children = {child.move: drawn(child) for child in node.children}
    return ranked(node.value, None), window, children, node.skipped


def with_depths(node, depth):
    yield node, depth
    for child in node.children:
        yield from with_depths(child, depth - (node.kind != "chance"))


@pytest.mark.parametrize("algorithm", ["minimax", "alphabeta"])
@pytest.mark.parametrize(
    ("game", "moves", "depth"),
    [
        (load_game("tictactoe"), "", 3),
        (load_game("tictactoe"), "b2 a1 c1", 4),
        (load_game("tictactoe"), "a1 b1 b2 c1", 9),
        (Sticks(sticks=7), "", 7),
    ],
)
def test_every_value_window_and_cut_is_the_textbooks(game, moves, depth, algorithm):
    tree = tree_of(game, moves, algorithm, marks, depth=depth, nodes=5000)
    at = game.after(moves)
    expected = textbook(game, at, depth, game.to_move(at), algorithm == "alphabeta")
    assert drawn(tree.root) == expected
    assert list(drawn(tree.root)[2]) == list(expected[2])
    assert tree.found.nodes == len(list(tree.root.walk()))


@pytest.mark.parametrize("use", [(), ("hint", "killers", "history"), ("table",)])
def test_a_bound_holds_of_the_true_value(use):
    game, seen = load_game("tictactoe"), set()
    tree = tree_of(game, "b2 a1", None, marks, use, depth=5, nodes=5000)
    for node, depth in with_depths(tree.root, 5):
        true, shown = (
            textbook(game, node.position, depth, 0, True, ply=5 - depth)[0],
            drawn(node)[0],
        )
        assert {"exact": true == shown, "lower": true >= shown, "upper": true <= shown}[node.bound]
        seen |= {node.bound, node.is_from_table and "table"}
    assert seen - {False} == {"exact", "lower", "upper", *({"table"} & set(use))}


def expected_value(game, position, depth):
    moves = game.legal_moves(position)
    if not moves:
        return 2 * game.payoffs(position)[0] - 1
    if depth == 0:
        return game.evaluate(position, 0)
    if game.to_move(position) == CHANCE:
        return sum(
            game.odds(position, roll) / 6 * expected_value(game, game.play(position, roll), depth)
            for roll in moves
        )
    values = [expected_value(game, game.play(position, move), depth - 1) for move in moves]
    return (min if game.to_move(position) else max)(values)


@pytest.mark.parametrize("use", [(), ("star1",)])
def test_a_chance_node_is_the_mean_of_its_rolls(use):
    game = Race()
    tree = tree_of(game, "3 True 3 True 3 True 2 True", use=use, depth=3)
    assert [child.probability for child in tree.root.children] == [
        Fraction(n, 6) for n in (3, 2, 1)
    ]
    for node, depth in with_depths(tree.root, 3):
        error = node.value.score - expected_value(game, node.position, depth)
        assert error > -1e-4 or node.bound == "lower"
        assert error < 1e-4 or node.bound == "upper"
    assert any(node.skipped for node in tree.root.walk()) == bool(use)


def shares_of(game, position):
    if not (moves := game.legal_moves(position)):
        return list(map(float, game.payoffs(position)))
    below = [shares_of(game, game.play(position, move)) for move in moves]
    return max(below, key=lambda shares: shares[game.to_move(position)])


@pytest.mark.parametrize("use", [(), ("immediate_pruning",)])
def test_maxn_has_a_share_for_each_seat(use):
    game = Sticks(players=3, sticks=7)
    nodes = list(tree_of(game, algorithm="maxn", use=use, depth=7).root.walk())
    assert [node.shares for node in nodes] == [shares_of(game, node.position) for node in nodes]
    assert any(node.skipped for node in nodes) == bool(use)


def test_shallow_pruning_marks_what_it_leaves_unfinished():
    def evaluate(game, position, seat):
        return 1 if position[0] ** 2 % 7 % 3 == seat else -1

    game = Sticks(players=3, sticks=14)
    whole, pruned = (
        tree_of(game, "", "maxn", evaluate, use, depth=4).root for use in ([], ["shallow_pruning"])
    )
    shares = {(node.position, depth): node.shares for node, depth in with_depths(whole, 4)}
    for node, depth in with_depths(pruned, 4):
        assert node.shares == shares[node.position, depth] or node.bound == "partial"
    assert "partial" in {node.bound for node in pruned.walk()}


@pytest.mark.parametrize(
    ("game", "algorithm"),
    [
        (Domineering(), "alphabeta"),
        (load_game("othello:players=3"), "paranoid"),
        (load_game("othello:players=3"), "brs"),
        (Race(players=3), "expectiminimax"),
    ],
)
def test_the_verdict_is_that_of_the_search_unwatched(game, algorithm):
    tree = tree_of(game, algorithm=algorithm, depth=2)
    player = GamePlayer(game, algorithm, use=Enhancements.without(*INEXACT), may_compile=False)
    found = player.think(Task(game.start(), Budget(depth=2)))
    assert tree.found.score == found.score
    assert (tree.root.shares or tree.root.value)[0] == pytest.approx(found.score)


def test_mcts_shows_every_simulation():
    game = Sticks(sticks=15)
    tree = tree_of(game, algorithm="mcts", nodes=40)
    assert tree.root.visits == sum(child.visits for child in tree.root.children) == 40
    (chosen,) = (child for child in tree.root.children if child.is_chosen)
    assert (chosen.move, 2 * chosen.value.score - 1) == (str(tree.found.move), tree.found.score)
    for node in tree.root.walk():
        if node.children:
            named = [*(child.move for child in node.children), *node.skipped]
            assert sorted(named) == [str(move) for move in game.legal_moves(node.position)]


@pytest.mark.parametrize("algorithm", ["alphabeta", "maxn", "mcts"])
def test_with_no_time_at_all_there_is_no_verdict(algorithm):
    tree = tree_of(Sticks(), algorithm=algorithm, seconds=1e-12)
    assert (tree.stopped_by, tree.root.children, tree.found.pv) == ("time", [], ())


@pytest.mark.parametrize("game", [Domineering(), Race(), Race(players=3)])
@pytest.mark.parametrize("nodes", [1, 17, None])
def test_it_stops_at_its_size(game, nodes):
    tree = tree_of(game, depth=12, nodes=nodes)
    assert len(list(tree.root.walk())) == tree.size == (nodes or MOST_NODES)
    assert (tree.stopped_by, tree.root.is_finished, tree.found.move) == ("size", False, None)


def test_without_a_depth_it_is_the_deepest_that_is_small():
    game = load_game("othello")
    tree = tree_of(game)
    assert tree.found.nodes <= USUAL_NODES < tree_of(game, depth=tree.depth + 1).found.nodes
    assert tree.is_depth_chosen
    assert tree_of(Sticks(sticks=5)).found.exact


def test_a_users_error_comes_through_and_the_hook_is_gone():
    game = load_game("tictactoe")
    with pytest.raises(ZeroDivisionError):
        tree_of(game, evaluate=lambda game, position, seat: 1 / 0, depth=2)
    assert sys.getprofile() is None
    with pytest.raises(OptionError, match="cannot be drawn with 'pvs'"):
        tree_of(game, use=["pvs"])
