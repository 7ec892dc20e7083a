"""Name what an MS Project file holds that the model has no place for."""

from collections.abc import Callable

from flexdash.inputs.msproject.codes import AS_LATE_AS_POSSIBLE
from flexdash.inputs.msproject.document import Node
from flexdash.text import Message

_Check = tuple[Callable[[Node], object], Message]

_TASK_CHECKS: tuple[_Check, ...] = (
    (lambda task: task.number("LevelingDelay"), Message("Levelling delays were left out.")),
    (
        lambda task: task.code("ConstraintType") == AS_LATE_AS_POSSIBLE,
        Message("“As late as possible” was left out."),
    ),
    (
        lambda task: task.text("Deadline"),
        Message("Deadlines, which only warn in MS Project, must be met here."),
    ),
    (
        lambda task: task.flag("IsSubproject"),
        Message("Subprojects saved in other files were not opened."),
    ),
)
_RESOURCE_CHECKS: tuple[_Check, ...] = (
    (
        lambda x: (
            x.number("OvertimeRate")
            or len({r.number("StandardRate") for r in x.all("Rates/Rate")} - {0}) > 1
        ),
        Message("Overtime rates and further rate tables were left out."),
    ),
)


def note_omissions(root: Node, calendar_uid: str) -> None:
    tasks = [task for task in root.all("Tasks/Task") if task.text("UID") != "0"]
    resources = root.all("Resources/Resource")
    for nodes, checks in ((tasks, _TASK_CHECKS), (resources, _RESOURCE_CHECKS)):
        for applies, what in checks:
            for node in filter(applies, nodes):
                node.note(what)
    for task in tasks:
        if task.text("CalendarUID") not in ("", "-1", calendar_uid):
            task.note(Message("Tasks follow the project's calendar, not their own."))
    extras = ("Notes", "Baseline", "ExtendedAttribute", "OutlineCode", "HyperlinkAddress")
    if any(node.all(tag) for node in tasks + resources for tag in extras):
        what = Message("Notes, baselines, hyperlinks and custom fields were left out.")
        root.findings.change(what, root.file)
    if not root.flag("ScheduleFromStart", True):
        what = Message("The project is planned from its start, not back from its finish.")
        root.findings.change(what, root.file)
