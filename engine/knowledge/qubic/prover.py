"""Proof-number search for Qubic, with threat-space search at its leaves."""

import math
from collections.abc import Container

from plyground.engine.knowledge.lines import lead_in_lines
from plyground.engine.knowledge.qubic.forms import forms_after
from plyground.engine.knowledge.qubic.threats import Threats, blocks
from plyground.engine.search.limits import Limits
from plyground.engine.search.proof import Branch, ProofSearch
from plyground.games.interface import Move
from plyground.games.lines import LinePosition, Qubic
from plyground.games.native import Ints, bits, native, zeros
from plyground.games.native.bits import Bits

_THREAT_NODES = 3000
"""Far less than the engine has for a move, so that it finds again whatever the proof leans on."""

_SURVEYED = 24
"""The most promising attacks get their defences counted. The others are taken to have many."""

_MANY_DEFENCES = 60
_HANDICAP, _EARLY_HANDICAP = 0.05, 1000
"""For each place down the ranking. Early on any good move wins, so it pays to stay with one."""

_THREAT_DEMERIT = 20
"""A threat looks good, but it is blocked at once and uses up a line."""


def _defences(threats: Threats, position: LinePosition, limits: Limits) -> Bits:
    """The moves after which the other side has no win by threats."""
    attacker = position.passed()
    if threats.finds_win(position, _THREAT_NODES, limits):
        return position.empty()
    waiting, defences = blocks(position), 0
    if not waiting:
        if not threats.finds_win(attacker, _THREAT_NODES, limits):
            return position.empty()
        waiting = position.empty() & threats.spoilers(attacker)
    while waiting:
        cell, waiting = bits.lowest(waiting), bits.without_lowest(waiting)
        if threats.finds_win(position.play(cell), _THREAT_NODES, limits):
            waiting &= threats.spoilers(attacker)
        else:
            defences |= bits.bit(cell)
    return defences


def _attacks(position: LinePosition, promises: Ints) -> Bits:
    cells = blocks(position) or position.empty()
    for cell in range(64):
        child = position.play(cell)
        if cells >> cell & 1:
            promises[cell] = -lead_in_lines(child) - _THREAT_DEMERIT * (blocks(child) != 0)
    return cells


class Prover(ProofSearch):
    """Its positions are forms."""

    def __init__(self, known_wins: Container[LinePosition] = ()) -> None:
        super().__init__(self._branches)
        self.limits = Limits()
        self._known_wins, self._threats = known_wins, Threats()
        self._promises = zeros(64)

    def prepare(self) -> None:
        start = Qubic().start()
        native(Threats.finds_win)(self._threats, start, 0, self.limits)
        native(_attacks)(start, self._promises)
        self._defences(start)

    def _branches(self, position: LinePosition, is_attack: bool) -> list[Branch] | None:
        threats = self._threats
        if native(Threats.finds_win)(threats, position, _THREAT_NODES, self.limits):
            numbers = (0, math.inf) if is_attack else (math.inf, 0)
            return [Branch(threats.line[0], "won by threats", *numbers)]
        branches = self._attack(position) if is_attack else self._defend(position)
        return None if self.limits.reached else branches

    def _attack(self, position: LinePosition) -> list[Branch]:
        moves = bits.squares(native(_attacks)(position, self._promises))
        moves.sort(key=lambda move: -self._promises[move])
        branches, is_early = [], bits.count(position.mover) < 2
        for rank, (child, move) in enumerate(_distinct(position, moves).items()):
            defences = _MANY_DEFENCES
            if rank < _SURVEYED and child.empty():
                defences = min(len(self._defences(child)), defences)
                if is_early and not any(reply.proof for reply in self._defend(child)):
                    defences = 0  # it transposes to known wins
            branches.append(Branch(move, child, max(1, defences)))
        branches.sort(key=lambda branch: branch.proof)
        step = _EARLY_HANDICAP if is_early else _HANDICAP
        return [branch._replace(handicap=1 + step * n) for n, branch in enumerate(branches)]

    def _defend(self, position: LinePosition) -> list[Branch]:
        if not position.empty():
            return [Branch(0, "drawn", math.inf, 0)]
        children = _distinct(position, self._defences(position))
        return [Branch(move, at, int(at not in self._known_wins)) for at, move in children.items()]

    def _defences(self, position: LinePosition) -> list[Move]:
        return bits.squares(native(_defences)(self._threats, position, self.limits))


def _distinct(position: LinePosition, moves: list[Move]) -> dict[LinePosition, Move]:
    return dict(zip(forms_after(position, moves), moves, strict=True))
