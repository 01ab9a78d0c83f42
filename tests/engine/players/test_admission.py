"""A network is put to use only when it has beaten the engine as that would otherwise play."""

import json
import random
import signal
import subprocess
import xml.dom.minidom
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import COMMAND, PATIENCE, child_process, cli

from plyground.engine.learning import table_file
from plyground.engine.learning.network_file import PayoffScale, read_network
from plyground.engine.players import admission, course
from plyground.engine.players.baseline_match import Effort, Round
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.networks import networks_folder
from plyground.games import InputError, load_game

SOURCE = '''
from dataclasses import dataclass
from plyground.games import CHANCE, Game, option


@dataclass
class Harvest(Game):
    """Add 0, 1 or 2 to your store, in one of many ways, so that searches see little."""

    players: int = option(2, "seats")
    advice: int = option(-1, "-1 makes the evaluation prefer the worst move")
    has_chance: bool = option(False, "a die adds to each move")
    objective: str = option("win", "or payoff")

    def start(self):
        return (0,) * self.players, 0, False, 0

    def turn_holder(self, position):
        return position[1] % self.players

    def to_move(self, position):
        return CHANCE if position[2] else self.turn_holder(position)

    def legal_moves(self, position):
        return [] if position[1] == 24 else [0, 1] if position[2] else list(range(24))

    def play(self, position, move):
        stores, turns, is_roll, trail = list(position[0]), position[1], position[2], position[3]
        stores[turns % self.players] += move if is_roll else move % 3
        must_roll = self.has_chance and not is_roll
        return tuple(stores), turns + (not must_roll), must_roll, (trail * 31 + move) % 251

    def payoffs(self, position):
        return [10.5 * store for store in position[0]]

    def evaluate(self, position, seat):
        lead = position[0][seat] * (self.players + 1) - sum(position[0])
        return self.advice * lead / 200
'''


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "harvest.py").write_text(SOURCE)
    return path


@pytest.fixture
def train(monkeypatch):
    """With short moves, which the test has ample time for."""
    monkeypatch.setattr(admission, "plan", lambda *_: (0.002, 0.5))

    def run(game, seconds, folder=None, report=lambda *_: None):
        return course.Course(game, folder or networks_folder(), 0, 2).run(seconds, report)

    return run


def verdict_for(weights, players, luck):
    """Of games that are won, shared and lost with these weights."""

    def rounds(*_):
        for _ in range(40):
            yield Round(luck.choices([1, 1 / players, 0], weights, k=players), [])

    match = SimpleNamespace(threads=1, rounds=rounds)
    design = SimpleNamespace(players=players, payoff_scale=None)
    return admission.sequential_test(
        match, design, [Round([0] * players, [])], 10, lambda _: None
    ).verdict


@pytest.mark.parametrize(
    ("players", "weights", "fewest", "most"),
    [
        (2, (1, 0, 1), 0, 4),
        (2, (1, 0, 3), 0, 0),
        (2, (0, 1, 0), 0, 0),
        (2, (4, 0, 1), 36, 40),
        (2, (1, 2, 0), 36, 40),
        (3, (1, 0, 2), 0, 4),
        (3, (2, 0, 1), 36, 40),
    ],
)
def test_a_clear_lead_passes_and_no_lead_seldom_does(players, weights, fewest, most):
    luck = random.Random(0)
    assert (
        fewest <= [verdict_for(weights, players, luck) for _ in range(40)].count("passed") <= most
    )


def test_a_move_gets_the_time_that_can_be_afforded_and_never_too_few_nodes():
    def quick(nodes):
        return [Round([1, 0], [Effort(True, 9000, 0.002), Effort(False, nodes, 0.002)] * 50)]

    assert admission.plan(quick(9000), 160)[0] == pytest.approx(0.1)
    assert admission.plan(quick(9000), 1)[0] == pytest.approx(0.02)
    assert admission.plan(quick(50), 160)[0] == pytest.approx(0.2)
    assert admission.plan(quick(2), 160)[0] == pytest.approx(0.25)
    too_slow = admission.sequential_test(SimpleNamespace(threads=1), None, quick(2), 15, print)
    assert (too_slow.verdict, too_slow.seconds_needed) == ("undecided", 200)
    seconds, margin = admission.plan(quick(9000), 16_000)
    assert seconds == 1
    assert margin < admission.plan(quick(9000), 160)[1] / 2


