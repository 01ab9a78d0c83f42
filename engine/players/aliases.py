"""What textbooks and their readers call the algorithms."""

from plyground.games.names import bare, meant

_OTHER_NAMES = {
    "alphabeta": ("ab", "αβ", "alpha-beta-pruning"),
    "minimax": ("minmax",),
    "expectiminimax": ("expectimax", "expectiminmax"),
    "paranoid": (),
    "brs": ("best-reply",),
    "maxn": (),
    "mcts": ("uct", "monte-carlo", "monte-carlo-tree"),
    "bfs": ("breadth-first",),
    "dfs": ("depth-first",),
    "ids": ("iddfs", "dfid", "iterative-deepening"),
    "dijkstra": ("ucs", "uniform-cost", "dijkstras"),
    "greedy": ("gbfs", "greedy-best-first"),
    "astar": (),
    "idastar": ("ida", "iterative-deepening-a*"),
    "rtastar": ("rta", "real-time-a*"),
    "lcbb": ("branch-and-bound", "bnb", "least-cost-branch-and-bound"),
}
ALIASES = {alias: own for own, aliases in _OTHER_NAMES.items() for alias in aliases}


def usual_name(algorithm: str) -> str:
    """Ours for it. A name that is unknown stays as it is, for the error to quote.

    >>> usual_name("A*"), usual_name("uniform cost search")
    ('astar', 'dijkstra')
    """
    found = meant(bare(algorithm).removesuffix("search"), _OTHER_NAMES, ALIASES)
    return found or algorithm.strip().lower()
