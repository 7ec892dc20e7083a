"""Look through a workbook's XML before calamine loads it.

Calamine lays each sheet out as a full rectangle, so two cells far apart would take gigabytes. It
also gives a formula's error as an empty cell, which would pass for a default.
"""

from dataclasses import dataclass, field
from pathlib import PurePosixPath
from xml.parsers import expat

from flexdash.domain.problems import InputError
from flexdash.inputs.files.cells import cell_at
from flexdash.inputs.limits import MAX_COLUMNS, MAX_ROWS, MAX_TABLE_CELLS, too_many_cells

FORMULA_ERROR = "#ERROR!"
_DEEPEST = 100


@dataclass
class Extent:
    """How far a sheet's values reach from A1, and which cells hold a failed formula."""

    rows: int = 0
    columns: int = 0
    errors: list[tuple[int, int]] = field(default_factory=list)  # from 0


class Survey:
    """Feed it the parts of one workbook, shared strings first."""

    def __init__(self, file: str) -> None:
        self._file = file
        self.extents: dict[str, Extent] = {}  # by part in .xlsx, by sheet in .ods
        self.characters = 0  # once shared and repeated text is written out
        self._sheet_ids: dict[str, str] = {}
        self._targets: dict[str, str] = {}
        self._string_lengths: list[int] = []
        self._extent = Extent()
        self._row = self._column = self._depth = 0
        self._rows_repeated = self._copies = 1
        self._type = self._text = ""
        self._awaits_result = False

    @property
    def cells(self) -> int:
        return sum(extent.rows * extent.columns for extent in self.extents.values())

    def part_of(self, sheet: str) -> str:
        """The file in an .xlsx that holds this sheet. In an .ods, the sheet's own name."""
        target = self._targets.get(self._sheet_ids.get(sheet, ""))
        parts = (name for name in self.extents if PurePosixPath(name).name == target)
        return next(parts, sheet)

    def errors(self, sheet: str) -> list[tuple[int, int]]:
        return self.extents.get(self.part_of(sheet), Extent()).errors

    def scan(self, part: str, data: bytes) -> None:
        self._extent = self.extents[part] = Extent()
        self._row = self._column = 0
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = _refuse_entity
        parser.Parse(data, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise ValueError("nested too deeply")
        if tag.startswith(("table:", "text:")):
            self._start_ods(tag, attributes)
        else:
            self._start_xlsx(tag.rpartition(":")[2], attributes)

    def _start_xlsx(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self._column += 1
            if place := cell_at(attributes.get("r", "")):
                self._row, self._column = place[0] + 1, place[1] + 1
            self._type, self._awaits_result = attributes.get("t", ""), False
        elif tag in ("v", "is", "f"):
            self._reach(self._row, self._column)
            self._text, self._awaits_result = "", self._awaits_result or tag == "f"
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag == "si":
            self._string_lengths.append(0)
            self._type = "shared"
        elif tag == "sst" and int(attributes.get("uniqueCount", 0)) > MAX_TABLE_CELLS:
            raise InputError([too_many_cells(self._file)])
        elif tag == "sheet":
            ids = [value for name, value in attributes.items() if name.endswith(":id")]
            self._sheet_ids[attributes.get("name", "")] = "".join(ids)
        elif tag == "Relationship" and attributes.get("Type", "").endswith("/worksheet"):
            self._targets[attributes["Id"]] = PurePosixPath(attributes["Target"]).name

    def _start_ods(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._extent = self.extents.setdefault(attributes.get("table:name", ""), Extent())
            self._row = 0
        elif tag == "table:table-row":
            self._rows_repeated = _count(attributes, "table:number-rows-repeated")
            self._row, self._column = self._row + self._rows_repeated, 0
        elif tag.endswith("table-cell"):
            repeated = _count(attributes, "table:number-columns-repeated")
            self._column += repeated
            self._copies = repeated * self._rows_repeated
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                self._reach(self._row, self._column)
                self.characters += self._copies * len(attributes.get("office:string-value", ""))
            if attributes.get("calcext:value-type") == "error":
                self._extent.errors.append((self._row - 1, self._column - 1))
        elif tag == "text:s":
            self.characters += self._copies * _count(attributes, "text:c")

    def _characters(self, text: str) -> None:
        self._text = text
        if self._copies > 1:
            self.characters += self._copies * len(text)
        if self._type == "shared":
            self._string_lengths[-1] += len(text)

    def _end(self, tag: str) -> None:
        self._depth -= 1
        tag = tag.rpartition(":")[2]
        if tag == "v" and (self._text or self._type == "str"):
            self._awaits_result = False
            if self._type == "s":
                self.characters += self._string_lengths[int(self._text)]
        elif tag == "c" and (self._awaits_result or self._type == "e"):
            self._extent.errors.append((self._row - 1, self._column - 1))
        elif tag == "si":
            self._type = ""
        elif tag.endswith("table-cell"):
            self._copies = 1

    def _reach(self, row: int, column: int) -> None:
        extent = self._extent
        extent.rows, extent.columns = max(extent.rows, row), max(extent.columns, column)
        if row > MAX_ROWS or column > MAX_COLUMNS or extent.rows * extent.columns > MAX_TABLE_CELLS:
            raise InputError([too_many_cells(self._file)])


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


def _refuse_entity(*_: object) -> None:
    raise ValueError("a workbook declares no entities")
