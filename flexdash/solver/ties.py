"""Of equally cheap plans prefer the shorter or, when replanning, the one that moves least."""

import numpy as np

from flexdash.solver.board import Board
from flexdash.solver.bounds.length_ranges import Range
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.network import has_schedule, lowered, settled, within
from flexdash.solver.core.prices import prices
from flexdash.solver.model.pooled import PooledModel, is_small
from flexdash.solver.proofs.milp import prove
from flexdash.solver.rota.legal_plan import staff
from flexdash.solver.search.rounds import Search
from flexdash.solver.staffing.relaxation import lower_bound
from flexdash.solver.staffing.staffer import Staffer

_NODES = 2000


def shorten(board: Board, search: Search, budget: Budget) -> None:
    instance = search.instance
    while board.lengths.refine(board.tied, 50, budget, thorough=True):
        pass
    for part in sorted(board.lengths.below(board.tied), key=lambda part: part.shortest):
        # Within one set of prices a longer plan is no dearer, so bisection finds the shortest.
        low, high = part.shortest, part.longest
        length = low
        while board.best.plan and low <= (high := min(high, board.best.plan.length - 1)):
            length = min(length, high)
            network, price = within(instance.network, length), prices(instance, length)
            if lower_bound(instance, price, network, budget, daily=False) <= board.tied:
                if is_small(instance, length):
                    prove(board, Range(low, length, part.bound), board.tied, budget, _NODES)
                else:
                    list(search.visit(length))
                    board.catch_up(now=True)
            if board.best.plan.length > length:
                low = length + 1
            length = (low + min(high, board.best.plan.length - 1) + 1) // 2


def steady(board: Board, budget: Budget) -> None:
    """Bring events back to the days they had before the replanning, while that costs nothing."""
    instance, anchor, plan = board.instance.merged, board.anchor, board.best.plan
    if anchor is None or plan is None:
        return
    events, network = instance.events_of(plan), within(instance.network, plan.length)
    price = prices(instance, plan.length)
    staffer, best = Staffer(instance, price, network.first, network.last), None
    try:
        moved = True
        while moved:
            moved = False
            for event in np.flatnonzero(events != anchor):
                for days in {anchor[event] - events[event], np.sign(anchor[event] - events[event])}:
                    wish = events.copy()
                    wish[event] += days
                    trial = settled(network, lowered(network, wish) if days < 0 else wish)
                    if trial.max() != plan.length or board.distance(trial) >= board.distance(
                        events
                    ):
                        continue
                    found = staffer.staff(trial, budget, below=board.tied)
                    if found and found.complete:
                        best, events, moved = found, trial, True
                        break
    finally:
        if best:
            board.offer(best)
    if is_small(instance, plan.length) and has_schedule(network):
        model = PooledModel(instance, network, price, budget, plan.length)
        model.programme.row("no_dearer", model.cost, "<=", board.tied)
        model.programme.minimise(model.steps.distance_from(anchor))
        values = model.programme.solve(gap=0.5, nodes=_NODES, heuristics=True).values
        if values is not None and (found := staff(instance, model.steps.events(values), budget)):
            board.offer(found)
