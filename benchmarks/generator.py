"""Seeded, invented projects of any size."""

import random
from dataclasses import replace
from datetime import date

from flexdash.domain.project import Absence, Actor, Link, Load, Project, Task
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import contract_days

_LINKS = [("FS", 0)] * 6 + [("FS", -1), ("FS", 1), ("SS", 2), ("FF", 1)]


def generate(tasks: int, seed: int = 0, actors: int = 0, occupation: float = 0.8) -> Project:
    """A project whose loads fill `occupation` of the team's standard hours over L days."""
    rng = random.Random(f"{tasks} {seed}")
    actors = actors or max(5, min(100, round(tasks * 0.65)))
    skills = tuple(f"K{k + 1}" for k in range(min(8, 4 + tasks // 60, actors)))
    team = tuple(_actor(rng, index, skills) for index in range(actors))
    network = tuple(_task(rng, index, width=max(3, tasks // 8)) for index in range(tasks))
    sizes = {
        (task.id, skill): task.duration * rng.uniform(0.5, 1.5)
        for task in network
        for skill in rng.sample(skills, rng.randint(1, 3))
    }
    project = Project(network, (), team, skills)
    scale = occupation * 7 * actors * contract_days(project, Scenario()) / sum(sizes.values())
    longest = {task.id: task.max_duration for task in network}
    # No single load may need more than its skill's own people give in its longest window.
    most = 8 * max(1, actors // len(skills))
    loads = (
        Load(t, k, float(round(min(x * scale, most * longest[t])))) for (t, k), x in sizes.items()
    )
    return replace(project, loads=tuple(loads))


def _actor(rng: random.Random, index: int, skills: tuple[str, ...]) -> Actor:
    thetas = {
        k: rng.choice([0.5, 0.6, 0.7, 0.8, 0.9]) for k in rng.sample(skills, rng.randint(0, 2))
    }
    thetas[skills[index % len(skills)]] = 1.0
    return Actor(
        f"A{index + 1}",
        tuple((skill, thetas[skill]) for skill in skills if skill in thetas),
        hourly_cost=float(rng.randint(24, 38)),
        flex_weight=rng.choice([1.0, 1.0, 2.0]),
        overtime_used=rng.choice([0.0, 100.0, 210.0]),
    )


def _task(rng: random.Random, index: int, width: int) -> Task:
    recent = range(max(0, index - 2 * width), max(0, index - width // 3))
    before = rng.sample(recent, min(len(recent), rng.randint(1, 2)))
    links = tuple(Link(f"T{other + 1}", *rng.choice(_LINKS)) for other in before)
    days = rng.randint(2, 8)
    return Task(f"T{index + 1}", days, max(1, round(days * 0.6)), round(days * 1.5), links)


def with_calendar(project: Project, seed: int = 0) -> Project:
    """A Wednesday start just before the French May holidays, and a tenth of the team on leave
    throughout: different people, two weeks each."""
    rng = random.Random(seed)
    away = max(1, round(len(project.actors) / 10))
    days = range(0, 2 * contract_days(project, project.scenario), 10)
    absences = [
        Absence(a.id, day, day + 9) for day in days for a in rng.sample(project.actors, away)
    ]
    scenario = project.scenario.replace(start_date=date(2027, 4, 21), holiday_country="FR")
    return replace(project, absences=tuple(absences), scenario=scenario)
