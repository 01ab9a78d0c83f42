"""What a game is: `Game` for everyone, and `Position` for the searches."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import (
    Any,
    ClassVar,
    Generic,
    Protocol,
    Self,
    TypeAlias,
    TypeVar,
    cast,
    runtime_checkable,
)

from plyground.games.default_names import DefaultName, inherits_our_name
from plyground.games.errors import (
    IllegalMoveError,
    InputError,
    PositionError,
    UnreadableMoveError,
    quoted,
)
from plyground.games.native import Ints, overridable
from plyground.games.native.buffers import quick_zeros
from plyground.games.options import format_spec, squeezed
from plyground.games.ordinary import literals
from plyground.games.ordinary.shapes import numbers_in

Seat: TypeAlias = int
Move: TypeAlias = int

CHANCE: Seat = -1
"""The mover when dice are to be rolled. Its moves are the possible rolls."""

NOBODY: Seat = -1
"""Where a seat may be named, and none is."""

PositionT = TypeVar("PositionT", bound=Hashable)
MoveT = TypeVar("MoveT", bound=Hashable)


class Game(ABC, Generic[PositionT, MoveT]):
    """The rules and notation of one game. Positions and moves are any immutable, hashable values.

    To take options, make the subclass a dataclass and declare its fields with `option`.
    """

    name: ClassVar[str] = cast(str, DefaultName())
    has_chance: ClassVar[bool] = False
    """Whether `to_move` is ever `CHANCE`."""
    players: int = 2
    objective: str = "win"
    """With "win" a seat plays to finish ahead, and with "payoff" for its greatest mean payoff."""
    draw_by_repetition: int | None = None
    """The game ends as a draw when a position stands this many times."""
    _is_puzzle: ClassVar[bool] = False

    def __init_subclass__(cls, **keywords: Any) -> None:
        """A user's subclass of a built-in game is another game, so it does not inherit the name."""
        super().__init_subclass__(**keywords)
        if inherits_our_name(cls):
            cls.name = cast(str, DefaultName())

    @property
    def spec(self) -> str:
        """The canonical name with its options, which `load_game` accepts."""
        return format_spec(self.name, self)

    @abstractmethod
    def start(self) -> PositionT:
        """The position that a game starts from."""

    @abstractmethod
    def to_move(self, position: PositionT) -> Seat:
        """The seat to move, counted from 0, or `CHANCE`."""

    @abstractmethod
    def legal_moves(self, position: PositionT) -> Sequence[MoveT]:
        """The moves, always in the same order. There are none exactly when the game is over."""

    @abstractmethod
    def play(self, position: PositionT, move: MoveT) -> PositionT:
        """The position after a move, which must be legal."""

    @abstractmethod
    def payoffs(self, position: PositionT) -> Sequence[float]:
        """What each seat gets from a finished game. The highest wins."""

    def parse_position(self, text: str) -> PositionT:
        """Read what `format_position` writes, or raise `PositionError`."""
        if is_overridden(self, "format_position"):
            raise PositionError(
                f"{self.name} has no notation for positions: it needs parse_position"
            )
        return cast(PositionT, literals.read_position(self, text))

    def format_position(self, position: PositionT) -> str:
        """The position on one line."""
        return literals.written(position)

    def cells(self, position: PositionT) -> tuple[int, ...]:
        """The board as small integers. By default, all the integers in the position."""
        return tuple(numbers_in(position))

    def odds(self, position: PositionT, roll: MoveT) -> int:
        """How many equally likely ways there are for chance to make this move."""
        return 1

    def format_move(self, position: PositionT, move: MoveT) -> str:
        return str(move)

    def parse_move(self, position: PositionT, text: str) -> MoveT:
        """The legal move that `text` names, or `UnreadableMoveError` or `IllegalMoveError`."""
        legal = self.legal_moves(position)
        if not legal:
            raise IllegalMoveError(f"{quoted(text)} cannot be played: the game is over")
        move = self._read_move(position, text)
        if move not in legal:
            written = self.format_move(position, move)
            raise IllegalMoveError(f"{written} is illegal: {self._why_illegal(position, move)}")
        return move

    def draw(self, position: PositionT) -> str:
        """The board as plain text."""
        return self.format_position(position)

    def seat_name(self, seat: Seat) -> str:
        """What the board calls the seat's pieces."""
        return f"seat {seat}"

    def turn_holder(self, position: PositionT) -> Seat:
        """The mover, or the seat for whom the dice are to be rolled."""
        return max(self.to_move(position), 0)

    def evaluate(self, position: PositionT, seat: Seat) -> float:
        """How well `seat` stands in an unfinished game, from -1 to 1. Guides the engine."""
        return 0.0

    def features(self, position: PositionT) -> Sequence[int]:
        """Whole numbers, always equally many, that a network is to see besides the position."""
        return ()

    def symmetries(self, position: PositionT) -> Sequence[PositionT]:
        """Other positions that are worth the same to each seat, such as its mirror image."""
        return ()

    def after(self, moves: str, position: PositionT | None = None) -> PositionT:
        """The position after a list of moves such as `f5 d6`. Forced passes may be left out.

        >>> from plyground.games import load_game
        >>> game = load_game("tictactoe")
        >>> game.format_position(game.after("b2 a1"))
        'O---X----'
        """
        position = self.start() if position is None else position
        line = list(self.parse_moves(moves, position))
        return self.play(*line[-1]) if line else position

    def parse_moves(self, moves: str, position: PositionT) -> Iterator[tuple[PositionT, MoveT]]:
        """Each move of a list such as `f5 d6`, with the position before it."""
        if moves[:9].strip()[:1].isdigit() and (bare := _without_numbers(moves)) != moves:
            moves = moves if self._split_moves(moves)[0] in self._moves_by_text(position) else bare
        for number, text in enumerate(self._split_moves(moves), 1):
            legal = self.legal_moves(position)
            must_pass = len(legal) == 1 and self.format_move(position, legal[0]) == "pass"
            if must_pass and not is_a_pass(text):
                yield position, legal[0]
                position = self.play(position, legal[0])
            try:
                move = self.parse_move(position, text)
            except InputError as error:
                raise type(error)(f"move {number}: {error}") from None
            yield position, move
            position = self.play(position, move)

    def _moves_by_text(self, position: PositionT) -> dict[str, MoveT]:
        return {self.format_move(position, move): move for move in self.legal_moves(position)}

    def _split_moves(self, text: str) -> list[str]:
        outside = _outside_brackets(text)
        moves = re.finditer(r"[^,;]+" if re.search(r"[,;]", outside) else r"\S+", outside)
        return list(filter(None, (text[move.start() : move.end()].strip() for move in moves)))

    def _read_move(self, position: PositionT, text: str) -> MoveT:
        written = self._moves_by_text(position)
        for simplified in (str.strip, squeezed, _without_punctuation):
            alike = [move for own, move in written.items() if simplified(own) == simplified(text)]
            if len(alike) == 1:
                return alike[0]
        raise IllegalMoveError(f"{quoted(text)} is not one of the legal moves")

    def _why_illegal(self, position: PositionT, move: MoveT) -> str:
        return "it is not one of the legal moves"


