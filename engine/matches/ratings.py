"""Ratings for any number of players, by OpenSkill's Plackett-Luce model."""

from collections.abc import Sequence

from openskill.models import PlackettLuce

from plyground.protocol.replies import Rating

_MODEL = PlackettLuce()


def rating_of(
    name: str, mu: float = _MODEL.mu, sigma: float = _MODEL.sigma, games: int = 0
) -> Rating:
    """The figure to rank by is one that the player's skill almost surely exceeds."""
    return Rating(name, round(mu - 3 * sigma, 2), mu, sigma, games)


def rated(before: Sequence[Rating], ranks: Sequence[int]) -> list[Rating]:
    """The players' ratings after a game."""
    teams = _MODEL.rate([[_MODEL.rating(old.mu, old.sigma)] for old in before], ranks=list(ranks))
    return [
        rating_of(old.name, new.mu, new.sigma, old.games + 1)
        for old, (new,) in zip(before, teams, strict=True)
    ]
