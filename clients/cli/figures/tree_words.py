"""What the parts of a game tree are called, in the text and in the picture."""

from plyground.clients.cli.figures.text import ALPHA, BETA, counted
from plyground.engine.players.traces.game_tree import GameTree
from plyground.engine.players.traces.nodes import Node, Value
from plyground.games.game_type import type_of

_RELATIONS = {"exact": "", "lower": "≥ ", "upper": "≤ "}
_EVALUATIONS = {
    "trained": "the trained evaluation",
    "own": "the game's own evaluation",
    "given": "your evaluation",
    "none": "no evaluation, so all are even",
}
_PLAYED_OUT = "no evaluation, so those below each first move share the mean of some random games"


class TreeWords:
    def __init__(self, tree: GameTree) -> None:
        self.tree, self._game, self._nodes = tree, tree.game, list(tree.root.walk())
        self.is_simulated = tree.root.visits is not None
        self._has_payoffs = type_of(tree.game).plays_for_payoff
        self._has_shares = tree.algorithm == "maxn" or (
            tree.algorithm == "expectiminimax" and tree.game.players > 2
        )
        self.has_sides = not (self.is_simulated or self._has_shares)
        self._has_windows = self.has_sides and (
            tree.algorithm not in ("minimax", "expectimax", "expectiminimax")
            or "star1" in tree.enhancements
            or any(node.skipped and node.is_finished for node in self._nodes)
        )
        scores = {node.value.score for node in self._nodes if node.value}
        scores |= {share for node in self._nodes for share in node.shares or ()}
        self._choosers = {id(child): node.seat for node in self._nodes for child in node.children}
        are_apart = len({round(score, 2) for score in scores}) == len(scores)
        self._digits = 2 if are_apart or self.is_simulated else 3
        if self._has_payoffs:
            scores |= {payoff for node in self._nodes for payoff in node.payoffs or ()}
            self._digits = 4 if self.is_simulated else _significant_digits(scores)

    def title(self) -> str:
        tree = self.tree
        extras = f" with {', '.join(tree.enhancements)}" if tree.enhancements else ""
        if self.is_simulated:
            return f"{tree.game.name}: mcts, {counted(tree.root.visits or 0, 'simulation')}"
        size = counted(tree.found.nodes, "node")
        return f"{tree.game.name}: {tree.algorithm}{extras} to depth {tree.depth}, {size}"

    def legend(self) -> list[str]:
        tree, name = self.tree, self._seat
        if self.is_simulated:
            mean = "payoff" if self._has_payoffs else "share of the win, from 0 to 1,"
            return [
                f"n is a node's visits, and its value is the mean {mean} "
                "for the seat that chose it."
            ]
        if self._has_shares:
            *others, last = map(name, range(self._game.players))
            seats = f"{', '.join(others)} and {last}"
            parts = "payoffs" if self._has_payoffs else "shares of the win"
            said = [
                f"A value lists the {parts} for {seats}, and each mover takes the most for itself."
            ]
        else:
            holder = name(self._game.turn_holder(tree.root.position))
            said = [f"Values are {'payoffs ' * self._has_payoffs}for {holder}, who is MAX."]
            said += ["The others are MIN together."] * (self._game.players > 2)
        if any(node.kind == "leaf" for node in self._nodes):
            is_played_out = self._has_payoffs and tree.evaluation == "none"
            said.append(
                f"Leaves have {_PLAYED_OUT if is_played_out else _EVALUATIONS[tree.evaluation]}."
            )
        if any(node.kind == "chance" for node in self._nodes):
            said.append("A chance node is the mean of its rolls, which cost no depth.")
        if self._has_windows:
            said.append(f"{ALPHA} and {BETA} are as a node is entered; ≤ and ≥ mark a bound.")
        if any(node.value and node.value.plies for node in self._nodes):
            said.append('"Win in 3" counts plies from the root, and a faster win is worth more.')
        return said

    def limit(self) -> list[str]:
        if self.tree.stopped_by == "size":
            size = counted(self.tree.size, "simulation" if self.is_simulated else "node")
            return [f"Stopped at the limit of {size}; raise --nodes, or lower --depth."]
        if self.tree.is_depth_chosen:
            size = counted(self.tree.size, "node")
            return [f"A deeper tree has over {size}; --depth or --nodes asks for it."]
        return ["Stopped because --time ran out."] if self.tree.stopped_by else []

    def mover(self, node: Node) -> str:
        if self.is_simulated and node.kind == "max" and node.move:
            return ""  # its value is that of the seat before
        if node.kind in ("leaf", "end", "chance"):
            return {"leaf": "", "end": "game over", "chance": "chance"}[node.kind]
        seat = "any opponent" if node.seat is None else self._seat(node.seat)
        return f"{node.kind.upper()} {seat}" if self.has_sides else f"{seat} to move"

    def move(self, node: Node) -> str:
        return (node.move or "") + (f" ({node.probability})" if node.probability else "")

    def value(self, node: Node) -> str:
        if not node.is_finished:
            return "?"
        if shares := self.shares(node):
            return f"({', '.join(shares)})"
        if node.winners:
            if len(node.winners) == self._game.players:
                return "draw"
            return f"won by {', '.join(map(self._seat, node.winners))}"
        return _RELATIONS[node.bound] + self._number(node.value) if node.value else ""

    def shares(self, node: Node) -> list[str]:
        if node.payoffs and not self.is_simulated:
            return list(map(self._payoff, node.payoffs))
        return [f"{share:.{self._digits}f}" for share in node.shares or ()]

    def details(self, node: Node) -> list[str]:
        if node.visits is not None:
            seat = self._choosers.get(id(node))
            whose = [f"for {self._seat(seat)}"] if node.value and seat is not None else []
            return [
                *whose,
                f"n={node.visits}",
                *["proved"] * (node.is_proved and node.kind != "end"),
            ]
        said = ["from the table"] * node.is_from_table
        if self._has_windows and node.kind not in ("leaf", "end"):
            alpha = self._number(node.alpha) if node.alpha else "-∞"
            beta = self._number(node.beta) if node.beta else "+∞"
            return [f"{ALPHA}={alpha}", f"{BETA}={beta}", *said]
        return said

    def is_cut(self, node: Node) -> bool:
        return bool(node.skipped) and node.is_finished and not self.is_simulated

    def skipped(self, node: Node) -> str:
        return "cut off" if self.is_cut(node) else "untried" if self.is_simulated else "not reached"

    def reason(self, node: Node) -> str:
        """Why the rest of its moves were cut off."""
        if not self.is_cut(node):
            return ""
        if node.shares:
            return "too little is left for the parent" if node.bound == "partial" else "a sure win"
        assert node.value
        return self._number(node.value) + (f" ≤ {ALPHA}" if node.bound == "upper" else f" ≥ {BETA}")

    def _seat(self, seat: int) -> str:
        name = self._game.seat_name(seat)
        return f"seat {name}" if name.isdigit() else name  # so as not to pass for a value

    def _payoff(self, payoff: float) -> str:
        is_whole = payoff == int(payoff) and abs(payoff) < 1e16
        return str(int(payoff)) if is_whole else f"{payoff:.{self._digits}g}"

    def _number(self, value: Value) -> str:
        if self._has_payoffs:
            return self._payoff(value.score)
        if value.plies is None:
            return f"{round(value.score, self._digits) + 0.0:.10g}"
        size = abs(value.score)
        margin = f" to {size:g} seats" if self._game.players > 2 else f" by {size:g}"
        return f"{'win' if value.score > 0 else 'loss'}{margin * (size > 1)} in {value.plies}"


def _significant_digits(payoffs: set[float]) -> int:
    """Enough to tell them apart, short of the errors of rounding."""
    count = len({f"{payoff:.14g}" for payoff in payoffs})
    return next(n for n in range(6, 15) if len({f"{p:.{n}g}" for p in payoffs}) >= count)


def is_on_best_line(child: Node, parent: Node, is_parent_on_it: bool) -> bool:
    """Past a chance node it goes on after every roll."""
    return is_parent_on_it and parent.is_finished and (child.is_chosen or parent.kind == "chance")
