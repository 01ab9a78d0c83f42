"""What must hold in each position of a game. A check returns what is wrong, or None."""

import contextlib
import math
import random
from collections import Counter
from collections.abc import Callable
from typing import Any, TypeAlias

from plyground.games.errors import InputError, PositionError, RulesError, quoted
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame, is_overridden, own_method
from plyground.games.ordinary.questions import estimate, opinion, step_cost
from plyground.games.ordinary.samples import LONGEST_WALK, Step
from plyground.games.puzzle import Puzzle, has_built_in_rules
from plyground.games.users.blame import blamed
from plyground.games.users.equality import class_without_eq, content_of, missing_eq

Check: TypeAlias = Callable[[AnyGame, Step], str | None]

_CHECKED_MOVES = 25


class NotCheckedError(Exception):
    """A check needs something that another check finds at fault."""


def _shown(result: Any) -> str:
    if hasattr(result, "__next__"):
        return "a generator"
    return "None" if result is None else f"a value of type {type(result).__name__}"


def _repeats(game: AnyGame, step: Step) -> str | None:
    if (legal := list(game.legal_moves(step.position))) != list(step.legal):
        if cls := class_without_eq(legal, list(step.legal)):
            return missing_eq(cls, "moves")
        return _mutation(game) or (
            "legal_moves gives other moves, or another order, when it is asked again; "
            "it must depend on its arguments alone"
        )
    if not step.legal:
        return None
    child = game.play(step.position, step.move)
    if child == step.child:
        if hash(child) != hash(step.child):
            return "two equal positions have different hashes; __hash__ must use what __eq__ uses"
        return _mutation(game) if child is step.position else None
    if _is_written_alike(game, child, step.child) and not type_of(game).draw_by_repetition:
        return None
    if cls := class_without_eq(child, step.child):
        return missing_eq(cls, "positions")
    advice = "a roll must be a move of CHANCE" if game.has_chance else "dice need has_chance"
    return _mutation(game) or (
        "play gives another position when it is asked again; "
        f"it must depend on its arguments alone, and {advice}"
    )


def _is_written_alike(game: AnyGame, one: Any, other: Any) -> bool:
    with contextlib.suppress(Exception):  # the notation has a check of its own
        return game.format_position(one) == game.format_position(other)
    return False


def _mutation(game: AnyGame) -> str | None:
    """What is wrong, if `play` changes the position that it is given."""
    position, generator = game.start(), random.Random(0)
    with contextlib.suppress(RecursionError, TypeError):
        for _ in range(LONGEST_WALK):
            if not (legal := game.legal_moves(position)):
                break
            before, child = content_of(position), game.play(position, generator.choice(legal))
            if content_of(position) != before:
                return "play changes the position that it is given; it must return a new one"
            position = child
    return None


def _written_moves(game: AnyGame, position: Any) -> list[str]:
    return [game.format_move(position, move) for move in game.legal_moves(position)]


def _positions_round_trip(game: AnyGame, step: Step) -> str | None:
    text = game.format_position(step.position)
    if not isinstance(text, str):
        return f"format_position must give one line of text, not {_shown(text)}"
    if "\n" in text:
        return "format_position must give one line of text; draw is for a board"
    try:
        again = game.parse_position(f"  {text} ")
    except PositionError as error:
        if is_overridden(game, "parse_position") or has_built_in_rules(game):
            return f"parse_position refuses what format_position writes: {error}"
        if is_overridden(game, "format_position"):
            return str(error)
        return (
            "the default notation cannot read this position back; "
            "define format_position and parse_position"
        )
    if again == step.position:  # its sets may be in another order, and so its text and its moves
        if set(game.legal_moves(again)) == set(game.legal_moves(step.position)):
            return None
    elif game.format_position(again) != text:
        if cls := class_without_eq(again, step.position):
            return missing_eq(cls, "positions")
        return f"parse_position reads it as {game.format_position(again)}"
    if _written_moves(game, again) == _written_moves(game, step.position):
        return None
    if again == step.position:
        return "an equal position has other moves; they must depend only on what __eq__ compares"
    return "written and read again, it has other moves; the text must hold the whole position"


