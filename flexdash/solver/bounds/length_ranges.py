"""Lower bounds on F for every project length, kept as ranges that are split only as needed."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from threading import RLock

from flexdash.solver.bounds.groups import Contention, is_within_reach
from flexdash.solver.bounds.refuter import Refuter
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import Network, within
from flexdash.solver.core.prices import Prices, price_changes, prices
from flexdash.solver.staffing.relaxation import daily_columns, lower_bound

_WEIGHED_BY_DAY = 2  # ranges
_MOST_DAILY_COLUMNS = 150_000  # a few seconds of simplex


@dataclass(eq=False)
class Range:
    shortest: int
    longest: int
    bound: float
    weighed: bool = False  # its weekly bound is in
    settled: bool = False  # it has one set of prices and its daily bound: only a MILP can say more
    busy: bool = False
    attempts: int = 0  # of the whole MILP
    crowded: bool = False  # the headcount rule, or the weekly rest, costs something here
    network: Network | None = None  # narrowed by contention

    def raise_to(self, bound: float) -> None:
        self.bound = max(self.bound, bound)


class Lengths:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._lock = RLock()
        shortest, longest = int(instance.network.first.max()), int(instance.network.last.max())
        self._contention: Contention | None = None
        self.ranges = [
            Range(shortest, longest, self._cheapest(prices(instance, shortest, longest)))
        ]
        self._zone_end = instance.contract + instance.scenario.beta
        if shortest <= self._zone_end < longest:
            self._split(self.ranges[0], self._zone_end + 1)

    def _cheapest(self, price: Prices) -> float:
        """Every load done by whoever is cheapest at it, in normal hours."""
        team, loads = self.instance.team, self.instance.loads
        return float(loads.hours @ price.cheapest_hour(team)[loads.pool]) + price.of_booked(team)

    def _bound_within(self, whole: Range, shortest: int, longest: int) -> float:
        """No price is lower in a part of a range, so the least that the rises add is a gain."""
        old = prices(self.instance, whole.shortest, whole.longest)
        new = prices(self.instance, shortest, longest)
        rise = Prices(
            new.wage - old.wage,
            new.lost_flexibility - old.lost_flexibility,
            new.constant - old.constant,
        )
        return max(whole.bound + self._cheapest(rise), self._cheapest(new))

    def _split(self, whole: Range, at: int) -> None:
        parts = (whole.shortest, at - 1), (at, whole.longest)
        kept = [other for other in self.ranges if other is not whole]
        self.ranges = kept + [Range(*part, self._bound_within(whole, *part)) for part in parts]

    def rule_out(self, length: int) -> None:
        """No plan is this short. Only the lane that refines may call this."""
        with self._lock:
            part = next((x for x in self.ranges if x.shortest <= length < x.longest), None)
            if part and price_changes(self.instance, part.shortest, part.longest):
                self._split(part, length + 1)
            elif part:
                part.shortest = length + 1
            for other in self.ranges:
                if other.longest <= length:
                    other.raise_to(math.inf)

    def contention(self, days: int) -> Contention:
        if self._contention is None or self._contention.days < days:
            roomy = min(days + 5 + days // 20, self.instance.horizon)
            self._contention = Contention(self.instance, roomy)
        return self._contention

    @property
    def bound(self) -> float:
        return min(part.bound for part in self.ranges)

    def range_of(self, length: int) -> Range:
        """Or the next one, for a length that has been ruled out."""
        return min((x for x in self.ranges if length <= x.longest), key=lambda x: x.longest)

    def below(self, cost: float) -> list[Range]:
        """The ranges that may hold a plan under `cost`, the most promising first."""
        return sorted(
            (r for r in self.ranges if r.bound < cost), key=lambda r: (r.bound, r.shortest)
        )

    def claim(self, part: Range) -> bool:
        with self._lock:
            free = not part.busy and part in self.ranges
            part.busy |= free
            return free

    def refine(self, cost: float, most: int, budget: Budget, thorough: bool = False) -> bool:
        """Split or weigh one of the `most` best ranges under `cost`. False: nothing to do."""
        for rank, part in enumerate(self.below(cost)[:most]):
            # Daily bounds are slow, and only the lowest bound shows in the gap.
            can_wait = part.weighed and rank >= _WEIGHED_BY_DAY and not thorough
            if part.settled or can_wait or not self.claim(part):
                continue
            try:
                if hopeless := self._first_hopeless(part, cost):
                    with self._lock:
                        self._split(part, hopeless)
                elif not part.weighed:
                    self._weigh(part, budget, daily=False)
                    part.weighed = True
                elif price_changes(self.instance, part.shortest, part.longest):
                    self._divide(part)
                else:
                    self._weigh(part, budget, daily=True)
                    part.settled = True
            finally:
                part.busy = False
            return True
        return False

    def _first_hopeless(self, part: Range, cost: float) -> int:
        """The length from which lateness alone takes a range over `cost`, or else 0."""
        lengths = range(part.shortest + 1, part.longest + 1)
        index = bisect_left(
            lengths, True, key=lambda n: self._bound_within(part, n, part.longest) >= cost
        )
        return lengths[index] if index < len(lengths) else 0

    def _divide(self, part: Range) -> None:
        """The best lengths are mostly next to the end of the free zone: cut finer there."""
        changes = price_changes(self.instance, part.shortest, part.longest)
        quarter = len(changes) // 4
        with self._lock:
            self._split(part, changes[quarter if part.shortest > self._zone_end else -1 - quarter])

    def _weigh(self, part: Range, budget: Budget, daily: bool) -> None:
        instance, network = self.instance, within(self.instance.network, part.longest)
        # Narrowing is worth its time where people have proved scarce, or the weekly bound weak.
        is_scarce = self._contention is not None and self._contention.days >= part.longest
        is_quick = daily_columns(instance, network) <= _MOST_DAILY_COLUMNS
        if is_scarce or (daily and is_quick and is_within_reach(instance, part.longest)):
            refuter = Refuter(self.contention(part.longest), part.longest)
            if refuter.refuted:
                self.rule_out(part.longest)
                return
            part.network = network = refuter.network
        if daily and daily_columns(instance, network) > _MOST_DAILY_COLUMNS:
            return
        price = prices(instance, part.shortest, part.longest)
        part.raise_to(lower_bound(instance, price, network, budget, daily))
        if part.bound == math.inf:  # what does not fit in these days fits in no fewer
            self.rule_out(part.longest)
