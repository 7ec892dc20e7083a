"""How uploaded files replace the case on the desk: what they keep of it, and what they lose."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from flexdash.domain.problems import Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import WORKABLE_ROTA, Scenario
from flexdash.domain.solution import Solution
from flexdash.inputs import Reading, Upload, read_project
from flexdash.inputs.reading import REQUIRED_TABLES
from flexdash.workspace.presets import on_the_rota
from flexdash.workspace.remembered_answers import are_alike, marks_of, recalled, with_answers
from flexdash.workspace.samples import sample_name

_TYPING_ERRORS = 3


@dataclass
class Intake:
    """The files in the uploader, and how reading them went."""

    base: Project  # the project before any of them came: it supplies the tables they lack
    memory: bytes | None = None  # the answers given about earlier files
    answers: dict[str, str] = field(default_factory=dict)
    has_recalled: bool = False  # some of the answers are from that memory
    reading: Reading | None = None
    problems: tuple[Problem, ...] = ()
    clashes: tuple[Problem, ...] = ()  # with a sample's tables, which stand in until all have come
    uploads: dict[str, Upload] = field(default_factory=dict)  # those that count, by their ids
    confirmed: bool = False  # the user has seen how the files were read, and wants them planned
    reviewing: bool = False
    applied: bool = False
    dismissed: bool = False
    _marks: frozenset[str] = frozenset()
    _seen: frozenset[str] = frozenset()
    _replaced: set[str] = field(default_factory=set)
    _answered: dict[str, str] = field(default_factory=dict)
    _used: tuple[frozenset[str], Project] | None = None  # the last files to give a project

    def dismiss(self) -> None:
        self.dismissed = True

    def confirm(self) -> None:
        """Open questions take the answers that the page shows for them."""
        questions = self.reading.questions if self.reading else ()
        self.answers |= {x.key: x.suggested for x in questions if x.suggested}
        self.confirmed, self.reviewing = True, False

    @property
    def awaits_user(self) -> bool:
        """flexdash's own tables need no checking, unless answers were given about them."""
        reading = self.reading
        is_plain = reading and not (reading.is_converted or self.answers or self.reviewing)
        return not (self.confirmed or (is_plain and reading and not reading.questions))

    def read(
        self, files: Mapping[str, Upload], current: Solution, by_hand: Mapping[str, object]
    ) -> None:
        """Each upload has its own id. Does nothing unless they, or the answers, have changed."""
        if (self._seen, self._answered) == (frozenset(files), self.answers):
            return

        def read(uploads: Mapping[str, Upload], base: Project | None) -> Reading:
            return read_project(
                list(uploads.values()),
                self.answers,
                base,
                lambda given: self.scenario(given, current, by_hand),
            )

        is_new = self._seen != frozenset(files)
        if is_new:
            added = {key: file for key, file in files.items() if key not in self._seen}
            if added and self.reading and self.reading.is_whole:
                self._make_way_for(read(added, None))
            self._seen, self.confirmed = frozenset(files), False
            self.uploads = {key: file for key, file in files.items() if key not in self._replaced}
        self.reading = read(self.uploads, self.base)
        if is_new and not are_alike(self._marks, marks := marks_of(self.reading)):
            self._marks, earlier = marks, recalled(self.memory, marks)
            self.has_recalled = bool(earlier)
            if earlier:
                self.answers = earlier | self.answers
                self.reading = read(self.uploads, self.base)
        self._answered = dict(self.answers)
        self.problems, self.clashes = self.reading.faults, ()
        self.applied = self.dismissed = False
        # A few problems in one file are typing errors in an edited template. Anything more is
        # another project, which is not to be judged against the sample's tables.
        names = {upload.name for upload in self.uploads.values()}
        few = len(names) == 1 and len(self.problems) <= _TYPING_ERRORS
        typing_errors = few and all(problem.file in names for problem in self.problems)
        if self.problems and self.missing and sample_name(self.base) and not typing_errors:
            self.reading, self.clashes = read(self.uploads, None), self.problems
            self.problems = tuple(problem for problem in self.reading.faults if problem.file)

    def _make_way_for(self, newcomer: Reading) -> None:
        """A new list of tasks replaces the old one. Another project's replaces its team too."""
        if not newcomer.is_whole or not self.reading:
            return
        is_next_version = are_alike(self._marks, marks_of(newcomer))
        brought = {report.table for report in newcomer.reports}
        outdated = [x.file for x in self.reading.reports if x.table in brought]
        for key, upload in self.uploads.items():
            if not is_next_version or any(file.startswith(upload.name) for file in outdated):
                self._replaced.add(key)
        self.answers = {
            k: v for k, v in self.answers.items() if is_next_version and not k.startswith("cell.")
        }
        self.has_recalled = bool(self.answers)

    @property
    def missing(self) -> list[str]:
        if self.reading and self.reading.is_whole:
            return []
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
        if not self.missing:
            return given.over(Scenario(**WORKABLE_ROTA).replace(**own))
        # Some tables alone change the user's project; they do not replace it.
        base = Scenario() if sample_name(self.base) else self.base.scenario
        return given.over(base.replace(**own))

    def opened(self, project: Project) -> Project:
        """A whole project takes the workable rota for its own, so that a reset keeps it."""
        is_partial = self.missing or project.scenario is self.base.scenario
        return project if is_partial else on_the_rota(project)

    def only_adds_to(self, project: Project) -> bool:
        """Whether this project came from files that are all still here, so that none is lost."""
        return bool(
            self._used
            and self._used[0] <= self.uploads.keys()
            and self._used[1].has_data_of(project)
        )

    def note_use(self, project: Project) -> None:
        self.applied, self.problems, self._used = True, (), (frozenset(self.uploads), project)
        if self.answers:
            self.memory = with_answers(self.memory, self._marks, self.answers)
