"""Decide which table each sheet is: by its columns, then by its name, else by asking."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from flexdash.domain.problems import Problem
from flexdash.inputs.files.cells import Sheet
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.headers import Layout, find_layout
from flexdash.inputs.layout.kinds import ACTORS, ASSIGNMENTS, EFFICIENCIES, LOADS, TASKS, Kind
from flexdash.inputs.layout.meanings import cells_of, is_aside, is_date, match_columns, mostly
from flexdash.inputs.layout.vocabulary import is_remark, split_unit
from flexdash.inputs.reading import IGNORE, REQUIRED_TABLES, FileReport, Question
from flexdash.inputs.values.levels import is_level
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import header_unit, is_share, readings
from flexdash.text import Message

_ROWS_SAMPLED = 50
NOT_A_TABLE = Message("It is not one of the tables, and was not used.")


@dataclass(frozen=True, eq=False)
class Claim:
    sheet: Sheet
    layout: Layout
    is_chosen: bool = False  # by the user

    @property
    def is_named(self) -> bool:
        kind = self.layout.kind
        return self.is_chosen or kind.is_titled(self.sheet.title)

    @property
    def strength(self) -> tuple[int, ...]:
        """A file given by itself beats a sheet with the table's name, which beats the others."""
        if self.is_chosen or not self.sheet.bundled:
            return (2 + self.is_chosen,)
        layout = self.layout
        is_titled = layout.kind.is_titled(self.sheet.title)
        if layout.kind is TASKS:
            return _is_schedule(layout), is_titled
        return is_titled, layout.is_complete

    def cells(self, name: str) -> list[str]:
        place, body = self.layout.places.get(name), self.sheet.rows[self.layout.body_index :]
        return [] if place is None else cells_of(body, place)


def _is_schedule(layout: Layout) -> bool:
    places = layout.places.keys()
    return {"start", "finish"} <= places or {"task", "duration"} <= places


def recognise(
    sheets: Sequence[Sheet], kinds: Sequence[Kind], findings: Findings, known: Names | None = None
) -> dict[str, Claim | None]:
    """The sheet of each table, by name. None stands for one that has an open problem.

    `known` holds the names of the tasks and people that the sheets may add to.
    """
    chosen: dict[str, Claim | None] = {}
    found: list[tuple[Sheet, dict[str, Layout], Claim | None]] = []
    for sheet in (block for whole in sheets for block in _blocks(whole, kinds)):
        if name := _required_but_empty(sheet, kinds):
            fix = Message("Check that the file was saved in full.")
            findings.problem(Problem(Message("The file is empty."), fix, sheet.file))
            chosen[name] = None
        elif not any(map(any, sheet.rows)):
            set_aside(sheet, Message("It is empty, and was not used."), findings)
        elif (answer := findings.answer(f"sheet.{sheet.key}")) == IGNORE:
            set_aside(sheet, NOT_A_TABLE, findings)
        else:
            layouts = {kind.name: find_layout(sheet, kind) for kind in kinds}
            layout = layouts.get(answer or "") or _evident(sheet, layouts)
            claim = Claim(sheet, layout, answer in layouts) if layout else None
            found.append((sheet, layouts, claim))
    if TASKS in kinds and TASKS.name not in chosen:
        found = _with_one_list(found, known or Names("task"))
    claims: dict[Kind, list[Claim]] = {}
    for sheet, _, claim in found:
        if claim:
            claims.setdefault(claim.layout.kind, []).append(claim)
        else:
            _ask_for_kind(sheet, kinds, findings)
    return chosen | {kind.name: _choose(kind, rivals, findings) for kind, rivals in claims.items()}


