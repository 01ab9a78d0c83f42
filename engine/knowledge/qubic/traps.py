"""What a move is worth against an opponent who can go wrong.

Minimax finds every move equally bad in a lost game, and the second player's game starts lost. So
here the opponent is taken to choose among the moves that open most lines, and to see only short
sequences of threats against it.
"""

from plyground.engine.knowledge.lines import lead_in_lines
from plyground.engine.knowledge.qubic.evaluation import QubicKnowledge
from plyground.engine.knowledge.qubic.inputs import log_odds
from plyground.engine.knowledge.qubic.threats import blocks
from plyground.engine.learning.network import logistic
from plyground.engine.search.ordering import highest_ranked
from plyground.engine.search.scores import Depth
from plyground.engine.search.state import Search
from plyground.games.lines import LinePosition
from plyground.games.native import Ints, bits, compiled, recursive, tail

SURE = 10_000
"""The worth of a certain win. A loss is worth 0."""

_THREAT_NODES, _ROOT_THREAT_NODES = 120, 1000
_SHORT = 5
"""The threats in the longest win that the opponent is sure to see."""

_OWN_TRIES, _NATURAL_MOVES = 4, 5
_STRONG_MOVES = 2
"""The opponent searches too, so it sometimes finds the moves that the network likes."""

_TRIED = -(1 << 40)


def practical_worth(
    knowledge: QubicKnowledge, search: Search, position: LinePosition, depth: Depth
) -> int:
    """For the fallible opponent, who is to move, over `depth` of its moves."""
    search.guessed = True
    return SURE - _worth(knowledge, search, position, depth, 0, False)


@compiled
def _overlooked(plies: int) -> int:
    """The worth of a position where the opponent has a win by threats, of this length."""
    return SURE // 25 * max(0, min(plies // 2 + 1 - _SHORT, 5))


@compiled
def _take_best(ranks: Ints, count: int) -> int:
    best = highest_ranked(ranks, count)
    ranks[best] = _TRIED
    return best


@recursive
def _worth(
    knowledge: QubicKnowledge,
    search: Search,
    position: LinePosition,
    depth: Depth,
    ply: int,
    is_ours: bool,
) -> int:
    """For our side, whoever is to move."""
    limits, threats = search.limits, knowledge.threats
    if not limits.count_node() or position.is_over():
        return SURE // 2
    if threats.glimpses_win(position, _THREAT_NODES if ply else _ROOT_THREAT_NODES, limits):
        return SURE if is_ours else _overlooked(threats.length)
    forced = blocks(position)
    if forced:
        return _worth(
            knowledge, search, position.play(bits.lowest(forced)), depth, ply + 1, not is_ours
        )
    if depth == 0:
        chance = logistic(log_odds(knowledge.network, position))
        return 1 + int((SURE - 2) * (chance if is_ours else 1 - chance))

    moves = search.moves_at(ply)
    count, tries = position.generate(moves), 0
    ranks = _ranked(search, position, moves, count, is_ours)
    if is_ours:
        best, hopeful = 0, position.empty()
        for _ in range(count):
            move = moves[_take_best(ranks, count)]
            if tries == _OWN_TRIES or best == SURE or hopeful >> move & 1 == 0:
                continue
            if threats.glimpses_win(position.play(move), _THREAT_NODES, limits):
                best = max(best, _overlooked(threats.length))
                hopeful &= threats.spoilers(position.passed())
            else:
                worth = _worth(knowledge, search, position.play(move), depth, ply + 1, False)
                best, tries = max(best, worth), tries + 1
        return best

    worst, total, weights, tried = SURE, 0, 0, 0
    for turn in range(_NATURAL_MOVES + _STRONG_MOVES):
        if turn == _NATURAL_MOVES:
            _ranked(search, position, moves, count, True)
        for _ in range(count):
            move = moves[_take_best(ranks, count)]
            child, is_new = position.play(move), tried >> move & 1 == 0
            tried |= bits.bit(move)
            if is_new and not threats.search(child, _SHORT, False, _ROOT_THREAT_NODES, limits):
                worth, weight = (
                    _worth(knowledge, search, child, depth - 1, ply + 1, True),
                    max(1, _NATURAL_MOVES + 1 - turn),
                )
                worst, total, weights = min(worst, worth), total + weight * worth, weights + weight
                break
            if not is_new and turn >= _NATURAL_MOVES:
                break
    return (3 * total // weights + worst) // 4 if weights and worst else worst


@compiled
def _ranked(
    search: Search, position: LinePosition, moves: Ints, count: int, by_network: bool
) -> Ints:
    ranks = tail(moves, count)
    for index in range(count):
        if by_network:
            ranks[index] = search.knowledge.hint(position, moves[index], 1)
        else:
            ranks[index] = -lead_in_lines(position.play(moves[index]))
        ranks[index] = 64 * ranks[index] - index  # of equals, the first
    return ranks
