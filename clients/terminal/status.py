"""The lines under the board: what has just happened, and what is awaited."""

from dataclasses import dataclass, field

from plyground.clients.terminal import text
from plyground.clients.terminal.recap import Chronicle
from plyground.clients.terminal.waiting import Preparation
from plyground.protocol.replies import State

SEEKING_A_HINT = "Looking for a hint"
_SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏"


@dataclass
class Status:
    """For one match."""

    is_local: bool
    needs_others: bool
    preparation: Preparation
    chronicle: Chronicle = field(default_factory=Chronicle)
    remark: str = ""
    """Shown in place of all else."""
    verdict: str = ""
    """How a finished puzzle compares with the optimum."""

    def words(self, state: State | None, opening: State | None, elapsed: float, width: int) -> str:
        if self.remark == SEEKING_A_HINT:
            return self._busy(self.remark, elapsed).rpartition(" ")[0]
        recap = self._recap(state, width) if state else ""
        return self.remark or f"{recap}\n{self._news(state, opening, elapsed)}".lstrip()

    def _recap(self, state: State, width: int) -> str:
        """In two lines at most, the latest being kept."""
        if state.cost is not None or (len(state.players) == 1 and not state.rolls):
            return ""
        room = 2 * max(20, width - 8)
        words = " ".join(self.chronicle.sentences())
        if len(words) > room:
            words = " ".join(self.chronicle.sentences(is_short=True))
        return words if len(words) <= room else f"…{words[-room:]}"

    def _busy(self, doing: str, elapsed: float) -> str:
        is_compiling = self.is_local and self.preparation.has_compiled
        spoke = _SPINNER[int(10 * elapsed) % len(_SPINNER)]
        return f"{spoke} {self.preparation.words() if is_compiling else doing}... {elapsed:.0f}s"

    def _news(self, state: State | None, opening: State | None, elapsed: float) -> str:
        if state is None:
            doing = "Waiting for an opponent" if self.needs_others else "Getting ready"
            return self._busy(doing, elapsed)
        if state.result and state.cost is not None:
            verdict = self.verdict or self._busy("Looking for the optimum", elapsed)
            return f"{text.outcome(state, opening)} {verdict}"
        if state.result:
            return text.outcome(state, in_words=True).replace("\n", "  ")
        if state.to_move is None:
            return f"Waiting for a player, who can join match {state.match}."
        if state.my_turn and len(state.players) == 1:
            dice = " ".join(self.chronicle.dice)
            return f"Your move, with {dice}." if dice else "Your move."
        mover = text.seat_label(state, state.to_move, in_words=True)
        if dice := " ".join(self.chronicle.dice):
            mover += f", with {dice}" + "," * (not state.my_turn)
        return f"Your move: {mover}." if state.my_turn else f"{mover} is to move."
