"""The calendar that a sheet implies: its start, its agreed end, and the weekdays worked."""

import re
from collections.abc import Container
from datetime import date
from itertools import pairwise

from flexdash.domain.parameter import WEEKDAYS
from flexdash.domain.problems import Problem
from flexdash.domain.scenario import Scenario
from flexdash.inputs.files.cells import fold
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.words import PATTERNS, PROJECT_END
from flexdash.inputs.reading import Question
from flexdash.inputs.task_list.model import TaskList
from flexdash.inputs.values import dates
from flexdash.text import Message

_WEEKS = {
    "mon-fri": (0, 1, 2, 3, 4),
    "mon-sat": (0, 1, 2, 3, 4, 5),
    "sun-thu": (0, 1, 2, 3, 6),
    "every-day": (0, 1, 2, 3, 4, 5, 6),
}
_WEEK_LABELS = {
    "mon-fri": Message("Monday to Friday"),
    "mon-sat": Message("Monday to Saturday"),
    "sun-thu": Message("Sunday to Thursday"),
    "every-day": Message("Every day"),
}
_LONGEST_LABEL = 40
_COVER_ROWS = 30


def days_between(first: date, last: date, weekdays: Container[int]) -> int:
    """Both included."""
    weeks, rest = divmod(max(0, (last - first).days + 1), 7)
    days = [(first.weekday() + day) % 7 in weekdays for day in range(7)]
    return weeks * sum(days) + sum(days[:rest])


def implied_parameters(table: Table, listing: TaskList, stated: Scenario) -> dict[str, object]:
    days = [x for line in listing.lines for x in (line.start, line.finish) if isinstance(x, date)]
    title = table.sheet.rows[: table.header_row - table.sheet.first_row] if table.is_list else []
    if table.is_list and not days and not stated.start_date:
        title += _cover_sheets(table)
    start, end = (_labelled(table, title, x) for x in (PATTERNS["start"], PROJECT_END))
    values: dict[str, object] = {}
    if first := min(days, default=start):
        values["start_date"] = first
    # Where tasks have dates, a title's are often those of an older version.
    if first and end and end >= max(days, default=first):
        values["contract_date"] = end
    if table.is_list and not stated.given & {"working_weekdays", "days_per_week"}:
        week = _WEEKS[_week(table, listing)]
        if week != _WEEKS["mon-fri"]:
            values |= {"working_weekdays": [WEEKDAYS[x] for x in week], "days_per_week": len(week)}
    return values


def _cover_sheets(table: Table) -> list[list[str]]:
    """The lines of labels and values on the sheets that hold no table."""
    unused = (x for x in table.findings.reports if x.table is None)
    rows = (x for report in unused for x in report.cells[:_COVER_ROWS])
    return [cells for cells in rows if sum(map(bool, cells)) <= 2]


def _labelled(table: Table, rows: list[list[str]], words: re.Pattern[str]) -> date | None:
    """A date after a label such as “Start on site”."""
    for cells in rows:
        parts = [
            part.strip() for cell in cells if cell for part in re.split(r"(?<=\D):", cell) if part
        ]
        for label, text in pairwise(parts):
            if len(label) > _LONGEST_LABEL or not words.search(fold(label)):
                continue
            found = dates.readings(text)
            if len(set(found.values())) > 1 and not table.date_order:
                table.date_order = _ask_order(table, found, text)
            if day := found.get(table.date_order) or next(iter(found.values()), None):
                return day
    return None


def _ask_order(table: Table, found: dict[str, date], text: str) -> str:
    file = table.sheet.file
    prompt = Message("In {file}, what does “{value}” mean?", file=file, value=text)
    options = tuple((order, Message("{text}", text=day)) for order, day in found.items())
    what = Message("Day and month could be either way round.")
    fix = Message("Give a date as year-month-day, such as 2027-03-01.")
    question = Question(table.key("dates"), prompt, options, dates.DAY_FIRST)
    return table.findings.ask(question, Problem(what, fix, file, value=text)) or dates.DAY_FIRST


def _week(table: Table, listing: TaskList) -> str:
    """Charts drawn by hand just ignore weekends. Dates computed from links show a calendar."""
    dated = [
        (line.start, line.finish, line.duration)
        for line in listing.lines
        if isinstance(line.start, date) and isinstance(line.finish, date)
    ]
    if not any(day.weekday() > 4 for first, last, _ in dated for day in (first, last)):
        return "mon-fri"

    def fit(name: str) -> int:
        week = _WEEKS[name]
        exact = (x == (days_between(first, last, week), "day") for first, last, x in dated)
        return sum(exact) - sum(first.weekday() not in week for first, _, _ in dated)

    best = max(_WEEKS, key=fit)
    is_computed = any(line.links for line in listing.lines) and 2 * fit(best) > len(dated)
    prompt = Message("{file} has dates on weekends. Which days are worked?", file=listing.file)
    question = Question(
        "week", prompt, tuple(_WEEK_LABELS.items()), best if is_computed else "mon-fri"
    )
    return table.findings.assume(question, listing.file)
