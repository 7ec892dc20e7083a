"""One tiny project per rule and cost, each worked out by hand. An hour costs 30 unless it says."""

from dataclasses import replace
from datetime import date

import pytest

from flexdash.domain.audit import audit
from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.project import Absence, Load, Replan
from flexdash.domain.scenario import Scenario
from flexdash.solver.solving import solve
from tests.builders import actor, project, task
from tests.random_projects import literal_optimum

SOLO = [actor("A", {"x": 1})]
CHEAP_AND_DEAR = [actor("A", {"x": 1}, hourly_cost=20), actor("B", {"x": 1}, hourly_cost=40)]
PLAIN = Scenario(beta=0, flex_value=0, storage_cost=0)


def best(made, **values):
    """Solve with both forms of the model, which must agree."""
    scenario = PLAIN.replace(**values)
    solution = solve(made, scenario, time_limit=60)
    assert solution.status == "optimal"
    limit = scenario.max_days or solution.plan.length + 2
    literal, cost = literal_optimum(made, scenario.replace(max_days=limit))
    assert cost == pytest.approx(solution.objective, abs=0.01)
    assert audit(made, scenario, literal) == []
    return solution


def hours(solution, name):
    return sum(work.hours for work in solution.plan.work if work.actor == name)


def test_an_hour_covers_theta_hours_of_load():
    # 8 h at θ = 0.8 take 10 h: 300.
    made = project([task("T", 1)], [("T", "x", 8)], [actor("A", {"x": 0.8})])
    assert best(made).objective == pytest.approx(300)


def test_duration_stretches_to_fit_the_day_limit():
    # 25 h at 10 h a day take 3 days, 1 past L = 2: 750 × 1.01.
    solution = best(project([task("T", (1, 2, 4))], [("T", "x", 25)], SOLO))
    assert (solution.plan.length, solution.objective) == (3, pytest.approx(757.5))


def test_duration_never_goes_under_its_minimum():
    # A bonus of 100 for each day before L = 4, but at least 3 days: 30 - 100.
    solution = best(project([task("T", (3, 4, 4))], [("T", "x", 1)], SOLO), storage_cost=-100)
    assert solution.objective == pytest.approx(-70)


@pytest.mark.parametrize(
    ("kind", "lag", "start"),
    # P runs on days 0-3 (finish 4) and N lasts 2 days.
    [("FS", 1, 5), ("FS", -1, 3), ("SS", 3, 3), ("FF", 1, 3), ("SF", 7, 5), ("SF", -1, 0)],
)
def test_links(kind, lag, start):
    solution = best(project([task("P", 4), task("N", 2, ("P", kind, lag))]))
    assert solution.plan.window_of["N"].start == start
    assert solution.evaluation.contract_days == max(4, start + 2)


def test_a_task_may_wait_unless_the_rule_is_earliest():
    # Two 10 h tasks of one day, in a 2-day contract. Free: A does both, 400.
    # Earliest: both run on day 0, so B does one: 200 + 400.
    made = project([task("T", 1), task("U", 1)], [("T", "x", 10), ("U", "x", 10)], CHEAP_AND_DEAR)
    assert best(made, contract_days=2).objective == pytest.approx(400)
    assert best(made, contract_days=2, start_rule="earliest").objective == pytest.approx(600)


def test_overtime_and_the_week_limit():
    # 60 h in one week. A: 39 × 20 + 9 × 25 (the week ends at 48). B: 12 × 40.
    costs = best(
        project([task("T", 5)], [("T", "x", 60)], CHEAP_AND_DEAR), max_days=5
    ).evaluation.costs
    assert (costs.normal, costs.overtime) == (pytest.approx(780 + 480), pytest.approx(225))


def test_overtime_quota():
    # As above, but A has 220 - 216 = 4 h of overtime left: A 43 h, B 17 h.
    team = [replace(CHEAP_AND_DEAR[0], overtime_used=216), CHEAP_AND_DEAR[1]]
    solution = best(project([task("T", 5)], [("T", "x", 60)], team), max_days=5)
    assert solution.objective == pytest.approx(780 + 100 + 680)


def test_twelve_weeks():
    # At 2 h a week on average A gives 24 h, though the project is one week: 480 + 6 × 40.
    made = project([task("T", 5)], [("T", "x", 30)], CHEAP_AND_DEAR)
    assert best(made, max_12week_average=2).objective == pytest.approx(720)


def test_annual_hours_renew_after_52_weeks():
    # A's year is used up, and a week has one day: the task waits until day 52. No penalty: 300.
    made = project([task("T", 1)], [("T", "x", 10)], [actor("A", {"x": 1}, hours_used=2000)])
    solution = best(made, days_per_week=1, penalty_rate=0)
    assert (solution.plan.window_of["T"].start, solution.objective) == (52, pytest.approx(300))