@pytest.mark.long
def test_a_network_that_is_no_better_is_kept_for_more_training_only(file, train):
    outcome = train(game := load_game(f"{file}:advice=1"), 0.5)
    assert (outcome.test.verdict, outcome.score) == ("failed", outcome.test.score)
    assert GamePlayer(game).evaluation.word == "own"
    assert not outcome.best.exists()
    assert read_network(outcome.work).seconds >= 0.5


@pytest.mark.long
def test_a_better_network_is_used_and_a_later_one_must_beat_it(file, train, monkeypatch, tmp_path):
    first = train(game := load_game(file), 2)
    assert (first.is_improved, first.rival) == (True, None)
    assert GamePlayer(game).evaluation.word == "trained"
    kept = first.best.read_bytes()

    def unlearn(self, network, progress, seconds):
        network.weights[:] = memoryview(bytes(network.weights.nbytes)).cast("f")

    monkeypatch.setattr(course.Learner, "improve", unlearn)
    for folder in (None, tmp_path / "elsewhere"):
        later = train(game, 0.1, folder)
        assert (later.is_improved, later.rival) == (False, first.best)
    assert not later.best.exists()

    def fill_up(path, data):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(table_file, "save", fill_up)
        with pytest.raises(InputError, match="No space left"):
            train(game, 0.1)
    assert first.best.read_bytes() == kept
    assert read_network(first.work).curve


@pytest.mark.long
def test_with_three_players_and_dice_an_interrupted_test_is_played_again(file, train):
    def interrupt(task, fraction):
        if task.startswith("Testing") and fraction:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        train(game := load_game(f"{file}:players=3,has_chance=true"), 2, report=interrupt)
    assert GamePlayer(game).evaluation.word == "own"
    before = read_network(*(networks_folder() / "work").iterdir())
    outcome = train(game, 2)
    assert outcome.is_improved
    assert read_network(outcome.best).curve == before.curve


@pytest.mark.long
@pytest.mark.parametrize("options", ["objective=payoff", "players=1,has_chance=true"])
def test_a_network_of_payoffs_is_tested_by_its_payoffs(file, train, options):
    outcome = train(game := load_game(f"{file}:{options}"), 1.5)
    assert outcome.is_improved
    assert outcome.score > 30
    assert bytes(table_file.load(outcome.best)).startswith(b'{"version":2,')
    assert "gain in payoff" in outcome.curve.read_text()
    assert GamePlayer(game).evaluation.word == "trained"


def test_small_gains_do_not_pass_where_payoffs_are_large():
    def ratio(gain):
        design = SimpleNamespace(players=1, payoff_scale=PayoffScale(0, 100))
        return admission.evidence([Round([gain], [])] * 10, design, 0.5)

    assert ratio(-50) < ratio(0) < ratio(2) < 0 < 3 < ratio(50)


@pytest.mark.long
def test_the_command_is_interrupted_goes_on_and_gives_a_network_to_share(file, tmp_path):
    command = [*COMMAND, "train", str(file), "--time", "6s"]
    with child_process(command, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "against the untrained" in line)
        process.send_signal(signal.SIGINT)
        assert "What was learnt is kept" in process.stderr.read()
        assert process.wait(PATIENCE) == 130
    assert not list(networks_folder().glob("*.network"))
    before = read_network(work := next((networks_folder() / "work").iterdir()))
    done = cli("train", file, "--time", "6s", "--json")
    assert "Going on from" in done.stderr
    after, made = read_network(work), json.loads(done.stdout)
    assert after.curve[: len(before.curve)] == before.curve
    assert after.run == (0, 6)
    assert (made["improved"], made["test"]["against"]) == (True, "untrained")
    assert made["test"]["seconds_a_move"] >= 0.02
    network, picture = map(Path, made["files"])
    assert xml.dom.minidom.parse(str(picture)).getElementsByTagName("circle")
    assert f"trained for harvest: {network}" in cli("analyze", file, "--depth", 1).stderr
    assert "Using the network" in cli("play", file, stdin="1\nresign\n").stderr
    opponent = f"engine:depth=1,evaluate={network.rename(tmp_path / 'given.network')}"
    summary = json.loads(cli("match", file, opponent, "random", "--games", 20, "--json").stdout)
    assert summary["players"][0]["points"] > 14
    assert "(engine" in cli("play", file, "--vs", opponent, stdin="1\nresign\n").stdout
