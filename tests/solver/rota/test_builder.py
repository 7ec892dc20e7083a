"""Plans built with real people and no LP. Making a Solution of one audits it."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.generator import generate, with_calendar
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import make_instance
from flexdash.solver.core.network import has_schedule
from flexdash.solver.rota.builder import Builder
from flexdash.solver.rota.equals import shared_out
from flexdash.solver.rota.headcount import restaffed
from flexdash.solver.rota.legal_plan import finished_plan, staff
from flexdash.solver.rota.timesheet import crowded_days, split, to_plan
from flexdash.solver.solving import solve
from tests.builders import actor, project, task
from tests.random_projects import FEATURES, random_case


@pytest.mark.parametrize("features", [*((name,) for name in FEATURES), FEATURES[2:]], ids=str)
def test_every_draft_is_legal(features):
    built = 0
    for seed in range(30):
        made, scenario = random_case(seed, features)
        scenario = scenario.replace(max_days=None)
        instance = make_instance(made, scenario, 80)
        if has_schedule(instance.network) and (draft := Builder(instance).first_draft()):
            built += bool(Solution(made, scenario, finished_plan(instance, *draft)).plan)
    assert built


def test_the_horizon_grows_to_hold_a_first_plan():
    # One person, one task a day: 60 days, where the contract is 1 and the first horizon 12.
    tasks = [task(f"T{i}", 1) for i in range(60)]
    made = project(tasks, [(t.id, "x", 2) for t in tasks], [actor("A", {"x": 1})])
    seen = []
    solution = solve(made, Scenario(), iterations=1, on_progress=seen.append)
    assert (seen[0].plan.length, solution.horizon) == (60, 96)


def test_a_task_waits_for_next_years_hours():
    made = project([task("T", 5)], [("T", "x", 40)], [actor("A", {"x": 1}, hours_used=1827)])
    assert solve(made, Scenario(), iterations=1).plan.length == 264


@pytest.mark.parametrize("kind", ["trades", "bottleneck", "rigid"])
def test_tight_projects_have_a_plan_after_one_step(kind):
    made = with_calendar(generate(60, kind=kind))
    assert solve(made, made.scenario, iterations=1).plan


@pytest.mark.parametrize("hours", [30, 700, 2200, 2750])
def test_equals_share_their_hours_at_no_cost(hours):
    people = [actor(f"A{i}", {"x": 1, "y": 0.8}) for i in range(5)]
    loads = [("T", "x", 0.8 * hours), ("U", "y", 0.15 * hours)]
    made = project([task("T", 63), task("U", 12)], loads, people)
    scenario = Scenario(headcount_rule=False)
    instance, events = make_instance(made, scenario, 63), np.array([0, 63, 7, 19])
    staffing = staff(instance.merged, events, Budget())
    sheet = split(instance, shared_out(instance, staffing.hours), staffing.cover)
    solution = Solution(made, scenario, to_plan(instance, events, sheet))
    assert solution.objective == pytest.approx(staffing.cost)


def test_a_crowded_day_is_mended_at_a_price():
    # A is cheaper and could do 10 of the 12 h, but that takes three places where there are two.
    people = [actor("A", {"x": 1}, hourly_cost=20), actor("B", {"x": 1}, hourly_cost=40)]
    made = project([task("T", 1), task("U", 1)], [("T", "x", 7), ("U", "x", 5)], people)
    made = replace(made, scenario=Scenario(flex_value=0))
    instance, events = make_instance(made, made.scenario, 1), np.array([0, 1, 0, 1])
    staffing = staff(instance, events, Budget())
    sheet = split(instance, staffing.hours, staffing.cover)
    sheet = restaffed(instance, events, sheet, crowded_days(instance, sheet), 0.0, 0, Budget())
    costs = Solution(made, made.scenario, to_plan(instance, events, sheet)).evaluation.costs
    assert costs.wages == pytest.approx(7 * 20 + 5 * 40)
