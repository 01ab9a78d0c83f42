"""Trains any game for a time, and puts the network to use if it beats the engine. It can resume."""

import contextlib
import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from plyground.engine.learning.curve import draw_curve
from plyground.engine.learning.inputs import check_size
from plyground.engine.learning.network_file import Checkpoint, TrainedNetwork
from plyground.engine.players.admission import Admission, sequential_test
from plyground.engine.players.baseline_match import BaselineMatch, Round, mean_score
from plyground.engine.players.evaluations import Evaluation, untrained_word
from plyground.engine.players.learner import Learner
from plyground.engine.players.networks import (
    digests_of,
    file_in,
    file_name,
    is_users,
    network_in,
    networks_folder,
)
from plyground.engine.search.interrupts import interruptibly
from plyground.engine.system.portable import usable_cores
from plyground.games import InputError
from plyground.games.interface import AnyGame
from plyground.games.native import zeros
from plyground.games.notes import note_once
from plyground.games.puzzle import Puzzle

_CHECKPOINTS = 10
_SECONDS_BETWEEN_CHECKPOINTS = 2.0, 120.0
_QUICK_MOVE_SECONDS, _QUICK_SHARE = 0.002, 0.06
_FEWEST_QUICK_GAMES, _MOST_QUICK_GAMES = 6, 200
_TEST_SHARE, _LEAST_TEST_SECONDS = 0.5, 15.0
_MOST_TEST_THREADS = 8


class Outcome(NamedTuple):
    best: Path
    """This run has written it only if the test is passed."""
    work: Path
    curve: Path
    score: float | None
    """Against the untrained engine: in the test if it played there, and else in quick games."""
    test: Admission
    rival: Path | None
    """The network that played in the test, or None for the untrained engine."""
    time_needed: float | None
    """If the run was too short for any test: the length of one that has time for it."""

    @property
    def is_improved(self) -> bool:
        return self.test.verdict == "passed"


