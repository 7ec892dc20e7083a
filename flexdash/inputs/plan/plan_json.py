"""Read a plan saved as JSON. Only its form is checked; the audit judges what it says."""

import json
import math
from collections.abc import Iterator
from typing import Any

from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.problems import InputError, Problem
from flexdash.inputs.files.encoding import decode
from flexdash.inputs.findings import Findings
from flexdash.inputs.limits import MAX_TABLE_CELLS, too_many_cells
from flexdash.inputs.reading import Upload
from flexdash.text import Message

PLAN_FORMAT = 1
_SAVE_AGAIN = Message("Save the plan again as JSON.")
_LARGEST = 1e15


def read_plan_json(upload: Upload, findings: Findings) -> Plan:
    document = _parse(upload, findings)
    windows = _entries(document, "tasks", Window, upload.name, findings)
    work = _entries(document, "work", Work, upload.name, findings)
    return Plan(tuple(Window(*x) for x in windows), tuple(Work(*x) for x in work))


def _parse(upload: Upload, findings: Findings) -> dict[str, object]:
    file = upload.name
    text, _ = decode(upload.data, file, findings)
    if text.count(",") > MAX_TABLE_CELLS:
        raise InputError([too_many_cells(file)])
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        what, line = Message("The JSON is damaged or cut short."), getattr(error, "lineno", None)
        raise InputError([Problem(what, _SAVE_AGAIN, file, line)]) from None
    version = document.get("format") if isinstance(document, dict) else None
    if not _fits(version, int) or not isinstance(version, int | float) or version < 1:
        what = Message("This is not a saved plan: it has no format number.")
        raise InputError([Problem(what, _SAVE_AGAIN, file)])
    if version > PLAN_FORMAT:
        what = Message(
            "The plan is in format {found}; this version reads format {known}.",
            found=version, known=PLAN_FORMAT,
        )  # fmt: skip
        raise InputError([Problem(what, Message("Update flexdash."), file)])
    if not isinstance(document.get("tasks"), list):
        raise InputError([Problem(Message("The file holds no plan."), _SAVE_AGAIN, file)])
    return {"work": []} | dict(document)


def _entries(
    document: dict[str, object], key: str, shape: type, file: str, findings: Findings
) -> Iterator[list[Any]]:
    """The values of each sound entry, in the order of the fields of `shape`."""
    listed, fields = document[key], shape.__annotations__
    for index, entry in enumerate(listed if isinstance(listed, list) else [None]):
        values = entry if isinstance(entry, dict) else {}
        bad = [name for name, kind in fields.items() if not _fits(values.get(name), kind)]
        for name in bad:
            what = Message("This field is missing, or of the wrong kind.")
            value = json.dumps(values[name]) if name in values else None
            findings.problem(
                Problem(what, _SAVE_AGAIN, file, None, f"{key}[{index}].{name}", value)
            )
        if not bad:
            yield [kind(values[name]) for name, kind in fields.items()]


def _fits(value: object, kind: type) -> bool:
    if kind is str:
        return isinstance(value, str)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return False
    return abs(value) < _LARGEST and (kind is float or value == math.floor(value))
