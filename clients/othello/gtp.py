"""Our engine over the Go Text Protocol."""

from collections.abc import Callable, Iterable
from importlib.metadata import version
from time import perf_counter
from typing import NamedTuple

from plyground.clients.othello.session import LEAST_SECONDS, Session
from plyground.engine.players.budget import Budget, clock_allowance
from plyground.games import InputError
from plyground.games.interface import PASS_WORDS
from plyground.protocol import printable
from plyground.protocol.othello.lines import gtp_answer, gtp_command
from plyground.protocol.records import Clock


def _amount(text: str) -> float:
    if not abs(amount := float(text)) < 2**31:
        raise ValueError(text)
    return max(amount, 0.0)


class _Time(NamedTuple):
    """Main time, or with `stones` a period of Canadian byo-yomi for so many moves."""

    seconds: float
    stones: int
    period: float = 0.0
    period_stones: int = 0

    def after(self, spent: float) -> "_Time":
        """For a controller that does not send `time_left`."""
        left, stones = self.seconds - spent, self.stones
        if not stones and left <= 0 and self.period_stones:
            left, stones = left + self.period, self.period_stones
        if stones == 1 and self.period_stones:
            return self._replace(seconds=self.period, stones=self.period_stones)
        return self._replace(seconds=left, stones=stones - (stones > 1))


class Gtp(Session):
    def serve(self, lines: Iterable[str]) -> None:
        self._settings: _Time | None = None
        self._times: dict[int, _Time] = {}
        commands: dict[str, Callable[..., object]] = {
            "protocol_version": lambda: 2,
            "name": lambda: "Plyground",
            "version": lambda: version("plyground"),
            "list_commands": lambda: "\n".join(commands),
            "known_command": lambda name: str(name in commands).lower(),
            "list_games": lambda: "Othello\nReversi",
            "set_game": lambda name: self._require(
                name in ("othello", "reversi"), "unsupported game"
            ),
            "boardsize": self._clear,
            "clear_board": self._clear,
            "play": self._play,
            "genmove": self._generate,
            "reg_genmove": lambda colour: self._choose(colour).upper(),
            "undo": self._undo,
            "showboard": lambda: "\n" + self.game.draw(self.line[-1]),
            "final_score": self._score,
            "time_settings": self._note_settings,
            "time_left": self._note_time,
            "komi": lambda komi: float(komi) and None,  # it must not fail, and changes no best move
            "quit": lambda *_: None,
        }
        for command in filter(None, map(gtp_command, lines)):
            try:
                self._require(command.name in commands, "unknown command")
                self.say(gtp_answer(command, str(commands[command.name](*command.arguments) or "")))
            except (ValueError, TypeError, OverflowError) as error:
                reason = printable(str(error)) if isinstance(error, InputError) else "syntax error"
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
        self._require(int(size) == 8, "unacceptable size")
        self.line = [self.game.start()]
        self._times = dict.fromkeys(range(2), self._settings) if self._settings else {}

    def _seat(self, colour: str) -> int:
        self._require(colour in ("b", "black", "w", "white"), "invalid color")
        return "bw".index(colour[0])

    def _turn_to(self, colour: str) -> bool:
        """Assume a pass that was not sent. False if it is not this colour's turn even so."""
        seat, position = self._seat(colour), self.line[-1]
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

    def _choose(self, colour: str) -> str:
        if not self._turn_to(colour):
            self._require(not self.line[-1].passed().playable(), "it is the other colour's turn")
            return "pass"
        if not self.line[-1].playable():
            return "pass"
        time = self._times.get(self._seat(colour))
        return self.think(self.spec.budget(time and self._allowance_in(time)))[0]

    def _generate(self, colour: str) -> str:
        began, seat = perf_counter(), self._seat(colour)
        move = self._choose(colour)
        if self.line[-1].seat == seat:
            self.play(move)
        if seat in self._times:
            self._times[seat] = self._times[seat].after(perf_counter() - began)
        return move.upper()

    def _allowance_in(self, time: _Time) -> Budget:
        def for_each(seconds: float, stones: int) -> Budget:
            return clock_allowance(Clock(move_ms=1), max(seconds, LEAST_SECONDS) / stones, 1)

        if time.stones:
            return for_each(time.seconds, time.stones)
        main = self.allowance(time.seconds)
        if not time.period_stones:
            return main
        # Running out of main time costs nothing, so a move's share of a period is always there.
        share = for_each(time.period, time.period_stones).seconds or 0
        return Budget((main.evenly().seconds or 0) + share)

    def _note_settings(self, main: str, period: str, moves: str) -> None:
        seconds, byo_yomi, stones = _amount(main), _amount(period), int(_amount(moves))
        is_unlimited = not seconds + byo_yomi or (byo_yomi and not stones)
        stones = stones if byo_yomi else 0
        first = (seconds, 0) if seconds else (byo_yomi, stones)
        self._settings = None if is_unlimited else _Time(*first, byo_yomi, stones)
        self._times = dict.fromkeys(range(2), self._settings) if self._settings else {}

    def _note_time(self, colour: str, seconds: str, moves: str) -> None:
        self._times[self._seat(colour)] = (self._settings or _Time(0, 0))._replace(
            seconds=_amount(seconds), stones=int(_amount(moves))
        )

    def _score(self) -> str:
        lead = self.line[-1].payoff(0)
        return f"{'B' if lead > 0 else 'W'}+{abs(lead)}" if lead else "0"
