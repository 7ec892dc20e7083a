"""When no plan exists: the reason, with figures, and fixes that come with a plan."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date

import highspy

from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.project import Absence, Replan
from flexdash.domain.scenario import Scenario
from flexdash.solver import horizons
from flexdash.solver.solving import solve
from tests.builders import actor, project, task

WELDER = [actor("A", {"welding": 1})]


def refusal(made, **values):
    solution = solve(made, Scenario(**values), time_limit=120)
    assert solution.status == "infeasible"
    assert all(fix.solution.plan for fix in solution.fixes)
    return " ".join(map(str, solution.reasons)), [str(fix.advice) for fix in solution.fixes]


def test_a_load_too_large_for_its_task():
    # Two welders give 2 × 10 h × 5 days when the task straddles two weeks. In 9 days each gives
    # 48 + 40 h, 176 h in all; so 180 h need 10 days. Three more at θ 0.7 add 105 h.
    team = [actor(n, {"welding": 1 if n in "AB" else 0.7}) for n in "ABCDE"]
    reasons, fixes = refusal(
        project([task("T7", 5)], [("T7", "welding", 180)], team), theta_min=0.8
    )
    assert (
        reasons
        == "Task T7 needs 180 h of welding. At θmin 0.8, 2 people can cover 100 h in 5 days."
    )
    assert fixes == ["To mend it, allow task T7 up to 10 days.", "To mend it, lower θmin to 0.7."]


def test_nobody_reaches_theta_min():
    made = project([task("T", 2)], [("T", "welding", 5)], [actor("A", {"welding": 0.6})])
    reasons, fixes = refusal(made, theta_min=0.9)
    assert "nobody who may work on it holds that skill" in reasons
    assert fixes == ["To mend it, lower θmin to 0.6."]


def test_a_hard_deadline_under_the_critical_path():
    reasons, fixes = refusal(project([task("A", 3), task("B", 4, "A"), task("C", 1)]), max_days=6)
    assert reasons == "The project takes at least 7 days (A → B); the hard deadline is 6."
    assert fixes == ["To mend it, move the hard deadline to 7 days."]


def test_a_task_deadline_that_its_links_forbid():
    reasons, fixes = refusal(project([task("A", 3), task("B", 2, "A", deadline=3)]))
    assert reasons == "Task B must end by day 3, but cannot before day 4 (A → B)."
    assert fixes == ["To mend it, move the deadline of task B to day 4."]


def test_a_deadline_before_the_start():
    made = project([task("A", 3, deadline=date(2027, 2, 10))])
    reasons, fixes = refusal(made, start_date=date(2027, 3, 1))
    assert "10 Feb 2027, is before the project's first working day" in reasons
    assert fixes == ["To mend it, move the deadline of task A to 3 Mar 2027."]


def test_tasks_that_fit_alone_but_not_together():
    # 3 × 20 h in 4 days of 10 h are 20 h short. They need 6 days, or a second welder.
    made = project([task(n, (1, 2, 4)) for n in "ABC"], [(n, "welding", 20) for n in "ABC"], WELDER)
    reasons, fixes = refusal(made, max_days=4, max_week_hours=60)
    assert "at least 20 h short" in reasons
    assert "To mend it, move the hard deadline to 6 days." in fixes
    assert "To mend it, add 1 person skilled in welding." in fixes


def test_deadlines_that_clash_are_proven_with_no_hard_deadline():
    tasks = [task("A", 1, deadline=0), task("B", 1, deadline=0), task("Free", 1)]
    reasons, fixes = refusal(project(tasks, [(t.id, "welding", 8) for t in tasks], WELDER))
    assert "at least 6 h short" in reasons
    assert fixes


def test_two_loads_that_need_the_same_person():
    made = project([task("T", 1)], [("T", "x", 8), ("T", "y", 8)], [actor("A", {"x": 1, "y": 1})])
    reasons, fixes = refusal(made)
    assert reasons == "Even with everyone, task T is 6 h short in its 1 day."
    assert fixes[0] == "To mend it, allow task T up to 2 days."


def test_the_headcount_rule_alone():
    made = project([task(n, 1) for n in "AB"], [(n, "welding", 2) for n in "AB"], WELDER)
    reasons, fixes = refusal(made, max_days=1)
    assert "more places than it has holders" in reasons
    assert "To mend it, lift the headcount rule." in fixes


def test_leave_over_a_fixed_start():
    made = project(
        [task("T", 1, fixed_start=2)], [("T", "welding", 8)], WELDER, absences=(Absence("A", 0, 9),)
    )
    reasons, fixes = refusal(made)
    assert "can cover 0 h" in reasons
    assert fixes


def test_a_past_that_breaks_the_new_limits_is_not_judged_but_counts():
    past = Plan((Window("T", 0, 5),), tuple(Work("A", "T", "welding", day, 9) for day in range(4)))
    made = project([task("T", (5, 5, 9))], [("T", "welding", 45)], WELDER, replan=Replan(4, past))
    plan = solve(made, Scenario(max_week_hours=30), time_limit=60).plan
    assert [(x.day, x.hours) for x in plan.work if x.day >= 4] == [(5, 9)]


def test_a_task_too_long_for_one_person_to_rest():
    made = project([task("T", 13)], [("T", "welding", 13 * 5, 5)], WELDER)
    reasons, _ = refusal(made, days_per_week=7)
    assert "with their weekly rest, 1 person can cover 60 h in 13 days" in reasons


def test_the_size_limit_is_not_a_proof(monkeypatch):
    # Five days are needed; a project "this size" may span four.
    monkeypatch.setattr(horizons, "longest_horizon", lambda _: 4)
    made = project([task(n, 1) for n in "ABCDE"], [(n, "welding", 7) for n in "ABCDE"], WELDER)
    solution = solve(made, Scenario(beta=0))
    assert solution.status == "unknown"
    assert "the most for a project this size" in str(solution.reasons[0])


def test_reasons_come_before_fixes_and_whatever_the_caller_did_with_highs():
    def run():
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 2)
        highs.addVar(0, 1)
        highs.run()
        solve(made, Scenario(), on_progress=seen.append)

    made = project([task("T", 1)], [("T", "x", 8), ("T", "y", 8)], [actor("A", {"x": 1, "y": 1})])
    seen = []
    with ThreadPoolExecutor() as thread:
        thread.submit(run).result()
    assert ("6 h short" in str(seen[0].reasons[0]), seen[0].fixes) == (True, ())
