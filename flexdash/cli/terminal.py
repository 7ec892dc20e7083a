"""What the commands share: exit codes, reading arguments, and printing."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence

from flexdash.analysis.totals import totals
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.text import Message, Translator
from flexdash.workspace.sources import reading_of

VIOLATIONS, BAD_INPUT, INFEASIBLE, NOT_FOUND, FAILED, INTERRUPTED = 1, 2, 3, 4, 70, 130
EXIT_CODES = {"optimal": 0, "feasible": 0, "infeasible": INFEASIBLE, "unknown": NOT_FOUND}


def tell(*lines: str) -> None:
    """Progress and warnings. Only results go to standard output."""
    for line in lines:
        print(line, file=sys.stderr, flush=True)


def assignments(texts: Iterable[str]) -> list[tuple[str, str]]:
    pairs = [text.partition("=") for text in texts]
    what, fix = (
        Message("A setting lacks its “=”."),
        Message("Write it as NAME=VALUE, such as beta=3."),
    )
    if problems := [Problem(what, fix, value=name) for name, equals, _ in pairs if not equals]:
        raise InputError(problems)
    return [(name.strip(), value) for name, _, value in pairs]


def read_case(arguments: Namespace, say: Translator) -> tuple[Project, Scenario, Translator]:
    """The project, the values given with --set alone, and a translator with its currency.

    Faults in the first two are reported together.
    """
    problems: list[Problem] = []
    given = Scenario()
    try:
        given = Scenario(**dict(assignments(arguments.set)))
    except InputError as error:
        problems += [Problem(p.what, p.fix, "--set", value=p.value) for p in error.problems]
    try:
        answers = dict(assignments(arguments.answer))
        reading, notices = reading_of(arguments.project, given.over, answers)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    tell(*(notice.describe(say) for notice in notices))
    project = reading.require_project()
    say = Translator(say.language, arguments.currency or project.currency or say.currency)
    if reading.is_converted:
        found = totals(project, given.over(project.scenario), reading.links_read, say).items()
        tell(" · ".join(say("{place}: {text}", place=name, text=text) for name, text in found))
    return project, given, say


def print_columns(rows: Sequence[Sequence[str]], left: int = 1) -> None:
    """The first `left` columns are text; the rest are aligned as numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            c.ljust(w) if i < left else c.rjust(w)
            for i, (c, w) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())
