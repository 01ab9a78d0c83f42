"""Generated programs give in machine code what they give in CPython."""

import re

import differential
import pytest
from faults import FAULTS
from generator import program

_LONG_BATCHES = [range(first, first + 500) for first in range(100, 3100, 500)]


@pytest.mark.parametrize(
    "seeds", [range(100), *(pytest.param(each, marks=pytest.mark.long) for each in _LONG_BATCHES)]
)
def test_machine_code_agrees_with_python(seeds):
    counts, differing = differential.tally(seeds)
    assert not differing, differential.report(differing[0])
    assert counts["answered"] >= counts["programs"] / 2


@pytest.mark.long
@pytest.mark.parametrize("fault", FAULTS.values(), ids=FAULTS)
def test_a_fault_that_is_put_back_is_found(fault, monkeypatch):
    fault.put_back(monkeypatch)
    programs = ((seed, program(seed)) for seed in range(50_000))
    likely = ((seed, source) for seed, source in programs if re.search(fault.needs, source))
    seed = next(seed for seed, source in likely if differential.compare(source, seed).difference)
    print(f"found at seed {seed}")
    monkeypatch.undo()
    assert not differential.compare(program(seed), seed).difference


@pytest.mark.long
def test_what_differs_is_shrunk(monkeypatch):
    FAULTS["del does nothing"].put_back(monkeypatch)
    seeds = (seed for seed in range(50_000) if re.search(r"del \w+\n(.*\n){2}", program(seed)))
    seed = next(seed for seed in seeds if differential.compare(program(seed), seed).difference)
    _, *shrunk, _ = differential.report(seed).splitlines()
    assert "del " in shrunk[-1] + shrunk[-2]
    assert len(shrunk) <= 4 < len(program(seed).splitlines())
