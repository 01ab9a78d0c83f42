"""What every game must do, as checks on seeded random games."""

import inspect
import random
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from plyground.games.errors import InputError, PositionError, RulesError
from plyground.games.interface import AnyGame, Game
from plyground.games.ordinary.questions import estimate, in_position, opinion, step_cost
from plyground.games.ordinary.samples import Step, checked_start, random_game
from plyground.games.ordinary.watchdog import watched
from plyground.games.puzzle import Puzzle
from plyground.games.users.blame import blamed, users_traceback

_GAMES, _LONGEST_GAME, _LONGEST_WALK, _CHECKED_POSITIONS, _CHECKED_MOVES = 20, 10_000, 50, 300, 25


class Outcome(NamedTuple):
    check: str
    problem: str | None


def _written_moves(game: AnyGame, position: Any) -> list[str]:
    return [game.format_move(position, move) for move in game.legal_moves(position)]


def _repeats(game: AnyGame, step: Step) -> str | None:
    if list(game.legal_moves(step.position)) != list(step.legal):
        return "legal_moves gives other moves, or another order, when it is asked again"
    if step.legal and game.format_position(
        game.play(step.position, step.move)
    ) != game.format_position(step.child):
        return "play gives another position when it is asked again; dice need has_chance"
    return None


def _positions_round_trip(game: AnyGame, step: Step) -> str | None:
    text = game.format_position(step.position)
    if not isinstance(text, str) or "\n" in text:
        return "format_position must give one line of text"
    again = game.parse_position(f"  {text} ")
    if game.format_position(again) != text:
        return f"parse_position reads it as {game.format_position(again)}"
    if _written_moves(game, again) != _written_moves(game, step.position):
        return "written and read again, it has other moves; the text must hold the whole position"
    return None


def _moves_round_trip(game: AnyGame, step: Step) -> str | None:
    written = _written_moves(game, step.position)
    if not all(isinstance(text, str) and text.strip() for text in written):
        return "format_move must give text"
    if twice := next((text for text in written if written.count(text) > 1), None):
        return f"two moves are both written {twice}"
    for move, text in list(zip(step.legal, written, strict=True))[:_CHECKED_MOVES]:
        if game.parse_move(step.position, f" {text} ") != move:
            return f"parse_move reads {text} as another move"
    return None


def _refuses_bad_text(game: AnyGame, step: Step) -> str | None:
    text = game.format_position(step.position)
    luck = random.Random(text)
    at = luck.randrange(len(text) + 1)
    for mangled in ("", "?", text[:at], f"{text[:at]}{luck.choice('09-x ')}{text[at + 1 :]}"):
        try:
            game.legal_moves(game.parse_position(mangled))
        except PositionError:
            continue
        except Exception as error:
            return f"the text {mangled!r} must raise PositionError, not {type(error).__name__}"
    return None


def _is_drawn(game: AnyGame, step: Step) -> str | None:
    picture = game.draw(step.position)
    return None if isinstance(picture, str) and picture.strip() else "draw must return text"


def _is_evaluated(game: AnyGame, step: Step) -> str | None:
    if isinstance(game, Puzzle):
        left = estimate(type(game).heuristic, game, step.position)
        for move in step.legal[:_CHECKED_MOVES]:
            step_cost(game, step.position, move)
        is_too_high = left > 0 and game.is_admissible and game.is_solved(step.position)
        return f"heuristic gives {left:g} for a solved position" if is_too_high else None
    for seat in range(game.players if step.legal else 0):
        if abs(value := opinion(type(game).evaluate, game, step.position, seat)) > 1:
            return f"evaluate gives {value:g}, and should stay from -1 to 1"
    return None


_CHECKS: dict[str, Callable[[AnyGame, Step], str | None]] = {
    "the rules repeat themselves": _repeats,
    "positions can be written and read": _positions_round_trip,
    "moves can be written and read": _moves_round_trip,
    "bad text is refused": _refuses_bad_text,
    "positions can be drawn": _is_drawn,
    "estimates are in range": _is_evaluated,
}


def _explained(error: Exception) -> str:
    return str(
        blamed(error) or (error if isinstance(error, InputError) else users_traceback(error))
    )


def _misdeclared(game: AnyGame) -> Iterator[str]:
    base = Puzzle if isinstance(game, Puzzle) else Game
    for name, method in inspect.getmembers(base, inspect.isfunction):
        if not name.startswith("_") and callable(own := getattr(game, name)):
            declared = inspect.signature(method).parameters.values()
            needed = [each.name for each in declared if each.default is each.empty]
            try:
                inspect.signature(own).bind(*needed[1:])
            except TypeError:
                yield f"{name} must be defined as {name}({', '.join(needed)})"


def run_checks(game: AnyGame) -> Iterator[Outcome]:
    if wrong := "\n".join(_misdeclared(game)):
        yield Outcome("methods take the right arguments", wrong)
        return
    steps, problem, luck = list[Step](), None, random.Random(0)
    try:
        for _ in range(_GAMES):
            longest = _LONGEST_GAME if game.players > 1 else _LONGEST_WALK
            steps.extend(random_game(game, checked_start(game), luck, longest))
            if steps[-1].legal and game.players > 1:
                raise RulesError(
                    f"a random game goes on for {longest:,} moves; add a rule that ends it"
                )
    except Exception as error:
        problem = _explained(error)
    yield Outcome("random games are played to a result", problem)
    chosen = [*steps[:: 1 + len(steps) // _CHECKED_POSITIONS], *(s for s in steps if not s.legal)]
    for name, check in _CHECKS.items() if chosen else ():
        yield Outcome(name, next(filter(None, (_problem(check, game, s) for s in chosen)), None))


def _problem(check: Callable[[AnyGame, Step], str | None], game: AnyGame, step: Step) -> str | None:
    try:
        with watched():
            problem = check(game, step)
    except Exception as error:
        if explained := blamed(error):
            return str(explained)
        problem = _explained(error)
    return problem and problem + in_position(game, step.position)
