"""What the server sends."""

from msgspec import Struct

from plyground.protocol.records import Clock, Record, Result
from plyground.protocol.requests import RequestId


class Reply(Struct, frozen=True, kw_only=True, omit_defaults=True, tag_field="type"):
    re: RequestId | None = None
    """The `id` of the request that this directly answers."""


class Welcome(Reply, frozen=True, tag="welcome"):
    protocol: int
    name: str
    token: str
    games: list[str]


class State(Reply, frozen=True, tag="state"):
    """A match as it stands now."""

    match: str
    game: str
    players: list[str | None]
    """By seat; None for a seat that is still open."""
    rated: bool
    you: list[int]
    ply: int
    position: str
    to_move: int | None
    legal: list[str]
    last: str | None
    rolls: list[str]
    """The dice that have been rolled since the last move."""
    out: list[int]
    """The seats that have resigned or run out of time, the first to go first."""
    draw_offers: list[int]
    cost: int | float | None
    """In a puzzle, of the moves so far."""
    clock_ms: list[int] | None
    result: Result | None

    @property
    def my_turn(self) -> bool:
        return self.to_move in self.you


class Error(Reply, frozen=True, tag="error"):
    code: str
    message: str


class Pong(Reply, frozen=True, tag="pong"):
    pass


class Done(Reply, frozen=True, tag="done"):
    pass


class Offer(Reply, frozen=True, tag="offer"):
    """A seek, a challenge or a rematch. All whom it concerns get it again whenever it changes."""

    offer: str
    kind: str
    by: str
    game: str
    players: list[str | None]
    clock: Clock | None
    rated: bool
    awaiting: list[str]
    """Who has yet to accept."""
    status: str
    """`open`, `started` or `declined`."""
    match: str | None


class Summary(Struct, frozen=True):
    match: str
    game: str
    players: list[str | None]
    clock: Clock | None
    rated: bool
    created: str
    ply: int
    result: Result | None


class Lobby(Reply, frozen=True, tag="lobby"):
    matches: list[Summary]
    players: list[str]
    seeks: list[Offer]
    tournaments: list[str]


class Tournament(Reply, frozen=True, tag="tournament"):
    tournament: str
    game: str
    status: str
    entrants: list[str]
    standings: list[list[str]]
    """A table for people: the headings, and then the rows."""
    matches: list[str]
    """Those being played now."""
    online: list[str] | None = None
    """The entrants who are connected."""
    parallel: dict[str, int] = {}
    """For those who have asked for more than one game at a time."""
    removed: list[str] = []
    starts_early: bool = False
    names: dict[str, list[str]] = {}
    """For each match: what the standings call its players."""


class History(Reply, frozen=True, tag="history"):
    matches: list[Summary]
    next: int | None
    """The `before` of the next page, if there is one."""


class Rating(Struct, frozen=True):
    name: str
    rating: float
    mu: float
    sigma: float
    games: int


class Leaderboard(Reply, frozen=True, tag="leaderboard"):
    game: str
    ratings: list[Rating]


class Exported(Reply, frozen=True, tag="record"):
    record: Record


class Analysis(Reply, frozen=True, tag="analysis"):
    move: str | None
    score: int | float
    exact: bool
    depth: int
    nodes: int
    pv: list[str]


class Thinking(Reply, frozen=True, tag="thinking"):
    """The engine's best line so far, for its move at `ply`."""

    match: str
    ply: int
    score: int | float
    exact: bool
    depth: int
    pv: list[str]


class GameOption(Struct, frozen=True):
    name: str
    value: str
    """Empty if it has none."""
    help: str


class RoadMap(Struct, frozen=True):
    places: list[tuple[str, float, float]]
    """A name, and how far right and down it lies."""
    roads: list[tuple[int, int, float]]
    """From, to and the length."""


class Description(Reply, frozen=True, tag="description"):
    """What a client without the rules needs to offer a game, and to show a position."""

    game: str
    summary: str
    players: int
    options: list[GameOption]
    board: str | None
    """The built-in game whose notation it has."""
    position: str
    drawing: str
    map: RoadMap | None
    seats: list[str]
    """What the drawing calls each."""
    objective: str = "win"
    """As in a result."""


class Frame(Struct, frozen=True, omit_defaults=True):
    """A match after so many moves."""

    ply: int
    position: str
    seat: int | None = None
    move: str | None = None
    rolls: list[str] = []
    cost: int | float | None = None
    drawing: str | None = None
    """Only in a report."""
    generated: bool = False


class Frames(Reply, frozen=True, tag="replay"):
    frames: list[Frame]


class Verdict(Struct, frozen=True):
    seat: int
    best: str | None
    worth: float
    loss: float | None
    """None if the move has made a puzzle unsolvable."""
    mistake: bool


class Verdicts(Reply, frozen=True, tag="review"):
    moves: list[Verdict]


class Reviewing(Reply, frozen=True, tag="reviewing"):
    match: str
    ply: int
