"""Many related solves, with results as they arrive, cancelling, and resuming."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from threading import Thread

from flexdash.analysis.plan_exchange import exchanged
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.solution import Solution
from flexdash.jobs.request import Request
from flexdash.jobs.runners import Runner
from flexdash.jobs.worker import WorkerError
from flexdash.text import Message


def worker_failure(why: str) -> Problem:
    return Problem(
        Message("The solver stopped unexpectedly ({why}).", why=why), Message("Try again.")
    )


@dataclass(eq=False)
class Batch:
    requests: Sequence[Request]
    solutions: list[Solution | None] = field(default_factory=list)
    finished: bool = False
    cancelled: bool = False
    problems: tuple[Problem, ...] = ()

    def __post_init__(self) -> None:
        self.solutions = self.solutions or [None] * len(self.requests)

    @property
    def count(self) -> int:
        return sum(solution is not None for solution in self.solutions)

    @property
    def workspace(self) -> str:
        """Where a checkpoint keeps this very batch."""
        keys = [(request.key, request.seconds, request.seed) for request in self.requests]
        return hashlib.sha256(repr(keys).encode()).hexdigest()

    def run(
        self,
        runner: Runner,
        on_result: Callable[[int, Solution], None] = lambda *_: None,
        wanted: Callable[[], bool] = lambda: True,
        live_exchange: bool = False,
    ) -> None:
        """Solve what is left. With `live_exchange`, partial results are comparable too."""
        todo = {i: request for i, request in enumerate(self.requests) if self.solutions[i] is None}
        for index, solution in runner(todo, lambda: self.cancelled or not wanted()):
            self.solutions[index] = solution
            on_result(index, solution)
            if live_exchange:
                self._exchange()
        self._exchange()

    def cancel(self) -> None:
        self.cancelled = True

    def _exchange(self) -> None:
        solutions = self.solutions
        improved = iter(exchanged([solution for solution in solutions if solution]))
        self.solutions = [solution and next(improved) for solution in solutions]

    def start(self, runner: Runner, wanted: Callable[[], bool]) -> None:
        """Run in the background; after a cancel, go on with the rest."""

        def work() -> None:
            try:
                self.run(runner, wanted=wanted, live_exchange=len(self.requests) <= 50)
            except InputError as error:
                self.problems = error.problems
            except WorkerError as error:
                self.problems = (worker_failure(str(error)),)
            finally:
                self.finished = True

        self.finished, self.cancelled, self.problems = False, False, ()
        Thread(target=work, daemon=True, name="flexdash-batch").start()
