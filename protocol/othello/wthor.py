"""The French Othello Federation's WTHOR databases."""

import struct

from plyground.protocol.othello import Transcript

_HEADER_BYTES, _NAME_BYTES = 16, 20
_GAME = struct.Struct("<HHHBB60s")


def looks_like(data: bytes) -> bool:
    count = int.from_bytes(data[4:8], "little")
    return count > 0 and len(data) == _HEADER_BYTES + count * _GAME.size


def count(data: bytes) -> int:
    if not looks_like(data):
        raise ValueError("its size does not fit the number of games in its WTHOR header")
    return (len(data) - _HEADER_BYTES) // _GAME.size


def read(data: bytes, players: bytes, index: int) -> Transcript:
    """One game. `players` is the file WTHOR.JOU, which has the names."""

    def name(number: int) -> str:
        start = _HEADER_BYTES + number * _NAME_BYTES
        field = players[start : start + _NAME_BYTES]
        return field.partition(b"\0")[0].decode("latin-1").strip() or f"player {number}"

    _, black, white, discs, _, moves = _GAME.unpack_from(data, _HEADER_BYTES + index * _GAME.size)
    squares = [f"{chr(96 + move % 10)}{move // 10}" for move in moves.rstrip(b"\0")]
    return Transcript(squares, name(black), name(white), margin=2 * discs - 64)
