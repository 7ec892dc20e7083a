"""General solvers on the same case. As a favour, each is told the best length.

Each runs in a process of its own: ortools and highspy cannot share one, and a solver that
overruns its time limit can be ended.
"""

import math
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import pulp

from flexdash.domain.solution import Solution
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import make_instance
from flexdash.solver.core.network import within
from flexdash.solver.core.prices import prices
from flexdash.solver.model.literal import LiteralModel
from flexdash.solver.model.pooled import PooledModel

_HIGHS = """
import sys, highspy
solver = highspy.Highs()
for name, value in (("output_flag", False), ("threads", 1), ("time_limit", float(sys.argv[2]))):
    solver.setOptionValue(name, value)
solver.readModel(sys.argv[1])
solver.cbMipImprovingSolution.subscribe(
    lambda event: print("Objective value:", event.data_out.objective_function_value, flush=True)
)
solver.run()
"""
_CP_SAT = """
import sys
from ortools.linear_solver.python import model_builder
model, solver = model_builder.Model(), model_builder.Solver("sat")
model.import_from_mps_file(sys.argv[1])
solver.set_time_limit_in_seconds(float(sys.argv[2]))
solver.set_solver_specific_parameters("num_workers: 8, mip_var_scaling: 10")  # hours in tenths
if solver.solve(model) in (model_builder.SolveStatus.OPTIMAL, model_builder.SolveStatus.FEASIBLE):
    print("Objective value:", solver.objective_value)
"""


def _best(command: list[str], seconds: float) -> float:
    try:
        output = subprocess.run(
            command, capture_output=True, timeout=1.2 * seconds + 5, check=True
        ).stdout
    except subprocess.TimeoutExpired as overrun:
        output = overrun.stdout or b""
    found = re.findall(rb"(?:Objective value:|Integer solution of)\s+(-?[\d.e+]+)", output)
    return min(map(float, found), default=math.inf)


def literal_costs(solution: Solution, seconds: float) -> tuple[float, float | None]:
    """HiGHS and CBC, side by side on a core each. PuLP 4 no longer ships CBC."""
    model = LiteralModel(solution.project, solution.scenario, solution.plan.length, Budget())
    cbc = shutil.which("cbc") or getattr(getattr(pulp, "PULP_CBC_CMD", None), "pulp_cbc_path", None)
    with TemporaryDirectory() as folder, ThreadPoolExecutor() as threads:
        path = Path(folder) / "literal.mps"
        path.write_bytes(model.programme.file_bytes("mps"))
        highs = threads.submit(
            _best, [sys.executable, "-c", _HIGHS, str(path), str(seconds)], seconds
        )
        command = [cbc, str(path), "-sec", str(seconds), "-timeMode", "elapsed", "-solve"]
        cbc_cost = _best(command, seconds) if cbc else None
        return highs.result(), cbc_cost


def cp_sat_cost(solution: Solution, seconds: float) -> float | None:
    if find_spec("ortools") is None:
        return None
    length = solution.plan.length
    instance = make_instance(solution.project, solution.scenario, length).merged
    model = PooledModel(
        instance, within(instance.network, length), prices(instance, length), Budget(), length
    )
    constant = model.cost[0][0]  # an MPS file may drop it
    model.programme.minimise(model.cost[1:])
    with TemporaryDirectory() as folder:
        path = Path(folder) / "pooled.mps"
        path.write_bytes(model.programme.file_bytes("mps"))
        return constant + _best([sys.executable, "-c", _CP_SAT, str(path), str(seconds)], seconds)
