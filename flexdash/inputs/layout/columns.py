"""Turn a sheet of a known kind into a table: settle its columns, and pick out its rows."""

import re

from flexdash.domain.problems import Problem
from flexdash.inputs.files.cells import BLANKS, Sheet, fold
from flexdash.inputs.findings import Findings, shortened
from flexdash.inputs.layout.doubts import ask_about_unused
from flexdash.inputs.layout.headers import Layout
from flexdash.inputs.layout.kinds import TASKS, TRADE_HOURS, choices_for_column
from flexdash.inputs.layout.meanings import is_date
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.task_columns import has_timing, settle_task_columns
from flexdash.inputs.layout.vocabulary import LIST_COLUMNS, header_keys
from flexdash.inputs.limits import MAX_LIST_ITEMS
from flexdash.inputs.reading import IGNORE, Question
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import readings
from flexdash.text import Message

_RULE = re.compile(r":?[-=_]{3,}:?")
_NOTE = re.compile(r"#|\*|(source|notes?|nb)\b|(\S+ ){2}", re.IGNORECASE)


def make_table(
    sheet: Sheet, layout: Layout, findings: Findings, trades: Names | None = None
) -> Table | None:
    """None while a column is in doubt. `trades` is for a planner's list: the team's skills."""
    before = findings.problem_count
    body = _body(sheet, layout, findings)
    width = max([len(layout.headers), *(len(cells) for _, cells in body)])
    headers = layout.headers + [""] * (width - len(layout.headers))
    header_row = layout.index + sheet.first_row
    table = Table(layout.kind, sheet, header_row, headers, dict(layout.places), body, findings)
    table.is_list = trades is not None
    if not table.places and any(readings(cell) or is_date(cell) for cell in headers):
        # Picking columns would not help: the first row of data would be lost as a header.
        fix = Message("Add a first row with the headers {names}.", names=layout.kind.usual)
        table.header_problem(None, Message("The table has no row of headers."), fix)
        table.report()
        return None
    chosen = _apply_answers(table) if sheet.key else set()
    _check_repeats(table)
    if table.is_list:
        _join_lists(table)
    _check_list_sizes(table)
    if table.kind is TASKS and not sheet.derived and findings.problem_count == before:
        settle_task_columns(table, trades, chosen)
    if not sheet.derived and findings.problem_count == before:
        ask_about_unused(table)
    for name in _missing(table):
        _ask_for_column(table, name)
    if findings.problem_count > before:
        table.report()
        return None
    table.body = [row for row in body if _fits(row, len(layout.headers), table)]
    return table


def _body(sheet: Sheet, layout: Layout, findings: Findings) -> list[tuple[int, list[str]]]:
    """The rows of data: not blank rows, ruled lines, repeated headers or notes at the foot."""
    header, key = sheet.rows[layout.index], layout.places.get(layout.kind.key, 0)
    rows = [
        (index + sheet.first_row, cells)
        for index, cells in enumerate(sheet.rows[layout.body_index :], layout.body_index)
        if not _is_filler(cells, key) and not _repeats(cells, header, layout)
    ]
    rows = _first_heading(sheet, layout) + rows
    start = len(rows)
    while start and sum(map(bool, rows[start - 1][1])) == 1:
        start -= 1
    for at in range(max(start, 1), len(rows)):
        number, cells = rows[at]
        text = next(filter(None, cells))
        if number > rows[at - 1][0] + 1 and _NOTE.match(text):
            what = Message("From this row on, the text was taken for a note, and left out.")
            findings.notice(Problem(what, None, sheet.file, number, value=text))
            return rows[:at]
    return rows


def _first_heading(sheet: Sheet, layout: Layout) -> list[tuple[int, list[str]]]:
    """Where each group has its name and then the headers again, the first name is above them."""
    rows, header = sheet.rows, sheet.rows[layout.index]
    if layout.kind is not TASKS or not layout.index:
        return []
    key = layout.places.get("name", layout.places.get("task", 0))
    again = [at for at in range(layout.body_index + 1, len(rows)) if rows[at] == header]
    above = [rows[at - 1] for at in (layout.index, *again)]
    if again and all(sum(map(bool, row)) == 1 and any(row[key : key + 1]) for row in above):
        return [(layout.index - 1 + sheet.first_row, above[0])]
    return []


