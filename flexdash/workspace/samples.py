"""The invented projects that come with flexdash."""

from functools import cache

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


@cache
def sample(name: str) -> Project:
    return read_path(SAMPLES_FOLDER / name).require_project()


def sample_name(project: Project) -> str | None:
    return next((name for name in SAMPLES if project.has_data_of(sample(name))), None)
