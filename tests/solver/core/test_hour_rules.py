"""A declaration alone is enough for the staffing LP, the pooled model and the explanations."""

import math

import numpy as np
import pytest

from flexdash.analysis.insights import binding_limits
from flexdash.domain import hour_rules as declared
from flexdash.domain.audit import RULES
from flexdash.domain.hour_rules import DAY, WEEK, YEAR, HourRule, Period
from flexdash.domain.hours import daily_hours
from flexdash.domain.scenario import Scenario
from flexdash.solver.core import team
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import make_instance
from flexdash.solver.core.prices import prices
from flexdash.solver.model.pooled import PooledModel
from flexdash.solver.rota.legal_plan import staff
from flexdash.solver.solving import solve
from flexdash.text import Message
from tests.builders import actor, project, task

SCENARIO = Scenario(flex_value=0)
LABEL = Message("Deadline")


@pytest.fixture
def declare(monkeypatch):
    def add(period, hours, **more):
        rules = [*declared.hour_rules(SCENARIO), HourRule("new", LABEL, period, hours, **more)]
        for module in (declared, team):
            monkeypatch.setattr(module, "hour_rules", lambda _: rules)

    return add


def one_week(hours):
    return project([task("T", 5)], [("T", "x", hours)], [actor("A", {"x": 1})])


def friday(hours):
    return lambda _, days: [hours if day % 5 == 4 else math.inf for day in range(days)]


def test_every_declared_limit_has_its_audit():
    assert {rule.name for rule in declared.hour_limits(SCENARIO)} <= set(RULES)


# 45 h in a week at 30 an hour, 6 of them at +25 %, cost 1,395 before the new premium.
@pytest.mark.parametrize(
    ("period", "hours", "counts", "paid_more"),
    [
        (WEEK, lambda *_: 43, "all", 0),  # an hour earns the highest tier only
        (WEEK, lambda *_: 35, "all", 4),
        (WEEK, lambda *_: math.inf, "all", 0),
        (DAY, lambda *_: 8, "all", 5),
        (DAY, lambda *_: 7, "normal", 4),  # of 10 h, the week has made 6 overtime
        (DAY, friday(0), "all", 5),  # the other days hold 40 h
        (YEAR, lambda *_: 17, "normal", 22),
        (Period(4, rolling=True), lambda *_: 1, "overtime", 5),
    ],
)
def test_a_new_premium_is_priced(declare, period, hours, counts, paid_more):
    declare(period, hours, premium=0.2, counts=counts)
    instance, expected = make_instance(one_week(45), SCENARIO, 5), 1395 + 6 * paid_more
    assert staff(instance, np.array([0, 5]), Budget()).cost == pytest.approx(expected)
    model = PooledModel(instance, instance.network, prices(instance, 5), Budget())
    assert model.programme.solve().bound == pytest.approx(expected)


def test_a_new_limit_on_days_is_kept_and_explained(declare):
    declare(DAY, friday(2))
    solution = solve(one_week(42), SCENARIO, time_limit=60)
    assert daily_hours(solution.plan.work)["A", 4] == pytest.approx(2)
    assert binding_limits(solution)[LABEL] == ["A"]


def test_a_new_limit_on_weeks_is_diagnosed(declare):
    declare(Period(3, rolling=True), lambda *_: 30)
    solution = solve(one_week(42), SCENARIO.replace(max_days=5), iterations=8, suggest_fixes=False)
    assert solution.status == "infeasible"
    assert "12 h short" in str(solution.reasons[0])
