"""What every game must do, registered or written as an ordinary class."""

import contextlib
import inspect

import pytest
from helpers import long, random_game
from hypothesis import given
from hypothesis import strategies as st
from kalah import Kalah

from plyground.engine import solve
from plyground.engine.matches.results import result_of
from plyground.engine.players.leaf_count import LeafCounter
from plyground.games import (
    CHANCE,
    IllegalMoveError,
    PositionError,
    UnreadableMoveError,
    game_names,
    load_game,
)
from plyground.games.interface import CompiledGame

VARIANTS = [
    "nim:misere=false,cap=3",
    *(f"othello:players={players}" for players in range(3, 7)),
    *(f"chinese-checkers:players={players},cap=20" for players in (3, 6)),
    "pig:players=3,goal=30",
    "pig:players=6,goal=20",
    "tiles:size=3,goal=1 2 3 8 0 4 7 6 5",
]
GAMES = [*map(load_game, [*game_names(), *VARIANTS]), Kalah()]
GAMES += [long(load_game(f"chinese-checkers:players={players},cap=20")) for players in (4, 5)]


@pytest.fixture(params=GAMES, ids=lambda game: game.spec, scope="module")
def game(request):
    return request.param


@pytest.fixture(scope="module")
def playouts(game):
    if game.players > 1:
        return [random_game(game, seed) for seed in range(4)]
    # A random walk may never end, so the solver finishes each one.
    lines = [random_game(game, seed, most_moves=seed) for seed in range(4)]
    for line in lines:
        for move in solve(game, line[-1], algorithm="greedy").moves:
            line.append(game.play(line[-1], move))
    return lines


@pytest.fixture(scope="module")
def positions(playouts):
    return [position for line in playouts for position in line[:: -1 - len(line) // 30]]


def written_moves(game, position):
    return [game.format_move(position, move) for move in game.legal_moves(position)]


def test_it_describes_itself(game):
    assert len(inspect.getdoc(game).splitlines()) > 2
    if game.name in game_names():
        assert load_game(game.spec.upper()).spec == game.spec


def test_positions_round_trip(game, positions):
    for position in positions:
        text = game.format_position(position)
        again = game.parse_position(f"  {text} ")
        assert game.format_position(again) == text
        assert written_moves(game, again) == written_moves(game, position)
        assert game.draw(again).strip()


def test_moves_round_trip(game, positions):
    for position in positions:
        written = written_moves(game, position)
        assert len(set(written)) == len(written) <= getattr(game, "max_moves", len(written))
        for move, text in list(zip(game.legal_moves(position), written, strict=True))[:25]:
            assert game.parse_move(position, f" {text.upper()} ") == move


def test_keys_tell_positions_apart_and_survive_notation(game, positions):
    if not isinstance(game, CompiledGame):
        texts = {position: game.format_position(position) for position in positions}
        assert all(texts[position] == game.format_position(position) for position in positions)
        assert len(texts) >= len(set(texts.values())) > 1
        return
    texts_by_key = {}
    for position in positions:
        text = game.format_position(position)
        assert game.parse_position(text).key() == position.key()
        assert -(2**63) <= position.key() < 2**63
        assert texts_by_key.setdefault(position.key(), text) == text


def test_games_end_with_a_result(game, playouts):
    for *during, end in playouts:
        assert {game.to_move(position) for position in during} <= {CHANCE, *range(game.players)}
        result = result_of(game, end)
        assert len(result.payoffs) == game.players
        assert sum(result.scores) == pytest.approx(1)
        assert game.players != 2 or sum(result.payoffs) == 0
        with pytest.raises(IllegalMoveError, match="over"):
            game.parse_move(end, written_moves(game, during[-1])[0])


def test_compiled_rules_agree_with_the_same_source_in_python(game, positions):
    def leaves(position, depth):
        moves = game.legal_moves(position) if depth else []
        return sum(leaves(game.play(position, move), depth - 1) for move in moves) or 1

    count = LeafCounter(game)
    for position in positions[::7]:
        assert count(position, 2) == leaves(position, 2)


@given(st.data())
def test_mangled_text_is_refused_or_understood(game, positions, data):
    position = data.draw(st.sampled_from(positions))
    noise = data.draw(st.text("0123456789XOabch-/*() é²", max_size=4) | st.text(max_size=4))

    def mangled(text):
        start = data.draw(st.integers(0, len(text)))
        return text[:start] + noise + text[start + data.draw(st.integers(0, 3)) :]

    with contextlib.suppress(PositionError):
        other = game.parse_position(mangled(game.format_position(position)))
        for move in game.legal_moves(other)[:5]:
            game.parse_position(game.format_position(game.play(other, move)))
    with contextlib.suppress(IllegalMoveError, UnreadableMoveError):
        move = game.parse_move(position, mangled("".join(written_moves(game, position)[:1])))
        assert move in game.legal_moves(position)
