"""Give everyone their weekly rest, by closing days and staffing again."""

import numpy as np

from flexdash.solver.core.arrays import NO_HOURS, Flags, Floats, Ints
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.prices import prices
from flexdash.solver.core.rest import overworked
from flexdash.solver.rota.timesheet import day_totals, split, wished_rows
from flexdash.solver.staffing.staffer import Staffer

_SHARE_AT_ONCE = 4  # one in so many of a week's overworked people, so that the others can adapt


def _days_to_close(
    instance: Instance, daily: Floats, needed: Flags
) -> list[tuple[int, int]] | None:
    """Some (actor, day): light ones, on different days. None: someone can spare no day."""
    over, picks = overworked(instance.team, instance.week_of, daily), []
    for week in np.flatnonzero(over.any(axis=0)):
        actors, days = np.flatnonzero(over[:, week]), np.flatnonzero(instance.week_of == week)
        cells = np.ix_(actors, days)
        hours = np.where((daily[cells] > NO_HOURS) & ~needed[cells], daily[cells], np.inf)
        if np.isinf(hours).all(axis=1).any():
            return None
        for _ in range(1 + len(actors) // _SHARE_AT_ONCE):
            row, column = np.unravel_index(np.argmin(hours), hours.shape)
            picks.append((int(actors[row]), int(days[column])))
            hours[:, column] += hours[row, column]
            hours[row] = np.inf
    return picks


def rested(instance: Instance, events: Ints, sheet: Floats, budget: Budget) -> Floats | None:
    """A timesheet for the same windows that keeps the rule, if one is found."""
    daily = day_totals(instance, sheet)
    closed, needed = np.zeros((2, *daily.shape), dtype=bool)
    if not overworked(instance.team, instance.week_of, daily).any():
        return sheet
    price = prices(instance, int(events.max()))
    staffer = Staffer(instance, price, events, events, wished_rows(instance))
    actor, _, day = staffer.givers.T
    most = daily.size
    while picks := _days_to_close(instance, daily, needed):
        picks, trial = picks[:most], closed.copy()
        cells = tuple(np.transpose(picks))
        trial[cells] = True
        staffer.offer_only(~trial[actor, day])
        staffing = staffer.staff(events, budget)
        if staffing and staffing.complete:
            closed, daily, most = trial, day_totals(instance, staffing.hours), 2 * len(picks)
            if not overworked(instance.team, instance.week_of, daily).any():
                return split(instance, staffing.hours, staffing.cover, staffing.kept)
        else:
            needed[cells], most = len(picks) == 1, max(1, len(picks) // 2)
    return None
