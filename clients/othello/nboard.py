"""Our engine over NBoard's protocol."""

from collections.abc import Iterable
from dataclasses import replace

from plyground.clients.othello.session import Session
from plyground.engine.matches.game_files import record_of
from plyground.engine.matches.records import replayed
from plyground.engine.players.analysis import Task, written_line
from plyground.engine.search.scores import MAX_DEPTH
from plyground.protocol.othello import ggf


class NBoard(Session):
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
            self.spec = replace(
                self.spec, depth=max(1, min(int(value), MAX_DEPTH)), time=self.spec.time or 10.0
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
        for found in self.player.score_moves(Task(position, self.spec.budget()))[:count]:
            line = "-".join(map(ggf.move_text, written_line(self.game, position, found.pv)))
            self.say(
                f"search {line} {found.score:.2f} 0 {'100%' if found.exact else found.depth}\n"
            )
        self.say("status\n")
