"""A planner's own list of tasks: its links, phases, dates and parts of a day."""

import random
from datetime import date
from math import ceil

import pytest

from flexdash.domain.project import Link
from flexdash.domain.timing import contract_days
from flexdash.inputs import read_path, read_project
from tests.inputs.files import (
    EXPECTED,
    earliest,
    hours,
    places,
    read,
    read_list,
    sound,
    told,
    upload,
    xlsx,
)

# Cut takes 3 days from Monday 1 March 2027, then Join takes 2 after a lag of 1.
TOOLS = {
    "MS Project": "ID,Task Name,Duration,Start,Finish,Predecessors\n"
    "1,Cut,3 days,Mon 01/03/27,Wed 03/03/27,\n2,Join,2 days?,Fri 05/03/27,Mon 08/03/27,1FS+1 day",
    "in Spanish": "Nombre de tarea,Duración,Comienzo,Fin,Predecesoras\n"
    "Cut,3 días,lun 01-03-27 8:00,mié 03-03-27 17:00,\n"
    "Join,2 días,vie 05-03-27 8:00,lun 08-03-27 17:00,1FC+1 día",
    "GanttProject": "ID,Name,Begin date,End date,Duration,Predecessors\n"
    "0,Cut,3/1/27,3/3/27,3,\n7,Join,3/5/27,3/8/27,2,0-FS=P1D",
    "Primavera": "Activity ID,Activity Name,Original Duration(d),(*)Start,(*)Finish,"
    "Predecessor Details\nA10,Cut,3,01-Mar-27 A,03-Mar-27*,\n"
    "A20,Join,2,05-Mar-27,08-Mar-27,A10: FS 1",
    "Smartsheet": "Task Name,Duration,Start,Finish,Predecessors,% Complete\n"
    "Cut,3d,03/01/27,03/03/27,,50%\nJoin,2d,03/05/27,03/08/27,1FS +1d,0%",
    "by sheet row": "Gate (invented)\nStart:,2027-03-01\nTask,Days,Depends on\n"
    "Cut,3,\nJoin,2,4FS+1",
    "by name, with a slip": "Activity,Start date,End date,Dependencies\n"
    "Cut the steel plates,2027-03-01,2027-03-03,\nJoin,2027-03-05,2027-03-08,Cut the steal plates",
    "successors": "ID,Name,Start,Duration,Successors\n1,Cut,1 March 2027,P3D,2FS+1\n2,Join,,PT16H,",
    "calendar days": "Task,Start,End,Days\n"
    "Cut,2027-03-01,2027-03-03,3\nJoin,2027-03-05,2027-03-08,4",
    "ranges": "Task,When\nCut,Mar 1 2027 - Mar 3\nJoin,Mar 5 - Mar 8",
    "no header over the names": ",Start,End\nCut,2027-03-01,2027-03-03\nJoin,2027-03-05,2027-03-08",
}


@pytest.mark.parametrize("tool", TOOLS)
def test_each_tools_spelling(tool):
    made = sound(read_list(TOOLS[tool]))
    assert list(earliest(made).values()) == [(0, 3), (4, 2)]
    assert made.scenario.start_date == date(2027, 3, 1)
    assert contract_days(made, made.scenario) == 6


def test_a_list_with_no_resources_is_a_schedule_with_an_offer():
    reading = read_list("Task,Start week,End week\nDesign,1,2\nBuild,3,3")
    assert earliest(sound(reading)) == {"Design": (0, 10), "Build": (10, 5)}
    assert "add a column “Resource Names”" in told(reading.notices)


def test_links_on_a_sheet_of_their_own():
    links = "Predecessor,Successor,Relationship Type,Lag(d)\nA,B,Start to Start,2\nB,C,PR_FF,0"
    made = sound(read_list("Activity ID,Duration\nA,3\nB,2\nC,1", relationships=links))
    assert [task.links for task in made.tasks] == [(), (Link("A", "SS", 2),), (Link("B", "FF"),)]


