"""load, solve and sweep."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path

from flexdash.analysis.sweeps import grid
from flexdash.api.results import Result, SweepResult
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.jobs.request import DEFAULT_SECONDS
from flexdash.jobs.resumable_sweep import SWEEP_SECONDS, run_sweep
from flexdash.text import Message
from flexdash.workspace.sources import as_argument, read_source
from flexdash.workspace.store import Store


def _warn(problem: Problem) -> None:
    warnings.warn(problem.describe(), stacklevel=3)


def check_effort(time_limit: float, seed: int, iterations: int | None = None) -> None:
    if not 0 < time_limit < math.inf:
        raise InputError([Problem(Message("The time limit must be a number of seconds above 0."))])
    if seed < 0:
        raise InputError([Problem(Message("The seed must be 0 or more."))])
    if iterations is not None and iterations < 0:
        raise InputError([Problem(Message("The number of iterations must be 0 or more."))])


def _in_effect(project: Project, scenario: Scenario | None) -> Scenario:
    if not isinstance(project, Project):
        raise TypeError("project must be what flexdash.load(path) returns")
    if not isinstance(scenario, Scenario | None):
        raise TypeError("scenario must be a flexdash.Scenario")
    return (scenario or Scenario()).over(project.scenario)


def load(path: str | PathLike[str], answers: Mapping[str, str] | None = None) -> Project:
    """Read a project from a folder, a zip, a workbook, a CSV or MS Project XML, or "sample:NAME".

    Raises InputError, listing every problem and any question with the `answers` that settle it.
    Anything converted or left out gives a warning.
    """
    project, notices = read_source(
        str(path), {str(k): str(v) for k, v in (answers or {}).items()}, as_argument
    )
    for notice in notices:
        _warn(notice)
    return project


def solve(
    project: Project,
    scenario: Scenario | None = None,
    time_limit: float = DEFAULT_SECONDS,
    *,
    seed: int = 0,
    iterations: int | None = None,
    near: Result | None = None,
    on_progress: Callable[[Result], object] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    """Find the best legal plan. Values named in `scenario` replace the project's own.

    With `iterations`, that many search steps replace the time limit, and the same seed gives
    the same plan. `on_progress` gets each better plan or bound; the solve ends once `cancelled()`.
    With `near`, an earlier result, the plan changes as little from it as `near_allowance` permits.
    """
    from flexdash.solver import solving  # numba is slow to import

    check_effort(time_limit, seed, iterations)
    if not isinstance(near, Result | None):
        raise TypeError("near must be what flexdash.solve returns")

    def report(solution: Solution) -> None:
        if on_progress and solution.plan:
            on_progress(Result(solution))

    return Result(
        solving.solve(
            project,
            _in_effect(project, scenario),
            time_limit=time_limit,
            seed=seed,
            iterations=iterations,
            near=None if near is None else near._solution.require_plan(),
            on_progress=report,
            cancelled=cancelled or (lambda: False),
        )
    )


def sweep(
    project: Project,
    vary: Mapping[str, Iterable[object]],
    scenario: Scenario | None = None,
    time_limit: float = SWEEP_SECONDS,
    *,
    seed: int = 0,
    cluster: str | None = None,
    checkpoint: str | PathLike[str] | None = None,
) -> SweepResult:
    """Solve every combination of `vary`, such as {"beta": [0, 2, 5]}, for `time_limit` each.

    `cluster` is the address of a Dask scheduler. With `checkpoint`, a file, an interrupted sweep
    goes on where it stopped.
    """
    check_effort(time_limit, seed)
    points = grid(project, _in_effect(project, scenario), vary)
    store = Store(Path(checkpoint)) if checkpoint else None
    return SweepResult(
        points, run_sweep(points, time_limit, seed, cluster, store, lambda *_: None, _warn)
    )
