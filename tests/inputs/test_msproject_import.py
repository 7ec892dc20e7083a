"""MS Project XML in."""

import json
from datetime import date

import pytest

from flexdash.domain.audit import audit
from flexdash.domain.calendar import Calendar
from flexdash.domain.project import Absence, Actor, Link, Load
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import contract_days
from flexdash.inputs import limits, project_zip, read_path, read_plan, read_project
from flexdash.solver.solving import solve
from tests.conftest import SHARED
from tests.inputs.files import earliest, hours, sound, told, upload

SAVED = SHARED / "msproject"


def xml(tag, *children, **fields):
    inner = "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
    return f"<{tag}>{inner}{''.join(children)}</{tag}>"


def task(uid, length, *links, **fields):
    fields = {"UID": uid, "ID": uid, "OutlineLevel": 1, "Duration": f"PT{length}H0M0S"} | fields
    return xml("Task", *links, **fields)


def link(uid, kind=1, lag=0, form=7):
    return xml("PredecessorLink", PredecessorUID=uid, Type=kind, LinkLag=lag, LagFormat=form)


def days_off(first, last, **fields):
    period = xml("TimePeriod", FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")
    return xml("Exceptions", xml("Exception", period, DayWorking=0, **fields))


def document(tasks, **lists):
    """A project that starts on Monday 1 March 2027."""
    parts = [xml(name, *items) for name, items in {"Tasks": tasks, **lists}.items()]
    text = xml("Project", *parts, StartDate="2027-03-01T08:00:00", CalendarUID=1)
    return text.replace("<Project>", '<Project xmlns="http://schemas.microsoft.com/project">')


def read(tasks, **lists):
    return read_project([upload("p.xml", document(tasks, **lists))])


@pytest.mark.skipif(not SAVED.is_dir(), reason="the saved files are not beside the checkout")
def test_files_saved_by_ms_project():
    links = [x for task in sound(read_path(SAVED / "task-links.xml")).tasks for x in task.links]
    assert [x.lag for x in links] == [0, 1, 2, 5, 10, 2, 2, 2]
    assert [x.kind for x in links] == ["FS"] * 5 + ["SF", "SS", "FF"]
    assigned = read_path(SAVED / "assignment-assignments.xml")
    assert [(x.skill, x.hours) for x in sound(assigned).loads] == [
        (f"Resource {n}", 80) for n in (1, 2, 3)
    ]
    assert sum(work.hours for work in sound(assigned).replan.done) == pytest.approx(20 + 40)
    assert "no tasks" in told(read_path(SAVED / "calendar-calendars.xml").problems)


def test_what_is_converted_is_told():
    reading = read(
        [
            task(1, 32),
            task(2, 12, link(1, lag=-9600)),
            task(3, 0, link(1, 3, 50, form=19), link(4)),
            task(4, 8, Active=0, Name="Dropped"),
            task(5, 168, link(1, lag=7 * 14400, form=8), DurationFormat=40),
        ]
    )
    assert [(t.id, t.duration, t.links) for t in sound(reading).tasks] == [
        ("1", 4, ()),
        ("2", 2, (Link("1", "FS", -2),)),
        ("3", 0, (Link("1", "SS", 2),)),
        ("5", 5, (Link("1", "FS", 5),)),
    ]
    for words in ("part of a day", "percentage", "Elapsed", "4 Dropped", "Links from inactive"):
        assert words in told(reading.notices)


def test_links_of_summaries_bind_all_their_tasks():
    found = sound(
        read(
            [
                task(0, 0, OutlineLevel=0),
                task(1, 8),
                task(2, 24, link(1, lag=4800)),
                task(3, 16, OutlineLevel=2, Start="2027-03-04T08:00:00"),
                task(4, 24, OutlineLevel=2),
                task(5, 24, OutlineLevel=3, Start="2027-03-03T08:00:00"),
                task(6, 8, link(2)),
                task(7, 8, link(2, kind=3)),
            ]
        )
    )
    assert list(found.task) == ["1", "3", "5", "6", "7"]
    assert [task.phase for task in found.tasks] == ["", "2", "2 > 4", "", ""]
    assert found.task["7"].links == (Link("5", "SS"),)
    assert contract_days(found, found.scenario) == 1 + 1 + 3 + 1


@pytest.mark.parametrize(
    ("kind", "moment", "field", "day"),
    [
        (2, "08T08", "fixed_start", 8), (3, "09T17", "fixed_start", 8),
        (4, "08T08", "earliest_start", 8), (4, "05T17", "earliest_start", 8),
        (5, "05T08", "deadline", 8), (6, "08T17", "earliest_start", 5),
        (7, "08T17", "deadline", 8), (7, "08T08", "deadline", 5),
    ],
)  # fmt: skip
def test_constraints_on_a_task_of_two_days(kind, moment, field, day):
    limited = task(1, 16, ConstraintType=kind, ConstraintDate=f"2027-03-{moment}:00:00")
    assert getattr(sound(read([limited])).tasks[0], field) == date(2027, 3, day)


def test_resources_calendars_and_work():
    saturday = xml("WeekDays", xml("WeekDay", DayType=7, DayWorking=1))
    yearly = days_off("2027-05-01", "2028-05-01", Type=2, Month=4, MonthDay=1)
    reading = read(
        [task(1, 40, Work="PT30H0M0S")],
        Calendars=[
            xml("Calendar", saturday, yearly, UID=1),
            xml("Calendar", days_off("2027-03-02", "2027-03-03"), UID=2, BaseCalendarUID=1),
        ],
        Resources=[
            xml("Resource", UID=1, Name="Lead", Group="Weld", StandardRate=40, CalendarUID=2),
            xml("Resource", UID=2, Name="Crew", Group="weld", MaxUnits=1.5),
            xml("Resource", UID=3, Name="Steel", Type=0),
            xml("Resource", UID=4, Name="Lead", AvailableFrom="2027-03-10T08:00:00"),
        ],
        Assignments=[
            xml("Assignment", TaskUID=1, ResourceUID=uid, Work="PT7H30M0S")
            for uid in (1, 2, 3, -65535)
        ],
    )
    found, weld = sound(reading), (("Weld", 1),)
    assert found.actors == (
        Actor("Lead", weld, 40),
        Actor("Crew 1", weld),
        Actor("Crew 2", weld, max_day_hours=4, max_week_hours=24),
        Actor("Lead (2)", (("Lead", 1),)),
    )
    assert found.loads == (Load("1", "Weld", 15),)
    assert found.absences == (
        Absence("Lead", date(2027, 3, 2), date(2027, 3, 3)),
        Absence("Lead (2)", date(2027, 3, 1), date(2027, 3, 9)),
    )
    assert found.scenario == Scenario(
        start_date="2027-03-01", working_weekdays="mon tue wed thu fri sat", days_per_week=6,
        closures="2027-05-01 2028-05-01", headcount_rule=False,
    )  # fmt: skip
    assert "3 Steel" in told(reading.notices)
    assert "assigned to nobody" in told(reading.notices)
    assert sound(read_project([upload("p.zip", project_zip(found))])) == found


def test_tables_and_parameters_beside_the_xml_complete_it():
    files = {
        "p.xml": document([task(1, 8, Name="Frame")]),
        "a.csv": "task,skill,hours\nFrame,weld,3",
        "b.csv": "actor,weld\nWelder,1",
        "scenario.toml": "beta = 1",
    }
    found = sound(read_project([upload(*file) for file in files.items()]))
    assert found.loads == (Load("1", "weld", 3),)
    assert found.scenario == Scenario(beta=1, start_date="2027-03-01")


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: '<!DOCTYPE p [<!ENTITY a "b">]><Project>&a;</Project>', "entities"),
        (lambda: document([task(1, 8)])[:-5], "cut short"),
        (lambda: "<Workbook/>", "not an MS Project file"),
        (lambda: document([task(1, 8, Duration="long")]), "“Duration”, value “long”"),
        (lambda: document([task(1, 8 * 10**9)]), "“Duration”"),
        (lambda: document([task(1, 8, link(2)), task(2, 8, link(1))]), "1 → 2 → 1"),
        (lambda: "<a/>" * (limits.MAX_XML_ELEMENTS + 1), "2,000,000 elements"),
    ],
)
def test_refusals(make, words):
    assert words in told(read_project([upload("p.xml", make())]).problems)


