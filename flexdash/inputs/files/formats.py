"""Read the formats of a workbook's cells, which calamine leaves out.

The survey has passed these parts, so they are well formed and within the limits.
"""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse

from flexdash.inputs.files.cells import Cell, Looks, cell_at
from flexdash.inputs.values.currencies import currency_named
from flexdash.inputs.values.numbers import TIME_UNITS, unit_named

SPACES_PER_INDENT = 3
_BUILT_IN_DATES = (14, 15, 16, 17, 22)
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].')
_INCHES = {"in": 1, "cm": 2.54, "mm": 25.4, "pt": 72}


@dataclass(frozen=True)
class Style:
    unit: str = ""  # as in 0 "wks"
    currency: str = ""
    is_date: bool = False
    indent: int = 0
    is_bold: bool = False


def style_of(code: str, indent: int = 0, is_bold: bool = False) -> Style:
    """From a number format, in Excel's notation."""
    positive = code.split(";")[0]
    words = "".join("".join(parts) for parts in _LITERAL.findall(positive)).strip()
    bare = _LITERAL.sub("", positive)
    is_date = bool(re.search("[dy]", bare, re.IGNORECASE))
    unit = words if not is_date and unit_named(words) in TIME_UNITS else ""
    return Style(unit, currency_named(words + " " + bare), is_date, indent, is_bold)


@dataclass
class SheetFormats:
    looks: Looks = field(default_factory=Looks)
    units: dict[Cell, str] = field(default_factory=dict)
    # Formulas with no result or with 0, which is what programs save when they compute nothing.
    doubtful: dict[Cell, tuple[str, Style]] = field(default_factory=dict)
    has_results: bool = False  # some formula has another result

    def note(self, cell: Cell, style: Style) -> None:
        if style.unit:
            self.units[cell] = style.unit
        if style.currency:
            self.looks.currencies[cell[1]] = style.currency
        if style.indent:
            self.looks.indents[cell] = style.indent * SPACES_PER_INDENT
        if style.is_bold:
            self.looks.bold.add(cell)


def xlsx_styles(part: bytes) -> list[Style]:
    root = fromstring(part)
    codes = {x.get("numFmtId"): x.get("formatCode", "") for x in root.iterfind("{*}numFmts/*")}
    codes = dict.fromkeys(map(str, _BUILT_IN_DATES), "d") | codes
    bold = [_is_on(font.find("{*}b")) for font in root.iterfind("{*}fonts/*")]
    return [
        style_of(
            codes.get(style.get("numFmtId"), ""),
            max((int(x.get("indent", 0)) for x in style.iterfind("{*}alignment")), default=0),
            any(bold[int(style.get("fontId", 0)) :][:1]),
        )
        for style in root.iterfind("{*}cellXfs/*")
    ]


def _is_on(flag: Element | None) -> bool:
    return flag is not None and flag.get("val", "1") in ("1", "true")


def xlsx_formats(part: bytes, styles: list[Style]) -> SheetFormats:
    found, number = SheetFormats(), -1
    for _, row in iterparse(io.BytesIO(part)):
        if row.tag.rpartition("}")[2] != "row":
            continue
        number = int(row.get("r", number + 2)) - 1
        if row.get("hidden") in ("1", "true"):
            found.looks.hidden_rows.add(number)
        if level := int(row.get("outlineLevel", 0)):
            found.looks.group_levels[number] = level
        cell = number, -1
        for element in row:
            cell = cell_at(element.get("r", "")) or (number, cell[1] + 1)
            if len(element):
                style = next(iter(styles[int(element.get("s", 0)) :][:1]), Style())
                found.note(cell, style)
                _note_formula(found, element, cell, style)
        row.clear()
    return found


def _note_formula(found: SheetFormats, element: Element, cell: Cell, style: Style) -> None:
    formula = element.findtext("{*}f")
    if formula is not None and (element.findtext("{*}v") or "0") in ("0", "0.0"):
        found.doubtful[cell] = formula, style
    elif formula is not None:
        found.has_results = True


def ods_formats(content: bytes) -> dict[str, SheetFormats]:
    root = fromstring(content)
    styles = {_get(x, "name"): _ods_style(x) for x in root.iterfind("{*}automatic-styles/{*}style")}
    sheets = {}
    for table in root.iterfind(".//{*}table"):
        found = sheets[_get(table, "name")] = SheetFormats()
        number = 0
        for row, level in _ods_rows(table, 0):
            if _get(row, "visibility") in ("collapse", "filter"):
                found.looks.hidden_rows.add(number)
            if level:
                found.looks.group_levels[number] = level
            copies, column = int(_get(row, "number-rows-repeated") or 1), 0
            for element in row:
                repeats = int(_get(element, "number-columns-repeated") or 1)
                # Only values are within the limits: blank cells are repeated by the million.
                if _get(element, "value-type"):
                    style = _ods_cell(element, styles.get(_get(element, "style-name"), Style()))
                    for place in range(copies * repeats):
                        found.note((number + place // repeats, column + place % repeats), style)
                column += repeats
            number += copies
    return sheets


def _get(element: Element, name: str) -> str:
    return next((value for key, value in element.items() if key.endswith("}" + name)), "")


def _ods_rows(parent: Element, level: int) -> Iterator[tuple[Element, int]]:
    for element in parent:
        if element.tag.endswith("}table-row"):
            yield element, level
        elif "row" in element.tag.rpartition("}")[2]:
            yield from _ods_rows(element, level + element.tag.endswith("group"))


def _ods_style(style: Element) -> Style:
    margins = (re.fullmatch(r"([0-9.]+)(in|cm|mm|pt)", _get(x, "margin-left")) for x in style)
    inches = max((float(x[1]) / _INCHES[x[2]] for x in margins if x), default=0)
    is_bold = any(_get(x, "font-weight") == "bold" for x in style)
    return Style(indent=round(7.2 * inches), is_bold=is_bold)  # a step is 10 points


def _ods_cell(element: Element, style: Style) -> Style:
    """The file holds each cell as it is shown, unit included."""
    shown = "".join(element.itertext()) if _get(element, "value-type") == "float" else ""
    word = shown.strip().lstrip("-0123456789.,\xa0\u202f ")
    unit = word if unit_named(word) in TIME_UNITS else ""
    return Style(unit, _get(element, "currency"), False, style.indent, style.is_bold)
