"""The cheapest pooled hours for a schedule."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flexdash.solver.core.arrays import NO_HOURS, NO_ROWS, Flags, Floats, Ints
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.highs import Status, run_simplex
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.prices import Prices
from flexdash.solver.staffing.hours_lp import HoursLp

UNPRICED = 1e9  # the price of a pool's day on which no load may use it
_SHORTFALL_FACTOR = 30  # an uncovered hour costs this many of the dearest real ones
_SURE_SHORTFALL = 1e-3  # hours: less could be the LP's rounding
_REWARD = 1e-8  # of that price: enough to break a tie, and nothing more


@dataclass(frozen=True, eq=False)
class Staffing:
    """Pooled hours for one schedule."""

    events: Ints
    cost: float  # F, plus a penalty for any shortfall
    hours: Floats  # rows (actor, pool, day, hours)
    cover: Floats  # per load and day
    kept: Floats  # rows (actor, load, day, hours) already assigned, out of the two above
    shortfall: Floats  # per load
    day_price: Floats  # per pool and day: what one more hour of load would cost

    @property
    def complete(self) -> bool:
        return bool(self.shortfall.max(initial=0.0) <= 10 * NO_HOURS)


def shortfall_price(instance: Instance, prices: Prices) -> float:
    actors, pools = np.nonzero(instance.team.theta)
    dearest = (prices.per_band(instance.team)[-1, actors] / instance.team.theta[actors, pools]).max(
        initial=0.0
    )
    return _SHORTFALL_FACTOR * max(1.0, float(dearest))


class Staffer:
    """Staffs one schedule after another, each from the last one's basis.

    Loads may fall short at a high price, so that every schedule has a cost to improve on.
    """

    def __init__(
        self,
        instance: Instance,
        prices: Prices,
        first: Ints,
        last: Ints,
        wished: Floats = NO_ROWS,
    ) -> None:
        """Among equally cheap staffings, the one that keeps most of the `wished` rows wins."""
        self.instance, self._days = instance, int(last.max())
        self._lp = lp = HoursLp(instance, prices, np.arange(self._days + 1), first, last)
        self.penalty = shortfall_price(instance, prices)
        self._short = lp.allow_shortfall(self.penalty)
        self._wished, self._reward = wished, _REWARD * self.penalty
        self._kept = lp.reward(wished, self._reward) if len(wished) else np.zeros(0, np.int64)
        self._open = np.ones(len(lp.cover), dtype=bool)
        self._offered, self._values = np.ones(len(lp.hours), dtype=bool), np.zeros(0)
        self._start = 2 * instance.loads.task[lp.load]
        self._pool_place_cap = np.full(len(instance.pool_skill), np.inf)
        np.minimum.at(self._pool_place_cap, instance.loads.pool, instance.loads.place_cap)
        self._highs = lp.matrix.load(lp.constant)

    def staff(self, events: Ints, budget: Budget, below: float = math.inf) -> Staffing | None:
        """The cheapest staffing of a schedule, or None if it does not cost less than `below`."""
        lp, highs = self._lp, self._highs
        is_open = (events[self._start] <= lp.period) & (lp.period < events[self._start + 1])
        changed = np.flatnonzero(is_open != self._open)
        upper = lp.cover_cap[changed] * is_open[changed]
        highs.changeColsBounds(len(changed), lp.cover[changed], np.zeros(len(changed)), upper)
        spare = np.flatnonzero((is_open != self._open)[lp.spared])
        highs.changeColsBounds(
            len(spare), lp.spare[spare], 0.0 * spare, 1.0 * is_open[lp.spared[spare]]
        )
        self._open = is_open
        highs.setOptionValue("objective_bound", below)
        if run_simplex(highs, budget) != Status.kOptimal or highs.getObjectiveValue() >= below:
            return None
        solution = highs.getSolution()
        values, duals = np.array(solution.col_value), np.array([*solution.row_dual, 0.0])
        self._values = values
        cover = np.zeros((len(lp.covered), self._days))
        cover[lp.load, lp.period] = values[lp.cover]
        used = values[lp.hours] > NO_HOURS
        place_price = -duals[lp.headcount][self.instance.pool_skill] / self._pool_place_cap[:, None]
        return Staffing(
            events=events.copy(),
            cost=float(highs.getObjectiveValue() + self._reward * values[self._kept].sum()),
            hours=np.column_stack([lp.giver[used], values[lp.hours][used]]),
            cover=cover,
            kept=np.column_stack([self._wished[:, :3], values[self._kept]]),
            shortfall=values[self._short].sum(axis=0),
            day_price=np.where(lp.wanted, duals[lp.balance] + place_price, UNPRICED),
        )

    @property
    def givers(self) -> Ints:
        """Rows (actor, pool, day): the hours that can be given."""
        return self._lp.giver

    def offer_only(self, offered: Flags) -> None:
        """Per giver: whether their hours may be used from now on."""
        lp, changed = self._lp, np.flatnonzero(offered != self._offered)
        upper = lp.hours_cap[changed] * offered[changed]
        self._highs.changeColsBounds(len(changed), lp.hours[changed], 0.0 * upper, upper)
        self._offered = offered.copy()

    def hours_given(self) -> Floats:
        """Per giver, in the last staffing."""
        return self._values[self._lp.hours]

    def hours_savings(self) -> Floats:
        """Per giver: what one hour more would take off the cost of the last staffing."""
        saving = -np.array(self._highs.getSolution().col_dual)[self._lp.hours]
        return np.where(saving > 1e-6, saving, 0.0)

    def windows_to_blame(self, failed: Staffing) -> Iterator[tuple[Ints, Ints]]:
        """For the schedule just staffed, at no prices: per task, a first day and a day after the
        last. No schedule whose windows all lie within these can be staffed. Skills that share
        nobody are separate programmes, and each that falls short gives its own answer.

        By duality, opening a day to a load removes no more shortfall than its reduced cost times
        its hours. So windows may grow over all days that together could not remove the whole.
        """
        lp, events = self._lp, failed.events
        saving = np.maximum(-np.array(self._highs.getSolution().col_dual), 0) / self.penalty
        gain = saving[lp.cover] * lp.cover_cap
        gain[lp.spared] += saving[lp.spare]
        trade = trades(self.instance)[self.instance.loads.pool]
        allowances = np.bincount(trade, failed.shortfall) - _SURE_SHORTFALL
        for short in np.flatnonzero(allowances > 0):
            cells = np.flatnonzero(~self._open & (gain > 0) & (trade[lp.load] == short))
            day = lp.period[cells]
            event = self._start[cells] + (day >= events[self._start[cells]])
            total = np.bincount(event, gain[cells], len(events))
            order = np.argsort(total)
            matters = np.isin(event, order[np.cumsum(total[order]) >= allowances[short]])
            first, last = np.zeros(len(events), dtype=np.int64), np.full(len(events), self._days)
            np.maximum.at(first, event[matters], day[matters] + 1)
            np.minimum.at(last, event[matters], day[matters])
            yield first[::2], last[1::2]


def trades(instance: Instance) -> Ints:
    """Per pool: a number that it shares with all pools joined to it by a person or a skill."""
    serves, skill = instance.team.theta > 0, instance.pool_skill
    joined = (serves.T @ serves) | (skill[:, None] == skill)
    trade = np.arange(len(skill))
    while ((lowest := np.where(joined, trade, len(trade)).min(axis=1)) < trade).any():
        trade = lowest
    return trade
