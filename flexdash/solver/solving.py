"""The one entry to the solver."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from flexdash.domain.plan import Plan
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.domain.timing import check_usable, first_horizon
from flexdash.solver.core.budget import Budget, OutOfTime
from flexdash.solver.core.highs import on_own_thread
from flexdash.solver.core.instance import make_instance
from flexdash.solver.core.network import has_schedule, within
from flexdash.solver.engine import Effort
from flexdash.solver.fixes import with_fixes, with_lifted_rules, with_reasons
from flexdash.solver.rota.legal_plan import finished_plan, staff
from flexdash.solver.rota.timesheet import split
from flexdash.solver.search.length_choice import likely_length
from flexdash.solver.search.rounds import middle_schedule
from flexdash.solver.warmup import warm_up
from flexdash.solver.workable.solving import solve_workable


def solve(
    project: Project,
    scenario: Scenario,
    *,
    time_limit: float = math.inf,
    seed: int = 0,
    iterations: int | None = None,
    threads: int = 2,
    known_plans: Iterable[Plan] = (),
    resume: Solution | None = None,
    near: Plan | None = None,
    on_progress: Callable[[Solution], None] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
    suggest_fixes: bool = True,
) -> Solution:
    """The best plan found in `time_limit` seconds, or the reasons why there is none.

    With `iterations`, that many steps replace the time limit and the result is repeatable.
    `known_plans`, from any scenario, are re-priced and repaired first. `resume` is an earlier
    solution of this very problem, whose bound is kept too. With `near`, the plan that changes
    least from that one wins, within `near_allowance`. `on_progress` is called on this thread
    with each better plan or bound.
    """
    check_usable(project, scenario)
    known = [*([resume.plan] if resume and resume.plan else []), *known_plans]
    if near:
        known.append(near)
    if project.replan:
        known.append(project.replan.plan)
    warm_up()
    deadline = time.monotonic() + (time_limit if iterations is None else math.inf)
    budget = Budget(deadline, cancelled, repeatable=iterations is not None)
    effort = Effort(threads, iterations, seed=seed)
    solution = solve_workable(project, scenario, known, effort, budget, on_progress, resume, near)
    quick = replace(effort, first_plan_only=True)
    if solution.status == "unknown" and solution.reasons and suggest_fixes:
        return with_lifted_rules(solution, quick, budget)
    if solution.status != "infeasible":
        return solution
    solution, lack = with_reasons(solution, budget)
    if not suggest_fixes:
        return solution
    if on_progress:
        on_progress(solution)
    return with_fixes(solution, lack, quick, budget)


@on_own_thread
def rough_solutions(project: Project, scenario: Scenario, known: Sequence[Plan]) -> list[Solution]:
    """A plan, if one comes easily, to show while the kernels compile."""
    horizon = first_horizon(project, scenario)
    solution = Solution(project, scenario, None, horizon=horizon)
    for plan in known:
        solution = solution.adopt(plan)
    instance = make_instance(project, scenario, horizon)
    if solution.plan or not has_schedule(instance.network):
        return [solution] if solution.plan else []
    budget, longest = Budget().at_most(3), int(instance.network.last.max())
    with suppress(OutOfTime):
        for length in range(likely_length(instance), longest + 1, 2):
            events = middle_schedule(within(instance.network, length), length)
            staffing = staff(instance, events, budget)
            if staffing and staffing.complete:
                sheet = split(instance, staffing.hours, staffing.cover)
                if (solution := solution.adopt(finished_plan(instance, events, sheet))).plan:
                    return [solution]
    return []
