"""Short solves beside the current one, which say what its plan gives up."""

from collections.abc import Callable

from flexdash.analysis.rota.alternatives import alternatives
from flexdash.domain.solution import Solution
from flexdash.jobs.pool import Pool
from flexdash.jobs.request import Request
from flexdash.jobs.tickets import Ticket

_SECONDS = 4.0  # they start from the current plan


class SideSolves:
    def __init__(self, pool: Pool, owner: str, wanted: Callable[[], bool]) -> None:
        self._pool, self._owner, self._wanted = pool, owner, wanted
        self.tickets: dict[str, Ticket] = {}

    def start(self, current: Solution) -> None:
        """Once for each case, and only when nobody is waiting for a solver."""
        if self.tickets or current.plan is None or self._pool.backlog:
            return
        for name, scenario in alternatives(current).items():
            request = Request(current.project, scenario, _SECONDS, known_plans=(current.plan,))
            self.tickets[name] = self._pool.submit(
                request, self._owner, background=True, wanted=self._wanted
            )

    def drop(self) -> None:
        for ticket in self.tickets.values():
            self._pool.release(ticket)
        self.tickets = {}

    @property
    def solved(self) -> dict[str, Solution]:
        return {n: x.solution for n, x in self.tickets.items() if x.done and x.solution}
