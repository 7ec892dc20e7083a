"""The experiments and equations teach what they say they teach."""

import pytest

from flexdash.lessons.equations import EQUATIONS
from flexdash.lessons.experiments import EXPERIMENTS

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
        a.costs.timing == 0 < b.costs.timing and b.costs.real < a.costs.real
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


def test_the_dearer_plan_of_an_experiment_is_not_called_the_cheapest(solved):
    assert "cheapest" in str(solved("teaching", flex_value=0).quality)
    assert "cheapest" not in str(solved("teaching", flex_value=4000).quality)


def test_equations_show_the_plans_own_numbers(solved):
    # Two days late at 1 % of 9,585 + 375.
    examples = {equation.number: str(equation.example(solved())) for equation in EQUATIONS}
    assert "None" not in examples.values()
    assert examples["4, 30–33"] == "0.01 × €9,960 × (17 − 10 − 5) = €199"
    assert examples["35"] == "€9,585 + €375 + €199 − €265 = €9,895"