def _join_lists(table: Table) -> None:
    """Jira repeats a header for each link. People write “Resource 1”, “Resource 2”."""
    stems = [fold(header).rstrip("0123456789 ") for header in table.headers]
    for name in (name for name in LIST_COLUMNS if name in table.places):
        first = table.places[name]
        more = [x for x in table.spare_places if stems[x] and stems[x] == stems[first]]
        if more:
            table.join(name, [first, *more], lambda _, cell: cell)


def _repeats(cells: list[str], header: list[str], layout: Layout) -> bool:
    """The headers again, as on a new page, or under headers merged over two rows."""
    places = set(layout.places.values())
    same = sum(cells[x : x + 1] == header[x : x + 1] for x in places)
    return same > max(1, len(places) / 2) or (cells == header and len(header) > 1)


def _is_filler(cells: list[str], key: int) -> bool:
    """A row of blanks with no id, or the dashes that text tables put under their headers."""
    if all(cell in BLANKS for cell in cells) and not any(cells[key : key + 1]):
        return True
    filled = [cell for cell in cells if cell]
    return len(filled) > 1 and all(map(_RULE.fullmatch, filled))


def _fits(row: tuple[int, list[str]], width: int, table: Table) -> bool:
    """In delimited text, a cell beyond the headers means that the row's values have shifted."""
    number, cells = row
    extra = next(filter(None, cells[width:]), None)
    if extra is None or not table.sheet.separator:
        return True
    what = Message("This row has more cells than there are headers.")
    fix = Message("Put double quotes around a value that holds the separator, or add a header.")
    table.findings.problem(Problem(what, fix, table.sheet.file, number, value=extra))
    return False


def _apply_answers(table: Table) -> set[int]:
    """The places of the columns whose meaning the user has given."""
    chosen = set()
    for place in range(len(table.headers)):
        meaning = table.findings.answer(table.column_key(place))
        per_skill = (TRADE_HOURS,) if table.kind is TASKS else table.kind.required[-1:]
        choices = choices_for_column(table.kind)
        if meaning not in choices:
            if meaning is not None and not table.is_wide:  # there, it may name a skill
                fix = Message("Give one of: {choices}.", choices=", ".join(choices))
                table.header_problem(place, Message("No column can mean this here."), fix)
            continue
        chosen.add(place)
        table.places = {name: at for name, at in table.places.items() if at != place}
        if meaning == IGNORE:
            table.ignored_places.add(place)
        elif meaning in per_skill and (table.is_wide or table.kind is TASKS):
            table.skill_places.append(place)
        elif meaning:
            table.places[meaning] = place
    return chosen


def _check_repeats(table: Table) -> None:
    """Planners do repeat headers, as for planned and actual dates. There the first counts."""
    own = (place for name, place in table.places.items() if name in table.kind.columns)
    used = {header_keys(table.headers[place])[:1] for place in own} - {()}
    for place in table.spare_places:
        if header_keys(table.headers[place])[:1] in used and not table.is_list:
            what = Message("Two columns have this header.")
            table.header_problem(place, what, Message("Keep only one."))


def _check_list_sizes(table: Table) -> None:
    for place in (table.places[name] for name in LIST_COLUMNS if name in table.places):
        cells = table.cells(place)
        if sum(cell.count(mark) for cell in cells for mark in ";,\n ") > MAX_LIST_ITEMS:
            what = Message(
                "The lists in this column pass the limit of {limit} items.", limit=MAX_LIST_ITEMS
            )
            table.header_problem(place, what, Message("Split the project."))


def _missing(table: Table) -> list[str]:
    kind = table.kind
    # With no column of skills and none of values, every further column is a skill.
    is_matrix = table.is_wide and kind.required[-1] not in table.places
    needed = [kind.key] if is_matrix else list(kind.required)
    if kind is TASKS and not has_timing(table):
        needed.append("duration")
    return [name for name in needed if name not in table.places]


def _ask_for_column(table: Table, name: str) -> None:
    file, found = table.sheet.file, shortened(", ".join(filter(None, table.headers)))
    what = Message("No column “{name}” was found among: {found}.", name=name, found=found)
    fix = Message("Add it, or change its header to “{name}”.", name=name)
    problem = Problem(what, fix, file, table.header_row)
    prompt = Message("Which column of {file} holds “{name}”?", file=file, name=name)
    options = table.column_options(table.spare_places)
    if not options:
        table.findings.problem(problem)
    elif answer := table.findings.ask(Question(table.key(name), prompt, options), problem):
        table.places[name] = table.column_names.index(answer)
