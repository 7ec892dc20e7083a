"""Phases hand their links, dates and costs down to their tasks, which alone are planned."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import PHASE_SEPARATOR
from flexdash.inputs.findings import MAX_ALIKE, Findings
from flexdash.inputs.limits import MAX_LIST_ITEMS
from flexdash.inputs.task_list.clock import Clock
from flexdash.inputs.task_list.model import Limit, Line, TaskList
from flexdash.inputs.values.links import Dependency
from flexdash.inputs.values.names import Names
from flexdash.text import Message

_LONGEST_PHASE_NAME = 80


class Outline:
    def __init__(self, listing: TaskList, clock: Clock, findings: Findings) -> None:
        self._file, self._clock, self._findings = listing.file, clock, findings
        self.line = {line.id: line for line in listing.lines}
        parents = {line.parent for line in listing.lines}
        self.tasks = [line for line in listing.lines if line not in parents]
        self.below: dict[Line, list[Line]] = {x: [] for x in listing.lines if x in parents}
        for task in self.tasks:
            for phase in _above(task):
                self.below[phase].append(task)
        self._paths = self._name_phases()
        self._ends: dict[Line, tuple[list[Line], list[Line]]] = {}
        self.links: dict[Line, list[Dependency]] = {task: [] for task in self.tasks}
        self._hand_down_links(listing.lines)
        for phase in reversed(self.below):
            self._hand_down_dates(phase)
            for task in self.below[phase]:
                task.fixed_cost += phase.fixed_cost / len(self.below[phase])

    def path(self, task: Line) -> str:
        return self._paths[task.parent] if task.parent else task.phase

    def _name_phases(self) -> dict[Line, str]:
        paths: dict[Line, str] = {}
        taken: dict[str, Names] = defaultdict(lambda: Names("task"))
        for phase in self.below:
            above = paths[phase.parent] if phase.parent else phase.phase
            name = (phase.name or phase.id)[:_LONGEST_PHASE_NAME].replace(">", "›")
            paths[phase] = PHASE_SEPARATOR.join(
                filter(None, (above, taken[above].declare_new(name)))
            )
        return paths

    def _outer(self, line: Line) -> tuple[list[Line], list[Line]]:
        """The tasks that may start a phase, and those that may end it. The rest follow from
        them."""
        if line not in self.below:
            return [line], [line]
        if line not in self._ends:
            tasks = self.below[line]
            inside = {task.id for task in tasks}
            chained = [
                (link.predecessor, task.id)
                for task in tasks
                for link in task.links
                if link.predecessor in inside and link.kind == "FS" and link.lag.amount >= 0
            ]
            followed, following = {a for a, _ in chained}, {b for _, b in chained}
            firsts = [task for task in tasks if task.id not in following]
            lasts = [task for task in tasks if task.id not in followed]
            self._ends[line] = firsts or tasks, lasts or tasks
        return self._ends[line]

    def _first(self, line: Line) -> Line:
        def when(task: Line) -> tuple[float, bool]:
            start = self._clock.start(task.start)
            return float("inf") if start is None else start, bool(task.links)

        return min(self._outer(line)[0], key=when)

    def _last(self, line: Line) -> Line:
        return max(reversed(self._outer(line)[1]), key=lambda x: self._clock.finish(x.finish) or 0)

    def _hand_down_links(self, lines: list[Line]) -> None:
        room = MAX_LIST_ITEMS + len(lines)
        for line, link in ((x, link) for x in lines for link in x.links):
            other = self.line[link.predecessor]
            if other in _above(line) or line in _above(other):
                what = Message("Links between a phase and its own tasks were left out.")
                self._findings.change(what, self._file, line.label)
                continue
            if line in self.below or other in self.below:
                what = Message("Links of phases now tie their first and last tasks.")
                self._findings.change(
                    what, self._file, (line if line in self.below else other).label
                )
            if link.lag.unit == "share" and other in self.below and other.duration:
                lag = other.duration._replace(amount=other.duration.amount * link.lag.amount)
                link = link._replace(lag=lag)
            sources = self._outer(other)[1] if link.kind[0] == "F" else [self._first(other)]
            targets = self._outer(line)[0] if link.kind[1] == "S" else [self._last(line)]
            room -= len(sources) * len(targets)
            if room < 0:
                what = Message("The links pass the limit of {limit}.", limit=MAX_LIST_ITEMS)
                raise InputError([Problem(what, Message("Split the project."), self._file)])
            for target in targets:
                self.links[target] += [link._replace(predecessor=x.id) for x in sources]

    def _hand_down_dates(self, phase: Line) -> None:
        firsts, lasts = self._outer(phase)
        for task in self.below[phase]:
            if not (task.duration or task.start or task.finish or task.assignments):
                task.start, task.finish, task.duration = phase.start, phase.finish, phase.duration
        if phase.start is not None and phase.start_origin == "typed":
            for task in firsts:
                if task.start is None or task.start_origin != "typed":
                    task.limits.append(Limit("start_from", phase.start))
        for kind, moment in phase.limits:
            if kind in ("start_from", "start_on"):
                concerned, kind = firsts, "start_from"
            elif kind in ("finish_by", "finish_on"):
                concerned, kind = lasts, "finish_by"
            else:
                concerned = [self._first(phase) if kind == "start_by" else self._last(phase)]
            for task in concerned:
                task.limits.append(Limit(kind, moment))

    def in_order(self) -> list[Line]:
        """Each task after its predecessors. Loops are reported and cut, so that checks go on."""
        for _ in range(MAX_ALIKE):
            # Lists, not sets, so that the same loop is named on every run.
            graph = {task.id: [x.predecessor for x in own] for task, own in self.links.items()}
            try:
                return [self.line[name] for name in TopologicalSorter(graph).static_order()]
            except CycleError as error:
                loop = error.args[1]
                what = Message("These links form a loop: {tasks}.", tasks=" → ".join(loop))
                last = self.line[loop[-1]]
                last.refuse("predecessors", what, Message("Remove one of them."))
                self.links[last] = [x for x in self.links[last] if x.predecessor != loop[-2]]
        self.links = {task: [] for task in self.tasks}
        return self.tasks


def _above(line: Line) -> list[Line]:
    return [line.parent, *_above(line.parent)] if line.parent else []
