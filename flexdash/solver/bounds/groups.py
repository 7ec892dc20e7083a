"""The groups of pools that contend for people, as the contention kernels read them.

Someone with several skills is not a fixed resource of any one. So each weighing of the pools is a
resource, to which a person's hour adds the most it could cover of any of them. No plan overfills
such a resource, whatever the weights. More are added as the staffing LP shows them overbooked.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints, group_starts
from flexdash.solver.core.instance import COVERED, Instance
from flexdash.solver.core.network import Network
from flexdash.solver.kernels.allowances import add_most_hours, allowances_of
from flexdash.solver.kernels.contention import UNLINKED, Groups
from flexdash.solver.kernels.learning import Arcs
from flexdash.solver.staffing.staffer import UNPRICED

_MOST_TASKS = 600  # the rules take time with the square of a group's tasks
_MOST_CELLS = 16_000_000  # in the tables of capacity, at 4 bytes each
_MOST_GROUPS = 64
_MARGIN = 1e-3  # hours: far more than rounding, so that no legal plan is cut off


class _Group(NamedTuple):
    work: Floats  # per task
    rate: Floats
    capacity: Floats  # per first day and day after the last


def is_within_reach(instance: Instance, days: int) -> bool:
    small = len(instance.network.shortest) <= _MOST_TASKS and 2 * (days + 1) ** 2 <= _MOST_CELLS
    return small and days > 0 and len(instance.loads.hours) > 0


def _views(network: Network) -> tuple[Ints, Ints]:
    """Per side and event: its view, and its offset from it."""
    fixed, events = network.shortest == network.longest, np.arange(len(network.first))
    shares = np.repeat(fixed, 2) & (events % 2 == 1)
    view, offset = 2 * (np.cumsum(~shares) - 1), shares * np.repeat(network.shortest, 2)
    return np.stack([view, view[events ^ 1] + 1]), np.stack([offset, -offset[events ^ 1]])


def _arcs(network: Network, view: Ints, offset: Ints) -> Arcs:
    target = np.repeat(np.arange(len(view)), np.diff(network.into))
    lag = network.source_lag + offset[network.source] - offset[target]
    arcs = np.column_stack([view[network.source], view[target], lag])
    arcs = arcs[arcs[:, 0] != arcs[:, 1]]
    arcs = np.vstack([arcs, arcs[:, [1, 0, 2]] + [1, 1, 0]])
    source, target, lag = arcs[np.argsort(arcs[:, 0], kind="stable")].T.copy()
    return Arcs(group_starts(source, int(view.max()) + 2), target, lag)


class Contention:
    """For plans of up to `days` days."""

    def __init__(self, instance: Instance, days: int) -> None:
        self.instance, self.days = instance, days
        self._allowed = allowances_of(instance.team, instance.week_of)
        self._view, self._offset = _views(instance.network)
        self.arcs = _arcs(instance.network, self._view[0], self._offset[0])
        self._most = min(_MOST_GROUPS, _MOST_CELLS // (days + 1) ** 2)
        self._groups: list[_Group] = []
        self._weighings: set[bytes] = set()
        self._add_first_groups()
        self.groups = self._as_arrays()

    def _add_first_groups(self) -> None:
        """Each pool, the whole team, and each skill's places: the fullest, if not all fit."""
        instance, loads, theta = self.instance, self.instance.loads, self.instance.team.theta
        weighings = list(np.eye(len(theta.T)))
        if (np.count_nonzero(theta, axis=1) > 1).any():
            weighings.append(np.ones(len(theta.T)))
        hours = instance.team.normal_week
        ranked: list[tuple[float, Floats | int]] = [
            (
                float(loads.hours @ x[loads.pool])
                / max(1e-9, float(hours @ (theta * x).max(axis=1))),
                x,
            )
            for x in weighings
        ]
        skill = instance.pool_skill[loads.pool]
        part_days = np.unique(skill[loads.hours % loads.one_place > 0]).tolist()
        for k in part_days if instance.scenario.headcount_rule else ():
            places = np.ceil(loads.hours / loads.one_place)[skill == k].sum()
            ranked.append((places / max(1, 5 * instance.holders[k]), k))
        for _, what in sorted(ranked, key=lambda item: -item[0])[: self._most]:
            self._groups.append(self._places(what) if isinstance(what, int) else self._hours(what))

    def _per_task(self, per_load: Floats) -> Floats:
        tasks = len(self.instance.network.shortest)
        return np.bincount(self.instance.loads.task, per_load, tasks).astype(np.float64)

    def _least_daily_hours(self) -> Floats:
        loads = self.instance.loads
        other_days = self.instance.network.longest[loads.task] - 1
        return np.maximum(loads.hours - loads.day_cap * other_days, 0)

    def _hours(self, weights: Floats) -> _Group:
        loads, capacity = self.instance.loads, np.zeros((self.days + 1, self.days + 1))
        self._weighings.add(weights.tobytes())
        worth = (self.instance.team.theta * weights).max(axis=1)
        for actor in np.flatnonzero(worth):
            add_most_hours(self._allowed, int(actor), float(worth[actor]), capacity)
        work, rate = (x * weights[loads.pool] for x in (loads.hours, self._least_daily_hours()))
        return _Group(self._per_task(work), self._per_task(rate), capacity)

    def _places(self, skill: int) -> _Group:
        loads, days = self.instance.loads, np.arange(self.days + 1.0)
        own = self.instance.pool_skill[loads.pool] == skill
        work, rate = (
            self._per_task(own * np.maximum(np.ceil((hours - COVERED) / loads.one_place), 0))
            for hours in (loads.hours, self._least_daily_hours())
        )
        return _Group(work, rate, np.triu(days - days[:, None]) * self.instance.holders[skill])

    def _as_arrays(self) -> Groups:
        work, rate = (np.array([group[part] for group in self._groups]) for part in (0, 1))
        group, task = np.nonzero(work)
        task = task[np.lexsort((-work[group, task], -rate[group, task], group))]
        capacity = np.empty((len(work), self.days + 1, self.days + 1), dtype=np.float32)
        for table, source in zip(capacity, self._groups, strict=True):
            table[:] = (source.capacity + source.capacity.T) * (1 + 1e-6) + _MARGIN
        return Groups(
            views=self._view,
            offset=self._offset,
            members_of=group_starts(group, len(work)),
            task=task,
            work=work[group, task],
            rate=rate[group, task],
            capacity=capacity,
            daily=np.diagonal(capacity, 1, 1, 2).astype(np.float64, order="C"),
            is_rigid=rate @ self.instance.network.longest > 0.9 * work.sum(axis=1),
        )

    def learn(self, events: Ints, day_price: Floats) -> None:
        """Add the groups that an unstaffable schedule overfills, of those its prices point to."""
        prices = np.where(day_price < UNPRICED, day_price, 0)
        prices = prices[:, prices.max(axis=0) > 1e-6]
        weighings = np.round(np.maximum(prices, 0) / prices.max(axis=0, initial=1e-6), 3).T
        known = len(self._groups)
        for weights in np.unique(weighings, axis=0):
            if len(self._groups) < self._most and weights.tobytes() not in self._weighings:
                group = self._hours(weights)
                if _is_overfilled(group, events):
                    self._groups.append(group)
                else:
                    self._weighings.remove(weights.tobytes())
        if len(self._groups) > known:
            self.groups = self._as_arrays()

    @cached_property
    def gaps(self) -> Ints:
        """Per two events: the least days that the links put between them."""
        network = self.instance.network
        gaps = np.full((len(network.first),) * 2, 2 * UNLINKED)
        np.fill_diagonal(gaps, 0)
        for start in range(0, len(gaps), 2):
            for event in (start, start + 1, start):
                arcs = slice(network.into[event], network.into[event + 1])
                by_arc = gaps[network.source[arcs]] + network.source_lag[arcs, None]
                gaps[event] = np.maximum(gaps[event], by_arc.max(axis=0))
        return np.ascontiguousarray(np.where(gaps > -self.days, gaps, UNLINKED).T)


def _is_overfilled(group: _Group, events: Ints) -> bool:
    starts, finishes = events[::2], events[1::2]
    firsts, stops, days = np.unique(starts), np.unique(finishes), np.arange(events.max())
    inside = ((starts >= firsts[:, None]) * group.work) @ (finishes[:, None] <= stops)
    daily = group.rate @ ((starts[:, None] <= days) & (days < finishes[:, None]))
    return bool(
        (inside > group.capacity[np.ix_(firsts, stops)] + 2 * _MARGIN).any()
        or (daily > group.capacity[days, days + 1] + 2 * _MARGIN).any()
    )
