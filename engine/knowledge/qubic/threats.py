"""Threat-space search: wins where each move but the last makes a threat that must be blocked."""

from dataclasses import dataclass, field

from plyground.engine.knowledge.lines import open_gaps
from plyground.engine.search.limits import Limits
from plyground.games.lines import DIRECTIONS, LARGE_CUBE, LinePosition
from plyground.games.native import Ints, Lookup, bits, compiled, recursive, tail, zeros
from plyground.games.native.bits import Bits

LINES = Lookup(
    bits.from_squares(start + index * step for index in range(4))
    for step, starts in DIRECTIONS[LARGE_CUBE]
    for start in bits.squares(starts)
)
_LINE_COUNT = len(LINES)
_THROUGH = Lookup(
    ([line for line in LINES if line >> cell & 1] + [0] * 3)[:7] for cell in range(64)
)

_LONGEST = 31
_SLOTS = 1 << 15
_WON, _TOO_LONG, _FAILED = range(3)


@compiled
def blocks(position: LinePosition) -> Bits:
    """The cells where the other side threatens to win."""
    return open_gaps(position.enemy, position.mover, LARGE_CUBE, 1)


@compiled
def after_blocks(position: LinePosition) -> LinePosition:
    while blocks(position):
        position = position.play(bits.lowest(blocks(position)))
    return position


@compiled
@dataclass
class Threats:
    failures: Ints = field(default_factory=lambda: zeros(_SLOTS))
    """Keys, with the number of threats that did not suffice in their lowest bits."""
    pairs: Ints = field(default_factory=lambda: zeros(_LINE_COUNT * (_LONGEST + 2)))
    """At each ply, the two empty cells of every line that holds two of the attacker's."""
    line: Ints = field(default_factory=lambda: zeros(2 * _LONGEST + 4))
    """The last win found: threats and blocks in turn."""
    length: int = 0
    stamp: int = 0
    nodes_left: int = 0
    is_hasty: bool = False
    """A threat that builds on the last one costs nothing, and one that leads to no other, more."""

    def finds_win(self, position: LinePosition, most_nodes: int, limits: Limits) -> bool:
        """For the mover. The win is the shortest, and does not depend on earlier searches."""
        return self.search(position, _LONGEST - 1, False, most_nodes, limits)

    def glimpses_win(self, position: LinePosition, most_nodes: int, limits: Limits) -> bool:
        """Much quicker with long wins, but it need not find the shortest."""
        return self.search(position, _LONGEST - 1, True, most_nodes, limits)

    def search(
        self, position: LinePosition, longest: int, is_hasty: bool, most_nodes: int, limits: Limits
    ) -> bool:
        own, other = position.mover, position.enemy
        count = wins = dangers = 0
        for line in range(_LINE_COUNT):
            gaps = LINES[line] & ~(own | other)
            is_open, lacking = LINES[line] & other == 0, bits.count(gaps)
            self.pairs[count] = gaps
            count += is_open & (lacking == 2)
            wins |= gaps if is_open & (lacking == 1) else 0
            dangers |= gaps if (LINES[line] & own == 0) & (lacking == 1) else 0
        if wins:
            self.line[0], self.length = bits.lowest(wins), 1
            return True
        self.stamp, self.nodes_left, self.is_hasty = self.stamp + 1, most_nodes, is_hasty
        for allowance in range(1 + is_hasty, longest + 1):
            outcome = _attack(self, limits, own, other, dangers, count, 0, allowance)
            if outcome != _TOO_LONG or self.nodes_left <= 0:
                return outcome == _WON
        return False

    def spoilers(self, position: LinePosition) -> Bits:
        """Where one more mark of the other side's might stop the win in `line`."""
        cells, other = 0, position.enemy
        for ply in range(self.length):
            cells |= bits.bit(self.line[ply])
            other |= bits.bit(self.line[ply]) if ply % 2 else 0
        for line in range(_LINE_COUNT):
            if LINES[line] & position.mover == 0 and bits.count(LINES[line] & other) >= 2:
                cells |= LINES[line]
        return cells


@compiled
def _gaps_through(cell: int, index: int, own: Bits, other: Bits, lacking: int) -> Bits:
    gaps = _THROUGH[cell][index] & ~own
    return gaps if (gaps & other == 0) & (bits.count(gaps) == lacking) else 0


@compiled
def _share_a_line(cell: int, pair: Bits) -> bool:
    found = False
    for through in range(7):
        found |= _THROUGH[cell][through] & pair == pair
    return found


@recursive
def _attack(
    threats: Threats,
    limits: Limits,
    own: Bits,
    other: Bits,
    dangers: Bits,
    count: int,
    ply: int,
    longest: int,
) -> int:
    """Try threats that cost up to `longest`. `dangers` are the cells where the other would win."""
    if bits.count(dangers) > 1:
        return _FAILED
    pairs, line = tail(threats.pairs, _LINE_COUNT * ply), tail(threats.line, 2 * ply)
    once, twice, allowed = 0, 0, dangers or -1
    for index in range(count):
        once, twice = once | pairs[index], twice | once & pairs[index]
    if twice & allowed:
        line[0], ends = bits.lowest(twice & allowed), 0
        for index in range(count):
            ends |= pairs[index] ^ bits.bit(line[0]) if pairs[index] >> line[0] & 1 else 0
        line[1], line[2] = bits.lowest(ends), bits.lowest(bits.without_lowest(ends))
        threats.length = 2 * ply + 3
        return _WON
    if once & allowed == 0:
        return _FAILED
    if longest == 1 and not threats.is_hasty:
        return _TOO_LONG

    key = bits.mix(bits.mix(threats.stamp, own), other) & ~_LONGEST
    slot = key >> 8 & _SLOTS - 1
    tried = threats.failures[slot] ^ key
    if longest <= tried <= _LONGEST:
        return _FAILED if tried == _LONGEST else _TOO_LONG
    outcome, later = _FAILED, tail(pairs, _LINE_COUNT)
    for index in range(2 * count):
        pair = pairs[index >> 1]
        block = bits.without_lowest(pair) if index & 1 else pair ^ bits.without_lowest(pair)
        threat = pair ^ block
        if threat & allowed == 0:
            continue
        is_free = threats.is_hasty and ply > 0 and _share_a_line(threats.line[2 * ply - 2], pair)
        if longest == 1 and not is_free:
            outcome = min(outcome, _TOO_LONG)
            continue
        if threats.nodes_left <= 0 or not limits.count_node():
            threats.nodes_left = 0
            return _TOO_LONG
        threats.nodes_left -= 1
        line[0], line[1], kept, counters = bits.lowest(threat), bits.lowest(block), 0, 0
        for through in range(7):
            later[kept] = _gaps_through(line[0], through, own | threat, other | block, 2)
            kept += later[kept] != 0
            counters |= _gaps_through(line[1], through, other | block, own | threat, 1)
        cost = 1 - is_free + (threats.is_hasty and kept == 0 and not dangers)
        if cost >= longest:
            outcome = min(outcome, _TOO_LONG)
            continue
        for earlier in range(count):
            later[kept] = pairs[earlier]
            kept += pairs[earlier] & pair == 0
        result = _attack(
            threats, limits, own | threat, other | block, counters, kept, ply + 1, longest - cost
        )
        if result == _WON:
            return _WON
        outcome = min(outcome, result)
    threats.failures[slot] = key | (_LONGEST if outcome == _FAILED else longest)
    return outcome
