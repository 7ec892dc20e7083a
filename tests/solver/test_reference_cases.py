"""The reference cases, when they lie beside the checkout."""

import json

import pytest

from flexdash.inputs import read_path
from flexdash.solver.solving import solve
from tests.conftest import CASES


def cases(*groups):
    folders = [path for group in groups for path in sorted((CASES / group).glob("*/"))]
    return pytest.mark.parametrize("folder", folders, ids=lambda path: path.name)


def solved(folder, **effort):
    made, reference = read_path(folder).project, json.loads((folder / "reference.json").read_text())
    solution = solve(made, made.scenario, **effort)
    assert solution.evaluation.contract_days == reference["contract_days"]
    return solution, reference


@cases("exact")
def test_exact_cases_are_proven(folder):
    solution, reference = solved(folder, time_limit=120)
    assert solution.status == "optimal"
    assert solution.objective == pytest.approx(reference["optimum"], abs=0.03)
    assert solution.bound <= reference["optimum"] + 0.01


@cases("scale")
def test_scale_cases_get_a_plan_and_a_bound(folder):
    solution, reference = solved(folder, iterations=4 if folder.name == "t500" else 24)
    assert reference["weekly_bound"] - 0.01 <= solution.objective <= 1.01 * reference["trial_cost"]
    assert solution.bound <= reference["trial_cost"]


@cases("psplib", "mspsp")
def test_published_cases_come_close_to_their_length(folder):
    solution, reference = solved(folder, iterations=6)
    shortest = reference.get("published_optimal_duration")
    assert (
        (shortest or 0) <= solution.plan.length <= (shortest or reference["published_duration"]) + 2
    )