# Permit, then the phase Works with Cut and Join, then Paint.
ROWS = ["Permit,2,", "Works,,1", "Cut,3,", "Join,2,3", "Paint,1,2"]
OUTLINES = {
    "WBS": ["1", "2", "2.1", "2.2", "3"],
    "Outline Level": [1, 1, 2, 2, 1],
    "Parent task": ["", "", "Works", "Works", ""],
}


@pytest.mark.parametrize("how", [*OUTLINES, "indents"])
def test_links_of_a_phase_apply_to_its_tasks(how):
    marks = OUTLINES.get(how, [""] * 5)
    rows = [
        f"{n},{'   ' * (how == 'indents' and n in (3, 4))}{row},{mark}"
        for n, (row, mark) in enumerate(zip(ROWS, marks, strict=True), 1)
    ]
    made = sound(read_list("\n".join([f"ID,Name,Duration,Predecessors,{how}", *rows])))
    assert earliest(made) == {"1": (0, 2), "3": (2, 3), "4": (5, 2), "5": (7, 1)}
    assert [task.phase for task in made.tasks] == ["", "Works", "Works", ""]


@pytest.mark.parametrize(
    "text",
    [
        "Ref,Task,Days\n,FRAME,\n1,Cut,1\n2,Join,1\n,FINISH,\n3,Paint,1\n,TOTAL,3",
        "Phase,Task,Days\nFRAME,Cut,1\n,Join,1\nFINISH,Paint,1",
        "Task,Subtask,Days\nFRAME,Cut,1\n,Join,1\nFINISH,Paint,1",
        "Task,Days\nFRAME,\nCut,1\nJoin,1\nFINISH,\nPaint,1\nKey: red is late,",
    ],
)
def test_phases_from_headings_and_columns(text):
    assert [task.phase for task in sound(read_list(text)).tasks] == ["FRAME", "FRAME", "FINISH"]


def test_numbered_ids_beside_a_table_of_loads_stay_tasks():
    made = sound(read(tasks="task,duration\n1,2\n1.1,1", loads="task,skill,hours\n1,Soudure,1"))
    assert list(made.task) == ["1", "1.1"]


def test_a_phases_work_is_spread_and_its_subtotal_is_not_counted_twice():
    text = "WBS,Name,Duration,Predecessors,Weld (h),Fixed Cost\n1,Works,,,{},{}\n"
    text += "1.1,Cut,3,,10,100\n1.2,Join,1,1.1,,50"
    summed, extra = (sound(read_list(text.format(*x))) for x in ((10, 150), (18, 20)))
    assert (hours(summed), summed.fixed_cost) == ({("1.1", "Weld"): 10}, 150)
    assert (hours(extra), extra.fixed_cost) == ({("1.1", "Weld"): 16, ("1.2", "Weld"): 2}, 170)


def test_eight_chained_tasks_of_two_hours_take_two_days():
    rows = [f"{n},2 hrs,{n - 1 or ''}" for n in range(1, 9)]
    made = sound(read_list("\n".join(["ID,Duration,Predecessors", *rows])))
    assert [start for start, _ in earliest(made).values()] == [0] * 4 + [1] * 4


@pytest.mark.parametrize("seed", range(20))
def test_each_task_ends_on_the_day_of_the_critical_path_counted_in_hours(seed):
    chance, rows, bars = random.Random(seed), [], {}
    for n in range(1, 13):
        length, start, links = chance.choice([0, 1, 3, 8, 13, 20]), 0, []
        for before in chance.sample(sorted(bars), min(len(bars), 2)):
            kind, lag = chance.choice(["FS", "SS", "FF", "SF"]), chance.choice([0, 0, 5, -3])
            start = max(start, bars[before][kind[0] == "F"] + lag - length * (kind[1] == "F"))
            links.append(f"{before}{kind}{lag:+} hrs")
        bars[n] = start, start + length
        rows.append(f"{n},{length} hrs,{';'.join(links)}")
    made = sound(read_list("\n".join(["ID,Duration,Predecessors", *rows])))
    ends = [sum(window) for window in earliest(made).values()]
    assert ends == [ceil(finish / 8) for _, finish in bars.values()]


