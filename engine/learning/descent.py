"""Self-play by Descent (Cohen-Solal 2020), for any number of players and for dice.

A descent follows the best unsolved moves to the end of the game. Every position on the way is
expanded, and values are backed up by maxⁿ. Then all the tree's inner nodes become samples.
A value is each seat's share of the win, or in a game that is played for them, its payoff.
"""

from dataclasses import dataclass, field

from plyground.engine.learning.replay import Replay
from plyground.engine.learning.value import Judge
from plyground.engine.search.knowledge import write_payoffs
from plyground.engine.search.limits import Limits
from plyground.engine.search.luck import Luck, random_child
from plyground.engine.search.scores import MAX_PLY
from plyground.games.interface import CHANCE, Position, odds
from plyground.games.native import Floats, Ints, compiled, float_zeros, tail, zeros

_MOVE, _ODDS, _FIRST_CHILD, _CHILDREN, _MOVER, _VERDICT, _SAMPLE, _KEY, NODE_WORDS = range(9)
"""`_VERDICT` is one more than the seat that is proved to win alone, or one of these."""
_OPEN, _SHARED = 0, -1
"""Payoffs are proved only once all the moves are, so a proved one always counts as shared."""
LONGEST_OPENING = MAX_PLY - 16
_DESCENTS_A_MOVE = 2
_LAMBDA = 0.95
"""As in TD(λ): how much of the error that search has found after a roll is expected of the rest."""
_CURIOSITY = 0.1
"""The chance that a game goes on with a random move."""


@compiled
@dataclass
class Tree:
    """Of one game. `path` holds the moves played, and then the latest descent."""

    capacity: int
    players: int
    max_moves: int
    longest: int
    """No descent goes further."""
    opening: int
    """A game starts with up to so many random moves."""
    discount: float
    """Each ply draws a value towards an even share, so that a faster win is better."""
    plays_for_payoff: bool
    repetitions: int
    """A position that stands this many times on the path is a draw. 0 if none is."""
    luck: Luck
    size: int = 0
    words: Ints = field(init=False)
    values: Floats = field(init=False)
    estimates: Floats = field(init=False)
    """The values that the network gave, before any search. Only payoffs need them."""
    path: Ints = field(init=False)
    moves: Ints = field(init=False)
    shares: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.words, self.path = zeros(NODE_WORDS * self.capacity), zeros(self.longest + 1)
        self.values = float_zeros(self.players * self.capacity)
        self.estimates = float_zeros(self.players * self.capacity * self.plays_for_payoff)
        self.moves, self.shares = zeros(self.max_moves), float_zeros(self.players)

    def node(self, number: int) -> Ints:
        return tail(self.words, NODE_WORDS * number)

    def value(self, number: int) -> Floats:
        return tail(self.values, self.players * number)

    def add(self, judge: Judge, position: Position, move: int, ways: int) -> None:
        node, value = self.node(self.size), self.value(self.size)
        node[_MOVE], node[_ODDS], node[_CHILDREN], self.size = move, ways, 0, self.size + 1
        if position.is_over():
            node[_VERDICT] = self.pay_out(position, value)
            return
        node[_VERDICT], holder = _OPEN, judge.run(position)
        judge.write_values(self.shares)
        for turn in range(self.players):
            value[(holder + turn) % self.players] = self.shares[turn]
        for seat in range(self.players if self.plays_for_payoff else 0):
            self.estimates[self.players * (self.size - 1) + seat] = value[seat]

    def pay_out(self, end: Position, value: Floats) -> int:
        """Write the value of a finished game, and return its verdict."""
        if not self.plays_for_payoff:
            return self.share_out(end, value)
        write_payoffs(end, self.players, self.shares)
        for seat in range(self.players):
            value[seat] = self.shares[seat]
        return _SHARED

    def draw_if_repeated(self, ply: int, position: Position) -> bool:
        """For the node at this ply of the path, before it is expanded."""
        if not self.repetitions:
            return False
        node, times = self.node(self.path[ply]), 1
        node[_KEY] = position.key()
        for earlier in range(ply):
            times += self.node(self.path[earlier])[_KEY] == node[_KEY]
        if times < self.repetitions:
            return False
        node[_VERDICT] = _SHARED
        for seat in range(self.players):
            self.value(self.path[ply])[seat] = 0.0 if self.plays_for_payoff else 1 / self.players
        return True

    def share_out(self, end: Position, value: Floats) -> int:
        best, winner, winners = end.payoff(0), 0, 0
        for seat in range(1, self.players):
            best, winner = (end.payoff(seat), seat) if end.payoff(seat) > best else (best, winner)
        for seat in range(self.players):
            winners += end.payoff(seat) == best
        for seat in range(self.players):
            value[seat] = (end.payoff(seat) == best) / winners
        return 1 + winner if winners == 1 else _SHARED

    def best_child(self, node: Ints, must_be_open: bool) -> int:
        """A proved win comes first and a proved loss last, and between them the value decides."""
        best, best_rank, highest = node[_FIRST_CHILD], -3, 0.0
        for child in range(best, best + node[_CHILDREN]):
            merit, verdict = float(self.value(child)[node[_MOVER]]), self.node(child)[_VERDICT]
            rank = 0
            if verdict and must_be_open:
                rank = -2
            elif verdict > 0:
                rank = 1 if verdict == 1 + node[_MOVER] else -1
            if rank > best_rank or (rank == best_rank and merit > highest):
                best, best_rank, highest = child, rank, merit
        return best

    def next_child(self, node: Ints, must_be_open: bool) -> int:
        if node[_MOVER] != CHANCE:
            return self.best_child(node, must_be_open)
        child, way = node[_FIRST_CHILD], self.luck.below(self.ways(node))
        while way >= self.node(child)[_ODDS]:
            child, way = child + 1, way - self.node(child)[_ODDS]
        return child

    def ways(self, node: Ints) -> int:
        total = 0
        for child in range(node[_FIRST_CHILD], node[_FIRST_CHILD] + node[_CHILDREN]):
            total += self.node(child)[_ODDS]
        return total

    def correction(self, node: Ints, seat: int) -> float:
        """For the mean over a roll: what the rolls that are not searched yet would add to it.

        Without it, little of a payoff would get back through a long row of rolls.
        """
        error, searched, unsearched = 0.0, 0, 0
        for child in range(node[_FIRST_CHILD], node[_FIRST_CHILD] + node[_CHILDREN]):
            ways = self.node(child)[_ODDS]
            if self.node(child)[_CHILDREN]:
                gain = self.value(child)[seat] - self.estimates[self.players * child + seat]
                error, searched = error + ways * gain, searched + ways
            elif not self.node(child)[_VERDICT]:
                unsearched += ways
        return _LAMBDA * unsearched * error / searched if searched else 0.0

    def back_up(self, number: int) -> None:
        node, value = self.node(number), self.value(number)
        first, end = node[_FIRST_CHILD], node[_FIRST_CHILD] + node[_CHILDREN]
        is_roll = node[_MOVER] == CHANCE
        best = first if is_roll else self.best_child(node, False)
        verdict, is_solved = self.node(best)[_VERDICT], True
        for child in range(first, end):
            other = self.node(child)[_VERDICT]
            is_solved &= other == verdict if is_roll else other != _OPEN
        node[_VERDICT] = verdict if is_solved or verdict == 1 + node[_MOVER] else _OPEN
        for seat in range(self.players):
            share = 0.0 if is_roll else self.value(best)[seat]
            for child in range(first, end if is_roll else first):
                share += self.value(child)[seat] * self.node(child)[_ODDS]
            share += self.correction(node, seat) if is_roll and self.plays_for_payoff else 0.0
            share /= self.ways(node) if is_roll else 1
            value[seat] = self.discount * share + (1 - self.discount) / self.players


