"""Scores: estimates in the middle of the range, and finished games at both ends."""

from typing import TypeAlias

from plyground.games.native import compiled

Score: TypeAlias = int
Depth: TypeAlias = int

MAX_PLY = 128
"""No line is followed further than this from the root."""

MAX_DEPTH: Depth = MAX_PLY - 4

DECISIVE: Score = 1 << 20
"""Every estimate lies strictly between minus this and this. Every win lies above it."""

CERTAIN: Score = 3 << 18
"""Where scores are shares or means: the whole, or the greatest payoff. Never decisive."""

INFINITY: Score = 1 << 30

# Wide enough that no distance outweighs a point, even with a table entry's distance added on.
_PER_POINT = 1 << 12


@compiled
def final_score(payoff: int, ply: int) -> Score:
    """A game that ends `ply` moves from the root: the larger win first, and then the faster."""
    if payoff == 0:
        return 0
    size = DECISIVE + abs(payoff) * _PER_POINT - ply
    return size if payoff > 0 else -size


@compiled
def is_decisive(score: Score) -> bool:
    return abs(score) > DECISIVE


@compiled
def further_away(score: Score, plies: int) -> Score:
    """The same result as seen from `plies` moves earlier."""
    if not is_decisive(score):
        return score
    return score - plies if score > 0 else score + plies


@compiled
def payoff_and_distance(score: Score) -> tuple[int, int]:
    """The inverse of `final_score`, for a decisive score."""
    points, plies = divmod(DECISIVE - abs(score), _PER_POINT)
    return (-points if score > 0 else points), plies
