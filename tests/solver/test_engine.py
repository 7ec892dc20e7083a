"""How solve() behaves as an anytime engine. Step budgets stand in for time."""

from dataclasses import replace
from statistics import fmean

import highspy
import pytest

from benchmarks.generator import generate, with_calendar
from flexdash.domain.costs import evaluate
from flexdash.domain.scenario import Scenario
from flexdash.solver import solving
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import make_instance
from flexdash.solver.kernels import crew_annealing, window_annealing
from flexdash.solver.model.literal import LiteralModel
from flexdash.solver.rota.legal_plan import staff, timesheet_of
from flexdash.solver.rota.timesheet import to_plan
from flexdash.solver.solving import solve
from flexdash.workspace.samples import sample
from tests.builders import actor, project, task

MEDIUM = generate(30, seed=1)


@pytest.fixture(scope="module")
def medium():
    return solve(MEDIUM, Scenario(), iterations=40)


def test_the_same_seed_and_steps_give_the_same_plan(medium):
    assert solve(MEDIUM, Scenario(), iterations=40).plan == medium.plan
    assert solve(MEDIUM, Scenario(), iterations=40, seed=1).plan != medium.plan


def test_progress_only_ever_improves():
    seen = []
    final = solve(MEDIUM, Scenario(), iterations=40, on_progress=seen.append)
    assert len(seen) > 1
    for before, after in zip(seen, [*seen[1:], final], strict=True):
        assert after.objective <= before.objective + 0.01
        assert before.bound <= after.bound + 0.01 <= after.objective + 0.02


def test_cancelling_ends_a_solve_that_has_no_other_end():
    seen, large = [], generate(60)
    solution = solve(
        large, Scenario(), time_limit=1e6, on_progress=seen.append, cancelled=lambda: bool(seen)
    )
    assert solution.status == "feasible"


def test_a_solve_cancelled_at_once_claims_nothing():
    assert solve(MEDIUM, Scenario(), cancelled=lambda: True).status == "unknown"


def test_a_solve_that_finds_no_plan_still_gives_a_bound(medium):
    solution = solve(MEDIUM, Scenario(), cancelled=lambda: True)
    assert 0 < solution.bound <= medium.objective


def test_a_known_plan_is_repriced_before_any_search(medium):
    seen = []
    solve(
        MEDIUM,
        Scenario(flex_value=900),
        iterations=1,
        known_plans=[medium.plan],
        on_progress=seen.append,
    )
    assert seen[0].plan == medium.plan


def test_a_known_plan_that_is_now_illegal_is_not_shown(medium):
    solution = solve(MEDIUM, Scenario(max_day_hours=9), iterations=4, known_plans=[medium.plan])
    assert max(work.hours for work in solution.plan.work) <= 9 + 1e-6


def test_resuming_loses_neither_plan_nor_bound(medium):
    resumed = solve(MEDIUM, Scenario(), iterations=1, seed=5, resume=medium)
    assert resumed.objective <= medium.objective + 0.01
    assert resumed.bound >= medium.bound - 0.01


@pytest.mark.parametrize("option", ["earliest", "calendar", "rates", "few holders"])
def test_every_option_works_on_the_fast_path(option):
    made, scenario = MEDIUM, Scenario(start_rule="earliest" if option == "earliest" else "free")
    if option == "calendar":
        made = with_calendar(made)
        scenario = made.scenario
    elif option == "rates":
        caps = (x.hours / made.task[x.task].duration + 1 for x in made.loads)
        loads = (replace(x, max_hours_per_day=cap) for x, cap in zip(made.loads, caps, strict=True))
        made = replace(made, loads=tuple(loads))
    elif option == "few holders":
        made, scenario = generate(30, actors=6), Scenario(theta_min=1)
    assert solve(made, scenario, iterations=60).gap < 0.08


def test_plans_are_tidier_than_the_lp_leaves_them(medium):
    instance = make_instance(MEDIUM, Scenario(), medium.horizon)
    events = instance.events_of(medium.plan)
    sheet = timesheet_of(instance, staff(instance.merged, events, Budget()), Budget())
    raw = evaluate(MEDIUM, Scenario(), to_plan(instance, events, sheet))

    def people(evaluation):
        return fmean(len(crew.actors) for crew in evaluation.crews.values())

    assert raw.costs.objective == pytest.approx(medium.objective, abs=0.01)
    assert people(medium.evaluation) < 0.95 * people(raw)


def test_idle_days_are_trimmed_from_a_tasks_ends():
    # Long sets the length; Short may take 9 days but has work for one.
    made = project(
        [task("Long", 9), task("Short", (1, 3, 9))], [("Short", "x", 5)], [actor("A", {"x": 1})]
    )
    assert solve(made, Scenario(flex_value=0)).plan.window_of["Short"].duration == 1


def test_a_rough_plan_needs_no_compiled_code(monkeypatch):
    for module, kernel in ((window_annealing, "anneal"), (crew_annealing, "tidy")):
        monkeypatch.delattr(module, kernel)
    (rough,) = solving.rough_solutions(sample("workshop"), Scenario(), [])
    assert rough.status == "feasible"


@pytest.mark.parametrize("extension", ["lp", "mps"])
def test_an_exported_model_solves_to_the_same_cost(extension, tmp_path):
    # 45 h in a week: 39 × 30 + 6 × 37.5 = 1395, less F4 = 100 × (1 - 45/35).
    made = project(
        [task("é <1>", 5), task("e1", 1)], [("é <1>", "x y", 45)], [actor("=A", {"x y": 1})]
    )
    path = tmp_path / f"model.{extension}"
    path.write_bytes(LiteralModel(made, Scenario(), 5, Budget()).programme.file_bytes(extension))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(1395 + 100 * 10 / 35)
    assert b"week_hours_A_w0" in path.read_bytes()
