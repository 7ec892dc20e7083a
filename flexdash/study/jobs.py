"""A problem's place in the solver pool, and a caller's claim on it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event

from flexdash.domain.solution import Solution
from flexdash.study.request import Request
from flexdash.study.worker import Worker


@dataclass(eq=False)
class Job:
    request: Request
    solution: Solution | None = None  # the best so far
    spent: float = 0.0  # seconds of solving, up to the last stop
    settled: bool = False  # more time would add nothing
    tickets: list["Ticket"] = field(default_factory=list)
    worker: Worker | None = None
    began: float | None = None  # when this turn's solving began; None while a worker starts up
    stopping: float | None = None  # when it was asked to stop
    turns: int = 0

    @property
    def has_answer(self) -> bool:
        return self.solution is not None and self.solution.status != "unknown"

    @property
    def weight(self) -> int:
        """Roughly its memory, in lines of plan and data."""
        plan = self.solution and self.solution.plan
        return 200 + 2 * len(self.request.project.loads) + (len(plan.work) if plan else 0)

    def learn(self, solution: Solution) -> None:
        """Keep the better plan and the better bound."""
        known = self.solution
        if known is None or known.plan is None:
            self.solution = solution if solution.status != "unknown" or known is None else known
        elif solution.plan:
            dearer = solution.objective > known.objective + 1e-6 * known.evaluation.costs.wages
            best = known if dearer else solution
            same_horizon = known.horizon == solution.horizon
            bound = max(known.bound, solution.bound) if same_horizon else best.bound
            self.solution = best.with_bound(min(bound, best.objective))


@dataclass(eq=False)
class Ticket:
    job: Job
    owner: str
    seconds: float  # of solving that this caller wants, in all
    background: bool
    wanted: Callable[[], bool]  # False once the caller has gone away
    closed: Event = field(default_factory=Event)  # served, failed or released
    error: str | None = None

    @property
    def done(self) -> bool:
        return self.closed.is_set()

    @property
    def solution(self) -> Solution | None:
        return self.job.solution

    @property
    def waiting(self) -> bool:
        return not self.done and self.job.worker is None

    def progress(self, now: float) -> float:
        job = self.job
        used = job.spent + (now - job.began if job.began else 0.0)
        return 1.0 if self.done else min(1.0, used / self.seconds)