class Course:
    """The best network is the one in use. Training goes on from the latest, kept in `work/`."""

    def __init__(self, game: AnyGame, folder: Path, seed: int, threads: int) -> None:
        if isinstance(game, Puzzle):
            raise InputError(f"{game.name} is a puzzle; only games are trained")
        check_size(game)
        digests = digests_of(game)
        best, work = (file_in(each, game, digests) for each in (folder, folder / "work"))
        name = found.name if (found := best or work) else file_name(game, digests[0])
        self._game, self._threads = game, threads
        self._best_path, self._work_path = folder / name, work or folder / "work" / name
        in_use = file_in(networks_folder(), game, digests) if is_users(game) else None
        self._rival_path = best or in_use
        self._rival = network_in(self._rival_path, game) if self._rival_path else None
        latest = network_in(work, game) if work else self._rival if best else None
        with self._writing():
            self._work_path.parent.mkdir(parents=True, exist_ok=True)
        self._learner = interruptibly(lambda: Learner(game, threads, seed), zeros(1))
        if not self._learner.is_compiled:
            note_once("Training will be slow, since the game runs as Python, on one core.")
        self._latest = latest.copy() if latest else self._learner.untrained(digests[0])
        if not self._latest.design.inputs.count:
            raise InputError(f"{game.name} shows a network nothing: give it a features method")
        self._seed = seed + (len(self._latest.curve) << 64)  # a later run plays other openings
        self._quick_match = BaselineMatch(game, self._latest, untrained_word(game), 1, self._seed)
        self._quick_rounds: list[Round] = []
        self._learner.improve(self._latest.copy(), 1, 1e-6)  # so that compiling is not timed

    def run(self, seconds: float, report: Callable[[str, float], None]) -> Outcome:
        """Finishes an interrupted run of the same length, or else trains for so much longer."""
        (first, last), done = self._latest.run, self._latest.seconds
        is_finished = done >= last and not self._latest.awaits_test
        if is_finished or not math.isclose(last - first, seconds):
            first, last = done, done + seconds
        if done:
            rest = f"for {last - done:.0f} s more" if done < last else "with the test"
            note_once(f"Going on from {done:.0f} s of training, {rest}.")
        self._latest = self._latest._replace(run=(first, last), awaits_test=True)
        try:
            self._train(report)
            test = self._test(max(_TEST_SHARE * seconds, _LEAST_TEST_SECONDS), report)
        except KeyboardInterrupt:
            note_once(
                "What was learnt is kept, but is not used until it has passed its test. "
                "The same command goes on from there."
            )
            raise
        with self._writing():
            self._latest = self._latest._replace(awaits_test=False)
            if test.verdict == "passed":
                self._rounded().save(self._best_path)
            self._latest.save(self._work_path)
        is_direct = test.games and not self._rival
        score = test.score if is_direct else next((p.score for p in self._scored()[-1:]), None)
        paths = self._best_path, self._work_path, self._curve_path
        needed = test.seconds_needed and test.seconds_needed / _TEST_SHARE
        return Outcome(*paths, score, test, self._rival_path, needed)

    def _train(self, report: Callable[[str, float], None]) -> None:
        (first, last), done = self._latest.run, self._latest.seconds
        shortest, longest = _SECONDS_BETWEEN_CHECKPOINTS
        interval = max(shortest, min((last - first) / _CHECKPOINTS, longest))
        origin = monotonic() - done
        try:
            while done < last:
                due = done + interval if done + 1.5 * interval < last else last
                while True:
                    progress = min((monotonic() - origin - first) / (last - first), 1)
                    report(self._status(), progress)
                    self._learner.improve(self._latest, progress, max(last - done, 0.01))
                    if (done := monotonic() - origin) >= due:
                        break
                rounds = self._play_quick_games(interval)
                games = len(rounds) * self._game.players
                self._keep(Checkpoint(done, mean_score(rounds) if rounds else 0.0, games))
        except KeyboardInterrupt:
            self._keep(Checkpoint(monotonic() - origin, 0.0, 0))
            raise

    def _play_quick_games(self, interval: float) -> list[Round]:
        """They only show progress, so where games are very long there may be none."""
        self._quick_match.change_network(self._rounded())
        played, due = list[Round](), monotonic() + _QUICK_SHARE * interval
        with contextlib.closing(self._quick_match.rounds(_QUICK_MOVE_SECONDS, interval)) as rounds:
            for latest in rounds:
                played.append(latest)
                games = len(played) * self._game.players
                is_late = monotonic() > due
                if games >= _MOST_QUICK_GAMES or (is_late and games >= _FEWEST_QUICK_GAMES):
                    break
        self._quick_rounds += played
        return played

    def _test(self, seconds: float, report: Callable[[str, float], None]) -> Admission:
        game, network = self._game, self._rounded()
        tell = partial(report, "Testing the network against the engine")
        tell(0.0)
        rounds = self._quick_rounds or self._play_quick_games(seconds / 2)
        rival = Evaluation("trained", network=self._rival) if self._rival else untrained_word(game)
        threads = min(self._threads, usable_cores(), _MOST_TEST_THREADS)
        match = BaselineMatch(game, network, rival, threads, self._seed + (1 << 63))
        return sequential_test(match, network.design, rounds, seconds, tell)

    @property
    def _curve_path(self) -> Path:
        return self._best_path.with_suffix(".svg")

    def _scored(self) -> list[Checkpoint]:
        return [point for point in self._latest.curve if point.games]

    def _status(self) -> str:
        if not (scored := self._scored()):
            return "Training"
        score = format(scored[-1].score, "+.4g" if self._latest.design.payoff_scale else ".0%")
        return f"Training: {score} against the untrained engine in quick games"

    def _rounded(self) -> TrainedNetwork:
        latest = self._latest
        return latest._replace(weights=latest.design.shape.rounded(latest.weights))

    def _keep(self, point: Checkpoint) -> None:
        self._latest = self._latest._replace(curve=(*self._latest.curve, point))
        with self._writing():
            self._latest.save(self._work_path)
            if scored := self._scored():
                picture = draw_curve(self._latest.design, scored)
                self._curve_path.write_text(picture, encoding="utf-8")

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            folder = self._best_path.parent
            raise InputError(f"cannot write to {folder}: {error.strerror}") from None
