"""What running tournaments forbid: outside games and the engine's advice."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from plyground.engine.server.lobby.accounts import Account, key_of
from plyground.games.errors import quoted
from plyground.protocol.codec import ServerError


@dataclass
class Restrictions:
    entrants: dict[str, str] = field(default_factory=dict)
    """The tournament that each is in, by the key of its name."""
    without_analysis: str | None = None
    """A tournament during which nobody gets advice."""

    def require_free(self, players: Iterable[object]) -> None:
        for player in players if self.entrants else ():
            if isinstance(player, Account) and (event := self.entrants.get(key_of(player.name))):
                raise ServerError(
                    "in_tournament", f"{player.name} plays only in {quoted(event)} until it ends"
                )

    def withholder(self, account: Account) -> str | None:
        """The tournament that keeps the engine's advice from this client, if any."""
        return self.without_analysis or self.entrants.get(key_of(account.name))

    def require_advice(self, account: Account) -> None:
        if event := self.withholder(account):
            raise ServerError("in_tournament", f"the engine is off until {quoted(event)} ends")
