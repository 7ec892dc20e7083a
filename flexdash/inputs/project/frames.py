"""A project as data frames for editing, and back under the same validation."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.inputs.files.cells import Sheet, cell_text
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.headers import find_layout
from flexdash.inputs.layout.kinds import KINDS
from flexdash.inputs.layout.recognise import Claim
from flexdash.inputs.project.assemble import Assembly, continuing
from flexdash.inputs.project.projects import Claims, with_derived
from flexdash.inputs.project.writing import grid_text, project_grids
from flexdash.inputs.reading import TABLES, Reading
from flexdash.text import Message

if TYPE_CHECKING:
    from pandas import DataFrame


def project_frames(project: Project) -> dict[str, "DataFrame"]:
    """Cells are text, so that an editor accepts “2 wks” and keeps the id 007."""
    from pandas import DataFrame

    texts = {name: grid_text(grid) for name, grid in project_grids(project).items()}
    return {name: DataFrame(rows[1:], columns=rows[0], dtype=str) for name, rows in texts.items()}


def read_frames(
    frames: Mapping[str, "DataFrame"],
    base: Project,
    in_effect: Scenario,
    answers: Mapping[str, str] | None = None,
) -> Reading:
    """Problems number the rows from 1, as an editor has no header row."""
    findings = Findings(answers)
    claims: Claims = {}
    for name in (name for name in TABLES if name in frames):
        rows = _rows(frames[name])
        rows[0] = rows[0] if any(rows[0]) else list(KINDS[name].usual)
        sheet = Sheet(name, name, rows, Message("edited table"), first_row=0)
        claims[name] = Claim(sheet, find_layout(sheet, KINDS[name]))
    assembly = Assembly(with_derived(claims, base), base.scenario, lambda _: in_effect, findings)
    project = assembly.project()
    return findings.reading(project and continuing(project, base, findings))


def _rows(frame: "DataFrame") -> list[list[str]]:
    values = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return [[cell_text(value) for value in row] for row in [list(frame.columns), *values]]
