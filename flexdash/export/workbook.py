"""A plan as an Excel workbook. Text is always written as text, never as a formula or a link."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

from flexdash.analysis import tables
from flexdash.analysis.figures import figures_of, gap_text
from flexdash.domain.solution import Solution
from flexdash.export.rota.worksheets import write_gantt, write_rota
from flexdash.export.styles import HEADING, Styles
from flexdash.inputs.project.writing import write_cell
from flexdash.text import Message, Translator

_FORMATS = {"money": "#,##0", "days": "0", "hours": "#,##0.0", "share": "0%"}
_DEEPEST_INDENT = 15  # in Excel


class _Book:
    def __init__(self, book: Any, say: Translator) -> None:
        self._book, self._say, self.styles = book, say, Styles(book)

    def sheet(
        self,
        title: str,
        headings: Sequence[str],
        rows: Sequence[Sequence[tuple[object, str]]],
        levels: Sequence[tables.Level] = (),
    ) -> Any:
        """A cell is a value and a number format: it keeps its precision, and only looks rounded."""
        sheet = self._book.add_worksheet(title)
        for column, heading in enumerate(headings):
            write_cell(sheet, 0, column, heading, self.styles(HEADING, bottom=1))
            texts = (len(x) for row in rows if isinstance(x := row[column][0], str))
            sheet.set_column(column, column, min(48, max([9, len(heading), *texts]) + 3))
        for row, cells in enumerate(rows, 1):
            depth, is_sum = levels[row - 1] if levels else (0, False)
            for column, (value, code) in enumerate(cells):
                style = self.styles(
                    num_format="@" if isinstance(value, str) else code,
                    bold=is_sum,
                    indent=0 if column else min(depth, _DEEPEST_INDENT),
                )
                write_cell(sheet, row, column, value, style)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        return sheet

    def table(self, table: tables.PlanTable, notes: Sequence[Message] = ()) -> None:
        say = self._say
        rows = [
            [(x, _format_of(c, x)) for c, x in zip(table.columns, row, strict=True)]
            for row in table.shown_rows(say)
        ]
        headings = [
            f"{text} ({say.currency})" if column in tables.MONEY else text
            for column, text in zip(table.columns, table.headings(say), strict=True)
        ]
        sheet = self.sheet(say(table.title), headings, rows, table.levels)
        if not table.levels:  # sorting would part tasks from their subtotals
            sheet.autofilter(0, 0, len(rows), len(table.columns) - 1)
        for row, note in enumerate(notes, len(rows) + 2):
            write_cell(sheet, row, 0, say(note), self.styles())


def _format_of(column: str, value: object) -> str:
    if column in tables.SHARES:
        return "0%"
    if column in tables.MONEY:
        return _FORMATS["money"]
    if column == "value":
        return "General"
    return (
        "0.00"
        if isinstance(value, float)
        else "General"
        if isinstance(value, int)
        else "yyyy-mm-dd"
    )


def workbook(scenarios: Mapping[str, Solution], say: Translator) -> bytes:
    """The costs of every scenario, and the whole plan of the first."""
    first, out = next(iter(scenarios.values())), io.BytesIO()
    units = {"money": say.currency, "days": say("days"), "hours": say("hours"), "share": ""}
    costs: list[list[tuple[object, str]]] = [
        [(say(figure.label), "@"), (units[figure.form], "@")]
        + [(figure.of(s) if s.plan else None, _FORMATS[figure.form]) for s in scenarios.values()]
        for figure in figures_of(scenarios.values())
    ]
    gaps = [say("Gap to the best"), "", *(gap_text(s, say) for s in scenarios.values())]
    costs.append([(text, "@") for text in gaps])
    with xlsxwriter.Workbook(out, {"in_memory": True}) as raw:
        book = _Book(raw, say)
        book.sheet(say("Costs"), [say("Figure"), say("Unit"), *scenarios], costs)
        # Programs may take these sheets by their place, so new ones go after them.
        for table in (*(make(first) for make in tables.PLAN_TABLES), tables.parameters(first, say)):
            book.table(table)
        book.table(tables.task_costs(first), tables.task_cost_notes(first))
        write_gantt(raw.add_worksheet(say("Gantt")), book.styles, first, say)
        write_rota(raw.add_worksheet(say("Rota")), book.styles, first, say)
    return out.getvalue()
