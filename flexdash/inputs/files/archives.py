"""Open zips, which workbooks are too, within one allowance for the whole reading."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from flexdash.domain.problems import InputError
from flexdash.inputs import limits
from flexdash.inputs.files.encoding import not_readable

_ENTRY_MARK = b"PK\x01\x02"
_CHUNK = 1 << 16


@dataclass
class Allowance:
    """What one reading may still take."""

    unpacked_bytes: int = limits.MAX_UNPACKED_BYTES
    cells: int = limits.MAX_TABLE_CELLS
    sheets: int = limits.MAX_SHEETS

    def take(self, file: str, *, unpacked_bytes: int = 0, cells: int = 0, sheets: int = 0) -> None:
        if unpacked_bytes > self.unpacked_bytes or sheets > self.sheets:
            raise InputError([limits.unpacks_too_large(file)])
        if cells > self.cells:
            raise InputError([limits.too_many_cells(file)])
        self.unpacked_bytes -= unpacked_bytes
        self.cells -= cells
        self.sheets -= sheets


@contextmanager
def refusing_damage(file: str) -> Iterator[None]:
    """Zip, XML and workbook libraries raise all sorts on a damaged file; calamine even panics."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise not_readable(file) from error
        raise


def open_zip(data: bytes, file: str) -> zipfile.ZipFile:
    # Counted in the raw bytes, because opening the zip already builds an object per entry.
    if data.count(_ENTRY_MARK) > limits.MAX_ZIP_ENTRIES:
        raise InputError([limits.unpacks_too_large(file)])
    with refusing_damage(file):
        return zipfile.ZipFile(io.BytesIO(data))


def unpack_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, file: str) -> bytes:
    """The caller has taken `entry.file_size` from the allowance."""
    # Only these two methods unpack piece by piece, and so stop at the declared size.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise not_readable(file)
    with refusing_damage(file), archive.open(entry) as stream:
        return b"".join(iter(lambda: stream.read(_CHUNK), b""))
