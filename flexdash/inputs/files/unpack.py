"""Sort uploads by what they hold, whatever their extension says, and open zips and workbooks."""

import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

from flexdash.domain.problems import InputError, Problem
from flexdash.inputs.files.archives import Allowance, open_zip, unpack_entry
from flexdash.inputs.files.cells import Looks, Sheet, cell_at, slug, tidy
from flexdash.inputs.files.delimited import SEPARATORS, split_rows
from flexdash.inputs.files.encoding import decode, not_readable, opening
from flexdash.inputs.files.workbooks import Tab, is_workbook, read_old_workbook, read_workbook
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.kinds import (
    EFFICIENCIES,
    LOADS,
    PLAN_KINDS,
    PROJECT_KINDS,
    SCENARIO,
    TASKS,
)
from flexdash.inputs.limits import MAX_COLUMNS, MAX_FILE_BYTES, file_too_large
from flexdash.inputs.reading import FileReport, Upload
from flexdash.text import Message

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # .xls, but also .mpp and protected workbooks
_OTHER_FORMATS = (b"%PDF", b"\x1f\x8b")


@dataclass
class Contents:
    sheets: list[Sheet] = field(default_factory=list)
    toml: list[Upload] = field(default_factory=list)
    xml: list[Upload] = field(default_factory=list)
    json: list[Upload] = field(default_factory=list)


def _path(name: str) -> PurePosixPath:
    return PurePosixPath(name.replace("\\", "/").lower())


def is_named_as_table(name: str) -> bool:
    path = _path(name)
    if path.suffix == ".toml":
        return SCENARIO.is_titled(path.stem)
    # Notes in “scenario.txt” or results in “parameters.csv” are not the scenario.
    if SCENARIO.is_titled(path.stem):
        return path.stem in ("scenario", "scénario") and path.suffix in (".csv", ".xlsx", ".ods")
    return path.suffix in _TABLE_SUFFIXES and any(k.is_titled(path.stem) for k in PROJECT_KINDS)


def project_files_among(names: Iterable[str], is_folder: bool) -> list[str]:
    """Other files do not matter once the three tables are there by name. A folder, which may
    hold anything, is searched further only when no file is named after the tasks."""
    paths = {name: path for name in names if not (path := _path(name)).name.startswith((".", "~"))}
    named = list(filter(is_named_as_table, paths))
    titled = {kind for kind in PROJECT_KINDS for x in named if kind.is_titled(paths[x].stem)}
    if titled >= {TASKS, LOADS, EFFICIENCIES}:
        return named
    return [
        name
        for name, path in paths.items()
        if name in named
        or (path.suffix in (*_TABLE_SUFFIXES, ".xml") and not (is_folder and TASKS in titled))
        or (path.suffix in _TABLE_SUFFIXES and any(k.is_likely(path.stem) for k in PROJECT_KINDS))
    ]


def unpack(uploads: Sequence[Upload], findings: Findings) -> Contents:
    unpacker = _Unpacker(findings)
    for upload in dict.fromkeys(uploads):
        with findings.catching():
            unpacker.add(replace(upload, name=tidy(upload.name)), upload.is_bundled)
    return unpacker.contents


