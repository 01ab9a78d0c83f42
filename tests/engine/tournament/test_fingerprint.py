"""Which changes to its settings a tournament can resume after."""

import msgspec
import pytest

from plyground.engine.tournament import fingerprint as module
from plyground.engine.tournament.config import Config, config_from
from plyground.engine.tournament.fingerprint import changed_keys, fingerprint

SPRT = {"elo0": 0, "elo1": 5}


def changes(before, after):
    return changed_keys(*(fingerprint(config_from({"game": "nim"} | c)) for c in (before, after)))


@pytest.mark.parametrize(
    ("before", "after", "changed"),
    [
        ({}, {"margin": "".join(["250", "ms"]), "openings": {}, "concurrency": 3}, []),
        ({"sprt": SPRT}, {"sprt": SPRT | {"alpha": 0.05}}, []),
        ({"sprt": SPRT}, {"sprt": SPRT | {"alpha": 0.1}}, ["sprt"]),
        ({}, {"adjudication": {}}, ["adjudication"]),
        ({"seed": 1}, {"openings": {"plies": 0}}, ["openings", "seed"]),
    ],
)
def test_only_a_real_change_counts(before, after, changed):
    assert changes(before, after) == changes(after, before) == changed


def test_a_new_key_changes_nothing_until_it_is_used(monkeypatch):
    class Later(Config, frozen=True, omit_defaults=False):
        fresh: tuple[str, ...] = ("a", "b")

    earlier = fingerprint(Config("nim"))
    monkeypatch.setattr(module, "Config", Later)
    assert changed_keys(earlier, fingerprint(Later("nim"))) == []
    assert changed_keys(earlier, fingerprint(Later("nim", fresh=("a",)))) == ["fresh"]


def test_the_defaults_that_stored_tournaments_rely_on_are_as_released():
    config = config_from({"game": "nim", "sprt": SPRT, "adjudication": {}})
    values = msgspec.structs.astuple
    assert (config.format, config.games, config.seed) == ("round-robin", 2, 0)
    assert (config.margin, config.timeout) == ("250ms", "60s")
    assert values(config.sprt)[2:5] == (0.05, 0.05, "normalised")
    assert values(config.adjudication)[:4] == (10_000, None, 4, None)