def _blocks(sheet: Sheet, kinds: Sequence[Kind]) -> Iterator[Sheet]:
    """GanttProject lists the resources under the tasks, after blank rows."""
    rows = sheet.rows
    for at in range(2, len(rows) if ACTORS in kinds else 0):
        if any(rows[at]) and not any(rows[at - 1]) and not any(map(readings, rows[at])):
            below = match_columns(rows[at], ACTORS).keys()
            if "actor" in below and not below.isdisjoint(ACTORS.telling):
                upper = replace(sheet, rows=rows[:at])
                if any(map(any, upper.rows)) and find_layout(upper, TASKS).is_complete:
                    yield upper
                    lower = [list[str]() for _ in range(at)] + rows[at:]
                    yield replace(sheet, rows=lower, title="actors", key=f"{sheet.key}-resources")
                    return
    yield sheet


def _required_but_empty(sheet: Sheet, kinds: Sequence[Kind]) -> str | None:
    if any(map(any, sheet.rows)):
        return None
    meant = (kind.name for kind in kinds if kind.is_titled(sheet.title))
    return next((name for name in meant if name in REQUIRED_TABLES), None)


def _evident(sheet: Sheet, layouts: dict[str, Layout]) -> Layout | None:
    titled = [x for x in layouts.values() if x.kind.is_titled(sheet.title)]
    mentioned = [x for x in layouts.values() if x.kind.is_mentioned(sheet.title)]
    named = titled or (mentioned if len(mentioned) == 1 and not sheet.bundled else [])
    for layout in named:
        # A matrix may carry a few columns of another table, such as durations or costs.
        if layout.is_complete or (layout in titled and _is_matrix(sheet, layout)):
            return layout
    likely = [x for x in layouts.values() if x.kind.is_likely(sheet.title)]
    complete = [x for x in layouts.values() if x.is_complete or (x in likely and x.has_required)]
    if complete:
        # Of equals, anything before the tasks: `_with_one_list` finds them if none is left.
        best = max(complete, key=lambda x: (x.evidence + (x in likely), x.kind is not TASKS))
        is_team = best.kind is ACTORS and _is_matrix(sheet, layouts[EFFICIENCIES.name])
        return layouts[EFFICIENCIES.name] if is_team else best
    if TASKS.name in layouts and _is_schedule(layouts[TASKS.name]) and not named:
        return layouts[TASKS.name]
    keyed = [x for x in named if x.kind.key in x.places]
    matrices = [x for x in layouts.values() if _is_matrix(sheet, x)]
    partial = [x for x in layouts.values() if x.evidence > 1 and not sheet.bundled]
    partial = [x for x in partial if x.kind is not ACTORS or not matrices]
    partial.sort(key=lambda layout: -layout.evidence)
    matrices = [x for x in matrices if x in likely or len(matrices) == 1]
    return next(iter(keyed or partial or matrices or named), None)


def _is_matrix(sheet: Sheet, layout: Layout) -> bool:
    """Whether it has ids, and a further column that could be a skill's."""
    if not layout.kind.may_be_wide or layout.kind.key not in layout.places:
        return False
    rows = sheet.rows[layout.body_index : layout.body_index + _ROWS_SAMPLED]
    terms = match_columns(layout.headers, ACTORS, rows).values() if layout.kind is not LOADS else ()
    for place in layout.spare_places:
        header, cells = layout.headers[place], cells_of(rows, place)
        unit = header_unit(split_unit(header)[1])
        if layout.kind is LOADS:
            fits = any(map(readings, cells))
        else:
            shares = [cell for cell in cells if is_level(cell) or is_share(cell, unit)]
            fits = 2 * len(shares) > len(cells) and not is_aside(split_unit(header)[0])
        if fits and not is_remark(header) and (place not in terms or len(header) < 3):
            return True
    return False


_Found = list[tuple[Sheet, dict[str, Layout], Claim | None]]


def _with_one_list(found: _Found, known: Names) -> _Found:
    """Lists of tasks, of leave and of hours share most columns. A project has one of tasks."""
    lists = [claim for *_, claim in found if claim and claim.layout.kind is TASKS]
    if lists:
        best = max(lists, key=lambda x: (_is_schedule(x.layout), x.is_named, x.layout.evidence))
        return [
            (
                sheet,
                layouts,
                _otherwise(claim, layouts) if claim in lists and claim is not best else claim,
            )
            for sheet, layouts, claim in found
        ]
    timed = [
        (layouts[TASKS.name].evidence, -index)
        for index, (sheet, layouts, claim) in enumerate(found)
        if _is_timed(sheet, layouts[TASKS.name]) and not (claim and _is_sure(claim, known))
    ]
    if timed:
        sheet, layouts, _ = found[-max(timed)[1]]
        found[-max(timed)[1]] = sheet, layouts, Claim(sheet, layouts[TASKS.name])
    return found


