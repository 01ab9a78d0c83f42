"""Monte Carlo tree search: UCT (Kocsis and Szepesvári), with proved results backed up (Winands).

A simulation goes down the tree by each mover's own upper confidence bound, values the position
where it leaves the tree, and adds each seat's share of that to the moves that the seat chose.

With guidance it is PUCT (Rosin), as in AlphaZero, but each move's prior comes from the evaluation
of its result. It then proves nothing, and rates a finished game by its margins: a seat that cannot
win has no best move, and a proof would count on whichever it tried first.
"""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from plyground.engine.search.luck import Luck, play_out, random_move
from plyground.engine.search.scores import CERTAIN, MAX_PLY
from plyground.engine.search.shares import estimate_shares, share_out_win
from plyground.engine.search.state import Search
from plyground.games.interface import CHANCE, Position, Seat, turn_holder
from plyground.games.native import Floats, Ints, bits, compiled, float_zeros, tail, zeros

ROOT = 0
MOVE, FIRST_CHILD, CHILDREN, MOVER, KEY, VISITS, WINNERS, DISTANCE, SURE, NODE_WORDS = range(10)
"""`WINNERS` has a bit for each seat that is proved to win or share the win, in `DISTANCE` plies.
`SURE` is the child that is proved to give the mover most, or 0."""
_UNTRIED, _PROVED = 1e9, -1.0
"""In place of a mean. No simulation goes to a proved child, unless by a roll."""
_MOST_PROVED_SEATS = 62


class Guidance(NamedTuple):
    temperature: float
    """Of the priors, in log odds of winning; 0 for none."""
    exploration: float


UCT = Guidance(0.0, 0.7)


@compiled
@dataclass
class Tree:
    """A node's children are side by side. When it is full, simulations go on from its leaves."""

    capacity: int
    clear_lead: float
    """An evaluation that is a clear lead; 0 for random playouts instead."""
    has_chance: bool
    temperature: float
    exploration: float
    luck: Luck = field(default_factory=lambda: Luck(0))
    size: int = 0
    holders_mean: float = 0.0
    """The mean share, in this search, of the seat that holds the turn at the root."""
    simulations: int = 0
    words: Ints = field(init=False)
    bounds: Floats = field(init=False)
    """For each node: the mean share of the seat that chose it, and its claim to more visits.

    That is 1 / sqrt(visits), or with guidance prior / (1 + visits)."""
    path: Ints = field(default_factory=lambda: zeros(MAX_PLY))

    def __post_init__(self) -> None:
        self.words, self.bounds = zeros(NODE_WORDS * self.capacity), float_zeros(2 * self.capacity)

    def node(self, number: int) -> Ints:
        return tail(self.words, NODE_WORDS * number)

    def add(self, move: int) -> None:
        node = self.node(self.size)
        for word in range(NODE_WORDS):
            node[word] = 0
        node[MOVE], self.bounds[2 * self.size], self.bounds[2 * self.size + 1] = move, _UNTRIED, 0.0
        self.size += 1

    def add_children(self, position: Position, moves: Ints, count: int) -> None:
        for left in range(count, 0, -1):  # in a random order
            index = self.luck.index(left)
            self.add(moves[index])
            moves[index] = moves[left - 1]

    def copy_extras(self, old: Any, number: int) -> None:
        """Copy what a subclass keeps about a node of another tree, for the next node here."""

    def mean(self, number: int, seat: Seat) -> float:
        """Of the root or of a child of it, for the seat that holds the turn at the root."""
        return self.holders_mean if number == ROOT else self.bounds[2 * number]

    def learn(self, search: Search, position: Position, leaf_ply: int, holder: Seat) -> None:
        """Value the position where a simulation has left the tree, and back that up its path."""
        shares = search.shares_at(0)
        _value(search, self, self.path[leaf_ply], position, shares)
        if not search.limits.reached:
            _back_up(self, leaf_ply, search.players, shares)
            self.simulations += 1
            self.holders_mean += (shares[holder] / CERTAIN - self.holders_mean) / self.simulations

    def share(self, number: int, seat: Seat) -> float:
        """Of a proved node."""
        winners = self.node(number)[WINNERS]
        return (winners >> seat & 1) / bits.count(winners)

    def write_shares(self, number: int, players: int, shares: Ints) -> None:
        for seat in range(players):
            shares[seat] = int(CERTAIN * self.share(number, seat))

    def most_promising(self, parent: Ints) -> int:
        weight = self.exploration * self.curiosity(parent)
        best, highest = parent[FIRST_CHILD], -math.inf
        for child in range(best, best + parent[CHILDREN]):
            bound = self.bounds[2 * child] + weight * self.bounds[2 * child + 1]
            best, highest = (child, bound) if bound > highest else (best, highest)
        return best

    def curiosity(self, parent: Ints) -> float:
        if not self.temperature:
            return math.sqrt(math.log(parent[VISITS] + 1))
        best = 0.0
        for child in range(parent[FIRST_CHILD], parent[FIRST_CHILD] + parent[CHILDREN]):
            best = max(best, self.bounds[2 * child])
        # Means lie closer together where a win is nearly certain, or nearly out of reach.
        return 2 * math.sqrt((parent[VISITS] + 1) * best * (1 - best))

    def best_proved(self, parent: Ints) -> int:
        """The proved child that gives the mover most: the fastest win, or the slowest loss."""
        best, highest = -1, -math.inf
        for child in range(parent[FIRST_CHILD], parent[FIRST_CHILD] + parent[CHILDREN]):
            if self.node(child)[WINNERS]:
                share = self.share(child, parent[MOVER])
                worth = share + self.node(child)[DISTANCE] * (-1e-6 if share == 1 else 1e-6)
                best, highest = (child, worth) if worth > highest else (best, highest)
        return best

    def try_to_prove(self, parent: Ints) -> None:
        first, is_settled, is_unanimous = parent[FIRST_CHILD], True, True
        for child in range(first, first + parent[CHILDREN]):
            is_settled &= self.node(child)[WINNERS] != 0
            is_unanimous &= self.node(child)[WINNERS] == self.node(first)[WINNERS]
        best = first if parent[MOVER] == CHANCE else self.best_proved(parent)
        if parent[MOVER] == CHANCE:
            is_settled &= is_unanimous
        else:
            parent[SURE] = best
            is_settled |= self.share(best, parent[MOVER]) == 1
        if is_settled:
            parent[WINNERS], parent[DISTANCE] = (
                self.node(best)[WINNERS],
                self.node(best)[DISTANCE] + 1,
            )


