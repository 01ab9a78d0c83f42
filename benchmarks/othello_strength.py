"""Othello matches from given openings, with both colours, against an NBoard or a GTP engine."""

import argparse
import random
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from common import cpu_seconds_of, mean_and_error

from plyground.engine.matches.referee import Referee
from plyground.engine.tournament.config import Player
from plyground.engine.tournament.entrants.child import Confinement
from plyground.engine.tournament.entrants.entrant import Seating
from plyground.engine.tournament.entrants.kinds import entrant_for
from plyground.games import load_game
from plyground.games.othello.game import split_transcript
from plyground.protocol.records import Clock

GAME = load_game("othello")


def play_pairs(
    peer: str, openings: list[str], move_ms: int | None
) -> tuple[list[float], float, float]:
    """Our score in each pair, and both sides' CPU seconds.

    Without `move_ms`, our clock for each game is set so that we use what the peer has used so far.
    """
    ours, theirs = (entrant_for(Player(spec), GAME, Confinement()) for spec in ("engine", peer))
    scores, our_seconds, their_seconds = [], 0.0, 0.0
    for number in range(2 * len(openings)):
        seat, usual = number % 2, their_seconds / number if number else 1.0
        seconds = max(usual / 2, usual + (their_seconds - our_seconds) / 3)
        clock = Clock(move_ms=move_ms) if move_ms else Clock(base_ms=round(1000 * seconds))
        referee = Referee(GAME, GAME.start(), clock)
        referee.start(0.0)
        for move in split_transcript(openings[number // 2]):
            referee.play(move, 0.0)
        for place, entrant in ((seat, ours), (1 - seat, theirs)):
            entrant.sit_down(Seating("", [None, None], place, GAME.start(), number, 0.0))
        if number == 0:  # the peer's first search sets up its tables, which is not thinking
            theirs.choose(referee, 600.0)
            theirs.sit_down(theirs.seating)
        their_seconds -= cpu_seconds_of(theirs.child.pid)
        while referee.to_move is not None:
            began, is_ours = time.process_time(), referee.to_move == seat
            move = (ours if is_ours else theirs).choose(referee, 600.0)
            spent = time.process_time() - began if is_ours else 0.0
            our_seconds, referee.turn_began = our_seconds + spent, 0.0
            referee.play(move, spent)
        their_seconds += cpu_seconds_of(theirs.child.pid)
        scores.append(referee.result.scores[seat])
    theirs.close()
    pairs = [(first + second) / 2 for first, second in zip(scores[::2], scores[1::2], strict=True)]
    return pairs, our_seconds, their_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", help="as a player: nboard:depth=N,COMMAND or gtp:COMMAND")
    parser.add_argument("openings", type=Path, help="a file with the moves of one on each line")
    parser.add_argument("--games", type=int, default=400)
    parser.add_argument("--ms", type=int, help="for each of our moves, in place of equal CPU time")
    parser.add_argument("--processes", type=int, default=2)
    arguments = parser.parse_args()
    openings = random.Random(0).sample(arguments.openings.read_text().split(), arguments.games // 2)
    count = arguments.processes
    with ProcessPoolExecutor(count) as pool:
        shares = [openings[start::count] for start in range(count)]
        parts = list(pool.map(play_pairs, [arguments.peer] * count, shares, [arguments.ms] * count))
    score, error = mean_and_error([pair for part in parts for pair in part[0]])
    ours, theirs = (sum(part[side] for part in parts) / arguments.games for side in (1, 2))
    print(f"{score:.1%} ± {error:.1%}; CPU a game: ours {ours:.2f} s, the peer's {theirs:.2f} s")


if __name__ == "__main__":
    main()
