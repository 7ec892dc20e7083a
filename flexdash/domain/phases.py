"""A project's tasks under the phases that group them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from flexdash.domain.plan import Plan, Window
from flexdash.domain.project import PHASE_SEPARATOR, Task

_DEEPEST = 50


@dataclass(eq=False)
class Phase:
    path: str  # as `Task.phase` writes it
    name: str
    depth: int  # from 0
    parts: "list[Phase | Task]" = field(default_factory=list)
    tasks: list[Task] = field(default_factory=list)  # at any depth

    def window(self, plan: Plan) -> Window:
        """From its first start to its last finish."""
        windows = [plan.window_of[task.id] for task in self.tasks]
        start = min(window.start for window in windows)
        return Window(self.path, start, max(window.finish for window in windows) - start)


def depth_of(row: Phase | Task) -> int:
    return row.depth if isinstance(row, Phase) else len(_names(row))


def outline(tasks: Iterable[Task]) -> list[Phase | Task]:
    """Each phase where its first task is, followed by all that it holds."""
    root, phases = Phase("", "", -1), dict[str, Phase]()
    for task in tasks:
        above, names = root, _names(task)
        for depth, name in enumerate(names):
            path = PHASE_SEPARATOR.join(names[: depth + 1])
            if path not in phases:
                phases[path] = Phase(path, name, depth)
                above.parts.append(phases[path])
            above = phases[path]
            above.tasks.append(task)
        above.parts.append(task)
    return list(_rows_below(root))


def _names(task: Task) -> list[str]:
    return task.phase.split(PHASE_SEPARATOR, _DEEPEST) if task.phase else []


def _rows_below(phase: Phase) -> Iterator[Phase | Task]:
    for part in phase.parts:
        yield part
        if isinstance(part, Phase):
            yield from _rows_below(part)
