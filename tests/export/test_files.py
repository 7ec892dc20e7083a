"""The workbook, the CSV, the JSON and the report."""

import io
import json
import re
import zipfile
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from flexdash.domain.audit import audit
from flexdash.export.formats import FORMATS, Handover
from flexdash.inputs import Upload, read_plan
from flexdash.text import ENGLISH, LANGUAGES, Translator
from tests.builders import AWKWARD_NAMES


def written(extension, solution, say=ENGLISH, **others):
    return FORMATS[extension].write(Handover({"=Plan": solution} | others, say, "<i>Title"))


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
def test_an_export_reads_back_as_the_same_hours(extension, language, awkward):
    upload = Upload(f"plan.{extension}", written(extension, awkward, Translator(language)))
    reading = read_plan([upload], awkward.project, awkward.scenario)
    assert reading.problems == ()
    assert sorted(reading.plan.work) == sorted(awkward.plan.work)
    assert audit(awkward.project, awkward.scenario, reading.plan) == []


def test_the_workbook_holds_the_costs_and_no_formula(awkward, solved):
    data = written("xlsx", awkward, other=solved())
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    assert book.sheet_names[:4] == ["Costs", "Schedule", "Timesheet", "Weekly hours"]
    head, real, *_ = book.get_sheet_by_name("Costs").to_python()
    assert head[2:] == ["=Plan", "other"]
    assert real[2:] == pytest.approx([7 * 5 * 30, 9585 + 375 + 199.2])
    assert (
        tuple(row[0] for row in book.get_sheet_by_name("Schedule").to_python()[1:]) == AWKWARD_NAMES
    )
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = b"".join(archive.read(name) for name in archive.namelist() if "worksheets/" in name)
    assert b"<f>" not in xml
    assert b"<hyperlink" not in xml


@pytest.mark.parametrize("extension", ["html", "xlsx", "csv", "xml", "json", "lp", "mps"])
def test_a_file_from_the_page_names_its_project_scenario_and_day(extension, solved):
    day = date.today()
    handover = Handover({"Plan\nB": solved()}, ENGLISH, "../Barn", day)
    data = FORMATS[extension].write(handover)
    assert handover.file_name(extension) == f"barn_plan-b_{day}.{extension}"
    if extension == "xlsx":
        data = zipfile.ZipFile(io.BytesIO(data)).read("xl/sharedStrings.xml")
    assert re.search(r"(?s)Barn.*Plan\sB", data.decode())
    assert str(day) in data.decode() or ENGLISH.value(day) in data.decode()
    if extension in ("csv", "json"):
        upload = Upload(f"plan.{extension}", data)
        reading = read_plan([upload], solved().project, solved().scenario)
        assert sorted(reading.plan.work) == sorted(solved().plan.work)


def test_the_csv_guards_formulas(awkward):
    assert "\n'=1+1,'=1+1," in written("csv", awkward).decode()


def test_the_json_has_the_agreed_fields(solved):
    record = json.loads(written("json", solved()))
    assert (record["format"], record["status"], record["duration"], record["contract_days"]) == (
        1,
        "optimal",
        17,
        10,
    )
    costs = record["costs"]
    assert record["objective"] == pytest.approx(
        costs["F1"] + costs["F2"] + costs["F3"] - costs["F4"]
    )
    assert record["gap"] == pytest.approx(
        (record["objective"] - record["bound"]) / (costs["F1"] + costs["F2"])
    )
    assert list(record["tasks"][0]) == ["task", "start", "duration"]
    assert list(record["work"][0]) == ["actor", "task", "skill", "day", "hours"]
    assert list(record["indicators"]) == ["tau_opt", "residual_flexibility"]
    assert record["parameters"]["beta"] == 5


def test_the_report_speaks_french_and_compares(solved):
    page = written(
        "html", solved(), Translator("fr"), Large=solved(beta=8), Non=solved(max_days=3)
    ).decode()
    assert "Le projet coûte 10\u202f159\xa0€" in page
    assert "«\xa0Large\xa0» coûte 274\xa0€ de moins" in page
    assert "«\xa0Non\xa0» n’a pas de plan" in page
