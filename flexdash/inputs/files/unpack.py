"""Sort uploads by what they hold, whatever their extension says, and open zips and workbooks."""

import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from flexdash.domain.problems import InputError
from flexdash.inputs.files.archives import Allowance, open_zip, unpack_entry
from flexdash.inputs.files.cells import Sheet, tidy
from flexdash.inputs.files.delimited import SEPARATORS, split_rows
from flexdash.inputs.files.encoding import decode, not_readable, opening
from flexdash.inputs.files.workbooks import is_workbook, read_workbook
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.vocabulary import PLAN_KINDS, PROJECT_KINDS, SCENARIO
from flexdash.inputs.limits import MAX_FILE_BYTES, file_too_large
from flexdash.inputs.reading import FileReport, Upload
from flexdash.text import Message

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".ods")
# .xls, .mpp and protected workbooks; PDF; gzip.
_OTHER_FORMATS = (b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b")


@dataclass
class Contents:
    sheets: list[Sheet] = field(default_factory=list)
    toml: list[Upload] = field(default_factory=list)
    xml: list[Upload] = field(default_factory=list)
    json: list[Upload] = field(default_factory=list)


def _path(name: str) -> PurePosixPath:
    return PurePosixPath(name.replace("\\", "/").lower())


def is_project_file(name: str) -> bool:
    """Whether a file in a folder bears the name of a table or of the scenario."""
    path = _path(name)
    if path.name.startswith((".", "~")):
        return False
    if path.suffix == ".toml":
        return SCENARIO.is_titled(path.stem)
    # Notes in “scenario.txt” or results in “parameters.csv” are not the scenario.
    if SCENARIO.is_titled(path.stem):
        return path.stem in ("scenario", "scénario") and path.suffix in (".csv", ".xlsx", ".ods")
    return path.suffix in _TABLE_SUFFIXES and any(k.is_titled(path.stem) for k in PROJECT_KINDS)


def unpack(uploads: Sequence[Upload], findings: Findings) -> Contents:
    unpacker = _Unpacker(findings)
    for upload in dict.fromkeys(uploads):
        with findings.catching():
            unpacker.add(Upload(tidy(upload.name), upload.data, upload.table))
    return unpacker.contents


class _Unpacker:
    def __init__(self, findings: Findings) -> None:
        self.contents, self._findings, self._allowance = Contents(), findings, Allowance()

    def add(self, upload: Upload, bundled: bool = False) -> None:
        if len(upload.data) > MAX_FILE_BYTES:
            raise InputError([file_too_large(upload.name)])
        start, suffix = opening(upload.data), _path(upload.name).suffix
        if upload.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            with open_zip(upload.data, upload.name) as archive:
                if is_workbook(archive):
                    self._add_workbook(archive, upload, bundled)
                elif bundled:
                    raise not_readable(upload.name)
                else:
                    self._add_zip(archive, upload.name)
        elif upload.data.startswith(_OTHER_FORMATS):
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
        file = upload.name
        text, encoding = decode(upload.data, file, self._findings)
        rows, separator = split_rows(text, file, self._allowance.cells)
        self._allowance.take(file, cells=sum(map(len, rows)), sheets=1)
        how = Message(
            "{encoding} text separated by {separators}",
            encoding=encoding, separators=SEPARATORS[separator],
        )  # fmt: skip
        sheet = Sheet(file, _path(file).stem, rows, how, upload.table, separator, bundled)
        self.contents.sheets.append(sheet)

    def _add_workbook(self, archive: zipfile.ZipFile, upload: Upload, bundled: bool) -> None:
        grids = read_workbook(archive, upload.data, upload.name, self._allowance)
        filled = {title: rows for title, rows in grids.items() if any(map(any, rows))}
        stem, alone = _path(upload.name).stem, len(filled) <= 1
        titles = [t for t in filled if any(k.is_titled(t) for k in PROJECT_KINDS + PLAN_KINDS)]
        for title, rows in (filled or {"": []}).items():
            file = upload.name if alone else f"{upload.name} [{title}]"
            how = Message("sheet “{name}”", name=title)
            # Where no sheet is named after a table, the first takes the file's name and hint.
            leads = not titles and title == next(iter(filled), "")
            sheet = Sheet(
                file,
                stem if leads else title,
                rows,
                how,
                hint=upload.table if alone or leads else None,
                bundled=bundled or not alone,
            )
            self.contents.sheets.append(sheet)

    def _add_zip(self, archive: zipfile.ZipFile, file: str) -> None:
        entries = {
            _entry_name(entry): entry
            for entry in archive.infolist()
            if not entry.filename.endswith("/")
            and not any(p.startswith((".", "~$", "__macosx")) for p in _path(entry.filename).parts)
        }
        # As in a folder, other files do not matter once the tables are there by name.
        named = [name for name in entries if is_project_file(name)]
        titled = {k for k in PROJECT_KINDS for name in named if k.is_titled(_path(name).stem)}
        others = () if titled >= set(PROJECT_KINDS[:3]) else (*_TABLE_SUFFIXES, ".xml")
        for name, entry in entries.items():
            label = f"{file}/{name}"
            if name in named or _path(name).suffix in others:
                with self._findings.catching():
                    self._allowance.take(label, unpacked_bytes=entry.file_size)
                    data = unpack_entry(archive, entry, label)
                    self.add(Upload(label, data), bundled=True)
            else:
                why = Message("It is not one of the tables, and was not used.")
                self._findings.reports.append(FileReport(label, None, why))


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """macOS writes names in UTF-8 without saying so, and zipfile then reads them as CP437."""
    try:
        return tidy(entry.filename.encode("cp437").decode("utf-8"))
    except UnicodeError:
        return tidy(entry.filename)
