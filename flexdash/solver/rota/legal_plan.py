"""Turn a pooled staffing into a plan that keeps every rule, the headcount included."""

import math

import numpy as np

from flexdash.domain.plan import Plan
from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import narrowed
from flexdash.solver.core.prices import prices
from flexdash.solver.model.pooled import PooledModel
from flexdash.solver.rota.crews import tidied
from flexdash.solver.rota.idle_days import trimmed
from flexdash.solver.rota.timesheet import crowded_days, split, to_plan, wished_rows
from flexdash.solver.staffing import Staffer, Staffing

# Tidying moves for each line of the timesheet, and in all.
_EFFORTS = ((100, 100_000), (300, 2_000_000), (2000, 10_000_000))


def staff(instance: Instance, events: Ints, budget: Budget) -> Staffing | None:
    return Staffer(instance, prices(instance, int(events.max())), events, events).staff(
        events, budget
    )


def timesheet_of(instance: Instance, staffing: Staffing, budget: Budget) -> Floats | None:
    """`staffing` is of the merged team; real people get their hours here."""
    events, wished = staffing.events, wished_rows(instance)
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


def uncrowded(instance: Instance, events: Ints, sheet: Floats, seed: int, budget: Budget) -> Floats:
    """Tidy, harder and harder, while that removes breaches of the headcount rule."""
    crowded = math.inf
    for per_line, most in _EFFORTS:
        moves = min(per_line, most // max(1, len(sheet)))
        sheet = tidied(instance, events, sheet, moves, seed + per_line, budget)
        before, crowded = crowded, len(crowded_days(instance, sheet))
        if crowded in (0, before):
            break
    return sheet


def realise(
    instance: Instance, events: Ints, sheet: Floats, below: float, seed: int, budget: Budget
) -> Floats | None:
    """A timesheet for these windows that keeps the headcount rule, if one is found under `below`.

    Binary variables are added only for the weeks in which tidying could not mend the rule.
    """
    counted: set[tuple[int, int]] = set()
    while True:
        sheet = uncrowded(instance, events, sheet, seed, budget)
        crowded = crowded_days(instance, sheet)
        if not crowded:
            return sheet
        if crowded <= counted:
            return None
        for skill, day in crowded:
            week = np.flatnonzero(instance.week_of == instance.week_of[day])
            counted |= {(skill, int(other)) for other in week}
        model = PooledModel(
            instance,
            narrowed(instance.network, events, events),
            prices(instance, int(events.max())),
            budget,
            counted=counted,
        )
        wages = float(sheet[:, 3] @ instance.team.rate[sheet[:, 0].astype(np.int64)])
        values = model.programme.solve(
            below=below, gap=1e-4 * wages, nodes=50, heuristics=True
        ).values
        if values is None:
            return None
        sheet = sheet_from(model, values)
        if not crowded_days(instance, sheet):
            return sheet


def finished_plan(instance: Instance, events: Ints, sheet: Floats) -> Plan:
    return to_plan(instance, trimmed(instance, events, sheet), sheet)
