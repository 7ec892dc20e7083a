"""An MS Project file as a list of tasks, with the calendar that it is on."""

from datetime import date, timedelta
from statistics import fmean

from flexdash.domain.parameter import WEEKDAYS
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.scenario import Scenario
from flexdash.inputs.findings import Findings
from flexdash.inputs.msproject.calendars import Calendars, WorkPattern
from flexdash.inputs.msproject.codes import CENTS
from flexdash.inputs.msproject.document import Node, parse
from flexdash.inputs.msproject.omissions import note_omissions
from flexdash.inputs.msproject.resources import read_resources
from flexdash.inputs.msproject.tasks import is_whole_project, read_lines
from flexdash.inputs.reading import FileReport, Upload
from flexdash.inputs.task_list.clock import USUAL_SHIFTS, hours_in
from flexdash.inputs.task_list.model import Shifts, TaskList
from flexdash.inputs.values.currencies import currency_named, is_currency_code
from flexdash.text import Message

_LONGEST_WAIT = timedelta(weeks=26)  # a start further back is left over from a template
_SAVE_AGAIN = Message("Correct it in MS Project, and save the file as XML again.")


def import_msproject(upload: Upload, findings: Findings) -> tuple[TaskList, Scenario]:
    root = parse(upload, findings)
    start = _start_date(root)
    calendars = Calendars(root, start)
    scenario = _scenario(root, start, calendars.project)
    shifts = calendars.project.shifts or {0: _usual_shifts(root)}
    day_hours = round(fmean(map(hours_in, shifts.values())), 6)
    if not calendars.project.shifts:
        day_hours = max(1, root.number("MinutesPerDay") or 480) / 60
    lines = read_lines(root, day_hours)
    if not lines:
        raise InputError([Problem(Message("There are no tasks."), _SAVE_AGAIN, root.file)])
    for whole in filter(is_whole_project, root.all("Tasks/Task")):
        next(iter(lines.values())).fixed_cost += whole.number("FixedCost") / CENTS
    listing = TaskList(
        upload.name,
        list(lines.values()),
        read_resources(root, lines, calendars, start, day_hours),
        day_hours=day_hours,
        shifts=shifts,
        finish=root.moment("FinishDate"),
        status_date=root.moment("StatusDate"),
        swaps_people=True,
    )
    note_omissions(root, calendars.project_uid)
    findings.currencies.append(_currency(root))
    how = Message("MS Project XML, with days of {hours} h", hours=day_hours)
    findings.reports.append(FileReport(upload.name, "tasks", how, rows=len(lines)))
    return listing, scenario


def _start_date(root: Node) -> date:
    """The project's, or that of a task which the planner put before it."""
    tasks = [x for x in root.all("Tasks/Task") if x.flag("Active", True) and not x.flag("IsNull")]
    tasks = [task for task in tasks if not is_whole_project(task)]
    starts = (task.moment(tag) for task in tasks for tag in ("Start", "ActualStart"))
    first, stated = min(filter(None, starts), default=None), root.moment("StartDate")
    start = min(filter(None, (first, stated)), default=None)
    if first and stated and first - stated > _LONGEST_WAIT and all(x.text("Start") for x in tasks):
        what = Message("The project starts with its first task, not on {date}.", date=stated.date())
        root.findings.change(what, root.file)
        start = first
    if start is None:
        what = Message("The project has no start date.")
        raise InputError([Problem(what, _SAVE_AGAIN, root.file, column="StartDate")])
    return start.date()


def _usual_shifts(root: Node) -> Shifts:
    """For a calendar that lists no working times."""
    opens = root.clock("DefaultStartTime", USUAL_SHIFTS[0][0])
    closes = root.clock("DefaultFinishTime", USUAL_SHIFTS[-1][1])
    is_usual = (opens, closes) == (USUAL_SHIFTS[0][0], USUAL_SHIFTS[-1][1])
    return USUAL_SHIFTS if is_usual or closes <= opens else ((opens, closes),)


def _currency(root: Node) -> str:
    """The code often stays USD when the planner types another symbol."""
    code, shown = root.text("CurrencyCode").upper(), currency_named(root.text("CurrencySymbol"))
    return code if is_currency_code(code) and (code != "USD" or not shown) else shown


def _scenario(root: Node, start: date, pattern: WorkPattern) -> Scenario:
    if not pattern.weekdays:
        what = Message("The project's calendar has no working day.")
        raise InputError([Problem(what, _SAVE_AGAIN, root.file)])
    values: dict[str, object] = {"start_date": start}
    if pattern.weekdays != WEEKDAYS[:5]:
        values |= {"working_weekdays": pattern.weekdays, "days_per_week": len(pattern.weekdays)}
    if pattern.days_off:
        values["closures"] = pattern.days_off
    if pattern.extra_days:
        values["extra_working_days"] = pattern.extra_days
    return Scenario(**values)
