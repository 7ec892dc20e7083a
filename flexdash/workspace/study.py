"""A study: the case on the desk, and the scenarios kept beside it."""

from collections.abc import Container
from dataclasses import dataclass, field, replace
from itertools import count

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.domain.timing import check_usable, first_horizon
from flexdash.text import Message
from flexdash.workspace.samples import sample_name

MAX_KEPT = 50
MAX_NAME = 60


def unsolved(project: Project, scenario: Scenario) -> Solution:
    check_usable(project, scenario)
    return Solution(project, scenario, None, horizon=first_horizon(project, scenario))


@dataclass(frozen=True)
class Study:
    current: Solution  # with no plan while it is unsolved
    kept: dict[str, Solution] = field(default_factory=dict)
    title: str = ""

    def free_name(self, wish: str, taken: Container[str] = ()) -> str:
        stem = wish.strip()[: MAX_NAME - 5].rstrip()
        names = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
        return next(name for name in names if name not in self.kept and name not in taken)

    def would_lose(self, project: Project) -> bool:
        """Whether this is the user's own data, and no kept scenario has it."""
        kept = any(project.has_data_of(solution.project) for solution in self.kept.values())
        return not kept and not sample_name(project)

    def other_projects(self) -> list[str]:
        """The latest kept scenario of each of the user's projects but the current one."""

        def tasks(solution: Solution) -> frozenset[str]:
            return frozenset(task.label for task in solution.project.tasks)

        latest = {tasks(s): name for name, s in self.kept.items() if not sample_name(s.project)}
        if not sample_name(self.current.project):
            latest.pop(tasks(self.current), None)
        return list(latest.values())

    def keep(self, name: str, solution: Solution) -> "Study":
        if len(self.kept) >= MAX_KEPT:
            what = Message("A study holds at most {count} scenarios.", count=MAX_KEPT)
            raise InputError([Problem(what, Message("Delete one first."))])
        return replace(self, kept=self.kept | {self._checked(name): solution})

    def rename(self, old: str, new: str) -> "Study":
        new = old if new.strip() == old else self._checked(new)
        return replace(
            self, kept={new if name == old else name: s for name, s in self.kept.items()}
        )

    def delete(self, name: str) -> "Study":
        return replace(self, kept={other: s for other, s in self.kept.items() if other != name})

    def _checked(self, name: str) -> str:
        name = name.strip()
        if not 0 < len(name) <= MAX_NAME:
            what = Message("A scenario's name has 1 to {count} characters.", count=MAX_NAME)
            raise InputError([Problem(what)])
        if name in self.kept:
            what = Message("There is already a scenario named “{name}”.", name=name)
            raise InputError([Problem(what, Message("Choose another name."))])
        return name
