"""Small charts by week: people's hours against the limits, and load against capacity."""

from collections.abc import Sequence
from typing import Any

import altair as alt
from babel.dates import format_date

from flexdash.analysis.insights import skill_weeks
from flexdash.charts.style import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    RED,
    Spec,
    colour_scale,
    finished,
    rows,
    top_legend,
)
from flexdash.domain.calendar import Calendar
from flexdash.domain.solution import Solution
from flexdash.text import Translator


def _week_names(solution: Solution, say: Translator) -> list[str]:
    mondays = map(Calendar.of(solution.scenario).monday, range(solution.evaluation.weeks))
    pattern = "d MMM" if solution.evaluation.weeks <= 50 else "d MMM yy"
    return [
        format_date(day, pattern, say.locale) if day else str(week + 1)
        for week, day in enumerate(mondays)
    ]


def _facets(
    values: list[dict[str, Any]],
    bars: dict[str, str],
    limits: dict[str, str],
    panels: Sequence[str],
    weeks: list[str],
    y_title: str,
    say: Translator,
) -> Spec:
    """Each value has `panel`, `week`, `kind` (a key of `bars` or `limits`) and `hours`."""
    width, titles = 185, (say("Week"), say("Hours"))
    base = alt.Chart().encode(
        x=alt.X(
            "week:O",
            title=titles[0],
            scale=alt.Scale(domain=weeks),
            axis=alt.Axis(labelAngle=0, labelOverlap="greedy", labelSeparation=8, titlePadding=2),
        ),
        color=alt.Color("kind:N", scale=colour_scale(bars | limits), legend=top_legend()),
        tooltip=[
            alt.Tooltip("kind:N", title=" "),
            alt.Tooltip("week:O", title=titles[0]),
            alt.Tooltip("hours:Q", title=titles[1], format=",.1f"),
        ],
    )
    stacked = base.transform_filter(alt.FieldOneOfPredicate(field="kind", oneOf=list(bars)))
    ticks = base.transform_filter(alt.FieldOneOfPredicate(field="kind", oneOf=list(limits)))
    layers = alt.layer(
        stacked.mark_bar().encode(
            y=alt.Y("hours:Q", title=y_title, axis=alt.Axis(tickCount=4)), order="level:Q"
        ),
        ticks.mark_tick(thickness=2, size=width / len(weeks), opacity=1).encode(y="hours:Q"),
        data=rows(values),
    ).properties(width=width, height=110)
    header = alt.Header(
        title=None, labelFontSize=13, labelFontWeight="bold", labelLimit=width, labelColor=INK
    )
    # Sorting facets by a list of names fails on layered data; by a number it does not.
    place = {name: index for index, name in enumerate(panels)}
    for value in values:
        value["place"] = place[value["panel"]]
    order = alt.EncodingSortField("place", op="min")
    facets = layers.facet(alt.Facet("panel:N", header=header, sort=order), columns=4, spacing=14)
    # A shared axis would also be drawn under the gaps of the last row.
    return finished(facets.resolve_scale(x="independent"), say)


def weekly_chart(solution: Solution, say: Translator, actors: Sequence[str] | None = None) -> Spec:
    scenario, weeks = solution.scenario, _week_names(solution, say)
    found, above = solution.evaluation, scenario.modulation_hours
    by_week_alone = all(
        abs(extra - max(0.0, hours - above)) < 1e-6
        for name, weekly in found.weekly_hours.items()
        for hours, extra in zip(weekly, found.weekly_overtime(name), strict=True)
    )
    overtime = say("Overtime (above {hours} h)", hours=above) if by_week_alone else say("Overtime")
    bars = {say("Normal hours"): BLUE, overtime: ORANGE}
    limits = {
        say("Standard week ({hours} h)", hours=scenario.standard_week_hours): GREEN,
        say("Longest week"): RED,
    }
    shown, values = list(solution.project.actor if actors is None else actors), []
    for name in shown:
        most = solution.project.actor[name].week_limit(scenario)
        own = zip(weeks, found.weekly_hours[name], found.weekly_overtime(name), strict=True)
        for week, hours, extra in own:
            amounts = hours - extra, extra, scenario.standard_week_hours, most
            values += [
                {
                    "panel": name,
                    "week": week,
                    "kind": kind,
                    "hours": round(amount, 2),
                    "level": level,
                }
                for level, (kind, amount) in enumerate(zip(bars | limits, amounts, strict=True))
            ]
    return _facets(values, bars, limits, shown, weeks, say("Hours"), say)


def capacity_chart(solution: Solution, say: Translator) -> Spec:
    weeks, found = _week_names(solution, say), skill_weeks(solution)
    bars = {say("Load covered"): BLUE}
    limits = {
        say("Its specialists' capacity (lower mark)"): ORANGE,
        say("All its holders' capacity (upper mark)"): GREEN,
    }
    values = [
        {
            "panel": x.skill,
            "week": weeks[x.week],
            "kind": kind,
            "hours": round(hours, 2),
            "level": 0,
        }
        for x in found
        for kind, hours in zip(bars | limits, (x.load, x.specialists, x.everyone), strict=True)
    ]
    skills = list(dict.fromkeys(x.skill for x in found))
    return _facets(values, bars, limits, skills, weeks, say("Hours of load"), say)