def _outside_brackets(text: str) -> str:
    """What is in brackets, such as a pair, is masked, so that it stays together."""
    return re.sub(r"\((?:[^()]|\([^()]*\))*\)", lambda found: "_" * len(found[0]), text)


def _without_numbers(moves: str) -> str:
    """From `1. f5 d6 2. c3`. Only numbers that count on from the start of the text are such."""
    outside, parts, at, latest = _outside_brackets(moves), [], 0, None
    for found in re.finditer(r"(?<![^\s,;])([0-9]{1,4})(?:\.+|\))(?![0-9])", outside):
        if (
            int(found[1]) - latest in (0, 1)
            if latest is not None
            else not moves[: found.start()].strip()
        ):
            parts.append(moves[at : found.start()])
            at, latest = found.end(), int(found[1])
    return (", " if re.search("[,;]", outside) else " ").join([*parts, moves[at:]])


def _without_punctuation(text: str) -> list[str]:
    """So that `2 3` and `2,3` can be typed for `(2, 3)`."""
    return re.findall(r"[^\s()\[\],'\"]+", text.lower())


AnyGame: TypeAlias = Game[Any, Any]

PASS_WORDS = ("pass", "pa", "ps", "--")


def is_a_pass(text: str) -> bool:
    return squeezed(text).strip("().") in (
        *PASS_WORDS,
        "cannotmove",
        "can'tmove",
        "nomove",
        "noplay",
    )


