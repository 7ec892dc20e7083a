"""A project and a scenario as arrays, over a given number of days.

Loads that need the same skill from the same people share a *pool*. Hours already worked are
`booked`: they count against the limits, and the loads hold only what is left.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from flexdash.domain.audit import TOLERANCE
from flexdash.domain.calendar import Calendar
from flexdash.domain.goals import day_weight
from flexdash.domain.plan import Plan
from flexdash.domain.project import Load, Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import contract_days, day_limits
from flexdash.solver.core.arrays import Floats, Ints, sums_by_week
from flexdash.solver.core.network import Network, make_network
from flexdash.solver.core.team import Team, make_team

COVERED = 1e-5  # a load with less than this left is done
ROUNDING = 0.9 * TOLERANCE  # what the audit forgives, less the solver's own noise
_FEW_HOLDERS = 3
_CROWDED = 0.8  # of a skill's places over the contract's days


@dataclass(frozen=True, eq=False)
class Loads:
    """One entry per load that has hours left, in the order of the tasks."""

    task: Ints
    pool: Ints
    hours: Floats
    day_cap: Floats  # the most that can be covered in a day
    one_place: Floats  # the most that one person covers in a day
    place_cap: Floats  # the same, where the skill has few holders or few places to spare; or inf

    @property
    def places(self) -> Floats:
        """The fewest (person, day) places each load takes up under the headcount rule [24].

        Counting them keeps the pooled models from fitting two part-days into one place.
        """
        places: Floats = np.ceil((self.hours - COVERED) / self.place_cap)
        return places


@dataclass(frozen=True, eq=False)
class Instance:
    project: Project
    scenario: Scenario
    contract: int
    week_of: Ints  # per day
    network: Network
    team: Team
    loads: Loads
    pool_skill: Ints
    holders: Ints  # per skill
    near: Plan | None = None  # the plan to stay close to

    @property
    def horizon(self) -> int:
        return len(self.week_of)

    @cached_property
    def merged(self) -> "Instance":
        team = self.team.merged()
        return self if team is self.team else replace(self, team=team)

    @cached_property
    def day_weight(self) -> float:
        return day_weight(self.project, self.scenario)

    def weeks_spanned(self, length: int) -> int:
        return int(self.week_of[max(length, 1) - 1]) + 1

    def by_week(self, daily: Floats) -> Floats:
        """Rows of values per day, summed per week."""
        return sums_by_week(daily, self.week_of)

    def load_names(self, load: int) -> tuple[str, str]:
        task = self.project.ordered_tasks[self.loads.task[load]]
        return task.id, self.project.skills[self.pool_skill[self.loads.pool[load]]]

    def events_of(self, plan: Plan) -> Ints:
        """A plan's windows as events. Tasks that it lacks are put at their earliest."""
        events = self.network.first.copy()
        for index, task in enumerate(self.project.ordered_tasks):
            if window := plan.window_of.get(task.id):
                events[2 * index : 2 * index + 2] = window.start, window.finish
        return events


def hours_left(project: Project) -> dict[Load, float]:
    left = {load: load.hours for load in project.loads}
    for actor, task, skill, _, hours in project.replan.done if project.replan else ():
        left[project.load[task, skill]] -= hours * project.actor[actor].theta.get(skill, 0.0)
    # Hours typed with four decimals leave crumbs that the audit accepts.
    return {load: 0.0 if abs(x) <= TOLERANCE and x != load.hours else x for load, x in left.items()}


def weeks_of(scenario: Scenario, days: int) -> Ints:
    calendar = Calendar.of(scenario)
    return np.array([calendar.week(day) for day in range(max(1, days))], dtype=np.int64)


