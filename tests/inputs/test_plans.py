"""A user's own plan, in each form."""

import json
import random
from datetime import date

import pytest

from flexdash.domain.audit import audit
from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import start_required
from flexdash.inputs import read_plan
from tests.builders import actor, project, task
from tests.inputs.files import places, told, upload, xlsx

WELDER = actor("Welder", {"weld": 1})
PROJECT = project(
    [task("A", (2, 3, 4)), task("M", 0, "A"), task("B", (2, 2, 3), "M")],
    [("A", "weld", 10), ("B", "weld", 4.5)],
    [WELDER],
)
DATED = Scenario(start_date="2027-03-18")  # a Thursday
WINDOWS = (Window("A", 0, 3), Window("M", 3, 0), Window("B", 3, 2))
WORK = tuple(
    Work("Welder", t, "weld", d, h) for t, d, h in (("A", 0, 6), ("A", 2, 4), ("B", 3, 4.5))
)
PLAN = Plan(WINDOWS, WORK)
TIMESHEET = "actor,task,skill,day,hours\nWelder,A,weld,0,6\nWelder,A,weld,2,4\nWelder,B,weld,3,4.5"
SAVED = {"format": 1, "tasks": [w._asdict() for w in WINDOWS], "work": [w._asdict() for w in WORK]}


def read(*contents, scenario=DATED, answers=None):
    files = [upload(f"file{n}", content) for n, content in enumerate(contents)]
    return read_plan(files, PROJECT, scenario, answers)


def test_json():
    assert read(json.dumps(SAVED)).plan == PLAN


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (json.dumps(SAVED | {"format": 2}), "format 2"),
        (json.dumps(SAVED)[:-9], "cut short"),
        ('{"tasks": []}', "no format number"),
        ('{"format": 1, "status": "infeasible"}', "holds no plan"),
        (json.dumps(SAVED).replace("4.5", "NaN"), "work[2].hours"),
        (json.dumps(SAVED).replace('"start": 0', '"start": 0.5'), "tasks[0].start"),
    ],
)
def test_bad_json(text, words):
    assert words in told(read(text).problems)


@pytest.mark.parametrize(
    "schedule",
    [
        "task,start,duration\nA,0,3\nM,3,0\nB,3,2 days",
        "task,start,last day\nB,3,4\nM,3,2\nA,0,2",
        "Tâche;Début;Fin\nA;18/03/2027;22/03/2027\nM;23/03/2027;23/03/2027\nB;23/03/27;24/03/27",
    ],
)
def test_schedules(schedule):
    assert read(schedule).plan == Plan(WINDOWS, ())
    assert read(TIMESHEET, schedule).plan == PLAN


def test_a_numbered_finish_is_asked_about():
    schedule = "task,start,finish\nA,0,3\nM,3,3\nB,3,5"
    (question,) = read(schedule).questions
    assert read(schedule, answers={question.key: "day-after"}).plan.windows == WINDOWS
    assert read(schedule, answers={question.key: "last-day"}).plan.windows[0].duration == 4


def test_an_exported_workbook():
    dates = {0: date(2027, 3, 18), 2: date(2027, 3, 22), 3: date(2027, 3, 23)}
    book = {
        "Équipes": [["Tâche", "Début", "Durée"], ["A", 9, 9]],
        "Planning": [["Tâche", "Nom", "Début", "Durée", "Marge"]]
        + [[w.task, "", dates[w.start], w.duration, 0] for w in WINDOWS],
        "Feuille de temps": [["Acteur", "Tâche", "Compétence", "Jour", "Date", "Heures"]]
        + [[*w[:4], dates[w.day], w.hours] for w in WORK],
    }
    reading = read(xlsx(book))
    assert (reading.plan, reading.notices) == (PLAN, ())
    shifted = read(xlsx(book), scenario=Scenario(start_date="2027-03-17"))
    assert "working day 1, not 0" in told(shifted.problems)


def test_a_timesheet_alone_with_dates_and_no_skills():
    reading = read(
        "Date,Name,Task,Hours\n18 Mar 2027,welder,A,6\n22 Mar 2027,welder,A,1\n"
        "22 Mar 2027,welder,A,3\n23 Mar 2027,welder,B,4:30"
    )
    assert reading.plan == PLAN
    assert "With no schedule" in told(reading.notices)


def test_a_plan_that_breaks_rules_is_left_to_the_audit():
    plan = read(TIMESHEET.replace("3,4.5", "1,14")).plan
    assert {v.rule for v in audit(PROJECT, DATED, plan)} == {"link", "day_hours", "load_covered"}


def test_what_a_plan_cannot_hold():
    reading = read(
        "actor,task,date,hours\nWeldr,A,2027-03-18,1\nWelder,A,2027-03-20,1\nWelder,A,2027-03-01,1",
        "task,start,duration\nA,0,3\nM,3,0",
    )
    assert set(places(reading.problems)) == {
        ("file0", 2, "actor", "Weldr"),
        ("file0", 3, "date", "2027-03-20"),
        ("file0", 4, "date", "2027-03-01"),
        ("file1", None, None, None),
    }
    undated = read("actor,task,date,hours\nWelder,A,2027-03-18,1", scenario=Scenario())
    assert "Set start_date" in told(undated.problems)


@pytest.mark.parametrize("seed", range(60))
def test_the_timesheet_of_a_legal_plan_gives_a_legal_plan(seed):
    dice, tasks, windows, rows = random.Random(seed), [], {}, []
    for name in "ABCDEF":
        before = dice.sample(list(windows), min(2, len(windows)))
        links = [(x, dice.choice(["FS", "SS", "FF", "SF"]), dice.randint(-2, 2)) for x in before]
        low, days, high = sorted(dice.randint(1, 6) for _ in range(3))
        tasks.append(task(name, (low, days, high), *links))
        start = start_required(tasks[-1], days, windows) + dice.randint(0, 1)
        windows[name] = Window(name, start, days)
        if name == "A" or dice.random() < 0.7:
            rows.append((name, start + dice.randrange(days)))
    made = project(tasks, [(name, "weld", 1) for name, _ in rows], [WELDER])
    text = "actor,task,day,hours\n" + "".join(f"Welder,{name},{day},1\n" for name, day in rows)
    scenario = Scenario(headcount_rule=False)
    assert audit(made, scenario, read_plan([upload("t", text)], made, scenario).plan) == []