def _moves_round_trip(game: AnyGame, step: Step) -> str | None:
    legal = list(game.legal_moves(step.position))
    written = [game.format_move(step.position, move) for move in legal]
    for text in written:
        if not isinstance(text, str) or not text.strip():
            return f"format_move must give text, not {'a blank' if text == '' else _shown(text)}"
    for text, count in Counter(written).items():
        if count > 1:
            first = written.index(text)
            if legal[first] == legal[written.index(text, first + 1)]:
                return f"legal_moves lists the move {text} twice"
            return f"two moves are both written {text}"
    if cls := legal != list(step.legal) and class_without_eq(legal, list(step.legal)):
        return missing_eq(cls, "moves")
    for move, text in list(zip(legal, written, strict=True))[:_CHECKED_MOVES]:
        try:
            again = game.parse_move(step.position, f" {text} ")
        except InputError as error:
            if isinstance(error, RulesError):
                raise
            return f"parse_move refuses {text}, which format_move writes: {error}"
        if again != move:
            cls = class_without_eq(again, move)
            return missing_eq(cls, "moves") if cls else f"parse_move reads {text} as another move"
    return None


def _refuses_bad_text(game: AnyGame, step: Step) -> str | None:
    text = None
    with contextlib.suppress(Exception):
        text = game.format_position(step.position)
    if not isinstance(text, str):
        raise NotCheckedError("format_position fails")
    generator = random.Random(text)
    at = generator.randrange(len(text) + 1)
    changed = f"{text[:at]}{generator.choice('09-x ')}{text[at + 1 :]}"
    for mangled in ("", "?", text[:at], changed):
        demand = f"the text {quoted(mangled)} must raise PositionError"
        try:
            position = game.parse_position(mangled)
        except PositionError:
            continue
        except Exception as error:
            return f"{demand}, not {type(error).__name__}"
        try:
            game.legal_moves(position)
        except PositionError:
            continue
        except Exception as error:
            return f"{demand}: parse_position accepts it, and then {blamed(error) or repr(error)}"
    return None


def _is_drawn(game: AnyGame, step: Step) -> str | None:
    """An empty board may well be drawn as no text."""
    if not is_overridden(game, "draw") and is_overridden(game, "format_position"):
        if not has_built_in_rules(game):
            return None  # it is what format_position gives, which has a check of its own
    picture = game.draw(step.position)
    return None if isinstance(picture, str) else f"draw must return text, not {_shown(picture)}"


def _is_evaluated(game: AnyGame, step: Step) -> str | None:
    if isinstance(game, Puzzle):
        left = estimate(own_method(game, "heuristic"), game, step.position)
        for move in step.legal[:_CHECKED_MOVES]:
            step_cost(game, step.position, move)
        is_too_high = left > 0 and game.is_admissible and game.is_solved(step.position)
        return f"heuristic gives {left:g} for a solved position" if is_too_high else None
    is_in_payoffs = type_of(game).plays_for_payoff
    for seat in range(game.players if step.legal else 0):
        value = opinion(own_method(game, "evaluate"), game, step.position, seat)
        if is_in_payoffs and not math.isfinite(value):
            return f"evaluate gives {value:g}, and should estimate the seat's payoff"
        if not is_in_payoffs and abs(value) > 1:
            return f"evaluate gives {value:g}, and should stay from -1 to 1"
    return None


CHECKS: dict[str, Check] = {
    "the rules repeat themselves": _repeats,
    "positions can be written and read": _positions_round_trip,
    "moves can be written and read": _moves_round_trip,
    "bad text is refused": _refuses_bad_text,
    "positions can be drawn": _is_drawn,
    "estimates are in range": _is_evaluated,
}
