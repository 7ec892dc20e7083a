"""What a column means: by its whole header, else by a word in it that its cells bear out."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from flexdash.inputs.files.cells import BLANKS, fold
from flexdash.inputs.layout.kinds import ABSENCES, ACTORS, EFFICIENCIES, TASKS, Kind
from flexdash.inputs.layout.vocabulary import SYNONYMS, header_keys, unit_in
from flexdash.inputs.layout.words import ASIDE, CHART_COLUMN, EFFORT, PATTERNS, PLAIN_WORDS
from flexdash.inputs.values import dates, numbers
from flexdash.inputs.values.levels import MARKS

Rows = Sequence[Sequence[str]]

ROWS_SAMPLED = 200
_WEEK = 7
_LONGEST_LOOSE_HEADER = 45
_READ_LOOSELY = (TASKS, ACTORS, EFFICIENCIES, ABSENCES)
_WORDS_FOR_TIME = {"time", "temps", "tempo"}
_RANGE = re.compile(r" (?:-|to|au) | ?[–—→] ?")


def cells_of(rows: Rows, place: int) -> list[str]:
    return [row[place] for row in rows if place < len(row) and row[place] not in BLANKS]


def mostly(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def is_date(text: str) -> bool:
    return bool(dates.readings(text) or dates.serial_date(text) or dates.lacks_year(text))


def range_ends(text: str) -> list[str]:
    """The two days of “22/3 - 25/3”; else nothing."""
    ends = _RANGE.split(text)
    return ends if len(ends) == 2 and all(map(is_date, ends)) else []


def is_text(text: str) -> bool:
    return any(map(str.isalpha, text)) and not numbers.readings(text) and not is_date(text)


def is_in_chart(header: str) -> bool:
    return bool(CHART_COLUMN.fullmatch(fold(header))) or is_date(header)


def is_aside(header: str) -> bool:
    return bool(ASIDE.search(fold(header)))


def _are_days(cells: list[str]) -> bool:
    return mostly(
        lambda x: is_date(x) or range_ends(x) or numbers.readings(x) or dates.period_number(x),
        cells,
    )


def _are_levels(cells: list[str]) -> bool:
    """A task is at most one level below the one above it, which a priority is not."""
    levels = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 3]
    return 2 * len(levels) > len(cells) and all(b <= a + 1 for a, b in pairwise(levels))


def _is_flag(text: str) -> bool:
    return text.casefold() in (*MARKS, "0", "1")


def _are_numbers(cells: list[str]) -> bool:
    """Bad cells must be reported as such, and not pass for a column of something else."""
    return 2 * sum(bool(numbers.readings(x)) or x.startswith("#") for x in cells) >= len(cells)


def _are_texts(cells: list[str]) -> bool:
    return mostly(is_text, cells)


_BORNE_OUT: dict[str, Callable[[list[str]], bool]] = {
    **dict.fromkeys(("start", "finish", "from", "to"), _are_days),
    **dict.fromkeys(
        ("duration", "work", "cost", "fixed_cost", "hourly_cost", "max_units", "days"), _are_numbers
    ),
    **dict.fromkeys(("name", "actor", "resources", "subtask", "group"), _are_texts),
    "outline_level": _are_levels,
    **dict.fromkeys(("summary", "active"), lambda cells: mostly(_is_flag, cells)),
}


def match_columns(headers: list[str], kind: Kind, body: Rows | None = None) -> dict[str, int]:
    """The place of each meaning. Without `body`, headers are taken at their word."""
    sample = (body or [])[:ROWS_SAMPLED]

    def fits(name: str, place: int) -> bool:
        cells = cells_of(sample, place)
        if body is None or not cells:
            return body is None or bool(cells_of(body, place))
        return name not in _BORNE_OUT or _BORNE_OUT[name](cells)

    if kind is TASKS and sum(len(header) == 1 for header in headers) > _WEEK:
        # The initials of weekdays over a chart are not the paper's symbols.
        headers = [header if len(header) > 1 or header == "#" else "" for header in headers]
    places = _by_whole_header(headers, kind, fits)
    for place, header in enumerate(headers if kind in _READ_LOOSELY else ()):
        if place not in places.values():
            names = (name for name in _loose_meanings(header, kind) if name in kind.meanings)
            name = next((name for name in names if fits(name, place)), None)
            # A column left empty gives way to one that is filled.
            if name and (name not in places or (body and not cells_of(body, places[name]))):
                places[name] = place
    if kind is TASKS and "start" not in places:
        free = (place for place in range(len(headers)) if place not in places.values())
        if (
            ranges := next((x for x in free if mostly(range_ends, cells_of(sample, x))), None)
        ) is not None:
            places["start"] = ranges
    for name, stand_in in (("task", "wbs"), ("task", "name"), ("day", "date")):
        if name not in places and stand_in in places:
            places[name] = places[stand_in] if stand_in == "wbs" else places.pop(stand_in)
    return places


def _by_whole_header(
    headers: list[str], kind: Kind, fits: Callable[[str, int], bool]
) -> dict[str, int]:
    """Whole headers are matched first, so that “Duration (min)” is not taken for “Duration”."""
    doubted = (*kind.foreign, "fixed_cost")  # other tools use these words for other things too
    candidates = sorted(
        (form, name in kind.foreign, SYNONYMS[name].index(key), place, name)
        for place, header in enumerate(headers)
        for form, key in enumerate(header_keys(header))
        for name in (*kind.meanings, *(["wbs"] if "task" in kind.required else []))
        if key in SYNONYMS[name] and (name not in doubted or fits(name, place))
    )
    meanings: dict[int, str] = {}
    for *_, place, name in candidates:
        meanings.setdefault(place, name)
    places: dict[str, int] = {}
    for *_, place, name in sorted(candidates, key=lambda candidate: candidate[2]):
        if meanings[place] == name:
            places.setdefault(name, place)
    return places


def _loose_meanings(header: str, kind: Kind) -> list[str]:
    if not header_keys(header) or len(header) > _LONGEST_LOOSE_HEADER or is_aside(header):
        return []
    words = fold(header)
    if header[0].isdigit() or (is_in_chart(header) and unit_in(header) != "week"):
        return []
    found = [name for name, pattern in PATTERNS.items() if pattern.search(words)]
    unit = unit_in(header)
    if kind is TASKS and not names_more_than_time(header):
        if unit in ("hour", "minute", "person-day") or EFFORT.search(words):
            return [*found, "work"]
        if unit or not _WORDS_FOR_TIME.isdisjoint(words.split()):
            return [*found, "duration"]
    return found


def names_more_than_time(header: str) -> bool:
    """“Estimated time (hours)” does not; “Carpentry (hours)” does."""
    words = set(fold(header).split()) - PLAIN_WORDS
    return any(numbers.unit_named(word) not in numbers.TIME_UNITS for word in words)
