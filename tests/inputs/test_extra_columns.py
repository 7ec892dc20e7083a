"""Beside a table of loads, other columns never change a plan unasked."""

from datetime import date

import pytest

from tests.inputs.files import CLEAN, EXPECTED, hours, places, read, sound, told


def beside(*cells):
    lines = CLEAN["tasks"].splitlines()
    return "\n".join(f"{line},{cell}" for line, cell in zip(lines, cells, strict=True))


DATED = beside("Start,Finish", "2027-03-15,2027-03-19", "2027-04-05,2027-04-16", ",")


@pytest.mark.parametrize(
    "tasks",
    [
        DATED,
        beside("Level", 1, 2, 2),
        beside("WBS", 1, 1.1, 1.2),
        beside("Parent", "", "T1", "T1"),
        beside("Active", "No", "Yes", "Yes"),
        beside("Successors", "", "T3SS+9", ""),
        beside("Lag", "", 2, 3),
        beside("Cost", "$900", "$5", ""),
        beside("Target date", "2027-03-15", "", ""),
    ],
    ids=lambda text: text.partition("\n")[0].rpartition(",")[2],
)
def test_the_project_is_the_same_and_the_other_reading_is_offered(tasks):
    reading = read(tasks=tasks)
    assert sound(reading) == EXPECTED
    assert [x.answer for x in reading.settled if x.is_assumed] == ["ignore"]


def test_a_remark_under_a_header_like_that_of_links():
    made = sound(read(tasks="task,duration,After\nT1,5,the permit\nT2,10,\nT3,2,lunch"))
    assert [task.links for task in made.tasks] == [()] * 3


def test_the_other_reading_can_be_chosen():
    assert sound(read({"extras": "use"}, tasks=DATED)).scenario.start_date == date(2027, 3, 15)
    nested = sound(read({"phases": "use"}, tasks=beside("Level", 1, 2, 2)))
    assert {task.id: task.phase for task in nested.tasks} == {"T2": "Étude", "T3": "Étude"}


def test_an_inactive_task_takes_its_loads_with_it():
    reading = read({"extras": "use"}, tasks=beside("Active", "No", "Yes", "Yes"))
    assert {task for task, _ in hours(sound(reading))} == {"T2", "T3"}
    assert "with their work. This concerns T1" in told(reading.notices)


@pytest.mark.parametrize("bad", ["#DIV/0!", "about 300"])
def test_a_bad_cell_does_not_hide_its_column(bad):
    reading = read(tasks=beside("fixed_cost", bad, "", 300))
    assert places(reading.problems) == [("tasks.csv", 2, "fixed_cost", bad)]