def simulate(search: Search, tree: Tree, root: Position, count: int) -> None:
    """So many simulations, unless a limit comes first or the root is proved."""
    limits, holder = search.limits, turn_holder(root)
    for _ in range(count):
        limits.next_look = limits.nodes  # a simulation can be long, so each reads the clock
        if tree.node(ROOT)[WINNERS] or not limits.count_node():
            return
        position, number, ply = root, ROOT, 0
        while True:
            tree.path[ply], node = number, tree.node(number)
            if node[WINNERS] or ply == MAX_PLY - 1:
                break
            if not node[CHILDREN] and not _expand(search, tree, node, position, ply):
                break
            if node[MOVER] == CHANCE:
                number = _rolled_child(search, tree, node, position)
            else:
                number = tree.most_promising(node)
            position, ply = position.play(tree.node(number)[MOVE]), ply + 1
        tree.learn(search, position, ply, holder)


@compiled
def _expand(search: Search, tree: Tree, node: Ints, position: Position, ply: int) -> bool:
    """On the second visit, since most leaves never get one."""
    if (ply and not node[VISITS]) or position.is_over():
        return False
    moves = search.moves_at(0)
    count = position.generate(moves)
    if tree.size + count > tree.capacity:
        return False
    node[FIRST_CHILD], node[CHILDREN] = tree.size, count
    node[MOVER], node[KEY] = position.to_move(), key_of(position)
    tree.add_children(position, moves, count)
    if tree.temperature:
        _set_priors(search, tree, node, position)
    return True


@compiled
def _set_priors(search: Search, tree: Tree, node: Ints, position: Position) -> None:
    """Until a move is visited, the evaluation also stands in for its mean."""
    first, total, spread = node[FIRST_CHILD], 0.0, search.knowledge.spread(position)
    for child in range(first, first + node[CHILDREN]):
        search.limits.count_node()
        log_odds = search.knowledge.merit(position, tree.node(child)[MOVE]) / spread
        tree.bounds[2 * child] = 1 / (1 + math.exp(-log_odds))
        tree.bounds[2 * child + 1] = math.exp(log_odds / tree.temperature)
        total += tree.bounds[2 * child + 1]
    for child in range(first, first + node[CHILDREN]):
        tree.bounds[2 * child + 1] /= total


@compiled
def key_of(position: Position) -> int:
    return bits.mix(position.key(), turn_holder(position))


