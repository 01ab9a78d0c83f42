"""Presents a user's compiled game or evaluation to the searches, which call it by its address.

So the searches are compiled once for all users' games, and an edit costs only that game's own code.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from plyground.engine.search.knowledge import Opinions
from plyground.engine.search.luck import Luck, random_move
from plyground.engine.search.repetition import Repetitions
from plyground.engine.search.scores import MAX_PLY
from plyground.games.interface import CHANCE, Move, Position, Seat
from plyground.games.native import (
    Floats,
    Ints,
    bits,
    call_at,
    compiled,
    float_zeros,
    outlined,
    overridable,
    pack,
    tail,
    zeros,
)

STOPPED_FROM_WITHIN = 2
"""In a stop flag: it was not the caller who raised it."""
TRAP, ENTRY, FAULT_WORDS = range(3)
"""A fault's record. The position follows, and then the argument."""
TOO_MANY_MOVES = -1
"""In place of a trap's number."""

_LISTED, _SCORED, _DRAWN, _MOVER, _POSITION = range(5)
"""A slot's words. The outcomes follow the position, and then the legal moves."""
_SLOTS = MAX_PLY + 4


@compiled
@dataclass
class Caller:
    """One thread's calls. After a fault they do nothing, and the search's result is worthless."""

    context: Ints
    position_words: int
    argument_words: int
    stop: Ints = field(default_factory=lambda: zeros(1))
    fault: Ints = field(init=False)

    def __post_init__(self) -> None:
        self.fault = zeros(FAULT_WORDS + self.position_words + self.argument_words)

    def call(self, entry: int, position: Ints, argument: Ints, result: Any) -> bool:
        if self.fault[TRAP]:
            return False
        trap = call_at(entry, self.context, position, argument, result)
        if trap:
            self.fault[ENTRY] = entry
            for index in range(self.position_words):
                self.fault[FAULT_WORDS + index] = position[index]
            for index in range(self.argument_words):
                self.fault[FAULT_WORDS + self.position_words + index] = argument[index]
            self.give_up(trap)
        return trap == 0

    def give_up(self, trap: int) -> None:
        self.fault[TRAP] = self.fault[TRAP] or trap
        self.stop[0] = self.stop[0] or STOPPED_FROM_WITHIN


@compiled
def hash_words(words: Ints, count: int) -> int:
    """In two chains, which the processor works on side by side."""
    even, odd = 0, 1
    for index in range(0, count - 1, 2):
        even = bits.wrapping_multiply(even ^ words[index], bits.GOLDEN)
        odd = bits.wrapping_multiply(odd ^ words[index + 1], bits.GOLDEN)
        even, odd = even ^ bits.shift_right(even, 29), odd ^ bits.shift_right(odd, 31)
    return bits.mix(bits.mix(even, odd), words[count - 1] if count & 1 else 0)


@compiled
@dataclass
class MoveNumbers:
    """Numbers for moves of any form, in the order first seen, as `plain.Numbering` gives them."""

    width: int
    capacity: int
    slot_count: int = field(init=False)
    words: Ints = field(init=False)
    slots: Ints = field(init=False)
    """An open hash table of one more than each number. The last word counts them."""

    def __post_init__(self) -> None:
        self.slot_count = 2 * self.capacity
        self.forget()

    def forget(self) -> None:
        self.words, self.slots = (
            zeros((self.capacity + 1) * self.width),
            zeros(self.slot_count + 1, "i"),
        )

    def count(self) -> int:
        return self.slots[self.slot_count]

    def move(self, number: Move) -> Ints:
        return tail(self.words, number * self.width)

    def number_all(self, listed: Ints, moves: Ints, caller: Caller) -> int:
        """`listed` is a count, and that many moves."""
        for index in range(listed[0]):
            moves[index] = self.number(tail(listed, 1 + index * self.width), caller)
        return listed[0]

    def number(self, move: Ints, caller: Caller) -> Move:
        key = 0
        for index in range(self.width):
            key = bits.wrapping_multiply(key ^ move[index], bits.GOLDEN)
            key ^= bits.shift_right(key, 40)
        slot = bits.shift_right(key, 32) & self.slot_count - 1
        while self.slots[slot]:
            known, differences = self.move(self.slots[slot] - 1), 0
            for index in range(self.width):
                differences |= known[index] ^ move[index]
            if differences == 0:
                return self.slots[slot] - 1
            slot = slot + 1 & self.slot_count - 1
        number = self.count()
        if number == self.capacity:
            caller.give_up(TOO_MANY_MOVES)
            return 0
        for index in range(self.width):
            self.words[number * self.width + index] = move[index]
        self.slots[slot] = self.slots[self.slot_count] = number + 1
        return number


@compiled
@dataclass
class ForeignGame:
    """A slot for each ply. A position's children all use the next, so only one exists at a time."""

    caller: Caller
    numbers: MoveNumbers
    players: int
    max_moves: int
    list_moves: int
    advance: int
    find_outcomes: int
    find_holder: int
    """0 in a game without chance, as is `find_odds`."""
    find_odds: int
    find_payoffs: int
    """0 unless the game is played for them."""
    repetitions: Repetitions
    stride: int = field(init=False)
    slots: Ints = field(init=False)
    answer: Ints = field(init=False, default_factory=lambda: zeros(1))

    def __post_init__(self) -> None:
        moves = 1 + self.max_moves * self.numbers.width
        self.stride = _POSITION + self.caller.position_words + self.players + moves
        self.slots = zeros(_SLOTS * self.stride + self.caller.argument_words)

    def key_of(self, words: Ints) -> int:
        return hash_words(words, self.caller.position_words)

    def root(self, mover: Seat, words: list[int]) -> "ForeignPosition":
        for index, word in enumerate((0, 0, 0, mover, *words)):
            self.slots[index] = word
        return ForeignPosition(self, 0)


