"""The command line's grammar."""

from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path

from flexdash.cli import app, check, solve, sweep
from flexdash.domain.scenario import PARAMETERS
from flexdash.export.formats import FORMATS
from flexdash.installed import VERSION
from flexdash.jobs.request import DEFAULT_SECONDS
from flexdash.jobs.resumable_sweep import SWEEP_SECONDS
from flexdash.text import LANGUAGES

_PROJECT = "a list of tasks, a workbook, a folder, a zip, MS Project XML, or sample:workshop"
_EXIT_CODES = (
    "exit codes: 0 a plan, 1 violations, 2 bad input, 3 proven infeasible, 4 none found in time"
)


def _parameters() -> str:
    lines = (
        f"  {name:<23}{p.title}; default {p.shown(p.default)}" for name, p in PARAMETERS.items()
    )
    return "\n".join(["parameters for --set and --vary:", *lines, "", _EXIT_CODES])


def _add_answers(command: ArgumentParser) -> None:
    purpose = "settle a doubt about a file; the choices are printed with the question"
    command.add_argument(
        "--answer", action="append", default=[], metavar="QUESTION=CHOICE", help=purpose
    )


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="flexdash",
        epilog=_EXIT_CODES,
        allow_abbrev=False,
        description="Find a project's best legal plan. With no command, open the dashboard.",
    )
    top.add_argument("--version", action="version", version=f"flexdash {VERSION}")
    top.set_defaults(language="en")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    command = commands.add_parser("app", help="open the dashboard", allow_abbrev=False)
    command.add_argument("project", nargs="?", metavar="PROJECT", help=_PROJECT)
    command.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next free")
    command.set_defaults(run=app.run)
    _add_answers(command)

    def on_project(name: str, purpose: str) -> ArgumentParser:
        command = commands.add_parser(
            name,
            help=purpose,
            description=purpose,
            epilog=_parameters(),
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        command.add_argument("project", metavar="PROJECT", help=_PROJECT)
        command.add_argument(
            "--set", action="append", default=[], metavar="NAME=VALUE", help="set a parameter"
        )
        _add_answers(command)
        command.add_argument("--language", choices=LANGUAGES, default="en")
        command.add_argument(
            "--currency", type=str.upper, metavar="CODE", help="default: the files' own, or EUR"
        )
        return command

    def add_effort(command: ArgumentParser, seconds: float) -> None:
        command.add_argument(
            "--time-limit",
            type=float,
            default=seconds,
            metavar="SECONDS",
            help=f"per scenario; default: {seconds:g}",
        )
        command.add_argument("--seed", type=int, default=0, metavar="N")

    command = on_project("solve", "find the best plan")
    add_effort(command, DEFAULT_SECONDS)
    command.add_argument(
        "--iterations",
        type=int,
        metavar="N",
        help="search steps in place of a time limit: repeatable",
    )
    command.add_argument(
        "--near", type=Path, metavar="PLAN.json", help="change as little as possible from this plan"
    )
    command.add_argument("--json", action="store_true", help="print the plan as JSON")
    extensions = " ".join(f".{name}" for name in FORMATS)
    command.add_argument(
        "--out", type=Path, action="append", default=[], metavar="FILE", help=f"write {extensions}"
    )
    command.set_defaults(run=solve.run)

    command = on_project("check", "validate a project; with a plan, audit and price it")
    command.add_argument(
        "plan", nargs="*", type=Path, metavar="PLAN", help="plan JSON, a schedule or a timesheet"
    )
    command.set_defaults(run=check.run)

    command = on_project("sweep", "solve every combination of some parameters")
    add_effort(command, SWEEP_SECONDS)
    command.add_argument("--vary", action="append", required=True, metavar="NAME=V1,V2,...")
    command.add_argument("--csv", action="store_true", help="print the rows as CSV")
    command.add_argument("--cluster", metavar="ADDRESS", help="a Dask scheduler to run on")
    command.set_defaults(run=sweep.run)
    return top
