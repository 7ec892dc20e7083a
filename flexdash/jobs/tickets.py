"""A problem's place in the solver pool, and a caller's claim on it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event

from flexdash.domain.solution import Solution
from flexdash.jobs.request import Request
from flexdash.jobs.worker import Worker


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
    sought_fixes: bool = False

    @property
    def in_background(self) -> bool:
        return all(ticket.background for ticket in self.tickets)

    def fail(self, why: str) -> None:
        for ticket in self.tickets:
            ticket.error = why
            ticket.closed.set()
        self.tickets = []

    def close_served_tickets(self) -> None:
        impossible = self.solution is not None and self.solution.status == "infeasible"
        if impossible and self.settled and self.request.suggest_fixes and not self.sought_fixes:
            self.settled, self.spent = False, 0.0
        for ticket in self.tickets:
            served = self.settled or (self.spent >= ticket.seconds and self.solution is not None)
            if served or not ticket.wanted():
                ticket.closed.set()
        self.tickets = [ticket for ticket in self.tickets if not ticket.done]

    @property
    def has_answer(self) -> bool:
        return self.solution is not None and self.solution.status != "unknown"

    @property
    def weight(self) -> int:
        """Roughly its memory, in lines of plan and data."""
        plan = self.solution and self.solution.plan
        return 200 + 2 * len(self.request.project.loads) + (len(plan.work) if plan else 0)

    def learn(self, solution: Solution) -> None:
        # Each message from a worker brings its own copy of the project, which need not be kept.
        solution = solution.for_equal(self.request.project, self.request.scenario)
        self.solution = self.solution.updated_by(solution) if self.solution else solution


@dataclass(eq=False)
class Ticket:
    job: Job
    request: Request
    owner: str
    seconds: float  # of solving that this caller wants, in all
    background: bool
    wanted: Callable[[], bool]  # False once the caller has gone away
    closed: Event = field(default_factory=Event)  # served, failed or released
    error: str | None = None
    _own: tuple[Solution | None, Solution | None] = (None, None)

    @property
    def done(self) -> bool:
        return self.closed.is_set()

    @property
    def solution(self) -> Solution | None:
        """The job's, with this caller's own project: the parameters that came with another's
        copy of the same data are not this caller's to see."""
        found, project = self.job.solution, self.request.project
        if found is None:
            return None
        if self._own[0] is not found:
            self._own = found, found.for_equal(project, self.request.scenario)
        return self._own[1]

    @property
    def waiting(self) -> bool:
        return not self.done and self.job.worker is None

    def progress(self, now: float) -> float:
        job = self.job
        used = job.spent + (now - job.began if job.began else 0.0)
        return 1.0 if self.done else min(1.0, used / self.seconds)
