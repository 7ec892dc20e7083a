"""An MS Project file as tables, which are then checked like anyone's own."""

from datetime import date

from flexdash.domain.calendar import Calendar
from flexdash.domain.parameter import WEEKDAYS
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.scenario import Scenario
from flexdash.inputs.findings import Findings
from flexdash.inputs.msproject.calendars import Calendars, WorkPattern
from flexdash.inputs.msproject.document import Changes, Node, parse
from flexdash.inputs.msproject.omissions import note_omissions
from flexdash.inputs.msproject.outline import Outline
from flexdash.inputs.msproject.resources import Resources
from flexdash.inputs.msproject.timing import Timing
from flexdash.inputs.project.writing import Grid, grids_of
from flexdash.inputs.reading import FileReport, Upload
from flexdash.text import Message


def import_msproject(upload: Upload, findings: Findings) -> tuple[dict[str, Grid], Scenario]:
    root, changes = parse(upload, findings), Changes()
    start = _start_date(root)
    calendars = Calendars(root, start, changes)
    scenario = _scenario(root, start, calendars.project)
    timing = Timing(root, Calendar.of(scenario), changes)
    outline = Outline(root, timing, changes)
    team = Resources(root, calendars, start, timing.hours_per_day, changes)
    tasks, loads = outline.tasks, team.loads(outline)
    note_omissions(root, calendars.project_uid, changes)
    for notice in changes.notices(upload.name):
        findings.notice(notice)
    how = Message("MS Project XML, with days of {hours} h", hours=timing.hours_per_day)
    findings.reports.append(FileReport(upload.name, "tasks", how, rows=len(tasks)))
    return grids_of(tasks, loads, team.actors, team.skills.ids, team.absences), scenario


def _start_date(root: Node) -> date:
    starts = filter(None, (task.moment("Start") for task in root.all("Tasks/Task")))
    start = root.moment("StartDate") or min(starts, default=None)
    if start is None:
        what = Message("The project has no start date.")
        fix = Message("Correct it in MS Project, and save the file as XML again.")
        raise InputError([Problem(what, fix, root.file, column="StartDate")])
    return start.date()


def _scenario(root: Node, start: date, pattern: WorkPattern) -> Scenario:
    if not pattern.weekdays:
        what = Message("The project's calendar has no working day.")
        fix = Message("Correct it in MS Project, and save the file as XML again.")
        raise InputError([Problem(what, fix, root.file)])
    values: dict[str, object] = {"start_date": start}
    if pattern.weekdays != WEEKDAYS[:5]:
        values |= {"working_weekdays": pattern.weekdays, "days_per_week": len(pattern.weekdays)}
    if pattern.days_off:
        values["closures"] = pattern.days_off
    return Scenario(**values)
