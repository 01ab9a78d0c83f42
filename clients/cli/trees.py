"""What `analyze --tree` shows."""

from pathlib import Path
from typing import Any

from plyground.clients.cli.figures import svg
from plyground.clients.cli.figures.text import print_lines
from plyground.clients.cli.figures.tree_picture import picture
from plyground.clients.cli.figures.tree_text import outline
from plyground.clients.cli.figures.tree_words import TreeWords
from plyground.clients.cli.output import note, print_json, score_text
from plyground.engine.players.traces.game_tree import GameTree
from plyground.engine.players.traces.nodes import Node
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame


def show_tree(tree: GameTree, usual: dict[str, Any], svg_file: Path | None, as_json: bool) -> None:
    """`usual` has the JSON keys of every analysis."""
    game, found, words = tree.game, tree.found, TreeWords(tree)
    pv = usual["pv"]
    if svg_file:
        svg.save(svg_file, picture(words))
    if as_json:
        print_json(
            **usual | ({} if tree.root.is_finished else {"score": None}),
            compiled=False,
            algorithm=tree.algorithm,
            limit=tree.size,
            stopped=tree.stopped_by,
            tree=_fields(game, tree.root),
        )
    else:
        verdict = f"Best move: {pv[0]}" if pv else "Before the roll"
        has_verdict = tree.root.is_finished and (pv or tree.root.kind == "chance")
        score = score_text(found, is_payoff=type_of(game).plays_for_payoff)
        score += "" if found.exact else ", an estimate"
        ending = [*words.limit(), *[f"{verdict} ({score})"] * bool(has_verdict)]
        print_lines([game.draw(tree.root.position), "", *outline(words), "", *ending])
    if svg_file:
        note(f"The tree is drawn in {svg_file}")


def _fields(game: AnyGame, node: Node) -> dict[str, Any]:
    values = {"value": node.value, "alpha": node.alpha, "beta": node.beta}
    where_they_apply = {
        "probability": node.probability and float(node.probability),
        "plies": {key: value.plies for key, value in values.items() if value and value.plies},
        "shares": node.shares,
        "payoffs": node.payoffs,
        "proved": node.is_proved,
        "visits": node.visits,
        "winners": node.winners,
        "from_table": node.is_from_table,
    }
    return {
        "move": node.move,
        "position": game.format_position(node.position),
        "kind": node.kind,
        "seat": node.seat,
        **{key: value and value.score for key, value in values.items()},
        "bound": node.bound,
        "finished": node.is_finished,
        "chosen": node.is_chosen,
        **{key: value for key, value in where_they_apply.items() if value},
        "skipped": node.skipped,
        "children": [_fields(game, child) for child in node.children],
    }
