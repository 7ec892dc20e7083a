"""Direct checks: each proves, by arithmetic alone, that no plan fits an instance's horizon."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np

from flexdash.domain.audit import TOLERANCE
from flexdash.domain.calendar import Calendar
from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.project import Actor, Load
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import day_limits
from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.instance import COVERED, ROUNDING, Instance, hours_left
from flexdash.solver.core.network import links_into
from flexdash.solver.diagnosis import remedies
from flexdash.solver.diagnosis.remedies import Remedy
from flexdash.text import Message


@dataclass(frozen=True)
class Obstacle:
    reason: Message
    remedies: tuple[Remedy, ...] = ()


def obstacles(instance: Instance, first_only: bool = False) -> list[Obstacle]:
    most = 1 if first_only else None
    found = list(islice(chain(_past(instance), _Loads(instance).obstacles()), most))
    # A load that cannot fit its task lengthens the task, and would show again as a late date.
    return found or list(islice(_dates(instance), most))


def _past(instance: Instance) -> Iterator[Obstacle]:
    project = instance.project
    if project.replan is None:
        return
    for load, hours in hours_left(project).items():
        if hours < -TOLERANCE:
            reason = Message(
                "Task {task} needs {needed} h of {skill}, but {hours} h are already covered.",
                task=load.task,
                needed=load.hours,
                skill=load.skill,
                hours=load.hours - hours,
            )
            yield Obstacle(reason, (remedies.forget_past(),))


class _Loads:
    """Can each load be covered, with all its people to itself, in its task's longest window?"""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.project, self.scenario = instance, instance.project, instance.scenario
        self.calendar = Calendar.of(self.scenario)
        self.row = {actor.id: index for index, actor in enumerate(self.project.actors)}
        self._hours: dict[tuple[int, int, int], Floats] = {}

    def _hours_per_start(self, days: int, starts: Ints) -> Floats:
        """Per actor and start: the most hours that the daily and weekly limits allow."""
        key = days, int(starts[0]), int(starts[-1])
        if key not in self._hours:
            team, week_of = self.instance.team, self.instance.week_of
            summed = np.cumsum(np.pad(team.day_cap, ((0, 0), (1, 0))), axis=1)
            edges = np.searchsorted(week_of, np.arange(week_of[-1] + 2))
            caps = np.maximum(team.week_cap[:, None] - team.booked, 0)
            whole = np.minimum(caps, np.diff(summed[:, edges], axis=1))
            before = np.cumsum(np.pad(whole, ((0, 0), (1, 0))), axis=1)
            ends = np.minimum(starts + days, len(week_of))
            first, last = week_of[starts], week_of[np.maximum(ends - 1, starts)]
            head = summed[:, np.minimum(ends, edges[first + 1])] - summed[:, starts]
            tail = np.minimum(caps[:, last], summed[:, ends] - summed[:, edges[last]])
            rest = (last > first) * (tail + before[:, last] - before[:, first + 1])
            self._hours = {key: np.minimum(caps[:, first], head) + rest}
        return self._hours[key]

    def most_covered(self, load: Load, people: Sequence[Actor], days: int, enough: float) -> float:
        limits = day_limits(self.project, self.project.task[load.task], self.calendar)
        first = min(limits.first_start, self.instance.horizon - 1)
        last = max(first, min(limits.last_start, self.instance.horizon - 1))
        theta = np.zeros(len(self.row))
        theta[[self.row[actor.id] for actor in people]] = [a.theta[load.skill] for a in people]
        rate = math.inf if load.max_hours_per_day is None else load.max_hours_per_day
        today = self.project.replan.day if self.project.replan else 0
        ahead = days - max(0, today - last)
        if ahead <= 0:
            return 0.0
        # The first days are enough to clear nearly every load, however far the horizon.
        for stop in (min(last, first + 6), last):
            best = float((theta @ self._hours_per_start(days, np.arange(first, stop + 1))).max())
            if best >= enough:
                break
        if math.isinf(rate) or not people:
            return best
        return min(best, rate * self._days_with_rest(len(people), ahead, first, last))

    def _days_with_rest(self, people: int, days: int, first: int, last: int) -> int:
        """Of so many days that start in this range, the most on which somebody can be at work."""
        most, week_of = people * self.scenario.max_days_in_week, self.instance.week_of
        if not self.instance.team.must_rest or most >= 7 or self.project.replan:
            return days
        # Days past the horizon count as worked, which keeps this an upper limit.
        off = (
            np.maximum(np.bincount(week_of[start : start + days]) - most, 0).sum()
            for start in range(first, last + 1)
            if start == first or start + days <= len(week_of)
        )
        return days - int(min(off))

    def people(self, load: Load, scenario: Scenario) -> list[Actor]:
        holders = self.project.holders(load.skill, scenario)
        return [actor for actor in holders if self.project.may_work(actor.id, load)]

    def obstacles(self) -> Iterator[Obstacle]:
        left = hours_left(self.project)
        for load in sorted(left, key=lambda load: self.project.task[load.task].max_duration):
            hours, task = left[load] - ROUNDING, self.project.task[load.task]
            limits = day_limits(self.project, task, self.calendar)
            over = limits.first_finish == limits.last_finish > 0
            days = limits.last_finish - limits.first_start if over else task.max_duration
            people = self.people(load, self.scenario)
            if hours > 0 and (most := self.most_covered(load, people, days, hours)) < hours:
                fixes = [remedies.forget_past()] if over else self._remedies(load, people, hours)
                yield Obstacle(self._reason(load, left[load], people, most, days), tuple(fixes))

    def _reason(
        self, load: Load, hours: float, people: list[Actor], most: float, days: int
    ) -> Message:
        needs = Message(
            "Task {task} needs {hours} h of {skill}.", task=load.task, hours=hours, skill=load.skill
        )
        theta, rate = self.scenario.theta_min, load.max_hours_per_day
        if not people:
            why = Message(
                "At θmin {theta}, nobody who may work on it holds that skill.", theta=theta
            )
        elif rate is not None and rate * days < hours - COVERED:
            why = Message(
                "At {rate} h a day, there is room for {most} h in its {days:day|days}.",
                rate=rate,
                most=rate * days,
                days=days,
            )
        elif rate is not None and most < rate * days and self.instance.team.must_rest:
            why = Message(
                "At {rate} h a day, with their weekly rest, {people:person|people} can cover "
                "{most} h in {days:day|days}.",
                rate=rate,
                people=len(people),
                most=most,
                days=days,
            )
        else:
            why = Message(
                "At θmin {theta}, {people:person|people} can cover {most} h in {days:day|days}.",
                theta=theta,
                people=len(people),
                most=most,
                days=days,
            )
        reason = Message("{first} {second}", first=needs, second=why)
        if limits := self._own_limits(people, days):
            also = Message("These limit them: {limits}.", limits=limits)
            return Message("{first} {second}", first=reason, second=also)
        return reason

    def _own_limits(self, people: list[Actor], days: int) -> list[Message]:
        """Those that a reader would not think of."""
        scenario = self.scenario
        capped = (
            x.week_limit(scenario) < replace(x, contract_hours=None).week_limit(scenario)
            for x in people
        )
        must_rest = self.instance.team.must_rest and days > scenario.max_days_in_week
        applies = {
            Message("Most days in a week"): must_rest and bool(people),
            Message("Weekly pattern"): any(x.weekly_pattern for x in people),
            Message("Part-time contract"): any(capped),
        }
        return [limit for limit, holds in applies.items() if holds]

    def _remedies(self, load: Load, people: list[Actor], hours: float) -> Iterator[Remedy]:
        task = self.project.task[load.task]

        def enough(people: Sequence[Actor], days: int = task.max_duration) -> bool:
            return self.most_covered(load, people, days, hours) >= hours

        longer = range(task.max_duration + 1, MAX_DAYS + 1)
        index = bisect_left(longer, True, key=lambda days: enough(people, days))
        if index < len(longer):
            yield remedies.allow_days(task.id, longer[index])
        lower = {a.theta.get(load.skill, 0.0) for a in self.project.actors} - {0.0}
        for theta in sorted((x for x in lower if x < self.scenario.theta_min), reverse=True):
            if enough(self.people(load, self.scenario.replace(theta_min=theta))) or not people:
                yield remedies.lower_theta_min(theta)
                break
        holders = self.project.holders(load.skill, self.scenario)
        if len(holders) > len(people) and (enough(holders) or not people):
            yield remedies.open_to_all(load)
        rate = load.max_hours_per_day
        if rate is not None and rate * task.max_duration < hours and task.max_duration:
            yield remedies.raise_daily_rate(load, math.ceil(hours / task.max_duration))
        if task.fixed_start is not None:
            yield remedies.free_start(task.id)


