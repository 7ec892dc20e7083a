"""Read .xlsx and .ods workbooks."""

import io
import zipfile

from flexdash.inputs.archives import Allowance, refusing_damage
from flexdash.inputs.cells import cell_text


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    return "[Content_Types].xml" in names or {"content.xml", "mimetype"} <= names


def read_workbook(
    archive: zipfile.ZipFile, data: bytes, file: str, allowance: Allowance
) -> dict[str, list[list[str]]]:
    from python_calamine import CalamineWorkbook

    with refusing_damage(file), CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        return {
            name: [
                [cell_text(value) for value in row]
                for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            ]
            for name in book.sheet_names
        }
