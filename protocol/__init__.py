"""The wire protocol's messages and their encodings.

Private as Python: the contract is the wire format, and `plyground.clients` exports what bots need.
"""

VERSION = 1

CLOSED_FOR_GOOD = 1008
"""The WebSocket close code after which a client should not connect again by itself."""

DEFAULT_PORT = 8765
DEFAULT_URL = f"ws://127.0.0.1:{DEFAULT_PORT}"

MAX_FRAME_BYTES = 64 << 10
"""Of a request."""


def printable(text: str) -> str:
    """Someone's text on one line, with control characters shown and not obeyed."""
    return (
        text
        if text.isprintable()
        else "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    )
