"""A bounded pool of solver processes, shared fairly by everyone on one server.

A first answer for anyone comes before a better answer for someone else: a running solve that
has a plan yields its worker to a newcomer, and goes on later from where it was.
"""

import os
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import replace
from threading import Condition, Thread

from flexdash.study.jobs import Job, Ticket
from flexdash.study.request import Request
from flexdash.study.worker import Worker, WorkerError

_CACHE_WEIGHT = 400_000  # lines of plans and data: about 100 MB
_SHORTEST_TURN, _LONGEST_FRUITLESS_TURN = 0.4, 3.0
_STOP_PATIENCE = 0.4  # a worker that takes longer to stop is killed
_TICK = 0.05


def core_count() -> int:
    setting = os.environ.get("FLEXDASH_WORKERS", "")
    if setting.isdecimal() and int(setting) > 0:
        return int(setting)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(8, cores or 1)


class Pool:
    def __init__(self, size: int = 0, cache_weight: int = _CACHE_WEIGHT) -> None:
        self.size, self._cache_weight = size or core_count(), cache_weight
        self._lock = Condition()
        self._jobs: OrderedDict[str, Job] = OrderedDict()  # least recently asked for first
        self._live: list[Job] = []
        self._idle = [Worker() for _ in range(min(2, self.size))]
        self._served: dict[str, float] = {}  # when each owner last got a worker
        self._closed = False
        Thread(target=self._schedule, daemon=True, name="flexdash-pool").start()

    def submit(
        self,
        request: Request,
        owner: str,
        *,
        background: bool = False,
        more: bool = False,
        wanted: Callable[[], bool] = lambda: True,
    ) -> Ticket:
        """With `more`, the request's seconds come on top of those already spent."""
        key = request.key
        with self._lock:
            job = self._jobs.setdefault(key, Job(request))
            self._jobs.move_to_end(key)
            if request.suggest_fixes and not job.request.suggest_fixes:
                if job.solution and job.solution.status == "infeasible":
                    job.settled, job.spent = False, 0.0
                job.request = request
            if request.resume:
                job.learn(request.resume)
            job.request = replace(job.request, known_plans=request.known_plans, resume=None)
            ticket = Ticket(job, owner, request.seconds + more * job.spent, background, wanted)
            job.tickets.append(ticket)
            if job not in self._live:
                self._live.append(job)
            self._close_tickets(job)
            self._lock.notify_all()
        return ticket

    def release(self, ticket: Ticket) -> None:
        with self._lock:
            ticket.closed.set()
            self._lock.notify_all()

    @property
    def backlog(self) -> int:
        """Solves that are waiting for a worker."""
        with self._lock:
            return sum(job.worker is None and bool(job.tickets) for job in self._live)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in [*self._idle, *(job.worker for job in self._live if job.worker)]:
                worker.close()
            for job in self._live:
                for ticket in job.tickets:
                    ticket.closed.set()
            self._lock.notify_all()

    @staticmethod
    def _close_tickets(job: Job) -> None:
        for ticket in job.tickets:
            served = job.settled or (job.spent >= ticket.seconds and job.solution is not None)
            if served or not ticket.wanted():
                ticket.closed.set()
        job.tickets = [ticket for ticket in job.tickets if not ticket.done]

    def _schedule(self) -> None:
        with self._lock:
            while not self._closed:
                now = time.monotonic()
                for job in self._live:
                    self._close_tickets(job)
                self._live = [job for job in self._live if job.tickets or job.worker]
                self._assign(now)
                self._interrupt(now)
                self._forget()
                self._lock.wait(_TICK if self._live else None)

    def _urgency(self, job: Job) -> tuple[bool, bool, float]:
        """Lowest first. Owners take turns, however many solves each has asked for."""
        background = all(ticket.background for ticket in job.tickets)
        served = min(self._served.get(ticket.owner, 0.0) for ticket in job.tickets)
        return job.turns > 0 and job.has_answer, background, served

    def _waiting(self) -> list[Job]:
        return sorted((j for j in self._live if j.worker is None and j.tickets), key=self._urgency)

    def _assign(self, now: float) -> None:
        while (waiting := self._waiting()) and len(self._live) - len(waiting) < self.size:
            job = waiting[0]
            self._idle = [worker for worker in self._idle if worker.alive]
            job.worker = self._idle.pop(0) if self._idle else Worker()
            self._served |= dict.fromkeys((ticket.owner for ticket in job.tickets), now)
            busy = sum(bool(other.tickets) for other in self._live)
            eager = 2 * busy <= self.size and not all(ticket.background for ticket in job.tickets)
            goal = max(ticket.seconds for ticket in job.tickets)
            resume = job.solution if job.solution and job.solution.plan else None
            job.worker.start(
                replace(
                    job.request,
                    seconds=max(0.2, goal - job.spent),
                    threads=2 if eager else 1,
                    resume=resume,
                    seed=job.request.seed + job.turns,
                )
            )
            job.turns += 1
            Thread(target=self._follow, args=(job, job.worker, goal), daemon=True).start()

    def _interrupt(self, now: float) -> None:
        running = [job for job in self._live if job.worker and job.began]
        owners = {ticket.owner for job in running for ticket in job.tickets}
        newcomers = sum(
            job.turns == 0 and any(not t.background or t.owner not in owners for t in job.tickets)
            for job in self._waiting()
        )
        newcomers -= sum(job.stopping is not None for job in running)
        for job in sorted(running, key=lambda job: job.began or 0.0):
            assert job.worker and job.began
            turn = _SHORTEST_TURN if job.has_answer else _LONGEST_FRUITLESS_TURN * job.turns
            if job.stopping is None and (
                not job.tickets or (newcomers > 0 and now > job.began + turn)
            ):
                job.stopping, newcomers = now, newcomers - 1
                job.worker.stop()
            elif (
                job.stopping is not None
                and now > job.stopping + _STOP_PATIENCE * (1 + len(self._live)) / 2
            ):
                job.worker.process.kill()

    def _follow(self, job: Job, worker: Worker, goal: float) -> None:
        def started() -> None:
            job.began = time.monotonic()

        error, solution = None, None
        try:
            solution = worker.result(started, job.learn)
        except WorkerError as failure:
            error = str(failure)
        with self._lock:
            if solution:
                job.learn(solution)
            job.spent += time.monotonic() - (job.began or time.monotonic())
            if job.stopping is None and solution:
                job.spent = max(job.spent, goal)
                job.settled = solution.status in ("optimal", "infeasible")
            elif job.stopping is None:
                for ticket in job.tickets:
                    ticket.error = error
                    ticket.closed.set()
            job.worker = job.began = job.stopping = None
            job.request = replace(job.request, known_plans=())
            if not self._closed:
                self._idle.append(worker if worker.alive else Worker())
            self._close_tickets(job)
            self._lock.notify_all()

    def _forget(self) -> None:
        weight = sum(job.weight for job in self._jobs.values())
        for key in [key for key, job in self._jobs.items() if job not in self._live]:
            if weight <= self._cache_weight:
                break
            weight -= self._jobs.pop(key).weight
        owners = {ticket.owner for job in self._live for ticket in job.tickets}
        self._served = {owner: when for owner, when in self._served.items() if owner in owners}
