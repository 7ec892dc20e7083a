"""On seeded random projects, the fast solver and the literal model find the same optimum."""

import random
from dataclasses import replace

import pytest

from flexdash.domain.audit import audit
from flexdash.domain.project import Absence, Replan
from flexdash.domain.rule_sets import PAPER, RULE_SETS
from flexdash.solver.solving import solve
from tests.random_projects import FEATURES, literal_optimum, random_case


def agreed_solution(made, scenario):
    solution = solve(made, scenario, time_limit=120, suggest_fixes=False)
    plan, cost = literal_optimum(made, scenario)
    assert solution.status == ("optimal" if plan else "infeasible")
    if plan:
        assert audit(made, scenario, plan) == []
        assert solution.cost == pytest.approx(cost, abs=0.02)
        assert solution.cost_bound <= cost + 0.01
        assert made.replan or solution.plan.length <= plan.length
    return solution


@pytest.mark.parametrize("features", [*((name,) for name in FEATURES), FEATURES[2:6]], ids=str)
def test_same_optimum(features):
    solutions = [agreed_solution(*random_case(seed, features)) for seed in range(5)]
    assert any(solution.plan for solution in solutions)


@pytest.mark.parametrize(
    "features",
    [("plain",), ("earliest",), ("calendar",), ("rest", "premiums", "part-time")],
    ids=str,
)
def test_same_optimum_when_replanning(features):
    replanned = []
    for seed in range(4):
        made, scenario = random_case(seed, features)
        if plan := solve(made, scenario, time_limit=120, suggest_fixes=False).plan:
            day = random.Random(seed).randint(1, plan.length)
            made = replace(made, replan=Replan(day, plan), absences=(Absence("A", day, day + 1),))
            replanned.append(agreed_solution(made, scenario))
    assert any(solution.plan for solution in replanned)


@pytest.mark.parametrize("goal", ["money", "time"])
def test_same_optimum_under_each_goal(goal):
    cases = [random_case(seed, ("leave",)) for seed in range(4)]
    solutions = [agreed_solution(made, scenario.replace(goal=goal)) for made, scenario in cases]
    assert any(solution.plan for solution in solutions)


@pytest.mark.parametrize("rules", [name for name in RULE_SETS if name != PAPER])
def test_same_optimum_under_each_set_of_rules(rules):
    solutions = []
    for seed in range(2):
        made, scenario = random_case(seed, (rules,))
        first, second, third = made.actors
        # Heavy loads and seven-day weeks, so that the limits and premiums of real law come in.
        made = replace(
            made,
            loads=tuple(replace(load, hours=1.6 * load.hours) for load in made.loads),
            actors=(replace(first, contract_hours=20), replace(second, hours_used=1590), third),
        )
        solutions.append(agreed_solution(made, scenario.under(rules).replace(days_per_week=7)))
    assert any(solution.plan for solution in solutions)