def dated(uid, days, first, *links, **fields):
    return task(uid, 8 * days, *links, Start=f"2027-{first}T08:00:00", **fields)


def staffed(tasks, work, resource=None, **fields):
    resources = [xml("Resource", **{"UID": 1, "Name": "Welder"} | (resource or {}))]
    assignments = [
        xml("Assignment", TaskUID=uid, ResourceUID=1, Units=1, Work=f"PT{amount}H0M0S")
        for uid, amount in work.items()
    ]
    text = document(tasks, Resources=resources, Assignments=assignments)
    more = "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
    return read_project([upload("p.xml", text.replace("<Tasks>", more + "<Tasks>"))])


def test_typed_dates_of_manual_tasks_and_summaries_set_the_contract():
    tasks = [
        dated(1, 2, "02-22", Manual=1),
        dated(2, 5, "03-15", Manual=1),
        task(3, 8, OutlineLevel=2),
    ]
    made = sound(read(tasks))
    assert made.scenario.start_date == date(2027, 2, 22)
    assert earliest(made) == {"1": (0, 2), "3": (15, 1)}
    assert contract_days(made, made.scenario) == 16


def test_work_on_a_summary_currency_and_fixed_costs():
    tasks = [
        task(1, 32),
        task(2, 24, OutlineLevel=2, FixedCost=12345),
        task(3, 8, link(2), OutlineLevel=2),
    ]
    made = sound(staffed(tasks, {1: 20}, CurrencyCode="USD", CurrencySymbol="£"))
    assert hours(made) == {("2", "Welder"): 15, ("3", "Welder"): 5}
    assert (made.currency, made.fixed_cost) == ("GBP", 123.45)


