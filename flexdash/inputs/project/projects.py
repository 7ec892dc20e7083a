"""Read a project from uploads or from a path."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.inputs.files.cells import Sheet
from flexdash.inputs.files.unpack import Contents, is_named_as_table, project_files_among, unpack
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.columns import make_table
from flexdash.inputs.layout.headers import find_layout
from flexdash.inputs.layout.kinds import KINDS, PROJECT_KINDS, TASKS
from flexdash.inputs.layout.recognise import NOT_A_TABLE, Claim, recognise, set_aside, several_files
from flexdash.inputs.layout.task_columns import trade_of
from flexdash.inputs.limits import MAX_FILE_BYTES, MAX_SHEETS
from flexdash.inputs.project.assemble import Assembly, continuing
from flexdash.inputs.project.parameters import read_parameter_table, read_toml
from flexdash.inputs.project.writing import grid_text, project_grids
from flexdash.inputs.reading import REQUIRED_TABLES, Reading, Upload
from flexdash.inputs.task_list.model import TaskList
from flexdash.inputs.values.names import Names
from flexdash.text import Message

Claims = dict[str, Claim | None]


def read_project(
    uploads: Sequence[Upload],
    answers: Mapping[str, str] | None = None,
    base: Project | None = None,
    in_effect: Callable[[Scenario], Scenario] | None = None,
) -> Reading:
    """Tables that are not uploaded come from `base`, unless the uploads are a whole project.

    `in_effect` gives the parameters that will hold, from those in the files: “2 wks” needs them.
    """
    findings, in_effect = Findings(answers), in_effect or (lambda scenario: scenario)
    contents = unpack(uploads, findings)
    for upload in contents.json:
        what = Message("A JSON file holds a plan, not a project.")
        findings.problem(Problem(what, Message("Give the project's tables."), upload.name))
    imported = _imported(contents, findings)
    # A file that could not be opened may well hold the table that seems to be missing.
    all_opened = not findings.problem_count
    claims = recognise(contents.sheets, PROJECT_KINDS, findings, _known(base, imported))
    given = _parameters(contents, claims.get("scenario"), findings)
    if imported and "tasks" in claims:
        base = Assembly({}, given or Scenario(), in_effect, findings, imported).project()
        imported, given = None, None
    _drop_guesses(claims, findings)
    is_list = _is_list(claims, base)
    is_whole = is_list or bool(imported) or all(name in claims for name in REQUIRED_TABLES)
    if not is_whole and all_opened:
        claims = with_derived(claims, base) if base else _with_missing_told(claims, findings)
    if not is_list and (claim := claims.pop("assignments", None)):
        set_aside(claim.sheet, NOT_A_TABLE, findings)
    stated = given or (base.scenario if base and not is_whole else Scenario())
    project = Assembly(claims, stated, in_effect, findings, imported, is_list, is_whole).project()
    if project and base and not is_whole:
        project = continuing(project, base, findings)
    is_converted = is_list or bool(contents.xml)
    return replace(
        findings.reading(project), is_whole=is_whole or is_converted, is_converted=is_converted
    )


def _imported(contents: Contents, findings: Findings) -> tuple[TaskList, Scenario] | None:
    _expect_one([upload.name for upload in contents.xml], "tasks", findings)
    with findings.catching():
        if contents.xml:
            from flexdash.inputs.msproject.importer import import_msproject

            return import_msproject(contents.xml[0], findings)
    return None


def _known(base: Project | None, imported: tuple[TaskList, Scenario] | None) -> Names:
    names = [*base.task, *base.actor] if base else []
    if imported:
        names += [x for line in imported[0].lines for x in (line.id, line.name)]
        names += [resource.name for resource in imported[0].resources]
    return Names("task", names)


def _drop_guesses(claims: Claims, findings: Findings) -> None:
    """Beside a planner's list, sheets of charts and notes can look like our other tables."""
    tasks = claims.get("tasks")
    if not tasks or ("efficiencies" in claims and "loads" in claims and not _has_work(tasks)):
        return
    cited = Names("skill", [*map(trade_of, tasks.layout.headers), *tasks.cells("resources")])
    for name in ("loads", "efficiencies", "absences"):
        claim = claims.get(name)
        if not claim or not claim.sheet.bundled or claim.is_named:
            continue
        layout, is_likely = claim.layout, claim.layout.kind.is_likely(claim.sheet.title)
        own = [*(layout.headers[x] for x in layout.spare_places), *claim.cells("actor")]
        is_sure = layout.is_complete if name == "loads" else is_likely or any(map(cited.find, own))
        if not is_sure and "reason" not in layout.places and "loads" not in claims.keys() - {name}:
            set_aside(claim.sheet, NOT_A_TABLE, findings)
            del claims[name]


