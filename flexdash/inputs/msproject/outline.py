"""MS Project's outline of tasks as a flat list. A linked summary becomes one or two milestones."""

from dataclasses import dataclass, field
from datetime import datetime

from flexdash.domain.limits import MAX_TASKS
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Link, Task
from flexdash.inputs.msproject.codes import LINK_KINDS
from flexdash.inputs.msproject.document import Changes, Node
from flexdash.inputs.msproject.timing import Dates, Timing
from flexdash.text import Message

_DEEPEST = 50  # outline levels


@dataclass(eq=False)
class _Item:
    node: Node
    level: int
    parent: "_Item | None"
    is_summary: bool = False
    first_leaf: "_Item | None" = None
    # What it becomes. A task is its own start and end; a summary has those that are needed.
    start: "_Draft | None" = None
    end: "_Draft | None" = None


@dataclass
class _Draft:
    id: str
    name: str
    duration: int
    dates: Dates = field(default_factory=Dates)
    links: list[Link] = field(default_factory=list)

    def task(self) -> Task:
        days, dates, links = self.duration, self.dates, tuple(dict.fromkeys(self.links))
        limits = dates.earliest_start, dates.fixed_start, dates.deadline
        return Task(self.id, days, days, days, links, self.name, *limits)


class Outline:
    def __init__(self, root: Node, timing: Timing, changes: Changes) -> None:
        self._timing, self._changes = timing, changes
        self._items = _items(root, changes)
        for item in self._items.values():
            self._draft(item)
        for item in self._items.values():
            for link in item.node.all("PredecessorLink"):
                self._link(item, link)
        for item in self._items.values():
            _tie_to_summaries(item)

    @property
    def tasks(self) -> list[Task]:
        ends = ([i.start, i.end] if i.is_summary else [i.start] for i in self._items.values())
        return [draft.task() for pair in ends for draft in pair if draft]

    def task_for_work(self, uid: str) -> str | None:
        """The id of this task, if it can hold work."""
        item = self._items.get(uid)
        if item and item.start and item.start.duration:
            return item.start.id
        if item:
            what = Message("Work on summary tasks and on milestones was left out.")
            self._changes.add(what, item.node.label)
        return None

    def _draft(self, item: _Item) -> None:
        node = item.node
        if item.is_summary:
            what = Message("Summary tasks were left out; their links and dates go by milestones.")
            self._changes.add(what, node.label)
            dates = self._timing.dates(node, self._timing.duration(node))
            if dates.earliest_start or dates.fixed_start:
                self._start(item).dates.earliest_start = dates.earliest_start or dates.fixed_start
            if dates.deadline:
                self._end(item).dates.deadline = dates.deadline
            return
        duration = self._timing.duration(node)
        dates = self._timing.dates(node, duration)
        item.start = item.end = _Draft(_id(node), node.text("Name"), duration, dates)
        summary = item.parent
        while summary:
            summary.first_leaf = min(summary.first_leaf or item, item, key=_planned_start)
            summary = summary.parent

    def _start(self, item: _Item) -> _Draft:
        item.start = item.start or _Draft(f"{_id(item.node)}.start", item.node.text("Name"), 0)
        return item.start

    def _end(self, item: _Item) -> _Draft:
        item.end = item.end or _Draft(f"{_id(item.node)}.end", item.node.text("Name"), 0)
        return item.end

    def _link(self, item: _Item, link: Node) -> None:
        other = self._items.get(link.text("PredecessorUID"))
        if other is None or link.flag("CrossProject"):
            what = Message("Links from inactive, external or missing tasks were left out.")
            self._changes.add(what, item.node.label)
            return
        if not 0 <= link.code("Type", 1) < len(LINK_KINDS):
            link.refuse("Type")
            return
        kind, lag = LINK_KINDS[link.code("Type", 1)], self._timing.lag(link, item.node, other.node)
        if kind[0] == "S" and other.first_leaf:
            # A milestone could come before all of them, and so weaken the link.
            what = Message("Links from the start of a summary now come from its first task.")
            self._changes.add(what, item.node.label)
            other = other.first_leaf
        source = self._start(other) if kind[0] == "S" else self._end(other)
        target = self._start(item) if kind[1] == "S" else self._end(item)
        target.links.append(Link(source.id, kind, lag))


def _id(node: Node) -> str:
    return node.text("ID") or node.text("UID")


def _planned_start(item: _Item) -> datetime:
    return item.node.moment("Start") or datetime.max


def _items(root: Node, changes: Changes) -> dict[str, _Item]:
    """The active tasks by UID, each with its summary."""
    items: dict[str, _Item] = {}
    above: list[_Item] = []
    for node in sorted(root.all("Tasks/Task"), key=lambda task: task.number("ID")):
        level = node.code("OutlineLevel", 1)
        # Blank rows, and the project's own summary.
        if node.flag("IsNull") or (level == 0 and "0" in (node.text("UID"), node.text("ID"))):
            continue
        while above and above[-1].level >= level:
            above.pop()
        if not node.flag("Active", True) or node.flag("ExternalTask"):
            changes.add(Message("Inactive and external tasks were left out."), node.label)
            continue
        if node.text("UID") in items or not node.text("UID"):
            node.refuse("UID")
        if len(items) >= 2 * MAX_TASKS:
            what = Message("A project has at most {limit} tasks.", limit=MAX_TASKS)
            raise InputError([Problem(what, Message("Split the project."), root.file)])
        if len(above) > _DEEPEST:
            node.refuse("OutlineLevel")
            continue
        items[node.text("UID")] = item = _Item(node, level, above[-1] if above else None)
        if item.parent:
            item.parent.is_summary = True
        above.append(item)
    return items


def _tie_to_summaries(item: _Item) -> None:
    """Each task lies between the milestones of every summary above it."""
    if item.is_summary:
        return
    summary = item.parent
    while summary and item.start:
        if summary.start:
            item.start.links.append(Link(summary.start.id))
        if summary.end:
            summary.end.links.append(Link(item.start.id))
        summary = summary.parent