def _is_timed(sheet: Sheet, layout: Layout) -> bool:
    """Headers in an unknown language still stand over dates."""
    rows = sheet.rows[layout.body_index : layout.body_index + _ROWS_SAMPLED]
    dated = (mostly(is_date, cells_of(rows, place)) for place in layout.spare_places)
    return not layout.places.keys().isdisjoint((*TASKS.telling, "work")) or sum(dated) > 1


def _otherwise(claim: Claim, layouts: dict[str, Layout]) -> Claim:
    """The next best reading of a second list, unless it has all that a list of tasks has."""
    others = [x for x in layouts.values() if x.is_complete and x.kind not in (TASKS, ASSIGNMENTS)]
    if claim.is_named or not others or "predecessors" in claim.layout.places:
        return claim
    best = max(others, key=lambda layout: layout.evidence)
    return Claim(claim.sheet, best) if best.evidence + 1 >= claim.layout.evidence else claim


def _is_sure(claim: Claim, known: Names) -> bool:
    kind = claim.layout.kind
    is_called = claim.is_named or kind.is_likely(claim.sheet.title)
    return is_called or "reason" in claim.layout.places or mostly(known.find, claim.cells(kind.key))


def _ask_for_kind(sheet: Sheet, kinds: Sequence[Kind], findings: Findings) -> None:
    if sheet.bundled:
        set_aside(sheet, NOT_A_TABLE, findings)
        return
    options = (*((kind.name, kind.label) for kind in kinds), (IGNORE, Message("None: ignore it")))
    what = Message("Neither its columns nor its name say which table this is.")
    names = ", ".join(kind.name for kind in kinds if kind.titles)
    fix = Message("Give it a row of headers, and name it after its table: {names}.", names=names)
    prompt = Message("Which table is {file}?", file=sheet.file)
    findings.ask(Question(f"sheet.{sheet.key}", prompt, options), Problem(what, fix, sheet.file))
    findings.reports.append(
        FileReport(sheet.file, None, sheet.how, key=sheet.key, cells=sheet.rows)
    )


def _choose(kind: Kind, rivals: list[Claim], findings: Findings) -> Claim | None:
    strongest = max(claim.strength for claim in rivals)
    best = {claim.sheet.key: claim for claim in rivals if claim.strength == strongest}
    fullest = max(claim.layout.evidence for claim in best.values())
    answer = next(key for key, claim in best.items() if claim.layout.evidence + 1 >= fullest)
    if len(best) > 1:
        files = {key: claim.sheet.file for key, claim in best.items()}
        prompt = Message("Which file holds the table “{table}”?", table=kind.label)
        options = tuple((key, Message("{text}", text=file)) for key, file in files.items())
        question = Question(f"{kind.name}.sheet", prompt, options, answer)
        answer = findings.ask(question, several_files(kind, list(files.values()))) or answer
    for claim in rivals:
        if claim is not best[answer]:
            file = best[answer].sheet.file
            why = Message("It was not used, as {file} holds that table.", file=file)
            set_aside(claim.sheet, why, findings)
    return best[answer]


def several_files(kind: Kind, files: list[str]) -> Problem:
    what = Message(
        "Several files hold the table “{table}”: {files}.", table=kind.label, files=files
    )
    return Problem(what, Message("Keep only one."), files[-1])


def set_aside(sheet: Sheet, why: Message, findings: Findings) -> None:
    findings.reports.append(FileReport(sheet.file, None, why, key=sheet.key, cells=sheet.rows))
    findings.notice(Problem(why, file=sheet.file))
