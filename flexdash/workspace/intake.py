"""How uploaded files replace the case on the desk: what they keep of it, and what they lose."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from flexdash.domain.problems import Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.inputs import Reading, Upload, read_project
from flexdash.inputs.reading import REQUIRED_TABLES
from flexdash.workspace.samples import sample_name

_TYPING_ERRORS = 3


@dataclass
class Intake:
    """The files in the uploaders, and how reading them went."""

    base: Project  # the project before any of them came: it supplies the tables they lack
    answers: dict[str, str] = field(default_factory=dict)
    reading: Reading | None = None
    problems: tuple[Problem, ...] = ()
    clashes: tuple[Problem, ...] = ()  # with a sample's tables, which stand in until all have come
    applied: bool = False
    dismissed: bool = False
    _files: frozenset[str] = frozenset()
    _answered: dict[str, str] = field(default_factory=dict)
    _used: tuple[frozenset[str], Project] | None = None  # the last files to give a project

    def dismiss(self) -> None:
        self.dismissed = True

    def read(
        self, files: Mapping[str, Upload], current: Solution, by_hand: Mapping[str, object]
    ) -> None:
        """Each upload has its own id. Does nothing unless they, or the answers, have changed."""
        if (self._files, self._answered) == (frozenset(files), self.answers):
            return
        self._files, self._answered = frozenset(files), dict(self.answers)
        uploads = list(files.values())

        def read(base: Project | None) -> Reading:
            return read_project(
                uploads, self.answers, base, lambda given: self.scenario(given, current, by_hand)
            )

        self.reading = read(self.base)
        self.problems, self.clashes = self.reading.problems, ()
        self.applied = self.dismissed = False
        # A few problems in one file are typing errors in an edited template. Anything more is
        # another project, which is not to be judged against the sample's tables.
        names = {upload.name for upload in uploads}
        few = len(names) == 1 and len(self.problems) <= _TYPING_ERRORS
        typing_errors = few and all(problem.file in names for problem in self.problems)
        if self.problems and self.missing and sample_name(self.base) and not typing_errors:
            self.reading, self.clashes = read(None), self.problems
            self.problems = tuple(problem for problem in self.reading.problems if problem.file)

    @property
    def missing(self) -> list[str]:
        given = {report.table for report in self.reading.reports} if self.reading else set()
        return [name for name in REQUIRED_TABLES if name not in given]

    def scenario(
        self, given: Scenario, current: Solution, by_hand: Mapping[str, object]
    ) -> Scenario:
        """The files' parameters, over those that the user has set. Those that came with another
        project go with it."""
        own = current.scenario.changes_from(current.project.scenario) | dict(by_hand)
        if given is self.base.scenario:
            return given.replace(**own)
        # Some tables alone change the user's project; they do not replace it.
        stays = self.missing and not sample_name(self.base)
        return given.over((self.base.scenario if stays else Scenario()).replace(**own))

    def only_adds_to(self, project: Project) -> bool:
        """Whether this project came from files that are all still here, so that none is lost."""
        return bool(
            self._used and self._used[0] <= self._files and self._used[1].has_data_of(project)
        )

    def note_use(self, project: Project) -> None:
        self.applied, self.problems, self._used = True, (), (self._files, project)