@pytest.mark.parametrize("flags", [{"IsInactive": 1}, {"IsNull": 1}, {"IsBudget": 1}, {"Type": 0}])
def test_a_resource_with_work_is_kept_whatever_its_flags(flags):
    assert hours(sound(staffed([task(1, 8)], {1: 6}, flags))) == {("1", "Welder"): 6}


def test_the_days_length_comes_from_the_calendar_and_saturdays_can_be_worked():
    shift = xml("WorkingTimes", xml("WorkingTime", FromTime="07:00:00", ToTime="17:00:00"))
    week = xml("WeekDays", *(xml("WeekDay", shift, DayType=n, DayWorking=1) for n in range(2, 7)))
    saturday = days_off("2027-03-06", "2027-03-06").replace("DayWorking>0", "DayWorking>1")
    made = sound(read([task(1, 60)], Calendars=[xml("Calendar", week, saturday, UID=1)]))
    assert Calendar.of(made.scenario).when(made.tasks[0].duration - 1) == date(2027, 3, 6)


def test_progress_becomes_a_replan_from_the_status_date():
    tasks = [
        dated(1, 2, "03-01", PercentComplete=100),
        dated(2, 4, "03-03", link(1), PercentComplete=25),
        dated(3, 1, "03-09", link(2)),
    ]
    made = sound(staffed(tasks, {1: 16, 2: 32, 3: 8}, StatusDate="2027-03-05T17:00:00"))
    assert (made.replan.day, sum(work.hours for work in made.replan.done)) == (5, pytest.approx(24))
    # Three days of task 2 are left after the fifth.
    assert earliest(made) == {"1": (0, 2), "2": (2, 6), "3": (8, 1)}
    assert (
        solve(made, made.scenario.replace(flex_value=0), iterations=5).evaluation.costs.timing == 0
    )


def test_a_past_that_broke_the_weekly_limit_does_not_make_the_rest_impossible():
    tasks = [dated(n, 5, "03-01", PercentComplete=100) for n in (1, 2)] + [task(3, 8, link(1))]
    made = sound(staffed(tasks, {1: 40, 2: 40, 3: 8}))
    assert solve(made, made.scenario, iterations=5).plan.window_of["3"].start >= 5


def test_a_deadline_that_the_file_itself_misses_gets_a_reason_and_a_fix():
    reading = read([task(1, 40), task(2, 8, link(1), Deadline="2027-02-01T17:00:00")])
    assert sound(reading).task["2"].deadline is None
    assert "cannot end before 8 Mar 2027" in told(reading.notices)
    assert "shorten this chain: 1 → 2" in told(reading.notices)


def test_a_saved_plan_with_milestones_for_summaries_still_fits():
    made = sound(read([task(1, 8), task(2, 8, OutlineLevel=2)]))
    windows = [{"task": x, "start": 0, "duration": d} for x, d in (("1.start", 0), ("2", 1))]
    saved = upload("plan.json", json.dumps({"format": 1, "tasks": windows, "work": []}))
    assert audit(made, made.scenario, read_plan([saved], made, made.scenario).plan) == []
