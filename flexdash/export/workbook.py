"""A plan as an Excel workbook. Text is always written as text, never as a formula or a link."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

from flexdash.analysis import tables
from flexdash.analysis.figures import figures_of, gap_text
from flexdash.domain.solution import Solution
from flexdash.inputs.project.writing import write_cell
from flexdash.text import Translator

_FORMATS = {"money": "#,##0", "days": "0", "hours": "#,##0.0", "share": "0%"}


class _Book:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._heading = book.add_format({"bold": True, "bg_color": "#E3EEF6", "bottom": 1})
        self._formats = {
            code: book.add_format({"num_format": code})
            for code in {*_FORMATS.values(), "0.00", "yyyy-mm-dd", "General", "@"}
        }

    def sheet(
        self, title: str, headings: Sequence[str], rows: Sequence[Sequence[tuple[object, str]]]
    ) -> Any:
        """A cell is a value and a number format: it keeps its precision, and only looks rounded."""
        sheet = self._book.add_worksheet(title)
        for column, heading in enumerate(headings):
            write_cell(sheet, 0, column, heading, self._heading)
            texts = (len(x) for row in rows if isinstance(x := row[column][0], str))
            sheet.set_column(column, column, min(48, max([9, len(heading), *texts]) + 3))
        for row, cells in enumerate(rows, 1):
            for column, (value, code) in enumerate(cells):
                write_cell(
                    sheet,
                    row,
                    column,
                    value,
                    self._formats["@" if isinstance(value, str) else code],
                )
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        return sheet


def _format_of(column: str, value: object) -> str:
    if column in tables.SHARES:
        return "0%"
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
    gaps = [say("Gap to the cheapest"), "", *(gap_text(s, say) for s in scenarios.values())]
    costs.append([(text, "@") for text in gaps])
    with xlsxwriter.Workbook(out, {"in_memory": True}) as raw:
        book = _Book(raw)
        book.sheet(say("Costs"), [say("Figure"), say("Unit"), *scenarios], costs)
        for table in (*(make(first) for make in tables.PLAN_TABLES), tables.parameters(first, say)):
            rows = [
                [(x, _format_of(c, x)) for c, x in zip(table.columns, row, strict=True)]
                for row in table.rows
            ]
            sheet = book.sheet(say(table.title), table.headings(say), rows)
            sheet.autofilter(0, 0, len(rows), len(table.columns) - 1)
    return out.getvalue()
