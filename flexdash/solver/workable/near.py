"""The plan that changes least from an earlier one, at a cost close to the best."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from flexdash.domain.plan import Plan
from flexdash.domain.solution import Solution
from flexdash.solver.core.arrays import Ints
from flexdash.solver.core.budget import Budget, OutOfTime
from flexdash.solver.core.highs import on_own_thread
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import (
    hurried,
    is_schedule,
    lowered,
    narrowed,
    raised,
    settled,
    widened,
)
from flexdash.solver.core.prices import prices
from flexdash.solver.rota.builder import Draft
from flexdash.solver.rota.legal_plan import realise, staff, timesheet_of
from flexdash.solver.rota.timesheet import cost_of, rows_of, to_plan, wished_rows
from flexdash.solver.staffing.staffer import Staffer, Staffing
from flexdash.solver.workable.annealer import Annealer
from flexdash.solver.workable.passes import at_same_prices, audited, held

_REACH = 7  # days that an event may go from where either plan has it
_CHANGES = (1, 2, 3, 5)  # days
_TRIALS_PER_STEP, _MOST_STEPS = 40, 60
_MOVES_PER_LINE = 1000
_FOR_SHIFTS = (0.0, 0.4, 0.8)  # shares of the allowance held back for what the LP cannot see


class _Priced(NamedTuple):
    value: float  # with a penalty for any shortfall
    staffing: Staffing


class _Windows:
    """Looks for a cheap enough schedule that moves few tasks, pricing each by the staffing LP."""

    def __init__(self, exact: Instance, anchor: Ints, best: Ints, budget: Budget) -> None:
        self.instance, self.anchor, self.budget = exact.merged, anchor, budget
        self.start, self._best = settled(exact.network, anchor), best
        ends = np.sort([self.start, best], axis=0)
        self.network = narrowed(exact.network, ends[0] - _REACH, ends[1] + _REACH)
        price = prices(self.instance, int(best.max()))
        self._staffer = Staffer(self.instance, price, self.network.first, self.network.last)

    def moved(self, events: Ints) -> tuple[int, int]:
        """Tasks, and then days."""
        days = np.abs(events - self.anchor)
        return int(np.count_nonzero(days[::2] + days[1::2])), int(days.sum())

    def priced(self, events: Ints) -> _Priced:
        staffing = self._staffer.staff(events, self.budget)
        if staffing is None:
            raise OutOfTime  # HiGHS gave up: go on with what has been found
        cost = cost_of(self.instance, int(events.max()), staffing.hours)
        return _Priced(cost + self._staffer.penalty * staffing.shortfall.sum(), staffing)

    def _with(self, events: Ints, task: int, start: int, finish: int) -> Iterator[Ints]:
        """One task given these days, and the others pushed no further than they must be."""
        wish = events.copy()
        wish[2 * task : 2 * task + 2] = start, finish
        network = self.network
        for trial in (raised(network, wish), lowered(network, wish)):
            trial = hurried(network, trial)
            if (trial != events).any() and is_schedule(network, trial):
                yield trial

    def _widened(self, events: Ints) -> Ints:
        """A task that has moved anyway may as well take all the room that the others leave."""
        is_free = np.repeat((events != self.anchor).reshape(-1, 2).any(axis=1), 2)
        last = np.where(is_free, np.minimum(self.network.last, events.max()), events)
        network = self.network._replace(
            first=np.where(is_free, self.network.first, events), last=last
        )
        return widened(network, events)

    def _promise(self, now: Staffing, events: Ints) -> float:
        """What the days gained could save at today's prices, less what the days lost cost."""
        loads, gain = self.instance.loads, 0.0
        changed = (events != now.events).reshape(-1, 2).any(axis=1)
        for load in np.flatnonzero(changed[loads.task]):
            price = np.minimum(now.day_price[loads.pool[load]], self._staffer.penalty)
            for sign, days in ((1, now.events), (-1, events)):
                start, finish = days[2 * loads.task[load] : 2 * loads.task[load] + 2]
                cheapest = np.append(np.sort(price[start:finish]), self._staffer.penalty)
                pace = np.append(np.full(finish - start, loads.one_place[load]), np.inf)
                pace = np.maximum(pace, loads.hours[load] / max(1, finish - start))
                taken = np.diff(np.minimum(np.cumsum(pace), loads.hours[load]), prepend=0)
                gain += sign * float(cheapest @ taken)
        return gain

    def _trials(self, now: Staffing) -> list[Ints]:
        events, found = now.events, dict[bytes, Ints]()
        count = self.moved(events)[0]
        last = np.flatnonzero(events[1::2] == events.max())
        for task in {*self.instance.loads.task.tolist(), *last.tolist()}:
            self.budget.check()
            start, finish = events[2 * task : 2 * task + 2]
            windows = [x for n in _CHANGES for x in ((start, finish + n), (start - n, finish))]
            for window in (*windows, (self._best[2 * task], self._best[2 * task + 1])):
                for trial in self._with(events, task, *window):
                    found |= {x.tobytes(): x for x in (trial, self._widened(trial))}

        def worth(trial: Ints) -> float:
            return self._promise(now, trial) / max(0.3, self.moved(trial)[0] - count)

        trials = sorted(found.values(), key=worth, reverse=True)
        # Prices of hours say nothing of what another length would save.
        ends = {int(trial.max()): trial for trial in reversed(trials)}
        sooner = hurried(self.network, lowered(self.network, np.minimum(events, events.max() - 1)))
        shorter = [sooner] if is_schedule(self.network, sooner) else []
        return [*trials[:_TRIALS_PER_STEP], *ends.values(), *shorter]

    def from_anchor(self, ceiling: float) -> Ints | None:
        """Make the move that saves most for each task that it disturbs, until that is enough."""
        now = self.priced(self.start)
        for _ in range(_MOST_STEPS):
            if now.value <= ceiling and now.staffing.complete:
                return now.staffing.events
            count, best, most = self.moved(now.staffing.events)[0], None, 1e-3
            for trial in self._trials(now.staffing):
                other = self.priced(trial)
                gain = now.value - max(other.value, ceiling - 1e-2)
                if (worth := gain / max(0.3, self.moved(trial)[0] - count)) > most:
                    best, most = other, worth
            if best is None:
                break
            now = best
        return None

    def drawn_back(self, events: Ints, ceiling: float) -> Iterator[Ints]:
        """Put one task after another back, while the cost allows."""
        improved = True
        while improved:
            improved = False
            for task in np.flatnonzero((events != self.anchor).reshape(-1, 2).any(axis=1)).tolist():
                own, old = events[2 * task : 2 * task + 2], self.anchor[2 * task : 2 * task + 2]
                windows = old, (old[0], own[1]), (own[0], old[1]), own + np.sign(old - own)
                for trial in (x for window in windows for x in self._with(events, task, *window)):
                    if self.moved(trial)[0] < self.moved(events)[0]:
                        trial = self._widened(trial)
                    if self.moved(trial) < self.moved(events):
                        value, staffing = self.priced(trial)
                        if value <= ceiling and staffing.complete:
                            events, improved = trial, True
                            yield events
                            break


