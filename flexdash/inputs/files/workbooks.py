"""Read .xlsx, .ods and .xls workbooks."""

import io
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from flexdash.inputs.files.archives import Allowance, refusing_damage, unpack_entry
from flexdash.inputs.files.cells import Cell, StoredNumber, cell_text, indents_of
from flexdash.inputs.files.encoding import not_readable, opening
from flexdash.inputs.files.formats import (
    SheetFormats,
    ods_formats,
    style_of,
    xlsx_formats,
    xlsx_styles,
)
from flexdash.inputs.files.formulas import Calculator, NotComputedError, serial_day
from flexdash.inputs.files.survey import FORMULA_ERROR, Survey

_MAIN_PARTS = {"xl/workbook.xml", "content.xml"}


@dataclass
class Tab:
    values: list[list[Any]]  # from A1
    merged: list[tuple[Cell, Cell]]
    formats: SheetFormats = field(default_factory=SheetFormats)

    def put(self, cell: Cell, value: object) -> None:
        row, column = cell
        self.values += [[] for _ in range(row + 1 - len(self.values))]
        self.values[row] += [""] * (column + 1 - len(self.values[row]))
        self.values[row][column] = value

    def rows(self) -> list[list[str]]:
        """The cells as text. Their typed indents go to the tab's looks."""
        indents = self.formats.looks.indents
        for cell, spaces in indents_of(self.values).items():
            indents[cell] = indents.get(cell, 0) + spaces
        rows = [[cell_text(value) for value in row] for row in self.values]
        for (row, column), unit in self.formats.units.items():
            if row < len(rows) and isinstance(_at(rows[row], column), StoredNumber):
                rows[row][column] = StoredNumber(f"{rows[row][column]} {unit}")
        for (top, column), (bottom, _) in self.merged:
            _fill_down(rows[top : bottom + 1], column)
        return rows


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    return "[Content_Types].xml" in names or {"content.xml", "mimetype"} <= names


def read_workbook(
    archive: zipfile.ZipFile, data: bytes, file: str, allowance: Allowance
) -> dict[str, Tab]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    parts, survey = _survey(archive, file, allowance)
    with refusing_damage(file), CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        names = [x.name for x in book.sheets_metadata if x.typ == SheetTypeEnum.WorkSheet]
        allowance.take(file, sheets=len(names))
        formats, tabs = _formats(parts, survey, names), {}
        for name in names:
            sheet = book.get_sheet_by_name(name)
            values, merged = sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges
            tabs[name] = Tab(values, merged or [], formats.get(name) or SheetFormats())
            for cell in survey.errors(name):
                tabs[name].put(cell, FORMULA_ERROR)
        _compute(tabs, awaits_computing=b"fullCalcOnLoad" in parts.get("xl/workbook.xml", b""))
        return tabs


def _survey(
    archive: zipfile.ZipFile, file: str, allowance: Allowance
) -> tuple[dict[str, bytes], Survey]:
    if _MAIN_PARTS.isdisjoint(archive.namelist()):
        raise not_readable(file)
    allowance.take(file, unpacked_bytes=sum(entry.file_size for entry in archive.infolist()))
    survey, parts = Survey(file), {}
    for entry in sorted(
        archive.infolist(), key=lambda x: "sharedstrings" not in x.filename.lower()
    ):
        part = unpack_entry(archive, entry, file)
        # Excel's drawings of comments are not always well formed, and hold no cells.
        if opening(part).startswith("<") and not entry.filename.endswith((".vml", ".svg")):
            with refusing_damage(file):
                survey.scan(entry.filename, part)
            parts[entry.filename] = part
    allowance.take(file, cells=survey.cells, unpacked_bytes=survey.characters)
    return parts, survey


def _formats(
    parts: dict[str, bytes], survey: Survey, names: Iterable[str]
) -> dict[str, SheetFormats]:
    if "content.xml" in parts:
        return ods_formats(parts["content.xml"])
    styles = xlsx_styles(parts["xl/styles.xml"]) if "xl/styles.xml" in parts else []
    held = {name: parts.get(survey.part_of(name)) for name in names}
    return {name: xlsx_formats(part, styles) for name, part in held.items() if part}


def _compute(tabs: dict[str, Tab], awaits_computing: bool) -> None:
    """Give formulas the results that the program which wrote them left for Excel to find."""
    has_results = any(tab.formats.has_results for tab in tabs.values())
    if has_results and not awaits_computing:
        return
    doubtful = {
        (name, cell): found
        for name, tab in tabs.items()
        for cell, found in tab.formats.doubtful.items()
    }
    grids = {name: tab.values for name, tab in tabs.items()}
    calculator = Calculator(grids, {key: formula for key, (formula, _) in doubtful.items()})
    for (name, cell), (_, style) in doubtful.items():
        if awaits_computing and not has_results:
            tabs[name].put(cell, FORMULA_ERROR)
        with suppress(NotComputedError, OverflowError):
            value = calculator.value(name, cell)
            is_day = style.is_date and isinstance(value, float) and value > 0
            tabs[name].put(cell, serial_day(float(value or 0)) if is_day else value)


def read_old_workbook(data: bytes, file: str, allowance: Allowance) -> dict[str, Tab]:
    """Excel 97 to 2003. Unlike calamine, xlrd gives formats, and lays out one sheet at a time."""
    import xlrd

    tabs = {}
    with refusing_damage(file):
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True,
            ragged_rows=True,
        )  # fmt: skip
        allowance.take(file, sheets=book.nsheets)
        for name in book.sheet_names():
            sheet = book.sheet_by_name(name)
            filled = [row for row in range(sheet.nrows) if any(sheet.row_values(row))]
            texts = (x for row in filled for x in sheet.row_values(row) if isinstance(x, str))
            cells = (max(filled, default=-1) + 1) * sheet.ncols
            allowance.take(file, cells=cells, unpacked_bytes=sum(map(len, texts)))
            tabs[name] = _old_tab(book, sheet, filled)
            book.unload_sheet(name)
    return tabs


def _old_tab(book: Any, sheet: Any, filled: list[int]) -> Tab:
    import xlrd

    styles = [
        style_of(
            getattr(book.format_map.get(x.format_key), "format_str", None) or "",
            x.alignment.indent_level,
            bool(book.font_list[x.font_index].bold),
        )
        for x in book.xf_list
    ]
    merged = [((top, left), (end - 1, right - 1)) for top, end, left, right in sheet.merged_cells]
    tab = Tab([], merged)
    for row in filled:
        if info := sheet.rowinfo_map.get(row):
            tab.formats.looks.group_levels[row] = info.outline_level
            tab.formats.looks.hidden_rows |= {row} if info.hidden else set()
        for column, cell in enumerate(sheet.row(row)):
            value, style = cell.value, styles[cell.xf_index]
            if cell.ctype == xlrd.XL_CELL_DATE:
                origin = xlrd.xldate_as_datetime(0, book.datemode)
                moment = xlrd.xldate_as_datetime(value, book.datemode)
                value = moment if style.is_date else moment - origin
            if value != "":
                tab.put((row, column), FORMULA_ERROR if cell.ctype == xlrd.XL_CELL_ERROR else value)
                tab.formats.note((row, column), style)
    return tab


def _at(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _fill_down(rows: list[list[str]], column: int) -> None:
    """A name merged over several rows is on each. A number is not: it would count several times."""
    name = _at(rows[0], column) if rows else ""
    if not isinstance(name, StoredNumber):
        for row in rows[1:]:
            if column < len(row) and any(row):
                row[column] = row[column] or name
