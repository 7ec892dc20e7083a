"""MS Project's tasks as the lines of a list."""

from functools import partial

from flexdash.domain.limits import MAX_DAYS, MAX_TASKS
from flexdash.domain.problems import InputError, Problem
from flexdash.inputs.limits import MAX_NAME_LENGTH, MAX_OUTLINE_DEPTH
from flexdash.inputs.msproject import codes
from flexdash.inputs.msproject.document import Node
from flexdash.inputs.task_list.model import Limit, Line, Progress
from flexdash.inputs.values.links import Dependency
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import Span
from flexdash.text import Message


def is_whole_project(node: Node) -> bool:
    """The summary that MS Project keeps above all tasks."""
    return node.code("OutlineLevel", 1) == 0 and "0" in (node.text("UID"), node.text("ID"))


def read_lines(root: Node, day_hours: float) -> dict[str, Line]:
    """The active tasks and summaries, by UID."""
    lines: dict[str, Line] = {}
    nodes: dict[str, Node] = {}
    ids, above = Names("task"), list[tuple[int, Line]]()
    for node in sorted(root.all("Tasks/Task"), key=lambda task: task.number("ID")):
        level, uid = node.code("OutlineLevel", 1), node.text("UID")
        if node.flag("IsNull") or is_whole_project(node):
            continue
        while above and above[-1][0] >= level:
            above.pop()
        if not node.flag("Active", True) or node.flag("ExternalTask"):
            node.note(Message("Inactive and external tasks were left out."))
            continue
        if len(lines) >= 2 * MAX_TASKS:
            what = Message("A project has at most {limit} tasks.", limit=MAX_TASKS)
            raise InputError([Problem(what, Message("Split the project."), root.file)])
        if uid in lines or not uid or len(above) > MAX_OUTLINE_DEPTH:
            node.refuse("OutlineLevel" if len(above) > MAX_OUTLINE_DEPTH else "UID")
            continue
        nodes[uid], lines[uid] = (
            node,
            _line(node, ids.declare_new(node.text("ID") or uid), day_hours),
        )
        lines[uid].parent = above[-1][1] if above else None
        above.append((level, lines[uid]))
    for uid, node in nodes.items():
        lines[uid].links = [
            x for link in node.all("PredecessorLink") for x in _link(link, node, lines)
        ]
    return lines


def _refuse(node: Node, column: str, what: Message, fix: Message) -> None:
    what = Message("{place}: {text}", place=node.label, text=what)
    node.findings.problem(Problem(what, fix, node.file))


def _span(hours: float, form: int) -> Span:
    is_elapsed = hours and form % codes.ESTIMATED in codes.ELAPSED_FORMATS
    return Span(hours / 24, "elapsed") if is_elapsed else Span(hours, "hour")


def _line(node: Node, name: str, day_hours: float) -> Line:
    line = Line(name, node.text("Name")[:MAX_NAME_LENGTH].strip(), partial(_refuse, node))
    is_manual, form = node.flag("Manual"), node.code("DurationFormat")
    line.start, line.finish = (
        node.moment(end) or node.moment(f"Manual{end}") for end in ("Start", "Finish")
    )
    is_elapsed = form % codes.ESTIMATED in codes.ELAPSED_FORMATS
    hours = node.hours("Duration", 24 if is_elapsed else day_hours)
    if hours > 24 * MAX_DAYS:
        node.refuse("Duration")
    elif node.text("Duration") or node.flag("Milestone") or not (line.start and line.finish):
        line.duration = _span(hours, form)
    kind, moment = node.code("ConstraintType"), node.moment("ConstraintDate")
    if not is_manual:
        is_moved = kind == codes.AS_LATE_AS_POSSIBLE or node.number("LevelingDelay")
        line.start_origin = "other" if is_moved else "links"
    # MS Project pays no heed to the constraint of a manual task that has dates.
    if moment and kind in codes.LIMIT_KINDS and not (is_manual and line.start):
        line.limits.append(Limit(codes.LIMIT_KINDS[kind], moment))
    if deadline := node.moment("Deadline"):
        line.limits.append(Limit("finish_by", deadline))
    line.fixed_cost = node.number("FixedCost") / codes.CENTS
    share, began = min(1, node.number("PercentComplete") / 100), node.moment("ActualStart")
    if share > 0 or began:
        line.progress = Progress(
            max(0, share),
            began,
            node.moment("ActualFinish") if share == 1 or not node.text("PercentComplete") else None,
        )
    return line


def _link(link: Node, node: Node, lines: dict[str, Line]) -> list[Dependency]:
    other, kind = lines.get(link.text("PredecessorUID")), link.code("Type", 1)
    if other is None or link.flag("CrossProject"):
        node.note(Message("Links from inactive, external or missing tasks were left out."))
        return []
    if not 0 <= kind < len(codes.LINK_KINDS):
        link.refuse("Type")
        return []
    amount, form = link.number("LinkLag"), link.code("LagFormat")
    if amount and form % codes.ESTIMATED in codes.PERCENT_FORMATS:
        return [Dependency(other.id, codes.LINK_KINDS[kind], Span(amount / 100, "share"))]
    return [
        Dependency(other.id, codes.LINK_KINDS[kind], _span(amount / codes.LAG_UNITS_PER_HOUR, form))
    ]
