"""A PuLP problem with named rows, and its hand-over to HiGHS. Works with PuLP 3.3 and 4."""

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pulp

from flexdash.solver.core.arrays import Floats
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.highs import INFEASIBLE, Matrix, Status

# A PuLP variable or a plain number, with its coefficient.
Term = tuple[Any, float]
_COMPARE = {"<=": operator.le, "==": operator.eq, ">=": operator.ge}
_ROUNDING = 1e-5
# The search supplies good plans, so HiGHS's own heuristics only delay the proof. They also
# solve sub-problems that cannot be interrupted.
_PROVE_ONLY = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_find_analytic_centre": False,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
}


@dataclass(frozen=True)
class Answer:
    values: Floats | None  # per column, if a solution was found
    bound: float  # +inf: there is no solution
    finished: bool


class Programme:
    def __init__(self, name: str, budget: Budget) -> None:
        self.pulp = pulp.LpProblem(name, pulp.LpMinimize)
        self.budget = budget
        self.contradictory = False
        self._column: dict[str, int] = {}
        self._variables: list[Any] = []
        self._rows = 0

    def variable(
        self, name: str, upper: float | None = None, whole: bool = False, signed: bool = False
    ) -> Any:
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        bounds = None if signed else 0, None if upper is None else float(upper)
        variable = self.pulp.add_variable(name, *bounds, kind)
        self._column[variable.name] = len(self._variables)
        self._variables.append(variable)
        return variable

    @staticmethod
    def _expression(terms: Iterable[Term]) -> tuple[Any, int, float]:
        expression, constant, count = pulp.lpSum([]), 0.0, 0
        for item, coefficient in terms:
            if isinstance(item, int | float):
                constant += item * coefficient
            elif coefficient:
                expression.addterm(item, float(coefficient))
                count += 1
        return expression, count, constant

    def row(self, name: str, terms: Iterable[Term], sense: str, limit: float) -> None:
        """Add Σ terms (sense) limit. A row with no variable is checked at once and dropped."""
        expression, count, constant = self._expression(terms)
        room = float(limit - constant)
        if not count:
            low, high = sense != "<=" and room > _ROUNDING, sense != ">=" and room < -_ROUNDING
            if not (low or high):
                return
            self.contradictory = True
            expression.addterm(self.variable(f"never_{len(self._variables)}", 0), 1.0)
        self.pulp += _COMPARE[sense](expression, room), name
        self._rows += 1
        if self._rows % 256 == 0:
            self.budget.check()

    def minimise(self, terms: Iterable[Term]) -> None:
        expression, _, fixed = self._expression(terms)
        self.pulp.setObjective(expression + float(fixed))

    def value(self, item: Any, values: Floats) -> float:
        return float(item if isinstance(item, int | float) else values[self._column[item.name]])

    def file_bytes(self, extension: str) -> bytes:
        """The model as an "lp" or "mps" file."""
        with TemporaryDirectory() as folder:
            path = Path(folder) / f"model.{extension}"
            (self.pulp.writeLP if extension == "lp" else self.pulp.writeMPS)(str(path))
            return path.read_bytes()

    def _to_highs(self) -> Any:
        """In one batch. PuLP 3.3's own adapter adds rows one by one, drops the objective's
        constant, ignores warm starts and reports a time-out as optimal."""
        matrix, column = Matrix(), self._column
        cost = np.zeros(len(column))
        for variable, coefficient in self.pulp.objective.items():
            cost[column[variable.name]] = coefficient
        matrix.columns(
            cost, [math.inf if v.upBound is None else v.upBound for v in self._variables]
        )
        rows = self.pulp.constraints()
        matrix.rows(
            [-math.inf if row.getLb() is None else row.getLb() for row in rows],
            [math.inf if row.getUb() is None else row.getUb() for row in rows],
        )
        entries = [(i, column[v.name], a) for i, row in enumerate(rows) for v, a in row.items()]
        matrix.put(*np.reshape(entries, (-1, 3)).T)
        highs = matrix.load(self.pulp.objective.constant)
        for index, variable in enumerate(self._variables):
            if variable.lowBound != 0:
                highs.changeColBounds(index, -math.inf, math.inf)
        whole = [i for i, v in enumerate(self._variables) if v.cat == pulp.LpInteger]
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
        return highs

    def solve(
        self,
        *,
        below: float = math.inf,
        gap: float = 0.0,
        nodes: int | None = None,
        heuristics: bool = False,
        on_bound: Callable[[float], None] | None = None,
    ) -> Answer:
        """Look for a solution under `below`, to within `gap` of the best."""
        if self.contradictory:
            return Answer(None, math.inf, True)
        self.budget.check()
        highs = self._to_highs()
        is_mip = any(variable.cat == pulp.LpInteger for variable in self._variables)
        options = {
            "mip_rel_gap": 0.0,
            "mip_abs_gap": gap,
            "mip_feasibility_tolerance": 1e-7,
            "objective_bound": below if is_mip else math.inf,
            "time_limit": max(self.budget.seconds_left, 0.01),
            "mip_max_nodes": nodes or 2**31 - 1,
        } | ({} if heuristics else _PROVE_ONLY)
        for name, setting in options.items():
            highs.setOptionValue(name, setting)

        def check_in(event: Any) -> None:
            if on_bound:
                on_bound(min(below, event.data_out.mip_dual_bound))
            event.interrupt(self.budget.spent)

        highs.cbMipInterrupt.subscribe(check_in)
        highs.run()
        return _answer(highs, is_mip, below)


def _answer(highs: Any, is_mip: bool, below: float) -> Answer:
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in INFEASIBLE:
        # With a cut-off, HiGHS says "infeasible" when nothing lies under it.
        return Answer(None, below if is_mip else math.inf, True)
    found = info.primal_solution_status == 2 and info.objective_function_value < below
    values = np.array(highs.getSolution().col_value) if found else None
    stopped = (Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit)
    if is_mip and (status == Status.kOptimal or status in stopped):
        return Answer(values, min(below, info.mip_dual_bound), status == Status.kOptimal)
    if status == Status.kOptimal:
        return Answer(values, info.objective_function_value, True)
    return Answer(values, -math.inf, False)
