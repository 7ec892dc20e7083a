"""The paper's equations written out one by one, for a project of one given length.

Far slower than the pooled form, it is built from the project itself and shares none of that
form's preparation, which makes it a cross-check. It is also what students export.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from flexdash.domain.calendar import Calendar
from flexdash.domain.costs import days_outside_zone
from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.project import Actor, Link, Load, Project, Task
from flexdash.domain.scenario import Scenario
from flexdash.domain.shifts import padding
from flexdash.domain.timing import absent_days, contract_days, day_limits, start_required
from flexdash.solver.core.arrays import NO_HOURS, Floats
from flexdash.solver.core.budget import Budget
from flexdash.solver.model.literal_hours import WorkingTime, scaled
from flexdash.solver.model.literal_shifts import ShiftRows
from flexdash.solver.model.programme import Programme, Term


def _plain_names(names: Iterable[str]) -> dict[str, str]:
    """Distinct names that LP and MPS files can hold."""
    plain: dict[str, str] = {}
    taken: set[str] = set()
    for index, name in enumerate(names):
        short = re.sub(r"[^A-Za-z0-9]", "", unicodedata.normalize("NFKD", name))[:20]
        plain[name] = f"{short}.{index}" if short in taken or not short else short
        taken.add(short)
    return plain


def _negated(terms: Iterable[Term]) -> list[Term]:
    return scaled(terms, -1)


class LiteralModel:
    def __init__(self, project: Project, scenario: Scenario, length: int, budget: Budget) -> None:
        if scenario.goal != "score":  # at a given length, the other goals are the real cost
            scenario = scenario.replace(flex_value=0)
        self.project, self.scenario, self.length = project, scenario, length
        self.programme = Programme("flexdash", budget)
        self._calendar = Calendar.of(scenario)
        self._today = project.replan.day if project.replan else 0
        self._done = project.replan.done if project.replan else ()
        self._away = absent_days(project, self._calendar)
        self._task = _plain_names(project.task)
        self._actor = _plain_names(project.actor)
        self._skill = _plain_names(project.skills)
        self._starts: dict[str, dict[int, Any]] = {}
        self._finishes: dict[str, dict[int, Any]] = {}
        self._hours: dict[tuple[str, str, str, int], Any] = {}
        self._shifts = ShiftRows(self.programme, project, scenario)

        self._choose_days()
        for task in project.tasks:
            self._duration_and_link_rows(task)
            if scenario.start_rule == "earliest":
                self._earliest_start_rows(task)
        ending = [(days[length], 1.0) for days in self._finishes.values() if length in days]
        self.programme.row("length", ending, ">=", 1)
        for load in project.loads:
            self._load_rows(load)
        self._shifts.add_shifts(self._actor)
        if scenario.headcount_rule:
            self._headcount_rows()
        self._objective({actor: self._working_time(actor) for actor in project.actors})

    def _choose_days(self) -> None:
        """A binary for each day on which a task may start, and for each on which it may finish."""
        shortest: dict[str, Window] = {}
        for task in self.project.ordered_tasks:
            first = start_required(task, task.max_duration, shortest)
            shortest[task.id] = Window(task.id, first, task.min_duration)
        latest_start = {t.id: self.length - t.min_duration for t in self.project.tasks}
        for task in reversed(self.project.ordered_tasks):
            for link in task.links:
                before = self.project.task[link.predecessor]
                end = latest_start[task.id] + link.to_finish * task.max_duration
                last = end - link.lag - link.from_finish * before.min_duration
                latest_start[before.id] = min(latest_start[before.id], last)
        for task in self.project.tasks:
            limits, name = day_limits(self.project, task, self._calendar), self._task[task.id]
            first = max(limits.first_start, shortest[task.id].start)
            last = min(limits.last_start, latest_start[task.id])
            last_finish = min(self.length, limits.last_finish, last + task.max_duration)
            for chosen, word, low, high in (
                (self._starts, "starts", first, last),
                (
                    self._finishes,
                    "finishes",
                    max(limits.first_finish, first + task.min_duration),
                    last_finish,
                ),
            ):
                days = range(low, high + 1)
                chosen[task.id] = {
                    d: self.programme.variable(f"{word}_{name}_d{d}", 1, True) for d in days
                }
                once = [(flag, 1.0) for flag in chosen[task.id].values()]
                self.programme.row(f"task_dates_{word}_{name}", once, "==", 1)

    def _day(self, task: str, finish: bool) -> list[Term]:
        return [
            (flag, day) for day, flag in (self._finishes if finish else self._starts)[task].items()
        ]

    def _wait(self, task: Task, link: Link) -> list[Term]:
        return self._day(task.id, link.to_finish) + _negated(
            self._day(link.predecessor, link.from_finish)
        )

    def _duration_and_link_rows(self, task: Task) -> None:
        name = self._task[task.id]
        duration = self._day(task.id, True) + _negated(self._day(task.id, False))
        self.programme.row(f"duration_min_{name}", duration, ">=", task.min_duration)
        self.programme.row(f"duration_max_{name}", duration, "<=", task.max_duration)
        for index, link in enumerate(task.links):
            row = f"link_{link.kind}_{self._task[link.predecessor]}_{name}_{index}"
            self.programme.row(row, self._wait(task, link), ">=", link.lag)

    def _earliest_start_rows(self, task: Task) -> None:
        """[9]: one of the things that hold the start back holds it exactly."""
        limits, name = day_limits(self.project, task, self._calendar), self._task[task.id]
        if limits.start_is_fixed:
            return
        waits = [(self._day(task.id, False), limits.first_start)]
        waits += [(self._wait(task, link), link.lag) for link in task.links]
        chosen = []
        for index, (wait, least) in enumerate(waits):
            chosen.append(self.programme.variable(f"holds_{name}_{index}", 1, True))
            slack = self.length + abs(least)
            terms = [*wait, (chosen[-1], slack)]
            self.programme.row(f"earliest_start_{name}_{index}", terms, "<=", least + slack)
        self.programme.row(f"earliest_start_{name}", [(flag, 1.0) for flag in chosen], "==", 1)

    def _load_rows(self, load: Load) -> None:
        programme, project = self.programme, self.project
        name = f"{self._task[load.task]}_{self._skill[load.skill]}"
        people = [
            a for a in project.holders(load.skill, self.scenario) if project.may_work(a.id, load)
        ]
        starts, finishes = self._starts[load.task], self._finishes[load.task]
        crews: dict[int, dict[str, Any]] = defaultdict(dict)
        done: list[Term] = [
            (work.hours, project.actor[work.actor].theta.get(load.skill, 0.0))
            for work in self._done
            if (work.task, work.skill) == (load.task, load.skill)
        ]
        for day in range(max(self._today, min(starts, default=0)), max(finishes, default=0)):
            running = programme.variable(f"running_{name}_d{day}", 1)
            terms = [(flag, 1.0) for start, flag in starts.items() if start <= day]
            terms += [(flag, -1.0) for finish, flag in finishes.items() if finish <= day]
            programme.row(f"window_{name}_d{day}", [*terms, (running, -1.0)], "==", 0)
            for actor in (actor for actor in people if day not in self._away[actor.id]):
                own = f"{self._actor[actor.id]}_{name}_d{day}"
                hours = self._hours[actor.id, load.task, load.skill, day] = programme.variable(
                    f"hours_{own}"
                )
                most = actor.day_limit(self.scenario)
                programme.row(f"window_{own}", [(hours, 1.0), (running, -most)], "<=", 0)
                crews[day][actor.id] = hours
        if padding(load, self.scenario) or load.max_crew:
            self._shifts.add_load(load, name, crews, done)
            return
        covered = done
        for day, crew in crews.items():
            today = [(hours, project.actor[who].theta[load.skill]) for who, hours in crew.items()]
            if load.max_hours_per_day is not None:
                programme.row(f"daily_rate_{name}_d{day}", today, "<=", load.max_hours_per_day)
            covered += today
        programme.row(f"load_covered_{name}", covered, "==", load.hours)

    def _headcount_rows(self) -> None:
        places: dict[tuple[str, int], list[Term]] = defaultdict(list)
        for (actor, _, skill, day), hours in self._hours.items():
            place = self.programme.variable(hours.name.replace("hours", "assigned", 1), 1, True)
            most = self.project.actor[actor].day_limit(self.scenario)
            self.programme.row(f"place_{hours.name}", [(hours, 1.0), (place, -most)], "<=", 0)
            places[skill, day].append((place, 1.0))
        for (skill, day), terms in places.items():
            holders = len(self.project.holders(skill, self.scenario))
            self.programme.row(f"headcount_{self._skill[skill]}_d{day}", terms, "<=", holders)

    def _working_time(self, actor: Actor) -> WorkingTime:
        planned: dict[int, list[Term]] = defaultdict(list)
        done: dict[int, float] = defaultdict(float)
        for (who, _, _, day), hours in self._hours.items():
            if who == actor.id:
                planned[day].append((hours, 1.0))
        for work in self._done:
            if work.actor == actor.id:
                done[work.day] += work.hours
        name, weeks = self._actor[actor.id], self._calendar.weeks_spanned(self.length)
        return WorkingTime(self.programme, self.scenario, actor, name, weeks, planned, done)

    def _objective(self, hours: dict[Actor, WorkingTime]) -> None:
        """Each cost is a variable, so that a solved file shows F1 to F4 and has no constant."""
        programme, scenario = self.programme, self.scenario
        weeks = self._calendar.weeks_spanned(self.length)
        parts: dict[str, list[Term]] = {"F1": [], "F2": [], "F3": [], "F4": []}
        cost = {name: programme.variable(name, signed=True) for name in parts}
        for actor, own in hours.items():
            rate, value = actor.rate(scenario), scenario.flex_value * actor.flex_weight
            parts["F1"] += scaled(own.weekly, rate) + scaled(own.overtime, -rate)
            parts["F2"] += scaled(own.overtime + own.premiums, rate)
            parts["F4"] += scaled(own.weekly, -value / (scenario.standard_week_hours * weeks))
            parts["F4"].append((value, 1.0))
        early, late = days_outside_zone(
            self.length, contract_days(self.project, scenario), scenario
        )
        penalty = scenario.penalty_rate * late
        parts["F3"] = [(scenario.storage_cost, early), (cost["F1"], penalty), (cost["F2"], penalty)]
        for name, terms in parts.items():
            programme.row(f"cost_{name}", [*terms, (cost[name], -1.0)], "==", 0)
        programme.minimise([(cost[name], -1.0 if name == "F4" else 1.0) for name in parts])

    def plan(self, values: Floats) -> Plan:
        def day(task: str, finish: bool) -> int:
            return round(
                sum(self.programme.value(x, values) * d for x, d in self._day(task, finish))
            )

        windows = [
            Window(t, day(t, False), day(t, True) - day(t, False)) for t in self.project.task
        ]
        work = [
            Work(*key, self.programme.value(hours, values)) for key, hours in self._hours.items()
        ]
        return Plan(tuple(windows), self._done + tuple(w for w in work if w.hours > 20 * NO_HOURS))
