"""Write a project as tables that read back identically."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Actor, Project
from flexdash.inputs.files.cells import number_text
from flexdash.inputs.files.delimited import csv_bytes
from flexdash.inputs.layout.kinds import ABSENCES, ACTORS, LOADS, SCENARIO, TASKS
from flexdash.inputs.layout.vocabulary import escape
from flexdash.inputs.project.parameters import given_values, toml_text
from flexdash.inputs.reading import REQUIRED_TABLES
from flexdash.inputs.values.links import links_text, names_text
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.patterns import pattern_text
from flexdash.text import Message

Grid = list[Sequence[object]]  # the header, then the rows; None is a blank cell

_ALWAYS_WRITTEN = {*TASKS.usual, *LOADS.required, *ABSENCES.columns}
_LONGEST_EXCEL_TEXT = 32_767


def project_grids(project: Project) -> dict[str, Grid]:
    """All five tables, with every optional column."""
    tasks, loads, actors = project.tasks, project.loads, project.actors
    skills, absences = project.skills, project.absences
    task_ids, actor_ids = (
        Names("task", (t.id for t in tasks)),
        Names("actor", (a.id for a in actors)),
    )
    task_rows = [
        (escape(t.id), t.name, t.duration, t.min_duration, t.max_duration,
         links_text(t.links, task_ids), t.earliest_start, t.fixed_start, t.deadline,
         names_text(t.forbidden_actors, actor_ids), t.phase, t.fixed_cost or None)
        for t in tasks
    ]  # fmt: skip
    load_rows = [
        (escape(x.task), escape(x.skill), x.hours, x.max_hours_per_day,
         names_text(x.only_actors, actor_ids), x.min_crew, x.max_crew)
        for x in loads
    ]  # fmt: skip
    theta_rows = [(escape(a.id), *(a.theta.get(skill, 0) for skill in skills)) for a in actors]
    actor_rows = [(escape(a.id), *(_term(a, name) for name in ACTORS.optional)) for a in actors]
    return {
        "tasks": [TASKS.columns, *task_rows],
        "loads": [LOADS.columns, *load_rows],
        "efficiencies": [("actor", *(escape(k, in_header=True) for k in skills)), *theta_rows],
        "actors": [ACTORS.columns, *actor_rows],
        "absences": [ABSENCES.columns, *((escape(x.actor), x.first, x.last) for x in absences)],
    }


def grid_text(grid: Iterable[Sequence[object]]) -> list[list[str]]:
    return [[_text(value) for value in row] for row in grid]


def _text(value: object) -> str:
    if isinstance(value, float):
        return number_text(value)
    return "" if value is None else str(value)


def _term(actor: Actor, name: str) -> Any:
    return pattern_text(actor.weekly_pattern) if name == "weekly_pattern" else getattr(actor, name)


def _lean_grids(project: Project) -> dict[str, Grid]:
    """Without the optional tables and columns that say nothing."""
    defaults = {column: getattr(Actor("", ()), column) for column in ACTORS.optional}
    lean: dict[str, Grid] = {}
    for name, grid in project_grids(project).items():
        kept = [
            place
            for place, column in enumerate(grid[0])
            if name == "efficiencies"
            or column in _ALWAYS_WRITTEN
            or (column == "hourly_cost" and project.currency)
            or any(row[place] not in ("", None, defaults.get(str(column))) for row in grid[1:])
        ]
        if name == "actors" and project.currency:
            grid[0] = [f"{x} ({project.currency})" if x == "hourly_cost" else x for x in grid[0]]
        has_rows = len(grid) > 1 or (name == "actors" and project.currency)
        if name in REQUIRED_TABLES or (len(kept) > 1 and has_rows):
            lean[name] = [[row[place] for place in kept] for row in grid]
    return lean


def project_files(project: Project) -> dict[str, bytes]:
    files = {
        f"{name}.csv": csv_bytes([str(column) for column in grid[0]], grid[1:])
        for name, grid in _lean_grids(project).items()
    }
    if project.scenario.given:
        files["scenario.toml"] = toml_text(project.scenario).encode()
    return files


def project_zip(project: Project) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in project_files(project).items():
            entry = zipfile.ZipInfo(name)  # undated, so one project always gives the same bytes
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def project_workbook(project: Project) -> bytes:
    import xlsxwriter

    grids = _lean_grids(project)
    if values := given_values(project.scenario):
        rows = [(k, ", ".join(v) if isinstance(v, list) else v) for k, v in values.items()]
        grids[SCENARIO.name] = [SCENARIO.columns, *rows]
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        dated = book.add_format({"num_format": "yyyy-mm-dd"})
        for name, grid in grids.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(grid):
                for column, value in enumerate(map(_storable, cells)):
                    style = (text if row else bold) if isinstance(value, str) else None
                    write_cell(
                        sheet, row, column, value, dated if isinstance(value, date) else style
                    )
            sheet.freeze_panes(1, 1)
            sheet.autofit()
    return out.getvalue()


def write_cell(sheet: Any, row: int, column: int, value: object, style: Any) -> None:
    """Text stays text: XlsxWriter's `write` would make formulas and links of some."""
    if isinstance(value, str) and value[:3] + value[-4:] == "<r></r>":
        # XlsxWriter would copy such text into the file as raw markup.
        sheet.write_rich_string(row, column, value[:1], style, value[1:], style)
    elif isinstance(value, str) and value:
        sheet.write_string(row, column, value, style)
    else:
        sheet.write(row, column, value, style)


def _storable(value: object) -> object:
    """As text, what a workbook would alter: a 17th digit, or a date before Excel's 1 March 1900."""
    if isinstance(value, str) and len(value) > _LONGEST_EXCEL_TEXT:
        what = Message("A list of links or actors is too long for a workbook's cell.")
        raise InputError(
            [Problem(what, Message("Save the project as CSV files."), value=value[:40])]
        )
    inexact = isinstance(value, float) and float(f"{value:.16g}") != value
    if inexact or (isinstance(value, date) and value < date(1900, 3, 1)):
        return _text(value)
    return None if value == "" else value
