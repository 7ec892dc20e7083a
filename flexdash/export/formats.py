"""Every file that a plan can be handed over as, by extension."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from pathlib import Path

from flexdash.analysis import tables
from flexdash.analysis.rota.grid import Rota
from flexdash.domain.calendar import NEEDS_START_DATE
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.export.archive import archive, slug
from flexdash.export.msproject import msproject_xml
from flexdash.export.plain import model_file, plan_json, timesheet_csv
from flexdash.inputs import csv_bytes
from flexdash.text import Message, Translator


@dataclass(frozen=True)
class Handover:
    scenarios: Mapping[str, Solution]  # the first is the subject
    say: Translator
    title: str
    day: date | None = None  # with it, every file names its project, its scenario and this day
    agreed: str | None = None  # the name of the agreed baseline, if it is among them
    remarks: Sequence[Message] = ()  # on the subject, from other solves

    @property
    def subject(self) -> Solution:
        return next(iter(self.scenarios.values()))

    @cached_property
    def rota(self) -> Rota:
        return Rota(self.subject)

    @property
    def about(self) -> dict[str, str]:
        """Empty with no `day`, so that a command gives the same bytes on any day."""
        facts = {
            "project": self.title,
            "scenario": next(iter(self.scenarios)),
            "exported": str(self.day),
        }
        return {name: " ".join(text.split()) for name, text in facts.items()} if self.day else {}

    @property
    def caption(self) -> str:
        return " · ".join(self.about.values())

    def file_name(self, extension: str, part: str = "") -> str:
        scenario = next(iter(self.scenarios))
        return file_name(self.title, scenario, self.day or date.today(), extension, part)


def file_name(project: str, scenario: str, day: date, extension: str, part: str = "") -> str:
    parts = map(slug, (project, scenario, part))
    return f"{'_'.join(filter(None, (*parts, day.isoformat())))}.{extension}"


@dataclass(frozen=True)
class Format:
    label: Message
    mime: str
    write: Callable[[Handover], bytes]
    needs_plan: bool = True
    needs_dates: bool = False

    def check(self, scenario: Scenario) -> None:
        """So that a command can refuse before it solves."""
        if self.needs_dates:
            _start_date(scenario)


def _start_date(scenario: Scenario) -> date:
    if scenario.start_date is None:
        raise InputError([Problem(Message("Calendar entries need dates."), NEEDS_START_DATE)])
    return scenario.start_date


def rota_sheets(handover: Handover, people: Sequence[str] | None = None) -> bytes:
    """A sheet for each of these people or, with none given, for each week."""
    from flexdash.export.rota.sheets import sheets

    rota, caption = handover.rota, handover.caption or handover.title
    return sheets(rota, handover.say, caption, rota.weeks if people is None else (), people or ())


def calendar_entries(handover: Handover, people: Sequence[str] | None = None) -> bytes:
    from flexdash.export.rota.calendars import icalendar

    rota, start = handover.rota, _start_date(handover.subject.scenario)
    people = rota.workers if people is None else people
    return icalendar(rota, people, handover.say, handover.title, handover.day or start)


def _hand_outs(handover: Handover) -> bytes:
    say, people = handover.say, handover.rota.workers
    files = {
        (say("Weekly sheets"), "html"): rota_sheets(handover),
        (say("Personal sheets"), "html"): rota_sheets(handover, people),
    }
    for name in people if handover.subject.scenario.start_date else ():
        files[f"{say('Calendar')} {name}", "ics"] = calendar_entries(handover, [name])
    return archive(files)


def _report(handover: Handover) -> bytes:
    from flexdash.export.report import html_report  # the chart libraries are slow to import

    return html_report(
        handover.scenarios, handover.say, handover.title, handover.agreed, handover.remarks
    )


def _workbook(handover: Handover) -> bytes:
    from flexdash.export.workbook import workbook

    (name, subject), *others = handover.scenarios.items()
    return workbook({handover.caption or name: subject, **dict(others)}, handover.say)


def _timesheet(handover: Handover) -> bytes:
    if not handover.about:
        return timesheet_csv(handover.subject)
    table, about = tables.timesheet(handover.subject), handover.about
    return csv_bytes([*table.columns, *about], [[*row, *about.values()] for row in table.rows])


def _json(handover: Handover) -> bytes:
    record = plan_json(handover.subject)
    if not handover.about:
        return record
    return json.dumps(handover.about | json.loads(record), indent=1).encode() + b"\n"


def _model(extension: str, comment: str, handover: Handover) -> bytes:
    head = f"{comment} {handover.caption}\n" if handover.day else ""
    return head.encode() + model_file(handover.subject, extension)


XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
FORMATS = {
    "html": Format(Message("Report (HTML)"), "text/html", _report),
    "xlsx": Format(Message("Workbook (Excel)"), XLSX, _workbook),
    "csv": Format(Message("Timesheet (CSV)"), "text/csv", _timesheet),
    "zip": Format(Message("All hand-outs (ZIP)"), "application/zip", _hand_outs),
    "ics": Format(Message("Calendar (ICS)"), "text/calendar", calendar_entries, needs_dates=True),
    "xml": Format(
        Message("MS Project (XML)"),
        "application/xml",
        lambda h: msproject_xml(h.subject, h.caption or h.title),
    ),
    "json": Format(Message("Plan (JSON)"), "application/json", _json, False),
    "lp": Format(Message("Model (LP)"), "text/plain", partial(_model, "lp", "\\"), False),
    "mps": Format(Message("Model (MPS)"), "text/plain", partial(_model, "mps", "*"), False),
}


def format_of(path: Path) -> Format:
    if found := FORMATS.get(path.suffix.lower().removeprefix(".")):
        return found
    fix = Message("Give one of: {choices}.", choices=", ".join(f".{name}" for name in FORMATS))
    raise InputError(
        [Problem(Message("The file's extension names no known format."), fix, str(path))]
    )
