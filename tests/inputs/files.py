"""A small clean project as files, and short ways to read variations of it."""

import io
import zipfile
from dataclasses import replace

import xlsxwriter
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from flexdash.domain.calendar import Calendar
from flexdash.domain.plan import Window
from flexdash.domain.project import Load
from flexdash.domain.timing import day_limits, start_required
from flexdash.inputs import Upload, read_project
from tests.builders import actor, project, task

CLEAN = {
    "tasks": "task,name,duration,min_duration,max_duration,predecessors\n"
    "T1,Étude,5,3,8,\nT2,Tôlerie,10,10,10,T1SS+2\nT3,Contrôle,2,1,3,T1;T2FS-1\n",
    "loads": "task,skill,hours\nT1,Câblage,12.5\nT2,Soudure,1200\nT3,Câblage,7\n",
    "efficiencies": "actor,Câblage,Soudure\nÉlectricien,1,0\nSoudeur,0.8,1\n",
}
EXPECTED = project(
    [
        task("T1", (3, 5, 8)),
        task("T2", 10, ("T1", "SS", 2)),
        task("T3", (1, 2, 3), "T1", ("T2", "FS", -1)),
    ],
    [Load("T1", "Câblage", 12.5), Load("T2", "Soudure", 1200), Load("T3", "Câblage", 7)],
    [actor("Électricien", {"Câblage": 1}), actor("Soudeur", {"Câblage": 0.8, "Soudure": 1})],
)
_NAMES = ("Étude", "Tôlerie", "Contrôle")
EXPECTED = replace(
    EXPECTED, tasks=tuple(replace(t, name=n) for t, n in zip(EXPECTED.tasks, _NAMES, strict=True))
)


def upload(name, content):
    return Upload(name, content.encode() if isinstance(content, str) else content)


def uploads(**changed):
    """The clean files, with some replaced, added or (with None) removed."""
    files = {name: content for name, content in (CLEAN | changed).items() if content is not None}
    return [upload(f"{n}.toml" if n == "scenario" else f"{n}.csv", c) for n, c in files.items()]


def read(answers=None, **changed):
    return read_project(uploads(**changed), answers)


def sound(reading):
    assert [problem.describe() for problem in reading.problems] == []
    return reading.project


def places(problems):
    return [(p.file, p.row, p.column, p.value) for p in problems]


def told(problems):
    return "\n".join(problem.describe() for problem in problems)


def rows_of(text):
    return [line.split(",") for line in text.splitlines()]


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def xlsx(sheets, touch_up=None):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "d/m/yy"}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if touch_up:
                touch_up(sheet)
    return out.getvalue()


def ods(sheets, repeat=1):
    document = OpenDocumentSpreadsheet()
    for title, rows in sheets.items():
        table = Table(name=title)
        for values in rows:
            row = TableRow(numberrowsrepeated=repeat)
            for value in values:
                cell = TableCell(valuetype="string", numbercolumnsrepeated=repeat)
                cell.addElement(P(text=value))
                row.addElement(cell)
            table.addElement(row)
        # As LibreOffice does, pad the sheet with a million empty rows.
        padding = TableRow(numberrowsrepeated=1_000_000)
        padding.addElement(TableCell(numbercolumnsrepeated=1024))
        table.addElement(padding)
        document.spreadsheet.addElement(table)
    out = io.BytesIO()
    document.write(out)
    return out.getvalue()


def read_list(text, answers=None, **others):
    """A planner's list, with any other sheets, as CSV files named after nothing."""
    files = {"plan": text} | others
    return read_project([upload(f"{name}.csv", x) for name, x in files.items()], answers)


def earliest(made):
    """Each task's first day and duration, when all start as soon as links and dates allow."""
    calendar, windows = Calendar.of(made.scenario), {}
    for own in made.ordered_tasks:
        first = day_limits(made, own, calendar).first_start
        is_past = made.replan and first < made.replan.day
        start = first if is_past else max(first, start_required(own, own.duration, windows))
        windows[own.id] = Window(own.id, start, own.duration)
    return {name: windows[name][1:] for name in made.task}


def hours(made):
    return {(load.task, load.skill): load.hours for load in made.loads}