def unreadable(text: str, example: str) -> UnreadableMoveError:
    return UnreadableMoveError(f"cannot read {quoted(text)} as a move: write {example}")


class Position(Hashable, Protocol):
    """A position that carries its own rules, in code that can be compiled. Moves are integers."""

    def to_move(self) -> Seat: ...

    def generate(self, moves: Ints) -> int:
        """Write the legal moves of an unfinished game to `moves`, and return how many."""

    def play(self, move: Move) -> Self: ...

    def is_over(self) -> bool: ...

    def payoff(self, seat: Seat) -> int:
        """What `seat` gets from a finished game. With two players the payoffs add up to zero."""

    def key(self) -> int:
        """A 64-bit hash of all that decides the mover's prospects."""


@overridable
def count_moves(position: Position, scratch: Ints) -> int:
    """The number of legal moves, 0 in a finished game. A position may know a quicker way."""
    return 0 if position.is_over() else position.generate(scratch)


@overridable
def odds(position: Position, roll: Move) -> int:
    """As `Game.odds`."""
    return 1


@overridable
def turn_holder(position: Position) -> Seat:
    """The mover, or in a game with chance, the seat for whom the dice are to be rolled."""
    return position.to_move()


@overridable
def write_cells(position: Position, cells: Ints) -> int:
    """Write what `Game.cells` gives, and return how many."""
    return 0


@runtime_checkable
class Reorderable(Position, Protocol):
    """A position where any seat could be made to move."""

    def with_mover(self, seat: Seat) -> Self: ...


MOST_CELLS = 128
CompiledT = TypeVar("CompiledT", bound=Position)


class CompiledGame(Game[CompiledT, Move]):
    """A game whose rules live in a `Position`, which leaves only notation to the subclass."""

    max_moves: int
    """No position has more legal moves."""

    max_payoff = 1

    def to_move(self, position: CompiledT) -> Seat:
        return position.to_move()

    def legal_moves(self, position: CompiledT) -> Sequence[Move]:
        if position.is_over():
            return []
        moves = quick_zeros(self.max_moves)
        return moves[: position.generate(moves)].tolist()

    def play(self, position: CompiledT, move: Move) -> CompiledT:
        if isinstance(move, str):
            raise TypeError(f"play takes a move, not its text: use parse_move(position, {move!r})")
        return position.play(move)

    def payoffs(self, position: CompiledT) -> Sequence[float]:
        return [position.payoff(seat) for seat in range(self.players)]

    def cells(self, position: CompiledT) -> tuple[int, ...]:
        cells = quick_zeros(MOST_CELLS)
        return tuple(cells[: write_cells(position, cells)])

    def odds(self, position: CompiledT, roll: Move) -> int:
        return odds(position, roll)

    def turn_holder(self, position: CompiledT) -> Seat:
        return turn_holder(position)

    def at_ply(self, position: CompiledT, ply: int) -> CompiledT:
        """A parsed position, with whatever its text leaves out that the number of moves tells."""
        return position


def is_overridden(game: AnyGame, *methods: str) -> bool:
    """Whether any of these methods is a user's own."""
    modules = (getattr(getattr(game, name, None), "__module__", __name__) for name in methods)
    return not all((module or "").startswith(f"{__package__}.") for module in modules)


def own_method(game: AnyGame, name: str) -> Callable[..., float]:
    """As a function that takes the game first, like those that users pass in."""
    method = getattr(game, name)
    if getattr(method, "__self__", None) is game:
        return cast(Callable[..., float], method.__func__)
    return lambda _, *arguments: method(*arguments)