def test_theta_min():
    # A covers an hour for 10 / 0.6, B for 30. At θmin 0.6 A does it all; above, B does.
    team = [actor("A", {"x": 0.6}, hourly_cost=10), actor("B", {"x": 1})]
    made = project([task("T", 1)], [("T", "x", 6)], team)
    assert best(made, theta_min=0.6).objective == pytest.approx(100)
    assert best(made, theta_min=0.65).objective == pytest.approx(180)


def test_headcount():
    # One holder, two 4 h tasks: a day each, so one day late, 240 × 1.01. Lifted: 240.
    made = project([task("T", 1), task("U", 1)], [("T", "x", 4), ("U", "x", 4)], SOLO)
    assert best(made).objective == pytest.approx(242.4)
    assert best(made, headcount_rule=False).objective == pytest.approx(240)


def test_headcount_can_cost_wages():
    # Tasks of 6 h and 6 h on one day. Lifted: A 10 h, B 2 h, in three places: 280.
    # With two places, each takes one task: 120 + 240.
    made = project([task("T", 1), task("U", 1)], [("T", "x", 6), ("U", "x", 6)], CHEAP_AND_DEAR)
    assert best(made, max_days=1, headcount_rule=False).objective == pytest.approx(280)
    assert best(made, max_days=1).objective == pytest.approx(360)


def test_daily_rate():
    # 12 h at 4 h a day take 3 days, 2 late: 360 × 1.02.
    made = project([task("T", (1, 1, 5))], [("T", "x", 12, 4)], SOLO)
    assert best(made).objective == pytest.approx(367.2)


def test_storage_cost():
    # The task must start on day 0 and lasts 2 days; L - β = 5: 3 × 50 on top of 300.
    made = project([task("T", 2)], [("T", "x", 10)], SOLO)
    solution = best(made, contract_days=6, beta=1, storage_cost=50, start_rule="earliest")
    assert (solution.evaluation.costs.timing, solution.objective) == (150, pytest.approx(450))


def test_flexibility_spreads_the_plan_into_a_second_week():
    # 35 h. In one week A keeps 0; in two, 0.5, worth 50. Day 6 is the first that gives S = 2.
    # B is unused and keeps 1 at weight 2: 200.
    team = [*SOLO, actor("B", {"y": 1}, flex_weight=2)]
    solution = best(project([task("T", 5)], [("T", "x", 35)], team), flex_value=100, beta=3)
    assert solution.plan.length == 6
    assert solution.evaluation.residual_flexibility == {"A": pytest.approx(0.5), "B": 1}
    assert solution.objective == pytest.approx(1050 - 250)


def test_tau_opt_and_crews():
    # 15 h in a day need A (θ 1) and B (θ 0.5) for 10 h each: ER 2, EE 1.5, τopt 0.75.
    made = project([task("T", 1)], [("T", "x", 15)], [*SOLO, actor("B", {"x": 0.5})])
    evaluation = best(made).evaluation
    crew = evaluation.crews["T", "x"]
    assert (len(crew.actors), crew.equivalent, crew.duration, evaluation.tau_opt) == (
        2,
        1.5,
        1,
        0.75,
    )


def test_of_equally_cheap_plans_the_shorter_wins():
    # Any length from 2 to 9 costs 600; 20 h need 2 days.
    solution = best(project([task("T", (1, 4, 9))], [("T", "x", 20)], SOLO), beta=5)
    assert solution.plan.length == 2


def test_a_project_of_milestones_alone():
    solution = solve(project([task("M", 0)], [], SOLO), Scenario(beta=0))
    assert (solution.status, solution.plan.length, solution.objective) == ("optimal", 0, -100)


def test_the_horizon_grows_only_when_no_plan_fits():
    # Five one-day tasks for one person; L = 1, so the first horizon is 2 days.
    names = "ABCDE"
    made = project([task(n, 1) for n in names], [(n, "x", 7) for n in names], SOLO)
    solution = best(made)
    assert (solution.plan.length, solution.horizon) == (5, 8)
    assert not solution.ends_on_horizon


def test_a_plan_that_ends_on_the_horizon_says_so():
    # With no penalty every further week adds to F4. Weeks have one day; the horizon is 2 × 2.
    made = project([task("T", 2)], [("T", "x", 10)], SOLO)
    solution = solve(made, PLAIN.replace(penalty_rate=0, flex_value=100, days_per_week=1))
    assert solution.plan.length == 4
    assert solution.ends_on_horizon


def test_weekly_limits_follow_calendar_weeks():
    # 50 h in 5 days exceed a 48 h week. From a Wednesday they are 30 + 20 h, with no overtime.
    made = project([task("T", 5)], [("T", "x", 50)], SOLO)
    solution = best(made, start_date=date(2027, 3, 3), max_days=5)
    assert solution.evaluation.weekly_hours["A"] == pytest.approx([30, 20])
    assert solution.objective == pytest.approx(1500)


