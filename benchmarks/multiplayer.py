"""Games of several players, and Qubic: speed, and which search or version plays best."""

import argparse
import functools
import itertools
import json
import random
import shlex
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from statistics import fmean
from typing import Any

import opponent
from common import mean_and_error
from players import prepared_player

from plyground.engine.knowledge.chinese_checkers.foresight import left_alone
from plyground.engine.knowledge.chinese_checkers.race import Race
from plyground.engine.knowledge.profile import profile_of
from plyground.engine.matches.results import result_of
from plyground.engine.players.analysis import Task
from plyground.engine.players.bench import sample_positions
from plyground.engine.players.budget import Budget
from plyground.engine.players.leaf_count import LeafCounter
from plyground.games import load_game
from plyground.games.native import zeros

ALGORITHMS = ("maxn", "paranoid", "brs")
CHECKERS, OTHELLO = "chinese-checkers:players={}", "othello:players={}"


@functools.cache
def peer(python: str) -> subprocess.Popen[str]:
    """It ends when this process does, and closes its input."""
    command, pipe = [*shlex.split(python), opponent.__file__], subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True)


def engine_move(player: str, *question: Any) -> str:
    """A player is an algorithm, `default`, or `peer:` and the Python of another installation."""
    if not player.startswith("peer:"):
        return opponent.choose(*question, None if player == "default" else player)
    process = peer(player.removeprefix("peer:"))
    print(json.dumps(question), file=process.stdin, flush=True)
    return process.stdout.readline().strip()


def greedy_move(spec: str, position: Any, luck: random.Random) -> Any:
    """The move that gains most discs or most ground at once."""
    game, seat = load_game(spec), position.to_move()
    moves = game.legal_moves(position)
    return max(moves, key=lambda move: (game.play(position, move).payoff(seat), luck.random()))


def play(spec: str, players: list[str], seconds: float, seed: int) -> tuple[list[float], bool]:
    """The scores, and whether the game was stopped by its cap.

    The first round is random, except in Qubic, where that could decide the game.
    """
    game, luck = load_game(spec), random.Random(seed)
    position, ply = game.start(), 0
    while legal := game.legal_moves(position):
        player = players[game.to_move(position)]
        if (ply < game.players and spec != "qubic") or len(legal) == 1:
            move = luck.choice(legal)
        elif player == "greedy":
            move = greedy_move(spec, position, luck)
        else:
            text = engine_move(player, spec, game.format_position(position), seconds)
            move = game.parse_move(position, text)
        position, ply = game.play(position, move), ply + 1
    return result_of(game, position).scores, getattr(position, "winner", 0) < 0


def contest(spec: str, lineups: list[list[str]], seconds: float, processes: int) -> None:
    """Prints each player's wins, as a multiple of a fair share."""
    count = len(lineups)
    with ProcessPoolExecutor(processes) as pool:
        games = list(pool.map(play, [spec] * count, lineups, [seconds] * count, range(count)))
    shares = []
    for player in sorted(set().union(*lineups)):
        wins = [
            len(lineup) * fmean(score for at, score in enumerate(scores) if lineup[at] == player)
            for lineup, (scores, _) in zip(lineups, games, strict=True)
            if player in lineup
        ]
        shares.append("{} {:.2f} ± {:.2f}".format(player.partition(":")[0], *mean_and_error(wins)))
    capped = sum(was_capped for _, was_capped in games)
    print(f"{spec}, {count} games: {', '.join(shares)}; {capped} reached the cap", flush=True)


def crossing(seconds: float) -> None:
    """A lone army crosses the star, planning afresh at each move as it would in a race."""
    game, race, moves = load_game("chinese-checkers"), Race(), 0
    position = left_alone(game.start(), 0)
    race.prepare(prepared_player(game.spec)._threads[0].search, game.start())
    while not position.is_over():
        *_, way = race.ways_home(position, Budget(seconds).limits(zeros(1)))
        assert way[0] in game.legal_moves(position)
        position, moves = position.play(way[0]), moves + 1
    print(f"the solitaire crossing takes {moves} moves")


