"""Each uploaded sheet with what it and its columns were taken for, and its bad cells."""

import html
from collections.abc import Sequence
from functools import partial
from itertools import islice

import streamlit as st

from flexdash.domain.problems import Problem
from flexdash.inputs import FileReport
from flexdash.inputs.files.cells import Cell, column_letters
from flexdash.inputs.findings import shortened
from flexdash.inputs.layout.kinds import KINDS, PROJECT_KINDS, choices_for_column
from flexdash.inputs.layout.labels import COLUMN_LABELS
from flexdash.inputs.reading import IGNORE
from flexdash.text import Translator
from flexdash.ui.importing.questions import choose
from flexdash.ui.markup import md
from flexdash.ui.state.session import Session

_ROWS_SHOWN, _COLUMNS_SHOWN, _CELLS_TO_MEND = 6, 40, 8


def bad_cells(report: FileReport, problems: Sequence[Problem]) -> dict[Cell, Problem]:
    return {
        (problem.row - 1, problem.place): problem
        for problem in problems
        if problem.file == report.file and problem.place is not None
        and problem.row and report.header_row < problem.row <= len(report.cells)
    }  # fmt: skip


def show_sheets(
    session: Session,
    reports: Sequence[FileReport],
    problems: Sequence[Problem],
    answers: dict[str, str],
) -> None:
    say, order = session.say, [*KINDS, None]
    # Sheets with bad cells come first, so that the open tab shows them.
    reports = sorted(reports, key=lambda x: (not bad_cells(x, problems), order.index(x.table)))
    titles = [
        md(f"{_tab_name(x)}: {say(KINDS[x.table].label if x.table else COLUMN_LABELS[IGNORE])}")
        for x in reports
    ]
    for tab, report in zip(st.tabs(titles) if titles else (), reports, strict=True):
        with tab:
            if not report.key:
                st.caption(md(say(report.how)))
                continue
            bad = bad_cells(report, problems)
            _preview(report, bad, say)
            _mend(session, report, bad, answers)
            _readings(session, report, answers)


def _tab_name(report: FileReport) -> str:
    return report.file.removesuffix("]").rpartition(" [")[2]


def _preview(report: FileReport, bad: dict[Cell, Problem], say: Translator) -> None:
    filled = (at for at in range(report.header_row, len(report.cells)) if any(report.cells[at]))
    rows = sorted({*islice(filled, _ROWS_SHOWN), *(row for row, _ in list(bad)[:_CELLS_TO_MEND])})
    columns = {column.place: column for column in report.columns[:_COLUMNS_SHOWN]}
    widest = max((len(report.cells[row]) for row in rows), default=0)
    places = list(columns) or list(range(min(widest, _COLUMNS_SHOWN)))

    def heading(place: int) -> str:
        column = columns.get(place)
        header = html.escape(
            shortened(column.header) if column and column.header else column_letters(place)
        )
        meaning = html.escape(say(COLUMN_LABELS[column.meaning])) if column else ""
        return f"<th>{header}<small>{meaning}</small></th>"

    def cell(row: int, place: int) -> str:
        text = html.escape(shortened("".join(report.cells[row][place : place + 1])))
        if (row, place) in bad:
            return f'<td class="bad">⚠ {text}</td>'
        is_unused = place not in columns or columns[place].meaning == IGNORE
        return f'<td class="unused">{text}</td>' if is_unused else f"<td>{text}</td>"

    head = f"<th>{html.escape(say('Row'))}</th>" + "".join(map(heading, places))
    body = "".join(
        f"<tr><td>{x + 1}</td>{''.join(cell(x, at) for at in places)}</tr>" for x in rows
    )
    table = f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"
    st.html(
        f'<div class="scrolls" tabindex="0"><table class="figures preview">{table}</table></div>'
    )


def _mend(
    session: Session, report: FileReport, bad: dict[Cell, Problem], answers: dict[str, str]
) -> None:
    with st.container(horizontal=True):
        for (row, place), problem in list(bad.items())[:_CELLS_TO_MEND]:
            name, text = (
                f"{column_letters(place)}{row + 1}",
                "".join(report.cells[row][place : place + 1]),
            )
            answer = f"cell.{report.key}.{name.lower()}"
            key = f"mend-{id(answers)}-{answer}-{hash(text)}"
            st.text_input(
                md(session.say("Mend {cell} ({column})", cell=name, column=problem.column)),
                text,
                key=key,
                help=md(problem.describe(session.say)),
                on_change=session.on_change(key, partial(answers.__setitem__, answer), text),
                width=230,
            )


def _readings(session: Session, report: FileReport, answers: dict[str, str]) -> None:
    say, prefix = session.say, f"reading-{id(answers)}"
    kinds = {kind.name: say(kind.label) for kind in PROJECT_KINDS}
    key = f"sheet.{report.key}"
    with st.container(horizontal=True, gap="xsmall"):
        choose(
            session, say("This sheet holds"), kinds | {IGNORE: say(COLUMN_LABELS[IGNORE])},
            report.table or IGNORE, f"{prefix}-{key}", partial(answers.__setitem__, key), width=190,
        )  # fmt: skip
        meanings = choices_for_column(KINDS[report.table]) if report.table else ()
        labels = {meaning: say(COLUMN_LABELS[meaning]) for meaning in meanings}
        for column in report.columns[:_COLUMNS_SHOWN]:
            choose(
                session, column.header[:24] or column_letters(column.place), labels, column.meaning,
                f"{prefix}-{column.key}", partial(answers.__setitem__, column.key), width=190,
            )  # fmt: skip
    st.caption(md(say(report.how)))
