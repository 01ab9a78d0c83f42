"""The profile of tic-tac-toe in the small cube."""

from plyground.engine.knowledge.tictactoe import TicTacToeProfile


class SmallCubeProfile(TicTacToeProfile):
    bench_depth = 6
    clear_lead = 24


profile = SmallCubeProfile
