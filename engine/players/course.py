"""Trains any game for a time: it checks the progress, keeps the best network, and can resume."""

import contextlib
import math
import statistics
from collections.abc import Callable, Iterator
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from plyground.engine.learning.curve import draw_curve
from plyground.engine.learning.network_file import Checkpoint, TrainedNetwork
from plyground.engine.players.learner import Learner
from plyground.engine.players.networks import digest_of, file_name, network_in
from plyground.engine.players.sparring import Sparring
from plyground.engine.search.interrupts import interruptibly
from plyground.games import InputError
from plyground.games.interface import AnyGame
from plyground.games.native import zeros
from plyground.games.notes import note_once
from plyground.games.puzzle import Puzzle

_CHECKPOINTS = 10
_SECONDS_BETWEEN_CHECKPOINTS = 2.0, 120.0
_SPARRING_SHARE, _DUELLING_SHARE = 0.04, 0.02
_LAST_SPARRING_SHARE = 0.4
"""That score is the one that is reported."""
_DUELS = 4000


class Outcome(NamedTuple):
    best: Path
    curve: Path
    last: Checkpoint
    is_improved: bool
    """Whether this run has written `best`."""


class Course:
    """The best network is the one in use. Training goes on from the latest, kept in `work/`."""

    def __init__(self, game: AnyGame, folder: Path, seed: int, threads: int) -> None:
        if isinstance(game, Puzzle):
            raise InputError(f"{game.name} is a puzzle; only games with an opponent are trained")
        name = file_name(game, digest := digest_of(game))
        self._game, self._best_path, self._work_path = game, folder / name, folder / "work" / name
        self._best, latest = (
            network_in(path, game) if path.exists() else None
            for path in (self._best_path, self._work_path)
        )
        with self._writing():
            self._work_path.parent.mkdir(parents=True, exist_ok=True)
        self._learner = interruptibly(lambda: Learner(game, threads, seed), zeros(1))
        if not self._learner.is_compiled:
            note_once("Training will be slow, since the game runs as Python, on one core.")
        self._untrained = self._learner.untrained(digest)
        self._latest = (latest or self._best or self._untrained).copy()
        if not self._latest.design.inputs.count:
            raise InputError(f"{game.name} shows a network nothing: give it a features method")
        self._sparring = Sparring(game, self._latest, seed)
        self._learner.improve(self._latest.copy(), 1, 1e-6)  # so that compiling is not timed
        self._learner.score(self._latest, self._latest, game.players, 1)
        self._is_improved = False

    def run(self, seconds: float, report: Callable[[str, float], None]) -> Outcome:
        """Finishes an interrupted run of the same length, or else trains for so much longer."""
        (first, last), done = self._latest.run, self._latest.seconds
        if done >= last or not math.isclose(last - first, seconds):
            first, last = done, done + seconds
        if done:
            note_once(f"Going on from {done:.0f} s of training, for {last - done:.0f} s more.")
        self._latest, origin = self._latest._replace(run=(first, last)), monotonic() - done
        shortest, longest = _SECONDS_BETWEEN_CHECKPOINTS
        interval = max(shortest, min(seconds / _CHECKPOINTS, longest))
        try:
            while done < last:
                due = done + interval if done + 1.5 * interval < last else last
                while True:
                    progress = min((monotonic() - origin - first) / seconds, 1)
                    report(self._status(), progress)
                    self._learner.improve(self._latest, progress, max(last - done, 0.01))
                    if (done := monotonic() - origin) >= due:
                        break
                self._check(done, interval, is_last=done >= last)
        except KeyboardInterrupt:
            self._keep_interrupted(monotonic() - origin)
            raise
        return Outcome(self._best_path, self._curve_path, self._latest.curve[-1], self._is_improved)

    @property
    def _curve_path(self) -> Path:
        return self._best_path.with_suffix(".svg")

    def _status(self) -> str:
        scored = [point.score for point in self._latest.curve if point.games]
        return f"Training: {scored[-1]:.0%} against the untrained engine" if scored else "Training"

    def _rounded(self) -> TrainedNetwork:
        latest = self._latest
        return latest._replace(weights=latest.design.shape.rounded(latest.weights))

    def _check(self, seconds: float, interval: float, *, is_last: bool) -> None:
        share = _LAST_SPARRING_SHARE if is_last else _SPARRING_SHARE
        shares = self._sparring.shares(self._rounded(), share * interval)
        self._keep(Checkpoint(seconds, statistics.fmean(shares), len(shares)))
        # A first network must not make the engine weaker than it was.
        if self._best or self._surprise(shares) > -1:
            self._offer(_DUELLING_SHARE * interval)

    def _keep_interrupted(self, seconds: float) -> None:
        self._keep(Checkpoint(seconds, 0.0, 0))
        if self._best:
            self._offer(0.2)
        note_once("What was learnt is kept. The same command goes on from there.")

    def _keep(self, point: Checkpoint) -> None:
        self._latest = self._latest._replace(curve=(*self._latest.curve, point))
        with self._writing():
            self._latest.save(self._work_path)
            if scored := [point for point in self._latest.curve if point.games]:
                picture = draw_curve(self._game.spec, self._game.players, scored)
                self._curve_path.write_text(picture, encoding="utf-8")

    def _offer(self, seconds: float) -> None:
        """It becomes the best if it beats the best so far, or else clearly beats random weights."""
        candidate, holder = self._rounded(), self._best or self._untrained
        shares = self._learner.score(candidate, holder, _DUELS, max(seconds, 0.3))
        if self._surprise(shares) > (0 if self._best else 2):
            with self._writing():
                candidate.save(self._best_path)
            self._best, self._is_improved = candidate, True

    def _surprise(self, shares: list[float]) -> float:
        """By how many standard errors the mean lies above a fair share."""
        fair = 1 / self._game.players
        return (statistics.fmean(shares) - fair) / math.sqrt(fair * (1 - fair) / len(shares))

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            folder = self._best_path.parent
            raise InputError(f"cannot write to {folder}: {error.strerror}") from None
