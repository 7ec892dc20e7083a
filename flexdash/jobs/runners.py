"""Where a batch of solves runs: in the local pool, or on a Dask cluster. Both run `answer`."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.solution import Solution
from flexdash.jobs.pool import Pool
from flexdash.jobs.request import Request, answer
from flexdash.jobs.tickets import Ticket
from flexdash.jobs.worker import WorkerError
from flexdash.text import Message

Results = Iterator[tuple[int, Solution]]
# Takes requests by number and a test for "cancelled"; yields solutions as they arrive.
Runner = Callable[[Mapping[int, Request], Callable[[], bool]], Results]

_TRIES = 3
_POLL_SECONDS = 0.05
_WORKERLESS_SECONDS = 15.0  # long enough for a worker to restart


def on_pool(pool: Pool, owner: str) -> Runner:
    def run(requests: Mapping[int, Request], cancelled: Callable[[], bool]) -> Results:
        queue = iter(requests)
        tickets: dict[int, Ticket] = {}
        tries = dict.fromkeys(requests, 0)
        recent: tuple[Any, ...] = ()

        def submit(index: int) -> None:
            tries[index] += 1
            request = replace(requests[index], known_plans=recent + requests[index].known_plans)
            tickets[index] = pool.submit(request, owner, background=True)

        try:
            while not cancelled():
                for index in islice(queue, pool.size - len(tickets)):
                    submit(index)
                if not tickets:
                    return
                finished = [index for index, ticket in tickets.items() if ticket.done]
                for index in finished:
                    ticket = tickets.pop(index)
                    if ticket.solution and not ticket.error:
                        # A neighbouring point's plan is the best start for the next.
                        recent = (ticket.solution.plan,) if ticket.solution.plan else recent
                        yield index, ticket.solution
                    elif tries[index] < _TRIES and ticket.error:
                        submit(index)
                    else:
                        raise WorkerError(ticket.error or "the pool was closed")
                if not finished:
                    time.sleep(_POLL_SECONDS)
        finally:
            for ticket in tickets.values():
                pool.release(ticket)

    return run


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        fix = Message('Install flexdash with its dask extra: pip install ".[dask]".')
        raise InputError([Problem(Message("A cluster needs Dask."), fix)]) from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        what = Message("No Dask scheduler answers at {address}.", address=address)
        raise InputError(
            [Problem(what, Message("Check the address, and that it is running."))]
        ) from None


def _no_workers(address: str) -> InputError:
    what = Message("The Dask cluster at {address} has no workers.", address=address)
    fix = Message("Start one with “dask worker {address}”, then try again.", address=address)
    return InputError([Problem(what, fix)])


def on_cluster(address: str) -> Runner:
    """Dask runs a point again elsewhere when its worker dies."""

    def run(requests: Mapping[int, Request], cancelled: Callable[[], bool]) -> Results:
        with _connect(address) as client:
            futures = {index: client.submit(answer, r, pure=False) for index, r in requests.items()}
            staffed_at = time.monotonic()
            while futures and not cancelled():
                if time.monotonic() > staffed_at + 1 and client.nthreads():
                    staffed_at = time.monotonic()
                elif time.monotonic() > staffed_at + 1 + _WORKERLESS_SECONDS:
                    raise _no_workers(address)
                for index in [index for index, future in futures.items() if future.done()]:
                    try:
                        # A result that died with its worker is pending again by the next poll.
                        with suppress(TimeoutError):
                            solution = futures[index].result(timeout=5)
                            del futures[index]
                            yield index, solution
                    except Exception as error:
                        raise WorkerError(f"{type(error).__name__}: {error}") from error
                time.sleep(_POLL_SECONDS)

    return run
