"""The invented projects that come with flexdash."""

from functools import cache
from pathlib import Path

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.inputs import read_path
from flexdash.installed import SAMPLES_FOLDER
from flexdash.text import Message

SAMPLES = {
    "workshop": Message("Workshop job, 10 tasks"),
    "teaching": Message("Teaching case, 5 tasks"),
    "shutdown": Message("Plant shutdown, 30 tasks"),
}
DEFAULT_SAMPLE = "workshop"


def read_source(source: str) -> tuple[Project, tuple[Problem, ...]]:
    """A path, or "sample:NAME". Returns the project and the notices of its reading."""
    name = source.removeprefix("sample:")
    if name != source and name not in SAMPLES:
        fix = Message("Give one of: {choices}.", choices=", ".join(SAMPLES))
        raise InputError([Problem(Message("There is no such sample."), fix, value=name)])
    reading = read_path(Path(source) if name == source else SAMPLES_FOLDER / name)
    if reading.project is None:
        raise InputError(reading.problems)
    return reading.project, reading.notices


@cache
def sample(name: str) -> Project:
    return read_source(f"sample:{name}")[0]


def sample_name(project: Project) -> str | None:
    return next((name for name in SAMPLES if project.has_data_of(sample(name))), None)
