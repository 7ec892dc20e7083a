"""The samples teach what the pages say they teach."""

import pytest

from flexdash.domain.scenario import SLIDERS
from flexdash.solver.solving import solve
from flexdash.workspace.samples import SAMPLES, in_language, sample, sample_name

MOVED = {
    "beta": (2, 8),
    "theta_min": (0.6, 0.8),
    "overtime_premium": (0, 0.75),
    "penalty_rate": (0.002, 0.03),
    "flex_value": (1000,),
}


@pytest.mark.parametrize("name", SLIDERS)
def test_each_slider_visibly_changes_the_default_sample(name, solved):
    base, made = solved("workshop"), sample("workshop")
    for value in MOVED[name]:
        moved = solve(made, made.scenario.replace(**{name: value}), iterations=30)
        assert abs(moved.evaluation.costs.real - base.evaluation.costs.real) > 50
    # The last value changes the plan itself, not only its price.
    overtime = abs(moved.evaluation.total_overtime - base.evaluation.total_overtime)
    assert moved.plan.length != base.plan.length or overtime > 10


def test_the_teaching_team_is_the_papers_table_1():
    made = sample("teaching")
    assert [[a.theta.get(skill, 0) for skill in made.skills] for a in made.actors] == [
        [0, 1, 0, 0], [1, 0, 0, 0.5], [0.6, 0, 1, 0], [0, 0.8, 0, 1], [0.7, 0, 1, 0],
    ]  # fmt: skip


def test_a_sample_and_its_plan_change_language(solved):
    french = in_language(solved(), "fr")
    assert (french.project.skills[0], french.project.tasks[0].name) == (
        "Conception",
        "Dessiner les pièces",
    )
    assert (french.objective, in_language(french, "en")) == (solved().objective, solved())
    assert [sample_name(sample(name, "fr")) for name in SAMPLES] == list(SAMPLES)


def test_the_shutdown_sample_is_solved():
    made = sample("shutdown")
    assert solve(made, made.scenario, iterations=40).gap < 0.05
