"""When each task runs, with its links, the contract length and the free zone."""

from collections.abc import Mapping, Sequence

from flexdash.analysis.subtotals import spent_by_task, subtotal
from flexdash.charts.style import BLUE, GREY, ORANGE, RED, Spec
from flexdash.charts.timeline import Timeline, day_text, plain
from flexdash.domain.calendar import Calendar
from flexdash.domain.phases import Phase, outline
from flexdash.domain.plan import Window
from flexdash.domain.solution import Solution
from flexdash.domain.timing import critical_path
from flexdash.text import Translator

_ZONE = "rgba(0,158,115,0.14)"
_LINK = "rgba(125,135,148,0.6)"
_BAR, _PHASE_BAR = 0.56, 0.24
_MOST_LINKED_ROWS = 40  # over all panels; in narrow ones, more links hide the bars


def task_names(scenarios: Mapping[str, Solution]) -> dict[str, str]:
    """The label of every task in any of the scenarios."""
    return {task.id: task.label for s in scenarios.values() for task in s.project.tasks}


def gantt_rows(
    scenarios: Mapping[str, Solution], tasks: Sequence[str]
) -> tuple[dict[str, int], dict[int, Phase]]:
    """The row of each task, and the phase on each other row. Tasks sorted anew have no phases."""
    known = {task.id: task for s in scenarios.values() for task in s.project.tasks}
    shown = [known[name] for name in tasks]
    is_in_order = list(tasks) == list(filter(set(tasks).__contains__, known))
    lines = list(enumerate(outline(shown) if is_in_order else shown))
    return (
        {line.id: place for place, line in lines if not isinstance(line, Phase)},
        {place: line for place, line in lines if isinstance(line, Phase)},
    )


def task_gantt(
    scenarios: Mapping[str, Solution], say: Translator, tasks: Sequence[str] | None = None
) -> Spec:
    """A panel per scenario. `tasks` picks and orders the rows."""
    labels = task_names(scenarios)
    row, headings = gantt_rows(scenarios, list(labels) if tasks is None else tasks)
    texts = {place: labels[name] for name, place in row.items()}
    texts |= {place: f"{phase.name} ▾" for place, phase in headings.items()}
    chart = Timeline(scenarios, [texts[place] for place in sorted(texts)], say)
    for panel, solution in enumerate(chart.panels.values()):
        _phases(chart, panel, solution, headings)
        _bars(chart, panel, solution, row)
        if len(chart.panels) * len(row) <= _MOST_LINKED_ROWS or len(chart.panels) == 1:
            _links(chart, panel, solution, row)
        _deadlines(chart, panel, solution, row)
        _contract(chart, panel, solution)
    return chart.figure(row_height=27 if len(texts) <= 15 else 21)


def _hover(solution: Solution, window: Window, say: Translator) -> str:
    calendar, task = Calendar.of(solution.scenario), solution.project.task[window.task]
    first, last = (day_text(calendar, day, say) for day in window.first_and_last_day)
    lines = [
        say("{days:day|days}, {first} to {last}", days=window.duration, first=first, last=last)
    ]
    for skill in solution.project.skills:
        if crew := solution.evaluation.crews.get((task.id, skill)):
            lines.append(
                say(
                    "{skill}: {hours:.0} h by {people:person|people}",
                    skill=skill,
                    hours=crew.hours,
                    people=len(crew.actors),
                )
            )
    return "<br>".join([f"<b>{plain(task.label)}</b>", *map(plain, lines)])


def _phases(chart: Timeline, panel: int, solution: Solution, rows: Mapping[int, Phase]) -> None:
    if not rows:
        return
    plan, calendar, say = solution.require_plan(), Calendar.of(solution.scenario), chart.say
    # A chart may show only some of a phase's tasks, but its bar and its sums are for all.
    whole = {x.path: x for x in outline(solution.project.tasks) if isinstance(x, Phase)}
    spent, bars = spent_by_task(solution), []
    for place, phase in ((place, whole[x.path]) for place, x in rows.items() if x.path in whole):
        window, (hours, wages, fixed) = phase.window(plan), subtotal(phase.tasks, spent)
        first, last = (day_text(calendar, day, say) for day in window.first_and_last_day)
        days = say(
            "{days:day|days}, {first} to {last}", days=window.duration, first=first, last=last
        )
        sums = say("{hours:.0} h, {cost:money}", hours=hours, cost=wages + fixed)
        hover = f"<b>{plain(phase.name)}</b><br>{plain(days)}<br>{plain(sums)}"
        bars.append(
            {
                "y": place,
                "base": window.start,
                "x": window.duration,
                "width": _PHASE_BAR,
                "hovertext": hover,
            }
        )
    chart.bars(panel, say("Phase"), GREY, bars)


