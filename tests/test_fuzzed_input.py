"""Valid input with a few slips gives a result or a clear error, from every reader of ours.

`FUZZ_EXAMPLES=20000` makes it a long run.
"""

import contextlib
import gzip
import itertools
import os
import struct

import pytest
from helpers import random_game
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from plyground.clients.othello.gtp import Gtp
from plyground.clients.othello.nboard import NBoard
from plyground.engine.matches.files.reading import list_games
from plyground.engine.matches.records import states_of
from plyground.engine.players.spec import EngineSpec
from plyground.engine.tournament.config import Config, Openings, read_config
from plyground.engine.tournament.openings import openings_for
from plyground.games import InputError, game_names, load_game
from plyground.games.puzzle import Source

pytestmark = pytest.mark.filterwarnings("error")
fuzzed = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", 40)),
    deadline=5000,
    suppress_health_check=list(HealthCheck),
)

PIECES = [
    *b'\n \t,;:.-/()[]{}"\\#%=*09xO\0\xff',
    "²",
    "٣",
    "ß",
    "İ",
    "\u2028",
    "1e999",
    "nan",
    "9" * 30,
]
PIECES = [bytes([piece]) if isinstance(piece, int) else piece.encode() for piece in PIECES]
PIECES += [b"9" * 5000, b" " * 5000, b"(" * 5000, b"[" * 5000, b"1," * 3000, b"\n" * 5000]


@st.composite
def mutated(draw, samples):
    data = draw(st.sampled_from(samples))
    data = data.encode() if isinstance(data, str) else data
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        end = start + draw(st.sampled_from([0, 1, 1, 2, 8, 99]))
        moved = data[draw(st.integers(0, len(data))) :][: draw(st.sampled_from([1, 5, 30]))]
        data = data[:start] + draw(st.sampled_from([b""] * 9 + [moved] * 9 + PIECES)) + data[end:]
    return data


def mutated_text(samples):
    return mutated(samples).map(lambda data: data.decode(errors="replace"))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzed")


def saved(folder, content, name="file"):
    (folder / name).write_bytes(content)
    return folder / name


TSPLIB = "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: "
PUZZLE_FILES = {
    "tsp": [
        "Towns\n,A,B,C\nA,,1.5,2\nB,3,,4\nC,5,6,",
        "3\n0\n1 0\n2 3 0",
        ";1;2\n1;0;1,5\n2;2.000;0",
        TSPLIB + "GEO\nNODE_COORD_SECTION\n1 1.5 2\n2 3 4\n3 5 6\nEOF",
        TSPLIB + "EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n3",
        gzip.compress(b"0 1\n1 0", mtime=0),
    ],
    "knapsack": [
        "2 10\n1 2\n3 4.5\n0 1",
        "k\nn 1\nc 7\nz 5\n1,5,6,1\n-----",
        "capacity;9\nweight;value\n1;2",
    ],
    "route": [
        "sep=;\nfrom;to;km;x\n1;2;1,5;0\n2;3;4;0",
        "1,2,3\n2,3,4",
        "c roads\np sp 2 1\na 1 2 5",
    ],
    "tiles": ["Korf\n7 1 0 2 3 4 5 6 7 8 1", "1 2 3\n4 5 6\n7 _ 8"],
    "coins": ["6 from 4 3x2 1\n# none\n5 1"],
    "grid": ["type octile\nheight 2\nwidth 2\nmap\n..\n.@"],
}


@pytest.mark.parametrize("name", PUZZLE_FILES)
@given(st.data())
@fuzzed
def test_puzzles_files(folder, name, data):
    game, file = load_game(name), saved(folder, data.draw(mutated(PUZZLE_FILES[name])))
    ends = {"route": ("1", "2"), "grid": ("0,0", "1,0")}.get(name, ())
    with contextlib.suppress(InputError):
        for position in game.read_source(Source(file, None, *ends)):
            assert game.draw(position)


@given(
    mutated(
        [
            "name,lat,lon\n1,50.1,8\n2,51,9",
            "p aux\nv 1 5 6\nv 2 7 8",
            "version 1\n0\tm\t2\t1\t0\t0\t1\t0\t1",
        ]
    )
)
@fuzzed
def test_companion_files(folder, content):
    file, _ = saved(folder, content), saved(folder, b"..", "m")
    for roads in (b"1,2,3", b"p sp 2 1\na 1 2 5"):
        with contextlib.suppress(InputError):
            assert load_game("route").read_source(Source(saved(folder, roads, "r"), file, "1", "2"))
    with contextlib.suppress(InputError):
        assert load_game("grid").read_source(Source(file))


