"""How many Qubic positions after a few random moves are proved in time. Any version can run it."""

import argparse
import random

from plyground.engine import Engine
from plyground.games import load_game


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--positions", type=int, default=30)
    parser.add_argument("--moves", type=int, default=4)
    parser.add_argument("--seconds", type=float, default=2)
    arguments = parser.parse_args()
    game, luck, proved = load_game("qubic"), random.Random(0), []
    for _ in range(arguments.positions):
        position = game.start()
        for _ in range(arguments.moves):
            position = game.play(position, luck.choice(game.legal_moves(position)))
        found = Engine(game).analyze(position, time=arguments.seconds)
        proved += [found.seconds] * found.exact
    print(f"{len(proved)} of {arguments.positions} proved, the slowest in {max(proved):.2f} s")


if __name__ == "__main__":
    main()
