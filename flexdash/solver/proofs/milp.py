"""Improve and prove with the PuLP model: whole where it is small, else a few weeks at a time."""

import math

import numpy as np

from flexdash.solver.board import Board
from flexdash.solver.bounds.length_ranges import Range
from flexdash.solver.core.arrays import Ints
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import Network, has_schedule, narrowed, within
from flexdash.solver.core.prices import prices
from flexdash.solver.model.pooled import PooledModel
from flexdash.solver.rota.legal_plan import sheet_from, staff
from flexdash.solver.rota.timesheet import part_within
from flexdash.solver.staffing.staffer import Staffing


def prove(board: Board, part: Range, below: float, budget: Budget, nodes: int | None) -> None:
    """Find the best plan under `below` in a range of lengths with one set of prices, and raise
    the range's bound. The headcount rule and the weekly rest are written out only if they turn
    out to cost something."""
    network = part.network or within(board.instance.network, part.longest)
    if not has_schedule(network):
        part.raise_to(math.inf)
        return
    skills = set(board.instance.pool_skill.tolist())
    everywhere = {(skill, day) for skill in skills for day in range(part.longest)}
    for instance, counted in ((board.instance.merged, set()), (board.instance, everywhere)):
        if part.crowded and not counted:
            continue
        price = prices(instance, part.longest)
        model = PooledModel(instance, network, price, budget, part.shortest, counted)
        gap = 5e-7 * board.wages
        answer = model.programme.solve(
            below=below,
            gap=gap,
            nodes=nodes,
            on_bound=part.raise_to,
            heuristics=bool(counted) or board.best.plan is None,
        )
        part.raise_to(answer.bound)
        if answer.values is None:
            return
        events = model.steps.events(answer.values)
        if counted:
            board.offer_sheet(events, sheet_from(model, answer.values))
        elif (staffing := staff(instance, events, board.budget)) and staffing.complete:
            board.offer(staffing)
        else:  # covering the last hours costs more than the staffing LP's price for shortfall
            whole = PooledModel(
                board.instance,
                narrowed(network, events, events),
                prices(board.instance, part.longest),
                budget,
            )
            if (values := whole.programme.solve().values) is not None:
                board.offer_sheet(events, sheet_from(whole, values))
        if not answer.finished or board.best.value <= answer.bound + 2 * gap:
            return
        part.crowded = board.instance.scenario.headcount_rule or board.instance.team.must_rest
        if not part.crowded:
            return


def _slice(instance: Instance, staffing: Staffing, first: int, stop: int) -> Instance:
    """The part of the work that falls in these days, with all other hours booked."""
    day = staffing.hours[:, 2]
    inside = np.zeros(instance.team.day_cap.shape, dtype=bool)
    inside[:, first:stop] = True
    outside = staffing.hours[(day < first) | (day >= stop)]
    return part_within(instance, inside, outside, staffing.cover[:, first:stop].sum(axis=1))[0]


def best_neighbour(
    instance: Instance, staffing: Staffing, rng: np.random.Generator, budget: Budget
) -> Ints | None:
    """A cheaper schedule that differs from this one within two weeks only, if one is found."""
    events, length = staffing.events, int(staffing.events.max())
    week = int(rng.integers(instance.weeks_spanned(length)))
    first, stop = map(int, np.searchsorted(instance.week_of[:length], [week, week + 2]))
    inside = np.flatnonzero((first <= events) & (events <= stop))
    free = np.isin(np.arange(len(events)), rng.permutation(inside)[:40])
    network: Network = narrowed(
        instance.network,
        np.where(free, np.maximum(first, events - 3), events),
        np.where(free, np.minimum(stop, events + 3), events),
    )
    part = _slice(instance, staffing, first, stop)
    model = PooledModel(part, network, prices(instance, length), budget, length)
    values = model.programme.solve(below=staffing.cost - 1e-2, nodes=60).values
    return None if values is None else model.steps.events(values)