@compiled
class ForeignPosition(NamedTuple):
    game: ForeignGame
    at: int

    def words(self) -> Ints:
        return tail(self.game.slots, self.at + _POSITION)

    def words_of(self, scratch: Ints) -> Ints:
        return self.words()

    def to_move(self) -> Seat:
        return self.game.slots[self.at + _MOVER]

    def turn_holder(self) -> Seat:
        game = self.game
        if game.find_holder and game.caller.call(
            game.find_holder, self.words(), self.words(), game.answer
        ):
            return game.answer[0]
        return max(self.to_move(), 0)

    def odds(self, roll: Move) -> int:
        game = self.game
        if game.find_odds and game.caller.call(
            game.find_odds, self.words(), game.numbers.move(roll), game.answer
        ):
            return game.answer[0]
        return 1

    def listed(self) -> Ints:
        game = self.game
        listed = tail(self.words(), game.caller.position_words + game.players)
        if not game.slots[self.at + _LISTED]:
            game.slots[self.at + _LISTED] = 1
            if not game.caller.call(game.list_moves, self.words(), self.words(), listed):
                listed[0] = 0
        return listed

    def is_over(self) -> bool:
        return self.listed()[0] == 0

    def count_moves(self, scratch: Ints) -> int:
        return self.listed()[0]

    def generate(self, moves: Ints) -> int:
        return self.game.numbers.number_all(self.listed(), moves, self.game.caller)

    def play(self, move: Move) -> "ForeignPosition":
        return self.after(self.game.numbers.move(move))

    def after(self, move: Ints) -> "ForeignPosition":
        """A line that is longer than any search's goes to and fro between the last two slots."""
        game = self.game
        at = self.at + (game.stride if self.at < (_SLOTS - 1) * game.stride else -game.stride)
        game.slots[at + _LISTED] = game.slots[at + _SCORED] = game.slots[at + _DRAWN] = 0
        game.caller.call(game.advance, self.words(), move, tail(game.slots, at + _MOVER))
        if game.repetitions.limit:
            _count_repetitions(ForeignPosition(game, at))
        return ForeignPosition(game, at)

    def ply(self) -> int:
        return self.at // self.game.stride

    def random_child(self, scratch: Ints, luck: Luck) -> "ForeignPosition":
        """Most of a playout's moves need no number."""
        if self.to_move() == CHANCE:
            return self.play(random_move(self, scratch, self.generate(scratch), luck))
        listed = self.listed()
        return self.after(tail(listed, 1 + luck.index(listed[0]) * self.game.numbers.width))

    def payoff(self, seat: Seat) -> int:
        game = self.game
        outcomes = tail(self.words(), game.caller.position_words)
        if not game.slots[self.at + _SCORED]:
            game.slots[self.at + _SCORED] = 1
            game.caller.call(game.find_outcomes, self.words(), self.words(), outcomes)
        return outcomes[seat if seat >= 0 else game.players - 1]

    def write_payoffs(self, players: int, payoffs: Floats) -> None:
        game = self.game
        for seat in range(players):
            payoffs[seat] = 0.0
        if game.find_payoffs and not game.slots[self.at + _DRAWN]:
            game.caller.call(game.find_payoffs, self.words(), self.words(), payoffs)

    def key(self) -> int:
        key, repetitions = self.game.key_of(self.words()), self.game.repetitions
        return repetitions.table_key(self.ply(), key) if repetitions.limit else key

    def depends_on_path(self) -> bool:
        repetitions = self.game.repetitions
        return repetitions.takes_shortcut and repetitions.is_open[self.ply()] != 0


@outlined
def _count_repetitions(position: ForeignPosition) -> None:
    """A position that is drawn gets no moves, and outcomes of 0."""
    game, at = position
    if game.repetitions.arrive(position.ply(), game.key_of(position.words())):
        game.slots[at + _LISTED] = game.slots[at + _SCORED] = game.slots[at + _DRAWN] = 1
        outcomes = tail(position.words(), game.caller.position_words)
        for index in range(game.players + 1):  # the count of moves comes next
            outcomes[index] = 0


@overridable
def words_of(position: Any, scratch: Ints) -> Ints:
    pack(position, scratch, 0)
    return scratch


@compiled
@dataclass
class ForeignOpinions(Opinions):
    """A user's compiled evaluation, of their own game or of a built-in one."""

    caller: Caller
    judge: int
    """0 if there is no evaluation."""
    scratch: Ints = field(init=False)
    seat: Ints = field(init=False)
    answer: Floats = field(default_factory=lambda: float_zeros(1))

    def __post_init__(self) -> None:
        self.scratch, self.seat = (
            zeros(self.caller.position_words),
            zeros(1 + self.caller.argument_words),
        )

    def opinion(self, position: Position, seat: Seat) -> float:
        self.seat[0] = seat
        if self.judge and self.caller.call(
            self.judge, words_of(position, self.scratch), self.seat, self.answer
        ):
            return self.answer[0]
        return 0.0
