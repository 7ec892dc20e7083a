"""Ask about unused columns that look like links, hours, rates or dates.

Passing over “predecesors” would give a plan with no links, which would look right.
"""

import re
from dataclasses import replace
from difflib import get_close_matches

from flexdash.domain.limits import MAX_TASKS
from flexdash.domain.problems import Problem
from flexdash.inputs.files.cells import fold
from flexdash.inputs.findings import shortened
from flexdash.inputs.layout.kinds import ACTORS, EFFICIENCIES, TASKS, TRADE_HOURS
from flexdash.inputs.layout.labels import COLUMN_LABELS
from flexdash.inputs.layout.meanings import is_aside, is_date, is_in_chart, mostly
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.vocabulary import (
    SYNONYMS,
    header_keys,
    is_column_name,
    is_remark,
    is_total,
)
from flexdash.inputs.layout.words import PATTERNS
from flexdash.inputs.reading import IGNORE, Question
from flexdash.inputs.values.currencies import currency_named
from flexdash.inputs.values.levels import is_level
from flexdash.inputs.values.links import parse_links
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import readings
from flexdash.text import Message

_ROWS_SAMPLED = 20
_MISSPELT = 0.82  # likeness from which a header is more probably a slip than something else
_COUNTER = re.compile(r"id$|#|\b(no|number|level|rank|order)\b", re.IGNORECASE)
_NOT_MISSPELT = ("phase", "fixed_cost")  # a plan without them is still right


def ask_about_unused(table: Table) -> None:
    for place in table.spare_places:
        header = table.headers[place]
        if not header:
            if (
                table.is_list
                and place < max(table.places.values(), default=0)
                and mostly(is_date, table.cells(place))
            ):
                _choose(table, place, *_resemblances(table, place))
        elif not header_keys(header) or is_remark(header) or is_total(header):
            continue
        elif not table.is_wide and not is_column_name(header) and (name := _evident(table, place)):
            _confirm(table, place, name)
        elif table.cells(place) and not _is_passed_over(table, header):
            _choose(table, place, *_resemblances(table, place))


def _is_passed_over(table: Table, header: str) -> bool:
    """A chart's column, a report on progress, or a second column of a kind that has been found."""
    taken = (PATTERNS[name] for name in table.places if name in ("start", "finish", "duration"))
    if "predecessors" in table.places and PATTERNS["successors"].search(fold(header)):
        return True
    is_second = any(pattern.search(fold(header)) for pattern in taken)
    return is_aside(header) or is_in_chart(header) or is_second


def _evident(table: Table, place: int) -> str | None:
    absent = [x for x in table.kind.optional if x not in (*table.places, *_NOT_MISSPELT)]
    meanings = {key: name for name in absent for key in SYNONYMS[name] if len(key) > 5}
    key = header_keys(table.headers[place])[-1]
    if close := get_close_matches(key, meanings, n=1, cutoff=_MISSPELT):
        return meanings[close[0]]
    is_other = is_aside(table.headers[place]) or is_date(table.headers[place])
    if "predecessors" in absent and not is_other and _holds_links(table, place):
        return "predecessors"
    return None


def _holds_links(table: Table, place: int) -> bool:
    """Whether it holds only tasks, and is blank somewhere, as the first task follows none."""
    cells = table.cells(place)
    if "task" not in table.places or not 0 < len(cells) < len(table.body) <= MAX_TASKS:
        return False
    if table.is_list and place > max(table.places.values()) and is_in_chart(table.headers[place]):
        return False
    tasks = Names("task", table.cells(table.places["task"]))
    for row in table.rows() if table.is_list and "name" in table.places else ():
        tasks.alias(row.text("name"), row.text("task"))
    found = [parse_links(cell, tasks, 1) for cell in cells[:_ROWS_SAMPLED]]
    return any(links for links, _ in found) and not any(errors for _, errors in found)


def _confirm(table: Table, place: int, name: str) -> None:
    file, header = table.sheet.file, table.headers[place]
    what = Message("This column looks like “{name}”, but its header is not known.", name=name)
    fix = Message("Change it to “{name}”, or to “notes” to leave it out.", name=name)
    prompt = Message(
        "In {file}, does the column “{header}” hold “{name}”?", file=file, header=header, name=name
    )
    options = (name, Message("yes")), (IGNORE, Message("no"))
    question = Question(table.column_key(place), prompt, options, name)
    table.findings.ask(question, Problem(what, fix, file, table.header_row, header))
    table.places[name] = place


def _resemblances(table: Table, place: int) -> tuple[list[str], str]:
    """The meanings that the cells would fit, and the likeliest."""
    cells, places = table.cells(place), table.places
    is_number = mostly(readings, cells) and set(cells) != {"0"}
    texts = (table.headers[place], *cells[:_ROWS_SAMPLED])
    is_money = is_number and (
        place in table.sheet.looks.currencies or any(map(currency_named, texts))
    )
    if table.kind in (ACTORS, EFFICIENCIES) and is_money and not mostly(is_level, cells):
        return ["hourly_cost"], "hourly_cost"
    if table.kind is not TASKS:
        return [], IGNORE
    if is_money:
        return ["fixed_cost", *["hourly_cost"] * table.is_list], IGNORE
    if mostly(is_date, cells):
        ends = [name for name in ("start", "finish") if name not in places]
        lacks_dates = ends and ("duration" not in places or not table.headers[place])
        return [*ends, "earliest_start", "deadline"], ends[0] if lacks_dates else IGNORE
    is_timed = "duration" in places or {"start", "finish"} <= places.keys()
    counts_rows = len(cells) > 2 and cells == [str(n + 1) for n in range(len(cells))]
    is_counter = _COUNTER.search(table.headers[place]) or (counts_rows and not place)
    if is_number and table.is_list and is_timed and "work" not in places and not is_counter:
        return [TRADE_HOURS, "work", *["units"] * ("resources" in places), "predecessors"], IGNORE
    return [], IGNORE


def _choose(table: Table, place: int, meanings: list[str], suggested: str) -> None:
    meanings = [name for name in meanings if name not in table.places]
    if not meanings:
        return
    file, header = table.sheet.file, table.title_of(place)
    prompt = Message(
        "In {file}, what does the column “{header}” hold ({examples})?",
        file=file, header=header, examples=shortened(", ".join(table.cells(place)[:3])),
    )  # fmt: skip
    options = tuple((name, COLUMN_LABELS[name]) for name in (*meanings, IGNORE))
    question = Question(table.column_key(place), prompt, options, suggested)
    # Where a column already says who works, unknown numbers are rarely hours.
    if table.is_list and not (TRADE_HOURS in meanings and "resources" in table.places):
        what = Message("This column looks like hours, money or dates, but its header is not known.")
        fix = Message("Say what it holds, or change its header to “notes” to leave it out.")
        table.findings.ask(question, Problem(what, fix, file, table.header_row, header))
    else:
        # Tables in flexdash's own form may always carry extra columns.
        suggested = table.findings.assume(replace(question, suggested=IGNORE), file)
    if suggested != IGNORE:
        table.places[suggested] = place
