"""Matches in words."""

from collections.abc import Sequence

from plyground.games import InputError, load_game
from plyground.games.interface import AnyGame, CompiledGame
from plyground.protocol import printable
from plyground.protocol.records import Clock
from plyground.protocol.replies import Offer, State, Summary, Tournament

_REASONS = {
    "timeout": " on time",
    "resigned": " by resignation",
    "agreed": " by agreement",
    "forfeit": " by forfeit",
    "finished": "",
}


def harmless(text: str) -> str:
    """Others' text for a terminal, with control characters shown and not obeyed."""
    return "\n".join(map(printable, text.split("\n")))


def joined(moves: Sequence[str]) -> str:
    return (", " if any(" " in move for move in moves) else " ").join(moves)


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """A table whose second column, the names, is set to the left."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=False)]
    return "\n".join(
        "  ".join(
            (cell.ljust if at == 1 else cell.rjust)(widths[at])
            for at, cell in enumerate(row[: len(widths)])
        )
        for row in rows
    )


def local_game(state: State) -> AnyGame | None:
    """The rules, unless only the server has them."""
    try:
        return load_game(state.game)
    except InputError:
        return None


def seat_label(state: State, seat: int) -> str:
    game = local_game(state)
    who = "you" if seat in state.you else state.players[seat] or "open"
    return f"{game.seat_name(seat) if game else f'seat {seat}'} ({who})"


def board(state: State) -> str:
    game = local_game(state)
    if game is None:
        return state.position
    position = game.parse_position(state.position)
    return game.draw(
        game.at_ply(position, state.ply) if isinstance(game, CompiledGame) else position
    )


def clock_text(milliseconds: int) -> str:
    minutes, tenths = divmod(milliseconds // 100, 600)
    return f"{minutes}:{tenths // 10:02}" if minutes else f"{tenths / 10:.1f}s"


def outcome(state: State) -> str:
    result = state.result
    assert result
    winners = [seat_label(state, seat) for seat, rank in enumerate(result.ranks) if rank == 1]
    how = _REASONS.get(result.reason, f" ({result.reason})")
    if result.reason == "cancelled":
        return "The match was cancelled."
    if not winners:
        return "Nobody could play."
    if state.cost is not None:
        return (
            f"Solved at a cost of {state.cost:.10g}."
            if result.scores[0]
            else f"Not solved ({result.reason})."
        )
    if len(winners) == len(result.ranks):
        return f"Game over: a draw{how}."
    lead = max(result.payoffs or [0]) if len(result.ranks) == 2 else 0
    margin = f" by {lead:g}" if lead > 1 else ""
    verb = "wins" if len(winners) == 1 else "win"
    places = sorted((rank, seat) for seat, rank in enumerate(result.ranks))
    ranking = "".join(f"\n{rank}. {seat_label(state, seat)}" for rank, seat in places)
    return f"Game over: {' and '.join(winners)} {verb}{margin}{how}." + ranking * (len(places) > 2)


def control_text(clock: Clock | None) -> str:
    if clock is None:
        return "untimed"
    if clock.move_ms:
        return f"{clock.move_ms / 1000:g}s a move"
    return f"{clock_text(clock.base_ms or 0)} + {clock.increment_ms / 1000:g}s"


def offer_text(offer: Offer) -> str:
    verb = {"seek": "seeks", "rematch": "wants a rematch of"}.get(offer.kind, "challenges you to")
    return f"{offer.by} {verb} {offer.game}, {control_text(offer.clock)}"


def summary_text(match: Summary) -> str:
    names = [name or "(open)" for name in match.players]
    if match.result:
        names = [
            f"{name} {score:.2g}" for name, score in zip(names, match.result.scores, strict=True)
        ]
    return f"{match.game}: {', '.join(names)}"


def standings_text(news: Tournament) -> str:
    return aligned(news.standings) or f"Entered: {', '.join(news.entrants) or 'nobody yet'}"
