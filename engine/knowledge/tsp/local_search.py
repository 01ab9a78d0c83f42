"""Iterated 3-opt: improve a tour until it is locally best, kick it, and keep what is no worse."""

from dataclasses import dataclass, field

from plyground.engine.search.limits import Limits
from plyground.engine.search.luck import Luck
from plyground.games.native import Floats, Ints, compiled, tail, zeros

_LONGEST_KICKED = 50
_JOURNAL = 1 << 14


@compiled
@dataclass
class Tour:
    size: int
    distances: Floats
    is_symmetric: bool
    """If not, no part of it is ever left reversed."""
    cities: Ints
    least_gain: float
    width: int = 0
    candidates: Ints = field(default_factory=lambda: zeros(1))
    """For each city, the `width` that are most likely to follow it."""
    luck: Luck = field(default_factory=lambda: Luck(1))
    step: int = 1
    """Through `cities`, which is read backwards when the rest was reversed in place of a part."""
    places: Ints = field(init=False)
    pending: Ints = field(init=False)
    """A stack of the cities near which a gain may be found."""
    is_pending: Ints = field(init=False)
    pending_count: int = 0
    journal: Ints = field(init=False)
    """The reversals since the last kick."""
    noted: int = 0

    def __post_init__(self) -> None:
        self.places, self.pending, self.is_pending = (zeros(self.size) for _ in range(3))
        self.journal = zeros(_JOURNAL)
        for place, city in enumerate(self.cities):
            self.places[city] = place

    def distance(self, start: int, end: int) -> float:
        return self.distances[start * self.size + end]

    def wrapped(self, place: int) -> int:
        return (
            place + self.size if place < 0 else place - self.size if place >= self.size else place
        )

    def after(self, city: int, steps: int) -> int:
        return self.cities[self.wrapped(self.places[city] + steps * self.step)]

    def steps_between(self, start: int, end: int) -> int:
        return self.wrapped((self.places[end] - self.places[start]) * self.step)

    def reverse(self, first: int, last: int) -> None:
        count = self.steps_between(first, last) + 1
        start = self.places[first if self.step > 0 else last]
        if 2 * count > self.size:
            start, count, self.step = self.wrapped(start + count), self.size - count, -self.step
        if self.noted < _JOURNAL:
            self.journal[self.noted], self.noted = start * self.size + count, self.noted + 1
        self.mirror(start, count)
        for city in (first, last, self.after(first, 1), self.after(last, -1)):
            self.look_at(city)

    def mirror(self, start: int, count: int) -> None:
        cities, places = self.cities, self.places
        for offset in range(count // 2):
            low, high = self.wrapped(start + offset), self.wrapped(start + count - 1 - offset)
            cities[low], cities[high] = cities[high], cities[low]
            places[cities[low]], places[cities[high]] = low, high

    def look_at(self, city: int) -> None:
        if not self.is_pending[city]:
            self.pending[self.pending_count], self.is_pending[city] = city, 1
            self.pending_count += 1

    def descend(self) -> float:
        """Returns the gain."""
        total = 0.0
        while self.pending_count:
            self.pending_count -= 1
            city = self.pending[self.pending_count]
            self.is_pending[city] = 0
            for _ in range(1 + self.is_symmetric):
                total += self.improve_from(city)
                self.step = -self.step if self.is_symmetric else self.step
        return total

    def improve_from(self, city: int) -> float:
        """By a move that gives the city another successor."""
        follower, near = self.after(city, 1), tail(self.candidates, city * self.width)
        for index in range(self.width):
            gain = self.distance(city, follower) - self.distance(city, near[index])
            if gain > 0:
                made = self.turn_round(follower, near[index], gain) if self.is_symmetric else 0.0
                made = made or self.swap_parts(city, follower, near[index], gain)
                if made:
                    return made
        return 0.0

    def turn_round(self, loose: int, new: int, gain: float) -> float:
        """Reverse the part from `loose` to `new`, and if that is not enough, another."""
        beyond = self.after(new, 1)
        gain += self.distance(new, beyond)
        if gain - self.distance(beyond, loose) > self.least_gain:
            self.reverse(loose, new)
            return gain - self.distance(beyond, loose)
        near, length = tail(self.candidates, beyond * self.width), self.steps_between(loose, new)
        for index in range(self.width):
            third = near[index]
            rest = gain - self.distance(beyond, third)
            if rest > 0 and third != new and third != loose:
                last = self.after(third, 1 if self.steps_between(loose, third) < length else -1)
                rest += self.distance(third, last) - self.distance(last, loose)
                if rest > self.least_gain:
                    self.reverse(loose, new)
                    self.reverse(beyond, last)
                    return rest
        return 0.0

    def swap_parts(self, city: int, loose: int, new: int, gain: float) -> float:
        """Move the part from `loose` to just before `new` further on, perhaps reversed."""
        end = self.after(new, -1)
        gain += self.distance(end, new)
        near, length = tail(self.candidates, end * self.width), self.steps_between(new, city)
        for index in range(self.width):
            third = near[index]
            rest, steps = gain - self.distance(end, third), self.steps_between(new, third)
            if rest <= 0 or steps > length:
                continue
            last = self.after(third, -1)
            made = rest + self.distance(last, third) - self.distance(last, loose)
            if steps and made > self.least_gain:
                self.reverse(loose, last)
                self.reverse(last, new)
                self.reverse(end, loose)
                return made
            if self.is_symmetric and steps < length:
                last = self.after(third, 1)
                made = rest + self.distance(third, last) - self.distance(last, loose)
                if made > self.least_gain:
                    self.reverse(loose, third)
                    self.reverse(third, new)
                    return made
        return 0.0

    def kick(self) -> float:
        """A double bridge: three short parts in a row swap their order. Returns the gain."""
        luck, longest = self.luck, min(_LONGEST_KICKED, (self.size - 1) // 3)
        before = luck.index(self.size)
        a, a_end = self.after(before, 1), self.after(before, 1 + luck.index(longest))
        b, b_end = self.after(a_end, 1), self.after(a_end, 1 + luck.index(longest))
        c, c_end = self.after(b_end, 1), self.after(b_end, 1 + luck.index(longest))
        beyond, gain = self.after(c_end, 1), 0.0
        for start, old, new in (
            (before, a, c),
            (c_end, beyond, b),
            (b_end, c, a),
            (a_end, b, beyond),
        ):
            gain += self.distance(start, old) - self.distance(start, new)
        for first, last in ((a, c_end), (c_end, c), (b_end, b), (a_end, a)):
            self.reverse(first, last)
        return gain


def improve(tour: Tour, kicks: int, limits: Limits) -> None:
    for city in range(tour.size):
        tour.look_at(city)
    for kick in range(kicks + 1):
        step, tour.noted = tour.step, 0
        gain = tour.kick() if kick else 0.0
        if gain + tour.descend() < 0 and tour.noted < _JOURNAL:
            for index in range(tour.noted - 1, -1, -1):
                tour.mirror(tour.journal[index] // tour.size, tour.journal[index] % tour.size)
            tour.step = step
        if not limits.count_node():
            return
