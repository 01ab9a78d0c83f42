"""What has just been played and rolled, in words."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from plyground.clients.terminal import text
from plyground.clients.terminal.boards import kind_of_board
from plyground.games.interface import is_overridden
from plyground.games.puzzle import has_built_in_rules
from plyground.protocol.replies import State


class Deed(NamedTuple):
    """One move with its dice."""

    ply: int
    seat: int
    move: str
    given: list[str]
    """The dice that the move was made with."""
    got: list[str]
    """Those that it led to, unless they are the next mover's."""

    @property
    def brief(self) -> str:
        given = f"{' '.join(self.given)}: " if self.given else ""
        return given + self.move + (f" → {' '.join(self.got)}" if self.got else "")


def _rolls_for_the_next(before: State, after: State) -> bool:
    """As in backgammon, and not as in Pig, where a roll is the outcome of a move."""
    game = text.local_game(after)
    if not game or not (has_built_in_rules(game) or is_overridden(game, "turn_holder")):
        return False
    position = game.parse_position(before.position)
    child = game.play(position, game.parse_move(position, str(after.last)))
    return game.turn_holder(child) != game.turn_holder(position)


class Chronicle:
    """The moves of a match, worked out once each as its states come."""

    def __init__(self, states: Sequence[State] = ()) -> None:
        self.deeds: list[Deed] = []
        self.dice: list[str] = []
        """Those that the mover has to play."""
        self._latest: State | None = None
        for state in states:
            self.add(state)

    def add(self, state: State) -> None:
        before, self._latest = self._latest, state
        rolls = [kind_of_board(state).roll_text(roll) for roll in state.rolls]
        if before is None or state.ply > before.ply + 1:
            self.dice = rolls
        elif state.ply > before.ply and before.to_move is not None and state.last:
            is_ahead = bool(rolls) and _rolls_for_the_next(before, state)
            got = [] if is_ahead else rolls
            self.deeds.append(Deed(state.ply, before.to_move, state.last, self.dice, got))
            self.dice = rolls if is_ahead else []
        elif before.to_move is None:
            self.dice = rolls

    def recent(self) -> list[Deed]:
        """From this side's last move, if dice came of it, or else just after. At most one round."""
        assert self._latest
        you, players = self._latest.you, len(self._latest.players)
        if players == 1:  # the turn never passes
            return self.deeds[-1:]
        turns = [list(run) for _, run in itertools.groupby(self.deeds[-200:], lambda d: d.seat)]
        is_one_side = 0 < len(you) < players
        recent: list[Deed] = []
        for turn in reversed(turns[-players:] if is_one_side else turns[-1:]):
            if is_one_side and turn[0].seat in you:
                return turn[-1:] + recent if turn[-1].got else recent
            recent = turn + recent
        return recent

    def sentences(self, *, is_short: bool = False) -> Iterator[str]:
        """One for each recent turn. Short ones leave out who is in each seat."""
        assert self._latest
        for seat, run in itertools.groupby(self.recent(), lambda deed: deed.seat):
            deeds, who = list(run), text.seat_label(self._latest, seat, in_words=True)
            moves = ", ".join(
                deed._replace(given=[] if deed is deeds[0] else deed.given).brief for deed in deeds
            )
            rolled = f"rolled {' '.join(deeds[0].given)} and " if deeds[0].given else ""
            if is_short:
                yield f"{who.partition(' (')[0]}: {', '.join(deed.brief for deed in deeds)}."
            else:
                yield f"{who} {rolled}played {moves}."
