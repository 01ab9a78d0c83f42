"""Makes a record of a backgammon game from a match. The cube's actions become its notes."""

from collections.abc import Sequence

from plyground.engine.matches.referee import Referee
from plyground.games import InputError
from plyground.games.registry import game_named
from plyground.protocol.backgammon import Transcript
from plyground.protocol.records import Record


def record_of(game: Transcript, id: str) -> Record:
    turns = [action for action in game.actions if action.roll]
    first, rules = turns[0].player if turns else 0, game_named("backgammon")
    rolls = ("".join(sorted(turn.roll or "", reverse=True)) for turn in turns)

    def dice(possible: Sequence[str], _: Sequence[int]) -> str | None:
        if (roll := next(rolls, None)) and roll not in possible:
            raise InputError("the opening roll is never a double")
        return roll

    referee, notes = Referee(rules, rules.start(), dice=dice), []
    referee.start(0.0)
    for action in game.actions:
        player, roll, text = action
        if roll is None:
            notes.append(f"After move {referee.ply}, {game.names[player]} {text}")
        elif text or action is not turns[-1] or "pass" in referee.legal:  # or it has resigned
            try:
                if referee.to_move != player ^ first:
                    raise InputError("the game is over" if referee.result else "it is out of turn")
                referee.play(text or "pass", 0.0)
            except InputError as error:
                raise InputError(f"move {referee.ply + 1}: {error}") from None
    if game.winner is not None:
        points = f" {game.points} point{'s' * (game.points > 1)}" if game.points else ""
        notes.append(f"{game.names[game.winner]} wins{points}")
        if not referee.result:
            referee.end("resigned", game.winner ^ first)
    return Record(
        match=id,
        game=rules.spec,
        players=[game.names[first], game.names[1 - first]],
        position=rules.format_position(rules.start()),
        log=referee.log,
        result=referee.result,
        notes=notes,
    )
