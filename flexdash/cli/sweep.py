"""`flexdash sweep`."""

import csv
import sys
from argparse import Namespace

from flexdash.analysis.figures import headline_rows
from flexdash.analysis.sweeps import grid
from flexdash.api.functions import check_effort
from flexdash.cli.terminal import EXIT_CODES, assignments, print_columns, read_case, tell
from flexdash.domain.problems import InputError, Problem
from flexdash.export.plain import sweep_rows
from flexdash.jobs.resumable_sweep import run_sweep
from flexdash.text import Message, Translator
from flexdash.workspace.store import default_store


def run(arguments: Namespace, say: Translator) -> int:
    check_effort(arguments.time_limit, arguments.seed)
    project, given, say = read_case(arguments, say)
    vary: dict[str, list[str]] = {}
    for name, values in assignments(arguments.vary):
        if name in vary:
            raise InputError(
                [Problem(Message("“{name}” is listed twice.", name=name), file="--vary")]
            )
        vary[name] = values.split(",")
    points = grid(project, given.over(project.scenario), vary)
    solutions = run_sweep(
        points,
        arguments.time_limit,
        arguments.seed,
        arguments.cluster,
        default_store(),
        on_point=lambda done, total: tell(say("{done} of {total} solved", done=done, total=total)),
        on_warning=lambda problem: tell(problem.describe(say)),
    )
    if arguments.csv:
        header, rows = sweep_rows(points, solutions)
        csv.writer(sys.stdout, lineterminator="\n").writerows([header, *rows])
    else:
        print_columns(headline_rows([say(point.label) for point in points], solutions, say))
    codes = {EXIT_CODES[solution.status] for solution in solutions}
    return 0 if 0 in codes else max(codes)
