"""What a workbook shows without typing it, and formulas that were never computed."""

import io
from datetime import date

import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from flexdash.inputs import read_project
from tests.inputs.files import earliest, hours, places, sound, told, upload


def workbook(rows, **row_options):
    """A cell is a value, or a value and its format."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "d/m/yy"}) as book:
        sheet = book.add_worksheet()
        for at, cells in enumerate(rows):
            sheet.set_row(at, options=row_options.get(f"row{at + 1}", {}))
            for column, cell in enumerate(cells):
                value, *style = cell if isinstance(cell, tuple) else [cell]
                sheet.write(at, column, value, *map(book.add_format, style))
    return read_project([upload("p.xlsx", out.getvalue())])


def test_formulas_saved_as_zero_are_computed():
    start = "=WORKDAY(B2,C2)", {"num_format": "d/m/yy"}
    rows = [
        ["Task", "Start", "Duration", "Work"],
        ["Cut", date(2027, 3, 1), "=1+2*2", "=C2*8*50%"],
        ["Join", start, "=ROUNDUP(SUM(C2:C2)/2,0)", '=IF(A3="",0,-D2+30)'],
    ]
    made = sound(workbook(rows))
    assert earliest(made) == {"Cut": (0, 5), "Join": (5, 3)}
    assert list(hours(made).values()) == [20, 10]


@pytest.mark.parametrize("formula", ["=VLOOKUP(A2,F1:G9,2)", "=B2+1", "=1/0", "=SUM(F1:ZZZ999999)"])
def test_a_formula_that_cannot_be_computed_is_not_taken_for_zero(formula):
    reading = workbook([["Task", "Duration"], ["Cut", formula], ["Join", 1]])
    assert places(reading.problems) == [("p.xlsx", 2, "Duration", "#ERROR!")]


def test_a_unit_and_a_currency_that_are_only_in_the_format():
    cells = ["Cut", (2, {"num_format": '0 "wks"'}), (90, {"num_format": "[$£-809]#,##0"})]
    made = sound(workbook([["Task", "Duration", "Fixed cost"], cells]))
    assert (made.tasks[0].duration, made.fixed_cost, made.currency) == (10, 90, "GBP")


def test_hidden_rows_are_read_and_told():
    reading = workbook([["Task", "Days"], ["Cut", 1], ["Join", 1]], row3={"hidden": True})
    assert list(sound(reading).task) == ["Cut", "Join"]
    assert "Hidden rows were read like the others. This concerns row 3." in told(reading.notices)


@pytest.mark.parametrize("how", ["indent", "group", "bold"])
def test_phases_shown_by_format(how):
    first, last = date(2027, 3, 1), date(2027, 3, 2)
    rows = [
        ["Task", "Start", "End"],
        [("Works", {"bold": how == "bold"}), first, last],
        [("Cut", {"indent": int(how == "indent")}), first, last],
    ]
    made = sound(workbook(rows, row3={"level": int(how == "group")}))
    assert [(task.id, task.phase) for task in made.tasks] == [("Cut", "Works")]


def test_an_ods_time_over_a_day_and_a_unit_that_is_only_shown():
    document, table = OpenDocumentSpreadsheet(), Table(name="Plan")
    text = {"valuetype": "string"}
    for cells in (
        [("Task", text), ("Duration", text), ("Work", text)],
        [
            ("Cut", text),
            ("2 wks", {"valuetype": "float", "value": 2}),
            ("36:30:00", {"valuetype": "time", "timevalue": "PT36H30M00S"}),
        ],
    ):
        table.addElement(row := TableRow())
        for shown, attributes in cells:
            row.addElement(cell := TableCell(**attributes))
            cell.addElement(P(text=shown))
    document.spreadsheet.addElement(table)
    document.write(out := io.BytesIO())
    made = sound(read_project([upload("p.ods", out.getvalue())]))
    assert (made.tasks[0].duration, made.loads[0].hours) == (10, 36.5)


def test_an_old_xls_workbook():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan")
    for column, header in enumerate(["Task", "Start", "Duration"]):
        sheet.write(0, column, header)
    sheet.write(1, 0, "Cut")
    sheet.write(1, 1, date(2027, 3, 1), xlwt.easyxf(num_format_str="d/m/yy"))
    sheet.write(1, 2, 2, xlwt.easyxf(num_format_str='0 "wks"'))
    book.save(out := io.BytesIO())
    made = sound(read_project([upload("p.xls", out.getvalue())]))
    assert (made.scenario.start_date, made.tasks[0].duration) == (date(2027, 3, 1), 10)
