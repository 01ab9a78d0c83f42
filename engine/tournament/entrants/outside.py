"""Othello engines that speak NBoard's protocol or GTP."""

import itertools
import math
from pathlib import Path

from plyground.engine.matches.referee import Referee
from plyground.engine.tournament.config import Player
from plyground.engine.tournament.entrants.child import Child, Confinement
from plyground.engine.tournament.entrants.entrant import Entrant, Seating
from plyground.games.interface import AnyGame
from plyground.games.notes import note_once
from plyground.protocol.faults import EntrantError
from plyground.protocol.othello import GameClock, Transcript, ggf
from plyground.protocol.othello.lines import GTP_COLOURS, gtp_outcome, nboard_move

_OUTSIDE_STARTUP_SECONDS = 60.0
"""At least. Some engines build large tables first."""


class _OutsideEngine(Entrant):
    """It is never asked for a forced pass, which engines answer in too many ways."""

    def __init__(self, player: Player, game: AnyGame, confinement: Confinement) -> None:
        super().__init__(player, game, confinement)
        command, self.depth = player.outside_engine()
        # Engines look for their weights beside themselves, and their arguments are the user's.
        names_a_file = any(Path(word).exists() for word in command[1:])
        folder = None if names_a_file else str(Path(command[0]).parent)
        self.process = Child(command, folder, confinement)
        self.startup = max(confinement.startup, _OUTSIDE_STARTUP_SECONDS)

    @property
    def child(self) -> Child:
        return self.process

    def sit_down(self, seating: Seating) -> None:
        super().sit_down(seating)
        self.begin_game()
        self.child.end_turn()

    def choose(self, referee: Referee, seconds: float) -> str:
        move = "pass" if "pass" in referee.legal else self.think(referee, seconds)
        self.child.end_turn()
        return move

    def begin_game(self) -> None:
        raise NotImplementedError

    def think(self, referee: Referee, seconds: float) -> str:
        raise NotImplementedError


def _depth_within(milliseconds: int) -> int:
    """Many engines go by depth alone. A good one needs three times as long for two more plies."""
    return min(2 + int(2 * math.log(milliseconds, 3)), 24)


class NBoardEngine(_OutsideEngine):
    _pings = itertools.count(1)

    def __init__(self, player: Player, game: AnyGame, confinement: Confinement) -> None:
        super().__init__(player, game, confinement)
        self.child.say("nboard 2")
        self._is_new = True

    def begin_game(self) -> None:
        control = self.seating.control
        depth = self.depth or (control and control.move_ms and _depth_within(control.move_ms))
        if depth and self._is_new:  # only once, since it makes some engines build their tables anew
            self.child.say(f"set depth {depth}")
        self._is_new = False
        ping = next(self._pings)
        self.child.say(f"ping {ping}")
        self.child.hear(lambda line: line == f"pong {ping}" or None, self.startup)

    def think(self, referee: Referee, seconds: float) -> str:
        moves, start = (
            [entry.text for entry in referee.moves],
            self.game.format_position(self.seating.start),
        )
        clock = None
        if referee.clocks:
            control, left = referee.clocks.control, referee.clocks.remaining[self.seating.seat]
            # A time for each move is a clock that gets as much back after every move.
            clock = GameClock(left, (control.move_ms or control.increment_ms) / 1000)
        game = ggf.write(Transcript(moves, position=start), clock)
        self.child.say(f"set game {game}\ngo")
        return self.child.hear(nboard_move, seconds)


class GtpEngine(_OutsideEngine):
    def begin_game(self) -> None:
        self._told = 0
        self._command("set_game Othello", self.startup, may_fail=True)
        for command in ("boardsize 8", "clear_board"):
            self._command(command, self.startup)
        if control := self.seating.control:
            seconds = self._whole((control.move_ms or control.base_ms or 0) / 1000)
            if not seconds:
                note_once("GTP counts whole seconds, so its engines are told that they have none")
            # GTP has no increment. It shows in the time that is left.
            settings = f"0 {max(seconds, 1)} 1" if control.move_ms else f"{max(seconds, 1)} 0 0"
            self._command(f"time_settings {settings}", self.startup, may_fail=True)

    def _whole(self, seconds: float) -> int:
        """Rounded down, but to 0 only if the margin does not make up a second."""
        return max(int(seconds), int(seconds + self.seating.margin >= 1))

    def think(self, referee: Referee, seconds: float) -> str:
        for entry in referee.moves[self._told :]:
            # Some engines need to be told of a pass, and others refuse it.
            command = f"play {GTP_COLOURS[entry.seat or 0]} {entry.text}"
            self._command(command, seconds, may_fail=entry.text == "pass")
        colour, self._told = GTP_COLOURS[self.seating.seat], referee.ply + 1
        if referee.clocks:
            left = self._whole(referee.clocks.remaining[self.seating.seat])
            moves = int(bool(referee.clocks.control.move_ms))
            self._command(
                f"time_left {colour} {left} {moves}",
                seconds,
                may_fail=True,
            )
        if (move := self._command(f"genmove {colour}", seconds)).lower() == "resign":
            raise EntrantError("resigned", "it resigned")
        return move

    def _command(self, command: str, seconds: float, *, may_fail: bool = False) -> str:
        self.child.say(command)
        is_success, text = self.child.hear(gtp_outcome, seconds)
        if not is_success and not may_fail:
            raise EntrantError("crashed", f"it answered {command!r} with {text[:100]!r}")
        return text
