"""Read a project from uploads or from a path."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from flexdash.domain.problems import Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.inputs.assemble import assemble, with_replan
from flexdash.inputs.cells import Sheet
from flexdash.inputs.columns import make_table
from flexdash.inputs.findings import Findings
from flexdash.inputs.headers import find_layout
from flexdash.inputs.limits import MAX_FILE_BYTES
from flexdash.inputs.parameters import read_parameter_table, read_toml
from flexdash.inputs.reading import REQUIRED_TABLES, Reading, Upload
from flexdash.inputs.recognise import recognise
from flexdash.inputs.table import Table
from flexdash.inputs.unpack import Contents, is_project_file, unpack
from flexdash.inputs.vocabulary import PROJECT_KINDS
from flexdash.inputs.writing import grid_text, project_grids
from flexdash.text import Message

_KINDS = {kind.name: kind for kind in PROJECT_KINDS}


def read_project(
    uploads: Sequence[Upload], answers: Mapping[str, str] | None = None, base: Project | None = None
) -> Reading:
    """Tables that are not uploaded come from `base`, unless the three main ones all are."""
    findings = Findings(answers)
    contents = unpack(uploads, findings)
    for upload in contents.json:
        what = Message("A JSON file holds a plan, not a project.")
        findings.problem(Problem(what, Message("Give the project's tables."), upload.name))
    all_opened = not findings.problem_count
    tables = recognise(contents.sheets, PROJECT_KINDS, findings)
    # MSPROJECT
    if all(name in tables for name in REQUIRED_TABLES):
        base = None
    scenario = _scenario(contents, tables.get("scenario"), findings)
    if base and all_opened:
        tables = known_tables(project_grids(base), findings, skip=tables, inherited=True) | tables
    elif all_opened:
        _report_missing(tables, findings)
    project = assemble(tables, scenario or (base.scenario if base else Scenario()), findings)
    return findings.reading(project and with_replan(project, base and base.replan, findings))


def known_tables(
    grids: Mapping[str, Sequence[Sequence[object]]],
    findings: Findings,
    skip: Mapping[str, object],
    inherited: bool,
) -> dict[str, Table | None]:
    tables = {}
    for name, grid in grids.items():
        if name not in skip:
            sheet = Sheet(name, name, grid_text(grid), Message("the current project"), first_row=0)
            sheet = replace(sheet, inherited=inherited)
            tables[name] = make_table(sheet, find_layout(sheet, _KINDS[name]), findings)
    return tables


def _scenario(contents: Contents, table: Table | None, findings: Findings) -> Scenario | None:
    files = [upload.name for upload in contents.toml] + ([table.sheet.file] if table else [])
    if len(files) > 1:
        label = _KINDS["scenario"].label
        what = Message("Several files hold the table “{table}”: {files}.", table=label, files=files)
        findings.problem(Problem(what, Message("Keep only one."), files[-1]))
    with findings.catching():
        if contents.toml:
            return read_toml(contents.toml[0], findings)
    return read_parameter_table(table) if table else None


def _report_missing(tables: Mapping[str, object], findings: Findings) -> None:
    for name in REQUIRED_TABLES:
        if name not in tables:
            kind = _KINDS[name]
            what = Message("The table “{table}” is missing.", table=kind.label)
            fix = Message(
                "Add a file or a sheet named {name}, with the columns {columns}.",
                name=name, columns=kind.required,
            )  # fmt: skip
            findings.problem(Problem(what, fix))


def read_path(path: Path) -> Reading:
    """Read a folder, a zip, a workbook or an MS Project XML file."""
    try:
        files = [path]
        if path.is_dir():
            files = sorted(f for f in path.iterdir() if is_project_file(f.name) and not f.is_dir())
        uploads = [_upload(file) for file in files]
    except (OSError, ValueError) as error:
        what = Message("There is no such file or folder, or it cannot be opened.")
        file = str(getattr(error, "filename", None) or path)
        return Reading(None, (Problem(what, Message("Check the path and its permissions."), file),))
    return read_project(uploads)


def _upload(path: Path) -> Upload:
    with path.open("rb") as stream:
        # One byte past the limit is enough to have the file refused.
        return Upload(path.name, stream.read(MAX_FILE_BYTES + 1))
