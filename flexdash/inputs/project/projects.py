"""Read a project from uploads or from a path."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.inputs.files.cells import Sheet
from flexdash.inputs.files.unpack import Contents, is_project_file, unpack
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.columns import make_table
from flexdash.inputs.layout.headers import find_layout
from flexdash.inputs.layout.recognise import recognise, several_files
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.vocabulary import PROJECT_KINDS
from flexdash.inputs.limits import MAX_FILE_BYTES
from flexdash.inputs.project.assemble import assemble, with_replan
from flexdash.inputs.project.parameters import read_parameter_table, read_toml
from flexdash.inputs.project.writing import Grid, grid_text, project_grids
from flexdash.inputs.reading import REQUIRED_TABLES, Reading, Upload
from flexdash.text import Message

_KINDS = {kind.name: kind for kind in PROJECT_KINDS}


def read_project(
    uploads: Sequence[Upload],
    answers: Mapping[str, str] | None = None,
    base: Project | None = None,
    in_effect: Callable[[Scenario], Scenario] | None = None,
) -> Reading:
    """Tables that are not uploaded come from `base`, unless the three main ones all are.

    `in_effect` gives the parameters that will hold, from those in the files: “2 wks” needs them.
    """
    findings = Findings(answers)
    contents = unpack(uploads, findings)
    for upload in contents.json:
        what = Message("A JSON file holds a plan, not a project.")
        findings.problem(Problem(what, Message("Give the project's tables."), upload.name))
    grids, imported = _imported(contents, findings)
    # A file that could not be opened may well hold the table that seems to be missing.
    all_opened = not findings.problem_count
    tables = recognise(contents.sheets, PROJECT_KINDS, findings)
    if grids:
        tables = with_derived(tables, grids, findings, contents.xml[0].name)
    if all(name in tables for name in REQUIRED_TABLES):
        base = None
    if base and all_opened:
        tables = with_derived(tables, project_grids(base), findings)
    elif all_opened:
        _report_missing(tables, findings)
    given = _scenario(contents, tables.get("scenario"), findings)
    scenario = given.over(imported) if given else base.scenario if base else imported
    project = assemble(tables, scenario, in_effect(scenario) if in_effect else scenario, findings)
    if project and base:
        project = with_replan(project, base.replan, findings)
    return findings.reading(project)


def _imported(contents: Contents, findings: Findings) -> tuple[dict[str, Grid], Scenario]:
    _expect_one([upload.name for upload in contents.xml], "tasks", findings)
    with findings.catching():
        if contents.xml:
            from flexdash.inputs.msproject.importer import import_msproject

            return import_msproject(contents.xml[0], findings)
    return {}, Scenario()


def with_derived(
    tables: Mapping[str, Table | None],
    grids: Mapping[str, Grid],
    findings: Findings,
    file: str = "",
) -> dict[str, Table | None]:
    """The tables, with those that they lack taken from `grids`."""
    complete = dict(tables)
    for name, grid in grids.items():
        if name not in tables:
            sheet = Sheet(file or name, name, grid_text(grid), _KINDS[name].label, derived=True)
            complete[name] = make_table(sheet, find_layout(sheet, _KINDS[name]), findings)
    return complete


def _expect_one(files: list[str], table: str, findings: Findings) -> None:
    if len(files) > 1:
        findings.problem(several_files(_KINDS[table], files))


def _scenario(contents: Contents, table: Table | None, findings: Findings) -> Scenario | None:
    files = [upload.name for upload in contents.toml] + ([table.sheet.file] if table else [])
    _expect_one(files, "scenario", findings)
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


def read_path(path: Path, in_effect: Callable[[Scenario], Scenario] | None = None) -> Reading:
    """Read a folder, a zip, a workbook or an MS Project XML file."""
    try:
        return read_project(uploads_at(path), in_effect=in_effect)
    except InputError as error:
        return Reading(None, error.problems)


def uploads_at(path: Path) -> list[Upload]:
    """A file, or those files of a folder that belong to a project."""
    try:
        if path.is_dir():
            files = sorted(f for f in path.iterdir() if is_project_file(f.name) and not f.is_dir())
            return list(map(_upload, files))
        return [_upload(path)]
    except (OSError, ValueError) as error:
        what = Message("There is no such file or folder, or it cannot be opened.")
        file = str(getattr(error, "filename", None) or path)
        fix = Message("Check the path and its permissions.")
        raise InputError([Problem(what, fix, file)]) from None


def _upload(path: Path) -> Upload:
    with path.open("rb") as stream:
        # One byte past the limit is enough to have the file refused.
        return Upload(path.name, stream.read(MAX_FILE_BYTES + 1))
