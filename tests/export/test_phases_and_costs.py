"""Phases, fixed costs and the files' currency, in each export."""

import io
import json

import pytest
from python_calamine import CalamineWorkbook

from flexdash.export.formats import FORMATS, Handover
from flexdash.inputs import Upload, read_project
from flexdash.solver.solving import solve
from flexdash.text import Translator
from tests.inputs.files import read_list, sound

LIST = """Phase,Task,Days,Start,Predecessors,Resource Names,Work,Rate £/hr,Fixed Cost
Frame,Cut,2,2027-03-01,,Ann,10,30,100
Frame,Join,1,,Cut,Ann,5,30,50
Finish,Paint,1,,Join,Bo,4,20,"""


@pytest.fixture(scope="module")
def written():
    made = sound(read_list(LIST))
    solution = solve(made, made.scenario.replace(start_rule="earliest"), iterations=3)
    handover = Handover({"Plan": solution}, Translator("en", made.currency), "Gate")
    return lambda extension: FORMATS[extension].write(handover)


def test_json(written):
    record = json.loads(written("json"))
    assert (record["currency"], record["fixed_cost"]) == ("GBP", 150)
    assert record["total_cost"] == pytest.approx(450 + 80 + 150)
    assert [task["phase"] for task in record["tasks"]] == ["Frame", "Frame", "Finish"]
    frame = {"phase": "Frame", "start": 0, "duration": 3, "hours": 15, "wages": 450}
    assert record["phases"][0] == pytest.approx(frame | {"fixed_cost": 150})


def test_workbook_and_report(written):
    book = CalamineWorkbook.from_filelike(io.BytesIO(written("xlsx")))
    rows = book.get_sheet_by_name("Costs by task").to_python()
    assert next(row for row in rows if "Frame" in row)[-4:] == [15, 450, 150, 600]
    report = written("html").decode()
    assert [text for text in ("Frame", "£530", "£150", "£680") if text not in report] == []


def test_ms_project_reads_back(written):
    made = sound(read_project([Upload("plan.xml", written("xml"))]))
    assert made.currency == "GBP"
    found = [(task.phase, task.fixed_cost) for task in made.tasks]
    assert found == [("Frame", 100), ("Frame", 50), ("Finish", 0)]
