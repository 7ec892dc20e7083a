"""The samples teach what the pages say they teach."""

import pytest

from flexdash.domain.scenario import SLIDERS
from flexdash.lessons.equations import EQUATIONS
from flexdash.lessons.experiments import EXPERIMENTS
from flexdash.solver.solving import solve
from flexdash.workspace.samples import sample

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


def test_the_shutdown_sample_is_solved():
    made = sample("shutdown")
    assert solve(made, made.scenario, iterations=40).gap < 0.05


LESSONS = {
    "beta": lambda a, b: (
        a.total_overtime > 1 and a.costs.timing > 0 and b.costs.overtime + b.costs.timing < 0.01
    ),
    "theta_min": lambda a, b: (
        b.tau_opt > a.tau_opt and b.costs.real > a.costs.real and b.costs.timing > a.costs.timing
    ),
    "overtime_premium": lambda a, b: (
        a.total_overtime > 1 > b.total_overtime and b.costs.timing > a.costs.timing
    ),
    "penalty_rate": lambda a, b: (
        a.costs.timing == 0 < b.costs.timing and b.costs.wages < a.costs.wages
    ),
    "flex_value": lambda a, b: (
        b.weeks > a.weeks and b.costs.real > a.costs.real and b.costs.objective < a.costs.objective
    ),
}


@pytest.mark.parametrize("experiment", EXPERIMENTS, ids=lambda e: e.parameter)
def test_each_experiment_shows_its_lesson(experiment, solved):
    first, then = (
        solved(experiment.sample, **{experiment.parameter: x}) for x in experiment.values
    )
    assert LESSONS[experiment.parameter](first.evaluation, then.evaluation)


def test_equations_show_the_plans_own_numbers(solved):
    # Two days late at 1 % of 9,585 + 375.
    examples = {equation.number: str(equation.example(solved())) for equation in EQUATIONS}
    assert "None" not in examples.values()
    assert examples["4, 30–33"] == "0.01 × €9,960 × (17 − 10 − 5) = €199"
    assert examples["35"] == "€9,585 + €375 + €199 − €265 = €9,895"
