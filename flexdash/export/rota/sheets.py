"""The rota as HTML: a grid for the page, and sheets to print, by week or by person."""

from collections.abc import Sequence

from flexdash.analysis.comparison import some
from flexdash.analysis.rota.grid import Rota, Week
from flexdash.charts.style import colours
from flexdash.export.templating import render
from flexdash.text import Translator


def _render(template: str, rota: Rota, say: Translator, **values: object) -> str:
    stripes = colours(list(rota.solution.project.task))

    def hours(amount: float) -> str:
        return say("{hours} h", hours=round(amount, 2))

    return render(template, say=say, rota=rota, stripes=stripes, hours=hours, some=some, **values)


def week_grid(rota: Rota, week: Week, say: Translator) -> str:
    """With its style sheet, for a page of any colour."""
    return f"<style>{render('rota.css')}</style>" + _render("rota_week.jinja", rota, say, week=week)


def sheets(
    rota: Rota,
    say: Translator,
    caption: str,
    weeks: Sequence[Week] = (),
    people: Sequence[str] = (),
) -> bytes:
    """Each week, then each person, begins a sheet of A4."""
    page = _render("rota_sheets.jinja", rota, say, caption=caption, weeks=weeks, people=people)
    return page.encode()
