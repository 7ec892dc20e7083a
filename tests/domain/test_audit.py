"""The audit accepts a legal plan and names the rule that each kind of damage breaks."""

import random
from dataclasses import replace

import pytest

from flexdash.domain.audit import RULES, audit
from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.project import Absence, Load, Replan
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import IllegalPlanError, Solution
from flexdash.solver.solving import solve
from tests.builders import actor, project, task
from tests.random_projects import random_case

TASKS = [task("T", (1, 2, 3)), task("U", 1, "T"), task("V", 1)]
LOADS = [("T", "x", 16), ("U", "x", 4), ("V", "x", 1)]
TEAM = [actor("A", {"x": 1}), actor("B", {"x": 0.5})]
BASE = project(TASKS, LOADS, TEAM)
WINDOWS = (Window("T", 0, 2), Window("U", 3, 1), Window("V", 0, 1))
WORK = (
    Work("A", "T", "x", 0, 8),
    Work("A", "T", "x", 1, 8),
    Work("B", "U", "x", 3, 8),
    Work("A", "V", "x", 0, 1),
)
PLAN = Plan(WINDOWS, WORK)

DAMAGE = {
    "plan_shape": {"plan": Plan(WINDOWS[:2], WORK)},
    "duration": {"made": project([task("T", 3), *TASKS[1:]], LOADS, TEAM)},
    "link": {"made": project([TASKS[0], task("U", 1, ("T", "FS", 2)), TASKS[2]], LOADS, TEAM)},
    "earliest_start": {"start_rule": "earliest"},
    "task_dates": {"made": project([task("T", 2, deadline=0), *TASKS[1:]], LOADS, TEAM)},
    "max_days": {"max_days": 3},
    "window": {"plan": Plan((WINDOWS[0], Window("U", 2, 1), WINDOWS[2]), WORK)},
    "eligibility": {"plan": Plan(WINDOWS, WORK), "theta_min": 0.6, "headcount_rule": False},
    "assignment": {"made": project(TASKS, [Load("T", "x", 16, None, ("B",)), *LOADS[1:]], TEAM)},
    "absence": {"made": replace(BASE, absences=(Absence("A", 1, 1),))},
    "day_hours": {"max_day_hours": 8.999},
    "week_hours": {"max_week_hours": 16.999},
    "weekly_pattern": {
        "made": project(TASKS, LOADS, [replace(TEAM[0], weekly_pattern=(8.999,) * 7), *TEAM[1:]])
    },
    "weekly_rest": {"max_days_in_week": 1},
    "load_covered": {"plan": Plan(WINDOWS, (WORK[0]._replace(hours=7.999), *WORK[1:]))},
    "overtime_quota": {"modulation_hours": 10, "annual_overtime_hours": 6.999},
    "twelve_weeks": {"max_12week_average": 1.4},
    "annual_hours": {"annual_hours": 16.999},
    "headcount": {
        "plan": Plan(WINDOWS, (WORK[0]._replace(hours=7), Work("B", "T", "x", 0, 2), *WORK[1:]))
    },
    "daily_rate": {"made": project(TASKS, [("T", "x", 16, 7.999), *LOADS[1:]], TEAM)},
    "hour_step": {"hour_step": 2},
    "min_shift": {"min_shift_hours": 8.001},
    "supervision": {"supervised_below": 0.6},
    "crew_size": {"made": project(TASKS, [Load("T", "x", 16, min_crew=2), *LOADS[1:]], TEAM)},
    "work_done": {"made": replace(BASE, replan=Replan(1, Plan(WINDOWS, WORK[:3])))},
}


def broken_rules(made=BASE, plan=PLAN, **values):
    return {violation.rule for violation in audit(made, Scenario(**values), plan)}


def test_a_plan_exactly_on_its_limits_passes():
    assert not broken_rules(max_day_hours=9, max_week_hours=17, annual_hours=17, max_days=4)


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_is_named_alone(rule):
    assert broken_rules(**DAMAGE[rule]) == {rule}


def test_a_violation_gives_its_figures_and_equation():
    (violation,) = audit(BASE, Scenario(max_day_hours=8), PLAN)
    assert str(violation) == "A works 9 h on day 0; the limit is 8 h. (day_hours, equation 10)"


@pytest.mark.parametrize("hours", [-1, float("nan"), float("inf")])
def test_impossible_hours_are_refused(hours):
    assert broken_rules(plan=Plan(WINDOWS, (WORK[0]._replace(hours=hours),))) == {"plan_shape"}


def test_an_illegal_plan_cannot_become_a_solution():
    with pytest.raises(IllegalPlanError):
        Solution(BASE, Scenario(max_days=3), PLAN)


def test_solver_plans_pass_and_damaged_ones_fail():
    checked = 0
    for seed in range(12):
        made, scenario = random_case(seed, ("plain",))
        plan, rng = (
            solve(made, scenario, iterations=6, suggest_fixes=False).plan,
            random.Random(seed),
        )
        if not plan or not plan.work:
            continue
        checked += 1
        assert audit(made, scenario, plan) == []
        line = rng.choice(plan.work)
        rest = tuple(work for work in plan.work if work is not line)
        for damaged in (
            (),
            (line._replace(hours=line.hours + 0.01),),
            (line._replace(day=plan.window_of[line.task].finish),),
            (line._replace(skill="y" if line.skill == "x" else "x"),),
            (line, line),
        ):
            assert audit(made, scenario, Plan(plan.windows, rest + damaged))
    assert checked >= 8