@compiled
def _rolled_child(search: Search, tree: Tree, node: Ints, position: Position) -> int:
    rolls, child = search.moves_at(0), node[FIRST_CHILD]
    for index in range(node[CHILDREN]):
        rolls[index] = tree.node(child + index)[MOVE]
    roll = random_move(position, rolls, node[CHILDREN], tree.luck)
    while tree.node(child)[MOVE] != roll:
        child += 1
    return child


@compiled
def _value(search: Search, tree: Tree, number: int, position: Position, shares: Ints) -> None:
    node, players = tree.node(number), search.players
    if node[WINNERS]:
        tree.write_shares(number, players, shares)
        return
    is_over = position.is_over()
    if tree.temperature or (tree.clear_lead and not is_over):
        _evaluate(search, tree, position, shares)
        return
    end, is_ended = play_out(position, search.moves_at(0), tree.luck, search.limits)
    if not is_ended:
        for seat in range(players):
            shares[seat] = CERTAIN // players
    elif tree.has_chance and players == 2 and search.max_payoff > 1:  # a gammon counts double
        shares[0] = CERTAIN // 2 + end.payoff(0) * (CERTAIN // (2 * search.max_payoff))
        shares[1] = CERTAIN - shares[0]
    else:
        share_out_win(search, end, shares)
        for seat in range(players if is_over and players <= _MOST_PROVED_SEATS else 0):
            node[WINNERS] |= int(shares[seat] > 0) << seat


@compiled
def _evaluate(search: Search, tree: Tree, position: Position, shares: Ints) -> None:
    if search.players > 2:
        estimate_shares(search, position, shares)
        return
    score, holder = search.knowledge.evaluate(position), turn_holder(position)
    lead = (
        score / CERTAIN
        if tree.has_chance
        else math.tanh(search.knowledge.shown(score) / tree.clear_lead)
    )
    shares[holder] = int(CERTAIN * (1 + lead) / 2)
    shares[1 - holder] = CERTAIN - shares[holder]


@compiled
def _back_up(tree: Tree, leaf_ply: int, players: int, shares: Ints) -> None:
    for ply in range(leaf_ply, 0, -1):
        number, parent = tree.path[ply], tree.node(tree.path[ply - 1])
        node, chooser = tree.node(number), max(parent[MOVER], 0)
        node[VISITS] += 1
        if node[WINNERS]:
            tree.bounds[2 * number] = _PROVED
            tree.bounds[2 * number + 1] = 0.0
            tree.try_to_prove(parent)
        else:
            mean = tree.bounds[2 * number] if node[VISITS] > 1 else 0.0
            tree.bounds[2 * number] = mean + (shares[chooser] / CERTAIN - mean) / node[VISITS]
            if tree.temperature:
                tree.bounds[2 * number + 1] *= node[VISITS] / (node[VISITS] + 1)
            else:
                tree.bounds[2 * number + 1] = 1 / math.sqrt(node[VISITS])
        # Where a proved move is better than this one looks, that is what the parent is worth.
        if parent[SURE] and tree.share(parent[SURE], chooser) > max(tree.bounds[2 * number], 0.0):
            tree.write_shares(parent[SURE], players, shares)
    tree.node(ROOT)[VISITS] += 1


def replant(old: Tree, new: Tree, root: Position, room: int) -> None:
    """Start `new` with what `old` holds below this position, up to `room` nodes of either."""
    key, found, most = key_of(root), -1, 0
    for number in range(min(old.size, room)):  # the most visited are among the first
        node = old.node(number)
        if node[CHILDREN] and node[KEY] == key and node[VISITS] > most:
            found, most = number, node[VISITS]
    new.size = new.simulations = 0
    if found < 0:
        new.add(0)
        return
    _copy(old, found, new)
    number = 0
    while number < new.size:  # breadth first
        node = new.node(number)
        first, node[FIRST_CHILD] = node[FIRST_CHILD], new.size
        if new.size + node[CHILDREN] > min(room, new.capacity // 2):
            node[CHILDREN] = node[SURE] = 0
        node[SURE] += node[FIRST_CHILD] - first if node[SURE] else 0
        for child in range(first, first + node[CHILDREN]):
            _copy(old, child, new)
        number += 1


@compiled
def _copy(old: Tree, number: int, new: Tree) -> None:
    for word in range(NODE_WORDS):
        new.node(new.size)[word] = old.node(number)[word]
    for word in range(2):
        new.bounds[2 * new.size + word] = old.bounds[2 * number + word]
    new.copy_extras(old, number)
    new.size += 1
