"""Games and matches for a client that has no rules of its own, such as a page."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from plyground.engine.matches.records import generated_plies, replay
from plyground.engine.matches.referee import no_dice
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame, is_overridden
from plyground.games.options import format_value, options_of
from plyground.games.puzzle import has_built_in_rules
from plyground.games.readers.numbers import plain
from plyground.games.registry import built_in_name, summary_of
from plyground.protocol.records import Record
from plyground.protocol.replies import Description, Frame, GameOption, RoadMap

_MOST_MAPPED_PLACES = 200
_LONGEST_DRAWING = 100_000


def _board_of(game: AnyGame) -> str | None:
    looks_own = is_overridden(game, "draw", "format_position", "format_move")
    return built_in_name(game) if has_built_in_rules(game) and not looks_own else None


def _road_map(position: Any) -> RoadMap | None:
    from plyground.games.puzzles.graph_layout import layout, roads_between  # needs NumPy

    graph = position.rules.graph
    if len(places := range(len(graph.names))) > _MOST_MAPPED_PLACES:
        return None
    points = layout(graph, places) * (1, -1)
    spots = (points - points.min(axis=0)).round(3).tolist()
    return RoadMap(
        [(name, x, y) for name, (x, y) in zip(graph.names, spots, strict=True)],
        [(*ends, plain(length)) for ends, length in roads_between(graph, places).items()],
    )


def description_of(game: AnyGame, position: Any) -> Description:
    options = []
    for name, declared in options_of(type(game)).items():
        value = getattr(game, name)
        text = "" if value is None else format_value(value, declared)
        options.append(GameOption(name, text, declared.help))
    board = _board_of(game)
    road_map = _road_map(position) if board == "route" else None
    return Description(
        game.spec,
        summary_of(game),
        game.players,
        options,
        None if board == "route" and not road_map else board,
        game.format_position(position),
        game.draw(position)[:_LONGEST_DRAWING],
        road_map,
        [game.seat_name(seat) for seat in range(game.players)],
        "payoff" if type_of(game).plays_for_payoff else "win",
    )


def frames_of(record: Record, first: int = 0, *, is_drawn: bool = False) -> Iterator[Frame | None]:
    """One a ply. A step that ends no wanted ply gives None, as a place to pause."""
    frame: Frame | None = None
    generated = set(generated_plies(record))
    for referee in replay(record, no_dice):
        yield frame if frame and frame.ply < referee.ply else None
        if referee.ply >= first:
            state = referee.state(record.match, record.players, 0.0)
            seat = referee.moves[-1].seat if referee.moves else None
            frame = Frame(state.ply, state.position, seat, state.last, state.rolls, state.cost)
            if state.ply in generated:
                frame = structs.replace(frame, generated=True)
            if is_drawn:
                frame = structs.replace(frame, drawing=referee.game.draw(referee.position))
    yield frame
