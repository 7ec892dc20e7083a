"""Seeded tiny projects that between them use every rule and option."""

import math
import random
from dataclasses import replace
from datetime import date, timedelta

from flexdash.domain.costs import evaluate
from flexdash.domain.goals import goal_cost
from flexdash.domain.project import Absence, Load
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import contract_days
from flexdash.solver.core.budget import Budget
from flexdash.solver.model.literal import LiteralModel
from tests.builders import actor, project, task

FEATURES = (
    "plain",
    "earliest",
    "rates",
    "calendar",
    "leave",
    "dates",
    "who",
    "budgets",
    "rest",
    "premiums",
    "part-time",
)


def random_case(seed, features):
    rng = random.Random(f"{seed} {features}")
    skills, names = ["x", "y"], ["A", "B", "C"]
    people = [
        actor(
            name,
            {
                k: 1.0 if (i + j) % 2 else rng.choice([0.4, 0.6, 0.8, 1.0])
                for j, k in enumerate(skills)
                if (i + j) % 2 or rng.random() < 0.6
            },
            hourly_cost=rng.choice([None, 24, 36]),
            flex_weight=rng.choice([1, 2]),
        )
        for i, name in enumerate(names)
    ]
    tasks, loads = [], []
    for index in range(rng.choice([3, 4])):
        standard = rng.randint(1, 3)
        links = [
            (f"T{before}", rng.choice(["FS", "FS", "SS", "FF", "SF"]), rng.randint(-1, 2))
            for before in range(index)
            if rng.random() < 0.45
        ]
        durations = max(1, standard - rng.randint(0, 1)), standard, standard + rng.randint(0, 2)
        tasks.append(task(f"T{index}", durations, *links))
        for skill in rng.sample(skills, rng.choice([0, 1, 1, 1, 2, 2])):
            loads.append(Load(f"T{index}", skill, float(rng.randint(3, 12) * standard)))
    values = {
        "beta": rng.randint(0, 2),
        "penalty_rate": rng.choice([0, 0.01, 0.1]),
        "flex_value": rng.choice([0, 100, 2000]),
        "storage_cost": rng.choice([0, 50, -80]),
        "modulation_hours": rng.choice([15, 25, 39]),
        "days_per_week": rng.choice([3, 5]),
        "headcount_rule": rng.random() < 0.8,
    }
    absences = []
    if "earliest" in features:
        values["start_rule"] = "earliest"
    if "rates" in features:
        loads = [replace(x, max_hours_per_day=rng.choice([None, 8, 12])) for x in loads]
    if "calendar" in features:
        start = date(2027, 5, 3) + timedelta(days=rng.randint(0, 6))
        shut = start + timedelta(days=rng.randint(1, 6))
        closures = [(shut, shut + timedelta(days=rng.choice([0, 11])))]
        values |= {"start_date": start, "holiday_country": "FR", "closures": closures}
    if "leave" in features:
        days = [rng.randint(0, 5) for _ in range(2)]
        absences = [Absence(rng.choice(names), day, day + rng.randint(0, 3)) for day in days]
        people[0] = replace(people[0], max_day_hours=6, max_week_hours=rng.choice([14, 24]))
    if "dates" in features:
        for field, low in (("earliest_start", 1), ("fixed_start", 1), ("deadline", 3)):
            index = rng.randrange(len(tasks))
            if rng.random() < 0.6:
                tasks[index] = replace(tasks[index], **{field: rng.randint(low, low + 4)})
    if "who" in features and loads:
        tasks[0] = replace(tasks[0], forbidden_actors=(rng.choice(names),))
        loads[-1] = replace(loads[-1], only_actors=tuple(rng.sample(names, 2)))
    if "budgets" in features:
        values |= {"max_12week_average": rng.choice([4, 6]), "annual_overtime_hours": 8}
        people[1] = replace(people[1], hours_used=1790, overtime_used=rng.choice([0, 5, 20]))
    if "rest" in features:
        values |= {"days_per_week": rng.choice([3, 4]), "max_days_in_week": rng.choice([1, 2])}
    if "premiums" in features:
        values |= {
            "second_tier_hours": rng.choice([None, 10, 20]),
            "second_tier_premium": rng.choice([0.1, 0.5]),
            "daily_overtime_hours": rng.choice([None, 3, 6]),
            "annual_threshold_hours": rng.choice([None, 1607]),
            "weekday_premiums": rng.choice(["", "mon:20%, wed:100%"]),
        }
        people[1] = replace(people[1], hours_used=1600, overtime_used=rng.choice([0, 5]))
        people[2] = replace(people[2], hours_used=1700)
    if "part-time" in features:
        values |= {
            "part_time_premium": rng.choice([0.1, 0.4]),
            "part_time_tier_share": rng.choice([None, 0.2]),
            "part_time_extra_share": rng.choice([None, 0.5]),
        }
        people[0] = replace(people[0], contract_hours=rng.choice([6, 12]))
        pattern = tuple(rng.choice([0, 4, 24, 24]) for _ in range(7))
        people[2] = replace(people[2], weekly_pattern=pattern)
    made = project(tasks, loads, people, absences=tuple(absences))
    return made, Scenario(max_days=contract_days(made, Scenario()) + rng.randint(2, 5), **values)


def literal_optimum(made, scenario):
    """The best plan of the literal model over every length, and its cost under the goal."""
    best, cost = None, math.inf
    hurry = scenario.goal == "time"
    for length in sorted(range(1, scenario.max_days + 1), reverse=not hurry):
        model = LiteralModel(made, scenario, length, Budget())
        answer = model.programme.solve(below=cost + 1e-4, gap=1e-4, heuristics=True)
        if answer.values is not None:
            best = model.plan(answer.values)
            cost = goal_cost(scenario, evaluate(made, scenario, best).costs)
            assert abs(cost - answer.bound) < 0.01, "the model and the pricing disagree"
            if hurry:
                break
    return best, cost
