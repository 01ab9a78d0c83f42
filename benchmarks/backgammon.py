"""Backgammon against GNU Backgammon's network (gnubg-nn), and against Tesauro's pubeval."""

import argparse
import functools
import random
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import TypeAlias

import gnubg_nn
from common import mean_and_error
from players import prepared_player

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.search.filtering import glance
from plyground.games import load_game
from plyground.games.backgammon.rules import BAR, PASS, BackgammonPosition, Side
from plyground.games.native import buffer_of, native

GAME = load_game("backgammon")
Player: TypeAlias = Callable[[BackgammonPosition], BackgammonPosition]
"""Gives the position after its move."""


def board_of(position: BackgammonPosition) -> list[list[int]]:
    return [
        [side.at(point) for point in range(1, BAR + 1)] for side in (position.enemy, position.mover)
    ]


def stepped(position: BackgammonPosition, steps: list[tuple[int, int]]) -> BackgammonPosition:
    for start, end in steps:
        position = position.step(start, start - end)
    return position.play(PASS)


def pubeval(position: BackgammonPosition) -> BackgammonPosition:
    points = gnubg_nn.pub_best_move(board_of(position), *divmod(position.dice, 10))
    return stepped(
        position, [(a + 1, b + 1) for a, b in zip(points[::2], points[1::2], strict=True)]
    )


def gnubg(plies: int, position: BackgammonPosition) -> BackgammonPosition:
    return stepped(
        position, gnubg_nn.best_move(board_of(position), *divmod(position.dice, 10), n=plies)
    )


def engine(seconds: float, position: BackgammonPosition) -> BackgammonPosition:
    if not seconds:  # the first step of every search, without the cost of setting one up
        search = prepared_player(GAME.spec)._threads[0].search
        count, listed = native(glance)(search, position), search.move_stack
        return position.play(listed[min(range(count), key=lambda index: listed[count + index])])
    moves = GAME.legal_moves(position)
    if len(moves) == 1:
        return position.play(moves[0])
    return position.play(prepared_player(GAME.spec).think(Task(position, Budget(seconds))).move)


def turns(
    players: tuple[Player, Player], seed: int
) -> Iterator[tuple[BackgammonPosition, BackgammonPosition]]:
    """Each position of a game once the dice are rolled, and after the move."""
    luck, position = random.Random(seed), GAME.start()
    while not position.is_over():
        rolls = GAME.legal_moves(position)
        rolled = position.play(luck.choices(rolls, [*map(position.odds, rolls)])[0])
        yield rolled, (position := players[rolled.seat](rolled))


def luck_in(rolled: BackgammonPosition) -> float:
    """How much better the roll is than the mean one, by gnubg-nn without lookahead."""
    unrolled = rolled._replace(dice=0)
    worth = {
        roll: worth_of(gnubg(0, unrolled.play(roll)), 0) for roll in GAME.legal_moves(unrolled)
    }
    return worth[rolled.dice] - sum(unrolled.odds(roll) * worth[roll] for roll in worth) / 36


def worth_of(after: BackgammonPosition, plies: int) -> float:
    """For the player who has just moved."""
    if after.is_over():
        return -after.payoff(after.seat)
    win, gammon, backgammon, *losses = gnubg_nn.probabilities(board_of(after), plies)
    return -(2 * win - 1 + gammon + backgammon - sum(losses))


def play_pair(
    ours: Player, theirs: Player, counts_luck: bool, is_judged: bool, seed: int
) -> tuple[float, float, list[float]]:
    """The same dice from both seats. Our points a game, those less luck, and our errors."""
    points, luck, errors = 0, 0.0, []
    for seat, players in enumerate(((ours, theirs), (theirs, ours))):
        played = list(turns(players, seed))
        points += played[-1][1].payoff(seat)
        for ply, (rolled, after) in enumerate(played if counts_luck else []):
            luck += luck_in(rolled) * (1 if rolled.seat == seat else -1) if ply else 0
            if is_judged and rolled.seat == seat and len(GAME.legal_moves(rolled)) > 1:
                best = gnubg(2, rolled)
                errors.append(
                    0 if best == after else max(0, worth_of(best, 2) - worth_of(after, 2))
                )
    return points / 2, (points - luck) / 2, errors


def _evaluate_all(knowledge: object, words: "memoryview[int]", count: int) -> int:
    total = 0
    for at in range(0, 4 * count, 4):
        mover, enemy = Side(words[at], words[at + 1]), Side(words[at + 2], words[at + 3])
        total += knowledge.evaluate(BackgammonPosition(mover, enemy, 0, 0))
    return total


def speed() -> None:
    """On the results of every legal move in 100 games, in the order in which a search meets them.

    Each is evaluated once, since gnubg-nn would answer from its cache.
    """
    players = functools.partial(engine, 0), functools.partial(engine, 0)
    rolled = [position for seed in range(100) for position, _ in turns(players, seed)]
    positions = [at.play(move) for at in rolled for move in GAME.legal_moves(at)]
    words = buffer_of(word for at in positions for word in (*at.mover, *at.enemy))
    knowledge, boards = profile_of(GAME).knowledge(), list(map(board_of, positions))
    native(_evaluate_all)(knowledge, words, 0)
    began = time.process_time()
    native(_evaluate_all)(knowledge, words, len(positions))
    ours = time.process_time() - began
    for board in boards:
        gnubg_nn.probabilities(board, 0)
    theirs = time.process_time() - began - ours
    rates = [len(positions) / seconds / 1e6 for seconds in (ours, theirs)]
    print("{:.2f}M evaluations/s; gnubg-nn {:.2f}M; {:.1f}×".format(*rates, theirs / ours))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["speed", "pubeval", "gnubg"])
    parser.add_argument("--games", type=int, default=20_000)
    parser.add_argument("--ms", type=float, default=0, help="for our moves; 0 for no lookahead")
    parser.add_argument("--plies", type=int, default=0, help="gnubg-nn's lookahead")
    parser.add_argument("--judge", type=int, default=0, metavar="GAMES", help="at 2-ply")
    parser.add_argument("--processes", type=int, default=2)
    arguments = parser.parse_args()
    if arguments.part == "speed":
        return speed()
    theirs = pubeval if arguments.part == "pubeval" else functools.partial(gnubg, arguments.plies)
    ours, seeds = functools.partial(engine, arguments.ms / 1000), range(arguments.games // 2)
    judged = [2 * seed < arguments.judge for seed in seeds]
    play = functools.partial(play_pair, ours, theirs, arguments.part == "gnubg")
    with ProcessPoolExecutor(arguments.processes) as pool:
        points, skill, errors = zip(*pool.map(play, judged, seeds), strict=True)
    print("{:+.3f} ± {:.3f} points a game".format(*mean_and_error(points)))
    if arguments.part == "gnubg":
        print("{:+.3f} ± {:.3f} with the luck of the dice taken out".format(*mean_and_error(skill)))
    if lost := [error for pair in errors for error in pair]:
        print("{:.4f} ± {:.4f} lost in each of {} moves".format(*mean_and_error(lost), len(lost)))
    return None


if __name__ == "__main__":
    main()