def make_instance(project: Project, scenario: Scenario, horizon: int) -> Instance:
    week_of = weeks_of(scenario, horizon)
    order = {task.id: index for index, task in enumerate(project.ordered_tasks)}
    left = {load: hours for load, hours in hours_left(project).items() if hours > COVERED}
    loads = sorted(left, key=lambda load: order[load.task])
    pool, pool_skill, theta = _pools(project, scenario, loads)
    team = make_team(project, scenario, week_of, theta)
    if scenario.goal != "score":
        team = replace(team, flex_value=np.zeros_like(team.flex_value))
    own_caps = [np.inf if x.max_hours_per_day is None else x.max_hours_per_day for x in loads]
    hours = np.array([left[load] for load in loads], dtype=np.float64)
    day_cap = np.minimum(own_caps, (theta.T @ team.day_cap).max(axis=1, initial=0.0)[pool])
    # A rate typed as 3.333333 does 10 h in 3 days, as far as the audit can tell.
    whole_days = day_cap * np.ceil((hours - ROUNDING) / np.maximum(day_cap, 1e-9))
    hours = np.where(whole_days > 0, np.minimum(hours, whole_days), hours)
    one_person = (theta.T * team.day_cap.max(axis=1)).max(axis=1, initial=0.0)[pool]
    place_cap = np.maximum(np.minimum(day_cap, one_person), COVERED)
    holders = np.array([len(project.holders(k, scenario)) for k in project.skills], dtype=np.int64)
    skill = pool_skill[pool]
    part_days = np.isin(skill, skill[hours % place_cap > 0])
    contract = contract_days(project, scenario)
    places = np.bincount(skill, np.ceil(hours / place_cap), len(holders))
    few = (holders <= _FEW_HOLDERS) | (places > _CROWDED * holders * contract)
    scarce = part_days & few[skill] & scenario.headcount_rule
    task = np.array([order[load.task] for load in loads], dtype=np.int64)
    arrays = Loads(task, pool, hours, day_cap, place_cap, np.where(scarce, place_cap, np.inf))
    network = _network(project, scenario, arrays, horizon)
    return Instance(
        project, scenario, contract, week_of, network, team, arrays, pool_skill, holders
    )


def _pools(project: Project, scenario: Scenario, loads: list[Load]) -> tuple[Ints, Ints, Floats]:
    holders = {s: tuple(a.id for a in project.holders(s, scenario)) for s in project.skills}
    pools: dict[tuple[str, tuple[str, ...]], int] = {}
    pool_of = []
    for load in loads:
        people = holders[load.skill]
        if load.only_actors or project.task[load.task].forbidden_actors:
            people = tuple(name for name in people if project.may_work(name, load))
        pool_of.append(pools.setdefault((load.skill, people), len(pools)))
    row = {actor.id: index for index, actor in enumerate(project.actors)}
    theta = np.zeros((len(row), len(pools)))
    for (skill, people), pool in pools.items():
        for name in people:
            theta[row[name], pool] = project.actor[name].theta[skill]
    skill_of = [project.skills.index(skill) for skill, _ in pools]
    return np.array(pool_of, dtype=np.int64), np.array(skill_of, dtype=np.int64), theta


def _network(project: Project, scenario: Scenario, loads: Loads, horizon: int) -> Network:
    tasks, calendar = project.ordered_tasks, Calendar.of(scenario)
    order = {task.id: index for index, task in enumerate(tasks)}
    links = [
        (2 * order[link.predecessor] + link.from_finish, 2 * index + link.to_finish, link.lag)
        for index, task in enumerate(tasks)
        for link in task.links
    ]
    shortest = np.array([task.min_duration for task in tasks], dtype=np.int64)
    longest = np.array([task.max_duration for task in tasks], dtype=np.int64)
    # No task is shorter than its slowest load at full speed.
    needed = np.ceil((loads.hours - COVERED) / np.maximum(loads.day_cap, 1e-9))
    np.maximum.at(shortest, loads.task, np.minimum(needed, longest[loads.task] + 1).astype(int))
    limits = [day_limits(project, task, calendar) for task in tasks]
    first = np.array([(x.first_start, x.first_finish) for x in limits], dtype=np.int64).ravel()
    last = np.array([(x.last_start, x.last_finish) for x in limits], dtype=np.int64).ravel()
    hurry = np.array([scenario.start_rule == "earliest" and not x.start_is_fixed for x in limits])
    return make_network(links, (shortest, longest), (first, np.minimum(last, horizon)), hurry)
