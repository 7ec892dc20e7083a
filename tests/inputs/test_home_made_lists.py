"""The habits of trackers' exports and of home-made sheets."""

from datetime import date

import pytest

from flexdash.domain.project import Link
from flexdash.inputs import read_project
from tests.inputs.files import (
    earliest,
    hours,
    places,
    read_list,
    rows_of,
    sound,
    told,
    upload,
    xlsx,
)

WELD = "Task,Days,Welding,Painting\nFrame,5,30,8"
DATED = "Task,Start,End,Who,Hours\nSurvey,2027-03-01,2027-03-05,Ann,20"


def before(made):
    return {task.id: [link.predecessor for link in task.links] for task in made.tasks}


def book(**sheets):
    return read_project([upload("a.xlsx", xlsx({k: rows_of(x) for k, x in sheets.items()}))])


def away(made):
    return [(x.actor, x.first.day, x.last.day) for x in made.absences]


def test_jira_gives_seconds_and_a_column_for_each_link():
    link = "Inward issue link (Blocks)"
    text = f"Summary,Issue key,Assignee,Original estimate,{link},{link}\n"
    made = sound(
        read_list(text + "API,W-1,Ann,57600,,\nUI,W-2,Bo,1800,,\nTest,W-3,Bo,3600,W-1,W-2")
    )
    assert list(hours(made).values()) == [16, 0.5, 1]
    assert before(made)["W-3"] == ["W-1", "W-2"]


def test_numbered_columns_of_resources_are_one_list():
    made = sound(read_list("Task,Days,Resource 1,Resource 2\nCut,1,Ann,Bo"))
    assert hours(made) == {("Cut", "Ann"): 8, ("Cut", "Bo"): 8}


def test_estimated_time_beside_dates_is_work():
    text = "Name,Assignee,Start Date,Due Date,Estimated time\nBrief,Ann,2027-03-01,2027-03-03,10:30"
    made = sound(read_list(text))
    assert (made.tasks[0].duration, made.loads[0].hours) == (3, 10.5)


@pytest.mark.parametrize("header", ["After", "Waits for"])
@pytest.mark.parametrize("cited", ["A", "Frame"])
def test_lettered_ids_and_links_under_any_header(header, cited):
    reading = read_list(f"Ref,Activity,Days,{header}\nA,Frame,5,\nB,Coat,3,{cited}")
    assert before(reading.draft) == {"A": [], "B": ["A"]}


def test_a_run_of_predecessors_and_a_cancelled_task():
    text = "No,Task,Days,Follows,Status\n1,Dig,2,,Done\n2,Drain,3,,Cancelled\n3,Slab,2,,\n"
    made = sound(read_list(text + "4,Kerb,1,,\n5,Walls,4,1-4,\n6,Roof,1,5FS-1,"))
    assert before(made)["5"] == ["1", "3", "4"]
    assert earliest(made)["6"] == (5, 1)


def test_ids_that_a_data_frame_wrote_with_a_point():
    made = sound(read_list("ID,Name,Days,Predecessors\n2.0,Cut,1,\n1.0,Join,1,2"))
    assert before(made)["1.0"] == ["2.0"]


def test_primaveras_assignments_cite_resources_by_id():
    made = book(
        TASK="Activity ID,Activity Name,Original Duration(h)\nA10,Dig,40",
        TASKRSRC="Activity ID,Resource ID,Budgeted Units(h)\nA10,LAB,30",
        RSRC="Resource ID,Resource Name,Resource Type\nLAB,Labourer,Labor",
    )
    assert hours(sound(made)) == {("A10", "Labourer"): 30}


@pytest.mark.parametrize("again", [",", "Dig,3", "Dig,"])
def test_a_second_trade_on_a_row_of_its_own(again):
    made = sound(read_list(f"Task,Days,Trade,Hours\nDig,3,Labourer,20\n{again},Driver,16"))
    assert hours(made) == {("Dig", "Labourer"): 20, ("Dig", "Driver"): 16}


def test_a_count_of_men_and_a_price_in_thousands():
    made = sound(read_list('Task,Days,Trade,No. of men,Materials (£)\nDig,4,Labourer,3,"1,200"'))
    assert (made.loads[0].hours, len(made.actors), made.fixed_cost) == (96, 3, 1200)


def test_labour_hours_belong_to_the_trade_beside_them():
    made = sound(read_list("Activity,Days,Labour hrs,Trade\nDig,2,9,Digger\nFrame,3,20,Joiner"))
    assert hours(made) == {("Dig", "Digger"): 9, ("Frame", "Joiner"): 20}


def test_missing_hours_and_a_rate_with_no_name_are_told():
    text = "Task,Days,Resource Names,Work\nCut,1,Ann,\nJoin,1,Ann,4"
    assert "no wages. This concerns Cut." in told(read_list(text).notices)
    reading = read_list(text, resources="Resource Name,Std. Rate\nAnn,30\n,40\n,0")
    assert places(reading.problems) == [("resources.csv", 3, "Resource Name", "")]


