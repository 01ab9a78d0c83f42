"""Our engine behind NBoard's protocol and GTP."""

import re

import pytest
from helpers import cli, long


@pytest.mark.parametrize("passing", ["PA", long("pass"), long(None)])
def test_our_engine_takes_a_pass_in_any_form(passing):
    moves = [*["d3", "c3", "b3", "b2", "f5", "a3", "a1", "c1"], passing, "e3"]
    script = "".join(f"play {'bw'[n % 2]} {move}\n" for n, move in enumerate(moves) if move)
    answers = cli(
        "gtp", "engine:depth=2", stdin=f"{script}7 genmove b\nplay w a1\nfly\n"
    ).stdout.split("\n\n")
    assert set(answers[:-4]) == {"= "}
    assert re.fullmatch(
        r"=7 [A-H][1-8]\|\? illegal move.*taken\|\? unknown command\|", "|".join(answers[-4:])
    )
    script = "".join(f"move {move}/0/0\n" for move in moves if move)
    said = cli("nboard", "engine:depth=2", stdin=f"nboard 2\n{script}hint 2\ngo\nping 5\n").stdout
    assert re.fullmatch(
        r"set myname .*\n(search .*\n){2}status\nnodestats .*\n=== [A-H][1-8]/.*\npong 5\n", said
    )