def _bars(chart: Timeline, panel: int, solution: Solution, row: Mapping[str, int]) -> None:
    plan, say = solution.require_plan(), chart.say
    chain = set(critical_path(solution.project, plan)[0])
    windows = [window for window in plan.windows if window.task in row]
    for name, colour, critical in (
        (say("Critical path"), RED, True),
        (say("Other task"), BLUE, False),
    ):
        chart.bars(
            panel,
            name,
            colour,
            [
                {
                    "y": row[w.task],
                    "base": w.start,
                    "x": w.duration,
                    "width": _BAR,
                    "hovertext": _hover(solution, w, say),
                }
                for w in windows
                if w.duration and critical == (w.task in chain)
            ],
        )
    if milestones := [window for window in windows if not window.duration]:
        chart.add(
            panel,
            say("Milestone"),
            type="scatter",
            mode="markers",
            hoverinfo="text",
            x=[w.start for w in milestones],
            y=[row[w.task] for w in milestones],
            hovertext=[_hover(solution, w, say) for w in milestones],
            marker={"symbol": "diamond", "size": 11, "color": GREY},
        )


def _links(chart: Timeline, panel: int, solution: Solution, row: Mapping[str, int]) -> None:
    windows = solution.require_plan().window_of
    xs: list[float | None] = []
    ys: list[float | None] = []
    heads: list[Spec] = []
    for task in (task for task in solution.project.tasks if task.id in row):
        for link in (link for link in task.links if link.predecessor in row):
            before, after = windows[link.predecessor], windows[task.id]
            x0 = before.finish if link.from_finish else before.start
            x1 = after.finish if link.to_finish else after.start
            down = 1 if row[task.id] > row[link.predecessor] else -1
            # Along the gap beside the predecessor's row, so that no line runs over its bar.
            y0, y1 = row[link.predecessor], row[task.id] - down * (_BAR / 2 + 0.1)
            xs += [x0, x0, x1, x1, None]
            ys += [y0 + down * _BAR / 2, y0 + down * 0.5, y0 + down * 0.5, y1, None]
            heads.append(
                {"x": x1, "y": y1, "symbol": "triangle-down" if down > 0 else "triangle-up"}
            )
    if heads:
        line = {"color": _LINK, "width": 1}
        chart.add(
            panel,
            chart.say("Link"),
            type="scatter",
            mode="lines",
            x=xs,
            y=ys,
            line=line,
            hoverinfo="skip",
        )
        chart.add(
            panel,
            "",
            type="scatter",
            mode="markers",
            hoverinfo="skip",
            x=[head["x"] for head in heads],
            y=[head["y"] for head in heads],
            marker={"symbol": [head["symbol"] for head in heads], "size": 6, "color": GREY},
        )


def _deadlines(chart: Timeline, panel: int, solution: Solution, row: Mapping[str, int]) -> None:
    project, calendar, say = solution.project, Calendar.of(solution.scenario), chart.say
    ends = {
        row[task.id]: calendar.day_after(task.deadline)
        for task in project.tasks
        if task.deadline is not None and task.id in row
    }
    if shown := {place: end for place, end in ends.items() if end <= chart.days}:
        days = (day_text(calendar, max(0, end - 1), say) for end in shown.values())
        chart.add(
            panel,
            say("Deadline"),
            type="scatter",
            mode="markers",
            hoverinfo="text",
            x=list(shown.values()),
            y=list(shown),
            hovertext=[say("{place}: {text}", place=say("Deadline"), text=day) for day in days],
            marker={"symbol": "line-ns-open", "size": 20, "color": ORANGE, "line": {"width": 3}},
        )


def _contract(chart: Timeline, panel: int, solution: Solution) -> None:
    contract, beta, say = solution.evaluation.contract_days, solution.scenario.beta, chart.say
    chart.shapes.append(
        {
            "type": "rect",
            "xref": chart.axis(panel),
            "yref": "paper",
            "layer": "below",
            "x0": max(0, contract - beta),
            "x1": contract + beta,
            "y0": 0,
            "y1": 1,
            "fillcolor": _ZONE,
            "line": {"width": 0},
        }
    )
    chart.line(panel, contract, "dash")
    key: Spec = {"type": "scatter", "x": [None], "y": [None], "hoverinfo": "skip"}
    chart.add(panel, say("Contract (L)"), mode="lines", line={"color": GREY, "dash": "dash"}, **key)
    swatch = {"symbol": "square", "size": 13, "color": _ZONE.replace("0.14", "0.3")}
    chart.add(panel, say("No penalty (L ± β)"), mode="markers", marker=swatch, **key)
    if replan := solution.project.replan:
        chart.line(panel, replan.day, "solid", BLUE)
        chart.add(panel, say("Replanned from"), mode="lines", line={"color": BLUE}, **key)
