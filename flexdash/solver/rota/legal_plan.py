"""Turn a pooled staffing into a plan that keeps every rule, the headcount included."""

import math
from contextlib import suppress

import numpy as np

from flexdash.domain.plan import Plan
from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.budget import Budget, OutOfTime
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.prices import prices
from flexdash.solver.model.pooled import PooledModel
from flexdash.solver.rota.crews import tidied
from flexdash.solver.rota.equals import shared_out
from flexdash.solver.rota.headcount import restaffed
from flexdash.solver.rota.idle_days import trimmed
from flexdash.solver.rota.timesheet import cost_of, crowded_days, split, to_plan, wished_rows
from flexdash.solver.staffing.staffer import Staffer, Staffing

_MOVES_PER_LINE, _FEWEST_MOVES, _MOST_MOVES = 100, 20, 100_000  # of tidying
_MOST_PERSON_DAYS = 10_000  # past this, the LP of real people is slow
_CLOSE_ENOUGH = 2e-5  # of the wages


def staff(instance: Instance, events: Ints, budget: Budget) -> Staffing | None:
    return Staffer(instance, prices(instance, int(events.max())), events, events).staff(
        events, budget
    )


def timesheet_of(instance: Instance, staffing: Staffing, budget: Budget) -> Floats | None:
    """`staffing` is of the merged team; real people get their hours here."""
    events, wished = staffing.events, wished_rows(instance)
    is_large = np.count_nonzero(instance.team.theta) * events.max() > _MOST_PERSON_DAYS
    if instance.merged is not instance and is_large and not len(wished):
        return split(instance, shared_out(instance, staffing.hours), staffing.cover)
    if instance.merged is not instance or len(wished):
        staffer = Staffer(instance, prices(instance, int(events.max())), events, events, wished)
        real = staffer.staff(events, budget)
        if real is None or not real.complete:
            return None
        staffing = real
    return split(instance, staffing.hours, staffing.cover, staffing.kept)


def sheet_from(model: PooledModel, values: Floats) -> Floats:
    pooled, cover, assigned = model.hours(values)
    return np.vstack([split(model.instance, pooled, cover), assigned])


def realise(instance: Instance, events: Ints, sheet: Floats, seed: int, budget: Budget) -> Floats:
    """A tidier timesheet for these windows, which keeps the headcount rule if a way is found."""
    moves = min(_MOVES_PER_LINE, _MOST_MOVES // max(1, len(sheet)))
    sheet = tidied(instance, events, sheet, moves, seed, budget)
    crowded, before = crowded_days(instance, sheet), math.inf
    # Tidying costs nothing, so go on with it while it makes quick progress.
    while 0 < len(crowded) <= before / 2:
        moves = max(3 * moves if before == math.inf else moves, _FEWEST_MOVES)
        sheet = tidied(instance, events, sheet, moves, seed + len(crowded), budget)
        crowded, before = crowded_days(instance, sheet), len(crowded)
    if not crowded:
        return sheet
    wages = float(sheet[:, 3] @ instance.team.rate[sheet[:, 0].astype(np.int64)])
    enough = cost_of(instance, int(events.max()), sheet) + _CLOSE_ENOUGH * wages
    with suppress(OutOfTime):
        if (
            mended := restaffed(instance, events, sheet, crowded, enough, seed, budget)
        ) is not None:
            return mended
    return sheet


def finished_plan(instance: Instance, events: Ints, sheet: Floats) -> Plan:
    return to_plan(instance, trimmed(instance, events, sheet), sheet)