def _has_work(tasks: Claim) -> bool:
    return not tasks.layout.places.keys().isdisjoint(("resources", "work"))


def _is_list(claims: Claims, base: Project | None) -> bool:
    """Whether the table of tasks stands by itself, or waits for a table of loads."""
    tasks, team = claims.get("tasks"), claims.get("efficiencies")
    if tasks is None or "loads" in claims:
        return False
    layout = tasks.layout
    if layout.places.keys() - {*TASKS.columns} or layout.spare_places:
        is_own_form = False
    else:
        is_own_form = bool(team and not team.sheet.bundled)
    return not is_own_form and not (base and base.loads and _is_edit_of(tasks, base))


def _is_edit_of(tasks: Claim, base: Project) -> bool:
    """Ids alone say little, since most lists count from 1."""
    if tasks.layout.places.keys() - {*TASKS.columns} or any(
        trade_of(header) != header
        for header in (tasks.layout.headers[x] for x in tasks.layout.spare_places)
    ):
        return False
    ids, names = set(tasks.cells("task")), {*tasks.cells("name"), ""}
    kept = [x for x in base.tasks if x.id in ids and (x.name in names or len(names) == 1)]
    return 2 * len(kept) >= min(len(base.tasks), len(ids))


def with_derived(claims: Claims, base: Project) -> Claims:
    """The sheets, with those that they lack written out from `base`."""
    complete = dict(claims)
    for name, grid in project_grids(base).items():
        if name not in claims:
            sheet = Sheet(name, name, grid_text(grid), KINDS[name].label, derived=True)
            complete[name] = Claim(sheet, find_layout(sheet, KINDS[name]))
    return complete


def _expect_one(files: list[str], table: str, findings: Findings) -> None:
    if len(files) > 1:
        findings.problem(several_files(KINDS[table], files))


def _parameters(contents: Contents, claim: Claim | None, findings: Findings) -> Scenario | None:
    files = [upload.name for upload in contents.toml] + ([claim.sheet.file] if claim else [])
    _expect_one(files, "scenario", findings)
    with findings.catching():
        if contents.toml:
            return read_toml(contents.toml[0], findings)
    table = make_table(claim.sheet, claim.layout, findings) if claim else None
    return read_parameter_table(table) if table else None


def _with_missing_told(claims: Claims, findings: Findings) -> Claims:
    # A list of tasks may be all that is needed.
    for name in REQUIRED_TABLES if "tasks" in claims or len(claims) > 1 else ["tasks"]:
        if name not in claims:
            what = Message("The table “{table}” is missing.", table=KINDS[name].label)
            fix = Message(
                "Add a file or a sheet named {name}, with the columns {columns}.",
                name=name, columns=KINDS[name].usual,
            )  # fmt: skip
            findings.problem(Problem(what, fix))
    return claims


def read_path(
    path: Path,
    in_effect: Callable[[Scenario], Scenario] | None = None,
    answers: Mapping[str, str] | None = None,
) -> Reading:
    """Read a folder, a zip, a workbook, a list of tasks or an MS Project XML file."""
    try:
        return read_project(uploads_at(path), answers, in_effect=in_effect)
    except InputError as error:
        return Reading(None, error.problems, faults=error.problems)


def uploads_at(path: Path) -> list[Upload]:
    """A file, or those files of a folder that belong to a project."""
    try:
        if path.is_dir():
            names = sorted(file.name for file in path.iterdir() if not file.is_dir())
            wanted = project_files_among(names, is_folder=True)[: MAX_SHEETS + 1]
            return [
                replace(_upload(path / name), is_bundled=not is_named_as_table(name))
                for name in wanted
            ]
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
