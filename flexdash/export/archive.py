"""Files under names that users typed, alone or in an archive."""

import io
import re
import zipfile
from collections.abc import Mapping
from itertools import count


def slug(text: str) -> str:
    """Safe in a file's name on any system."""
    return re.sub(r"[^\w-]+", "-", text).strip("-_")[:50].lower()


def archive(files: Mapping[tuple[str, str], bytes]) -> bytes:
    """Each key is a name, as typed, and an extension. Names that come out alike are numbered."""
    out, taken = io.BytesIO(), set[str]()
    with zipfile.ZipFile(out, "w") as zipped:
        for (name, extension), data in files.items():
            names = (f"{slug(name)}{f'-{n}' * (n > 1)}.{extension}" for n in count(1))
            taken.add(free := next(x for x in names if x not in taken))
            # A bare ZipInfo has a fixed date, so one plan always gives the same bytes.
            entry = zipfile.ZipInfo(free)
            entry.external_attr = 0o644 << 16
            zipped.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return out.getvalue()
