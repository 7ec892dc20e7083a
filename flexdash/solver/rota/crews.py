"""Make a timesheet readable at no cost: small steady crews, even days, no slivers.

The same moves remove places that break the headcount rule.
"""

import math
import time

import numpy as np

from flexdash.solver.core.arrays import NO_HOURS, Floats, Ints, group_starts, ragged_ranges
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.prices import prices
from flexdash.solver.core.rest import resting
from flexdash.solver.kernels import crew_annealing
from flexdash.solver.rota.timesheet import day_totals, week_totals, wished_rows

_HOT, _COLD = 1.0, 0.05
_MOVES_PER_CALL = 100_000


def _week_ceilings(instance: Instance, sheet: Floats) -> Floats:
    """New hours per actor and week that stay legal and bring no overtime, all taken at once."""
    team, totals = instance.team, week_totals(instance, sheet)
    headroom = np.maximum(team.normal_week[:, None] - totals, 0)
    headroom[:, instance.weeks_spanned(int(sheet[:, 2].max()) + 1) :] = 0
    for span, cap in zip(team.spans, team.span_cap.T, strict=True):
        if span.rule.counts != "overtime":
            left = np.maximum(cap - totals[:, span.weeks].sum(axis=1), 0)
            wanted = np.maximum(headroom[:, span.weeks].sum(axis=1), 1e-9)
            headroom[:, span.weeks] *= np.minimum(1, left / wanted)[:, None]
    ceilings: Floats = totals + headroom - team.booked
    return ceilings


def _day_ceilings(instance: Instance, sheet: Floats) -> Floats:
    """Hours per actor and day that stay legal and bring no further day premium."""
    daily = day_totals(instance, sheet)
    team = resting(instance.team, instance.week_of, daily)
    plain = np.maximum(team.day_threshold.min(axis=1, initial=np.inf), daily)
    ceilings: Floats = np.minimum(team.day_cap, plain)
    return ceilings


def _crews(instance: Instance, events: Ints, sheet: Floats) -> crew_annealing.Crews:
    team, loads, length = instance.team, instance.loads, int(events.max())
    start, finish = events[2 * loads.task], events[2 * loads.task + 1]
    inside = team.theta.T > 0
    size = inside.sum(axis=1)
    rank = np.where(inside, np.cumsum(inside, axis=1) - 1, -1)
    offset = np.concatenate([[0], np.cumsum(size[loads.pool] * (finish - start))])
    load, day = ragged_ranges(start, finish)
    group = loads.pool[load] * length + day
    order = np.argsort(group, kind="stable")
    wished, rows = np.zeros(offset[-1]), wished_rows(instance)
    actor, wish, when = rows[:, :3].astype(np.int64).T
    own_rank = rank[loads.pool[wish], actor]
    possible = (own_rank >= 0) & (start[wish] <= when) & (when < finish[wish])
    cell = offset[wish] + own_rank * (finish - start)[wish] + when - start[wish]
    wished[cell[possible]] = rows[possible, 3]
    unlimited = np.full(len(instance.holders), len(load) * len(team.rate))
    crews = crew_annealing.Crews(
        offset=offset,
        start=start,
        days=finish - start,
        pool=loads.pool,
        skill=instance.pool_skill[loads.pool],
        rate_cap=loads.day_cap,
        members=np.argsort(~inside, axis=1, kind="stable"),
        size=size,
        rank=rank,
        theta=team.theta,
        price=prices(instance, length).normal,
        day_cap=_day_ceilings(instance, sheet),
        week_cap=_week_ceilings(instance, sheet),
        week_of=instance.week_of,
        places=instance.holders if instance.scenario.headcount_rule else unlimited,
        running=load[order],
        running_at=group_starts(group[order], len(size) * length),
        wished=wished,
    )
    # One memory layout, so that numba compiles one version.
    return crew_annealing.Crews._make(np.ascontiguousarray(array) for array in crews)


def tidied(
    instance: Instance, events: Ints, sheet: Floats, moves_per_line: int, seed: int, budget: Budget
) -> Floats:
    if not len(sheet):
        return sheet
    crews, length = _crews(instance, events, sheet), int(events.max())
    loads, cells = len(crews.pool), int(crews.offset[-1])
    state = crew_annealing.Sheet(
        hours=np.zeros(cells),
        person_hours=np.zeros((loads, crews.size.max())),
        cover=np.zeros((loads, length)),
        day_hours=np.zeros((len(crews.price), length)),
        week_hours=np.zeros(crews.week_cap.shape),
        filled=np.zeros((len(crews.places), length), dtype=np.int64),
        lines=np.zeros((cells + 1, 3), dtype=np.int64),
        line_of=np.zeros(cells, dtype=np.int64),
    )
    actor, load, day = sheet[:, :3].astype(np.int64).T
    entered = np.column_stack([load, crews.rank[crews.pool[load], actor], day])
    crew_annealing.enter(crews, state, entered, sheet[:, 3].copy())
    moves = moves_per_line * len(sheet)
    calls, began = max(10, moves // _MOVES_PER_CALL), time.monotonic()
    seconds = math.inf if budget.repeatable else 0.9 * budget.seconds_left
    for call in range(calls):
        # Cool by the count or by the clock, whichever is further along.
        progress = max(call / calls, (time.monotonic() - began) / max(seconds, 1e-9))
        if progress >= 1 or budget.spent:
            break
        temperature = _HOT * (_COLD / _HOT) ** progress
        crew_annealing.tidy(crews, state, moves // calls, temperature, (seed + call) % 2**31)
    load, rank, day = state.lines[: state.lines[-1, 0]].T
    hours = state.hours[crews.offset[load] + rank * crews.days[load] + day - crews.start[load]]
    rows = np.column_stack([crews.members[crews.pool[load], rank], load, day, hours])
    worked: Floats = rows[hours > NO_HOURS]
    return worked
