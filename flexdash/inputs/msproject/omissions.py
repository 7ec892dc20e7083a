"""Name what an MS Project file holds that the model has no place for."""

from collections.abc import Callable

from flexdash.inputs.msproject.document import Changes, Node
from flexdash.text import Message

_Check = tuple[Callable[[Node], object], Message]


def _has_extras(node: Node) -> bool:
    tags = ("Notes", "Baseline", "ExtendedAttribute", "OutlineCode", "HyperlinkAddress")
    return any(node.all(tag) for tag in tags)


_EXTRAS = _has_extras, Message("Notes, baselines, hyperlinks and custom fields were left out.")
_TASK_CHECKS: tuple[_Check, ...] = (
    (
        lambda task: task.flag("Manual"),
        Message("Manually scheduled tasks keep their duration, but not their dates."),
    ),
    (
        lambda task: task.number("PercentComplete") or task.text("ActualStart"),
        Message("Progress was left out: these tasks are planned in full."),
    ),
    (
        lambda task: task.number("LevelingDelay"),
        Message("Levelling delays were left out."),
    ),
    (
        lambda task: task.number("FixedCost"),
        Message("Fixed costs were left out."),
    ),
    (
        lambda task: task.flag("IsSubproject"),
        Message("Subprojects saved in other files were not opened."),
    ),
    _EXTRAS,
)
_RESOURCE_CHECKS: tuple[_Check, ...] = (
    (
        lambda x: x.number("OvertimeRate") or x.number("CostPerUse") or x.all("Rates/Rate")[1:],
        Message("Overtime rates, costs per use and further rate tables were left out."),
    ),
    _EXTRAS,
)


def note_omissions(root: Node, calendar_uid: str, changes: Changes) -> None:
    tasks = [task for task in root.all("Tasks/Task") if task.text("UID") != "0"]
    for nodes, checks in (
        (tasks, _TASK_CHECKS),
        (root.all("Resources/Resource"), _RESOURCE_CHECKS),
    ):
        for applies, what in checks:
            for node in filter(applies, nodes):
                changes.add(what, node.label)
    for task in tasks:
        if task.text("CalendarUID") not in ("", "-1", calendar_uid):
            changes.add(Message("Tasks follow the project's calendar, not their own."), task.label)
    if not root.flag("ScheduleFromStart", True):
        changes.add(Message("The project is planned from its start, not back from its finish."))
    if root.all("Assignments/Assignment") and root.all("Resources/Resource/Name"):
        what = Message(
            "Assigned work became loads by skill; who does it, and when, is planned anew."
        )
        changes.add(what)
    changes.add(
        Message(
            "Durations are fixed, each actor has one skill, and limits on hours are this "
            "program's. Widen them in the tables to give the plan room."
        )
    )