class _Unpacker:
    def __init__(self, findings: Findings) -> None:
        self.contents, self._findings, self._allowance = Contents(), findings, Allowance()

    def add(self, upload: Upload, bundled: bool = False, zipped: bool = False) -> None:
        if len(upload.data) > MAX_FILE_BYTES:
            raise InputError([file_too_large(upload.name)])
        start, suffix = opening(upload.data), _path(upload.name).suffix
        if upload.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            with open_zip(upload.data, upload.name) as archive:
                if is_workbook(archive):
                    tabs = read_workbook(archive, upload.data, upload.name, self._allowance)
                    self._add_tabs(tabs, upload, bundled)
                elif zipped:
                    raise not_readable(upload.name)
                else:
                    self._add_zip(archive, upload.name)
        elif upload.data.startswith(_COMPOUND_FILE) and suffix != ".mpp":
            tabs = read_old_workbook(upload.data, upload.name, self._allowance)
            self._add_tabs(tabs, upload, bundled)
        elif upload.data.startswith((_COMPOUND_FILE, *_OTHER_FORMATS)):
            raise not_readable(upload.name)
        elif suffix == ".toml":
            self.contents.toml.append(upload)
        elif suffix == ".xml" or start.startswith(("<?xml", "<Project", "<!", "<html")):
            self.contents.xml.append(upload)
        elif suffix == ".json" or start.startswith("{"):
            self.contents.json.append(upload)
        else:
            self._add_text(upload, bundled)

    def _add_text(self, upload: Upload, bundled: bool) -> None:
        file, stem = upload.name, _path(upload.name).stem
        text, encoding = decode(upload.data, file, self._findings)
        rows, separator, indents = split_rows(text, file, self._allowance.cells)
        self._allowance.take(file, cells=sum(map(len, rows)), sheets=1)
        how = Message(
            "{encoding} text separated by {separators}",
            encoding=encoding, separators=SEPARATORS[separator],
        )  # fmt: skip
        looks = Looks(indents)
        self._add_sheet(Sheet(file, stem, rows, how, separator, bundled, looks=looks))

    def _add_tabs(self, tabs: dict[str, Tab], upload: Upload, bundled: bool) -> None:
        grids = {title: tab.rows() for title, tab in tabs.items()}
        filled = {title: rows for title, rows in grids.items() if any(map(any, rows))}
        stem, alone = _path(upload.name).stem, len(filled) <= 1
        titles = [t for t in filled if any(k.is_titled(t) for k in PROJECT_KINDS + PLAN_KINDS)]
        for title, rows in (filled or {"": []}).items():
            # Where no sheet is named after a table, the first takes the file's name.
            leads = not titles and title == next(iter(filled), "")
            sheet = Sheet(
                upload.name if alone else f"{upload.name} [{title}]",
                stem if leads else title,
                rows,
                Message("sheet “{name}”", name=title),
                bundled=bundled or not alone,
                looks=tabs[title].formats.looks if filled else Looks(),
                key="" if alone else slug(title),
            )
            self._add_sheet(sheet)

    def _add_sheet(self, sheet: Sheet) -> None:
        key = sheet.key or slug(_path(sheet.file).stem) or "sheet"
        if any(other.key == key for other in self.contents.sheets):
            key = f"{key}-{len(self.contents.sheets) + 1}"
        self.contents.sheets.append(replace(sheet, key=key))
        for reference, text in self._findings.answers_under(f"cell.{key}.").items():
            row, column = cell_at(reference) or (-1, 0)
            if 0 <= row < len(sheet.rows) and column < MAX_COLUMNS:
                sheet.rows[row] += [""] * (column + 1 - len(sheet.rows[row]))
                sheet.rows[row][column] = tidy(text)
                what = Message("Cells were mended here, not in the file.")
                self._findings.change(what, sheet.file, reference.upper())
            else:
                what, fix = Message("The sheet has no such cell."), Message("Name one such as B3.")
                self._findings.problem(Problem(what, fix, sheet.file, value=reference))

    def _add_zip(self, archive: zipfile.ZipFile, file: str) -> None:
        entries = {
            _entry_name(entry): entry
            for entry in archive.infolist()
            if not entry.filename.endswith("/")
            and not any(p.startswith((".", "~$", "__macosx")) for p in _path(entry.filename).parts)
        }
        wanted = project_files_among(entries, is_folder=False)
        for name, entry in entries.items():
            label = f"{file}/{name}"
            if name in wanted:
                with self._findings.catching():
                    self._allowance.take(label, unpacked_bytes=entry.file_size)
                    data = unpack_entry(archive, entry, label)
                    self.add(Upload(label, data), bundled=True, zipped=True)
            else:
                why = Message("It is not one of the tables, and was not used.")
                self._findings.reports.append(FileReport(label, None, why))


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """macOS writes names in UTF-8 without saying so, and zipfile then reads them as CP437."""
    try:
        return tidy(entry.filename.encode("cp437").decode("utf-8"))
    except UnicodeError:
        return tidy(entry.filename)
