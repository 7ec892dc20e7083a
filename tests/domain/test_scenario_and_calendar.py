from datetime import date

import pytest

from flexdash.domain.calendar import Calendar
from flexdash.domain.plan import Plan, Window
from flexdash.domain.problems import InputError
from flexdash.domain.project import Absence
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import check_usable, slack_days
from tests.builders import actor, project, task


def test_values_are_read_from_text():
    read = Scenario(
        beta="3", theta_min="0,7", overtime_premium="50 %", headcount_rule="false", max_days=""
    )
    assert read == Scenario(beta=3, theta_min=0.7, overtime_premium=0.5, headcount_rule=False)


@pytest.mark.parametrize(
    "values",
    [
        {"beta": 1.5},
        {"beta": True},
        {"theta_min": 2},
        {"flex_value": "nan"},
        {"flex_value": "1,500"},
        {"start_rule": "soon"},
        {"holiday_country": "XX"},
        {"holiday_country": "DE-XX"},
        {"start_date": "01/02/2027"},
        {"closures": "2027-02-02..2027-01-01"},
        {"beta": None},
    ],
)
def test_bad_values_are_refused_by_name(values):
    with pytest.raises(InputError, match=next(iter(values))):
        Scenario(**values)


def test_every_problem_is_listed_and_misspellings_get_a_suggestion():
    with pytest.raises(InputError) as caught:
        Scenario(betta=1, UF=2, theta_min=-1)
    assert [str(problem.fix) for problem in caught.value.problems] == [
        "Did you mean “beta”?",
        "Did you mean “flex_value”?",
        "Give a number from 0 to 1.",
    ]


def test_given_values_win_over_a_base_even_at_their_default():
    merged = Scenario(beta=5).over(Scenario(beta=0, max_day_hours=7))
    assert (merged.beta, merged.max_day_hours) == (5, 7)


def test_a_scenario_reads_back_from_its_dict():
    scenario = Scenario(start_date="2027-03-01", working_weekdays="lun,mer", closures="2027-03-03")
    assert Scenario(**scenario.to_dict()) == scenario


def test_days_skip_weekends_holidays_and_closures():
    # Saturday 1 May; Thursday 6 is Ascension Day; the week of the 10th is closed; the 17th is
    # Whit Monday.
    calendar = Calendar.of(
        Scenario(start_date="2027-05-01", holiday_country="FR", closures="2027-05-10..2027-05-14")
    )
    assert [calendar.when(day).day for day in range(5)] == [3, 4, 5, 7, 18]
    assert [calendar.week(day) for day in range(5)] == [0, 0, 0, 0, 2]
    assert calendar.weeks_spanned(5) == 3
    assert (calendar.day_from(date(2027, 5, 6)), calendar.day_after(date(2027, 5, 7))) == (3, 4)


def test_dates_without_a_start_date_are_refused():
    away = Absence("A", date(2027, 1, 4), date(2027, 1, 5))
    with pytest.raises(InputError, match="start_date"):
        check_usable(project([task("T", 1)], [], [actor("A", {})], absences=(away,)), Scenario())


def test_oversized_projects_are_refused_before_any_work():
    with pytest.raises(InputError, match="out of range"):
        project([task("T", 10**9)])
    with pytest.raises(InputError, match="8,010 working days"):
        check_usable(project([task("T", 4000)]), Scenario())


def test_slack():
    made = project([task("A", 2), task("B", 3, "A"), task("C", 1, ("A", "SS", 1))])
    plan = Plan((Window("A", 0, 2), Window("B", 2, 3), Window("C", 1, 1)), ())
    assert slack_days(made, plan) == {"A": 0, "B": 0, "C": 3}
