"""The columns of a table of tasks that their headers alone do not settle."""

import re

from flexdash.inputs.files.cells import fold
from flexdash.inputs.layout.meanings import (
    is_aside,
    is_in_chart,
    is_text,
    mostly,
    names_more_than_time,
)
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.vocabulary import SYNONYMS, header_keys, is_total, split_unit, unit_in
from flexdash.inputs.reading import Question
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import TIME_UNITS, header_unit, readings, unit_named
from flexdash.text import Message

_ABOUT_WORK = ("resources", "work", "units", "hourly_cost")
_DEADLINES = ("deadline", "echeance", "fin au plus tard")


def has_timing(table: Table) -> bool:
    names = ("duration", "start", "finish", "work")
    return bool(table.skill_places) or any(name in table.places for name in names)


def trade_of(header: str) -> str:
    """“Carpentry (hrs)” and “Carpentry hours” are about Carpentry."""
    name, word = split_unit(header)
    if header_unit(word) in TIME_UNITS:
        return name
    words = [x for x in re.split(r"[ _]+", header) if len(x) < 3 or unit_named(x) not in TIME_UNITS]
    return " ".join(words).strip(" -:") or header


def settle_task_columns(table: Table, trades: Names | None, chosen: set[int]) -> None:
    """`chosen` holds the places whose meaning the user gave."""
    places = table.places
    if "wbs" in places and _is_shared(table, places["wbs"]) and places["wbs"] not in chosen:
        # Primavera gives every task the code of its phase.
        places.setdefault("phase", places["wbs"])
        del places["wbs"]
    if _due_is_finish(table) and places["deadline"] not in chosen:
        places["finish"] = places.pop("deadline")
    if trades is None:
        # The loads table says who does what.
        table.places = {name: place for name, place in places.items() if name not in _ABOUT_WORK}
        table.ignored_places |= {places[name] for name in _ABOUT_WORK if name in places}
    else:
        _find_trades(table, trades, chosen)
        _part_ids_from_names(table, chosen)
    if "task" not in table.places or (trades is not None and _lacks_names(table)):
        _find_names(table)


def _is_shared(table: Table, place: int) -> bool:
    cells = table.cells(place)
    return place != table.places.get("task") and 2 * len(set(cells)) <= len(cells)


def _due_is_finish(table: Table) -> bool:
    """Beside a start, “Due date” is the other end of the task's bar."""
    places = table.places
    if "deadline" not in places or "finish" in places:
        return False
    is_limit = fold(table.headers[places["deadline"]]) in _DEADLINES
    return "duration" not in places or (table.is_list and "start" in places and not is_limit)


def _find_trades(table: Table, trades: Names, chosen: set[int]) -> None:
    loose = [table.places[x] for x in ("work", "resources", "name") if x in table.places]
    for place in sorted({*table.spare_places, *loose} - chosen):
        header = table.headers[place]
        if not header or not mostly(readings, table.cells(place)):
            continue
        in_hours = unit_in(header) in ("hour", "person-day") and names_more_than_time(header)
        is_other = is_aside(header) or is_in_chart(header) or is_total(trade_of(header))
        if trades.find(header) or trades.find(trade_of(header)) or (in_hours and not is_other):
            table.places = {name: at for name, at in table.places.items() if at != place}
            table.skill_places.append(place)


def _part_ids_from_names(table: Table, chosen: set[int]) -> None:
    """Under “Task” a planner types names. The ids are then the numbers beside them, if any."""
    places = table.places
    if "task" not in places or places["task"] in chosen or "name" in places:
        return
    others = (
        x for x in table.spare_places if set(header_keys(table.headers[x])) & {*SYNONYMS["task"]}
    )
    numbers = [
        x for x in others if mostly(lambda cell: any(map(str.isdigit, cell)), table.cells(x))
    ]
    for place in (*numbers, *([places["wbs"]] if "wbs" in places else [])):
        if place != places["task"] and mostly(is_text, table.cells(places["task"])):
            places["name"], places["task"] = places["task"], place
            return


def _lacks_names(table: Table) -> bool:
    named = any(name in table.places for name in ("name", "subtask"))
    return not named and not mostly(is_text, table.cells(table.places["task"]))


def _find_names(table: Table) -> None:
    """Charts often leave the corner above their names blank."""
    places = table.places
    near = range(max(places.values(), default=0) + 2)
    free = [x for x in table.spare_places if x in near] + [places[x] for x in {"phase"} & {*places}]
    texts = [x for x in free if mostly(is_text, table.cells(x)) and not is_aside(table.headers[x])]
    if not texts or not places:
        return
    best = max(texts, key=lambda place: (len(set(table.cells(place))), -place))
    prompt = Message("Which column of {file} names the tasks?", file=table.sheet.file)
    options = table.column_options(texts)
    question = Question(table.key("names"), prompt, options, table.column_names[best])
    place = table.column_names.index(table.findings.assume(question, table.sheet.file))
    if places.get("phase") == place:
        del places["phase"]
    places["name" if "task" in places else "task"] = place
