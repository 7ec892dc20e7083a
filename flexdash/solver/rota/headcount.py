"""Mend the headcount rule where tidying cannot, by giving up places and staffing again.

With each load a pool of its own, the staffing LP has a column for every place. On a crowded day
only the fullest places stay open. Then the days whose closed places would save most are opened
again, a few at a time, to try another choice.
"""

import math
from dataclasses import replace

import numpy as np

from flexdash.solver.core.arrays import NO_HOURS, Flags, Floats, Ints
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.prices import prices
from flexdash.solver.rota.timesheet import part_within
from flexdash.solver.staffing.staffer import Staffer, Staffing, trades

_PLACES_TRIED = 150_000  # the LP's places, times the attempts at another choice
_PATIENCE = 12  # attempts in a row that save nothing
_SMALL_SHEET = 3000  # lines; up to here, all weeks are staffed again


def _to_staff_again(instance: Instance, sheet: Floats, crowded: set[tuple[int, int]]) -> Flags:
    """Per actor and day: those who work with the crowded skills, in the weeks around."""
    trade, weeks = trades(instance), instance.week_of
    again = np.zeros(instance.team.day_cap.shape, dtype=bool)
    for skill in {skill for skill, _ in crowded}:
        pools = np.isin(trade, trade[instance.pool_skill == skill])
        own = weeks[[day for other, day in crowded if other == skill]]
        days = np.isin(weeks, [own - 1, own, own + 1]) | (len(sheet) <= _SMALL_SHEET)
        again[np.ix_(instance.team.theta[:, pools].any(axis=1), days)] = True
    return again


class _Places:
    def __init__(self, part: Instance, events: Ints, budget: Budget, seed: int) -> None:
        self._events, self._budget, self._rng = events, budget, np.random.default_rng(seed)
        self._staffer = Staffer(part, prices(part, int(events.max())), events, events)
        actor, load, day = self._staffer.givers.T
        self._theta = part.team.theta[actor, load]
        keys, self._group = np.unique(
            part.pool_skill[load] * part.horizon + day, return_inverse=True
        )
        self._allowed = part.holders[keys // part.horizon]
        self.is_open = np.ones(len(actor), dtype=bool)

    def staff(self, below: float = math.inf) -> Staffing | None:
        self._staffer.offer_only(self.is_open)
        return self._staffer.staff(self._events, self._budget, below)

    def settle(self, below: float, chance: float) -> Staffing | None:
        """Close places until no day is crowded. `chance` blurs which count as the fullest."""
        while staffing := self.staff(below):
            hours = self._staffer.hours_given()
            crowded = np.bincount(self._group, hours > NO_HOURS, len(self._allowed)) > self._allowed
            if not crowded.any():
                return staffing
            # A third at a time, so that the others can adapt.
            days = self._rng.permutation(np.flatnonzero(crowded))
            places = np.flatnonzero(np.isin(self._group, days[: 1 + len(days) // 3]))
            size = (hours * self._theta)[places] * np.exp(self._rng.normal(0, chance, len(places)))
            places = places[np.lexsort((-size, self._group[places]))]
            group = self._group[places]
            rank = np.arange(len(places)) - np.searchsorted(group, group)
            self.is_open[places] = rank < self._allowed[group]
        return None

    def regrets(self) -> Floats:
        """Per skill and day: the most that opening one place could save."""
        regret = np.zeros(len(self._allowed))
        np.maximum.at(regret, self._group, self._staffer.hours_savings() * ~self.is_open)
        return regret

    def reopen(self, regret: Floats) -> None:
        count = min(int(np.count_nonzero(regret)), int(self._rng.integers(1, 4)))
        chosen = self._rng.choice(len(regret), count, replace=False, p=regret / regret.sum())
        self.is_open[np.isin(self._group, chosen)] = True


def restaffed(
    instance: Instance,
    events: Ints,
    sheet: Floats,
    crowded: set[tuple[int, int]],
    enough: float,
    seed: int,
    budget: Budget,
) -> Floats | None:
    """A timesheet that keeps the rule, if one is found. It stops at one that costs `enough`."""
    again = _to_staff_again(instance, sheet, crowded)
    actor, load, day = sheet[:, :3].astype(np.int64).T
    inside = again[actor, day]
    cover = sheet[:, 3] * instance.team.theta[actor, instance.loads.pool[load]]
    hours = np.bincount(load, cover * inside, len(instance.loads.hours)).astype(np.float64)
    part, live = part_within(instance, again, sheet[~inside], hours)
    part = replace(
        part,
        team=replace(part.team, theta=part.team.theta[:, part.loads.pool]),
        loads=replace(part.loads, pool=np.arange(len(live))),
        pool_skill=part.pool_skill[part.loads.pool],
    )
    places = _Places(part, events, budget, seed)
    best = places.settle(math.inf, 0.0)
    if best is None:
        return None
    regret, was_open = places.regrets(), places.is_open.copy()
    fruitless = 0
    for _ in range(5 + _PLACES_TRIED // len(was_open)):
        is_enough = best.complete and best.cost <= enough
        if is_enough or fruitless == _PATIENCE or not regret.any() or budget.seconds_left < 0.05:
            break
        places.reopen(regret)
        fruitless += 1
        if other := places.settle(best.cost + 1e-6, 1.0):
            fruitless *= other.cost > best.cost - 1e-3
            best, regret, was_open = other, places.regrets(), places.is_open.copy()
        places.is_open[:] = was_open
    if not best.complete:
        return None
    best.hours[:, 1] = live[best.hours[:, 1].astype(np.int64)]
    return np.vstack([sheet[~inside], best.hours])
