"""Turn a sheet of a known kind into a table: settle doubtful columns, and pick out the rows."""

import re
from difflib import get_close_matches

from flexdash.domain.limits import MAX_TASKS
from flexdash.domain.problems import Problem
from flexdash.inputs.files.cells import BLANKS, Sheet
from flexdash.inputs.findings import Findings, shortened
from flexdash.inputs.layout.headers import Layout
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.vocabulary import (
    LIST_COLUMNS,
    SYNONYMS,
    header_keys,
    is_column_name,
    is_remark,
)
from flexdash.inputs.limits import MAX_LIST_ITEMS
from flexdash.inputs.reading import Question
from flexdash.inputs.values.links import parse_links
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import readings
from flexdash.text import Message

_NONE = "none"
_ROWS_SAMPLED = 20
_MISSPELT = 0.82  # likeness from which a header is more probably a slip than something else
_RULE = re.compile(r":?[-=_]{3,}:?")
_NOTE = re.compile(r"#|\*|(source|notes?|nb)\b|(\S+ ){2}", re.IGNORECASE)


def make_table(sheet: Sheet, layout: Layout, findings: Findings) -> Table | None:
    """None while a column is in doubt."""
    before = findings.problem_count
    body = _body(sheet, layout, findings)
    width = max([len(layout.headers), *(len(cells) for _, cells in body)])
    headers = layout.headers + [""] * (width - len(layout.headers))
    header_row = layout.index + sheet.first_row
    table = Table(layout.kind, sheet, header_row, headers, dict(layout.places), body, findings)
    if not table.places and any(map(readings, headers)):
        # Picking columns would not help: the first row of data would be lost as a header.
        fix = Message("Add a first row with the headers {names}.", names=layout.kind.required)
        table.header_problem(None, Message("The table has no row of headers."), fix)
        return None
    _check_repeats(table)
    _check_list_sizes(table)
    for name in _missing(table):
        _ask_for_column(table, name)
    if not table.is_wide:
        _check_doubtful(table)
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
        if not _is_filler(cells, key) and (cells != header or len(header) == 1)
    ]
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
    if extra is None:
        return True
    what = Message("This row has more cells than there are headers.")
    fix = Message("Put double quotes around a value that holds the separator, or add a header.")
    table.findings.problem(Problem(what, fix, table.sheet.file, number, value=extra))
    return False


def _check_repeats(table: Table) -> None:
    used = {header_keys(table.headers[place])[:1] for place in table.places.values()} - {()}
    for place in table.spare_places:
        if header_keys(table.headers[place])[:1] in used:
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
    return [
        name for name in ([kind.key] if is_matrix else kind.required) if name not in table.places
    ]


def _column_options(table: Table) -> tuple[tuple[str, Message], ...]:
    labels = {
        place: Message("{text} ({detail})", text=table.headers[place], detail=shortened(examples))
        for place in table.spare_places
        if (examples := ", ".join(table.cells(place)[:3])) or table.headers[place]
    }
    return tuple((str(place), label) for place, label in labels.items())


def _ask_for_column(table: Table, name: str) -> None:
    file, found = table.sheet.file, shortened(", ".join(filter(None, table.headers)))
    what = Message("No column “{name}” was found among: {found}.", name=name, found=found)
    fix = Message("Add it, or change its header to “{name}”.", name=name)
    problem = Problem(what, fix, file, table.header_row)
    prompt = Message("Which column of {file} holds “{name}”?", file=file, name=name)
    options = _column_options(table)
    if not options:
        table.findings.problem(problem)
    elif answer := table.findings.ask(Question(f"{file}|{name}", prompt, options), problem):
        table.places[name] = int(answer)


def _check_doubtful(table: Table) -> None:
    """Passing over “predecesors” would give a plan with no links, so ask."""
    file = table.sheet.file
    for place in table.spare_places:
        header = table.headers[place]
        if not header_keys(header) or is_column_name(header) or is_remark(header):
            continue
        name = _likely_meaning(table, place)
        if name is None:
            continue
        what = Message("This column looks like “{name}”, but its header is not known.", name=name)
        fix = Message("Change it to “{name}”, or to “notes” to leave it out.", name=name)
        prompt = Message(
            "In {file}, does the column “{header}” hold “{name}”?",
            file=file, header=header, name=name,
        )  # fmt: skip
        options = ((name, Message("yes")), (_NONE, Message("no")))
        problem = Problem(what, fix, file, table.header_row, header)
        if table.findings.ask(Question(f"{file}|?{header}", prompt, options), problem) == name:
            table.places[name] = place


def _likely_meaning(table: Table, place: int) -> str | None:
    absent = [name for name in table.kind.optional if name not in table.places]
    meanings = {key: name for name in absent for key in SYNONYMS[name] if len(key) > 5}
    key = header_keys(table.headers[place])[-1]
    if close := get_close_matches(key, meanings, n=1, cutoff=_MISSPELT):
        return meanings[close[0]]
    return "predecessors" if "predecessors" in absent and _holds_links(table, place) else None


def _holds_links(table: Table, place: int) -> bool:
    """Whether it holds only tasks, and is blank somewhere, as the first task follows none."""
    cells = table.cells(place)
    if "task" not in table.places or not 0 < len(cells) < len(table.body) <= MAX_TASKS:
        return False
    tasks = Names("task", table.cells(table.places["task"]))
    return not any(parse_links(cell, tasks, 1)[1] for cell in cells[:_ROWS_SAMPLED])
