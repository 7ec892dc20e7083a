"""The project that a command or a program names, and how to answer its questions there."""

import json
import shlex
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.inputs import Question, Reading, read_path
from flexdash.inputs.findings import listed
from flexdash.text import Message
from flexdash.workspace.samples import SAMPLES, sample

Spelling = Callable[[str, str], str]


def as_option(key: str, answer: str) -> str:
    return "--answer " + shlex.quote(f"{key}={answer}").replace("'", '"')


def as_argument(key: str, answer: str) -> str:
    return "answers=" + json.dumps({key: answer}, ensure_ascii=False)


def read_source(
    source: str, answers: Mapping[str, str] | None = None, spell: Spelling = as_option
) -> tuple[Project, tuple[Problem, ...]]:
    reading, notices = reading_of(source, None, answers, spell)
    return reading.require_project(), notices


def reading_of(
    source: str,
    in_effect: Callable[[Scenario], Scenario] | None = None,
    answers: Mapping[str, str] | None = None,
    spell: Spelling = as_option,
) -> tuple[Reading, tuple[Problem, ...]]:
    """A path, or "sample:NAME". Returns a reading that has a project, and what to tell of it."""
    name = source.removeprefix("sample:")
    if name != source:
        if name in SAMPLES:
            return Reading(sample(name)), ()
        fix = Message("Give one of: {choices}.", choices=", ".join(SAMPLES))
        raise InputError([Problem(Message("There is no such sample."), fix, value=name)])
    reading = read_path(Path(source), in_effect, answers)
    if reading.project is None:
        raise InputError([*reading.problems, *how_to_answer(reading.questions, spell)])
    notices = [*reading.notices, *(_assumed(x, spell) for x in reading.settled if x.is_assumed)]
    if reading.unused_answers:
        what = Message("No question was asked by the name {names}.", names=reading.unused_answers)
        notices.append(Problem(what))
    return reading, tuple(notices)


def _choices(question: Question, spell: Spelling) -> Message:
    others = [
        Message("{text} ({detail})", text=spell(question.key, answer), detail=label)
        for answer, label in question.options
        if answer != question.answer
    ]
    # The suggested one first, since a long list is cut short.
    order = [answer for answer, _ in question.options if answer != question.answer]
    if question.suggested in order:
        others.insert(0, others.pop(order.index(question.suggested)))
    lines = Message("{text}", text="")
    for choice in listed(others):
        lines = Message("{text}\n    {detail}", text=lines, detail=choice)
    return lines


def how_to_answer(questions: Sequence[Question], spell: Spelling = as_option) -> list[Problem]:
    return [
        Problem(x.prompt, Message("Give one of:{choices}", choices=_choices(x, spell)))
        for x in questions
    ]


def _assumed(question: Question, spell: Spelling) -> Problem:
    taken = dict(question.options)[question.answer or ""]
    if len(question.options) == 1:
        return Problem(question.prompt, Message("Taken as “{answer}”.", answer=taken))
    fix = Message(
        "Taken as “{answer}”. Otherwise:{choices}", answer=taken, choices=_choices(question, spell)
    )
    return Problem(question.prompt, fix)
