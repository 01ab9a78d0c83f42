"""Trains Qubic's network, and proves that the first player wins."""

from dataclasses import dataclass, field
from functools import partial

from plyground.engine.knowledge.qubic import book
from plyground.engine.knowledge.qubic.forms import forms_after
from plyground.engine.knowledge.qubic.inputs import SHAPE, log_odds
from plyground.engine.knowledge.qubic.prover import Prover
from plyground.engine.knowledge.qubic.threats import Threats, blocks
from plyground.engine.knowledge.qubic.verifier import verify
from plyground.engine.learning.network import Network, logistic
from plyground.engine.learning.rounds import Recipe, Stage, learn
from plyground.engine.learning.run import Run
from plyground.engine.learning.td import Student, Style
from plyground.engine.search.limits import Limits
from plyground.engine.search.proof import strategy
from plyground.games.lines import LinePosition, Qubic
from plyground.games.native import Floats, Ints, bits, compiled

GAMES = 100_000
_RECIPE = Recipe(
    "qubic", SHAPE, SHAPE, (Stage(1, Style(memory=0.5, curiosity=0.15), 1e-3, 1e-5, passes=4),)
)
_THREAT_NODES = 60

_FIRST_MOVE = 0
"""A corner: one of the sixteen cells on seven lines, which are all alike."""


@compiled
@dataclass
class _QubicStudent(Student[LinePosition]):
    threats: Threats = field(default_factory=Threats)
    limits: Limits = field(default_factory=Limits)

    def assess(self, position: LinePosition) -> bool:
        """Forced blocks are played out first, as they are in a search."""
        calm, value = position, 0.5
        while not calm.is_over():
            if self.threats.finds_win(calm, _THREAT_NODES, self.limits):
                value = 1.0
                break
            forced = blocks(calm)
            if not forced:
                value = logistic(log_odds(self.network, calm))
                break
            calm = calm.play(bits.lowest(forced))
        value = 0.0 if calm.payoff(calm.to_move()) < 0 else value
        self.network.values[0] = value if calm.to_move() == position.to_move() else 1 - value
        return calm.empty() == position.empty() and 0 < value < 1 and calm.empty() != 0

    def hand_back(self, position: LinePosition, values: Floats) -> None:
        values[0] = 1 - values[0]


def train(run: Run) -> None:
    weights = learn(run, _RECIPE, _QubicStudent, Qubic().start(), run.games)
    run.publish("qubic", weights)
    _write_book(run, Network.of(SHAPE, weights))


def _write_book(run: Run, network: Network) -> None:
    """One answer to the first move at a time. Each proof leans on those before it."""
    game = Qubic()
    entries, opened = {game.start(): _FIRST_MOVE}, game.start().play(_FIRST_MOVE)
    answers = sorted(set(forms_after(opened, list(game.legal_moves(opened)))))
    for number, answer in enumerate(answers):
        run.report("Proving", number / len(answers))
        entries |= book.unpacked(
            run.piece(f"answer-{number}", partial(_prove, network, answer, entries))
        )
    verify(entries, partial(run.report, "Verifying"))
    run.publish("qubic-book", book.packed(entries.items()))


def _prove(network: Network, position: LinePosition, known: book.Book) -> Ints:
    prover = Prover(network, known)
    root = prover.node_for(position, True)
    while not root.is_settled:
        prover.grow(root)
    return book.packed(strategy(root))