def test_months_shares_and_elapsed_time():
    reading = read_list("ID,Duration,Predecessors\n1,1 mon,\n2,1w 2d,1SS+25%\n3,1,2FS+7 edays")
    assert earliest(sound(reading)) == {"1": (0, 20), "2": (5, 7), "3": (17, 1)}
    assert "A month was taken as 20 working days" in told(reading.notices)


def test_dates_that_break_a_link_yield_to_it_unless_told_otherwise():
    text = "ID,Name,Start,Finish,Predecessors\n1,A,2027-03-01,2027-03-05,\n"
    text += "2,B,2027-03-03,2027-03-04,1"
    assert earliest(sound(read_list(text)))["2"] == (5, 2)
    assert earliest(sound(read_list(text, {"conflicts": "dates"})))["2"] == (2, 2)


def test_a_stray_year_is_asked_about():
    rows = [f"T{n},2027-03-0{n},2027-03-0{n}" for n in range(1, 6)]
    text = "\n".join(["Task,Start,End", *rows, "Slip,2026-03-02,2026-03-03"])
    assert [question.key for question in read_list(text).questions] == ["tasks.far-dates"]
    assert earliest(sound(read_list(text, {"far-dates": "ignore"})))["Slip"] == (0, 2)
    assert sound(read_list(text, {"far-dates": "keep"})).scenario.start_date.year == 2026


def test_a_six_day_week_is_found_from_computed_dates():
    text = "ID,Duration,Start,Finish,Predecessors\n1,6,2027-03-01,2027-03-06,\n"
    assert sound(read_list(text + "2,7,2027-03-08,2027-03-15,1")).scenario.days_per_week == 6


def test_all_questions_come_together_and_each_has_a_key():
    text = "Task,Days,Begin date,Glass,Comes after,Welding\nA,2,01/03/27,2027-03-20,,5\nB,1,,,A,"
    reading = read_list(text)
    assert reading.project is None
    assert reading.draft.task["B"].links == (Link("A"),)
    answers = {
        "tasks.column.glass": "deadline",
        "tasks.column.comes-after": "predecessors",
        "tasks.column.welding": "trade_hours",
        "tasks.dates": "day-first",
    }
    assert [question.key for question in reading.questions] == list(answers)
    made = sound(read_list(text, answers))
    assert (made.task["A"].deadline, hours(made)) == (date(2027, 3, 20), {("A", "Welding"): 5})


def test_a_bad_cell_is_named_and_can_be_mended_by_an_answer():
    text = "ID,Name,Duration,Predecessors\n1,Cut,3 dyas,\n2,Join,1,9"
    assert places(read_list(text).faults) == [
        ("plan.csv", 2, "Duration", "3 dyas"),
        ("plan.csv", 3, "Predecessors", "9"),
    ]
    reading = read_list(text, {"cell.plan.C2": "3 days", "bad-links": "ignore"})
    assert earliest(sound(reading)) == {"1": (0, 3), "2": (0, 1)}
    assert "The link was left out" in told(reading.notices)


def test_sheets_and_columns_can_be_read_otherwise():
    sheets = {name: [["Task", "Days", "Spare"], [name, 1, 4]] for name in ("Old", "New")}
    answers = {"sheet.old": "ignore", "tasks.column.spare": "duration", "column.days": "ignore"}
    made = sound(read_project([upload("p.xlsx", xlsx(sheets))], answers))
    assert earliest(made) == {"New": (0, 4)}


def test_a_new_list_takes_nothing_from_the_project_before():
    files = [upload("p.csv", "ID,Name,Duration\nT1,Other,1\nT2,Job,2")]
    fresh = read_project(files, base=EXPECTED)
    assert (sound(fresh).loads, fresh.is_whole) == ((), True)


def test_a_folder_with_a_list_and_its_resources(tmp_path):
    (tmp_path / "tasks.csv").write_text("ID,Duration,Resource Names\n1,1 day,Crew[200%]")
    (tmp_path / "resources.csv").write_text("Resource Name,Max. Units\nCrew,300%")
    (tmp_path / "menu.csv").write_text("dish,price\nsoup,4")
    assert list(sound(read_path(tmp_path)).actor) == ["Crew 1", "Crew 2", "Crew 3"]
