"""`check` passes correct games, and names the true cause of each fault."""

import itertools
import math
from dataclasses import dataclass

import pytest
from helpers import cli, cli_json, shared

from plyground.games import Game, PositionError, Puzzle
from plyground.games.users.conformance import run_checks


def problems(game):
    return {outcome.check: outcome.problem for outcome in run_checks(game) if outcome.problem}


def notes(game):
    return [remark for outcome in run_checks(game) for remark in outcome.notes]


class Countdown(Game):
    def start(self):
        return 7, 0

    def to_move(self, position):
        return position[1]

    def legal_moves(self, position):
        return [take for take in (1, 2) if take <= position[0]]

    def play(self, position, take):
        return position[0] - take, (position[1] + 1) % self.players

    def payoffs(self, position):
        return [position[1] == seat for seat in range(self.players)]


def countdown(**members):
    return type("Changed", (Countdown,), members)()


CARDS = (0, 8, 16, 24, 32)  # they collide in a set, so its order depends on how it was built


class Collecting(Game):
    def start(self):
        return frozenset()

    def to_move(self, hand):
        return len(hand) % 2

    def legal_moves(self, hand):
        return [] if len(hand) == 4 else [hand | {card} for card in CARDS if card not in hand]

    def play(self, hand, larger):
        return larger

    def payoffs(self, hand):
        return [0 in hand, 0 not in hand]


class CollectingWithNotation(Collecting):
    def format_position(self, hand):
        return " ".join(map(str, hand))

    def parse_position(self, text):
        if not all(word.isdigit() for word in text.split()):
            raise PositionError("a hand is numbers")
        return frozenset(sorted(map(int, text.split())))


class Discarding(Puzzle):
    def start(self):
        return frozenset(CARDS)

    def moves(self, hand):
        return list(hand)

    def play(self, hand, card):
        return frozenset(sorted(hand - {card}, reverse=True))

    def is_solved(self, hand):
        return not hand


class Ring(Countdown):
    """Only a rule of repetition ends it."""

    def play(self, position, take):
        return (position[0] + take) % 5 + 2, 1 - position[1]


class DrawnRing(Ring):
    draw_by_repetition = 3


@pytest.mark.parametrize(
    "game",
    [
        Collecting(),
        CollectingWithNotation(),
        Discarding(),
        DrawnRing(),
        countdown(draw=lambda self, position: "|" * position[0]),
        countdown(players=1, evaluate=lambda self, position, seat: 40.0 * position[0]),
        countdown(objective="payoff", evaluate=staticmethod(lambda position, seat: 7)),
    ],
)
def test_a_correct_game_passes_without_a_note(game):
    assert (problems(game), notes(game)) == ({}, [])


class Pile:
    def __init__(self, size):
        self.size = size


class Slotted:
    __slots__ = ("size",)
    __init__ = Pile.__init__


@dataclass(eq=False)
class Unequal:
    size: int


def piles(cls, **members):
    rules = {
        "start": lambda self: (cls(7), 0),
        "legal_moves": lambda self, at: [take for take in (1, 2) if take <= at[0].size],
        "play": lambda self, at, take: (cls(at[0].size - take), 1 - at[1]),
    }
    return countdown(**rules | members)


def take_in_place(self, position, take):
    position[0].size -= take
    return position[0], 1 - position[1]


def fail(error):
    def draw(self, position):
        if not position[0]:
            raise error

    return draw


_calls = itertools.count()
REPEATS, WRITTEN = "the rules repeat themselves", "positions can be written and read"
MOVES, BAD_TEXT = "moves can be written and read", "bad text is refused"
DRAWN, ESTIMATES = "positions can be drawn", "estimates are in range"


@pytest.mark.parametrize(
    ("game", "check", "cause"),
    [
        (piles(Pile), REPEATS, "Pile has no __eq__, so two positions"),
        (piles(Slotted), REPEATS, "Slotted has no __eq__"),
        (piles(Unequal, draw_by_repetition=3), REPEATS, "Unequal has no __eq__"),
        (piles(Pile), WRITTEN, "the default notation cannot read"),
        (piles(Pile, play=take_in_place), REPEATS, "play changes the position that it is given"),
        (
            countdown(
                legal_moves=lambda self, at: [Pile(1)] * bool(at[0]),
                play=lambda self, at, move: (at[0] - move.size, 1 - at[1]),
            ),
            REPEATS,
            "Pile has no __eq__, so two moves",
        ),
        (
            countdown(play=lambda self, at, take: (max(0, at[0] - 1 - next(_calls) % 3), 0)),
            REPEATS,
            "dice need has_chance",
        ),
        (countdown(draw=fail(KeyError("mark"))), DRAWN, "draw fails:"),
        (countdown(draw=fail(PositionError("no"))), DRAWN, "draw fails:"),
        (
            countdown(draw=lambda self, at: [at]),
            DRAWN,
            "must return text, not a value of type list",
        ),
        (countdown(format_position=lambda self, at: at), BAD_TEXT, "format_position fails"),
        (
            countdown(legal_moves=lambda self, at: [1, 1] * bool(at[0])),
            MOVES,
            "lists the move 1 twice",
        ),
        (
            countdown(
                format_position=lambda self, at: "x" * at[0] + "y" * at[1],
                parse_position=lambda self, text: (text.count("x") or None, text.count("y")),
            ),
            BAD_TEXT,
            "parse_position accepts it, and then legal_moves fails",
        ),
        (countdown(evaluate=lambda self, at, seat: 7), ESTIMATES, "from -1 to 1"),
        (countdown(players=1, evaluate=lambda self, at, seat: math.inf), ESTIMATES, "payoff"),
        (Ring(), "random games are played to a result", "positions repeat, so set draw_by"),
    ],
)
def test_a_failure_names_its_cause(game, check, cause):
    assert cause in problems(game)[check]


def test_a_repetition_that_random_play_seldom_makes_is_noted():
    game = countdown(
        legal_moves=lambda self, at: [*range(1, 400), 0] if at[0] > 0 else [],
        play=lambda self, at, take: (max(0, at[0] - take), at[1]),
    )
    (remark,) = notes(game)
    assert "positions can repeat" in remark
    assert "draw_by_repetition = 3" in remark


@pytest.mark.long
def test_the_command_shows_the_note_and_still_passes():
    file = shared("faults/games/repeating.py")
    assert "\nnote    positions can repeat" in cli("check", file).stdout
    (report,) = cli_json("check", file)
    assert (report["ok"], len(report["notes"])) == (True, 1)