def test_a_holiday_shortens_its_week():
    # Thursday 6 May 2027 is Ascension Day: Monday to Friday hold 4 days, and day 4 is a Monday.
    made = project([task("T", 5)], [("T", "x", 50)], SOLO)
    solution = best(made, start_date=date(2027, 5, 3), holiday_country="FR", max_days=5)
    assert solution.evaluation.weekly_hours["A"] == pytest.approx([40, 10])
    assert solution.objective == pytest.approx(1500 + 7.5)


def test_leave_moves_the_schedule():
    # A is away on days 0 and 1, so the task runs on day 2, two days late: 300 × 1.02.
    made = project([task("T", 1)], [("T", "x", 10)], SOLO, absences=(Absence("A", 0, 1),))
    solution = best(made)
    assert (solution.plan.window_of["T"].start, solution.objective) == (2, pytest.approx(306))


def test_part_time():
    # A gives 4 h a day and 10 h a week; B does the other 10: 200 + 400.
    team = [replace(CHEAP_AND_DEAR[0], max_day_hours=4, max_week_hours=10), CHEAP_AND_DEAR[1]]
    solution = best(project([task("T", 5)], [("T", "x", 20)], team), max_days=5)
    assert solution.objective == pytest.approx(600)
    assert max(work.hours for work in solution.plan.work if work.actor == "A") <= 4 + 1e-6


@pytest.mark.parametrize("field", ["earliest_start", "fixed_start"])
def test_start_dates(field):
    # Day 3 at the soonest is three days late: 300 × 1.03.
    made = project([task("T", 1, **{field: 3})], [("T", "x", 10)], SOLO)
    assert best(made).objective == pytest.approx(309)


def test_deadline():
    # A alone would take days 0 and 1 for 400. Due on day 0, B takes half: 600.
    made = project([task("T", (1, 2, 2), deadline=0)], [("T", "x", 20)], CHEAP_AND_DEAR)
    assert best(made).objective == pytest.approx(600)


def test_forbidden_and_named_actors():
    # Either way B does the 10 h: 400.
    forbidden = project([task("T", 1, forbidden_actors=("A",))], [("T", "x", 10)], CHEAP_AND_DEAR)
    named = project([task("T", 1)], [Load("T", "x", 10, only_actors=("B",))], CHEAP_AND_DEAR)
    assert best(forbidden).objective == best(named).objective == pytest.approx(400)


def test_replanning_counts_the_hours_already_worked():
    # A did 40 h by day 4, so has 8 h of the week left, at 25. B does the last 2 h.
    work = tuple(Work("A", "T", "x", day, 10) for day in range(4))
    replan = Replan(4, Plan((Window("T", 0, 5),), work))
    solution = best(project([task("T", 5)], [("T", "x", 50)], CHEAP_AND_DEAR, replan=replan))
    assert solution.plan.work[:4] == work
    assert solution.objective == pytest.approx(780 + 9 * 25 + 80)


def test_replanning_moves_only_what_it_must():
    # A falls ill on day 3, which hits T alone. U and its hours stay; T moves by one day.
    team = [actor("A", {"x": 1}), actor("B", {"y": 1}), actor("C", {"y": 1})]
    windows = (Window("T", 3, 1), Window("U", 5, 2), Window("End", 0, 9))
    kept = (Work("C", "U", "y", 5, 3), Work("B", "U", "y", 6, 5))
    made = project(
        [task("T", 1), task("U", (1, 2, 3)), task("End", 9)],
        [("T", "x", 8), ("U", "y", 8)],
        team,
        absences=(Absence("A", 3, 3),),
        replan=Replan(1, Plan(windows, (Work("A", "T", "x", 3, 8), *kept))),
    )
    plan = best(made).plan
    assert plan.window_of["T"].start in (2, 4)
    assert plan.windows[1:] == windows[1:]
    assert tuple(work for work in plan.work if work.task == "U") == kept


@pytest.mark.parametrize(("load", "days"), [(10, 3), (20, 6)])
def test_a_rounded_daily_rate_is_as_good_as_the_audit_finds_it(load, days):
    # 3.333333 h a day leave millionths of an hour, which the audit forgives.
    made = project([task("T", days)], [("T", "x", load, 3.333333)], SOLO)
    solution = solve(made, PLAIN.replace(max_days=days))
    assert (solution.status, solution.objective) == ("optimal", pytest.approx(30 * load, abs=0.01))


def test_a_past_typed_with_four_decimals_counts_as_done():
    # 13.3333 h at θ 0.75 cover 9.999975 h of the 10.
    work = (Work("A", "T", "x", 0, 7), Work("A", "T", "x", 1, 6.3333))
    replan = Replan(2, Plan((Window("T", 0, 2),), work))
    made = project([task("T", 2)], [("T", "x", 10)], [actor("A", {"x": 0.75})], replan=replan)
    assert solve(made, PLAIN).plan.work == work
