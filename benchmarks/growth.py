"""How time and memory grow with size. Each case runs in a new process."""

import resource
from argparse import Namespace
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.common import cases, header, percent, row, timed_solve
from flexdash.domain.project import Project


def _measure(project: Project, seconds: float) -> list[str]:
    run = timed_solve(project, seconds)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024  # Linux counts in kB
    times = (f"{t:.2f} s" for t in (run.time_to(), run.time_to(gap=0.01), run.seconds))
    return [*times, percent(run.solution.gap), f"{megabytes:.0f} MB"]


def main(arguments: Namespace) -> None:
    header("Case", "Tasks", "People", "First plan", "Gap under 1 %", "Time", "Gap", "Peak memory")
    for name, project, _ in cases(arguments, (50, 100, 200, 500)):
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            figures = process.submit(_measure, project, arguments.seconds).result()
        row(name, len(project.tasks), len(project.actors), *figures)