def test_the_first_group_is_named_above_the_headers():
    made = book(board="Planning\nName,Days\nSurvey,1\n\nExecution\nName,Days\nMove,2")
    assert [task.phase for task in sound(made).tasks] == ["Planning", "Execution"]


def test_the_start_date_on_a_cover_sheet():
    made = sound(book(Programme="Task,Days\nCut,1", Info="Client,Nobody\nStart date,2027-03-01"))
    assert made.scenario.start_date == date(2027, 3, 1)


def test_leave_as_a_number_of_days_or_as_a_chart():
    counted = book(Plan=DATED, Leave="Staff member,Start date,No. of days\nAnn,2027-03-02,2")
    assert away(sound(counted)) == [("Ann", 2, 3)]
    chart = book(Plan=DATED, Holidays="Name,02/03/2027,03/03/2027,15/03/2027\nAnn,H,WFH,x")
    assert away(sound(chart)) == [("Ann", 2, 2), ("Ann", 15, 15)]


def test_availability_is_part_time_and_a_day_rate_pays_for_ones_own_day():
    (ann,) = sound(book(Plan=DATED, Equipe="Nom,TJM,Disponibilité\nAnn,560,80%")).actors
    assert (ann.hourly_cost, ann.max_week_hours, list(ann.theta)) == (70, 32, ["Ann"])
    (ann,) = sound(book(Plan=DATED, Rates="Name,Cost per day,Hours per day\nAnn,300,6")).actors
    assert (ann.hourly_cost, ann.max_day_hours) == (50, 6)


def test_levels_beside_a_grade_and_an_fte():
    team = "Name,Grade,Welding,Painting,FTE\nAnn,3,4,0,1\nBob,2,2,3,0.5"
    ann, bob = sound(read_list(WELD, {"levels": "0-4"}, team=team)).actors
    assert (ann.theta, bob.theta) == ({"Welding": 1}, {"Welding": 0.5, "Painting": 0.75})
    assert (ann.max_week_hours, bob.max_week_hours) == (None, 20)


@pytest.mark.parametrize("held", ["Expert", "X"])
def test_an_unknown_word_is_one_more_level(held):
    team = f"Name,Welding,Painting\nAnn,{held},{held}\nCy,Expired,Yes"
    (question,) = read_list(WELD, team=team).questions
    assert dict(question.scale)["expired"] == 0
    made = sound(read_list(WELD, {"levels": "expert:1,expired:40%"}, team=team))
    assert made.actor["Cy"].theta == {"Welding": 0.4, "Painting": 1}


def test_a_column_for_each_person():
    made = sound(
        read_list("Task,Days,Ann Lee,Bo Wu,Cy\nCut,1,Lead,x,I\nJoin,1,C,R/A,A", {"hours": "full"})
    )
    assert list(hours(made)) == [("Cut", "Ann Lee"), ("Cut", "Bo Wu"), ("Join", "Bo Wu")]
    assert not sound(read_list("Task,Days,Milestone,Outdoors\nCut,1,x,x")).loads


def test_things_used_are_not_people_and_a_last_name_follows_and():
    rows = [f"Task {n},1,old template {n}" for n in range(21)]
    reading = read_list("\n".join(["Task,Days,Resource", *rows]))
    assert (sound(reading).actors, reading.settled[-1].answer) == ((), "ignore")
    made = sound(read_list('Task,Days,Owner\nCut,1,"Ann, Bo, and Cy"'))
    assert list(made.actor) == ["Ann", "Bo", "Cy"]


def test_phases_that_only_their_dates_show():
    spans = {"Frame": (1, 5), "Cut": (1, 2), "Join": (3, 5), "Order": (2, 3)}
    spans |= {"Coat": (8, 12), "Sand": (8, 9), "Paint": (9, 12)}
    rows = [f"{name},2027-03-{a:02},2027-03-{b:02}" for name, (a, b) in spans.items()]
    text = "\n".join(["Task,Start,End", *rows])
    assert [x.phase for x in sound(read_list(text)).tasks] == ["Frame", "Frame", "", "Coat", "Coat"]
    assert len(sound(read_list(text, {"phases": "ignore"})).tasks) == len(spans)


def test_the_kind_and_the_lag_of_a_link_in_columns_of_their_own():
    text = "ID,Task,Days,Dependency type,Depends upon,Lag (days)\n1,Cut,3,,,\n"
    made = sound(read_list(text + '2,Join,2,Start to Start,1,1\n3,Coat,1,"FS, FF","1, 2","0, 2"'))
    assert made.task["2"].links == (Link("1", "SS", 1),)
    assert made.task["3"].links == (Link("1"), Link("2", "FF", 2))
