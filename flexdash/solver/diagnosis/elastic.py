"""When no single load is to blame: let loads fall short, and see by how little they can."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from flexdash.solver.core.budget import Budget
from flexdash.solver.core.highs import on_own_thread
from flexdash.solver.core.instance import COVERED, Instance, make_instance
from flexdash.solver.core.network import has_schedule
from flexdash.solver.core.prices import prices
from flexdash.solver.diagnosis.cores import dated_core, tasks_that_never_fit
from flexdash.solver.model.pooled import PooledModel, is_small
from flexdash.solver.staffing.relaxation import weekly_shortfall
from flexdash.text import Message

_NAMED_TASKS = 6


@dataclass(frozen=True)
class Shortage:
    reasons: list[Message]
    tasks: list[str]  # those left short
    skills: list[str]


@on_own_thread
def shortage(far: Instance, horizon: int, budget: Budget) -> Shortage:
    """`far` is the instance on the longest horizon; no plan fits the given one."""
    if lacking := tasks_that_never_fit(far, budget):
        reasons = [
            Message(
                "Even with everyone, task {task} is {hours} h short in its {days:day|days}.",
                task=name,
                hours=hours,
                days=far.project.task[name].max_duration,
            )
            for name, hours in lacking.items()
        ]
        needed = dict.fromkeys(load.skill for load in far.project.loads if load.task in lacking)
        return Shortage(reasons, list(lacking), list(needed))
    project, scenario = far.project, far.scenario
    if scenario.max_days is None and scenario.start_rule == "free" and (core := dated_core(far)):
        project, scenario = core
    hours_only = scenario.replace(headcount_rule=False)
    instance = make_instance(project, hours_only, scenario.max_days or horizon)
    # Days of rest can be counted only for real people.
    counted = {(0, 0)} if instance.team.must_rest else set()
    instance, network = instance if counted else instance.merged, instance.network
    if not has_schedule(network):
        return Shortage([], [], [])
    short = weekly_shortfall(instance, network, budget)
    least = float(short.sum())
    if is_small(instance, instance.horizon, leeway=3):
        model = PooledModel(
            instance, network, prices(instance, 1), budget, 0, counted, elastic=True
        )
        answer = model.programme.solve(gap=0.01, nodes=2000, heuristics=True)
        if answer.values is not None:
            short = np.array([model.programme.value(x, answer.values) for x in model.shortfall])
            least = max(least, answer.bound)
            if answer.finished and short.sum() <= COVERED and scenario.headcount_rule:
                return Shortage([_HEADCOUNT], [], [])
    by_task: dict[str, float] = defaultdict(float)
    skills: dict[str, None] = {}
    for load in np.argsort(-short)[: np.count_nonzero(short > COVERED)]:
        task, skill = instance.load_names(int(load))
        by_task[task] += short[load]
        skills[skill] = None
    if least <= COVERED:
        return Shortage([], list(by_task), list(skills))
    reason = Message(
        "In the time allowed, the team is at least {hours} h short, however the tasks are placed. "
        "The closest schedule lacks {skills} on {tasks}.",
        hours=least,
        skills=list(skills),
        tasks=[far.project.task[name].label for name in list(by_task)[:_NAMED_TASKS]],
    )
    return Shortage([reason], list(by_task), list(skills))


_HEADCOUNT = Message(
    "There are hours enough, but some day would need a skill in more places than it has holders."
)
