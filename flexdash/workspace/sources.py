"""The project that a command or a program names."""

from collections.abc import Callable
from pathlib import Path

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.inputs import read_path
from flexdash.text import Message
from flexdash.workspace.samples import SAMPLES, sample


def read_source(
    source: str, in_effect: Callable[[Scenario], Scenario] | None = None
) -> tuple[Project, tuple[Problem, ...]]:
    """A path, or "sample:NAME". Returns the project and the notices of its reading."""
    name = source.removeprefix("sample:")
    if name != source:
        if name in SAMPLES:
            return sample(name), ()
        fix = Message("Give one of: {choices}.", choices=", ".join(SAMPLES))
        raise InputError([Problem(Message("There is no such sample."), fix, value=name)])
    reading = read_path(Path(source), in_effect)
    return reading.require_project(), reading.notices
