"""Bytes to text: by the byte-order mark, else UTF-8, else a code page that reads sensibly."""

import codecs
import re

from flexdash.domain.problems import InputError, Problem
from flexdash.inputs.files.cells import slug
from flexdash.inputs.findings import Findings, UnansweredError, shortened
from flexdash.inputs.reading import Question
from flexdash.text import Message

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_WESTERN = "Windows-1252"
_CODE_PAGES = (_WESTERN, "Mac-Roman", "CP850", "Windows-1250", "Windows-1251", "Windows-1253")
# What Western text does not hold, but other code pages give when read as Windows-1252.
_ODD_IN_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-üœŒ°º€£«»’‘“”–—…·×²µ§\xa0]"
    r"|[À-ÿ]{4}|[a-z][À-Ü]|[^\W\d][£«“‘·×µ§…–—][a-z]"
)
_SAMPLE_BYTES = 20_000


def decode(data: bytes, file: str, findings: Findings) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = _evident_encoding(data)
    try:
        text = data.decode(encoding or "UTF-8")
    except UnicodeError:
        if encoding or b"\0" in data:
            raise not_readable(file) from None
        encoding = _code_page(data, file, findings)
        text = data.decode(encoding)
    # Some old programs end a file with padding or with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise not_readable(file)
    return text, encoding or "UTF-8"


def opening(data: bytes) -> str:
    """The first characters, enough to tell XML and JSON from a table."""
    text = data[:1000].decode(_evident_encoding(data) or "UTF-8", errors="ignore")
    return text.lstrip("\ufeff \t\r\n")


def not_readable(file: str) -> InputError:
    what = Message("The file is damaged, protected by a password, or of a kind that is not read.")
    fix = Message("Save it again as CSV, .xlsx or .ods, or from MS Project as XML.")
    return InputError([Problem(what, fix, file)])


def _evident_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    # UTF-16 with no mark: most Latin letters have one zero byte, always on the same side.
    even, odd = data[0:200:2], data[1:200:2]
    for zeros, letters, name in ((odd, even, "UTF-16-LE"), (even, odd, "UTF-16-BE")):
        if 2 * zeros.count(0) > len(zeros) > 10 * letters.count(0):
            return name
    return None


def _code_page(data: bytes, file: str, findings: Findings) -> str:
    if not _ODD_IN_WESTERN.search(data.decode(_WESTERN, errors="replace")):
        what = Message("The file is not in UTF-8, and was read as {encoding}.", encoding=_WESTERN)
        findings.notice(Problem(what, Message("If accents look wrong, save it as UTF-8."), file))
        return _WESTERN
    start = next(match.start() for match in re.finditer(rb"[\x80-\xff]", data))
    window = data[max(0, start - 20) : start + 40]
    line = next(part for part in window.splitlines() if not part.isascii())
    samples = {name: shortened(line.decode(name, errors="replace")) for name in _candidates(data)}
    options = tuple(
        (name, Message("{text} ({detail})", text=sample, detail=name))
        for name, sample in samples.items()
    )
    prompt = Message("Which of these shows the text of {file} correctly?", file=file)
    problem = Problem(
        Message("The file is not in UTF-8, and its accents can be read in several ways."),
        Message("Save it as “CSV UTF-8”."),
        file,
        row=len(data[: start + 1].splitlines()),
        value=line.decode("UTF-8", errors="replace"),
    )
    answer = findings.ask(Question(f"{slug(file)}.encoding", prompt, options), problem)
    if answer is None:
        raise UnansweredError
    return answer


def _candidates(data: bytes) -> list[str]:
    """The usual code pages that can read the data, then the detector's best guesses."""
    from charset_normalizer import from_bytes

    guesses = [match.encoding for match in from_bytes(data[:_SAMPLE_BYTES])][:3]
    usable: dict[str, str] = {}
    for name in (*_CODE_PAGES, *guesses):
        try:
            data.decode(name)
        except UnicodeError:
            continue
        usable.setdefault(codecs.lookup(name).name, name)
    return list(usable.values())
