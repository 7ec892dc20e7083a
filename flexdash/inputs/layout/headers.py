"""Find the header row of a sheet, and what each column means in a given kind of table."""

import re
from dataclasses import dataclass
from itertools import islice, zip_longest

from flexdash.inputs.files.cells import BLANKS, Sheet, one_line
from flexdash.inputs.layout.vocabulary import (
    ACTORS,
    EFFICIENCIES,
    SYNONYMS,
    TASKS,
    Kind,
    header_keys,
    is_row_number,
)
from flexdash.inputs.values.numbers import readings, unit_named

_ROWS_SEARCHED = 30


@dataclass(frozen=True)
class Layout:
    """A sheet seen as one kind of table."""

    kind: Kind
    index: int  # of the header row
    body_index: int
    headers: list[str]
    places: dict[str, int]  # meaning -> column

    @property
    def evidence(self) -> int:
        """How many columns point to this kind. Any table may have a column of names."""
        return len(self.places.keys() & set(self.kind.columns) - {"name"})

    @property
    def is_complete(self) -> bool:
        return self.evidence > 1 and all(name in self.places for name in self.kind.required)

    @property
    def spare_places(self) -> list[int]:
        return [i for i, text in enumerate(self.headers) if text and i not in self.places.values()]


def find_layout(sheet: Sheet, kind: Kind) -> Layout:
    """The sheet must hold something. A title above the header is passed over."""
    filled = ((index, row) for index, row in enumerate(sheet.rows) if any(row))
    top = list(islice(filled, _ROWS_SEARCHED))
    widest = max(_width(row) for _, row in top)

    def merit(candidate: tuple[int, list[str]]) -> tuple[int, bool]:
        row = candidate[1]
        if _width(row) == 1 < widest:
            return 0, False
        found = match_columns(row, kind)
        # Under an unknown header, a row of data may hold a word such as “Max” or “A”.
        is_data = kind.key not in found and any(readings(cell) for cell in row)
        return (0 if is_data else len(found)), 2 * _width(row) >= widest

    index, row = max(top, key=merit)
    headers, body_index = [one_line(cell) for cell in row], index + 1
    below = sheet.rows[body_index] if body_index < len(sheet.rows) else []
    if joined := _with_units(headers, below, kind) or _with_skills(headers, below, kind):
        headers, body_index = joined, index + 2
    places = match_columns(headers, kind)
    if kind.may_be_wide and ("skill" not in places or _has_lettered_skills(headers, places)):
        places = _wide_places(sheet.rows[body_index:], headers, places, kind)
    if kind is TASKS:
        places = _task_id_places(sheet.rows[body_index:], headers, places)
    return Layout(kind, index, body_index, headers, places)


def _width(row: list[str]) -> int:
    return sum(map(bool, row))


def match_columns(headers: list[str], kind: Kind) -> dict[str, int]:
    """Whole headers are matched first, so that “Duration (min)” is not taken for “Duration”."""
    keys = [header_keys(header) for header in headers]
    candidates = sorted(
        (form, SYNONYMS[name].index(key), place, name)
        for place, forms in enumerate(keys)
        for form, key in enumerate(forms)
        for name in kind.columns
        if key in SYNONYMS[name]
    )
    meanings: dict[int, str] = {}
    for _, _, place, name in candidates:
        meanings.setdefault(place, name)
    places: dict[str, int] = {}
    for _, _, place, name in sorted(candidates, key=lambda candidate: candidate[1]):
        if meanings[place] == name:
            places.setdefault(name, place)
    for name, stand_in in (("task", "name"), ("day", "date")):
        if name not in places and stand_in in places:
            places[name] = places.pop(stand_in)
    return places


def _with_units(upper: list[str], lower: list[str], kind: Kind) -> list[str] | None:
    """A line of units under the headers belongs to them."""
    units = [cell.strip("()[] ") for cell in lower]
    key = match_columns(upper, kind).get(kind.key)
    given = {place: unit for place, unit in enumerate(units) if unit not in BLANKS}
    if key is None or key in given or not given or not all(map(unit_named, given.values())):
        return None
    pairs = zip_longest(upper, units, fillvalue="")
    return [header if unit in BLANKS else f"{header} ({unit})" for header, unit in pairs]


def _with_skills(upper: list[str], lower: list[str], kind: Kind) -> list[str] | None:
    """The paper's Table 1 names its skills on a second line, under one spanning header."""
    places = match_columns(upper, kind)
    key = places.get(kind.key)
    if key is None or not kind.may_be_wide or ("skill" in places and _width(upper) > 2):
        return None
    if lower[key : key + 1] not in ([""], [upper[key]]) or lower == upper:
        return None
    if all(cell in BLANKS for cell in lower):
        return None
    # Numbers are skills' names only under a header that spans them; else the row lacks its id.
    is_spanned = _width(upper) == 2 <= _width(lower[key + 1 :])
    if not is_spanned and (_width(lower) < 2 or any(readings(cell) for cell in lower)):
        return None
    return [one_line(below or above) for above, below in zip_longest(upper, lower, fillvalue="")]


def _column(body: list[list[str]], place: int) -> list[str]:
    return [row[place] for row in body if place < len(row) and row[place]]


def _has_lettered_skills(headers: list[str], places: dict[str, int]) -> bool:
    """Among skills A, B, C…, the column K is one more skill and not the paper's symbol."""
    spare = [header for place, header in enumerate(headers) if place not in places.values()]
    alone = sum(map(bool, headers)) == 2  # a long table has three columns
    lettered = any(len(header) == 1 and header.isalpha() for header in spare)
    return len(headers[places["skill"]]) == 1 and (alone or lettered)


def _wide_places(
    body: list[list[str]], headers: list[str], places: dict[str, int], kind: Kind
) -> dict[str, int]:
    """One-letter symbols are skills here, and a matrix may leave its corner blank."""
    if kind is EFFICIENCIES:
        places = match_columns(headers, ACTORS) | places
    places = {n: p for n, p in places.items() if n == kind.key or len(headers[p]) > 2}
    first = next((place for place, header in enumerate(headers) if header), 0)
    if kind.key not in places and first and _column(body, first - 1):
        places[kind.key] = first - 1
    return places


def _task_id_places(
    body: list[list[str]], headers: list[str], places: dict[str, int]
) -> dict[str, int]:
    """With both “ID” and “Task”, the ids are those that the links use."""
    number = next((place for place, header in enumerate(headers) if is_row_number(header)), None)
    if number is None or "predecessors" not in places or places.get("task", number) == number:
        return places
    cells = _column(body, places["predecessors"])
    cited = {re.split(r"[;,+\s]|[FSD]{2}", cell)[0] for cell in cells}
    if cited & set(_column(body, number)) and not cited & set(_column(body, places["task"])):
        return {"name": places["task"]} | places | {"task": number}
    return places
