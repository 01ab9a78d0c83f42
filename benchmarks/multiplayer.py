"""Games of several players and dice: speed, and which search plays best."""

import argparse
import functools
import random
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from plyground.engine.analysis import Task
from plyground.engine.bench import sample_positions
from plyground.engine.budget import Budget
from plyground.engine.counting import leaf_counter
from plyground.engine.referee import result_of
from plyground.engine.thinker import Thinker
from plyground.games import load_game

ALGORITHMS = ("maxn", "paranoid", "brs")
CHECKERS, OTHELLO = "chinese-checkers:players={}", "othello:players={}"


@functools.cache
def thinker(spec: str, algorithm: str) -> Thinker:
    return Thinker(load_game(spec), None if algorithm == "default" else algorithm)


def greedy_move(spec: str, position: Any, luck: random.Random) -> Any:
    """The move that gains most discs or most ground at once."""
    game, seat = load_game(spec), position.to_move()
    moves = game.legal_moves(position)
    return max(moves, key=lambda move: (game.play(position, move).payoff(seat), luck.random()))


def play(spec: str, players: list[str], seconds: float, seed: int) -> tuple[list[float], bool]:
    """The scores, and whether the game was stopped by its cap. The first round is random."""
    game, luck = load_game(spec), random.Random(seed)
    position, ply = game.start(), 0
    while legal := game.legal_moves(position):
        player = players[game.to_move(position)]
        if ply < game.players or len(legal) == 1:
            move = luck.choice(legal)
        elif player == "greedy":
            move = greedy_move(spec, position, luck)
        else:
            task = Task(position, Budget(seconds), shuffle=luck.getrandbits(60))
            move = thinker(spec, player).think(task).move
        position, ply = game.play(position, move), ply + 1
    return result_of(game, position).scores, getattr(position, "winner", 0) < 0


def contest(spec: str, lineups: list[list[str]], seconds: float) -> None:
    wins: Counter[str] = Counter()
    capped, count = 0, len(lineups)
    with ProcessPoolExecutor(2) as pool:
        games = pool.map(play, [spec] * count, lineups, [seconds] * count, range(count))
        for lineup, (scores, was_capped) in zip(lineups, games, strict=True):
            capped += was_capped
            for player, score in zip(lineup, scores, strict=True):
                wins[player] += score
    shares = ", ".join(f"{player} {100 * won / count:.0f}%" for player, won in wins.most_common())
    print(f"{spec}, {count} games: {shares}; {capped} reached the cap", flush=True)


def speed() -> None:
    for spec in [template.format(n) for template in (OTHELLO, CHECKERS) for n in (3, 6)] + [
        CHECKERS.format(2)
    ]:
        rates = {}
        for algorithm in ALGORITHMS if "2" not in spec else ["alphabeta"]:
            positions = sample_positions(load_game(spec))
            found = [thinker(spec, algorithm).think(Task(at, Budget(0.05))) for at in positions]
            rates[algorithm] = sum(f.nodes for f in found) / sum(f.seconds for f in found)
        print(spec, ", ".join(f"{name} {rate / 1e6:.1f}M nodes/s" for name, rate in rates.items()))
    backgammon_speed()


def backgammon_speed() -> None:
    import gnubg_nn

    game = load_game("backgammon")
    unrolled = [
        game.parse_position(game.format_position(at).split()[0]) for at in sample_positions(game)
    ]
    count = leaf_counter(game)
    began = time.perf_counter()
    ours = sum(count(position, 4) for position in unrolled) / (time.perf_counter() - began)
    boards = [gnubg_nn.board_from_position_id(game.format_position(at)) for at in unrolled] * 20
    rolls = [(high, low) for high in range(1, 7) for low in range(1, high + 1)]
    began = time.perf_counter()
    listed = sum(len(gnubg_nn.moves(board, *roll)) for board in boards for roll in rolls)
    theirs = listed / (time.perf_counter() - began)
    print(f"backgammon {ours / 1e6:.1f}M positions/s; gnubg-nn from Python {theirs / 1e6:.1f}M")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["speed", "greedy", "algorithms", "finishing"])
    parser.add_argument("--games", type=int, default=60, help="for each game and player count")
    parser.add_argument("--ms", type=float, default=50, help="for each move")
    arguments = parser.parse_args()
    games, seconds = range(arguments.games), arguments.ms / 1000
    if arguments.part == "speed":
        speed()
    elif arguments.part == "greedy":
        lineups = [["default" if seat == n % 3 else "greedy" for seat in range(3)] for n in games]
        for template in (CHECKERS, OTHELLO):
            contest(template.format(3), lineups, seconds)
    elif arguments.part == "finishing":
        for players in range(2, 7):
            contest(CHECKERS.format(players), [["default"] * players for _ in games], seconds)
    else:
        for spec in (template.format(n) for template in (CHECKERS, OTHELLO) for n in range(3, 7)):
            seats = range(load_game(spec).players)
            # All three rotations, in both directions, give each algorithm every seat and neighbour.
            lineups = [
                [ALGORITHMS[(n + seat * (1 + n // 3 % 2)) % 3] for seat in seats] for n in games
            ]
            contest(spec, lineups, seconds)


if __name__ == "__main__":
    main()
