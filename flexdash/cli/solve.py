"""`flexdash solve`."""

import math
import sys
import time
from argparse import Namespace
from pathlib import Path

from flexdash.analysis import tables
from flexdash.analysis.figures import figures_of
from flexdash.analysis.finish import timing_notes
from flexdash.analysis.rota.alternatives import alternative_notes, alternatives
from flexdash.api.functions import check_effort
from flexdash.cli.terminal import EXIT_CODES, print_columns, read_case, tell
from flexdash.domain.plan import Plan
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.domain.timing import check_usable
from flexdash.export.formats import Handover, format_of
from flexdash.export.plain import plan_json
from flexdash.inputs import read_plan
from flexdash.inputs.project.projects import uploads_at
from flexdash.text import Message, Translator

_REMARK_SECONDS = 2.0


def _cannot_write(path: Path) -> InputError:
    fix = Message("Check that its folder exists and can be written, and that it is not open.")
    return InputError([Problem(Message("This file cannot be written."), fix, str(path))])


def _earlier_plan(path: Path, project: Project, scenario: Scenario) -> Plan:
    reading = read_plan(uploads_at(path), project, scenario)
    if reading.plan is None:
        raise InputError(reading.problems)
    if project.task.keys().isdisjoint(reading.plan.window_of):
        what = Message("This plan has none of the project's tasks.")
        raise InputError([Problem(what, Message("Give a plan of this project."), str(path))])
    return reading.plan


def run(arguments: Namespace, say: Translator) -> int:
    check_effort(arguments.time_limit, arguments.seed, arguments.iterations)
    project, given, say = read_case(arguments, say)
    scenario = given.over(project.scenario)
    check_usable(project, scenario)
    near = _earlier_plan(arguments.near, project, scenario) if arguments.near else None
    formats = {path: format_of(path) for path in arguments.out}
    for path, chosen in formats.items():
        chosen.check(scenario)
        if path.is_dir() or not path.parent.is_dir():
            raise _cannot_write(path)

    from flexdash.solver.solving import solve  # numba is slow to import
    from flexdash.solver.warmup import warms_up_within

    if not warms_up_within(4):
        tell(say("Compiling the solver. This happens once, and takes about a minute."))
    shown, name = -math.inf, "F = " if scenario.goal == "score" else ""

    def progress(solution: Solution) -> None:
        nonlocal shown
        if solution.plan and time.monotonic() > shown + 1:
            shown = time.monotonic()
            tell(f"{name}{say.money(solution.cost)}. {say(solution.quality)}")

    began = time.monotonic()
    solution = solve(
        project,
        scenario,
        time_limit=arguments.time_limit,
        seed=arguments.seed,
        iterations=arguments.iterations,
        near=near,
        on_progress=progress,
    )
    remarks: list[Message] = []
    other = alternatives(solution).get("money")
    # A proof leaves time over. Programs that ask for JSON do not wait for a remark.
    if other and solution.plan and solution.status == "optimal" and not arguments.json:
        left = min(_REMARK_SECONDS, began + arguments.time_limit - time.monotonic())
        cheapest = solve(
            project,
            other,
            time_limit=max(0.0, left),
            iterations=arguments.iterations,
            known_plans=[solution.plan],
        )
        remarks = alternative_notes(solution, {"money": cheapest})
    if arguments.json:
        sys.stdout.write(plan_json(solution).decode())
    elif solution.plan:
        _print_plan(solution, remarks, say)
    if not solution.plan:
        tell(
            *map(
                say, (solution.quality, *solution.reasons, *(fix.advice for fix in solution.fixes))
            )
        )
    handover = Handover(
        {say("Plan"): solution},
        say,
        Path(arguments.project.removeprefix("sample:")).resolve().stem,
        remarks=remarks,
    )
    for path, chosen in formats.items():
        if solution.plan or not chosen.needs_plan:
            try:
                path.write_bytes(chosen.write(handover))
            except OSError:
                raise _cannot_write(path) from None
    return EXIT_CODES[solution.status]


def _print_plan(solution: Solution, remarks: list[Message], say: Translator) -> None:
    print(say(solution.quality), *map(say, (*remarks, *timing_notes(solution))), "", sep="\n")
    print_columns([[say(f.label), f.text(f.of(solution), say)] for f in figures_of([solution])])
    print()
    table = tables.schedule(solution)
    print_columns(
        [table.headings(say), *([say.value(x) for x in row] for row in table.rows)], left=2
    )
