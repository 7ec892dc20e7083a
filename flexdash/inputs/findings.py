"""Gather the problems, notices and questions of one reading, so that all are told at once."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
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
_NAMES_LISTED = 6


class CellError(ValueError):
    """A value cannot be read. Whoever catches this knows the file, row and column."""

    def __init__(self, what: Message, fix: Message) -> None:
        super().__init__(what, fix)
        self.what, self.fix = what, fix


class UnansweredError(ValueError):
    """A value waits for the answer to a question that has been recorded."""


def shortened(text: str) -> str:
    return text if len(text) <= _SHOWN_LENGTH else text[: _SHOWN_LENGTH - 1] + "…"


def listed(names: Sequence[object], most: int = _NAMES_LISTED) -> list[object]:
    """The first few, and how many more there are."""
    if len(names) <= most + 1:
        return list(names)
    return [*names[:most], Message("{count} more", count=len(names) - most)]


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
        self._answers = {key.casefold(): value for key, value in (answers or {}).items()}
        self._used: set[str] = set()
        self._problems, self._faults, self._notices = _CappedList(), _CappedList(), _CappedList()
        self._open: dict[str, Question] = {}
        self._settled: dict[str, Question] = {}
        self._concerned: dict[tuple[Message, str], dict[object, None]] = defaultdict(dict)
        self.reports: list[FileReport] = []
        self.currencies: list[str] = []  # that the amounts were given in
        self.links_read = 0  # as the file has them, before phases hand theirs down
        self.problem_count = 0  # those that a reading cannot go on from

    def problem(self, problem: Problem) -> None:
        self.problem_count += 1
        self._problems.add(problem)
        self._faults.add(problem)

    def notice(self, notice: Problem) -> None:
        self._notices.add(notice)

    def change(self, what: Message, file: str, name: object = "") -> None:
        """Something altered or left out. Each sort gets one notice, naming all it concerns."""
        self._concerned[what, file][name] = None

    def answer(self, key: str) -> str | None:
        """`tasks.dates` is answered by that name, or along with its like by `dates`."""
        for name in (key, key.partition(".")[2]):
            if name in self._answers:
                self._used.add(name)
                return self._answers[name]
        return None

    def answers_under(self, prefix: str) -> dict[str, str]:
        found = {key: value for key, value in self._answers.items() if key.startswith(prefix)}
        self._used |= found.keys()
        return {key.removeprefix(prefix): value for key, value in found.items()}

    def ask(self, question: Question, problem: Problem) -> str | None:
        """The user's answer. With none yet, the question stays open, and the reading goes on with
        the suggested answer if there is one, so that all questions come in one round."""
        given = (self.answer(question.key) or "").casefold()
        answer = next((x for x, _ in question.options if x.casefold() == given), None)
        if answer is not None:
            self._settled[question.key] = replace(question, answer=answer)
            return answer
        if question.key not in self._open:
            self._open[question.key] = question
            self._problems.add(problem)
            self.problem_count += question.suggested is None
        return question.suggested

    def assume(self, question: Question, file: str) -> str:
        """For a doubt with a usual answer, which holds unless the user gives another."""
        assert question.suggested
        if self.answer(question.key) is None:
            self._settled[question.key] = replace(
                question, answer=question.suggested, is_assumed=True
            )
            return question.suggested
        what = Message("The answer to “{key}” is not one of its choices.", key=question.key)
        return self.ask(question, Problem(what, file=file)) or question.suggested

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
        draft = None if self.problem_count else project
        return Reading(
            None if self._open else draft,
            *self._told(),
            reports=tuple(self.reports),
            settled=tuple(self._settled.values()),
            draft=draft,
            faults=self._faults.listed(),
            links_read=self.links_read,
            unused_answers=tuple(key for key in self._answers if key not in self._used),
        )

    def plan_reading(self, plan: Plan | None) -> PlanReading:
        return PlanReading(None if self.problem_count or self._open else plan, *self._told())

    def _told(self) -> tuple[tuple[Problem, ...], tuple[Problem, ...], tuple[Question, ...]]:
        for (what, file), concerned in self._concerned.items():
            names = listed([name for name in concerned if name])
            where = Message("This concerns {names}.", names=names) if names else None
            self.notice(Problem(what, where, file))
        return self._problems.listed(), self._notices.listed(), tuple(self._open.values())
