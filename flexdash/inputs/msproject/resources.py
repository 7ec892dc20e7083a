"""MS Project's resources and their assignments."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from flexdash.inputs.msproject.calendars import Calendars, merged
from flexdash.inputs.msproject.codes import CENTS, WORK_RESOURCE
from flexdash.inputs.msproject.document import Node
from flexdash.inputs.task_list.model import Assignment, Line, Period, Resource, Terms
from flexdash.text import Message

_NO_END = date(2049, 12, 31)  # from here on, MS Project means “not set”
_DAY = timedelta(days=1)


def read_resources(
    root: Node, lines: dict[str, Line], calendars: Calendars, start: date, day_hours: float
) -> list[Resource]:
    """Also gives each line its assignments, and the cost of what it uses."""
    assigned: dict[str, list[Node]] = defaultdict(list)
    for node in root.all("Assignments/Assignment"):
        if node.text("TaskUID") in lines:
            assigned[node.text("ResourceUID")].append(node)
    # Some programs leave out a work of 0. Others never write work, and mean units times duration.
    gives_work = any(node.text("Work") for own in assigned.values() for node in own)
    resources = []
    for node in root.all("Resources/Resource"):
        if node.text("UID") == "0" and not (node.text("Name") and "0" in assigned):
            continue
        own = assigned.pop(node.text("UID"), [])
        if is_person := _is_person(node, own):
            resources.append(_resource(node, calendars, start))
        elif own:
            node.note(
                Message("What materials and cost resources cost was added to the fixed costs.")
            )
        for use in own:
            line = lines[use.text("TaskUID")]
            if is_person:
                line.assignments.append(_assignment(use, resources[-1], day_hours, gives_work))
                line.fixed_cost += node.number("CostPerUse") / CENTS * use.number("Units", 1)
            else:
                listed = use.number("Units") * node.number("StandardRate")
                line.fixed_cost += use.number("Cost") / CENTS or listed
    # A task with no resource has a stand-in assignment, whose work the task does not count.
    unassigned = {x.text("TaskUID") for own in assigned.values() for x in own if x.hours("Work")}
    staffed = {uid for uid, line in lines.items() if line.assignments} - unassigned
    for task in root.all("Tasks/Task"):
        uid = task.text("UID")
        if uid in lines and uid not in staffed and task.hours("Work") and not task.flag("Summary"):
            task.note(Message("Work that is assigned to nobody was left out."))
    return resources


def _is_person(node: Node, assignments: list[Node]) -> bool:
    """Work counts for more than flags, which programs other than MS Project set at random.

    A material's quantity is also written as work, but then as one hour for each unit.
    """
    if node.text("MaterialLabel"):
        return False
    is_other = node.code("Type", WORK_RESOURCE) != WORK_RESOURCE or node.flag("IsCostResource")
    if is_other:
        return any(
            (work := x.hours("Work")) and abs(work - x.number("Units", work)) > 0.01
            for x in assignments
        )
    is_unused = node.flag("IsNull") or node.flag("IsBudget") or node.flag("IsInactive")
    return not is_unused or any(x.hours("Work") for x in assignments)


def _assignment(node: Node, resource: Resource, day_hours: float, gives_work: bool) -> Assignment:
    hours = node.hours("Work", day_hours) if gives_work else None
    done = node.hours("ActualWork", day_hours) if node.text("ActualWork") else None
    return Assignment(resource, hours, max(0, node.number("Units", 1)), done)


def _resource(node: Node, calendars: Calendars, start: date) -> Resource:
    pattern = calendars.of_resource(node.text("CalendarUID"))
    rate = node.number("StandardRate")  # always stored per hour
    terms: Terms = {"hourly_cost": rate} if node.text("StandardRate") else {}
    if weekly := pattern.within(calendars.project):
        terms["weekly_pattern"] = weekly
    elif pattern.weekdays and set(pattern.weekdays).isdisjoint(calendars.project.weekdays):
        node.note(Message("Resources that share no weekday with the project were given its days."))
    return Resource(
        node.text("Name") or f"#{node.text('UID')}",
        max(0, node.number("MaxUnits", 1)),
        (node.text("Group"),) if node.text("Group") else (),
        terms,
        merged([*pattern.days_off, *_unavailable(node, start)]),
    )


def _unavailable(node: Node, start: date) -> Iterator[Period]:
    """The time outside the resource's periods of availability."""
    listed = node.all("AvailabilityPeriods/AvailabilityPeriod")
    if len({period.number("AvailableUnits", 1) for period in listed} - {0}) > 1:
        node.note(Message("Availability that varies over time was taken at its present level."))
    ends = [
        (period.moment("AvailableFrom"), period.moment("AvailableTo"))
        for period in listed or [node]
        if period.number("AvailableUnits", 1)
    ]
    periods = [(a.date() if a else start, b.date() if b else _NO_END) for a, b in ends]
    away_from = start
    for first, last in [*merged(periods), (_NO_END + _DAY, _NO_END)] if periods else ():
        if away_from < min(first, _NO_END):
            yield away_from, first - _DAY
        away_from = max(away_from, last + _DAY)
