"""Build a legal plan task by task with real people. No LP is needed, so it takes milliseconds."""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints, group_starts
from flexdash.solver.core.instance import Instance, weeks_of
from flexdash.solver.core.network import is_schedule
from flexdash.solver.core.rest import resting
from flexdash.solver.core.team import Team, make_team
from flexdash.solver.kernels.allowances import Allowances, allowances_of
from flexdash.solver.kernels.breeding import Child, Links, links_of, new_child
from flexdash.solver.kernels.construction import PASSES, Ledger, Workforce, construct
from flexdash.solver.rota.timesheet import cost_of


class Draft(NamedTuple):
    events: Ints
    sheet: Floats


def _members(instance: Instance, team: Team) -> tuple[Ints, Ints]:
    """Per pool: first those who are best at it, and of those the ones least needed elsewhere."""
    theta, loads = team.theta, instance.loads
    scarcity = np.bincount(loads.pool, loads.hours, len(theta.T)) / np.maximum(theta.sum(0), 1e-9)
    claims = theta * scarcity
    elsewhere = claims.sum(axis=1, keepdims=True) - claims
    is_own = (theta > 0) & (
        theta >= np.minimum(theta.max(1, initial=0)[:, None], theta.max(0, initial=0))
    )
    keys = np.stack([np.round(elsewhere, 6), -theta, ~is_own])
    members = np.lexsort(keys, axis=0).T
    pools = np.arange(len(members))
    first = keys[:, members[:, 0], pools][:, None] if len(theta) else keys
    equals = np.maximum((keys == first).all(axis=0).sum(axis=0), 1)
    return members, np.column_stack([equals, is_own.sum(axis=0), (theta > 0).sum(axis=0)])


def _workforce(instance: Instance) -> tuple[Workforce, int]:
    """Also returns the most cells that a task has."""
    # The calendar runs on past the horizon, so that plans which overrun it can be ranked.
    week_of = weeks_of(instance.scenario, 3 * instance.horizon // 2 + 5)
    team = make_team(instance.project, instance.scenario, week_of, instance.team.theta)
    team = resting(team, week_of)
    loads, longest = instance.loads, np.minimum(instance.network.longest, len(week_of))
    members, sizes = _members(instance, team)
    loads_of = group_starts(loads.task, len(longest))
    cells = np.concatenate(
        [[0], np.cumsum(np.maximum(sizes[loads.pool, 2], 1) * longest[loads.task])]
    )
    force = Workforce(
        loads_of=loads_of,
        hours=loads.hours,
        rate_cap=loads.day_cap,
        pool=loads.pool,
        cells=cells[:-1] - cells[loads_of[loads.task]],
        skill=instance.pool_skill,
        members=np.ascontiguousarray(members),
        sizes=np.ascontiguousarray(sizes),
        theta=np.ascontiguousarray(team.theta),
        rate=team.rate,
        premium=team.band_pay[:, -1] - 1,
        longest_day=team.day_cap.max(axis=1),
        places=instance.holders * instance.scenario.headcount_rule,
        allowed=allowances_of(team, week_of),
    )
    return force, int(np.diff(cells[loads_of]).max())


class Builder:
    """Safe to share between threads: all that changes is in the ledgers that it hands out."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.links = instance, links_of(instance.network)
        self.force, self._cells = _workforce(instance)

    def new_ledger(self) -> Ledger:
        force, instance = self.force, self.instance
        load_days = int(instance.network.longest[instance.loads.task].sum())
        return Ledger(
            left=Allowances._make(array.copy() for array in force.allowed),
            filled=np.zeros((len(force.places), len(force.allowed.week_of)), dtype=np.int64),
            # Each line ends a person's day, their normal hours, or a load's day.
            lines=np.empty((2 * force.allowed.day.size + load_days + 1, 5)),
            counts=np.zeros(3, dtype=np.int64),
            wages=np.zeros(1),
            wanted=np.zeros(len(force.hours)),
            has_place=np.zeros(self._cells, dtype=np.int64),
            covered=np.zeros(self._cells),
            turn=np.zeros(len(force.skill), dtype=np.int64),
        )

    def build(self, child: Child, links: Links | None = None) -> Draft | None:
        """None: it breaks a date, or overruns the horizon."""
        ledger = self.new_ledger()
        if not construct(
            (links or self.links)._replace(may_overrun=False), self.force, ledger, child
        ):
            return None
        if not is_schedule(self.instance.network, child.events):
            return None
        lines = ledger.lines[: ledger.counts[0]]
        shape = len(self.force.rate), len(self.force.hours), self.instance.horizon
        keys = np.ravel_multi_index(tuple(lines[:, :3].astype(np.int64).T), np.maximum(shape, 1))
        _, first, line = np.unique(keys, return_index=True, return_inverse=True)
        sheet = np.column_stack([lines[first, :3], np.bincount(line, lines[:, 3])])
        return Draft(child.events.copy(), sheet)

    def _best(self, keys: Ints, links: Links | None = None) -> Draft | None:
        built = (self.build(new_child(keys, haste), links) for haste in range(PASSES))
        return min(
            (draft for draft in built if draft),
            key=lambda draft: cost_of(self.instance, int(draft.events.max()), draft.sheet),
            default=None,
        )

    def first_draft(self) -> Draft | None:
        """The most urgent task first. Where tasks may wait, only a date can make this fail, or a
        task whose loads compete so closely for the same people that it takes an LP to staff it."""
        network = self.instance.network
        return self._best(network.last[::2]) or self._best(network.last[1::2])

    def timesheet(self, events: Ints) -> Floats | None:
        """For given windows, the one that ends soonest first."""
        days, no_links = events[1::2] - events[::2], np.zeros_like(self.links.into)
        fixed = Links(no_links, self.links.source, self.links.lag, events, events, days, days)
        draft = self._best(events[1::2], fixed)
        return None if draft is None else draft.sheet
