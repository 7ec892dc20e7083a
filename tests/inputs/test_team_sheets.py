"""Who works, as planners note it: resources, hours by trade, skill levels, rates and leave."""

from datetime import date

import pytest

from flexdash.domain.project import Absence
from flexdash.inputs import read_project
from tests.inputs.files import hours, read, read_list, sound, told, upload, xlsx

RESOURCES = (
    "Resource Name,Type,Max. Units,Std. Rate\n"
    "Welder,Work,200%,£40.00/hr\nPainter,Work,50%,£160/day\nSteel,Material,,£10.00"
)


def test_units_rates_and_materials():
    text = 'ID,Duration,Resource Names\n1,2 days,"Welder[200%],Painter[50%],Steel[3 t]"'
    reading = read_list(text, team=RESOURCES)
    made = sound(reading)
    assert hours(made) == {("1", "Welder"): 32, ("1", "Painter"): 8}
    assert [(x.id, x.hourly_cost, x.max_day_hours) for x in made.actors] == [
        ("Welder 1", 40, None),
        ("Welder 2", 40, None),
        ("Painter", 20, 4),
    ]
    assert (made.fixed_cost, made.currency, made.scenario.headcount_rule) == (30, "GBP", False)
    assert "headcount rule is off" in told(reading.notices)


def test_work_is_shared_by_units():
    made = sound(read_list("ID,Duration,Resource Names,Work\n1,5,Welder[200%];Painter,3 days"))
    assert hours(made) == {("1", "Welder"): 16, ("1", "Painter"): 8}


def test_ms_projects_three_sheets_with_names_that_repeat():
    sheets = {
        "Task_Table": [["ID", "Name", "Duration"], [1, "Test", "1 day"], [2, "Test", "2 days"]],
        "Resource_Table": [["ID", "Name", "Max Units"], [0, "", "100%"], [1, "Tester", "100%"]],
        "Assignment_Table": [
            ["Task Name", "Resource Name", "Work", "Units"],
            ["Test", "Tester", "8h", "100%"],
            ["Test", "Tester", "12h", "75%"],
        ],
    }
    made = sound(read_project([upload("p.xlsx", xlsx(sheets))]))
    assert hours(made) == {("1", "Tester"): 8, ("2", "Tester"): 12}


@pytest.mark.parametrize(("answer", "total"), [(None, 48), ("full", 64), ("ignore", 0)])
def test_owners_share_their_day_unless_told_otherwise(answer, total):
    text = "Task,Owner,Start,End\nA,Welder & Painter,2027-03-01,2027-03-02\n"
    text += "B,Welder,2027-03-01,2027-03-04"
    assert sum(hours(sound(read_list(text, answer and {"hours": answer}))).values()) == total


def test_an_overload_is_told_and_the_task_may_stretch():
    text = "ID,Name,Duration,Resource Names,Work\n1,Cut,2,Welder,48 h"
    reading = read_list(text, team="Resource Name,Max. Units\nWelder,100%")
    assert (sound(reading).tasks[0].duration, sound(reading).tasks[0].max_duration) == (2, 6)
    assert "overloads Welder on 2 days" in told(reading.notices)
    assert "24 h booked for 8 h available" in told(reading.notices)


def test_a_name_that_is_nearly_one_of_the_team_is_asked_about():
    text = "ID,Duration,Resource Names\n1,1,Weldor"
    assert read_list(text, team=RESOURCES).questions[0].suggested == "Welder"
    assert hours(sound(read_list(text, {"who.weldor": "new"}, team=RESOURCES))) == {
        ("1", "Weldor"): 8
    }


def test_a_named_person_keeps_their_task_unless_others_may_take_it():
    team, text = "Name,Weld\nWelder A,x\nWelder B,x", "ID,Duration,Resource Names\n1,1,Welder B"
    assert sound(read_list(text, skills=team)).loads[0].only_actors == ("Welder B",)
    assert sound(read_list(text, {"people": "swap"}, skills=team)).loads[0].only_actors == ()


