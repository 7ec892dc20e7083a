"""MS Project's resources as actors, and their assignments as loads."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from flexdash.domain.limits import MAX_ACTORS
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Absence, Actor, Load
from flexdash.inputs.limits import MAX_ID_LENGTH, MAX_ROWS, too_many_cells
from flexdash.inputs.msproject.calendars import Calendars, Period, merged
from flexdash.inputs.msproject.codes import WORK_RESOURCE
from flexdash.inputs.msproject.document import Changes, Node
from flexdash.inputs.msproject.outline import Outline
from flexdash.inputs.values.names import Names, skill_name
from flexdash.text import Message

_NO_END = date(2049, 12, 31)  # from here on, MS Project means “not set”
_DAY = timedelta(days=1)


class Resources:
    def __init__(
        self, root: Node, calendars: Calendars, start: date, day_hours: float, changes: Changes
    ) -> None:
        self._root, self._calendars, self._changes = root, calendars, changes
        self._start, self._day_hours = start, day_hours
        self.actors: list[Actor] = []
        self.absences: list[Absence] = []
        self.skills, self._ids = Names("skill"), Names("actor")
        self._skill_of: dict[str, str] = {}
        self._left_out: set[str] = set()
        for node in root.all("Resources/Resource"):
            if node.flag("IsNull") or (node.text("UID") == "0" and not node.text("Name")):
                continue
            if _is_person(node):
                self._add(node)
            else:
                self._left_out.add(node.text("UID"))
                what = Message("Material, cost, budget and inactive resources were left out.")
                changes.add(what, node.label)

    def _add(self, node: Node) -> None:
        name = (node.text("Name") or f"#{node.text('UID')}")[: MAX_ID_LENGTH - 20].strip()
        group = node.text("Group")[:MAX_ID_LENGTH].strip()
        skill = self._skill_of[node.text("UID")] = self.skills.declare(skill_name(group or name))
        units = max(0, node.number("MaxUnits", 1))
        count = max(1, math.ceil(units))
        if len(self.actors) + count > MAX_ACTORS:
            what = Message("A project has at most {limit} actors.", limit=MAX_ACTORS)
            raise InputError([Problem(what, Message("Split the project."), node.file, value=name)])
        if count > 1:
            what = Message("Resources above 100 % became one actor for each person.")
            self._changes.add(what, name)
        rate = node.number("StandardRate") or None  # always stored per hour
        if rate is None:
            self._changes.add(Message("Resources with no rate take the default hourly cost."), name)
        pattern = self._calendars.of_resource(node.text("CalendarUID"))
        days_off = merged([*pattern.days_off, *self._unavailable(node)])
        for index in range(count):
            own = self._free_id(f"{name} {index + 1}" if count > 1 else name)
            actor = Actor(own, ((skill, 1.0),), rate)
            self.actors.append(self._part_time(actor, min(1, units - index), pattern.weekdays))
            self.absences += [Absence(own, *period) for period in days_off]
            if len(self.absences) > MAX_ROWS:
                raise InputError([too_many_cells(node.file)])

    def _free_id(self, name: str) -> str:
        own, number = name, 1
        while self._ids.find(own):
            self._changes.add(Message("Resources with the same name were numbered."), name)
            number += 1
            own = f"{name} ({number})"
        return self._ids.declare(own)

    def _part_time(self, actor: Actor, share: float, weekdays: tuple[str, ...]) -> Actor:
        usual = self._calendars.project.weekdays
        days = len(set(weekdays) & set(usual))
        if weekdays != usual:
            what = Message("A resource's own weekdays were kept only as a weekly limit on hours.")
            self._changes.add(what, actor.id)
        daily = round(share * self._day_hours, 6)
        return replace(
            actor,
            max_day_hours=daily if share < 1 else None,
            max_week_hours=round(daily * days, 6) if share < 1 or days < len(usual) else None,
        )

    def _unavailable(self, node: Node) -> Iterator[Period]:
        """The time outside the resource's periods of availability."""
        listed = node.all("AvailabilityPeriods/AvailabilityPeriod")
        if len({period.number("AvailableUnits", 1) for period in listed} - {0}) > 1:
            what = Message("Availability that varies over time was taken at its present level.")
            self._changes.add(what, node.text("Name"))
        ends = [
            (period.moment("AvailableFrom"), period.moment("AvailableTo"))
            for period in listed or [node]
            if period.number("AvailableUnits", 1)
        ]
        periods = [(a.date() if a else self._start, b.date() if b else _NO_END) for a, b in ends]
        away_from = self._start
        for first, last in [*merged(periods), (_NO_END + _DAY, _NO_END)]:
            if away_from < min(first, _NO_END):
                yield away_from, first - _DAY
            away_from = max(away_from, last + _DAY)

    def loads(self, outline: Outline) -> list[Load]:
        hours: dict[tuple[str, str], float] = defaultdict(float)
        # A task with no resource has a stand-in assignment, whose work the task does not count.
        tasks = self._root.all("Tasks/Task")
        with_work = {task.text("UID"): task.label for task in tasks if task.hours("Work")}
        for node in self._root.all("Assignments/Assignment"):
            resource, uid = node.text("ResourceUID"), node.text("TaskUID")
            if resource in self._left_out or not (work := node.hours("Work")):
                continue
            if resource in self._skill_of:
                if task := outline.task_for_work(uid):
                    hours[task, self._skill_of[resource]] += work
            elif uid in with_work:
                what = Message("Work that is assigned to nobody was left out.")
                self._changes.add(what, with_work[uid])
        return [Load(task, skill, round(work, 6)) for (task, skill), work in hours.items()]


def _is_person(node: Node) -> bool:
    is_other = node.flag("IsCostResource") or node.flag("IsBudget") or node.flag("IsInactive")
    return node.code("Type", WORK_RESOURCE) == WORK_RESOURCE and not is_other