def _dates(instance: Instance) -> Iterator[Obstacle]:
    project, first = instance.project, instance.network.first.tolist()
    calendar, limit = Calendar.of(instance.scenario), instance.scenario.max_days
    today = project.replan.day if project.replan else 0
    for index, task in enumerate(project.ordered_tasks):
        limits, start, finish = (
            day_limits(project, task, calendar),
            first[2 * index],
            first[2 * index + 1],
        )
        if start > limits.last_start:
            reason = Message(
                "Task {task} must start on {day}, but cannot before {earliest} ({chain}).",
                task=task.id,
                day=calendar.label(limits.last_start),
                earliest=calendar.label(start),
                chain=_chain(instance, 2 * index),
            )
            begun = limits.last_start == limits.first_start < today
            yield Obstacle(
                reason, (remedies.forget_past() if begun else remedies.free_start(task.id),)
            )
        elif finish > limits.last_finish:
            reason = Message(
                "Task {task} must end by {day}, but cannot before {earliest} ({chain}).",
                task=task.id,
                day=calendar.label(limits.last_finish - 1),
                earliest=calendar.label(finish - 1),
                chain=_chain(instance, 2 * index + 1),
            )
            if limits.last_finish <= 0 and task.deadline is not None:
                reason = Message(
                    "The deadline of task {task}, {day}, is before the project's first working "
                    "day. It cannot end before {earliest}.",
                    task=task.id,
                    day=task.deadline,
                    earliest=calendar.label(finish - 1),
                )
            over = limits.first_finish == limits.last_finish > 0
            later = remedies.move_deadline(task.id, finish - 1, calendar)
            yield Obstacle(reason, (remedies.forget_past() if over else later,))
    shortest = max(first)
    if limit is not None and shortest > limit:
        reason = Message(
            "The project takes at least {days:day|days} ({chain}); the hard deadline is {limit}.",
            days=shortest,
            chain=_chain(instance, first.index(shortest)),
            limit=limit,
        )
        yield Obstacle(reason, (remedies.extend_max_days(shortest),))


def _chain(instance: Instance, event: int) -> str:
    """The tasks that hold an event back, when each is as short as it can be."""
    network, names = instance.network, []
    while True:
        names.append(instance.project.ordered_tasks[event // 2].label)
        tight = [
            source
            for end in (event, event ^ 1)
            for source, lag in links_into(network, end)
            if network.first[source] + lag == network.first[end]
        ]
        if not tight:
            return " → ".join(reversed(names))
        event = tight[0]
