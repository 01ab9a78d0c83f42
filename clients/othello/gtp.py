"""Our engine over the Go Text Protocol."""

from collections.abc import Callable, Iterable
from importlib.metadata import version

from plyground.clients.othello.session import Session
from plyground.engine.players.budget import Budget, clock_allowance
from plyground.games import InputError
from plyground.games.interface import PASS_WORDS
from plyground.protocol.othello.lines import gtp_answer, gtp_command
from plyground.protocol.records import Clock


class Gtp(Session):
    def serve(self, lines: Iterable[str]) -> None:
        self._allowances: dict[str, Budget] = {}
        commands: dict[str, Callable[..., object]] = {
            "protocol_version": lambda: 2,
            "name": lambda: "Plyground",
            "version": lambda: version("plyground"),
            "list_commands": lambda: "\n".join(commands),
            "known_command": lambda name: str(name in commands).lower(),
            "set_game": lambda name: self._require(
                name in ("othello", "reversi"), "unsupported game"
            ),
            "boardsize": self._clear,
            "clear_board": self._clear,
            "play": self._play,
            "genmove": self._generate,
            "undo": self._undo,
            "showboard": lambda: "\n" + self.game.draw(self.line[-1]),
            "final_score": self._score,
            "time_settings": self._note_settings,
            "time_left": self._note_time,
            **dict.fromkeys(("komi", "quit"), lambda *_: None),
        }
        for command in filter(None, map(gtp_command, lines)):
            try:
                self._require(command.name in commands, "unknown command")
                self.say(gtp_answer(command, str(commands[command.name](*command.arguments) or "")))
            except (ValueError, TypeError) as error:
                reason = str(error) if isinstance(error, InputError) else "syntax error"
                self.say(gtp_answer(command, reason, is_success=False))
            if command.name == "quit":
                return

    @staticmethod
    def _require(is_so: bool, complaint: str) -> None:
        if not is_so:
            raise InputError(complaint)

    def _undo(self) -> None:
        self._require(len(self.line) > 1, "cannot undo")
        self.line.pop()

    def _clear(self, size: str = "8") -> None:
        self._require(size == "8", "unacceptable size")
        self.line = [self.game.start()]

    def _turn_to(self, colour: str) -> bool:
        """Assume a pass that was not sent. False if it is not this colour's turn even so."""
        self._require(colour in ("b", "black", "w", "white"), "invalid color")
        seat, position = "bw".index(colour[0]), self.line[-1]
        if position.seat != seat and not position.playable():
            self.line[-1] = position.passed()
        return bool(self.line[-1].seat == seat)

    def _play(self, colour: str, move: str) -> None:
        self._require(self._turn_to(colour), "illegal move: it is the other colour's turn")
        position = self.line[-1]
        self._require(move in PASS_WORDS or bool(position.playable()), "illegal move: it must pass")
        try:
            self.play(move)
        except InputError as error:
            raise InputError(f"illegal move: {error}") from None

    def _generate(self, colour: str) -> str:
        if not self._turn_to(colour):
            return "PASS"
        self.play(move := self.think(self._allowances.get(colour[0]))[0])
        return move.upper()

    def _note_settings(self, main: str, period: str, moves: str) -> None:
        self._allowances.clear()
        is_unlimited = not float(main) + float(period) or (float(period) and not int(moves))
        for colour in () if is_unlimited else "bw":
            self._note_time(colour, *((main, "0") if float(main) else (period, moves)))

    def _note_time(self, colour: str, seconds: str, moves: str) -> None:
        clock = Clock(move_ms=1) if int(moves) else Clock(base_ms=1)
        self._allowances[colour[0]] = clock_allowance(
            clock,
            max(float(seconds), 0.02) / max(int(moves), 1),
            self.player.profile.decisions_left(self.line[-1]),
        )

    def _score(self) -> str:
        lead = self.line[-1].payoff(0)
        return f"{'B' if lead > 0 else 'W'}+{abs(lead)}" if lead else "0"