def speed() -> None:
    for spec in [template.format(n) for template in (OTHELLO, CHECKERS) for n in (3, 6)] + [
        CHECKERS.format(2)
    ]:
        rates = {}
        for algorithm in ALGORITHMS if "2" not in spec else ["alphabeta"]:
            positions = sample_positions(load_game(spec))
            found = [
                prepared_player(spec, algorithm).think(Task(at, Budget(0.05))) for at in positions
            ]
            rates[algorithm] = sum(f.nodes for f in found) / sum(f.seconds for f in found)
        print(spec, ", ".join(f"{name} {rate / 1e6:.1f}M nodes/s" for name, rate in rates.items()))
    backgammon_speed()


def backgammon_speed() -> None:
    import gnubg_nn

    game = load_game("backgammon")
    unrolled = [
        game.parse_position(game.format_position(at).split()[0]) for at in sample_positions(game)
    ]
    count = LeafCounter(game)
    began = time.perf_counter()
    ours = sum(count(position, 4) for position in unrolled) / (time.perf_counter() - began)
    boards = [gnubg_nn.board_from_position_id(game.format_position(at)) for at in unrolled] * 20
    rolls = [(high, low) for high in range(1, 7) for low in range(1, high + 1)]
    began = time.perf_counter()
    listed = sum(len(gnubg_nn.moves(board, *roll)) for board in boards for roll in rolls)
    theirs = listed / (time.perf_counter() - began)
    print(f"backgammon {ours / 1e6:.1f}M positions/s; gnubg-nn from Python {theirs / 1e6:.1f}M")


def one_against(player: str, others: str, seats: int, games: int) -> list[list[str]]:
    return [
        [player if seat == n % seats else others for seat in range(seats)] for n in range(games)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parts = ["speed", "greedy", "algorithms", "finishing", "peer", "crossing"]
    parser.add_argument("part", choices=parts)
    parser.add_argument("specs", nargs="*", metavar="GAME", help="in place of the part's own")
    parser.add_argument("--games", type=int, default=60, help="for each game and player count")
    parser.add_argument("--ms", type=float, default=50, help="for each move")
    parser.add_argument("--python", metavar="COMMAND", help="the peer's: another installation's")
    parser.add_argument("--processes", type=int, default=2)
    arguments = parser.parse_intermixed_args()
    part, games, seconds = arguments.part, arguments.games, arguments.ms / 1000
    if part in ("speed", "crossing"):
        return speed() if part == "speed" else crossing(seconds)
    specs = {
        "greedy": [CHECKERS.format(3), OTHELLO.format(3)],
        "finishing": [CHECKERS.format(n) for n in range(2, 7)],
        "algorithms": [game.format(n) for game in (CHECKERS, OTHELLO) for n in range(3, 7)],
        "peer": ["qubic", *map(CHECKERS.format, (2, 3)), *map(OTHELLO.format, (3, 4))],
    }
    for spec in arguments.specs or specs[part]:
        seats, others = load_game(spec).players, f"peer:{arguments.python}"
        if part == "algorithms":
            # Every 120 games give each algorithm every seat and every neighbour.
            puct = ["default"] if profile_of(load_game(spec)).guidance else []
            orders = itertools.cycle(itertools.permutations((*ALGORITHMS, "mcts", *puct)))
            lineups = [[*(next(orders) * 2)[:seats]] for _ in range(games)]
        elif spec == "qubic":
            lineups = [[others, "default"]] * games
        else:
            others = {"greedy": "greedy", "finishing": "default", "peer": others}[part]
            lineups = one_against("default", others, seats, games)
        contest(spec, lineups, seconds, arguments.processes)
    return None


if __name__ == "__main__":
    main()
