"""What a sweep of 1,000 scenarios of the 30-task sample costs, on the local pool."""

import pickle
import resource
import time
from argparse import Namespace
from statistics import fmean

from benchmarks.common import header, percent, row
from flexdash.analysis.sweeps import grid, spaced
from flexdash.jobs.pool import core_count
from flexdash.jobs.request import Request
from flexdash.jobs.resumable_sweep import run_sweep
from flexdash.workspace.samples import sample


def main(arguments: Namespace) -> None:
    project = sample("shutdown")
    vary = {
        "beta": range(10),
        "theta_min": spaced("theta_min", 0.5, 0.95, 10),
        "overtime_premium": spaced("overtime_premium", 0, 0.9, 10),
    }
    points, began, last_point = grid(project, project.scenario, vary), time.monotonic(), []
    solutions = run_sweep(
        points,
        arguments.seconds,
        0,
        None,
        None,
        lambda *_: last_point.append(time.monotonic()),
        print,
    )
    ended, gaps = time.monotonic(), [solution.gap for solution in solutions if solution.plan]
    sizes = (
        len(pickle.dumps(x)) / 1000 for x in (Request(project, project.scenario, 1), solutions[0])
    )
    header(
        "Scenarios",
        "With a plan",
        "Workers",
        "Each",
        "Solving",
        "Exchanging plans",
        "Mean gap",
        "Caller's memory",
        "Sent",
        "Returned",
    )
    row(
        len(points),
        len(gaps),
        core_count(),
        f"{arguments.seconds:g} s",
        f"{last_point[-1] - began:.0f} s",
        f"{ended - last_point[-1]:.0f} s",
        percent(fmean(gaps)),
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB",
        *(f"{size:.0f} kB" for size in sizes),
    )
