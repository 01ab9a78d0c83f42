"""What a client sends."""

from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct

from plyground.protocol.faults import Fault
from plyground.protocol.records import WEEK_MS, Clock, Entry

# Bounded, since an id comes back in the answer and MessagePack has no larger integers.
RequestId: TypeAlias = (
    Annotated[int, Meta(ge=-(2**63), le=2**63 - 1)] | Annotated[str, Meta(max_length=100)]
)
Word: TypeAlias = Annotated[str, Meta(max_length=200)]
_Milliseconds: TypeAlias = Annotated[int, Meta(ge=0, le=WEEK_MS)]

MAX_TYPED_POSITION = 20_000
MAX_POSITION = 60_000
"""For one as the server itself writes it, which can be longer than it was typed."""
PositionText: TypeAlias = Annotated[str, Meta(max_length=MAX_POSITION)]

MAX_RESUMED_ENTRIES = 1000
MAX_NOTE = 500
STARTUP_MS = 10_000
"""What a process usually gets for starting up, besides the time for its first move."""

_Log: TypeAlias = Annotated[list[Entry], Meta(max_length=MAX_RESUMED_ENTRIES)]
_GamesAtOnce: TypeAlias = Annotated[int, Meta(ge=1, le=10_000)]


class Allowances(Struct, frozen=True, omit_defaults=True):
    """What a tournament's rules add to a game's clock."""

    margin_ms: _Milliseconds = 0
    """How far a mover may overstep the clock."""
    timeout_ms: _Milliseconds | None = None
    """For each move, if there is no clock."""
    startup_ms: list[_Milliseconds] = []
    """By seat: the part of its first move that is not charged."""
    max_plies: int | None = None


class Request(Struct, frozen=True, kw_only=True, omit_defaults=True, tag_field="type"):
    id: RequestId | None = None


class Hello(Request, frozen=True, tag="hello"):
    name: Word | None = None
    token: Word | None = None
    invitation: Word | None = None
    operator_key: Word | None = None
    thinking: bool = False
    """Whether to be told what the engine thinks."""


class Create(Request, frozen=True, tag="create"):
    game: Word
    seats: Annotated[list[Word], Meta(max_length=64)]
    position: PositionText | None = None
    clock: Clock | None = None
    rated: bool = True
    log: _Log = []
    """To go on from a record."""
    startup_ms: Annotated[int, Meta(ge=0, le=STARTUP_MS)] = 0
    """The part of each seat's first move that is not charged."""


class Join(Request, frozen=True, tag="join"):
    match: Word


class Watch(Request, frozen=True, tag="watch"):
    match: Word


class Move(Request, frozen=True, tag="move"):
    match: Word
    ply: Annotated[int, Meta(ge=0)]
    move: Word


class Resign(Request, frozen=True, tag="resign"):
    match: Word
    fault: Fault | None = None
    """In a tournament: what has gone wrong with the bot, with the details in `note`."""
    note: Annotated[str, Meta(max_length=MAX_NOTE)] = ""


class Ping(Request, frozen=True, tag="ping"):
    pass


class Unwatch(Request, frozen=True, tag="unwatch"):
    match: Word


class Draw(Request, frozen=True, tag="draw"):
    """Offers a draw, or agrees to one."""

    match: Word


class Seek(Request, frozen=True, tag="seek"):
    game: Word
    clock: Clock | None = None
    rated: bool = True


class Challenge(Request, frozen=True, tag="challenge"):
    name: Word | Annotated[list[Word], Meta(max_length=64)]
    game: Word
    clock: Clock | None = None
    rated: bool = True


class Rematch(Request, frozen=True, tag="rematch"):
    match: Word


class Accept(Request, frozen=True, tag="accept"):
    offer: Word


class Decline(Request, frozen=True, tag="decline"):
    """Also withdraws one's own offer."""

    offer: Word


class ListLobby(Request, frozen=True, tag="lobby"):
    game: Word | None = None


class ListHistory(Request, frozen=True, tag="history"):
    name: Word | None = None
    before: Annotated[int, Meta(ge=0, le=2**63 - 1)] | None = None
    limit: Annotated[int, Meta(ge=1, le=200)] = 50


class ListRatings(Request, frozen=True, tag="leaderboard"):
    game: Word


class Export(Request, frozen=True, tag="record"):
    match: Word


class Analyze(Request, frozen=True, tag="analyze"):
    game: Word
    position: PositionText | None = None
    time_ms: Annotated[int, Meta(gt=0, le=WEEK_MS)] | None = None
    depth: Annotated[int, Meta(gt=0, le=120)] | None = None
    nodes: Annotated[int, Meta(gt=0, le=10**15)] | None = None
    match: Word | None = None
    """The match whose earlier positions count towards a draw by repetition."""
    history: list[PositionText] = []
    """Those positions themselves, the oldest first, for a game that is not on this server."""


class Follow(Request, frozen=True, tag="tournament"):
    tournament: Word


class Enter(Request, frozen=True, tag="enter"):
    tournament: Word
    parallel: _GamesAtOnce = 1


class Announce(Request, frozen=True, tag="announce"):
    """From an operator."""

    tournament: Word
    game: Word
    status: Literal["open", "running", "finished"]
    run: Word = ""
    """Tells this holding of the tournament from an earlier one of the same name."""
    entrants: list[Word] = []
    places: int | None = None
    standings: list[list[Word]] = []
    parallel: dict[Word, _GamesAtOnce] = {}
    removed: list[Word] = []
    analysis: bool = True


class Direct(Request, frozen=True, tag="direct"):
    """From an operator, for the director to act on."""

    tournament: Word
    start: bool = False
    remove: list[Word] = []


class Pair(Request, frozen=True, tag="pair"):
    """From an operator."""

    tournament: Word
    game_id: Word
    seats: list[Word]
    position: PositionText
    clock: Clock | None = None
    log: _Log = []
    """The opening."""
    allowances: Allowances = Allowances()
    out: list[Entry] = []
    """The forfeits of those who are not to play at all."""
    names: list[Word] = []
    """By seat, as the standings have them."""


class Describe(Request, frozen=True, tag="describe"):
    game: Word
    position: PositionText | None = None


class Replay(Request, frozen=True, tag="replay"):
    match: Word
    first: Annotated[int, Meta(ge=0)] = 0
    """The ply to begin with."""


class Review(Request, frozen=True, tag="review"):
    match: Word
