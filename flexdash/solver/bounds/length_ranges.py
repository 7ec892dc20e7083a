"""Lower bounds on F for every project length, kept as ranges that are split only as needed."""

import math
from dataclasses import dataclass
from threading import RLock

import numpy as np

from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import within
from flexdash.solver.core.prices import price_changes, prices
from flexdash.solver.staffing import is_quick_by_day, lower_bound


@dataclass(eq=False)
class Range:
    shortest: int
    longest: int
    bound: float
    weighed: bool = False  # its weekly bound is in
    settled: bool = False  # it has one set of prices and its daily bound: only a MILP can say more
    busy: bool = False
    attempts: int = 0  # of the whole MILP
    crowded: bool = False  # the headcount rule costs something here

    def raise_to(self, bound: float) -> None:
        self.bound = max(self.bound, bound)


class Lengths:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._lock = RLock()
        shortest, longest = int(instance.network.first.max()), int(instance.network.last.max())
        self.ranges = [self._range(shortest, longest, -math.inf)]
        self._zone_end = instance.contract + instance.scenario.beta
        if shortest <= self._zone_end < longest:
            self._split(self.ranges[0], self._zone_end + 1)

    def _range(self, shortest: int, longest: int, inherited: float) -> Range:
        """With a first bound: every load done by whoever is cheapest at it, in normal hours."""
        team, loads = self.instance.team, self.instance.loads
        price = prices(self.instance, shortest, longest)
        unit = np.where(
            team.theta > 0, price.normal[:, None] / np.maximum(team.theta, 1e-12), np.inf
        )
        cheapest = float(loads.hours @ unit.min(axis=0, initial=np.inf)[loads.pool])
        bound = cheapest + price.of_booked(team)
        return Range(shortest, longest, max(inherited, bound))

    def _split(self, whole: Range, at: int) -> None:
        parts = (whole.shortest, at - 1), (at, whole.longest)
        kept = [other for other in self.ranges if other is not whole]
        self.ranges = kept + [self._range(*part, whole.bound) for part in parts]

    @property
    def bound(self) -> float:
        return min(part.bound for part in self.ranges)

    def range_of(self, length: int) -> Range:
        return next(part for part in self.ranges if part.shortest <= length <= part.longest)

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

    def refine(self, cost: float, most: int, budget: Budget) -> bool:
        """Split or weigh one of the `most` best ranges under `cost`. False: nothing to do."""
        for part in self.below(cost)[:most]:
            if part.settled or not self.claim(part):
                continue
            try:
                if not part.weighed:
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

    def _divide(self, part: Range) -> None:
        """The best lengths are mostly next to the end of the free zone: cut finer there."""
        changes = price_changes(self.instance, part.shortest, part.longest)
        quarter = len(changes) // 4
        with self._lock:
            self._split(part, changes[quarter if part.shortest > self._zone_end else -1 - quarter])

    def _weigh(self, part: Range, budget: Budget, daily: bool) -> None:
        instance, network = self.instance, within(self.instance.network, part.longest)
        if daily and not is_quick_by_day(instance, network):
            return
        price = prices(instance, part.shortest, part.longest)
        bound = lower_bound(instance, price, network, budget, daily)
        part.raise_to(bound)
        if bound == math.inf:  # what does not fit in these days fits in no fewer
            for other in self.ranges:
                if other.longest <= part.longest:
                    other.raise_to(bound)
