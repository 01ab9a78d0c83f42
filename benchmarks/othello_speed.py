"""Othello search against OpenSpiel's alpha-beta, and perft against Edax's."""

import argparse
import random
import re
import statistics
import time

import pyspiel
from common import run_peer
from open_spiel.python.algorithms import minimax

from plyground.engine import Engine
from plyground.engine.players.leaf_count import LeafCounter
from plyground.games import load_game

GAME = load_game("othello")
ROUNDS = 5


def openings() -> list[list[str]]:
    """Twenty games of 12 to 31 moves: six at random, and the rest by a shallow search."""
    engine, luck, found = Engine(GAME), random.Random(2), []
    for length in range(12, 32):
        position, moves = GAME.start(), []
        for ply in range(length):
            legal = GAME.legal_moves(position)
            move = luck.choice(legal) if ply < 6 else engine.analyze(position, depth=2).move
            moves.append(GAME.format_move(position, move))
            position = GAME.play(position, move)
        found.append(moves)
    return found


def our_speed(games: list[list[str]]) -> float:
    engine = Engine(GAME)
    results = [engine.analyze(GAME.after(" ".join(moves)), nodes=1_000_000) for moves in games]
    return sum(found.nodes for found in results) / sum(found.seconds for found in results)


def openspiel_speed(games: list[list[str]]) -> float:
    """With a random number for an evaluation, which costs it next to nothing."""
    game, luck, search = pyspiel.load_game("othello"), random.Random(0), minimax._alpha_beta
    nodes, seconds = 0, 0.0

    def counting(*arguments: object, **keywords: object) -> object:
        nonlocal nodes
        nodes += 1
        return search(*arguments, **keywords)

    for moves in games:
        state = game.new_initial_state()
        for move in moves:
            state.apply_action(state.string_to_action(move))
        for minimax._alpha_beta in (counting, search):  # the same tree: counted, then timed
            luck.seed(0)
            began = time.perf_counter()
            minimax.alpha_beta_search(game, state, lambda _: luck.random(), maximum_depth=4)
        seconds += time.perf_counter() - began
    return nodes / seconds


def our_perft_seconds() -> float:
    count, began = LeafCounter(GAME), time.process_time()
    assert count(GAME.start(), 12) == 1_939_886_636
    return time.process_time() - began


def edax_perft_seconds(command: str) -> float:
    row = re.search(r"^ +12,.* (\d+):(\d+\.\d+),", run_peer(command, "perft 12\nquit\n")[0], re.M)
    assert row, "the command did not print Edax's perft table"
    return 60 * int(row[1]) + float(row[2])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edax", metavar="COMMAND", help="prints Edax's table for perft 12")
    edax, games = parser.parse_args().edax, openings()

    rounds = [(our_speed(games), openspiel_speed(games)) for _ in range(ROUNDS)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    print(f"search: {ours / 1e6:.1f}M nodes/s; OpenSpiel {theirs / 1e3:.0f}k; {ours / theirs:.0f}×")

    rounds = [(our_perft_seconds(), edax_perft_seconds(edax) if edax else 0) for _ in range(3)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    against = f"; Edax {theirs:.2f} s; {ours / theirs:.2f}× its time" if edax else ""
    print(f"perft 12: {ours:.2f} s, {1939.886636 / ours:.0f}M leaves/s{against}")


if __name__ == "__main__":
    main()
