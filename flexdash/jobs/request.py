"""One solve as a value that can be sent to another process or machine."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from flexdash.domain.plan import Plan
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.workspace.study_file import fingerprint

DEFAULT_SECONDS = 10.0


@dataclass(frozen=True)
class Request:
    project: Project
    scenario: Scenario
    seconds: float
    seed: int = 0
    suggest_fixes: bool = False
    known_plans: tuple[Plan, ...] = ()
    resume: Solution | None = None
    threads: int = 1
    near: Plan | None = None  # the plan to stay close to

    @cached_property
    def key(self) -> str:
        """Requests with one key are the same problem, and are solved once."""
        near = [(self.near.windows, self.near.work)] if self.near else []
        return fingerprint(self.project, self.scenario, *near)


def answer(
    request: Request,
    on_progress: Callable[[Solution], None] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Solution:
    """What a worker runs, be it local or on a cluster."""
    from flexdash.solver.solving import solve  # only workers pay for loading numba

    return solve(
        request.project,
        request.scenario,
        time_limit=request.seconds,
        seed=request.seed,
        threads=request.threads,
        known_plans=request.known_plans,
        resume=request.resume,
        near=request.near,
        on_progress=on_progress,
        cancelled=cancelled,
        suggest_fixes=request.suggest_fixes,
    )
