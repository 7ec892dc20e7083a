"""Read .xlsx and .ods workbooks."""

import io
import zipfile
from typing import TYPE_CHECKING

from flexdash.inputs.files.archives import Allowance, refusing_damage, unpack_entry
from flexdash.inputs.files.cells import StoredNumber, cell_text
from flexdash.inputs.files.encoding import not_readable, opening
from flexdash.inputs.files.survey import FORMULA_ERROR, Survey

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_MAIN_PARTS = {"xl/workbook.xml", "content.xml"}


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    return "[Content_Types].xml" in names or {"content.xml", "mimetype"} <= names


def read_workbook(
    archive: zipfile.ZipFile, data: bytes, file: str, allowance: Allowance
) -> dict[str, list[list[str]]]:
    """The rows of each sheet, from A1."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    survey = _survey(archive, file, allowance)
    with refusing_damage(file), CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        names = [x.name for x in book.sheets_metadata if x.typ == SheetTypeEnum.WorkSheet]
        allowance.take(file, sheets=len(names))
        return {name: _rows(book.get_sheet_by_name(name), survey.errors(name)) for name in names}


def _survey(archive: zipfile.ZipFile, file: str, allowance: Allowance) -> Survey:
    if _MAIN_PARTS.isdisjoint(archive.namelist()):
        raise not_readable(file)
    allowance.take(file, unpacked_bytes=sum(entry.file_size for entry in archive.infolist()))
    survey = Survey(file)
    for entry in sorted(
        archive.infolist(), key=lambda x: "sharedstrings" not in x.filename.lower()
    ):
        part = unpack_entry(archive, entry, file)
        # Excel's drawings of comments are not always well formed, and hold no cells.
        if opening(part).startswith("<") and not entry.filename.endswith((".vml", ".svg")):
            with refusing_damage(file):
                survey.scan(entry.filename, part)
    allowance.take(file, cells=survey.cells, unpacked_bytes=survey.characters)
    return survey


def _rows(sheet: "CalamineSheet", errors: list[tuple[int, int]]) -> list[list[str]]:
    rows = [[cell_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for row, column in errors:
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = FORMULA_ERROR
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        _fill_down(rows[top : bottom + 1], column)
    return rows


def _fill_down(rows: list[list[str]], column: int) -> None:
    """A name merged over several rows is on each. A number is not: it would count several times."""
    name = rows[0][column] if rows and column < len(rows[0]) else ""
    if not isinstance(name, StoredNumber):
        for row in rows[1:]:
            if column < len(row) and any(row):
                row[column] = row[column] or name
