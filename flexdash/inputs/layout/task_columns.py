"""The columns of a table of tasks that their headers alone do not settle."""

import re

from flexdash.inputs.files.cells import fold
from flexdash.inputs.layout.link_columns import drop_false_links, find_kinds_and_lags
from flexdash.inputs.layout.meanings import (
    is_aside,
    is_in_chart,
    is_text,
    mostly,
    names_more_than_time,
)
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.vocabulary import SYNONYMS, header_keys, is_total, split_unit, unit_in
from flexdash.inputs.layout.words import CANCELLED, FLAGS, LOOKS_ON, PLAIN_WORDS, TAKES_PART
from flexdash.inputs.reading import IGNORE, USE, Question
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import TIME_UNITS, header_unit, readings, unit_named
from flexdash.text import Message

_ABOUT_WORK = ("resources", "work", "units", "hourly_cost")
_EXTRAS = (
    "start",
    "finish",
    "active",
    "constraint_type",
    "constraint_date",
    "subtask",
    "cost",
    "link_type",
    "lag",
)
_WHO = ("resources", "work")
_WISHES = ("due on", "target date")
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
    find_kinds_and_lags(table)
    if trades is None:
        # The loads table says who does what.
        table.places = {name: place for name, place in places.items() if name not in _ABOUT_WORK}
        table.ignored_places |= {places[name] for name in _ABOUT_WORK if name in places}
        if is_whole_by_itself(table):
            drop_false_links(table, chosen)
            _leave_extras(table, chosen)
    else:
        _find_trades(table, trades, chosen)
        _settle_estimates(table, chosen)
        _find_cancelled(table)
        if not table.skill_places and "resources" not in table.places:
            _find_people(table)
        _part_ids_from_names(table, chosen)
    if "task" not in table.places or (trades is not None and _lacks_names(table)):
        _find_names(table)


def is_whole_by_itself(table: Table) -> bool:
    """Whether it gives each task a duration, as flexdash's own table does."""
    if "task" not in table.places or "duration" not in table.places:
        return False
    ids, durations = (table.cells(table.places[name]) for name in ("task", "duration"))
    return len(durations) >= len(ids) - sum(map(is_total, ids))


def _leave_extras(table: Table, chosen: set[int]) -> None:
    """flexdash's own table may carry any other columns, which do not change its plan unasked."""
    places = table.places
    names = [*_EXTRAS, *["successors"] * ("predecessors" in places)]
    if "deadline" in places and fold(table.headers[places["deadline"]]) in _WISHES:
        names.append("deadline")
    extras = {x: places[x] for x in names if x in places and places[x] not in chosen}
    if not extras:
        return
    file, headers = table.sheet.file, [table.title_of(x) for x in sorted(extras.values())]
    prompt = Message("Should {columns} in {file} shape the plan?", columns=headers, file=file)
    options = (IGNORE, Message("no")), (USE, Message("yes"))
    if table.findings.assume(Question(table.key("extras"), prompt, options, IGNORE), file) != USE:
        table.places = {name: place for name, place in places.items() if name not in extras}
        table.ignored_places |= set(extras.values())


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
    found = []
    for place in sorted({*table.spare_places, *loose} - chosen):
        header = table.headers[place]
        if not header or not mostly(readings, table.cells(place)):
            continue
        in_hours = unit_in(header) in ("hour", "person-day") and names_more_than_time(header)
        is_other = is_aside(header) or is_in_chart(header) or is_total(trade_of(header))
        if trades.find(header) or trades.find(trade_of(header)) or (in_hours and not is_other):
            found.append(place)
    for place in found:
        table.places = {name: at for name, at in table.places.items() if at != place}
    # Beside a column that says who works, “Labour hrs” alone is theirs, and names no trade.
    if len(found) == 1 and not table.skill_places and {*table.places} & {*_WHO} == {"resources"}:
        header = table.headers[found[0]]
        if not (trades.find(header) or trades.find(trade_of(header))):
            table.places["work"] = found.pop()
    table.skill_places += found


def _settle_estimates(table: Table, chosen: set[int]) -> None:
    places = table.places
    if {"start", "finish", "duration"} <= places.keys() and "work" not in places:
        # Where dates say how long a task lasts, an “Estimated time” in hours is its work.
        place = places["duration"]
        words = set(fold(table.headers[place]).split())
        in_hours = mostly(_is_in_hours, table.cells(place))
        if in_hours and words <= PLAIN_WORDS and place not in chosen:
            places["work"] = places.pop("duration")
    if "work" in places and "issue key" in map(fold, table.headers):
        cells = table.cells(places["work"])
        if all(cell.isdecimal() and not int(cell[-9:]) % 60 for cell in cells):
            table.set_unit(places["work"], "second")  # as Jira exports it


def _is_in_hours(text: str) -> bool:
    return any(quantity.unit in ("hour", "minute") for quantity in readings(text).values())


def _find_people(table: Table) -> None:
    """A column for each person, marked where they take part, is one list of names."""

    def is_marked(place: int) -> bool:
        header, marks = table.headers[place], set(map(fold, table.cells(place)))
        is_name = is_text(header) and not (is_in_chart(header) or is_aside(header))
        is_role = all(TAKES_PART.fullmatch(x) or LOOKS_ON.fullmatch(x) for x in marks)
        return is_name and is_role and any(map(TAKES_PART.fullmatch, marks))

    people = list(filter(is_marked, table.spare_places))
    if len(people) < 2 or any(FLAGS.search(fold(table.headers[x])) for x in people):
        return
    table.join(
        "resources",
        people,
        lambda x, cell: table.headers[x] * bool(TAKES_PART.fullmatch(fold(cell))),
    )


def _find_cancelled(table: Table) -> None:
    for place in table.spare_places:
        is_status = {"status", "statut", "etat"} & set(fold(table.headers[place]).split())
        if is_status and any(CANCELLED.fullmatch(fold(x)) for x in set(table.cells(place))):
            table.places.setdefault("active", place)


def _part_ids_from_names(table: Table, chosen: set[int]) -> None:
    """Under “Task” a planner types names. The ids are then the numbers beside them, if any."""
    places = table.places
    if "task" not in places or places["task"] in chosen or "name" in places:
        return
    others = (
        x for x in table.spare_places if set(header_keys(table.headers[x])) & {*SYNONYMS["task"]}
    )
    numbers = [x for x in others if mostly(_is_code, table.cells(x))]
    for place in (*numbers, *([places["wbs"]] if "wbs" in places else [])):
        if place != places["task"] and mostly(is_text, table.cells(places["task"])):
            places["name"], places["task"] = places["task"], place
            return


def _is_code(text: str) -> bool:
    return len(text) < 4 or any(map(str.isdigit, text))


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
