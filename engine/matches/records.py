"""Dates and replays records."""

import time
from collections.abc import Iterator, Sequence

from plyground.engine.matches.referee import SECURE_DICE, Dice, Referee, no_dice
from plyground.games import InputError, UnknownGameError, game_names
from plyground.games.errors import quoted
from plyground.games.options import split_spec
from plyground.games.registry import game_named, is_built_in
from plyground.protocol.records import Entry, Record
from plyground.protocol.replies import State


def timestamp() -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())


def replay(record: Record, dice: Dice = SECURE_DICE) -> Iterator[Referee]:
    """The one referee, at the start and after each entry. `dice` are for play beyond the log."""
    if split_spec(record.game)[0] not in game_names():
        raise UnknownGameError(
            f"its game {quoted(record.game)} is not loaded; give its file with --rules"
        )
    game = game_named(record.game)
    if len(record.players) != game.players:
        raise InputError(f"{game.spec} has {game.players} players, not {len(record.players)}")
    rolls = iter([entry.text for entry in record.log if entry.kind == "roll"])

    is_ended = any(entry.kind == "end" for entry in record.log[-1:])

    def recorded_dice(possible: Sequence[str], odds: Sequence[int]) -> str | None:
        if (roll := next(rolls, None)) is not None and roll not in possible:
            raise InputError(f"the record has the impossible roll {quoted(roll)}")
        return roll or (None if is_ended else dice(possible, odds))

    referee = Referee(game, game.parse_position(record.position), record.clock, recorded_dice)
    if None not in record.players or any(entry.kind != "end" for entry in record.log):
        referee.start(0.0)
    yield referee
    for number, entry in enumerate(record.log):
        if entry.kind != "roll":
            try:
                _apply(entry, referee, number)
            except InputError as error:
                doubt = (
                    "" if is_built_in(game.name) else f"; have the rules of {game.name} changed?"
                )
                raise InputError(f"entry {number + 1} of the log: {error}{doubt}") from None
            yield referee
    if len(referee.log) < len(record.log):  # left over, it would be the next roll
        raise InputError("the log ends with a roll that was not due")


def _apply(entry: Entry, referee: Referee, number: int) -> None:
    if referee.result or len(referee.log) != number:
        raise InputError("the game was over" if referee.result else "a roll is missing or extra")
    if entry.kind == "end" and entry.seat in (None, *range(referee.game.players)):
        referee.end(entry.text, entry.seat)
    elif entry.kind == "move" and entry.seat is not None and entry.seat == referee.to_move:
        referee.play(entry.text, 0.0)
        referee.log[number] = entry
        if referee.clocks and entry.clock_ms is not None:
            referee.clocks.remaining[entry.seat] = entry.clock_ms / 1000
    elif entry.kind == "forfeit" and entry.seat in referee.active_seats:
        assert entry.seat is not None
        referee.forfeit(entry.seat, entry.text, 0.0)
    else:
        raise InputError(f"seat {entry.seat} cannot {entry.kind} here")


def replayed(record: Record, dice: Dice = SECURE_DICE) -> Referee:
    return list(replay(record, dice))[-1]


def generated_plies(record: Record) -> list[int]:
    """The moves that no player chose, counted from 1."""
    moves = (entry for entry in record.log if entry.kind == "move")
    return [ply for ply, entry in enumerate(moves, 1) if entry.generated]


def states_of(record: Record) -> list[State]:
    return [
        referee.state(record.match, record.players, 0.0, record.rated)
        for referee in replay(record, no_dice)
    ]
