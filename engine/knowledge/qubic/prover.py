"""Proof-number search for Qubic, with threat-space search at its leaves."""

import math
from collections.abc import Container

from plyground.engine.knowledge.qubic.forms import forms_after
from plyground.engine.knowledge.qubic.inputs import log_odds
from plyground.engine.knowledge.qubic.threats import Threats, blocks
from plyground.engine.learning.network import Network
from plyground.engine.search.limits import Limits
from plyground.engine.search.proof import Branch, ProofSearch
from plyground.games.interface import Move
from plyground.games.lines import LinePosition, Qubic
from plyground.games.native import Floats, bits, float_zeros, native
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


def _defences(threats: Threats, position: LinePosition, limits: Limits) -> Bits:
    """The moves after which the other side has no win by threats."""
    attacker = position.passed()
    if threats.glimpses_win(position, _THREAT_NODES, limits):
        return position.empty()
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


def _rate(network: Network, position: LinePosition, cells: Bits, odds: Floats) -> None:
    """The mover's log odds after each of the moves, and after any blocks that it forces."""
    while cells:
        cell, cells = bits.lowest(cells), bits.without_lowest(cells)
        calm, sign = position.play(cell), -1.0
        while blocks(calm):
            calm, sign = calm.play(bits.lowest(blocks(calm))), -sign
        odds[cell] = sign * log_odds(network, calm)


def _effort(odds: float) -> float:
    """About how many leaves a proof takes, from the attacker's log odds."""
    return 1 + math.exp(2 - odds / 2)


class Prover(ProofSearch):
    """Its positions are forms."""

    def __init__(self, network: Network, known_wins: Container[LinePosition] = ()) -> None:
        super().__init__(self._branches)
        self.limits = Limits()
        self._network, self._known_wins, self._threats = network, known_wins, Threats()
        self._odds = float_zeros(64)

    def prepare(self) -> None:
        start = Qubic().start()
        native(Threats.glimpses_win)(self._threats, start, 0, self.limits)
        native(_rate)(self._network, start, 0, self._odds)
        self._defences(start)

    def _branches(self, position: LinePosition, is_attack: bool) -> list[Branch] | None:
        threats = self._threats
        if native(Threats.glimpses_win)(threats, position, _THREAT_NODES, self.limits):
            numbers = (0, math.inf) if is_attack else (math.inf, 0)
            return [Branch(threats.line[0], "won by threats", *numbers)]
        branches = self._attack(position) if is_attack else self._defend(position)
        return None if self.limits.reached else branches

    def _attack(self, position: LinePosition) -> list[Branch]:
        cells = blocks(position) or position.empty()
        native(_rate)(self._network, position, cells, self._odds)
        odds = list(self._odds)
        moves = sorted(bits.squares(cells), key=lambda move: -odds[move])
        branches, is_early = [], bits.count(position.mover) < 2
        for rank, (child, move) in enumerate(_distinct(position, moves).items()):
            defences = _MANY_DEFENCES
            if rank < _SURVEYED and child.empty():
                defences = min(bits.count(self._defences(child)), defences)
                if is_early and not any(reply.proof for reply in self._defend(child)):
                    defences = 0  # it transposes to known wins
                if defences == 1 and blocks(child):
                    odds[move] -= _THREAT_DEMERIT
            branches.append(Branch(move, child, max(0.1, defences) * _effort(odds[move])))
        branches.sort(key=lambda branch: branch.proof)
        step = _EARLY_HANDICAP if is_early else _HANDICAP
        return [branch._replace(handicap=1 + step * n) for n, branch in enumerate(branches)]

    def _defend(self, position: LinePosition) -> list[Branch]:
        if not position.empty():
            return [Branch(0, "drawn", math.inf, 0)]
        native(_rate)(self._network, position, cells := self._defences(position), self._odds)
        odds = self._odds
        return [
            Branch(
                move,
                child,
                0 if child in self._known_wins else _effort(-odds[move]),
                _effort(odds[move]),
            )
            for child, move in _distinct(position, bits.squares(cells)).items()
        ]

    def _defences(self, position: LinePosition) -> Bits:
        return native(_defences)(self._threats, position, self.limits)


def _distinct(position: LinePosition, moves: list[Move]) -> dict[LinePosition, Move]:
    return dict(zip(forms_after(position, moves), moves, strict=True))
