"""A refuted length is a promise, and so is a narrowed window."""

import itertools
import math
import random

import numpy as np
import pytest

from flexdash.domain.project import Load
from flexdash.domain.scenario import Scenario
from flexdash.solver.bounds.groups import Contention
from flexdash.solver.bounds.refuter import Refuter
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import make_instance
from flexdash.solver.core.network import has_schedule, is_schedule, within
from flexdash.solver.core.prices import no_prices
from flexdash.solver.model.literal import LiteralModel
from flexdash.solver.staffing.staffer import Staffer
from tests.builders import actor, project, task
from tests.random_projects import FEATURES, random_case

ENOUGH_WORK = 10**9


def staffable_schedule(instance, deadline):
    """What the refuter and the LP find between them, or None if they refute the deadline."""
    network, contention = within(instance.network, deadline), Contention(instance, deadline)
    refuter = Refuter(contention, deadline)
    if refuter.refuted:
        return None
    checker = Staffer(instance, no_prices(instance), network.first, network.last)
    while (events := refuter.search(network.first, ENOUGH_WORK)) is not None:
        staffing = checker.staff(events, Budget())
        if staffing.complete:
            return events
        for windows in list(checker.windows_to_blame(staffing)):
            refuter.forbid(*windows)
        contention.learn(events, staffing.day_price)
    assert refuter.refuted
    return None


@pytest.mark.parametrize("features", [("plain",), ("earliest",), FEATURES[2:]], ids=str)
def test_no_plan_of_the_literal_model_is_cut_off(features, seeds=range(12)):
    refuted = 0
    for seed in seeds:
        made, scenario = random_case(seed, features)
        instance = make_instance(made, scenario, scenario.max_days).merged
        if not (has_schedule(instance.network) and len(instance.loads.hours)):
            continue
        for length in range(instance.network.first.max(), scenario.max_days + 1):
            model = LiteralModel(made, scenario, length, Budget())
            values = model.programme.solve(gap=math.inf, heuristics=True).values
            found = staffable_schedule(instance, length)
            refuted += found is None
            if values is not None:
                events = instance.events_of(model.plan(values))
                narrowed = Refuter(Contention(instance, length), length).network
                assert found is not None
                assert (narrowed.first <= events).all() and (events <= narrowed.last).all()
                break
    assert refuted


def crowded_project(seed, rigid):
    """Six tasks of fixed duration, for three people who work 7 h a day."""
    rng, tasks, loads = random.Random(seed), [], []
    for index in range(6):
        days = rng.randint(1, 4)
        links = [
            (f"T{i}", rng.choice(["FS", "SS"]), 0) for i in range(index) if rng.random() < 0.15
        ]
        tasks.append(task(f"T{index}", days, *links))
        daily = 7 * rng.randint(1, 3)
        loads.append(Load(f"T{index}", "x", daily * days, daily if rigid else None))
    return project(tasks, loads, [actor(name, {"x": 1}) for name in "ABC"])


def shortest_by_trying_every_order(made):
    """Some order of placing rigid tasks, each as early as it fits, gives the shortest plan."""
    shortest = math.inf
    for order in itertools.permutations(made.tasks):
        free, start = [21] * 30, {}
        for own in order:
            if any(link.predecessor not in start for link in own.links):
                break
            ends = (
                start[x.predecessor] + x.from_finish * made.task[x.predecessor].duration
                for x in own.links
            )
            day, daily = max(ends, default=0), made.load[own.id, "x"].max_hours_per_day
            while min(free[day : day + own.duration]) < daily:
                day += 1
            start[own.id] = day
            free[day : day + own.duration] = [x - daily for x in free[day : day + own.duration]]
        else:
            shortest = min(shortest, max(start[t.id] + t.duration for t in made.tasks))
    return shortest


SEVEN_HOURS = Scenario(max_day_hours=7, headcount_rule=False)


@pytest.mark.parametrize("seed", range(15))
def test_the_shortest_length_of_rigid_tasks_is_exact(seed):
    made = crowded_project(seed, rigid=True)
    instance, shortest = (
        make_instance(made, SEVEN_HOURS, 25).merged,
        shortest_by_trying_every_order(made),
    )
    refuter = Refuter(Contention(instance, 25), 25)
    while (events := refuter.search(instance.network.first, ENOUGH_WORK)) is not None:
        assert is_schedule(instance.network, events)
        refuter.bring_forward(int(events.max()) - 1)
    assert (refuter.refuted, refuter.deadline) == (True, shortest - 1)


@pytest.mark.parametrize("seed", range(15))
def test_the_shortest_length_of_elastic_tasks_is_the_literal_models(seed):
    made = crowded_project(seed, rigid=False)
    instance = make_instance(made, SEVEN_HOURS, 25).merged
    shortest = next(n for n in range(1, 25) if staffable_schedule(instance, n) is not None)
    for length, exists in ((shortest - 1, False), (shortest, True)):
        answer = LiteralModel(made, SEVEN_HOURS, length, Budget()).programme.solve(gap=math.inf)
        assert (answer.values is not None) == exists


def test_a_task_waits_for_all_the_work_before_it():
    # A and B each fill the one person's 4 days, so C cannot start before day 8.
    tasks = [task("A", 4), task("B", 4), task("C", 1, "A", "B")]
    made = project(tasks, [("A", "x", 28), ("B", "x", 28)], [actor("P", {"x": 1})])
    instance = make_instance(made, SEVEN_HOURS, 40)
    assert Refuter(Contention(instance, 40), 40).network.first[-2] == 8


def test_capacity_follows_every_declared_limit():
    made = project([task("A", 4)], [("A", "x", 28)], [actor("P", {"x": 1})])
    instance = make_instance(made, Scenario(headcount_rule=False), 300)
    most = Contention(instance, 300).groups.capacity[0, 0, [3, 5, 55, 60, 260]]
    assert most == pytest.approx(np.array([30, 48, 528, 528, 1827]), abs=0.01)
