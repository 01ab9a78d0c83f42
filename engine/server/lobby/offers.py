"""Seeks, challenges and rematches: matches that start once everyone has agreed."""

from dataclasses import dataclass, field

from msgspec import structs

from plyground.engine.server.lobby.accounts import Account, Accounts, new_id
from plyground.engine.server.lobby.live_match import Match, Requester
from plyground.engine.server.lobby.matches import Matches, Terms
from plyground.engine.server.lobby.restrictions import Restrictions
from plyground.engine.server.lobby.seats import Occupant, name_of
from plyground.engine.server.settings import Settings
from plyground.games.errors import quoted
from plyground.games.game_type import type_of
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import Offer


@dataclass(eq=False)
class _Offer:
    kind: str
    by: Account
    terms: Terms
    seats: list[Occupant]
    """In a seek, None is a seat for whoever comes."""
    awaiting: list[Account]
    rematch_of: str | None = None
    id: str = field(default_factory=new_id)

    @property
    def parties(self) -> list[Account]:
        return list(dict.fromkeys(seat for seat in self.seats if isinstance(seat, Account)))

    def message(self, status: str = "open", match: str | None = None) -> Offer:
        terms, awaiting = self.terms, [account.name for account in self.awaiting]
        names = [name_of(seat) for seat in self.seats]
        return Offer(
            self.id,
            self.kind,
            self.by.name,
            terms.game.spec,
            names,
            terms.clock,
            terms.rated and not type_of(terms.game).plays_for_payoff,
            awaiting,
            status,
            match,
        )

    def announce(
        self, requester: Requester | None, status: str = "open", match: str | None = None
    ) -> None:
        for party in self.parties:
            re = requester[1] if requester and requester[0] is party else None
            party.send(structs.replace(self.message(status, match), re=re))


class Offers:
    def __init__(
        self, matches: Matches, accounts: Accounts, settings: Settings, restrictions: Restrictions
    ) -> None:
        self._settings, self._restrictions = settings, restrictions
        self._matches, self._accounts = matches, accounts
        self._open: dict[str, _Offer] = {}

    def seeks(self) -> list[Offer]:
        return [offer.message() for offer in self._open.values() if offer.kind == "seek"]

    def agreed_by(self, account: Account) -> int:
        return sum(account in o.seats and account not in o.awaiting for o in self._open.values())

    def remind(self, account: Account) -> None:
        for offer in self._open.values():
            if account in offer.seats:
                account.send(offer.message())

    async def seek(self, requester: Requester, terms: Terms) -> None:
        me = requester[0]
        fitting = (o for o in self._open.values() if o.kind == "seek" and _alike(o.terms, terms))
        offer = next((offer for offer in fitting if me not in offer.seats), None)
        offer = offer or _Offer("seek", me, terms, [None] * terms.game.players, [])
        offer.seats[offer.seats.index(None)] = me
        await self._advance(offer, requester)

    async def challenge(self, requester: Requester, names: list[str], terms: Terms) -> None:
        me, others = requester[0], [self._accounts.online(name) for name in names]
        self._restrictions.require_free(others)
        if len({me, *others}) != terms.game.players or len(others) != terms.game.players - 1:
            wanted = terms.game.players - 1
            raise ServerError("bad_seats", f"{terms.game.spec} needs {wanted} other players")
        for offer in self._open.values():  # challenging back accepts
            if (
                me in offer.awaiting
                and set(offer.seats) == {me, *others}
                and _alike(offer.terms, terms)
            ):
                return await self.accept(requester, offer.id)
        return await self._advance(_Offer("challenge", me, terms, [me, *others], others), requester)

    async def rematch(self, requester: Requester, match: Match) -> None:
        me, header = requester[0], match.header
        match.own_seats(me)
        if not match.referee.result or None in match.seats:
            raise ServerError("not_finished", f"match {match.id} has not been played to a result")
        game = match.referee.game
        _, usual_start = await self._matches.rules.read_position(game, None)
        for offer in self._open.values():
            if offer.rematch_of == match.id:
                return await self.accept(requester, offer.id)
        seats = [
            self._accounts.online(s.name) if isinstance(s, Account) else s for s in match.seats
        ]
        self._restrictions.require_free(seats)
        position = None if header.position == usual_start else header.position
        terms = Terms(game, position, header.clock, header.rated)
        offer = _Offer("rematch", me, terms, [*seats[1:], seats[0]], [], match.id)
        offer.awaiting = [party for party in offer.parties if party is not me]
        return await self._advance(offer, requester)

    async def accept(self, requester: Requester, id: str) -> None:
        offer, me = self._find(id), requester[0]
        if offer.kind == "seek" and me not in offer.seats:
            offer.seats[offer.seats.index(None)] = me
        elif me not in offer.seats:
            raise ServerError("unknown_offer", f"offer {offer.id} is not for you")
        offer.awaiting = [account for account in offer.awaiting if account is not me]
        await self._advance(offer, requester)

    def decline(self, requester: Requester, id: str) -> None:
        offer, me = self._find(id), requester[0]
        if me not in offer.seats:
            raise ServerError("unknown_offer", f"offer {offer.id} is not for you")
        if offer.kind == "seek" and len(offer.parties) > 1:  # the others go on seeking
            me.send(structs.replace(offer.message("declined"), re=requester[1]))
            offer.seats[offer.seats.index(me)] = None
            offer.by = offer.parties[0]
            offer.announce(None)
        else:
            self._open.pop(offer.id).announce(requester, "declined")

    def withdraw_all(self, account: Account) -> None:
        for offer in [offer for offer in self._open.values() if account in offer.seats]:
            self.decline((account, None), offer.id)

    def _find(self, id: str) -> _Offer:
        if offer := self._open.get(id.strip().lower()):
            return offer
        raise ServerError("unknown_offer", f"there is no open offer {quoted(id)}")

    async def _advance(self, offer: _Offer, requester: Requester) -> None:
        if offer.awaiting or None in offer.seats:
            self._open[offer.id] = offer
            offer.announce(requester)
            return
        self._open.pop(offer.id, None)
        if offer.kind != "rematch":
            self._settings.luck("seats").shuffle(offer.seats)
        try:
            self._restrictions.require_free(offer.seats)  # a tournament may have begun since
            match = await self._matches.create(offer.terms, offer.seats, offer.by, None)
        except BaseException:
            offer.announce(None, "declined")
            raise
        offer.announce(requester, "started", match.id)


def _alike(one: Terms, other: Terms) -> bool:
    return (one.game.spec, one.clock, one.rated) == (other.game.spec, other.clock, other.rated)
