"""Cases to run on, a timed solve, and printing."""

import json
import math
import time
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass, replace

from benchmarks.generator import generate, with_calendar
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.solver.solving import solve
from flexdash.solver.warmup import warm_up
from flexdash.workspace.sources import read_source


def cases(arguments: Namespace, sizes: tuple[int, ...]) -> Iterator[tuple[str, Project, dict]]:
    """Name, project, and its reference.json if it has one."""
    folders = [
        tasks.parent for top in arguments.folders for tasks in sorted(top.rglob("tasks.csv"))
    ]
    named = [
        (f"{arguments.kind}-{size}", generate(size, arguments.seed, kind=arguments.kind), {})
        for size in arguments.tasks or sizes
        if not arguments.folders
    ]
    for folder in folders:
        reference = folder / "reference.json"
        known = json.loads(reference.read_text()) if reference.exists() else {}
        named.append((folder.name, read_source(str(folder))[0], known))
    given = Scenario(**dict(item.split("=", 1) for item in arguments.set))
    for name, project, known in named:
        if given.given:
            project, known = replace(project, scenario=given.over(project.scenario)), {}
        yield (
            (f"{name}+calendar", with_calendar(project), {})
            if arguments.calendar
            else (name, project, known)
        )


@dataclass
class Run:
    solution: Solution
    seconds: float
    history: list[tuple[float, float, float]]  # seconds, F, gap

    def at(self, seconds: float) -> tuple[float, float]:
        """F and the gap."""
        return [(math.inf, math.inf), *(step[1:] for step in self.history if step[0] <= seconds)][
            -1
        ]

    def time_to(self, cost: float = math.inf, gap: float = math.inf) -> float:
        return min((t for t, f, g in self.history if f <= cost and g <= gap), default=math.inf)


def timed_solve(project: Project, seconds: float, seed: int = 0) -> Run:
    warm_up()
    began, history = time.monotonic(), []

    def note(solution: Solution) -> None:
        if solution.plan:
            history.append((time.monotonic() - began, solution.objective, solution.gap))

    solution = solve(project, project.scenario, time_limit=seconds, seed=seed, on_progress=note)
    note(solution)
    return Run(solution, time.monotonic() - began, history)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def percent(share: float) -> str:
    return f"{100 * share:.2f} %" if math.isfinite(share) else "none"


def amount(cost: float) -> str:
    return f"{cost:,.0f}" if math.isfinite(cost) else "none"
