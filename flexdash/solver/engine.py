"""Run the lanes on one horizon until the best plan is proven or the budget is spent."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

from flexdash.domain.plan import Plan
from flexdash.solver.board import Board
from flexdash.solver.core.budget import Budget, OutOfTime
from flexdash.solver.core.turns import in_turns
from flexdash.solver.lanes import proving, searching
from flexdash.solver.rota.builder import Draft
from flexdash.solver.rota.crews import tidied
from flexdash.solver.rota.legal_plan import finished_plan
from flexdash.solver.rota.timesheet import crowded_days
from flexdash.solver.search.rounds import Search
from flexdash.solver.ties import shorten, steady

_POLL_SECONDS = 0.02
_SEARCH_SHARE = 0.9  # the rest of the time goes to ties and tidying
_TIDY_MOVES_PER_LINE = 2000
_MOST_TIDY_MOVES = 20_000_000


@dataclass(frozen=True)
class Effort:
    threads: int = 2
    iterations: int | None = None
    seed: int = 0
    first_plan_only: bool = False


def run(
    board: Board,
    known: Sequence[Plan],
    effort: Effort,
    give_up: Callable[[], bool],
    report: Callable[[], None],
) -> None:
    """`report` is called often, on the caller's thread. All solving is on other threads, so
    that the caller gets its answer on time even if HiGHS is slow to stop."""
    began, over = time.monotonic(), False

    def done() -> bool:
        found = board.best.plan is not None
        return over or board.is_decided or (effort.first_plan_only if found else give_up())

    budget = board.budget.share(_SEARCH_SHARE).until(done)
    alone = effort.threads < 2 or budget.repeatable
    lanes = [searching(board, known, budget, alone), proving(board, budget, alone)]
    threads = ThreadPoolExecutor(3, thread_name_prefix="flexdash-solver")
    try:
        groups = [lanes] if alone else [[lane] for lane in lanes]
        working = [
            threads.submit(_take_turns, board, group, effort.iterations, budget) for group in groups
        ]
        _watch(working, budget, report, grace=0.15)
        over = True
        if board.lead is not None or (board.best.plan and not effort.first_plan_only):
            patience = max(1.0, time.monotonic() - began)
            _watch([threads.submit(_finish, board, patience)], board.budget, report, grace=0.3)
    finally:
        over = True
        threads.shutdown(wait=False)


def _watch(
    working: list[Future[None]], budget: Budget, report: Callable[[], None], grace: float
) -> None:
    leave_at = None
    while leave_at is None or time.monotonic() < leave_at:
        finished, running = wait(working, _POLL_SECONDS, FIRST_EXCEPTION)
        for future in finished:
            future.result()
        report()
        if not running:
            return
        if leave_at is None and budget.spent and not budget.repeatable:
            leave_at = time.monotonic() + grace


def _take_turns(
    board: Board, lanes: list[Iterator[None]], steps: int | None, budget: Budget
) -> None:
    turns = in_turns(budget, *((lane, lambda: 1.0) for lane in lanes))
    with suppress(OutOfTime):
        for _ in count() if steps is None else range(steps):
            budget.check()
            next(turns)
            board.catch_up()


def _finish(board: Board, patience: float) -> None:
    with suppress(OutOfTime):
        budget = board.budget.share(0.5).at_most(patience)
        if board.lead is not None:
            Search(board, (board.seed, 2), board.budget).follow_lead()
        board.catch_up(now=True)
        if board.anchor is not None:
            steady(board, budget)
        elif board.is_decided:
            shorten(board, Search(board, (board.seed, 2), budget), budget)
    if board.draft is None or not len(board.draft.sheet) or board.budget.spent:
        return
    (events, sheet), budget = board.draft, board.budget
    if events.max() > board.best.require_plan().length:  # or tidying could use the trimmed days
        events = board.instance.events_of(board.best.require_plan())
    effort = min(_TIDY_MOVES_PER_LINE, _MOST_TIDY_MOVES // len(sheet))
    sheet = tidied(board.instance, events, sheet, effort, board.seed, budget)
    if not budget.cancelled() and not crowded_days(board.instance, sheet):
        board.offer_plan(
            finished_plan(board.instance, events, sheet), Draft(events, sheet), tidier=True
        )
