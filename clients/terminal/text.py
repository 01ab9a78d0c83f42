"""Matches in words."""

from collections.abc import Sequence
from typing import Any

from plyground.games import InputError, Puzzle
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame, CompiledGame
from plyground.games.options import split_spec, squeezed
from plyground.games.registry import game_named
from plyground.protocol import printable
from plyground.protocol.records import Clock, Result
from plyground.protocol.replies import Offer, State, Summary, Tournament

servers_drawings: dict[tuple[str, str], str] = {}
"""By game and position, where only the server has the rules."""

_REASONS = {
    "timeout": " on time",
    "resigned": " by resignation",
    "agreed": " by agreement",
    "forfeit": " by forfeit",
    "finished": "",
    "repetition": " by repetition",
    "too_long": ", as the game went on too long",
    "abandoned": ", as a player has left",
    "crashed": ", as a bot has crashed",
    "illegal_move": ", after an illegal move",
}
_DEPARTURES = {"timeout": "ran out of time", "resigned": "resigned", "abandoned": "left"}
_UNSOLVED = {
    "timeout": "the time ran out",
    "resigned": "given up",
    "finished": "there is no move left",
    "too_long": "it took too many moves",
}


def harmless(text: str) -> str:
    """Others' text for a terminal, with control characters shown and not obeyed."""
    return "\n".join(map(printable, text.split("\n")))


def joined(moves: Sequence[str]) -> str:
    return (", " if any(" " in move for move in moves) else " ").join(moves)


def score_text(score: float, is_exact: bool, *, is_payoff: bool = False) -> str:
    form = "+.2f" if not score or 0.005 <= abs(score) < 1e12 or not is_payoff else "+.3g"
    return f"{score:{form}}{', proved' * is_exact}"


def number_text(number: float) -> str:
    """A payoff: a whole one in full, and any other without the digits that rounding has made."""
    return str(number) if isinstance(number, int) else f"{number:z.10g}"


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
        game = game_named(state.game)
    except InputError:
        return None
    # A server's own game may go by a name that is only an alias here.
    return game if squeezed(game.name) == split_spec(state.game)[0] else None


def plays_for_payoff(state: State) -> bool:
    game = local_game(state)
    return game is not None and type_of(game).plays_for_payoff


def position_in(game: AnyGame, state: State) -> Any:
    position = game.parse_position(state.position)
    return game.at_ply(position, state.ply) if isinstance(game, CompiledGame) else position


def player_name(name: str | None) -> str:
    """An engine's spec in words. No account can have such a name."""
    if not name or not name.startswith("engine:"):
        return name or "open seat"
    forms = {"time": "{1} a move", "algorithm": "{1}", "nodes": "{1} nodes"}
    options = (pair.partition("=")[::2] for pair in name.removeprefix("engine:").split(","))
    return ", ".join(["engine", *(forms.get(pair[0], "{0} {1}").format(*pair) for pair in options)])


def seat_label(state: State, seat: int, *, in_words: bool = False) -> str:
    """An engine goes by its spec, which scripts may read, unless it is wanted in words."""
    game = local_game(state)
    name = player_name(state.players[seat]) if in_words else state.players[seat] or "open"
    who = "you" if seat in state.you else name
    return f"{game.seat_name(seat) if game else f'seat {seat}'} ({who})"


def board(state: State) -> str:
    game = local_game(state)
    if game is None:
        return servers_drawings.get((state.game, state.position), state.position)
    return game.draw(position_in(game, state))


def clock_text(milliseconds: int) -> str:
    minutes, tenths = divmod(milliseconds // 100, 600)
    return f"{minutes}:{tenths // 10:02}" if minutes else f"{tenths / 10:.1f}s"


def counts_worth(state: State) -> bool:
    """Whether a puzzle's aim is the most worth, as a knapsack's is, and not the least cost."""
    if not isinstance(game := local_game(state), Puzzle):
        return False
    position = position_in(game, state)
    return game.solution_value(position, 1) < game.solution_value(position, 0)


def tally(state: State, start: State | None) -> tuple[str, float]:
    """What a puzzle counts, and how much of it there is so far."""
    game, cost = local_game(state), state.cost or 0
    if not isinstance(game, Puzzle) or not counts_worth(state):
        return "cost", cost
    if start is None:
        return "forgone worth", cost
    undecided = 0 if state.result else game.solution_value(position_in(game, state), 0)
    return "worth", round(game.solution_value(position_in(game, start), cost) - undecided, 9)


def departure(before: State, after: State) -> str:
    """What has happened in a step of a game that was no move."""
    reason = after.result.reason if after.result else ""
    if len(after.out) > len(before.out):
        return _DEPARTURES.get(reason, "is out")
    return "agreed a draw" if reason == "agreed" else "did not move"


def outcome(state: State, start: State | None = None, *, in_words: bool = False) -> str:
    """`start` is the match's first state, without which a puzzle's worth is not known."""
    result = state.result
    assert result
    labels = [seat_label(state, seat, in_words=in_words) for seat in range(len(result.ranks))]
    winners = [labels[seat] for seat, rank in enumerate(result.ranks) if rank == 1]
    how = _REASONS.get(result.reason, f" ({result.reason.replace('_', ' ')})")
    if result.reason == "cancelled":
        return "The match was cancelled."
    if not winners:
        return "Nobody could play."
    if state.cost is not None:
        if not result.scores[0]:
            return f"Not solved: {_UNSOLVED.get(result.reason, result.reason.replace('_', ' '))}."
        measure, amount = tally(state, start)
        return f"Solved {'at' if measure == 'cost' else 'with'} a {measure} of {amount:.10g}."
    stopped = f" It was stopped after {state.ply:,} moves." * (result.reason == "too_long")
    if len(labels) == 1:
        return _outcome_for_one(result, how) + stopped
    if result.objective == "payoff" and result.payoffs and result.reason == "finished":
        gains = [
            f"{label} {'is out' if seat in state.out else f'gets {number_text(payoff)}'}"
            for seat, (label, payoff) in enumerate(zip(labels, result.payoffs, strict=True))
        ]
        return f"Game over: {', '.join(gains)}."
    if len(winners) == len(result.ranks):
        return f"Game over: a draw{how}.{stopped}"
    lead = max(result.payoffs or [0]) if len(result.ranks) == 2 else 0
    margin = f" by {lead:g}" if lead > 1 else ""
    verb = "wins" if len(winners) == 1 else "win"
    places = sorted((rank, seat) for seat, rank in enumerate(result.ranks))
    ranking = "".join(f"\n{rank}. {labels[seat]}" for rank, seat in places) * (len(places) > 2)
    return f"Game over: {' and '.join(winners)} {verb}{margin}{how}.{stopped}" + ranking


def _outcome_for_one(result: Result, how: str) -> str:
    if result.payoffs:
        return f"Game over: a score of {number_text(result.payoffs[0])}{how}."
    why = _UNSOLVED.get(result.reason, result.reason.replace("_", " "))
    return f"Game over, with no score: {why}."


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
    if match.result and match.result.objective == "payoff" and match.result.payoffs:
        payoffs = map(number_text, match.result.payoffs)
        names = [f"{name} {payoff}" for name, payoff in zip(names, payoffs, strict=True)]
    elif match.result:
        names = [
            f"{name} {score:.2g}" for name, score in zip(names, match.result.scores, strict=True)
        ]
    return f"{match.game}: {', '.join(names)}"


def standings_text(news: Tournament) -> str:
    return aligned(news.standings) or f"Entered: {', '.join(news.entrants) or 'nobody yet'}"
