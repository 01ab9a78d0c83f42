"""A bot as a program, in any language: it reads a state as a line, and writes its move as one."""

import contextlib
import sys
from pathlib import Path

import msgspec

from plyground.engine.system.portable import split_command
from plyground.engine.tournament.config import Player
from plyground.engine.tournament.entrants.child import Child, Confinement
from plyground.engine.tournament.submissions import entry_point
from plyground.games.interface import AnyGame
from plyground.games.users.files import source_of
from plyground.protocol.codec import encode
from plyground.protocol.faults import EntrantError
from plyground.protocol.replies import State

DOES_NOT_LOAD = "it does not load"

_HOST = ["-m", "plyground.clients.bot.host"]
# So that a bot's `load_game(state.game)` finds a game that has come from a file.
_HOST_WITH_GAME = """
import runpy, sys
from plyground.games.users.files import open_game
output, sys.stdout = sys.stdout, sys.stderr
open_game(sys.argv.pop(1))
sys.stdout = output
runpy.run_module("plyground.clients.bot.host", run_name="__main__")
"""


class Program:
    def __init__(self, player: Player, game: AnyGame | None, confinement: Confinement) -> None:
        """It is started when it is first needed."""
        self._confinement, self._is_python, self._is_loaded = confinement, player.is_python, False
        self.child: Child | None = None
        self._has_answered = False
        if player.kind == "cmd":
            self._command, self._folder = split_command(player.argument), player.folder
            return
        file = entry_point(Path(player.argument)) or Path(player.argument)
        self._command, self._folder = [str(file)], str(file.parent)
        if self._is_python:
            source = game and source_of(game)
            host = ["-c", _HOST_WITH_GAME, source.path] if source else _HOST
            self._command[:0] = sys.executable, "-P", *host

    def begin_game(self, seed: int) -> None:
        """Only our own host for Python can be asked whether it is ready."""
        if not self._is_python:
            return
        try:
            self._ask(str(seed), self._confinement.startup)
        except EntrantError as error:
            if self._is_loaded:
                raise
            cause = f"{error}, which is its startup" if error.reason == "timeout" else error
            raise EntrantError("crashed", f"{DOES_NOT_LOAD}: {cause}") from None
        self._is_loaded = True

    def choose(self, state: State, seconds: float | None) -> str:
        move = self._ask(encode(state, binary=False).decode(), seconds).lstrip("\ufeff")
        if move not in state.legal:
            with contextlib.suppress(msgspec.DecodeError):  # it may have written JSON in turn
                return msgspec.json.decode(move, type=str)
        return move

    def _ask(self, line: str, seconds: float | None) -> str:
        child = self.child = self.child or Child(self._command, self._folder, self._confinement)
        child.say(line)
        try:
            answer = child.hear(lambda line: line or None, seconds)
        except EntrantError as error:
            if error.reason == "timeout" and not (self._is_python or self._has_answered):
                raise EntrantError("timeout", f"{error}; does it flush each line?") from None
            raise
        self._has_answered = True
        child.end_turn()
        return answer
