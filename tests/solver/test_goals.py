"""The goal decides which plan is best, and what is said of it."""

import pytest

from flexdash.domain.scenario import Scenario
from flexdash.solver.solving import solve
from tests.builders import actor, project, task

WELDER = actor("A", {"x": 1}, hourly_cost=40)


def test_a_plan_that_waits_for_its_score_is_not_called_the_cheapest():
    made = project([task("T", 5)], [("T", "x", 35)], [WELDER])
    score, money = (solve(made, Scenario(goal=goal)) for goal in ("score", "money"))
    assert (score.evaluation.costs.real, score.plan.length) == (pytest.approx(1414), 11)
    assert (money.evaluation.costs.real, money.plan.length) == (pytest.approx(1400), 5)
    assert score.status == money.status == "optimal"
    assert "cheapest" not in str(score.quality)
    assert "cheapest" in str(money.quality)
    assert money.adopt(score.plan).plan == money.plan
    assert score.adopt(money.plan).plan == score.plan


def test_time_pays_overtime_for_a_day_and_no_more():
    made = project([task("T", (1, 6, 8))], [("T", "x", 45)], [WELDER])
    money, time = (solve(made, Scenario(goal=goal)) for goal in ("money", "time"))
    assert (money.plan.length, money.cost) == (6, pytest.approx(1800))
    assert (time.plan.length, time.cost) == (5, pytest.approx(1860))
    assert (time.status, time.cost_bound) == ("optimal", pytest.approx(1860, abs=0.2))
    assert time.adopt(money.plan).plan == time.plan
