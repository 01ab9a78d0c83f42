"""The two-player search: against minimax, against known values, and within its budgets."""

import functools
import itertools
import operator
import random

import pytest
from helpers import long, random_game
from hypothesis import given
from hypothesis import strategies as st
from kalah import Kalah

from plyground.engine import Engine
from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget, clock_allowance
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.spec import EngineSpec
from plyground.engine.search.alphabeta import alphabeta
from plyground.engine.search.state import INEXACT, Enhancements, Search
from plyground.engine.search.table import Table
from plyground.games import InputError, load_game
from plyground.games.native import native
from plyground.protocol.records import Clock

EXACT = [name for name in Enhancements.names() if name not in INEXACT]
DEEPEST = {
    "tictactoe": 9,
    "tictactoe3d": 4,
    "qubic": 3,
    "nim": 6,
    "nim:cap=2": 8,
    "othello": 6,
    "kalah": 4,
}


def game_named(spec):
    return Kalah() if spec == "kalah" else load_game(spec)


@functools.cache
def reference(spec):
    return GamePlayer(game_named(spec), "minimax", table=Table.of_size(1024))


@pytest.mark.parametrize("spec", [long(s) if s in ("kalah", "qubic") else s for s in DEEPEST])
@given(data=st.data())
def test_exact_enhancements_keep_the_minimax_value_and_a_move_that_achieves_it(spec, data):
    game = game_named(spec)
    position = data.draw(st.sampled_from(random_game(game, data.draw(st.integers(0, 999)))[:-1]))
    depth = data.draw(st.integers(1, DEEPEST[spec]))
    off = data.draw(st.just(()) | st.sets(st.sampled_from(EXACT)))
    table = Table.of_size(data.draw(st.sampled_from([256, 1 << 20])))
    player = GamePlayer(game, "alphabeta", table=table, use=Enhancements.without(*INEXACT, *off))

    found = player.think(Task(position, Budget(depth=depth), shuffle=data.draw(st.integers(0, 9))))
    assert found.score == reference(spec).think(Task(position, Budget(depth=depth))).score
    if depth > 1:
        child = game.play(position, found.move)
        sign = 1 if game.to_move(child) == game.to_move(position) else -1
        assert (
            found.score == sign * reference(spec).think(Task(child, Budget(depth=depth - 1))).score
        )


@pytest.mark.parametrize("spec", ["tictactoe3d", long("qubic"), "nim", "othello"])
def test_the_search_is_the_same_compiled_and_in_python(spec):
    """In Python every buffer access is checked, so this also finds reads out of bounds."""
    game = load_game(spec)
    for position in random_game(game, 3)[1:-1:6]:
        outcomes = []
        for run in (alphabeta, native(alphabeta)):
            limits = game.max_moves, game.max_payoff
            search = Search(
                profile_of(game).knowledge(), Table.of_size(4096), Enhancements(), 2, *limits, 1
            )
            search.limits.node_limit = 1500
            scores = [run(search, position, depth) for depth in range(1, 5)]
            outcomes.append((scores, search.limits.nodes, search.lines.from_root()))
        assert outcomes[0] == outcomes[1]


@pytest.mark.parametrize("algorithm", ["minimax", "alphabeta"])
def test_the_textbook_evaluation_of_tictactoe(algorithm):
    game = load_game("tictactoe")
    engine = Engine(game, algorithm=algorithm)
    values = {move: -engine.analyze(game.after(move), depth=1).score for move in ("a1", "b2", "b1")}
    assert values == {"a1": -1, "b2": 1, "b1": -2}


def test_tictactoe_is_perfect_with_the_fastest_win_and_the_slowest_loss():
    game, table = load_game("tictactoe"), {}

    def value(position):
        """Positive for a win, and larger the sooner it comes."""
        if position not in table:
            children = [game.play(position, move) for move in game.legal_moves(position)]
            final = position.payoff(position.to_move()) * (1 + position.empty().bit_count())
            table[position] = max((-value(child) for child in children), default=final)
        return table[position]

    assert value(game.start()) == 0
    engine = Engine(game)
    for position, best in table.items():
        if not position.is_over():
            found = engine.solve(position)
            assert (found.exact, found.score) == (True, (best > 0) - (best < 0))
            assert -value(game.play(position, found.move)) == best


