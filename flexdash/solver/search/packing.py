"""Find short schedules when capacity, not price, is what binds.

People with several skills are not a fixed resource per skill. So each *group* of pools is a
resource, with the hours of everyone who can serve any of them. Groups are added as the staffing
LP shows them to be overbooked.
"""

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import is_schedule, raised
from flexdash.solver.kernels.serial_schedules import Resources, evolve
from flexdash.solver.search.levelling import steady_hours
from flexdash.solver.staffing import Staffing

_POPULATION = 40
_PATIENCE = 12  # rounds with no shorter schedule before starting afresh


def rigidity(instance: Instance) -> float:
    """The share of the work whose daily rate leaves its window little room."""
    loads = instance.loads
    rigid = loads.hours >= 0.75 * loads.day_cap * instance.network.longest[loads.task]
    return float(loads.hours[rigid].sum() / max(1.0, loads.hours.sum()))


class Packer:
    def __init__(self, instance: Instance, rng: np.random.Generator) -> None:
        self.instance, self._rng = instance, rng
        team, loads = instance.team, instance.loads
        tasks, pools = len(instance.network.shortest), team.theta.shape[1]
        self._groups = np.vstack([np.eye(pools), np.ones(pools)])
        self._work = np.zeros((tasks, pools))
        np.add.at(self._work, (loads.task, loads.pool), loads.hours)
        self._hours = steady_hours(instance, instance.horizon, team.week_cap)
        self._caution = 1.0
        self._population = np.empty((_POPULATION, 2 * tasks), dtype=np.int64)
        self._scores = np.empty(_POPULATION)
        self._restart()

    def _restart(self) -> None:
        network, rng = self.instance.network, self._rng
        for events in self._population:
            stretch = rng.random()
            durations = network.shortest + np.rint(stretch * (network.longest - network.shortest))
            urgency = network.last[::2] - network.last[::2].min()
            events[::2] = urgency + rng.random(len(urgency)) * rng.random() * (1 + urgency.max())
            events[1::2] = events[::2] + durations
        self._scores[:] = np.inf
        self._stalled = 0

    def _capacity(self, groups: Floats) -> Floats:
        """Per day and group."""
        theta = self.instance.team.theta
        best = np.array([(theta * group).max(axis=1, initial=0.0) for group in groups])
        capacity: Floats = self._caution * (best @ self._hours).T
        return capacity

    def breed(self) -> Ints | None:
        """Run one round. Returns the shortest schedule so far, if it keeps the dates."""
        if self._stalled > _PATIENCE:
            self._restart()
        network, capacity = self.instance.network, self._capacity(self._groups)
        # Room past the horizon lets schedules that overrun it be ranked.
        beyond = np.tile(capacity.max(axis=0), (2 * len(capacity), 1))
        work = self._work @ self._groups.T
        resources = Resources(work, beyond[0], np.ascontiguousarray(np.vstack([capacity, beyond])))
        before = self._scores.min()
        births = max(_POPULATION // 4, int(1e6 / (len(work) * (len(work) + len(self._groups)))))
        seed = int(self._rng.integers(2**31))
        evolve(network, resources, self._population, self._scores, min(births, 1500), seed)
        self._stalled = self._stalled + 1 if self._scores.min() >= before else 0
        best = raised(network, self._population[np.argmin(self._scores)])
        return best if is_schedule(network, best) else None

    def learn(self, failed: Staffing) -> None:
        """Tighten the resources so that a schedule which could not be staffed is not bred again."""
        events, prices = failed.events, failed.day_price
        days = np.arange(prices.shape[1])
        running = (events[::2, None] <= days) & (days < events[1::2, None])
        demand = (self._work.T / np.maximum(1, events[1::2] - events[::2])) @ running
        scarce = np.where(demand > 0, prices, 0.0)
        groups = np.unique((scarce > 0.3 * scarce.max()).T, axis=0).astype(float)
        overbooked = (groups @ demand > self._capacity(groups)[: len(days)].T + 1e-6).any(axis=1)
        known = len(self._groups)
        self._groups = np.unique(np.vstack([self._groups, groups[overbooked]]), axis=0)
        if len(self._groups) <= known:  # the cause is an efficiency or a limit over many days
            self._caution *= 0.96
        self._scores[:] = np.inf
