"""Find short schedules when capacity, not price, is what binds.

People with several skills are not a fixed resource per skill. So each *group* of pools is a
resource, with the hours of everyone who can serve any of them. Groups are added as the staffing
LP shows them to be overbooked.
"""

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import is_schedule
from flexdash.solver.kernels.breeding import links_of, new_child
from flexdash.solver.kernels.serial_schedules import BITS, FULL, GUARDS, PER_WORD, Resources, evolve
from flexdash.solver.search.levelling import steady_hours
from flexdash.solver.search.lineage import Lineage
from flexdash.solver.staffing.staffer import Staffing

_POPULATION = 60
_TASKS_PER_ROUND = 100_000  # placed, which is a few hundredths of a second
_MODES = 4  # durations tried for a task


def is_rigid(instance: Instance) -> bool:
    """Whether most of the work has a daily rate that leaves its window no room."""
    loads = instance.loads
    rigid = loads.hours >= 0.9 * loads.day_cap * instance.network.longest[loads.task]
    return bool(loads.hours[rigid].sum() > 0.5 * loads.hours.sum())


def _packed(amounts: Ints) -> Ints:
    """The last axis, a resource in each cell, as words of several resources."""
    spare = [(0, 0)] * (amounts.ndim - 1) + [(0, -amounts.shape[-1] % PER_WORD)]
    words = np.pad(amounts, spare).reshape(*amounts.shape[:-1], -1, PER_WORD)
    packed: Ints = (words << BITS * np.arange(PER_WORD)).sum(axis=-1)
    return packed


class Packer:
    def __init__(self, instance: Instance, rng: np.random.Generator) -> None:
        self.instance, self._rng = instance, rng
        team, loads, network = instance.team, instance.loads, instance.network
        tasks, pools = len(network.shortest), team.theta.shape[1]
        self._groups = np.eye(pools)
        if (np.count_nonzero(team.theta, axis=1) > 1).any():
            self._groups = np.vstack([self._groups, np.ones(pools)])
        self._work = np.zeros((tasks, pools))
        np.add.at(self._work, (loads.task, loads.pool), loads.hours)
        self._hours = steady_hours(instance, instance.horizon, team.week_cap)
        self._caution = 1.0
        self._resources = self._as_resources()
        self._links, self._child = links_of(network), new_child(network.last[::2])
        self._best = network.first.copy()
        choices = np.where(network.shortest < network.longest, _MODES, 1)
        self._lineage = Lineage(instance, choices, _POPULATION, rng)

    def _as_resources(self) -> Resources:
        network, capacity = self.instance.network, self._capacity(self._groups)
        peak = np.maximum(capacity.max(axis=0), 1e-9)
        durations = np.rint(np.linspace(network.shortest, network.longest, _MODES, axis=1))
        rates = (self._work @ self._groups.T)[:, None] / np.maximum(durations, 1)[:, :, None]
        need = np.floor(FULL * np.minimum(rates / peak, 1)).astype(np.int64)
        # Room past the horizon lets schedules that overrun it be ranked.
        room = np.vstack(
            [np.ceil(FULL * (capacity / peak)), np.full((2 * len(capacity), len(peak)), FULL)]
        )
        words = _packed(room.astype(np.int64)).T | GUARDS
        return Resources(
            durations.astype(np.int64, order="C"),
            np.ascontiguousarray(_packed(need)),
            np.ascontiguousarray(words),
        )

    def _capacity(self, groups: Floats) -> Floats:
        """Per day and group."""
        theta = self.instance.team.theta
        best = np.array([(theta * group).max(axis=1, initial=0.0) for group in groups])
        capacity: Floats = self._caution * (best @ self._hours).T
        return capacity

    def breed(self) -> Ints | None:
        """Run one round. Returns the shortest schedule so far, if it keeps the dates."""
        network, length = self.instance.network, int(self._best.max())
        state = self._resources, self._lineage.next_round(length), self._child, self._best
        births, seed = max(2, _TASKS_PER_ROUND // len(network.shortest)), self._rng.integers(2**31)
        evolve(self._links, links_of(network, back_from=length), *state, births, int(seed))
        return self._best.copy() if is_schedule(network, self._best) else None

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
        self._resources = self._as_resources()
        self._lineage.population.scores[:] = np.inf