@pytest.mark.long
def test_the_first_player_beats_every_defence_in_the_small_cube():
    game = load_game("tictactoe3d")
    engine = Engine(game)

    def always_wins(position):
        position = game.play(position, engine.analyze(position, nodes=10_000).move)
        replies = [game.play(position, move) for move in game.legal_moves(position)]
        if not replies:
            return game.payoffs(position) == [1, -1]
        return all(not reply.is_over() and always_wins(reply) for reply in replies)

    assert always_wins(game.start())


def bouton(piles, misere):
    total = functools.reduce(operator.xor, piles)
    return 1 if (total == 0 if misere and max(piles) <= 1 else total != 0) else -1


@pytest.mark.parametrize("misere", [True, False])
@pytest.mark.parametrize("cap", [0, 1, 2, 3])
def test_the_search_agrees_with_boutons_rule(misere, cap):
    game = load_game(f"nim:misere={misere},cap={cap}")
    engine = Engine(game, algorithm="alphabeta")
    for piles in itertools.combinations_with_replacement(range(7), 3):
        found = engine.solve(game.parse_position(" ".join(map(str, piles))))
        assert found.exact
        assert found.score == bouton([pile % (cap + 1) if cap else pile for pile in piles], misere)


def test_large_games_of_nim_are_answered_without_a_search():
    game = load_game("nim")
    position = game.parse_position("1000 2000 3000")
    found = Engine(game).solve(position)
    assert (found.score, found.exact, found.nodes) == (1, True, 0)
    assert bouton(game.play(position, found.move).piles, misere=True) == -1


@pytest.mark.long
def test_quiescence_sees_a_forced_win_beyond_the_horizon():
    game = load_game("qubic")
    position = game.after("1a1 4d2 1b1 3a4 1d2 2c4 1d3 4b3")  # 1d1 makes two threats
    seeing = GamePlayer(game).think(Task(position, Budget(depth=1)))
    blind = GamePlayer(game, use=Enhancements.without("quiescence")).think(
        Task(position, Budget(depth=1))
    )
    assert (seeing.exact, seeing.score, blind.exact) == (True, 1, False)


def test_a_move_is_ready_under_any_budget():
    game = load_game("othello")
    engine = Engine(game)
    for nodes in (1, 2, 3, 10, 100, 12_345):
        found = engine.analyze(game.start(), nodes=nodes)
        assert found.move in game.legal_moves(game.start())
        assert found.nodes == nodes
    assert engine.analyze(game.start(), time=1e-9).move in game.legal_moves(game.start())
    with pytest.raises(InputError, match="above 0"):
        engine.analyze(game.start(), depth=0)


def test_the_table_is_kept_between_moves():
    game = load_game("othello")
    engine, position = Engine(game), random_game(game, 1)[44]
    assert engine.solve(position).nodes > 2 * engine.solve(position).nodes


def self_play(game, player, spec):
    line = [game.start()]
    while game.legal_moves(line[-1]):
        line.append(game.play(line[-1], spec.choose(player, Task(line[-1], spec.budget())).move))
    return line


@pytest.mark.parametrize("budget", [{"depth": 4}, {"nodes": 3000}, {"level": 2}])
def test_a_seed_makes_play_reproducible_whatever_came_before(budget):
    game = load_game("othello")
    player = GamePlayer(game)
    first = self_play(game, player, EngineSpec(**budget, seed=5))
    player.think(Task(first[10], Budget(0.05)))
    assert self_play(game, player, EngineSpec(**budget, seed=5)) == first
    assert self_play(game, player, EngineSpec(**budget, seed=6)) != first


def test_a_share_of_the_clock_leaves_time_for_the_rest_of_the_game():
    luck = random.Random(0)
    for _ in range(100):
        clock = Clock(base_ms=luck.randint(500, 10**6), increment_ms=luck.choice([0, 10, 5000]))
        left = clock.base_ms / 1000
        for _ in range(30):
            left -= clock_allowance(clock, left, 18).seconds
            assert left > 0
            left += clock.increment_ms / 1000
