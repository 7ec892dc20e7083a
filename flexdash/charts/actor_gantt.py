"""Who works on what, day by day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from flexdash.charts.style import GREY, PALETTE, Spec, colours
from flexdash.charts.timeline import Timeline, day_text, plain
from flexdash.domain.calendar import Calendar
from flexdash.domain.solution import Solution
from flexdash.domain.timing import absent_days
from flexdash.text import Translator

_ROW = 0.86
_DARK_COLOURS = {PALETTE[index] for index in (0, 2, 5, 8, 11)}


def actor_names(scenarios: Mapping[str, Solution]) -> list[str]:
    return list(dict.fromkeys(name for s in scenarios.values() for name in s.project.actor))


def actor_gantt(
    scenarios: Mapping[str, Solution], say: Translator, actors: Sequence[str] | None = None
) -> Spec:
    """A row per person. A day's tasks share its height, which is full at the daily limit."""
    row = {
        name: index
        for index, name in enumerate(actor_names(scenarios) if actors is None else actors)
    }
    chart = Timeline(scenarios, list(row), say)
    colour = colours(list(dict.fromkeys(k for s in scenarios.values() for k in s.project.skills)))
    for panel, solution in enumerate(chart.panels.values()):
        by_skill = _bars(solution, row, say)
        for skill in (skill for skill in colour if skill in by_skill):
            ink = "white" if colour[skill] in _DARK_COLOURS else "#1a1a1a"
            chart.bars(
                panel,
                skill,
                colour[skill],
                by_skill[skill],
                textposition="inside",
                textangle=0,
                insidetextanchor="middle",
                textfont={"color": ink, "size": 11},
                marker={"line": {"width": 0.6, "color": "rgba(255,255,255,0.7)"}},
            )
        away = absent_days(solution.project, Calendar.of(solution.scenario))
        chart.bars(
            panel,
            say("Away"),
            "rgba(0,0,0,0)",
            [
                {
                    "y": row[name],
                    "base": run[0],
                    "x": len(run),
                    "width": _ROW,
                    "hovertext": say("Away"),
                }
                for name, days in away.items()
                if name in row
                for run in _runs(day for day in days if day < chart.days)
            ],
            marker={"pattern": {"shape": "/", "fgcolor": GREY, "size": 6, "solidity": 0.25}},
        )
    return chart.figure(row_height=36 if len(row) <= 12 else 27)


def _runs(days: Iterable[int]) -> Iterator[list[int]]:
    run: list[int] = []
    for day in sorted(days):
        if run and day > run[-1] + 1:
            yield run
            run = []
        run.append(day)
    if run:
        yield run


def _bars(solution: Solution, row: Mapping[str, int], say: Translator) -> dict[str, list[Spec]]:
    """A bar for each run of days on which a person does the same tasks."""
    days: dict[tuple[str, int], dict[tuple[str, str], float]] = defaultdict(dict)
    for actor, task, skill, day, hours in solution.require_plan().work:
        if actor in row:
            days[actor, day][task, skill] = days[actor, day].get((task, skill), 0.0) + hours
    alike: dict[tuple[str, tuple[tuple[str, str], ...]], list[int]] = defaultdict(list)
    for (actor, day), loads in days.items():
        alike[actor, tuple(sorted(loads))].append(day)
    calendar, full = Calendar.of(solution.scenario), max(1e-9, solution.scenario.max_day_hours)
    labels = [day_text(calendar, day, say) for day in range(solution.require_plan().length)]
    bars: dict[str, list[Spec]] = defaultdict(list)
    for (actor, same), when in alike.items():
        for run in _runs(when):
            floor = row[actor] + _ROW / 2
            for task, skill in same:
                hours = sum(days[actor, day][task, skill] for day in run)
                height = _ROW * min(1.0, hours / len(run) / full)
                span = say("{first} to {last}", first=labels[run[0]], last=labels[run[-1]])
                lines = [
                    solution.project.task[task].label,
                    f"{actor}, {skill}",
                    span if run[1:] else labels[run[0]],
                    say("{hours:.1} h", hours=hours),
                ]
                bars[skill].append(
                    {
                        "y": floor - height / 2,
                        "width": height,
                        "base": run[0],
                        "x": len(run),
                        "text": plain(task, 12),
                        "hovertext": "<br>".join(map(plain, lines)),
                    }
                )
                floor -= height
    return bars
