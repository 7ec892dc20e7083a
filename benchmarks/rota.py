"""What steps and shifts cost, what the workable rota gains, and how little an absence moves."""

import time
from argparse import Namespace
from dataclasses import replace

from benchmarks.common import cases, header, percent, row, timed_solve
from flexdash.domain.project import Absence, Project
from flexdash.domain.scenario import WORKABLE_ROTA
from flexdash.domain.solution import Solution
from flexdash.solver.solving import solve

_STEPS = ({"hour_step": 0.25}, {"hour_step": 1, "min_shift_hours": 3})


def _under(project: Project, values: dict) -> Project:
    return replace(project, scenario=project.scenario.replace(**values))


def _over(solution: Solution, exact: Solution) -> str:
    """With, in brackets, the least that the bound allows."""
    if not (solution.plan and exact.plan):
        return "none"
    wages = exact.evaluation.costs.wages
    least = max(0.0, solution.bound - exact.value)
    return f"{percent((solution.value - exact.value) / wages)} ({percent(least / wages)})"


def _moved_by_an_absence(solution: Solution, seconds: float) -> str:
    """Whoever works most in the middle week is away for it."""
    plan, weekly = solution.require_plan(), solution.evaluation.weekly_hours
    week = solution.evaluation.weeks // 2
    away = Absence(max(weekly, key=lambda name: weekly[name][week]), 5 * week, 5 * week + 4)
    project = replace(solution.project, absences=(*solution.project.absences, away))
    began = time.monotonic()
    near = solve(project, solution.scenario, time_limit=seconds, near=plan)
    if near.plan is None:
        return "no plan"
    return f"{len(set(near.plan.windows) - set(plan.windows))} in {time.monotonic() - began:.1f} s"


def main(arguments: Namespace) -> None:
    header(
        "Case", "Quarter hours", "Whole hours, 3 h shifts", "First rota", "Rota's cost",
        "Long days", "Idle days", "Changes a week", "Overtime spread", "Tasks moved",
    )  # fmt: skip
    for name, project, _ in cases(arguments, (30, 60)):
        exact, *stepped = (
            timed_solve(_under(project, values), arguments.seconds, arguments.seed).solution
            for values in ({}, *_STEPS)
        )
        run = timed_solve(_under(project, dict(WORKABLE_ROTA)), arguments.seconds, arguments.seed)
        if (before := run.solution.before) is None:
            row(name, *(_over(x, exact) for x in stepped), "none")
            continue
        after = run.solution.workability
        row(
            name,
            *(_over(solution, exact) for solution in stepped),
            f"{run.time_to():.2f} s",
            percent(after.real_cost / before.real_cost - 1),
            f"{before.long_days} → {after.long_days}",
            f"{before.idle_days} → {after.idle_days}",
            f"{before.changes_per_person_week:.2f} → {after.changes_per_person_week:.2f}",
            f"{before.overtime_spread:.0f} → {after.overtime_spread:.0f} h",
            _moved_by_an_absence(run.solution, arguments.seconds),
        )
