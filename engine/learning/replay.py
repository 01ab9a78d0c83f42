"""The latest positions of self-play with their searched values, and fitting a network to them."""

from dataclasses import dataclass, field

from plyground.engine.learning.network import Network
from plyground.engine.learning.value import write_shares
from plyground.engine.search.luck import Luck
from plyground.games.native import Floats, Ints, compiled, float_zeros, prefetch, tail, zeros

_PAYOFF_RATE = 0.25
"""The steepest slope of a share by its logit, so that one rate suits both kinds of network."""


@compiled
@dataclass
class Replay:
    """A ring of samples: inputs and a head, and each seat's target from the turn's holder on."""

    capacity: int
    words: int
    players: int
    added: int = 0
    inputs: Ints = field(init=False)
    targets: Floats = field(init=False)
    shares: Floats = field(init=False)
    steps: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.inputs = zeros(self.capacity * (self.words + 1))
        self.targets = float_zeros(self.capacity * self.players, "f")
        self.shares, self.steps = float_zeros(self.players), float_zeros(self.players)

    def add(self, inputs: Ints, head: int) -> int:
        """Returns the sample's number. Its target is to be written before the next fitting."""
        sample = self.added % self.capacity
        row = tail(self.inputs, sample * (self.words + 1))
        for word in range(self.words):
            row[word] = inputs[word]
        row[self.words], self.added = head, self.added + 1
        return sample

    def head(self, sample: int) -> int:
        return self.inputs[sample * (self.words + 1) + self.words]

    def target(self, sample: int) -> Floats:
        return tail(self.targets, sample * self.players)


def fit(network: Network, replay: Replay, count: int, rate: float, luck: Luck) -> None:
    """Stochastic gradient descent on so many random samples.

    The loss is the cross-entropy for winning chances, and Huber's for payoffs.
    """
    size = min(replay.added, replay.capacity)
    following = luck.index(size)
    for _ in range(count):
        sample, following = following, luck.index(size)
        prefetch(replay.inputs, following * (replay.words + 1))
        for word in range(replay.words):
            network.inputs[word] = replay.inputs[sample * (replay.words + 1) + word]
        network.run(replay.head(sample))
        if network.outputs == replay.players:  # of winning chances, one is implied
            for output in range(network.outputs):
                error = replay.target(sample)[output] - network.values[output]
                replay.steps[output] = _PAYOFF_RATE * rate * max(-1.0, min(error, 1.0))
        else:
            write_shares(network, replay.shares)
            for output in range(network.outputs):
                error = replay.target(sample)[1 + output] - replay.shares[1 + output]
                replay.steps[output] = rate * error
        network.add_gradient(replay.steps, network.weights)
