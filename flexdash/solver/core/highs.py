"""Run HiGHS under a budget."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import highspy
import numpy as np
from numpy.typing import ArrayLike

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.budget import Budget

Status = highspy.HighsModelStatus
# Costs are never negative, so "unbounded or infeasible" can only be the latter.
INFEASIBLE = (Status.kInfeasible, Status.kUnboundedOrInfeasible)
_SLICE_SECONDS = 0.2
_P = ParamSpec("_P")
_R = TypeVar("_R")


def new_highs() -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    # HiGHS fails silently if this changes between two solves in one thread.
    highs.setOptionValue("threads", 1)
    return highs


def on_own_thread(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """For code that runs HiGHS from the caller's thread, where the caller may have run it before
    with another number of threads."""

    @wraps(function)
    def run(*arguments: _P.args, **named: _P.kwargs) -> _R:
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(function, *arguments, **named).result()

    return run


def run_simplex(highs: Any, budget: Budget) -> Status:
    """Solve in short slices, each going on from the last basis.

    An interrupt callback would take the GIL at every iteration, which stalls the simplex
    whenever another thread runs Python.
    """
    highs.setOptionValue("presolve", "off")  # a presolved model cannot be resumed
    while True:
        budget.check()
        # The limit applies to the total run time of this Highs object.
        seconds = np.inf if budget.repeatable else min(_SLICE_SECONDS, budget.seconds_left)
        highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 0.01))
        highs.run()
        status: Status = highs.getModelStatus()
        if status != Status.kTimeLimit:
            return status


class Matrix:
    """Collects an LP in blocks of columns, rows and coefficients. Columns are at least 0."""

    def __init__(self) -> None:
        self._columns: list[Floats] = [np.zeros((2, 0))]
        self._rows: list[Floats] = [np.zeros((2, 0))]
        self._entries: list[Floats] = [np.zeros((3, 0))]

    @staticmethod
    def _append(blocks: list[Floats], *parts: ArrayLike) -> Ints:
        first = sum(block.shape[1] for block in blocks)
        blocks.append(np.array(np.broadcast_arrays(*parts), dtype=float).reshape(len(parts), -1))
        return np.arange(first, first + blocks[-1].shape[1])

    def columns(self, cost: ArrayLike, upper: ArrayLike) -> Ints:
        return self._append(self._columns, cost, upper)

    def rows(self, lower: ArrayLike, upper: ArrayLike) -> Ints:
        return self._append(self._rows, lower, upper)

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        self._entries.append(np.array(np.broadcast_arrays(rows, columns, values)).reshape(3, -1))

    def load(self, constant: float) -> Any:
        # HiGHS calls a model with no column "empty" and does not look at its rows.
        self.columns(0.0, 0.0)
        cost, upper = np.concatenate(self._columns, axis=1)
        row_lower, row_upper = np.concatenate(self._rows, axis=1)
        rows, columns, values = np.concatenate(self._entries, axis=1)
        order = np.argsort(columns, kind="stable")
        starts = np.searchsorted(columns[order], np.arange(len(cost))).astype(np.int32)
        none = np.zeros(0, dtype=np.int32)
        highs = new_highs()
        highs.addRows(len(row_lower), row_lower, row_upper, 0, none, none, np.zeros(0))
        highs.addCols(
            len(cost),
            cost,
            np.zeros(len(cost)),
            upper,
            len(order),
            starts,
            rows[order].astype(np.int32),
            values[order],
        )
        highs.changeObjectiveOffset(constant)
        return highs