def _schedules(
    exact: Instance, anchor: Ints, best: Ints, ceiling: float, budget: Budget
) -> list[Ints]:
    """Those found under the ceiling, the nearest first."""
    windows, found = _Windows(exact, anchor, best, budget.share(0.6)), list[Ints]()
    with suppress(OutOfTime):
        if (events := windows.from_anchor(ceiling)) is not None:
            found.append(events)
    windows.budget = budget
    for events in [*found, best]:
        if found and windows.moved(found[0]) == windows.moved(windows.start):
            break
        found.append(events)
        with suppress(OutOfTime):
            for nearer in windows.drawn_back(events, ceiling):
                found[-1] = nearer
    return sorted({x.tobytes(): x for x in found}.values(), key=windows.moved)


def _beginnings(
    instance: Instance, exact: Instance, events: Ints, seed: int, budget: Budget
) -> Iterator[Draft]:
    """The earlier hours as they were; and, should mending those cost too much, the LP's."""
    rows = wished_rows(instance)
    actor, _, day = rows[:, :3].astype(np.int64).T
    yield Draft(events, rows[instance.team.day_cap[actor, day] > 0])
    staffing = staff(exact.merged, events, budget)
    sheet = timesheet_of(exact, staffing, budget) if staffing and staffing.complete else None
    if sheet is None:
        return
    plan = to_plan(exact, events, realise(exact, events, sheet, seed, budget.share(0.2)))
    draft = Draft(events, rows_of(instance, plan))
    for network in (held(instance, events), at_same_prices(instance, events, may_grow=True)):
        annealer = Annealer(instance, network, draft, seed)
        if not annealer.is_legal:
            annealer.mend(_MOVES_PER_LINE, budget.share(0.15))
        if annealer.is_legal and (found := annealer.cheapest(_MOVES_PER_LINE, budget.share(0.2))):
            yield _drawn_in(instance, found, events)
            return


