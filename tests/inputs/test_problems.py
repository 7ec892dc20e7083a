"""Refusals say where and how to mend; doubts become questions."""

from datetime import date

import pytest

from flexdash.inputs import limits, read_path, read_project
from tests.inputs.files import (
    CLEAN,
    EXPECTED,
    ods,
    places,
    read,
    rows_of,
    sound,
    told,
    upload,
    uploads,
    xlsx,
    zipped,
)


def test_all_problems_come_at_once():
    reading = read(
        tasks="task,duration,min_duration,max_duration,predecessors\n"
        "T1,5,6,4,T3\nT2,1000000000,,,T22SS+1\nT3,1,,,T1\nt1,1,,,\nM,0,,,\n",
        loads="task,skill,hours\nT1,Soudur,-3\nT2,Soudure,inf\nM,Soudure,2\nM,soudure,2",
        efficiencies="actor,Soudure\nSoudeur,80",
        absences="actor,from,to\nSoudeuse,1,2\nSoudeur,5,4",
        scenario="beta = 2\n\nthetamin = 0.5\npenalty_rate = -1",
    )
    assert reading.project is None
    assert set(places(reading.problems)) == {
        ("tasks.csv", 2, "min_duration", "6"),
        ("tasks.csv", 2, "predecessors", "T3"),
        ("tasks.csv", 3, "duration", "1000000000"),
        ("tasks.csv", 3, "predecessors", "T22SS+1"),
        ("tasks.csv", 5, "task", "t1"),
        ("loads.csv", 2, "skill", "Soudur"),
        ("loads.csv", 2, "hours", "-3"),
        ("loads.csv", 3, "hours", "inf"),
        ("loads.csv", 4, "hours", "2"),
        ("loads.csv", 5, "skill", "soudure"),
        ("efficiencies.csv", 2, "Soudure", "80"),
        ("absences.csv", 2, "actor", "Soudeuse"),
        ("absences.csv", 3, "to", "4"),
        ("scenario.toml", 3, "thetamin", None),
        ("scenario.toml", 4, "penalty_rate", "-1"),
    }
    assert all(problem.fix for problem in reading.problems)
    for words in ("T1 → T3 → T1", "“T22”. Did you mean “T2”?", "Did you mean “theta_min”?"):
        assert words in told(reading.problems)


@pytest.mark.parametrize(
    ("changed", "place", "words"),
    [
        ({"loads": "task,skill,hours\nT1,Câblage,12,5"}, ("loads.csv", 2), "more cells"),
        ({"loads": 'task,skill,hours\nT1,"Câblage,1\nT2,x,1'}, ("loads.csv", 2), "never closed"),
        ({"loads": "task,skill,hours,Hours\nT1,Câblage,1,2"}, ("loads.csv", 1), "Two columns"),
        ({"loads": "task,skill,Load (days)\nT1,Câblage,1"}, ("loads.csv", 2), "in hours"),
        ({"loads": "task,Cablages\nT1,1"}, ("loads.csv", 1), "Did you mean “Câblage”?"),
        ({"loads": None}, (None, None), "“Loads” is missing"),
        ({"loads": ""}, ("loads.csv", None), "empty"),
        ({"loads": b"\xd0\xcf\x11\xe0 old"}, ("loads.csv", None), ".xlsx"),
        ({"loads": b"PK\x03\x04 cut"}, ("loads.csv", None), "damaged"),
        ({"efficiencies": "actor,Câblage,Soudure\nA,1,0"}, ("loads.csv", 3), "above 0 in Soudure"),
        ({"efficiencies": "actor,Câblage,Soudure\nA,1,z"}, ("efficiencies.csv", 2), "not a number"),
        ({"tasks": "T1,4\nT2,5"}, ("tasks.csv", 1), "no row of headers"),
        ({"tasks": "task,duration"}, ("tasks.csv", 1), "no tasks"),
        ({"scenario": "beta = 1\ntheta_min = 0,5"}, ("scenario.toml", 2), "theta_min = 0.7"),
    ],
)
def test_a_fault_is_named_first(changed, place, words):
    problem = read(**changed).problems[0]
    assert (problem.file, problem.row) == place
    assert words in problem.describe()


def test_a_failed_formula_is_not_taken_for_a_blank():
    def fail(sheet):
        sheet.write_formula("E2", "=1/0", None, "#DIV/0!")

    tasks = upload("t.xlsx", xlsx({"Sheet1": rows_of(CLEAN["tasks"])}, fail))
    reading = read_project([tasks, *uploads(tasks=None)])
    assert places(reading.problems) == [("t.xlsx", 2, "max_duration", "#ERROR!")]


