"""How long a planner's list takes to read, from its bytes to a validated project."""

import io
import random
import time
from argparse import Namespace
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from multiprocessing import get_context
from statistics import median

import xlsxwriter

from benchmarks.common import header, row
from flexdash.inputs import Upload, csv_bytes, read_project

COLUMNS = (
    "ID", "Task Name", "Outline Level", "Duration", "Start", "Predecessors", "Resource Names",
    "Work", "Fixed Cost",
)  # fmt: skip
RESOURCES = [("Resource Name", "Max. Units", "Std. Rate")]
RESOURCES += [(f"Trade {n}", "300%", f"£{30 + n}/hr") for n in range(30)]
RUNS = 5


def task_rows(count: int, seed: int) -> list[tuple]:
    """Invented: phases of 20 tasks, with lags, parts of a day and two trades on each task."""
    chance, rows, ids = random.Random(seed), [], []
    for n in range(count):
        if n % 20 == 0:
            rows.append((len(rows) + 1, f"Area {n // 20}", 1, *[""] * 6))
        before = chance.sample(ids[-60:], min(len(ids), 2))
        links = ",".join(f"{x}{chance.choice(['', '', 'SS+1 day', 'FS+4 hrs'])}" for x in before)
        hours, (first, second) = chance.choice([4, 8, 12, 24, 40]), chance.sample(range(30), 2)
        start = date(2027, 3, 1) + timedelta(weeks=n // 40)
        ids.append(len(rows) + 1)
        rows.append((
            ids[-1], f"Task {n}", 2, f"{hours / 8:g} days", start, links,
            f"Trade {first}[200%],Trade {second}", f"{3 * hours} hrs", chance.randrange(900),
        ))  # fmt: skip
    return rows


def workbook(rows: list[tuple]) -> bytes:
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "d/m/yy"}) as book:
        for title, table in (("Tasks", [COLUMNS, *rows]), ("Resources", RESOURCES)):
            sheet = book.add_worksheet(title)
            for number, cells in enumerate(table):
                sheet.write_row(number, 0, cells)
    return out.getvalue()


def _seconds(uploads: list[Upload], count: int) -> float:
    began = time.monotonic()
    project = read_project(uploads).require_project()
    taken = time.monotonic() - began
    assert (len(project.tasks), len(project.loads)) == (count, 2 * count)
    return taken


def main(arguments: Namespace) -> None:
    header("Tasks", "Format", "Median", "Worst")
    for count in arguments.tasks or (2000,):
        rows = task_rows(count, arguments.seed)
        forms = {
            "CSV": [
                Upload("tasks.csv", csv_bytes(COLUMNS, rows)),
                Upload("resources.csv", csv_bytes(RESOURCES[0], RESOURCES[1:])),
            ],
            ".xlsx": [Upload("plan.xlsx", workbook(rows))],
        }
        for name, uploads in forms.items():
            # A new process each time, since the readers cache what they have parsed.
            with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
                times = [pool.submit(_seconds, uploads, count).result() for _ in range(RUNS)]
            row(count, name, f"{median(times):.2f} s", f"{max(times):.2f} s")
