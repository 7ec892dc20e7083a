"""Speed and quality on a set of cases, beside the literal MILP and CP-SAT."""

import math
from argparse import Namespace
from statistics import fmean, median

from benchmarks import rivals
from benchmarks.common import Run, amount, cases, header, percent, row, timed_solve
from flexdash.domain.plan import Plan
from flexdash.domain.solution import Solution
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import make_instance
from flexdash.solver.rota.legal_plan import staff, timesheet_of
from flexdash.solver.rota.timesheet import to_plan


def _against(solution: Solution, reference: dict) -> str:
    if "optimum" in reference:
        return f"F − optimum = {solution.objective - reference['optimum']:+.2f}"
    if "trial_cost" in reference:
        dearer, stronger = (
            solution.objective / reference["trial_cost"] - 1,
            solution.bound - reference["weekly_bound"],
        )
        return f"F {100 * dearer:+.2f} %, bound {round(stronger):+,}"
    published = reference.get("published_optimal_duration") or reference.get("published_duration")
    return f"{published} days" if published else ""


def _as_the_lp_leaves_it(solution: Solution) -> Plan:
    instance = make_instance(solution.project, solution.scenario, solution.horizon)
    events = instance.events_of(solution.plan)
    return to_plan(
        instance, events, timesheet_of(instance, staff(instance.merged, events, Budget()), Budget())
    )


def _tidiness(plan: Plan) -> tuple[float, float]:
    """People per load, and the share of entries under half an hour."""
    people = len({work[:3] for work in plan.work}) / len({work[1:3] for work in plan.work})
    return people, fmean(work.hours < 0.5 for work in plan.work)


def main(arguments: Namespace) -> None:
    header("Case", "First plan", "F at 1 s", "Gap at 2 s", "F", "Gap", "Days", "Time", "Reference")
    runs: dict[str, Run] = {}
    for name, project, reference in cases(arguments, (10, 30, 60)):
        run = timed_solve(project, arguments.seconds, arguments.seed)
        if run.solution.plan is None:
            row(name, run.solution.status)
            continue
        solution, runs[name] = run.solution, run
        row(
            name,
            f"{run.time_to():.2f} s",
            amount(run.at(1)[0]),
            percent(run.at(2)[1]),
            amount(solution.objective),
            "optimal" if solution.status == "optimal" else percent(solution.gap),
            solution.plan.length,
            f"{run.seconds:.2f} s",
            _against(solution, reference),
        )
    if not runs:
        return
    solutions = [run.solution for run in runs.values()]
    gap, seconds = fmean(s.gap for s in solutions), median(r.seconds for r in runs.values())
    print(
        f"\n{sum(s.status == 'optimal' for s in solutions)} of {len(runs)} optimal; mean gap "
        f"{percent(gap)}; median time {seconds:.2f} s"
    )

    header("Case", "People per load, LP", "Tidied", "Entries under 30 min, LP", "Tidied")
    for name, run in runs.items():
        if run.solution.plan.work:
            raw, tidy = _tidiness(_as_the_lp_leaves_it(run.solution)), _tidiness(run.solution.plan)
            row(name, f"{raw[0]:.1f}", f"{tidy[0]:.1f}", percent(raw[1]), percent(tidy[1]))

    if arguments.rivals:
        header(
            "Case",
            "flexdash",
            "Literal, HiGHS",
            "Literal, CBC",
            "Pooled, CP-SAT",
            "flexdash matches the literal's best after",
        )
        for name, run in runs.items():
            literal = rivals.literal_costs(run.solution, arguments.rivals)
            sat = rivals.cp_sat_cost(run.solution, arguments.rivals)
            seconds = run.time_to(min(cost for cost in literal if cost is not None) + 0.01)
            sooner = f"{seconds:.2f} s ({arguments.rivals / seconds:.0f} times sooner)"
            texts = ("not installed" if cost is None else amount(cost) for cost in (*literal, sat))
            row(
                name,
                amount(run.solution.objective),
                *texts,
                sooner if math.isfinite(seconds) else "never",
            )
