"""What a record says of those who did not play their game to its end."""

from itertools import takewhile

from plyground.protocol.faults import UNPLAYED
from plyground.protocol.records import Record


def is_unplayed(record: Record) -> bool:
    return bool(record.result and record.result.reason == UNPLAYED)


def forfeits_in(record: Record) -> dict[int, str]:
    """The reasons, by seat."""
    if is_unplayed(record):
        return dict.fromkeys(range(len(record.players)), UNPLAYED)
    return {entry.seat or 0: entry.text for entry in record.log if entry.kind == "forfeit"}


def cause_in(record: Record, name: str | None) -> str:
    own = f"{name}: "
    return next((note.removeprefix(own) for note in record.notes if note.startswith(own)), "")


def ply_of_forfeit(record: Record, seat: int) -> int:
    before = takewhile(lambda entry: (entry.kind, entry.seat) != ("forfeit", seat), record.log)
    return sum(entry.kind == "move" for entry in before)