def test_a_missing_path(tmp_path):
    assert "no such file" in told(read_path(tmp_path / "absent").problems)


def test_a_flood_does_not_hide_other_problems():
    flood = "task,skill,hours\n" + "".join(f"X{n},Soudure,1\n" for n in range(500))
    problems = read(loads=flood, actors="actor,hourly_cost\nSoudeur,x").problems
    assert [problem.file for problem in problems] == ["actors.csv", *["loads.csv"] * 20, None]
    assert problems[-1].describe() == "480 more are not listed."


def answered(label, **changed):
    """The project once the only question has got the answer that shows `label`."""
    reading = read(**changed)
    (question,) = reading.questions
    assert reading.project is None
    assert reading.problems[0].fix
    answer = next(answer for answer, shown in question.options if label in str(shown))
    again = read({question.key: answer}, **changed)
    assert again.questions == ()
    return sound(again)


def test_an_unknown_column_is_asked_for():
    assert answered("Span", tasks=CLEAN["tasks"].replace(",duration", ",Span")) == EXPECTED


def test_numbers_under_an_unknown_skill_are_asked_about():
    loads = "task,Câblage,Budget\nT1,1,300"
    assert [load.hours for load in answered("ignore", loads=loads).loads] == [1]
    assert answered("Soudure", loads=loads).load["T1", "Soudure"].hours == 300


@pytest.mark.parametrize("header", ["predecesors", "Comes after"])
def test_a_column_of_links_is_never_passed_over(header):
    tasks = CLEAN["tasks"].replace("predecessors", header)
    assert answered("yes", tasks=tasks) == EXPECTED
    assert answered("no", tasks=tasks).task["T3"].links == ()


def test_an_unknown_file_is_asked_about():
    assert answered("ignore", menu="dish,price\nsoup,4") == EXPECTED


def test_two_files_for_one_table():
    assert answered("loads.csv", other="task,skill,hours\nT1,Soudure,1") == EXPECTED


@pytest.mark.parametrize("typed", ["1,234", "1.234"])
def test_decimals_or_thousands(typed):
    loads = f"task;skill;hours\nT1;Soudure;{typed}"
    assert answered("1234", loads=loads).loads[0].hours == 1234
    assert answered("1.234", loads=loads).loads[0].hours == 1.234
    settled = sound(read(loads=loads + "\nT2;Soudure;0,5"))
    assert settled.loads[0].hours == (1.234 if "," in typed else 1234)


def test_day_or_month_first():
    absences = "actor,from,to\nSoudeur,01/03/2027,02/03/2027"
    assert answered("1 Mar", absences=absences).absences[0].last == date(2027, 3, 2)
    assert answered("3 Jan", absences=absences).absences[0].last == date(2027, 2, 3)
    settled = sound(read(absences=absences + "\nSoudeur,04/13/2027,04/14/2027"))
    assert settled.absences[0].first == date(2027, 1, 3)


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850"])
def test_a_doubtful_code_page(encoding):
    assert answered("Étude", tasks=CLEAN["tasks"].encode(encoding)) == EXPECTED


OVERSIZED = {
    "file": lambda: b"a" * (limits.MAX_FILE_BYTES + 1),
    "rows": lambda: "task,duration" + "\n" * (limits.MAX_ROWS + 1),
    "columns": lambda: "task,duration" + "," * limits.MAX_COLUMNS,
    "unpacked": lambda: zipped({"tasks.csv": bytes(limits.MAX_UNPACKED_BYTES + 1)}),
    "entries": lambda: zipped({str(n): "" for n in range(limits.MAX_ZIP_ENTRIES + 1)}),
    "sparse": lambda: xlsx({"tasks": [["task"]]}, lambda sheet: sheet.write("ALL9000", 1)),
    "shared text": lambda: xlsx({"tasks": [["x" * 30_000] * 100] * 40}),
    "repeated": lambda: ods({"tasks": [["task"]]}, repeat=1_900),
    "links": lambda: "task,duration,predecessors" + f"\nT,1,{'T;' * 50_000}" * 5,
    "tasks": lambda: "task,duration\n" + "".join(f"T{n},1\n" for n in range(5_001)),
}


@pytest.mark.parametrize("case", OVERSIZED)
def test_limits(case):
    (problem,) = read(tasks=OVERSIZED[case]()).problems
    assert "limit" in problem.describe() or "at most 5,000 tasks" in problem.describe()