@compiled
def _expand(judge: Judge, tree: Tree, number: int, position: Position) -> bool:
    count, node = position.generate(tree.moves), tree.node(number)
    if tree.size + count > tree.capacity or count == 0:
        return False
    node[_FIRST_CHILD], node[_CHILDREN], node[_MOVER] = tree.size, count, position.to_move()
    for index in range(count):
        move = tree.moves[index]
        ways = odds(position, move) if node[_MOVER] == CHANCE else 1
        tree.add(judge, position.play(move), move, ways)
    tree.back_up(number)
    return True


@compiled
def _descend(
    judge: Judge, tree: Tree, replay: Replay, position: Position, played: int, limits: Limits
) -> None:
    ply = 0
    while True:
        node = tree.node(tree.path[ply])
        if not node[_CHILDREN]:
            if node[_VERDICT] or ply == tree.longest or limits.is_late():
                break
            if tree.draw_if_repeated(ply, position):
                break
            if not _expand(judge, tree, tree.path[ply], position):
                break
            head = judge.look(position, tree.luck.index(1 << 20))
            node[_SAMPLE] = replay.add(judge.network.inputs, head)
        if ply >= played:
            if node[_VERDICT]:
                break
            tree.path[ply + 1] = tree.next_child(node, True)
        position, ply = position.play(tree.node(tree.path[ply + 1])[_MOVE]), ply + 1
    for above in range(ply - 1, -1, -1):
        tree.back_up(tree.path[above])


@compiled
def _opened(tree: Tree, position: Position) -> Position:
    for _ in range(tree.luck.index(tree.opening + 1)):
        if not position.is_over():
            position = random_child(position, tree.moves, tree.luck)
    return position


def play_game(judge: Judge, tree: Tree, replay: Replay, start: Position, limits: Limits) -> None:
    """Add the samples of one game to the replay buffer."""
    root, tree.size, tree.path[0], first_sample = _opened(tree, start), 0, 0, replay.added
    judge.network.forget()
    tree.add(judge, root, 0, 1)
    for played in range(tree.longest):
        for _ in range(_DESCENTS_A_MOVE):
            _descend(judge, tree, replay, root, played, limits)
        node = tree.node(tree.path[played])
        is_full = replay.added - first_sample > replay.capacity // 2
        if node[_VERDICT] or not node[_CHILDREN] or is_full or limits.reached:
            break
        tree.path[played + 1] = tree.next_child(node, True)
        if node[_MOVER] != CHANCE and tree.luck.happens(_CURIOSITY):
            tree.path[played + 1] = node[_FIRST_CHILD] + tree.luck.index(node[_CHILDREN])
    for number in range(tree.size):
        if tree.node(number)[_CHILDREN]:
            sample = tree.node(number)[_SAMPLE]
            holder, target = replay.head(sample) // judge.stage_count, replay.target(sample)
            for turn in range(tree.players):
                target[turn] = judge.target_for(tree.value(number)[(holder + turn) % tree.players])
