"""Decide which table each sheet is: by its columns, then by its name, else by asking."""

from collections.abc import Sequence
from dataclasses import dataclass

from flexdash.domain.problems import Problem
from flexdash.inputs.files.cells import Sheet
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.columns import make_table
from flexdash.inputs.layout.headers import Layout, find_layout
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.vocabulary import ACTORS, EFFICIENCIES, Kind, is_remark, split_unit
from flexdash.inputs.reading import REQUIRED_TABLES, FileReport, Question
from flexdash.inputs.values.numbers import header_unit, is_share, readings
from flexdash.text import Message

_IGNORE = "ignore"
_ROWS_SAMPLED = 50


@dataclass(frozen=True)
class _Claim:
    sheet: Sheet
    layout: Layout

    @property
    def strength(self) -> tuple[bool, bool, bool]:
        """A file given by itself beats a sheet with the table's name, which beats the others."""
        if not self.sheet.bundled:
            return True, True, True
        return False, self.layout.kind.is_titled(self.sheet.title), self.layout.is_complete


def recognise(
    sheets: Sequence[Sheet], kinds: Sequence[Kind], findings: Findings
) -> dict[str, Table | None]:
    """The tables by name. None stands for one that is there, but has an open problem."""
    claims: dict[Kind, list[_Claim]] = {}
    tables: dict[str, Table | None] = {}
    for sheet in sheets:
        if name := _required_but_empty(sheet, kinds):
            fix = Message("Check that the file was saved in full.")
            findings.problem(Problem(Message("The file is empty."), fix, sheet.file))
            tables[name] = None
        elif layout := _identify(sheet, kinds, findings):
            claims.setdefault(layout.kind, []).append(_Claim(sheet, layout))
    for kind, rivals in claims.items():
        claim = _choose(kind, rivals, findings)
        tables[kind.name] = make_table(claim.sheet, claim.layout, findings) if claim else None
    return tables


def _required_but_empty(sheet: Sheet, kinds: Sequence[Kind]) -> str | None:
    if any(map(any, sheet.rows)):
        return None
    meant = (kind.name for kind in kinds if kind.name == sheet.hint or kind.is_titled(sheet.title))
    return next((name for name in meant if name in REQUIRED_TABLES), None)


def _identify(sheet: Sheet, kinds: Sequence[Kind], findings: Findings) -> Layout | None:
    if not any(map(any, sheet.rows)):
        _set_aside(sheet, Message("It is empty, and was not used."), findings)
        return None
    layouts = {kind.name: find_layout(sheet, kind) for kind in kinds}
    key = f"{sheet.file}|table"
    answer = findings.answer(key)
    if answer != _IGNORE and (layout := layouts.get(answer or "") or _evident(sheet, layouts)):
        return layout
    if sheet.bundled or answer == _IGNORE:
        _set_aside(sheet, Message("It is not one of the tables, and was not used."), findings)
        return None
    options = (*((kind.name, kind.label) for kind in kinds), (_IGNORE, Message("None: ignore it")))
    what = Message("Neither its columns nor its name say which table this is.")
    fix = Message(
        "Give it a row of headers, and name it after its table: {names}.", names=", ".join(layouts)
    )
    prompt = Message("Which table is {file}?", file=sheet.file)
    findings.ask(Question(key, prompt, options), Problem(what, fix, sheet.file))
    findings.reports.append(FileReport(sheet.file, None, sheet.how))
    return None


def _evident(sheet: Sheet, layouts: dict[str, Layout]) -> Layout | None:
    titled = [x for x in layouts.values() if x.kind.is_titled(sheet.title)]
    mentioned = [x for x in layouts.values() if x.kind.is_mentioned(sheet.title)]
    hinted = [layouts[sheet.hint]] if sheet.hint in layouts else []
    named = hinted + (titled or (mentioned if len(mentioned) == 1 and not sheet.bundled else []))
    complete = [x for x in layouts.values() if x.is_complete]
    for layout in named:
        # A matrix may carry a few columns of another table, such as durations or costs.
        if layout.is_complete or (layout in titled and _is_matrix(sheet, layout)):
            return layout
    if complete:
        best = max(complete, key=lambda layout: layout.evidence)
        is_team = best.kind is ACTORS and _is_matrix(sheet, layouts[EFFICIENCIES.name])
        return layouts[EFFICIENCIES.name] if is_team else best
    keyed = [x for x in named if x.kind.key in x.places]
    partial = [x for x in layouts.values() if x.evidence > 1 and not sheet.bundled]
    partial.sort(key=lambda layout: -layout.evidence)
    return next(iter(keyed or partial or _matrices(sheet, layouts) or named), None)


def _matrices(sheet: Sheet, layouts: dict[str, Layout]) -> list[Layout]:
    found = [layout for layout in layouts.values() if _is_matrix(sheet, layout)]
    return found if len(found) == 1 else []


def _is_matrix(sheet: Sheet, layout: Layout) -> bool:
    """Whether it has ids, and a further column of numbers that could be a skill's."""
    if not layout.kind.may_be_wide or layout.kind.key not in layout.places:
        return False
    rows = sheet.rows[layout.body_index : layout.body_index + _ROWS_SAMPLED]
    for place in layout.spare_places:
        cells = [row[place] for row in rows if place < len(row) and readings(row[place])]
        unit = header_unit(split_unit(layout.headers[place])[1])
        shares = sum(is_share(cell, unit) for cell in cells)
        fits = layout.kind is not EFFICIENCIES or 2 * shares > len(cells)
        if cells and fits and not is_remark(layout.headers[place]):
            return True
    return False


def _choose(kind: Kind, rivals: list[_Claim], findings: Findings) -> _Claim | None:
    strongest = max(claim.strength for claim in rivals)
    best = [claim for claim in rivals if claim.strength == strongest]
    chosen = best[0]
    if len(best) > 1:
        files = [claim.sheet.file for claim in best]
        prompt = Message("Which file holds the table “{table}”?", table=kind.label)
        options = tuple((str(i), Message("{text}", text=file)) for i, file in enumerate(files))
        question = Question("|".join([*files, "choice"]), prompt, options)
        answer = findings.ask(question, several_files(kind, files))
        if answer is None:
            return None
        chosen = best[int(answer)]
    for claim in rivals:
        if claim is not chosen:
            why = Message("It was not used, as {file} holds that table.", file=chosen.sheet.file)
            _set_aside(claim.sheet, why, findings)
    return chosen


def several_files(kind: Kind, files: list[str]) -> Problem:
    what = Message(
        "Several files hold the table “{table}”: {files}.", table=kind.label, files=files
    )
    return Problem(what, Message("Keep only one."), files[-1])


def _set_aside(sheet: Sheet, why: Message, findings: Findings) -> None:
    findings.reports.append(FileReport(sheet.file, None, why))
    findings.notice(Problem(why, file=sheet.file))
