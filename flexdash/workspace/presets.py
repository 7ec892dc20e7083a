"""The two sets of parameters that the dashboard switches between."""

from collections.abc import Mapping
from dataclasses import replace

from flexdash.domain.project import Project
from flexdash.domain.scenario import PARAMETERS, WORKABLE_ROTA, Scenario
from flexdash.domain.shifts import workable_rota
from flexdash.text import Message

PRESETS = {
    "paper": {name: PARAMETERS[name].default for name in WORKABLE_ROTA},
    "rota": dict(WORKABLE_ROTA),
}
PRESET_NAMES = {"paper": Message("Paper's model"), "rota": Message("Workable rota")}


def preset_of(scenario: Scenario) -> str | None:
    """A rota with other steps is still a rota. With only another goal, it is neither."""
    changed = {name for name, x in PRESETS["paper"].items() if getattr(scenario, name) != x}
    return "rota" if changed - {"goal"} else None if changed else "paper"


def preset_for(name: str, project: Project) -> Mapping[str, object]:
    """A rota's step and shift must fit the project's own limits, such as a day of 7.4 h."""
    return workable_rota(project) if name == "rota" else PRESETS[name]


def on_the_rota(project: Project) -> Project:
    """A user's own data, as the dashboard opens it. Parameters that it sets itself win."""
    return replace(project, scenario=project.scenario.over(Scenario(**workable_rota(project))))
