"""`python -m benchmarks` compares flexdash with general solvers; see --help for the rest."""

import sys
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

from benchmarks.generator import KINDS

parser = ArgumentParser(prog="python -m benchmarks", description="Run nothing else meanwhile.")
parser.add_argument(
    "name",
    nargs="?",
    default="compare",
    choices=[
        "compare",
        "gaps",
        "lengths",
        "growth",
        "control",
        "slider",
        "classroom",
        "sweep",
        "reading",
        "rota",
    ],
)
parser.add_argument(
    "folders", nargs="*", type=Path, help="cases, or folders of them; default: generated"
)
parser.add_argument("--seconds", type=float, default=10, help="flexdash's time limit")
parser.add_argument("--rivals", type=float, default=60, metavar="SECONDS", help="0 leaves them out")
parser.add_argument(
    "--calendar", action="store_true", help="add holidays, and a tenth of the team on leave"
)
parser.add_argument("--minutes", type=float, default=2, help="how long the classroom lasts")
parser.add_argument(
    "--set", action="append", default=[], metavar="NAME=VALUE", help="a parameter, for every case"
)
parser.add_argument("--seed", type=int, default=0)
parser.add_argument("--seeds", type=int, default=1, help="how many to run, for gaps")
parser.add_argument("--kind", choices=KINDS, default="loose", help="of the generated cases")
parser.add_argument("--tasks", type=int, nargs="+", help="their sizes")
parser.add_argument(
    "--ortools", default=sys.executable, metavar="PYTHON", help="one that has it, for lengths"
)
arguments = parser.parse_args()
import_module(f"benchmarks.{arguments.name}").main(arguments)
