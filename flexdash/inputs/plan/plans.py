"""Read a user's own plan: saved JSON, a schedule, a timesheet, or both tables."""

from collections.abc import Mapping, Sequence

from flexdash.domain.plan import Plan
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.inputs.files.cells import Sheet
from flexdash.inputs.files.unpack import unpack
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.columns import make_table
from flexdash.inputs.layout.kinds import PLAN_KINDS
from flexdash.inputs.layout.recognise import recognise
from flexdash.inputs.plan.plan_json import read_plan_json
from flexdash.inputs.plan.plan_tables import PlanTables
from flexdash.inputs.plan.windows import infer_windows
from flexdash.inputs.reading import PlanReading, Upload
from flexdash.text import Message

_WHAT_TO_GIVE = Message(
    "Give one plan saved as JSON, or a schedule (task, start, duration), "
    "or a timesheet (actor, task, skill, day, hours), or both tables."
)


def read_plan(
    uploads: Sequence[Upload],
    project: Project,
    scenario: Scenario,
    answers: Mapping[str, str] | None = None,
) -> PlanReading:
    """A plan that breaks rules is read as it is, for the audit to judge."""
    findings, plan = Findings(answers), None
    contents = unpack(uploads, findings)
    extra = [upload.name for upload in contents.xml + contents.toml + contents.json[1:]]
    for file in extra + ([sheet.file for sheet in contents.sheets[:1]] if contents.json else []):
        what = Message("This file cannot be read as part of the plan.")
        findings.problem(Problem(what, _WHAT_TO_GIVE, file))
    with findings.catching():
        if contents.json:
            plan = read_plan_json(contents.json[0], findings)
            plan = plan and _without_phase_marks(plan, project)
        else:
            plan = _from_sheets(contents.sheets, project, scenario, findings)
    return findings.plan_reading(plan)


def _without_phase_marks(plan: Plan, project: Project) -> Plan:
    """Plans saved in format 1 may hold milestones, such as “4.start”, for MS Project's
    summaries."""
    kept = (
        window
        for window in plan.windows
        if window.duration
        or window.task in project.task
        or not window.task.endswith((".start", ".end"))
    )
    return Plan(tuple(kept), plan.work)


def _from_sheets(
    sheets: list[Sheet], project: Project, scenario: Scenario, findings: Findings
) -> Plan | None:
    # An exported workbook has many sheets about the plan; two of them are the plan.
    titled = [s for s in sheets if s.bundled and any(k.is_titled(s.title) for k in PLAN_KINDS)]
    if len(titled) >= len(PLAN_KINDS):
        sheets = [sheet for sheet in sheets if sheet in titled or not sheet.bundled]
    claims = recognise(sheets, PLAN_KINDS, findings).items()
    tables = {name: x and make_table(x.sheet, x.layout, findings) for name, x in claims}
    if not tables and not findings.problem_count:
        raise InputError([Problem(Message("No schedule or timesheet was found."), _WHAT_TO_GIVE)])
    reader = PlanTables(project, scenario)
    schedule, timesheet = tables.get("schedule"), tables.get("timesheet")
    windows = reader.windows(schedule) if schedule else ()
    work = reader.work(timesheet) if timesheet else ()
    if findings.problem_count:
        return None
    if timesheet and not schedule:
        if not work:
            what = Message("The timesheet holds no hours.")
            raise InputError([Problem(what, _WHAT_TO_GIVE, timesheet.sheet.file)])
        windows = infer_windows(project, scenario, work)
        what = Message(
            "With no schedule, each task runs from its first to its last worked day, widened to "
            "suit its minimum duration and links. Tasks with no hours are at their earliest."
        )
        fix = Message("Add a schedule to set the dates yourself.")
        findings.notice(Problem(what, fix, timesheet.sheet.file))
    return Plan(windows, work)
