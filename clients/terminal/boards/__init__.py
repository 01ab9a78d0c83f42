"""How each game is drawn, and what pressing its parts does."""

from plyground.clients.terminal.boards.backgammon import BackgammonBoard
from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.boards.counting import NimBoard, PigBoard
from plyground.clients.terminal.boards.puzzles import GridBoard, TilesBoard
from plyground.clients.terminal.boards.route import RouteBoard
from plyground.clients.terminal.boards.squares import LinesBoard, OthelloBoard
from plyground.clients.terminal.boards.star import StarBoard
from plyground.clients.terminal.text import local_game
from plyground.games.puzzle import has_built_in_rules
from plyground.games.registry import built_in_name
from plyground.protocol.replies import State

_BOARDS: dict[str, type[Board]] = {
    "tictactoe": LinesBoard,
    "tictactoe3d": LinesBoard,
    "qubic": LinesBoard,
    "nim": NimBoard,
    "othello": OthelloBoard,
    "chinese-checkers": StarBoard,
    "backgammon": BackgammonBoard,
    "pig": PigBoard,
    "tiles": TilesBoard,
    "route": RouteBoard,
    "grid": GridBoard,
}


def kind_of_board(state: State) -> type[Board]:
    game = local_game(state)
    return _BOARDS.get((game and has_built_in_rules(game) and built_in_name(game)) or "", Board)


def board_for(state: State) -> Board:
    return kind_of_board(state)(state)
