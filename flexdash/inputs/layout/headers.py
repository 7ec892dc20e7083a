"""Find the header row of a sheet, and what each column means in a given kind of table."""

import re
from dataclasses import dataclass
from itertools import islice, zip_longest

from flexdash.inputs.files.cells import BLANKS, Sheet, one_line
from flexdash.inputs.layout.kinds import ABSENCES, ACTORS, EFFICIENCIES, TASKS, Kind
from flexdash.inputs.layout.meanings import ROWS_SAMPLED, cells_of, match_columns, mostly
from flexdash.inputs.layout.vocabulary import is_column_name, is_row_number
from flexdash.inputs.values import dates
from flexdash.inputs.values.levels import is_level
from flexdash.inputs.values.numbers import is_share, readings, unit_named

_ROWS_SEARCHED = 40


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
        return len(self.places.keys() & set(self.kind.meanings) - {"name"})

    @property
    def has_required(self) -> bool:
        return self.evidence > 1 and all(name in self.places for name in self.kind.required)

    @property
    def is_complete(self) -> bool:
        telling = self.kind.telling
        return self.has_required and (not telling or not self.places.keys().isdisjoint(telling))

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
        found = match_columns(row, kind)
        # A lone word is a title, unless it heads a chart's column of days.
        if _width(row) == 1 < widest and not (kind is TASKS and found.get("duration")):
            return 0, False
        # Under an unknown header, a row of data may hold a word such as “Max” or “A”.
        is_data = kind.key not in found and any(readings(cell) for cell in row)
        return (0 if is_data else len(found)), 2 * _width(row) >= widest

    index, row = max(top, key=merit)
    headers, body_index = [one_line(cell) for cell in row], index + 1
    below = sheet.rows[body_index] if body_index < len(sheet.rows) else []
    if joined := _with_units(headers, below, kind) or _with_skills(headers, below, kind):
        headers, body_index = joined, index + 2
    body = sheet.rows[body_index:]
    places = match_columns(headers, kind, body)
    if kind is EFFICIENCIES and _has_skill_columns(body, headers, places):
        places = {"actor": places["actor"]}
    if kind.may_be_wide and ("skill" not in places or _has_lettered_skills(headers, places)):
        places = _wide_places(body, headers, places, kind)
    if kind is ABSENCES and "actor" in places and "from" not in places:
        days = [place for place, header in enumerate(headers) if dates.readings(header)]
        if len(days) > 1 and (kind.is_likely(sheet.title) or kind.is_mentioned(sheet.title)):
            places = {"actor": places["actor"], "from": days[0]}  # a chart of people by days
    if kind is TASKS:
        places = _task_id_places(body, headers, places)
    return Layout(kind, index, body_index, headers, places)


def _width(row: list[str]) -> int:
    return sum(map(bool, row))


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


def _has_skill_columns(body: list[list[str]], headers: list[str], places: dict[str, int]) -> bool:
    """A matrix may have a column “Trade” or “Level” beside its skills, but not both."""
    if "actor" not in places or ("skill" in places) == ("efficiency" in places):
        return False
    spare = (place for place in range(len(headers)) if place not in places.values())
    return sum(mostly(is_level, cells_of(body[:ROWS_SAMPLED], place)) for place in spare) > 1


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
        terms = match_columns(headers, ACTORS, body).items()
        places = {name: place for name, place in terms if name in ACTORS.columns} | places
    places = {n: p for n, p in places.items() if n == kind.key or len(headers[p]) > 2}
    first = next((place for place, header in enumerate(headers) if header), 0)
    if kind.key not in places and first and _column(body, first - 1):
        places[kind.key] = first - 1
    if kind is EFFICIENCIES and "actor" in places:
        # Rates are beside the skills, but a skill may be called “Pay” or “Rate setting”.
        rates = cells_of(body, places["hourly_cost"]) if "hourly_cost" in places else []
        if (
            rates
            and all(map(is_share, rates))
            and not is_column_name(headers[places["hourly_cost"]])
        ):
            del places["hourly_cost"]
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
