"""A game tree as an outline, in the order of the search."""

from collections.abc import Iterator

from plyground.clients.cli.figures.text import wrapped
from plyground.clients.cli.figures.tree_words import TreeWords, is_on_best_line
from plyground.clients.terminal.text import joined
from plyground.engine.players.traces.nodes import Node

_MOST_NAMED = 8


def outline(words: TreeWords) -> list[str]:
    legend = wrapped([*words.legend(), "* marks the best line."])
    return [words.title(), *legend, "", *_lines(words, words.tree.root, "", "", False)]


def _lines(words: TreeWords, node: Node, branch: str, indent: str, is_best: bool) -> Iterator[str]:
    name = words.move(node) + " *" * (is_best and node.is_chosen)
    value = words.value(node)
    value = f"= {value}" if value and value[0] not in "≤≥" and not node.winners else value
    parts = name, words.mover(node), value, " ".join(words.details(node))
    yield branch + "  ".join(filter(None, parts))
    for child in node.children:
        is_last = child is node.children[-1] and not node.skipped
        fork, below = ("└─ ", "   ") if is_last else ("├─ ", "│  ")
        is_on_it = is_on_best_line(child, node, is_best or not branch)
        yield from _lines(words, child, indent + fork, indent + below, is_on_it)
    if node.skipped:
        more = len(node.skipped) - _MOST_NAMED
        moves = joined(node.skipped[:_MOST_NAMED]) + f" and {more} more" * (more > 0)
        reason = words.reason(node)
        yield f"{indent}└─ {words.skipped(node)}{f' ({reason})' if reason else ''}: {moves}"
