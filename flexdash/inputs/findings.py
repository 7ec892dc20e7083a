"""Gather the problems, notices and questions of one reading, so that all are told at once."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from flexdash.domain.plan import Plan
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.inputs.reading import FileReport, PlanReading, Question, Reading
from flexdash.text import Message

MAX_ALIKE = 20
MAX_LISTED = 200
_SHOWN_LENGTH = 80


class CellError(ValueError):
    """A value cannot be read. Whoever catches this knows the file, row and column."""

    def __init__(self, what: Message, fix: Message) -> None:
        super().__init__(what, fix)
        self.what, self.fix = what, fix


class UnansweredError(ValueError):
    """A value waits for the answer to a question that has been recorded."""


def shortened(text: str) -> str:
    return text if len(text) <= _SHOWN_LENGTH else text[: _SHOWN_LENGTH - 1] + "…"


class _CappedList:
    """A flood of one fault must not hide the others."""

    def __init__(self) -> None:
        self._kept: dict[Problem, None] = {}
        self._alike: Counter[tuple[str | None, str]] = Counter()
        self._left_out = 0

    def add(self, problem: Problem) -> None:
        kind = problem.file, problem.what.template
        if self._alike[kind] >= MAX_ALIKE or len(self._kept) >= MAX_LISTED:
            self._left_out += 1
            return
        problem = replace(
            problem,
            column=problem.column and shortened(problem.column),
            value=problem.value and shortened(problem.value),
        )
        self._alike[kind] += problem not in self._kept
        self._kept[problem] = None

    def listed(self) -> tuple[Problem, ...]:
        files = list(dict.fromkeys(problem.file for problem in self._kept))
        kept = sorted(self._kept, key=lambda p: (files.index(p.file), p.row or 0))
        more = Problem(Message("{count} more are not listed.", count=self._left_out))
        return (*kept, more) if self._left_out else tuple(kept)


class Findings:
    def __init__(self, answers: Mapping[str, str] | None = None) -> None:
        self._answers = answers or {}
        self._problems, self._notices = _CappedList(), _CappedList()
        self._questions: dict[str, Question] = {}
        self.reports: list[FileReport] = []
        self.problem_count = 0

    def problem(self, problem: Problem) -> None:
        self.problem_count += 1
        self._problems.add(problem)

    def notice(self, notice: Problem) -> None:
        self._notices.add(notice)

    def answer(self, key: str) -> str | None:
        return self._answers.get(key)

    def ask(self, question: Question, problem: Problem) -> str | None:
        """The user's answer. With none yet, the question and its problem are recorded, once."""
        answer = self.answer(question.key)
        if answer in dict(question.options):
            return answer
        if question.key not in self._questions:
            self._questions[question.key] = question
            self.problem(problem)
        return None

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Record an InputError, and carry on after the block."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.problem(problem)
        except UnansweredError:
            pass

    def reading(self, project: Project | None) -> Reading:
        project = None if self.problem_count else project
        return Reading(project, *self._told(), tuple(self.reports))

    def plan_reading(self, plan: Plan | None) -> PlanReading:
        return PlanReading(None if self.problem_count else plan, *self._told())

    def _told(self) -> tuple[tuple[Problem, ...], tuple[Problem, ...], tuple[Question, ...]]:
        return self._problems.listed(), self._notices.listed(), tuple(self._questions.values())
