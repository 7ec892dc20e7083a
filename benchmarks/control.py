"""How well the time limit holds, and how soon a cancelled solve frees the cores."""

import threading
import time
from argparse import Namespace

from benchmarks.common import cases, header, row, timed_solve
from flexdash.domain.project import Project
from flexdash.solver.solving import solve


def _wait_for_solver_threads() -> None:
    for thread in threading.enumerate():
        if thread.name.startswith("flexdash-solver"):
            thread.join()


def _time_to_stop(project: Project, after: float) -> float:
    """Until the last solver thread has ended, not just until solve() returns."""
    moment = time.monotonic() + after
    solve(project, project.scenario, time_limit=60, cancelled=lambda: time.monotonic() > moment)
    _wait_for_solver_threads()
    return max(0.0, time.monotonic() - moment)


def main(arguments: Namespace) -> None:
    header(
        "Case",
        "Worst overrun of a 0.5, 1 or 3 s limit",
        "Worst time to stop, cancelled after 0.2 to 3 s",
    )
    for name, project, _ in cases(arguments, (10, 30, 120, 500)):
        overruns = []
        for limit in (0.5, 1, 3):
            overruns.append(timed_solve(project, limit).seconds - limit)
            _wait_for_solver_threads()
        stop = max(_time_to_stop(project, after) for after in (0.2, 0.6, 1.1, 1.8, 3))
        row(name, f"{max(0.0, *overruns):.2f} s", f"{stop:.2f} s")