BOARD = load_game("othello").format_position(load_game("othello").start())
GGF = f"(;GM[Othello]PB[a]TI[1:00/0:01]TY[8]RE[+2.0:r]BO[8 {BOARD}]B[f5/1/2.5]W[d6];)"
GAME_FILES = [
    GGF,
    '[Black "a"]\n[Result "3-61"]\n[FEN "8/8/8/3pP3/3Pp3/8/8/8 b"]\n1. f5 {x} d6 (1... f6) *',
    f"A - B: 1. f5 d6\n2. c3 +2\n{BOARD};f5f6",
    " 3 point match\n Game 1\n a : 0    b : 0\n 1) 31: 8/5 6/5      66: 13/7(4)\n"
    " 2) Doubles => 2   Drops\n Wins 1 point",
    "(;FF[4]GM[6]PW[a]RE[W+1R];W[31hefe];B[double](;W[take])(;W[drop]))",
    struct.pack("<4xI8xHHHBB60s", 1, 0, 1, 2, 32, 32, bytes([56, 64])),
    '{"format":"plyground-match","version":1,"match":"m","game":"pig","players":["a","b"],'
    '"position":"0 0 0 0","clock":{"base_ms":9},"log":[{"kind":"move","text":"roll","seat":0},'
    '{"kind":"roll","text":"4"},{"kind":"forfeit","text":"timeout","seat":0}]}',
]


@pytest.mark.parametrize(
    "sample", GAME_FILES, ids=["ggf", "pgn", "moves", "mat", "sgf", "wthor", "record"]
)
@given(st.data())
@fuzzed
def test_files_of_games(folder, sample, data):
    assert list_games(saved(folder, sample if isinstance(sample, bytes) else sample.encode()))
    with contextlib.suppress(InputError):
        for game in list_games(saved(folder, data.draw(mutated([sample])))):
            assert game.unfit or states_of(game.record())


TOML = 'game = "nim:cap=2"\nplayers = ["random", {spec = "engine:depth=2", name = "a"}]\n'
TOML += 'clock = "1s+1s"\n'
TOML += 'memory = "1GB"\nwrap = "env A=1"\ntie_breaks = ["buchholz"]\n[sprt]\nelo0 = 0\nelo1 = 5'


@given(mutated([TOML]), mutated([f"f5d6c3 Tiger\nCow: f5 d6\n{BOARD}"]))
@fuzzed
def test_a_tournaments_files(folder, toml, openings):
    with contextlib.suppress(InputError):
        assert read_config(saved(folder, toml)).players
    with contextlib.suppress(InputError):
        assert openings_for(Config("othello", openings=Openings(str(saved(folder, openings)))), 9)


OTHER_POSITIONS = {
    "backgammon": [
        "4HPwATDgc/ABMA:cIkFAAAAAAAA",
        "XGID=-b----E-C---eE---c-e----B-:0:0:1:31:0:0:0:0:10",
    ],
    "route": ["A to B; A<>C=2; C>B=5.5"],
}


@pytest.mark.parametrize("spec", [*game_names(), "othello:players=3", "tiles:size=3,scramble=5"])
@given(st.data())
@fuzzed
def test_notation(spec, data):
    line = random_game(game := load_game(spec), 0, 3)
    moves = [
        next(text for text, move in game._moves_by_text(a).items() if game.play(a, move) == b)
        for a, b in itertools.pairwise(line)
    ]
    positions = [*map(game.format_position, line), *OTHER_POSITIONS.get(spec, [])]
    with contextlib.suppress(InputError):
        position = game.parse_position(data.draw(mutated_text(positions)))
        assert game.draw(position)
        assert game.parse_position(text := game.format_position(position)), text
        game._moves_by_text(position)
    with contextlib.suppress(InputError):
        assert game.after(data.draw(mutated_text([", ".join(moves), f"1. {moves[0]}"])), line[0])
    with contextlib.suppress(InputError):
        assert load_game(data.draw(mutated_text([spec]))).spec


@pytest.mark.parametrize(
    ("kind", "script", "last", "answer"),
    [
        (
            NBoard,
            f"nboard 2\nset game {GGF}\nmove c3/1/2\nhint 2\ngo\nset depth 1",
            "ping 9",
            "pong 9\n",
        ),
        (
            Gtp,
            "1 boardsize 8\ntime_settings 9 1 1\ntime_left b 5 0\nplay b f5\ngenmove w\nundo",
            "9 name",
            "=9 Plyground\n\n",
        ),
    ],
    ids=["nboard", "gtp"],
)
@pytest.mark.long
def test_an_interface_goes_on_answering(kind, script, last, answer):
    session = kind(EngineSpec(depth=1), (said := []).append)

    @given(mutated_text([script]))
    @fuzzed
    def check(text):
        session.line = [session.game.start()]
        session.serve([*text.split("\n"), last])
        assert said[-1] == answer

    check()
