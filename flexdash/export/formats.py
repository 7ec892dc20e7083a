"""Every file that a plan can be handed over as, by extension."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.solution import Solution
from flexdash.export.msproject import msproject_xml
from flexdash.export.plain import model_file, plan_json, timesheet_csv
from flexdash.text import Message, Translator


@dataclass(frozen=True)
class Handover:
    scenarios: Mapping[str, Solution]  # the first is the subject
    say: Translator
    title: str

    @property
    def subject(self) -> Solution:
        return next(iter(self.scenarios.values()))


@dataclass(frozen=True)
class Format:
    label: Message
    mime: str
    write: Callable[[Handover], bytes]
    needs_plan: bool = True


def _report(handover: Handover) -> bytes:
    from flexdash.export.report import html_report  # the chart libraries are slow to import

    return html_report(handover.scenarios, handover.say, handover.title)


def _workbook(handover: Handover) -> bytes:
    from flexdash.export.workbook import workbook

    return workbook(handover.scenarios, handover.say)


XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
FORMATS = {
    "html": Format(Message("Report (HTML)"), "text/html", _report),
    "xlsx": Format(Message("Workbook (Excel)"), XLSX, _workbook),
    "csv": Format(Message("Timesheet (CSV)"), "text/csv", lambda h: timesheet_csv(h.subject)),
    "xml": Format(
        Message("MS Project (XML)"), "application/xml", lambda h: msproject_xml(h.subject, h.title)
    ),
    "json": Format(
        Message("Plan (JSON)"), "application/json", lambda h: plan_json(h.subject), False
    ),
    "lp": Format(Message("Model (LP)"), "text/plain", lambda h: model_file(h.subject, "lp"), False),
    "mps": Format(
        Message("Model (MPS)"), "text/plain", lambda h: model_file(h.subject, "mps"), False
    ),
}


def format_of(path: Path) -> Format:
    if found := FORMATS.get(path.suffix.lower().removeprefix(".")):
        return found
    fix = Message("Give one of: {choices}.", choices=", ".join(f".{name}" for name in FORMATS))
    raise InputError(
        [Problem(Message("The file's extension names no known format."), fix, str(path))]
    )
