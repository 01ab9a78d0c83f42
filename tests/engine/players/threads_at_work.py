"""Programs that use the engine from several threads. A crash must not take the test run along."""

import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from own_games import Hanoi, Sticks

from plyground.engine import Engine, solve
from plyground.engine.knowledge.stored import cached_bytes
from plyground.games import load_game


def together(jobs):
    barrier = threading.Barrier(len(jobs))

    def run(job):
        barrier.wait()
        return job()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def same_as_alone(jobs):
    """The threads go first, so that they also meet in whatever is done on first use."""
    assert together(jobs) == [job() for job in jobs]


def analyses(engine, game, depth):
    def job():
        position, line = game.start(), []
        while game.legal_moves(position) and len(line) < 6:
            found = engine.analyze(position, depth=depth)
            line.append(found.score)
            position = game.play(position, game.legal_moves(position)[0])
        return line

    return job


def one_engine():
    for game in (load_game("tictactoe"), Sticks(sticks=30)):
        engine = Engine(game)
        jobs = [analyses(engine, game, depth) for depth in (3, 5, 7, 9)]
        same_as_alone([*jobs, *[lambda e=engine, g=game: e.solve(g.start()).score] * 2])


def many_engines():
    games = [load_game("tictactoe"), Sticks(sticks=30), load_game("pig:goal=20")]
    jobs = [lambda g=game: analyses(Engine(g), g, 4)() for game in games * 2]
    same_as_alone(jobs)


def puzzles():
    tiles, route, hanoi = load_game("tiles:size=3"), load_game("route"), Hanoi()
    engine = Engine(route)
    jobs = [lambda p=puzzle: solve(p).cost for puzzle in (tiles, route, hanoi) * 2]
    same_as_alone([*jobs, *[lambda: engine.solve(route.start()).score] * 3])


def tables():
    builds = []

    def build():
        builds.append(time.sleep(0.2))
        return memoryview(bytes(range(256)) * 4096)

    assert len(set(together([lambda: bytes(cached_bytes("table", build))] * 4))) == 1
    assert len(builds) == 1


class Gated(Sticks):
    """Its evaluation waits at a gate, and counts the threads that are in it."""

    def __init__(self):
        super().__init__()
        self.entered, self.gate, self.inside, self.most = *(threading.Event() for _ in "ab"), 0, 0

    def evaluate(self, position, seat):
        self.inside += 1
        self.most = max(self.most, self.inside)
        self.entered.set()
        self.gate.wait()
        self.inside -= 1
        return position[0] / 100 * (1 - 2 * seat)


def interrupted(call, game):
    def press_ctrl_c():
        game.entered.wait()
        time.sleep(0.2)
        os.kill(os.getpid(), signal.SIGINT)

    try:
        threading.Thread(target=press_ctrl_c).start()
        call()
    except KeyboardInterrupt:
        return True
    return False


def ctrl_c():
    """The first call leaves its thread behind at the gate, and the second waits for that one."""
    engine = Engine(game := Gated(), compile=False)
    assert interrupted(lambda: engine.analyze(game.start(), depth=3), game)
    assert interrupted(lambda: engine.solve(game.start()), game)
    game.gate.set()
    assert engine.solve((6, 0)).move == 2
    assert game.most == 1


if __name__ == "__main__":
    sys.setswitchinterval(1e-4)
    globals()[sys.argv[1]]()
    print("done")
