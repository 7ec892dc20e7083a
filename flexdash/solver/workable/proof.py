"""Settle a very small problem with the literal model, one length after another."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from flexdash.domain.plan import Plan
from flexdash.domain.solution import OPTIMAL_GAP, Solution, tie_margin
from flexdash.solver.core.budget import Budget, OutOfTime
from flexdash.solver.core.highs import on_own_thread
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import within
from flexdash.solver.core.prices import prices
from flexdash.solver.model.literal import LiteralModel
from flexdash.solver.rota.legal_plan import finished_plan
from flexdash.solver.staffing.relaxation import lower_bound
from flexdash.solver.workable.passes import audited, draft_of

_MOST_CELLS, _MOST_CELLS_IN_NEED = 500, 5000  # the latter while there is no plan at all
_NODES = 2000  # per length, where no clock stops the search


def _in_steps(plan: Plan, step: float, today: int) -> Plan:
    """Without the MILP's noise."""
    work = (
        x._replace(hours=round(step * round(x.hours / step), 9)) if step and x.day >= today else x
        for x in plan.work
    )
    return replace(plan, work=tuple(line for line in work if line.hours or line.day < today))


@on_own_thread
def proven(
    instance: Instance, exact: Instance, best: Solution, any_plan: bool, budget: Budget
) -> Solution:
    """`best` with a better plan or bound. `exact` is the relaxed problem, on the same days."""
    network, project, scenario = instance.network, instance.project, instance.scenario
    people = np.count_nonzero(instance.team.theta, axis=0)[instance.loads.pool]
    cells = int(people.sum()) * (best.plan.length if best.plan else int(network.first.max()))
    if cells > (_MOST_CELLS if best.plan else _MOST_CELLS_IN_NEED):
        return best
    bounds = dict.fromkeys(range(network.first.max(), network.last.max() + 1), best.bound)
    nodes = _NODES if budget.seconds_left == math.inf else None
    today = project.replan.day if project.replan else 0
    with suppress(OutOfTime):
        for length in bounds:
            limited, price = within(exact.network, length), prices(instance, length)
            bounds[length] = lower_bound(exact, price, limited, budget, daily=False)
        for length in sorted(bounds, key=bounds.__getitem__):
            wages = max(1.0, best.evaluation.costs.wages) if best.plan else 1.0
            slack, days = OPTIMAL_GAP * wages / 2, instance.day_weight * length
            is_shorter = best.plan is not None and length < best.plan.length
            below = best.value + (100 * tie_margin(wages) if is_shorter else -slack)
            if bounds[length] >= below or (any_plan and best.plan):
                continue
            model = LiteralModel(project, scenario, length, budget.share(0.5))
            answer = model.programme.solve(
                below=below - days, gap=slack / 2, nodes=nodes, heuristics=True
            )
            bounds[length] = max(bounds[length], answer.bound + days)
            if answer.values is not None:
                plan = _in_steps(model.plan(answer.values), scenario.hour_step, today)
                found = audited(best, finished_plan(instance, *draft_of(instance, plan)))
                best = found if found and (found.beats(best) or found.value < best.value) else best
    return best.with_bound(min(best.value, max(best.bound, min(bounds.values()))))
