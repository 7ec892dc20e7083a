"""Seeded, invented projects of any size."""

import random
from dataclasses import replace
from datetime import date

from flexdash.domain.project import Absence, Actor, Link, Load, Project, Task
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import contract_days

KINDS = ("loose", "bottleneck", "trades", "rigid")
_LINKS = [("FS", 0)] * 6 + [("FS", -1), ("FS", 1), ("SS", 2), ("FF", 1)]


def generate(tasks: int, seed: int = 0, actors: int = 0, kind: str = "loose") -> Project:
    """`kind` is one of KINDS."""
    if kind == "loose":
        return _shared_team(tasks, seed, actors, occupation=0.8)
    if kind == "bottleneck":
        return _bottleneck(tasks, seed, actors or max(5, tasks // 4))
    return _fixed_crews(tasks, seed, rigid=kind == "rigid")


def _bottleneck(tasks: int, seed: int, actors: int) -> Project:
    """The first skill keeps only two holders, and has more work than they can do in L days."""
    project = _shared_team(tasks, seed, actors, occupation=0.6)
    scarce = project.skills[0]
    kept = [actor for actor in project.actors if actor.theta.get(scarce) == 1][:2]
    team = tuple(
        a
        if a in kept
        else replace(a, efficiencies=tuple(x for x in a.efficiencies if x[0] != scarce))
        for a in project.actors
    )
    hours = sum(load.hours for load in project.loads if load.skill == scarce)
    scale = 8.5 * len(kept) * contract_days(project, Scenario()) / hours
    most = {task.id: 8.0 * len(kept) * task.max_duration for task in project.tasks}
    loads = tuple(
        replace(x, hours=min(float(round(x.hours * scale)), most[x.task]))
        if x.skill == scarce
        else x
        for x in project.loads
    )
    return replace(project, actors=team, loads=loads)


def _fixed_crews(tasks: int, seed: int, rigid: bool) -> Project:
    """Fixed durations, and one skill a person. Trades are mostly one person, on long tasks; rigid
    tasks need their whole crew on every day."""
    rng = random.Random(f"{tasks} {seed} {rigid}")
    sizes = [
        rng.randint(6, 12) if rigid else rng.choice([1, 1, 1, 2, 4])
        for _ in range(4 if rigid else 8)
    ]
    crews = {f"K{k + 1}": size for k, size in enumerate(sizes)}
    team = tuple(
        Actor(f"{k}-{i + 1}", ((k, 1.0),)) for k, size in crews.items() for i in range(size)
    )
    network, loads = [], []
    for index in range(tasks):
        days = rng.randint(1, 10) if rigid else rng.choice([1, 2, 3, 5, 5, 10, 15, 20, 40])
        task = _task(rng, index, width=max(3, tasks // 8))
        network.append(replace(task, duration=days, min_duration=days, max_duration=days))
        for skill in rng.sample(list(crews), rng.randint(1, 3 if rigid else 2)):
            daily = (7.0 if rigid else 8.0) * rng.randint(1, min(6, crews[skill]))
            loads.append(Load(task.id, skill, daily * days, daily if rigid else None))
    scenario = Scenario(beta=0, flex_value=0, max_day_hours=7) if rigid else Scenario()
    return Project(tuple(network), tuple(loads), team, tuple(crews), scenario=scenario)


def _shared_team(tasks: int, seed: int, actors: int, occupation: float) -> Project:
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
