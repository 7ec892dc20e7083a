"""A recognised table, whose rows give typed values and report their own faults."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from flexdash.domain.problems import Problem
from flexdash.domain.project import When
from flexdash.inputs.files.cells import BLANKS, Sheet, column_letters, one_line, slug
from flexdash.inputs.findings import CellError, Findings, UnansweredError, listed, shortened
from flexdash.inputs.layout.kinds import TASKS, TRADE_HOURS, Kind
from flexdash.inputs.layout.meanings import is_in_chart
from flexdash.inputs.layout.vocabulary import (
    LIST_COLUMNS,
    is_total,
    rate_unit_in,
    split_unit,
    unescape,
    unit_in,
)
from flexdash.inputs.reading import IGNORE, ColumnReport, FileReport, Question
from flexdash.inputs.values import dates, numbers
from flexdash.inputs.values.currencies import currency_named
from flexdash.inputs.values.links import parse_names
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import Quantity
from flexdash.text import Message

_Value = TypeVar("_Value")
Column = str | int  # a meaning, or the place of a skill's column in a wide table

_WIDE_CHART = 8  # columns of days or weeks, past which they are a Gantt chart drawn in cells
_UNUSED_NAMED = 30
_ID_COLUMNS = ("task", "name", "actor", "skill", "wbs", "parent", "phase", *LIST_COLUMNS)


@dataclass
class Table:
    kind: Kind
    sheet: Sheet
    header_row: int
    headers: list[str]
    places: dict[str, int]  # meaning -> column
    body: list[tuple[int, list[str]]]  # (row number, cells)
    findings: Findings
    is_list: bool = False  # a planner's own list of tasks, which says who does the work
    skill_places: list[int] = field(default_factory=list)
    joined_places: dict[int, str] = field(default_factory=dict)  # more columns of one list
    ignored_places: set[int] = field(default_factory=set)  # by the user
    date_order: str = ""  # where something other than the dates themselves has settled it
    _first_rows: dict[Hashable, int] = field(default_factory=dict)
    _units: dict[int, str] = field(default_factory=dict)

    @property
    def is_wide(self) -> bool:
        return self.kind.may_be_wide and "skill" not in self.places

    @property
    def spare_places(self) -> list[int]:
        used = {
            *self.places.values(),
            *self.skill_places,
            *self.ignored_places,
            *self.joined_places,
        }
        return [place for place in range(len(self.headers)) if place not in used]

    def key(self, topic: str) -> str:
        """Of a question about this table."""
        return f"{self.kind.name}.{topic}"

    @cached_property
    def column_names(self) -> list[str]:
        """What answers call each column: its header, or its letter if that says too little."""
        slugs = list(map(slug, self.headers))
        counts = Counter(slugs)
        return [
            name if counts[name] == 1 and name else f"{name}@{column_letters(place).lower()}"
            for place, name in enumerate(slugs)
        ]

    def column_key(self, place: int) -> str:
        return self.key(f"column.{self.column_names[place]}")

    def title_of(self, place: int) -> str:
        return self.headers[place] or column_letters(place)

    def column_options(self, places: list[int]) -> tuple[tuple[str, Message], ...]:
        examples = {place: shortened(", ".join(self.cells(place)[:3])) for place in places}
        return tuple(
            (self.column_names[x], Message("{text} ({detail})", text=self.title_of(x), detail=text))
            for x, text in examples.items()
            if text or self.headers[x]
        )

    def cells(self, place: int) -> list[str]:
        """The values of a column, blanks left out."""
        return [c[place] for _, c in self.body if place < len(c) and c[place] not in BLANKS]

    def join(self, name: str, places: list[int], item: Callable[[int, str], str]) -> None:
        """Make one list of several columns, in the first. `item` is given a place and its cell."""
        first = self.places[name] = places[0]
        self.joined_places |= dict.fromkeys(places[1:], name)
        for at, (number, cells) in enumerate(self.body):
            own = cells + [""] * (max(places) + 1 - len(cells))
            items = (item(place, own[place]) for place in places)
            own[first] = "\n".join(x for x in items if x not in BLANKS)
            self.body[at] = number, own

    def rows(self, known: Names | None = None) -> Iterator["Row"]:
        """Every row but totals. A row that names something in `known` is never a total."""
        for number, cells in self.body:
            row = Row(self, number, cells)
            label = row.raw(self.kind.key) or row.raw("name") or next(filter(None, cells))
            if is_total(label) and not (known and known.find_id(label)):
                what = Message("This row was taken for a total, and left out.")
                fix = Message("If it is a name, type an apostrophe before it.")
                self.findings.notice(Problem(what, fix, self.sheet.file, number, value=label))
            else:
                yield row

    def header_problem(self, place: int | None, what: Message, fix: Message) -> None:
        column = None if place is None else self.headers[place]
        row = None if self.sheet.derived else self.header_row
        self.findings.problem(Problem(what, fix, self.sheet.file, row, column))

    def report(self) -> None:
        """Record how the table was read, once its reader has chosen the skill columns."""
        if self.sheet.derived:
            return
        sheet, findings = self.sheet, self.findings
        meanings = {place: name for name, place in reversed(self.places.items())}
        per_skill = TRADE_HOURS if self.kind is TASKS else self.kind.required[-1]
        meanings |= dict.fromkeys(self.skill_places, per_skill) | self.joined_places
        beyond = range(max(meanings, default=0) + 1, len(self.headers))
        chart = {x for x in beyond if is_in_chart(self.headers[x]) and len(beyond) > _WIDE_CHART}
        columns = tuple(
            ColumnReport(place, self.column_key(place), header, meanings.get(place, IGNORE))
            for place, header in enumerate(self.headers)
            if place in meanings or (place not in chart and self.cells(place))
        )
        how = Message("{how}; headers in row {row}", how=sheet.how, row=self.header_row)
        report = FileReport(sheet.file, self.kind.name, how, columns, len(self.body))
        findings.reports.append(
            replace(report, key=sheet.key, cells=sheet.rows, header_row=self.header_row)
        )
        if ignored := [self.title_of(x.place) for x in columns if x.meaning == IGNORE]:
            what = Message(
                "Columns that were not used: {columns}.", columns=listed(ignored, _UNUSED_NAMED)
            )
            row = self.header_row if self.header_row > 1 else None  # a sheet may hold two tables
            findings.notice(Problem(what, None, sheet.file, row))
        for number, _ in self.body:
            if number - sheet.first_row in sheet.looks.hidden_rows:
                what = Message("Hidden rows were read like the others.")
                findings.change(what, sheet.file, Message("row {row}", row=str(number)))

    def note_currency(self, name: str) -> None:
        """From a column of money: its cells, else its header, else its number format."""
        if (place := self.places.get(name)) is not None:
            texts = [*self.cells(place), self.headers[place]]
            codes = [*filter(None, map(currency_named, texts))]
            self.findings.currencies += codes or [self.sheet.looks.currencies.get(place, "")]

    def header_unit(self, place: int) -> str:
        """The unit in a header such as “Duration (weeks)”, which bare numbers below it take."""
        if place not in self._units:
            word = split_unit(self.headers[place])[1]
            # In “Duration (min)”, min is the minimum.
            is_bound = word.casefold() == "min" and place == self.places.get("min_duration")
            unit = "" if is_bound else numbers.header_unit(word)
            if place == self.places.get("hourly_cost"):
                unit = rate_unit_in(self.headers[place]) or unit
            elif self.kind is TASKS and not is_bound and not unit:
                unit = unit_in(self.headers[place])
            if unit == "percent" and not self._has_bare_number_above_one(place):
                unit = ""  # a spreadsheet stores 80 % as 0.8
            self._units[place] = unit
        return self._units[place]

    def set_unit(self, place: int, unit: str) -> None:
        """Empty for a skill such as “Welding (M)”, whose brackets are part of its name."""
        self._units[place] = unit

    def _has_bare_number_above_one(self, place: int) -> bool:
        found = (min(numbers.readings(cell).values(), default=None) for cell in self.cells(place))
        return any(quantity and not quantity.unit and quantity.value > 1 for quantity in found)

    def _values(self) -> set[str]:
        places = [place for name, place in self.places.items() if name not in _ID_COLUMNS]
        return {cell for place in places + self.skill_places for cell in self.cells(place)}

    @cached_property
    def marks_shown(self) -> set[str]:
        return numbers.marks_shown(self._values())

    @cached_property
    def orders_shown(self) -> set[str]:
        return dates.orders_shown(self._values())

    def first_row_of(self, key: Hashable, number: int) -> int:
        return self._first_rows.setdefault(key, number)


@dataclass(frozen=True)
class Row:
    """Each getter gives None for a blank cell, and for a bad one, which it reports."""

    table: Table
    number: int
    cells: list[str]
    continued: tuple["Row", ...] = ()  # the rows below that give this task more resources

    def _place(self, column: Column) -> int | None:
        return column if isinstance(column, int) else self.table.places.get(column)

    def raw(self, column: Column) -> str:
        place = self._place(column)
        return self.cells[place] if place is not None and place < len(self.cells) else ""

    def text(self, column: Column) -> str:
        return one_line(self.raw(column))

    def header(self, column: Column) -> str:
        place = self._place(column)
        return str(column) if place is None else self.table.title_of(place)

    def at(self, column: Column, what: Message, fix: Message | None = None) -> Problem:
        sheet = self.table.sheet
        # The rows of a derived table are nowhere to be seen, so name what the row is about.
        if sheet.derived:
            about = self.text(self.table.kind.key)
            what = Message("{place}: {text}", place=about, text=what)
            return Problem(what, fix, sheet.file, None, self.header(column), self.text(column))
        header, text = self.header(column), self.text(column)
        return Problem(what, fix, sheet.file, self.number, header, text, self._place(column))

    def problem(self, column: Column, what: Message, fix: Message) -> None:
        self.table.findings.problem(self.at(column, what, fix))

    def require(self, *columns: str) -> None:
        for column in columns:
            if self.raw(column) in BLANKS:
                self._report_empty(column)

    def _report_empty(self, column: str) -> None:
        self.problem(column, Message("This cell is empty."), Message("Fill it, or delete the row."))

    def is_first(self, column: Column, *key: str) -> bool:
        """Whether no earlier row was about the same thing. A repeat is reported."""
        first = self.table.first_row_of(key, self.number)
        if first != self.number:
            what = Message(
                "“{name}” is already listed in row {row}.", name=" / ".join(key), row=str(first)
            )
            self.problem(column, what, Message("Merge the two rows, or rename one."))
        return first == self.number

    def attempt(self, column: Column, read: Callable[[], _Value]) -> _Value | None:
        try:
            return read()
        except CellError as error:
            self.problem(column, error.what, error.fix)
        except UnansweredError:
            pass
        return None

    def name(self, column: str, look_up: Callable[[str], str]) -> str | None:
        """A required id, which `look_up` declares or resolves."""
        if not self.raw(column):
            self._report_empty(column)
            return None
        return self.attempt(column, lambda: look_up(unescape(self.text(column))))

    def names(self, column: str, known: Names) -> tuple[str, ...]:
        found, errors = parse_names(self.raw(column), known) if self.raw(column) else ([], [])
        for error in errors:
            self.problem(column, error.what, error.fix)
        return tuple(found)

    def amount(self, column: Column, convert: Callable[[Quantity], _Value]) -> _Value | None:
        place, text = self._place(column), self.raw(column)
        if place is None or text in BLANKS:
            return None
        unit = self.table.header_unit(place)
        return self.attempt(
            column, lambda: numbers.parse_number(text, convert, lambda: self._mark(column), unit)
        )

    def days(self, column: str, days_per_week: int) -> int | None:
        days = self.amount(column, lambda quantity: numbers.working_days(quantity, days_per_week))
        return None if days is None else int(days)

    def when(self, column: str) -> When | None:
        text = self.text(column)
        if text in BLANKS:
            return None
        if day := dates.serial_date(text):
            what = Message("This was read as a spreadsheet's number for {date}.", date=day)
            self.table.findings.notice(self.at(column, what))
            return day
        return self.attempt(column, lambda: dates.parse_when(text, lambda: self.order(column)))

    def _mark(self, column: Column) -> str:
        """The decimal mark of a value such as 1,234: as elsewhere in the table, else asked."""
        text, shown = self.text(column), self.table.marks_shown
        if len(shown) == 1:
            return min(shown)
        # Where commas part the cells, the point is the decimal mark.
        if not shown and "." in text and self.table.sheet.separator in ("", ","):
            return "."
        # No price has three decimals.
        if not shown and column in ("fixed_cost", "cost") and self.table.sheet.separator == ",":
            return "."
        meanings = numbers.readings(text)
        options = tuple(
            (mark, Message("{text}", text=f"{meanings[mark].value:.10g}")) for mark in meanings
        )
        what = Message("The separator here could mark decimals or thousands.")
        fix = Message("Type 1234 for thousands; for decimals, add a zero, as in 1.2340.")
        return self.ask(column, "decimal", options, what, fix)

    def order(self, column: Column, text: str = "", suggested: str | None = None) -> str:
        """Of day and month, in a value such as 01/03/2027: as elsewhere, else asked."""
        if self.table.date_order or len(self.table.orders_shown) == 1:
            return self.table.date_order or min(self.table.orders_shown)
        meanings = dates.readings(text or self.text(column))
        options = tuple((order, Message("{text}", text=day)) for order, day in meanings.items())
        what = Message("Day and month could be either way round.")
        fix = Message("Give a date as year-month-day, such as 2027-03-01.")
        return self.ask(column, "dates", options, what, fix, suggested)

    def ask(
        self,
        column: Column,
        topic: str,
        options: tuple[tuple[str, Message], ...],
        what: Message,
        fix: Message,
        suggested: str | None = None,
    ) -> str:
        file, text = self.table.sheet.file, self.text(column)
        prompt = Message("In {file}, what does “{value}” mean?", file=file, value=text)
        question = Question(self.table.key(topic), prompt, options, suggested)
        answer = self.table.findings.ask(question, self.at(column, what, fix))
        if answer is None:
            raise UnansweredError
        return answer
