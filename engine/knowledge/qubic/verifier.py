"""Checks that a book and threat-space search together beat every defence.

It takes neither on trust: each move that they propose is played out under the game's own rules.
"""

from collections.abc import Callable
from typing import NamedTuple

from plyground.engine.knowledge.qubic.book import Book
from plyground.engine.knowledge.qubic.forms import forms_after
from plyground.engine.knowledge.qubic.threats import Threats
from plyground.engine.search.limits import NO_LIMIT, Limits
from plyground.games import InputError
from plyground.games.lines import LARGE_CUBE, LinePosition, Qubic
from plyground.games.native import Ints, bits, buffer_of, compiled, native, zeros


class Verdict(NamedTuple):
    threat_wins: int
    most_nodes: int
    """That threat-space search needed for one of those wins."""


@compiled
def _wins_at(position: LinePosition, cell: int) -> bool:
    child = position.play(cell)
    return position.empty() >> cell & 1 != 0 and child.payoff(position.to_move()) > 0


@compiled
def _is_forced_win(position: LinePosition, line: Ints, length: int, scratch: Ints) -> bool:
    """At each turn of the defender, every move but the line's loses at once, and none wins."""
    for ply in range(0, length - 1, 2):
        if position.empty() >> line[ply] & 1 == 0:
            return False
        position, block = position.play(line[ply]), line[ply + 1]
        for index in range(position.generate(scratch)):
            after = position.play(scratch[index])
            if after.is_over() or (scratch[index] != block and not _wins_at(after, block)):
                return False
        position = position.play(block)
    return _wins_at(position, line[length - 1])


def _hardest_win(
    threats: Threats,
    position: LinePosition,
    replies: Ints,
    count: int,
    scratch: Ints,
    limits: Limits,
) -> int:
    """The most nodes that a win after one of the replies took; or -1 if some reply has none."""
    most = 0
    for index in range(count):
        child, before = position.play(replies[index]), limits.nodes
        if child.is_over() or not threats.glimpses_win(child, NO_LIMIT, limits):
            return -1
        if not _is_forced_win(child, threats.line, threats.length, scratch):
            return -1
        most = max(most, limits.nodes - before)
    return most


def verify(book: Book, report: Callable[[float], None] = lambda fraction: None) -> Verdict:
    """Raises if some defence draws or wins."""
    game, threats, scratch, limits = Qubic(), Threats(), zeros(64), Limits()
    waiting = [LinePosition(0, 0, LARGE_CUBE)]
    seen, threat_wins, most_nodes = set(waiting), 0, 0
    while waiting:
        position = waiting.pop()
        if book.get(position) not in game.legal_moves(position):
            raise InputError(f"the book has no legal move for {game.format_position(position)}")
        position = position.play(book[position])
        replies = bits.squares(position.empty())
        forms = forms_after(position, replies)
        beyond = [reply for reply, form in zip(replies, forms, strict=True) if form not in book]
        nodes = native(_hardest_win)(
            threats, position, buffer_of([*beyond, 0]), len(beyond), scratch, limits
        )
        if nodes < 0 or not replies:
            raise InputError(f"a defence is not beaten after {game.format_position(position)}")
        waiting += (new := {form for form in forms if form in book} - seen)
        seen |= new
        threat_wins, most_nodes = threat_wins + len(beyond), max(most_nodes, nodes)
        report((len(seen) - len(waiting)) / len(book))
    return Verdict(threat_wins, most_nodes)
