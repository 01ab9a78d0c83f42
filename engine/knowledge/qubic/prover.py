"""Proof-number search for Qubic, with threat-space search at its leaves."""

import math
from collections.abc import Container
from dataclasses import dataclass, field

from plyground.engine.knowledge.qubic.forms import forms_after
from plyground.engine.knowledge.qubic.inputs import log_odds
from plyground.engine.knowledge.qubic.threats import Threats, after_blocks, blocks
from plyground.engine.learning.network import Network
from plyground.engine.search.limits import Limits
from plyground.engine.search.proof import Branch, ProofSearch
from plyground.games.interface import Move
from plyground.games.lines import LinePosition, Qubic
from plyground.games.native import (
    Floats,
    Ints,
    bits,
    compiled,
    float_zeros,
    native,
    outlined,
    zeros,
)
from plyground.games.native.bits import Bits

_THREAT_NODES = 1000
"""Far less than the engine has for a move, so that it finds again whatever the proof leans on."""

_SURVEYED = 12
"""The most promising attacks get their defences counted. The others are taken to have many."""

_MANY_DEFENCES = 60
_HANDICAP, _EARLY_HANDICAP = 0.05, 1000
"""For each place down the ranking. Early on any good move wins, so it pays to stay with one."""

_THREAT_DEMERIT = 0.5
"""In log odds. A threat looks good, but it is blocked at once and uses up a line."""

_Rated = tuple[float, float, Move]


@compiled
@dataclass
class _Survey:
    """All that one expansion needs, from one call into machine code."""

    network: Network
    threats: Threats = field(default_factory=Threats)
    cells: Ints = field(default_factory=lambda: zeros(64))
    """The moves worth trying, the best first."""
    efforts: Floats = field(default_factory=lambda: float_zeros(2 * 64))
    """For each of them: about how many leaves a proof takes, and a disproof."""
    odds: Floats = field(default_factory=lambda: float_zeros(64))

    def run(self, position: LinePosition, is_attack: bool, limits: Limits) -> int:
        """Returns the number of moves, or -1 if the mover wins by threats."""
        if self.threats.glimpses_win(position, _THREAT_NODES, limits):
            return -1
        cells = blocks(position) or position.empty()
        count = self.rank(position, cells if is_attack else self.defences(position, limits))
        for rank in range(count):
            odds, child = self.odds[rank], position.play(self.cells[rank])
            proof, disproof = _effort(-odds), _effort(odds)
            if is_attack:
                defences = _MANY_DEFENCES
                if rank < _SURVEYED and child.empty():
                    if not self.threats.glimpses_win(child, _THREAT_NODES, limits):
                        defences = min(bits.count(self.defences(child, limits)), defences)
                    odds -= _THREAT_DEMERIT if defences == 1 and blocks(child) else 0.0
                proof, disproof = max(0.1, defences) * _effort(odds), 1.0
            self.efforts[2 * rank], self.efforts[2 * rank + 1] = proof, disproof
        return count

    def rank(self, position: LinePosition, cells: Bits) -> int:
        """By the mover's log odds after the move, and after any blocks that it forces."""
        count = 0
        while cells:
            cell, cells = bits.lowest(cells), bits.without_lowest(cells)
            calm = after_blocks(position.play(cell))
            sign = 1.0 if calm.to_move() == position.to_move() else -1.0
            odds, at, count = sign * log_odds(self.network, calm), count, count + 1
            while at and self.odds[at - 1] < odds:
                self.cells[at], self.odds[at], at = self.cells[at - 1], self.odds[at - 1], at - 1
            self.cells[at], self.odds[at] = cell, odds
        return count

    @outlined
    def defences(self, position: LinePosition, limits: Limits) -> Bits:
        """For a mover with no win by threats: the moves after which the other has none."""
        threats, attacker = self.threats, position.passed()
        waiting, defences = blocks(position), 0
        if not waiting:
            if not threats.glimpses_win(attacker, _THREAT_NODES, limits):
                return position.empty()
            waiting = position.empty() & threats.spoilers(attacker)
        while waiting:
            cell, waiting = bits.lowest(waiting), bits.without_lowest(waiting)
            if threats.glimpses_win(position.play(cell), _THREAT_NODES, limits):
                waiting &= threats.spoilers(attacker)
            else:
                defences |= bits.bit(cell)
        return defences


@compiled
def _effort(odds: float) -> float:
    """About how many leaves a proof takes, from the attacker's log odds."""
    return 1 + math.exp(4.5 - odds)


class Prover(ProofSearch):
    """Its positions are forms."""

    def __init__(self, network: Network, known_wins: Container[LinePosition] = ()) -> None:
        super().__init__(self._branches)
        self.limits = Limits()
        self._known_wins, self._survey = known_wins, _Survey(network)

    def prepare(self) -> None:
        native(_Survey.run)(self._survey, Qubic().start(), True, Limits(node_limit=0))

    def _branches(self, position: LinePosition, is_attack: bool) -> list[Branch] | None:
        if not position.empty():
            return [Branch(0, "drawn", math.inf, 0)]
        survey = self._survey
        count = native(_Survey.run)(survey, position, is_attack, self.limits)
        if self.limits.reached:
            return None
        if count < 0:
            numbers = (0, math.inf) if is_attack else (math.inf, 0)
            return [Branch(survey.threats.line[0], "won by threats", *numbers)]
        cells, efforts = survey.cells[:count].tolist(), survey.efforts
        rated = zip(efforts[::2], efforts[1::2], cells, strict=False)
        children = dict(zip(forms_after(position, cells), rated, strict=False))
        if is_attack:
            return self._attacks(children, is_early=bits.count(position.mover) < 2)
        return [
            Branch(move, child, 0 if child in self._known_wins else proof, disproof)
            for child, (proof, disproof, move) in children.items()
        ]

    def _attacks(self, children: dict[LinePosition, _Rated], *, is_early: bool) -> list[Branch]:
        for child, (_, disproof, move) in list(children.items())[: _SURVEYED * is_early]:
            if not any(reply.proof for reply in self._branches(child, False) or ()):
                children[child] = 0.1, disproof, move  # it transposes to known wins
        step = _EARLY_HANDICAP if is_early else _HANDICAP
        ranking = sorted(children.items(), key=lambda item: item[1])
        return [
            Branch(move, child, proof, disproof, 1 + step * place)
            for place, (child, (proof, disproof, move)) in enumerate(ranking)
        ]
