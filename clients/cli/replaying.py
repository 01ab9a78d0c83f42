"""The `replay` command."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from plyground.clients.cli import loop
from plyground.clients.cli.arguments import AsJson, Plain, is_full_screen
from plyground.clients.cli.output import note, print_json

if TYPE_CHECKING:
    from plyground.engine.matches.files.reading import ListedGame
    from plyground.protocol.records import Record


def replay(
    file: Annotated[
        Path,
        Argument(
            metavar="FILE",
            help="Our records; Othello as GGF, SGF, PGN, WTHOR or moves; backgammon as mat or SGF.",
        ),
    ],
    number: Annotated[
        int | None, Option("--game", min=1, metavar="N", help="Only this one, move by move.")
    ] = None,
    rules: Annotated[
        list[str] | None, Option(metavar="FILE.py", help="The rules, for a game of your own.")
    ] = None,
    plain: Plain = False,
    as_json: AsJson = False,
) -> None:
    """Go through recorded games."""
    from plyground.clients.terminal import text
    from plyground.engine.matches.files.reading import list_games
    from plyground.engine.matches.records import generated_plies, states_of
    from plyground.games import InputError
    from plyground.games.users.files import open_game

    for source in rules or ():
        open_game(source)
    games = list_games(file)
    if number and number > len(games):
        raise InputError(f"{file} has {len(games)} games, not {number}")
    chosen = list(_records(file, games, [number] if number else range(1, len(games) + 1)))
    if is_full_screen(plain or as_json):
        from plyground.clients.terminal.app import run_app
        from plyground.clients.terminal.seating import Visit

        states_of(chosen[0][1])  # a bad record is reported before the terminal is taken over
        loop.run(run_app(Visit(), [record for _, record in chosen]))
        return
    for place, record in chosen:
        try:
            states = states_of(record)
        except InputError as error:
            raise InputError(f"{file}, game {place}: {error}") from None
        end, moves = states[-1], [entry.text for entry in record.log if entry.kind == "move"]
        generated = generated_plies(record)
        if as_json:
            print_json(
                match=record.match,
                game=end.game,
                players=end.players,
                moves=moves,
                position=end.position,
                result=end.result,
                notes=record.notes,
            )
            continue
        for state in {state.ply: state for state in states}.values() if len(chosen) == 1 else ():
            heading = f"{state.ply}. {state.last}" if state.last else "The start"
            heading += " (generated)" * (state.ply in generated)
            print(text.harmless(f"{heading}\n{text.board(state)}\n"))
        ending = text.outcome(end, states[0]) if end.result else "Unfinished."
        length = f"{len(moves)} moves" + f", {len(generated)} of them generated" * bool(generated)
        summary = f"{place}. {', '.join(map(str, end.players))}; {length}. {ending}"
        print(text.harmless("\n   ".join([summary, *record.notes])))


def _records(
    file: Path, games: "list[ListedGame]", numbers: Sequence[int]
) -> Iterator[tuple[int, "Record"]]:
    from plyground.games import InputError

    unfit = [number for number in numbers if games[number - 1].unfit]
    if len(unfit) == len(numbers):
        raise InputError(f"{file}, game {unfit[0]}: {games[unfit[0] - 1].unfit}")
    for number in numbers:
        if why := games[number - 1].unfit:
            note(f"{file}: skipped game {number}, since {why}")
            continue
        try:
            yield number, games[number - 1].record()
        except InputError as error:
            raise InputError(f"{file}, game {number}: {error}") from None