def _drawn_in(instance: Instance, draft: Draft, wish: Ints) -> Draft:
    """The same work, in the windows nearest to `wish` that hold it."""
    network, start = instance.network, 2 * instance.loads.task[draft.sheet[:, 1].astype(np.int64)]
    earliest, latest = network.first.copy(), network.last.copy()
    np.minimum.at(latest, start, draft.sheet[:, 2].astype(np.int64))
    np.maximum.at(earliest, start + 1, draft.sheet[:, 2].astype(np.int64) + 1)
    events = raised(network, np.clip(wish, raised(network, earliest), lowered(network, latest)))
    return Draft(events, draft.sheet) if is_schedule(network, events) else draft


def _staffed(
    instance: Instance, exact: Instance, events: Ints, best: Solution, seed: int, budget: Budget
) -> Solution | None:
    """A plan with these windows, which keeps as many of the earlier hours as the leeway allows."""
    ceiling = best.value + 0.99 * best.leeway + 1e-6
    for beginning in _beginnings(instance, exact, events, seed, budget):
        annealer = Annealer(instance, held(instance, beginning.events), beginning, seed)
        draft = annealer.easiest(ceiling, _MOVES_PER_LINE, budget.share(0.35))
        if draft and (found := audited(best, to_plan(instance, *draft))):
            return found
    return None


@on_own_thread
def nearest(
    instance: Instance, exact: Instance, best: Solution, near: Plan, seed: int, budget: Budget
) -> Solution:
    """`best` is returned if nothing nearer is found within its leeway."""
    best = replace(best, stays_close=True)
    ceiling = best.value + best.leeway + 1e-5
    same = audited(best, near) if near.length <= best.horizon else None
    if same and same.value <= ceiling:
        return same
    instance, exact = replace(instance, near=near), replace(exact, near=near)
    anchor, own = instance.events_of(near), instance.events_of(best.require_plan())
    if not len(instance.loads.hours):
        events = settled(instance.network, anchor)
        found = audited(best, to_plan(instance, events, np.zeros((0, 4))))
        return found if found and found.value <= ceiling else best
    # The relaxed problem may weigh a day differently.
    shift = (exact.day_weight - instance.day_weight) * own.max()
    tried = set()
    with suppress(OutOfTime):
        for share in _FOR_SHIFTS:
            limit = ceiling + shift - (0.01 + share) * best.leeway
            for events in _schedules(exact, anchor, own, limit, budget.share(0.5)):
                if events.tobytes() not in tried:
                    tried.add(events.tobytes())
                    found = _staffed(instance, exact, events, best, seed, budget)
                    if found and found.value <= ceiling:
                        return found
    return best
