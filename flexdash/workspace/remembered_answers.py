"""Answers about a file, kept for its next version, which is known by its headers."""

import msgspec

from flexdash.inputs import Reading

_KEPT = 20
_ALIKE = 0.7


class _Entry(msgspec.Struct):
    marks: frozenset[str]
    answers: dict[str, str]


def marks_of(reading: Reading) -> frozenset[str]:
    """An MS Project file has no headers, so the names of its tasks stand in."""
    headers = {
        x.header for report in reading.reports if report.table == "tasks" for x in report.columns
    }
    names = {task.name for task in reading.draft.tasks[:200]} if reading.draft else set()
    return frozenset(headers or names)


def are_alike(one: frozenset[str], other: frozenset[str]) -> bool:
    return bool(one) and len(one & other) >= _ALIKE * len(one | other)


def _entries(stored: bytes | None) -> list[_Entry]:
    try:
        return msgspec.json.decode(stored or b"[]", type=list[_Entry])
    except msgspec.DecodeError:
        return []


def recalled(stored: bytes | None, marks: frozenset[str]) -> dict[str, str]:
    return next((x.answers for x in _entries(stored) if are_alike(x.marks, marks)), {})


def with_answers(stored: bytes | None, marks: frozenset[str], answers: dict[str, str]) -> bytes:
    """Mended cells are not kept: in the next version, rows will have moved."""
    lasting = {key: answer for key, answer in answers.items() if not key.startswith("cell.")}
    others = [entry for entry in _entries(stored) if not are_alike(entry.marks, marks)]
    return msgspec.json.encode([_Entry(marks, lasting), *others][:_KEPT])
