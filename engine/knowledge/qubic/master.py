"""How the engine plays Qubic: by the book, by threats, or by search and proof side by side."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import cast

from plyground.engine.knowledge.qubic import book
from plyground.engine.knowledge.qubic.evaluation import QubicKnowledge, trained_network
from plyground.engine.knowledge.qubic.forms import Form, form_of
from plyground.engine.knowledge.qubic.prover import Prover
from plyground.engine.knowledge.qubic.threats import Threats, blocks
from plyground.engine.knowledge.qubic.traps import SURE, practical_worth
from plyground.engine.search.deepening import FixedDepthSearch, Iteration
from plyground.engine.search.filtering import Filter, deepen_filtered, glance
from plyground.engine.search.limits import Limits
from plyground.engine.search.proof import Node
from plyground.engine.search.specialist import Assignment, Specialist
from plyground.engine.search.state import Search
from plyground.games.interface import Move
from plyground.games.lines import LinePosition
from plyground.games.native import bits, nanoseconds, native

_THREAT_NODES = 2_000_000
_PROVE_FROM_NANOSECONDS = 200_000_000
"""In less time, proof-number search settles too little for the pauses that its garbage causes."""
_PROVE_FROM_NODES = 30_000
_LIKELY_SHARE = 40
"""A likely result gets so many times the nodes of alpha-beta."""

_BLEAK = -0.3
"""Below this score, it is better to set a trap than to put off a loss."""

_TRAP_FILTERS = {2: Filter(64, math.inf), 3: Filter(24, SURE), 4: Filter(6, SURE)}
_LARGEST_PROOF = 3_000_000
"""In nodes, of some 400 bytes each."""


class Master(Specialist[LinePosition]):
    def __init__(self) -> None:
        self._threats, self._book = Threats(), book.shipped()
        self._prover = Prover(trained_network(), self._book)

    def prepare(self, search: Search, start: LinePosition) -> None:
        native(Threats.finds_win)(self._threats, start, 0, search.limits)
        self._prover.prepare()
        native(glance)(search, start)
        native(practical_worth)(_knowledge_in(search), search, start, 1)
        form_of(start)

    def iterate(self, job: Assignment[LinePosition]) -> Iterator[Iteration]:
        form = form_of(job.position)
        if job.is_fixed:
            yield from job.deepen(job.depths)
        elif form.position in self._book:
            yield Iteration(0, 1, [form.actual_move(self._book[form.position])], proved=True)
        elif win := self._win_by(Threats.glimpses_win, job):
            yield self._win_by(Threats.finds_win, job) or win
        else:
            yield from _with_traps(job, self._search_and_prove(job, form))

    def _win_by(
        self, search: Callable[..., bool], job: Assignment[LinePosition]
    ) -> Iteration | None:
        if not native(search)(self._threats, job.position, _THREAT_NODES, job.search.limits):
            return None
        line = self._threats.line[: self._threats.length].tolist()
        return Iteration(len(line), 1, line, proved=True)

    def _search_and_prove(self, job: Assignment[LinePosition], form: Form) -> Iterator[Iteration]:
        """After each iteration of alpha-beta, proofs of a win and of a loss get their turn."""
        if self._prover.node_for(form.position, True).proof:  # only a proved win is worth keeping
            self._prover.nodes.clear()
        win, loss = (self._prover.node_for(form.position, attacks) for attacks in (True, False))
        limits, spent, is_after_book = job.search.limits, 0, self._is_after_book(form.position)
        has_time = limits.deadline - nanoseconds() > _PROVE_FROM_NANOSECONDS
        for found in job.deepen(job.depths):
            is_open = has_time and not (found.proved or is_after_book or loss.proof == 0)
            if is_open and limits.nodes >= _PROVE_FROM_NODES:
                yield found
                share = limits.nodes - spent
                for root, lead in ((win, found.score), (loss, -found.score)):
                    if win.proof:
                        self._grow(root, limits, share * (_LIKELY_SHARE if lead > 0 else 1))
                spent = limits.nodes
            if win.proof == 0 or win.disproof == loss.disproof == 0:
                move = form.actual_move((loss if win.proof else win).best()[0])
                yield Iteration(found.depth, int(win.proof == 0), [move], proved=True)
                return
            # With time to spend on a lost game, it is worth looking for the best resistance.
            is_lost = loss.proof == 0 or is_after_book
            yield found._replace(score=-1, proved=True) if is_lost else found
            if is_lost and job.is_unlimited:
                return

    def _is_after_book(self, position: LinePosition) -> bool:
        for cell in bits.squares(position.enemy):
            before = form_of(position.passed()._replace(mover=position.enemy ^ bits.bit(cell)))
            move = self._book.get(before.position)
            if move is not None and form_of(before.position.play(move)).position == position:
                return True
        return False

    def _grow(self, root: Node, limits: Limits, nodes: int) -> None:
        self._prover.limits, end = limits, limits.nodes + nodes
        while limits.nodes < end and len(self._prover.nodes) < _LARGEST_PROOF:
            if root.is_settled or not (limits.count_node() and self._prover.grow(root)):
                return


def _knowledge_in(search: Search) -> QubicKnowledge:
    return cast(QubicKnowledge, search.knowledge)


def _traps(job: Assignment[LinePosition]) -> Iterator[list[Move]]:
    """Ever better guesses at the best trap. There is none if every move plainly loses."""
    run = partial(native(practical_worth), _knowledge_in(job.search))
    depths, filter_at = range(1, max(_TRAP_FILTERS) + 1), _TRAP_FILTERS.__getitem__
    rankings = deepen_filtered(
        cast(FixedDepthSearch, run), job.search, job.position, depths, filter_at
    )
    for best, *_ in rankings:
        yield [best.move] if best.depth > 1 and best.score > -SURE else []


def _with_traps(job: Assignment[LinePosition], results: Iterator[Iteration]) -> Iterator[Iteration]:
    """While the results are bleak, their move gives way to the one that sets the best trap."""
    trap, has_choice = None, not blocks(job.position) and not job.is_unlimited
    for found in results:
        is_bleak = found.score < _BLEAK and found.depth > 1 and has_choice
        yield found._replace(line=trap) if is_bleak and trap else found
        if is_bleak and trap is None:
            for trap in _traps(job):
                yield found._replace(line=trap or found.line)
