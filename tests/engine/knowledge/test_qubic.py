"""Qubic's threat-space search, proof-number search and book."""

import random

import pytest
from helpers import cli_json, random_game

from plyground.engine import Engine
from plyground.engine.knowledge.qubic import book
from plyground.engine.knowledge.qubic.evaluation import trained_network
from plyground.engine.knowledge.qubic.forms import form_of, forms_after
from plyground.engine.knowledge.qubic.prover import Prover
from plyground.engine.knowledge.qubic.threats import Threats, blocks
from plyground.engine.knowledge.qubic.verifier import verify
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.search.limits import NO_LIMIT, Limits
from plyground.engine.search.state import INEXACT, Enhancements
from plyground.games import InputError, load_game
from plyground.games.native import bits, native

GAME = load_game("qubic")


@pytest.mark.long
def test_no_defence_draws_or_wins_against_the_book():
    verdict = verify(book.shipped())
    assert verdict.threat_wins > 100_000
    assert verdict.most_nodes < 100_000  # a few milliseconds


@pytest.mark.long
def test_the_verifier_finds_a_missing_move_and_a_wrong_one():
    start = GAME.start()
    with pytest.raises(InputError, match="not beaten"):
        verify({start: book.shipped()[start]})
    with pytest.raises(InputError, match="not beaten"):
        verify(book.shipped() | {start: 1})
    with pytest.raises(InputError, match="no legal move"):
        verify({start: 64})


def test_the_engine_follows_the_book_in_any_orientation_and_wins():
    engine, luck = Engine(GAME), random.Random(0)
    for _ in range(30):
        position = GAME.start()
        while not position.is_over():
            if position.to_move() == 0:
                found = engine.solve(position)
                assert (found.score, found.exact) == (1, True)
                position = position.play(found.move)
            else:
                replies = bits.squares(blocks(position)) or GAME.legal_moves(position)
                reply = engine.analyze(position, depth=1).move
                position = position.play(luck.choice([reply, luck.choice(replies)]))
        assert GAME.payoffs(position) == [1, -1]


def test_a_form_is_the_same_for_every_orientation():
    for seed in range(20):
        position = random_game(GAME, seed)[7]
        form, moves = form_of(position), GAME.legal_moves(position)
        assert form_of(form.position).position == form.position
        assert forms_after(position, moves) == [form_of(position.play(m)).position for m in moves]
        move = GAME.legal_moves(form.position)[seed]
        after = position.play(form.actual_move(move))
        assert form_of(after).position == form_of(form.position.play(move)).position


def wins_by_threats(position, most):
    """By the rules alone, with at most so many threats."""
    if blocks(position.passed()):
        return True
    for move in GAME.legal_moves(position) if most else ():
        child = position.play(move)
        if blocks(child) and not blocks(child.passed()):
            after = child.play(bits.lowest(blocks(child)))
            if not after.is_over() and wins_by_threats(after, most - 1):
                return True
    return False


def test_threat_space_search_finds_the_shortest_win():
    threats, lengths = Threats(), set()
    for seed in range(40):
        position = random_game(GAME, seed)[10]
        is_won = threats.finds_win(position, 300, Limits())
        assert is_won == native(Threats.finds_win)(Threats(), position, 300, Limits())
        count = threats.length // 2 if is_won else NO_LIMIT
        assert wins_by_threats(position, 2) == (count <= 2)
        lengths.add(count)
    assert {0, 2, 3, NO_LIMIT} <= lengths


def late_position(seed):
    """Neither side makes a threat while it can help it, so the board fills up."""
    position, luck = GAME.start(), random.Random(seed)
    while bits.count(position.empty()) > 14 and not position.is_over():
        moves = bits.squares(blocks(position)) or list(GAME.legal_moves(position))
        luck.shuffle(moves)
        position = position.play(next((m for m in moves if not blocks(position.play(m))), moves[0]))
    return position


def test_proof_number_search_agrees_with_alpha_beta():
    reference, values = GamePlayer(GAME, use=Enhancements.without(*INEXACT)), set()
    for position in map(late_position, range(40)):
        if not position.is_over():
            prover, form = Prover(trained_network()), form_of(position).position
            win, loss = prover.node_for(form, True), prover.node_for(form, False)
            for root in (win, loss):
                while not root.is_settled:
                    prover.grow(root)
            values.add(value := reference.think(Task(position, Budget())).score)
            assert (win.proof == 0) - (loss.proof == 0) == value
    assert len(values) > 1


@pytest.mark.long
def test_solve_proves_positions_on_and_off_the_book():
    for moves, value in (("", 1), ("1a1", -1), ("1a1 1b1 4d4 1a2 1d1 1b3", 1)):
        (found,) = cli_json("solve", "qubic", "--moves", moves)
        assert (found["value"], found["optimal"]) == (value, True)


def test_the_second_player_stops_a_win_by_threats():
    engine, threats, tested = Engine(GAME), Threats(), 0

    def is_won(position):
        return native(Threats.finds_win)(threats, position, NO_LIMIT, Limits())

    for seed in range(60):
        position = random_game(GAME, seed)[7]
        defences = [m for m in GAME.legal_moves(position) if not is_won(position.play(m))]
        if defences and is_won(position.passed()) and not is_won(position):
            found = engine.analyze(position, depth=3)
            tested += not found.exact
            assert found.move in defences or (found.exact and found.score == -1)
    assert tested > 3


def test_a_proof_is_kept_however_the_search_for_a_faster_win_ends():
    player, proved = GamePlayer(GAME), 0
    for line in (random_game(GAME, seed) for seed in range(40)):
        reports = []
        found = player.think(Task(line[:11][-1], Budget(nodes=30_000), report=reports.append))
        if any(report.exact for report in reports):
            assert (found.exact, abs(found.score)) == (True, 1)
            proved += 1
    assert proved > 10
