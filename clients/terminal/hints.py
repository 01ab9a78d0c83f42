"""The engine's advice, which respects a move that is half made."""

from plyground.clients.bot.client import Client
from plyground.clients.terminal.boards.board import Board
from plyground.protocol.replies import Analysis, State
from plyground.protocol.requests import Analyze

_HINT_MS = 500
_CHOOSING_MS = 100


async def hint(client: Client, state: State, board: Board) -> str | None:
    """Points the cursor and gives the words. None if play has gone on meanwhile."""
    ways = board.completions()
    request = Analyze(state.game, state.position, _HINT_MS, match=state.match)
    best = (await client._ask(request, Analysis)).move
    move = best if not ways or best in ways else await _best_of(client, state, board, list(ways))
    if move is None or board.state.position != state.position:
        return None
    if board.completions() != ways:
        return await hint(client, state, board)
    board.point_at(move)
    if not ways:
        return f"Hint: {move}"
    advice = f"Hint: go on with {ways[move]}." if ways[move] else "Hint: press Done."
    return advice if move == best else f"{advice} Or take back with Backspace, and play {best}."


async def _best_of(client: Client, state: State, board: Board, moves: list[str]) -> str:
    """The one that leaves the opponent worst off."""
    game, position = board.game, board.game.parse_position(state.position)
    replies = {}
    for move in moves:
        child = game.play(position, game.parse_move(position, move))
        if len(moves) == 1 or not game.legal_moves(child):
            return move
        text = game.format_position(child)
        replies[move] = (await client.analyze(game.spec, text, time_ms=_CHOOSING_MS, depth=1)).score
    return min(replies, key=replies.__getitem__)
