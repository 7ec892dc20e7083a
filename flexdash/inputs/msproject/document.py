"""Parse MS Project's XML (MSPDI) safely, and read its fields by type."""

import io
import math
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, time
from typing import TypeVar
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from flexdash.domain.problems import InputError, Problem
from flexdash.inputs.files.cells import one_line, tidy
from flexdash.inputs.findings import Findings, shortened
from flexdash.inputs.limits import MAX_XML_ELEMENTS
from flexdash.inputs.reading import Upload
from flexdash.inputs.values.dates import YEARS
from flexdash.inputs.values.numbers import HOURS_PER_DAY, iso_parts
from flexdash.text import Message

_Value = TypeVar("_Value")

_LARGEST = 1e12
_HOURS_IN = {"hour": 1, "minute": 1 / 60}
_DAYS_IN = {"day": 1, "week": 5, "month": 20, "year": 260}


@dataclass(frozen=True)
class Node:
    """An element. A field that cannot be read is reported, and counts as absent."""

    element: Element
    file: str
    findings: Findings

    def all(self, path: str) -> list["Node"]:
        return [Node(found, self.file, self.findings) for found in self.element.findall(path)]

    def text(self, path: str) -> str:
        return one_line(tidy(self.element.findtext(path) or ""))

    def flag(self, path: str, default: bool = False) -> bool:
        return self.text(path).lower() in ("1", "true") if self.text(path) else default

    def number(self, path: str, default: float = 0) -> float:
        value = self._read(path, _number)
        return default if value is None else value

    def code(self, path: str, default: int = 0) -> int:
        return int(self.number(path, default))

    def hours(self, path: str, day_hours: float = HOURS_PER_DAY) -> float:
        """MS Project writes hours alone. Other programs write P5D for five working days."""
        return self._read(path, lambda text: _hours(text, day_hours)) or 0.0

    def moment(self, path: str) -> datetime | None:
        return self._read(path, _moment)

    def clock(self, path: str, default: time) -> time:
        found = self._read(path, lambda text: time.fromisoformat(re.sub("^24", "00", text)))
        return (default if found is None else found).replace(tzinfo=None)

    @property
    def label(self) -> str:
        return shortened(f"{self.text('ID') or self.text('UID')} {self.text('Name')}".strip())

    def note(self, what: Message) -> None:
        self.findings.change(what, self.file, self.label)

    def refuse(self, path: str) -> None:
        what = Message(
            "This value of {element} {name} cannot be read.",
            element=self.element.tag, name=self.label,
        )  # fmt: skip
        fix = Message("Correct it in MS Project, and save the file as XML again.")
        self.findings.problem(Problem(what, fix, self.file, None, path, self.text(path)))

    def _read(self, path: str, parse: Callable[[str], _Value]) -> _Value | None:
        try:
            return parse(text) if (text := self.text(path)) else None
        except ValueError:
            self.refuse(path)
            return None


def _number(text: str) -> float:
    if not math.isfinite(value := float(text)) or abs(value) > _LARGEST:
        raise ValueError(text)
    return value


def _hours(text: str, day_hours: float) -> float:
    parts = [] if text in ("0", "PT") else iso_parts(text)
    if parts is None:
        raise ValueError(text)
    return max(0, sum(x * (_HOURS_IN.get(unit) or _DAYS_IN[unit] * day_hours) for x, unit in parts))


def _moment(text: str) -> datetime:
    moment = datetime.fromisoformat(text).replace(tzinfo=None)
    if moment.year not in YEARS:
        raise ValueError(text)
    return moment


def parse(upload: Upload, findings: Findings) -> Node:
    fix = Message("In MS Project, choose Save As, then XML Format.")
    try:
        root = _parse_within_limits(upload)
    except DefusedXmlException:
        what = Message("The XML declares a document type or entities, which are not allowed.")
        raise InputError([Problem(what, fix, upload.name)]) from None
    except InputError:
        raise
    except (ParseError, ValueError, LookupError) as error:
        line = error.position[0] if isinstance(error, ParseError) else None
        what = Message("The XML is damaged or cut short.")
        raise InputError([Problem(what, fix, upload.name, line)]) from None
    if root.tag != "Project" or root.find("Tasks") is None:
        raise InputError([Problem(Message("This is not an MS Project file."), fix, upload.name)])
    return Node(root, upload.name, findings)


def _parse_within_limits(upload: Upload) -> Element:
    data = upload.data.lstrip(b" \t\r\n")
    if data.count(b"<") - data.count(b"</") > MAX_XML_ELEMENTS:
        what = Message("The XML has more than {limit} elements.", limit=MAX_XML_ELEMENTS)
        raise InputError([Problem(what, Message("Split the project."), upload.name)])
    element = Element("")
    for _, element in iterparse(io.BytesIO(data), forbid_dtd=True):
        element.tag = sys.intern(element.tag.rpartition("}")[2])
        if element.tag == "TimephasedData":
            element.clear()  # the bulk of a large file, and not needed
    return element
