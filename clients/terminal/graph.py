"""The review's graph: bars that rise and hang from a zero line."""

from collections.abc import Sequence

from rich.text import Text

from plyground.clients.terminal.shapes import RISING

_ROWS = 4


def payoff_graph(values: Sequence[float], moves: int, at: int, width: int) -> Text:
    """Scaled to its greatest payoff either way, under a line that gives the range."""
    low, high = min(values, default=0), max(values, default=0)
    scaled = [value / (max(high, -low) or 1) for value in values]
    caption = Text(f"{low:z.5g} to {high:z.5g}", "dim")
    return Text("\n").join([caption, graph(scaled, moves, at, width, "+-" if low < 0 else "")])


def graph(values: Sequence[float], moves: int, at: int, width: int, sides: Sequence[str]) -> Text:
    """`values` are those known so far, one a move, and ◆ is at move `at`.

    With two `sides`, which label the top and the bottom, they go from -1 to 1; else from 0 up.
    """
    width, moves = max(1, width - 2), max(1, moves)
    above, top = (_ROWS // 2, 1.0) if sides else (_ROWS, max(values, default=0) or 1.0)
    places = (column * moves // width for column in range(width))
    eighths = [round(8 * above * values[n] / top) if n < len(values) else 0 for n in places]
    labels = {above - 1: sides[0], above - _ROWS: sides[1]} if sides else {}
    lines = []
    for row in reversed(range(above - _ROWS, above)):
        line = Text.assemble((f"{labels.get(row, ''):2.1}", "dim"))
        for height in eighths:
            if row >= 0:
                line.append(RISING[max(0, min(height - 8 * row, 8))])
            elif part := max(0, min(8 * (row + 1) - height, 8)):
                line.append(RISING[8 - part], "reverse")  # no block hangs by eighths
            else:
                line.append(" ")
        lines.append(line)
        if row == 0:
            marker = min(width - 1, -(-at * width // moves))
            lines.append(Text("0 " + "◆".rjust(1 + marker, "─").ljust(width, "─"), "bold"))
    return Text("\n").join(lines)
