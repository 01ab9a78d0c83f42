"""A trained network as the evaluation of any game.

Its outputs are logits of each seat's win, or else each seat's payoff. A payoff is measured in
standard deviations from the mean of random play, on a scale that turns logarithmic, since good play
can earn many times what random play does.
"""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from plyground.engine.learning.encoding import Encoder
from plyground.engine.learning.inputs import PlainReader
from plyground.engine.learning.network import Network
from plyground.engine.learning.network_file import PayoffScale, TrainedNetwork
from plyground.engine.search.foreign import Caller, words_of
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.plain import PlainPosition
from plyground.engine.search.scores import CERTAIN, Score
from plyground.games.compiler.paths import paths_in
from plyground.games.interface import CHANCE, AnyGame, Seat, turn_holder
from plyground.games.native import Floats, Ints, bits, buffer_of, compiled, native, zeros
from plyground.games.ordinary.questions import twin

if TYPE_CHECKING:
    from plyground.games.compiler.copies import CompiledCopy

_PER_LOGIT, _GREATEST_LOGIT = 1000, 12.0
_STAGE_INPUTS, _SEAT_INPUTS = 8, 54


@compiled
def write_shares(network: Network, shares: Floats) -> None:
    """The softmax of the last run, from the holder of the turn on. Its own logit is 0."""
    shares[0], total = 1.0, 1.0
    for output in range(network.outputs):
        shares[1 + output] = math.exp(_bounded(network.values[output]))
        total += shares[1 + output]
    for turn in range(network.outputs + 1):
        shares[turn] /= total


@compiled
def _bounded(logit: float) -> float:
    return max(-_GREATEST_LOGIT, min(logit, _GREATEST_LOGIT))


@compiled
@dataclass
class Judge(Knowledge[Any]):
    network: Network
    players: int
    has_chance: bool
    stage_count: int
    stages: Ints
    payoff_mean: float
    payoff_deviation: float
    """0 if the network is one of winning chances."""

    def read(self, position: Any, symmetry: int) -> None:
        """Set the game's inputs. Any number picks a symmetry, and 0 the position itself."""
        raise NotImplementedError

    def look(self, position: Any, symmetry: int) -> int:
        """Set all the inputs, and return the head."""
        self.read(position, symmetry)
        inputs, last, on, stage = self.network.inputs, self.network.words - 1, 0, 0
        for word in range(last):
            on += bits.count(inputs[word])
        for index in range(self.stage_count - 1):
            stage += on >= self.stages[index]
        holder, is_roll = turn_holder(position), int(position.to_move() == CHANCE)
        inputs[last] = 1 << stage | (is_roll | 2 << holder % _SEAT_INPUTS) << _STAGE_INPUTS
        return holder * self.stage_count + stage

    def run(self, position: Any) -> Seat:
        """Returns the holder of the turn."""
        head = self.look(position, 0)
        self.network.run(head)
        return head // self.stage_count

    def write_values(self, values: Floats) -> None:
        """The shares of the win or the payoffs in the last run, from the holder of the turn on."""
        if not self.payoff_deviation:
            write_shares(self.network, values)
            return
        for turn in range(self.players):
            values[turn] = self.payoff_of(self.network.values[turn])

    def payoff_of(self, output: float) -> float:
        size = self.payoff_deviation * (math.exp(_bounded(abs(output))) - 1)
        return self.payoff_mean + (size if output > 0 else -size)

    def target_for(self, value: float) -> float:
        """What the network is fitted to, for one of the values that `write_values` gives."""
        if not self.payoff_deviation:
            return value
        size = math.log(1 + abs(value - self.payoff_mean) / self.payoff_deviation)
        return size if value > self.payoff_mean else -size

    def expected_payoff(self, position: Any, seat: Seat) -> float:
        holder = self.run(position)
        return self.payoff_of(self.network.values[(seat + self.players - holder) % self.players])

    def evaluate(self, position: Any) -> Score:
        self.run(position)
        logit = -_bounded(self.network.values[0])
        return int((CERTAIN - 1) * math.tanh(logit / 2) if self.has_chance else _PER_LOGIT * logit)

    def standings(self, position: Any, players: int, standings: Ints) -> None:
        holder = self.run(position)
        standings[holder] = 0
        for output in range(players - 1):
            logit = _bounded(self.network.values[output])
            standings[(holder + 1 + output) % players] = int(_PER_LOGIT * logit)

    def spread(self, position: Any) -> float:
        return _PER_LOGIT

    def shown(self, score: float) -> float:
        if self.payoff_deviation:
            return score
        is_mean = self.has_chance and self.players == 2
        return score / CERTAIN if is_mean else math.tanh(score / (2 * _PER_LOGIT))


def _basics(
    game: AnyGame, trained: TrainedNetwork
) -> tuple[Network, int, bool, int, Ints, float, float]:
    network, stages = Network.of(trained.design.shape, trained.weights), trained.design.stages
    scale = trained.design.payoff_scale or PayoffScale(0.0, 0.0)
    staging = len(stages) + 1, buffer_of([*stages, 0])
    return network, game.players, bool(game.has_chance), *staging, scale.mean, scale.deviation


@compiled
@dataclass
class CompiledJudge(Judge):
    caller: Caller
    fields: Encoder
    extras: Encoder
    find_extras: int
    """0 if the game is not asked for any, and likewise `find_twin`."""
    find_twin: int
    scratch: Ints
    argument: Ints
    answer: Ints

    @classmethod
    def of(cls, trained: TrainedNetwork, copy: "CompiledCopy", caller: Caller) -> Self:
        inputs, program = trained.design.inputs, copy.program
        basics, method = _basics(copy.game, trained), inputs.method or ""
        length = program.entries[method].result.width if method else 0
        offsets = {path: at for at, path in enumerate(paths_in(copy.position))}
        extra_offsets = {f".{at}": at for at in range(length)}
        return cls(
            *basics,
            caller,
            Encoder.of(inputs.fields, offsets, basics[0].inputs),
            Encoder.of(inputs.extras, extra_offsets, basics[0].inputs),
            program.addresses.get(method, 0),
            program.addresses.get("symmetries", 0),
            zeros(caller.position_words),
            zeros(1 + caller.argument_words),
            zeros(length),
        )

    def read(self, position: Any, symmetry: int) -> None:
        words = words_of(position, self.scratch)
        if symmetry and self.find_twin:
            self.argument[0] = symmetry
            self.caller.call(self.find_twin, words, self.argument, self.scratch)
            words = self.scratch
        self.fields.read(words)
        if self.find_extras:
            self.caller.call(self.find_extras, words, self.argument, self.answer)
            self.extras.read(self.answer)


def _run(network: Network, head: int) -> None:
    network.run(head)


class PlainJudge(Judge):
    """For rules that run as Python. The network itself is still compiled, if that is allowed."""

    def __init__(self, trained: TrainedNetwork, game: AnyGame, *, may_compile: bool) -> None:
        super().__init__(*_basics(game, trained))
        self._reader = PlainReader(game, trained.design.inputs, self.network.inputs)
        self._game, self._run = game, native(_run) if may_compile else _run

    def prepare(self) -> None:
        self._run(self.network, 0)

    def read(self, position: Any, symmetry: int) -> None:
        state = position.state if isinstance(position, PlainPosition) else position
        self._reader.read(twin(self._game, state, symmetry) if symmetry else state)

    def run(self, position: Any) -> Seat:
        self._run(self.network, self.look(position, 0))
        return turn_holder(position)
