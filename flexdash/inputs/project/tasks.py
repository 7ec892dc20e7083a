"""Read the tasks table."""

from graphlib import CycleError, TopologicalSorter

from flexdash.domain.limits import MAX_TASKS
from flexdash.domain.project import Link, Task
from flexdash.inputs.findings import MAX_ALIKE
from flexdash.inputs.layout.table import Row, Table
from flexdash.inputs.limits import MAX_NAME_LENGTH
from flexdash.inputs.values.links import parse_links
from flexdash.inputs.values.names import Names
from flexdash.text import Message


def read_tasks(table: Table, actors: Names, days_per_week: int) -> tuple[dict[str, Task], Names]:
    """The tasks whose durations could be read, and the ids of all."""
    names, rows = Names("task"), {}
    table.report()
    for row in table.rows():
        name = row.name("task", names.declare)
        if len(names) > MAX_TASKS:
            what = Message("A project has at most {limit} tasks.", limit=MAX_TASKS)
            row.problem("task", what, Message("Split the project."))
            return {}, Names("task", unread=True)
        if name is not None and row.is_first("task", name):
            rows[name] = row
            if row.text("name"):
                names.alias(row.text("name"), name)
    if not rows:
        table.header_problem(None, Message("There are no tasks."), Message("Add a row per task."))
        return {}, Names("task", unread=True)
    links = {name: _links(row, names, days_per_week) for name, row in rows.items()}
    _check_loops(links, rows)
    tasks = (_task(name, row, links[name], actors, days_per_week) for name, row in rows.items())
    return {task.id: task for task in tasks if task}, names


def _task(
    name: str, row: Row, links: tuple[Link, ...], actors: Names, days_per_week: int
) -> Task | None:
    durations = _durations(row, days_per_week)
    dates = row.when("earliest_start"), row.when("fixed_start"), row.when("deadline")
    forbidden = row.names("forbidden_actors", actors)
    if len(row.text("name")) > MAX_NAME_LENGTH:
        what = Message("This is longer than {limit} characters.", limit=MAX_NAME_LENGTH)
        row.problem("name", what, Message("Shorten it."))
    return durations and Task(name, *durations, links, row.text("name"), *dates, forbidden)


def _durations(row: Row, days_per_week: int) -> tuple[int, int, int] | None:
    """Standard, minimum and maximum."""
    row.require("duration")
    standard, low, high = (
        row.days(column, days_per_week) for column in ("duration", "min_duration", "max_duration")
    )
    fix = Message("Keep minimum ≤ duration ≤ maximum.")
    if low is not None and high is not None and low > high:
        what = Message("The minimum is above the maximum, {days}.", days=high)
        row.problem("min_duration", what, fix)
    elif standard is not None and low is not None and low > standard:
        what = Message("The minimum is above the duration, {days}.", days=standard)
        row.problem("min_duration", what, fix)
    elif standard is not None and high is not None and high < standard:
        what = Message("The maximum is below the duration, {days}.", days=standard)
        row.problem("max_duration", what, fix)
    elif standard is not None:
        return standard, standard if low is None else low, standard if high is None else high
    return None


def _links(row: Row, tasks: Names, days_per_week: int) -> tuple[Link, ...]:
    links, errors = parse_links(row.raw("predecessors"), tasks, days_per_week)
    for error in errors:
        row.problem("predecessors", error.what, error.fix)
    return tuple(links)


def _check_loops(links: dict[str, tuple[Link, ...]], rows: dict[str, Row]) -> None:
    # Lists, not sets, so that the same loop is named on every run.
    graph = {name: [link.predecessor for link in own] for name, own in links.items()}
    for _ in range(MAX_ALIKE):
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            loop = error.args[1]
            what = Message("These links form a loop: {tasks}.", tasks=" → ".join(loop))
            rows[loop[-1]].problem("predecessors", what, Message("Remove one of them."))
            graph[loop[-1]] = [name for name in graph[loop[-1]] if name != loop[-2]]
        else:
            return