@pytest.mark.parametrize(
    ("cells", "answer", "theta"),
    [
        ("X,", None, {"Câblage": 1}),
        ("✓,no", None, {"Câblage": 1}),
        ("4,1", "0-4", {"Câblage": 1, "Soudure": 0.25}),
        ("4 - Expert,2", "0-5", {"Câblage": 0.8, "Soudure": 0.4}),
        ("5,1", "from-half", {"Câblage": 1, "Soudure": 0.5}),
        ("3,2", "1:0.1,2:70%,3:1", {"Câblage": 1, "Soudure": 0.7}),
        ("Expert,Basic", "words", {"Câblage": 1, "Soudure": 0.5}),
    ],
)
def test_marks_levels_and_words(cells, answer, theta):
    matrix = f"Name,Role,Age,Câblage,Soudure\nFitter,Foreman,41,{cells}\nWelder,Hand,30,,x"
    asked = [x.key for x in read(efficiencies=matrix).questions]
    assert asked == ["efficiencies.levels"] * bool(answer)
    made = sound(read(answer and {"levels": answer}, efficiencies=matrix))
    assert (made.actor["Fitter"].theta, made.skills) == (theta, ("Câblage", "Soudure"))


@pytest.mark.parametrize(
    ("header", "cell", "currency"),
    [
        ("Rate £/hr", "25", "GBP"),
        ("Day rate (CHF)", "200", "CHF"),
        ("Hourly pay", "$25.00", "USD"),
        ("Taux journalier", "200 €", "EUR"),
        ("Annual salary", "52000", ""),
    ],
)
def test_rates_under_usual_headers(header, cell, currency):
    made = sound(read(efficiencies=f"Name,{header},Câblage,Soudure\nFitter,{cell},1,1"))
    assert (made.actors[0].hourly_cost, made.currency) == (25, currency)


def test_a_salary_with_no_period_is_asked_about():
    matrix = "Name,Salary,Câblage,Soudure\nFitter,4000,1,1"
    assert read(efficiencies=matrix).project is None
    assert sound(read({"rate-per": "month"}, efficiencies=matrix)).actors[0].hourly_cost == 25


def test_a_total_cost_is_added_only_where_there_are_no_wages():
    assert sound(read_list("Task,Days,Cost\nA,1,500")).fixed_cost == 500
    assert sound(read_list("Task,Days,Resource Names,Cost\nA,1,Welder,500")).fixed_cost == 0


TEAM = "actor,Câblage,Soudure\nWelder A,1,1\nWelder B,1,1\nPlumber A,1,1"
FIRST, LAST = date(2027, 3, 5), date(2027, 3, 8)


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("Employee Name,Leave Type,Start,End\nPlumber A,Annual,2027-03-05,2027-03-08", LAST),
        ("Who,Date\nplumber,2027-03-05", FIRST),
        ("Staff member,From,To\nPlumb,2027-03-05,", FIRST),
        ("Name,From,Days,Status\nPlumber,2027-03-05,2,OK\nWelder A,2027-03-05,1,Rejected", LAST),
    ],
)
def test_lists_of_leave(text, last):
    made = sound(read(efficiencies=TEAM, leave=text))
    assert made.absences == (Absence("Plumber A", FIRST, last),)


def test_leave_for_all_closes_the_calendar():
    made = sound(read(efficiencies=TEAM, leave="Who,From,To\nALL,2027-03-05,2027-03-08"))
    assert (made.absences, made.scenario.closures) == ((), ((FIRST, LAST),))


def test_a_part_of_a_name_that_fits_several_is_asked_about():
    files = {"efficiencies": TEAM, "leave": "Who,Date\nWelder,2027-03-05"}
    (question,) = read(**files).questions
    assert sound(read({question.key: "Welder B"}, **files)).absences[0].actor == "Welder B"
    assert len(sound(read({question.key: "all"}, **files)).absences) == 2
