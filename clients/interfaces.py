"""Our engine as Othello interfaces know it: over NBoard's protocol, or over GTP."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from importlib.metadata import version

from plyground.engine.analysis import Analysis, Task, unsearched, written_line
from plyground.engine.budget import Budget, clock_allowance
from plyground.engine.game_files import record_of
from plyground.engine.knowledge import decisions_left
from plyground.engine.player import EnginePlayer
from plyground.engine.records import replayed
from plyground.engine.search.scores import MAX_DEPTH
from plyground.engine.thinker import Thinker
from plyground.games import InputError, load_game
from plyground.games.interface import PASS_WORDS
from plyground.protocol.othello import ggf
from plyground.protocol.othello.lines import gtp_answer, gtp_command
from plyground.protocol.records import Clock


class _Board:
    def __init__(self, player: EnginePlayer, say: Callable[[str], None]) -> None:
        self.game, self.player, self.say = load_game("othello"), player, say
        self.thinker = Thinker(self.game, player.algorithm, threads=player.threads)
        self.thinker.prepare()
        self.line = [self.game.start()]

    def play(self, move: str) -> None:
        """A pass may be sent or not, and one that has been assumed may still be sent."""
        is_spare = move.lower() in PASS_WORDS and not self.game.legal_moves(self.line[-1])
        if not is_spare:
            self.line.append(self.game.after(move, self.line[-1]))

    def think(self, allowance: Budget | None = None) -> tuple[str, Analysis]:
        position = self.line[-1]
        if not position.playable():
            return "pass", unsearched(None)
        found = self.player.choose(self.thinker, Task(position, self.player.budget(allowance)))
        return self.game.format_move(position, found.move), found


class NBoard(_Board):
    def serve(self, lines: Iterable[str]) -> None:
        for line in lines:
            command, _, rest = line.strip().partition(" ")
            if command == "quit":
                return
            try:
                self._obey(command, rest.strip())
            except ValueError as error:
                self.say(f"status {error}\n")

    def _obey(self, command: str, rest: str) -> None:
        setting, _, value = rest.partition(" ")
        if command in ("nboard", "ping", "learn"):
            self.say(
                {"nboard": "set myname Plyground", "ping": f"pong {rest}", "learn": "learned"}[
                    command
                ]
                + "\n"
            )
        elif (command, setting) == ("set", "depth"):
            self.player = replace(
                self.player, depth=max(1, min(int(value), MAX_DEPTH)), time=self.player.time or 10.0
            )
        elif (command, setting) == ("set", "game"):
            (transcript,) = ggf.read(value)
            self.line = [replayed(record_of(transcript, "")).position]
        elif command == "move":
            self.play(rest.partition("/")[0].strip())
        elif command == "go":
            move, found = self.think()
            self.say(f"nodestats {found.nodes} {found.seconds:.3f}\n")
            self.say(f"=== {ggf.move_text(move)}/{found.score:.2f}/{found.seconds:.3f}\n")
        elif command == "hint":
            self._hint(int(rest))

    def _hint(self, count: int) -> None:
        position = self.line[-1]
        for found in self.thinker.score_moves(Task(position, self.player.budget()))[:count]:
            line = "-".join(map(ggf.move_text, written_line(self.game, position, found.pv)))
            self.say(
                f"search {line} {found.score:.2f} 0 {'100%' if found.exact else found.depth}\n"
            )
        self.say("status\n")


class Gtp(_Board):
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
            clock, max(float(seconds), 0.02) / max(int(moves), 1), decisions_left(self.line[-1])
        )

    def _score(self) -> str:
        lead = self.line[-1].payoff(0)
        return f"{'B' if lead > 0 else 'W'}+{abs(lead)}" if lead else "0"
