"""A person's weekly pattern and part-time contract, from the tables and from MS Project."""

from dataclasses import replace
from datetime import date

import pytest

from flexdash.domain.scenario import Scenario
from flexdash.export.msproject import msproject_xml
from flexdash.inputs import Upload, read_project
from flexdash.inputs.findings import CellError
from flexdash.inputs.project.writing import project_files
from flexdash.inputs.values.patterns import pattern_text, read_pattern
from flexdash.solver.solving import solve
from tests.builders import actor, project, task

W = 24
MADE = project([task("T", 5)], [("T", "x", 20)], [actor("A", {"x": 1})])


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        ("Mon-Thu", (W, W, W, W, 0, 0, 0)),
        ("Monday to Thursday", (W, W, W, W, 0, 0, 0)),
        ("du lundi au jeudi", (W, W, W, W, 0, 0, 0)),
        ("Wednesday mornings only", (0, 0, 4, 0, 0, 0, 0)),
        ("mercredi après-midi", (0, 0, 4, 0, 0, 0, 0)),
        ("Mon–Thu, Fri 3,5 h", (W, W, W, W, 3.5, 0, 0)),
        ("Tues/Thurs 9:00-13:30", (0, 4.5, 0, 4.5, 0, 0, 0)),
        ("Mon 6 Tue 7", (6, 7, 0, 0, 0, 0, 0)),
        ("Mon and Wed 6h", (6, 0, 6, 0, 0, 0, 0)),
        ("Sat-Mon", (W, 0, 0, 0, 0, W, W)),
        ("weekdays except Wed", (W, W, 0, W, W, 0, 0)),
        ("Wed afternoon off", (W, W, 4, W, W, W, W)),
        ("Mon-Fri, Wed pm off", (W, W, 4, W, W, 0, 0)),
        ("M/W/F 9am-1pm", (4, 0, 4, 0, 4, 0, 0)),
        ("Sun 22:00-06:00", (0, 0, 0, 0, 0, 0, 8)),
        ("mornings only", (4,) * 7),
        ("Fridays off", (W, W, W, W, 0, W, W)),
        ("Mon-Fri, Wed off", (W, W, 0, W, W, 0, 0)),
    ],
)
def test_patterns_are_read_and_written(text, pattern):
    assert read_pattern(text) == pattern
    assert read_pattern(pattern_text(pattern)) == pattern


@pytest.mark.parametrize("text", ["Mon-Thu, alternate Fridays", "Mon 30", "Mon 4 5", "Wed 2 h off"])
def test_what_is_not_understood_is_not_guessed(text):
    with pytest.raises(CellError):
        read_pattern(text)


def read(files):
    return read_project([Upload(name, data) for name, data in files.items()])


def test_a_table_of_people_gives_patterns_and_contracts():
    people = b"Name,Working days,Contract hours\nA,Mon-Thu,28\n"
    made = read(project_files(MADE) | {"actors.csv": people}).project
    assert (made.actors[0].weekly_pattern, made.actors[0].contract_hours) == (
        (W,) * 4 + (0,) * 3,
        28,
    )
    assert read(project_files(made)).project == made


def test_other_things_under_those_headers_are_left_out_with_a_notice():
    people = b"actor,hourly_cost,Working days,Contract hours\nA,30,220,1607\n"
    reading = read(project_files(MADE) | {"actors.csv": people})
    assert reading.project.actors == (replace(MADE.actors[0], hourly_cost=30),)
    assert sum("left out" in str(notice) for notice in reading.notices) == 2


def test_a_pattern_is_kept_and_goes_to_ms_project_and_back():
    made = replace(MADE, actors=(replace(MADE.actors[0], weekly_pattern=(W, 0, 4, W, 0, 0, 0)),))
    solution = solve(made, Scenario(start_date=date(2027, 3, 1), max_days=5), time_limit=60)
    assert {x.day for x in solution.plan.work} <= {0, 2, 3}
    (back,) = read({"plan.xml": msproject_xml(solution)}).project.actors
    assert back.weekly_pattern == (W, 0, 4, W, 0, 0, 0)
