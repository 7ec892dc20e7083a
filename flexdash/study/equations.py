"""Each equation, its plain meaning, and the numbers that a plan puts in it."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from flexdash.domain.calendar import ROLLING_WEEKS, WEEKS_PER_YEAR
from flexdash.domain.costs import busiest_weeks, days_outside_zone
from flexdash.domain.solution import Solution
from flexdash.domain.timing import start_required, start_required_by
from flexdash.text import Message


@dataclass(frozen=True)
class Equation:
    number: str
    title: Message
    latex: str
    meaning: Message
    example: Callable[[Solution], Message | None]


def _efficiency(s: Solution) -> Message | None:
    work = s.require_plan().work
    if not work:
        return None
    line = min(work, key=lambda w: (s.project.actor[w.actor].theta.get(w.skill, 0), -w.hours))
    theta = s.project.actor[line.actor].theta.get(line.skill, 0)
    return Message(
        "{actor} on {skill}: {hours} h × {theta} = {load} h of load, and θmin is {least}.",
        actor=line.actor,
        skill=line.skill,
        hours=line.hours,
        theta=theta,
        load=line.hours * theta,
        least=s.scenario.theta_min,
    )


def _duration(s: Solution) -> Message:
    window = max(s.require_plan().windows, key=lambda w: w.duration)
    task = s.project.task[window.task]
    return Message(
        "Task {task}: {low} ≤ {days} ≤ {high}.",
        task=task.id,
        low=task.min_duration,
        days=window.duration,
        high=task.max_duration,
    )


def _link(s: Solution) -> Message | None:
    windows = s.require_plan().window_of
    links = [(task.id, link) for task in s.project.tasks for link in task.links]
    if not links:
        return None
    name, link = max(links, key=lambda pair: abs(pair[1].lag))
    least = start_required_by(link, windows[link.predecessor], windows[name].duration)
    return Message(
        "{kind} link from {other} to {task}, lag {lag}: start {start} ≥ {least}.",
        kind=link.kind,
        other=link.predecessor,
        task=name,
        lag=link.lag,
        start=windows[name].start,
        least=least,
    )


def _start(s: Solution) -> Message:
    windows = s.require_plan().window_of
    least = {t.id: start_required(t, windows[t.id].duration, windows) for t in s.project.tasks}
    name = max(least, key=lambda task: windows[task].start - least[task])
    return Message(
        "Task {task} could start on day {least}, and starts on day {start}.",
        task=name,
        least=least[name],
        start=windows[name].start,
    )


def _highest(hours: dict[str, float], limit: Callable[[str], float]) -> Message | None:
    if not hours:
        return None
    name = max(hours, key=hours.__getitem__)
    return Message(
        "Highest: {actor}, {hours} h ≤ {limit} h.", actor=name, hours=hours[name], limit=limit(name)
    )


def _day(s: Solution) -> Message | None:
    days: dict[tuple[str, int], float] = defaultdict(float)
    for work in s.require_plan().work:
        days[work.actor, work.day] += work.hours
    longest = {name: hours for (name, _), hours in sorted(days.items(), key=lambda item: item[1])}
    return _highest(longest, lambda name: s.project.actor[name].day_limit(s.scenario))


def _week(s: Solution) -> Message | None:
    longest = {name: max(weeks) for name, weeks in s.evaluation.weekly_hours.items()}
    return _highest(longest, lambda name: s.project.actor[name].week_limit(s.scenario))


def _twelve_weeks(s: Solution) -> Message | None:
    means = {
        name: busiest_weeks(w) / ROLLING_WEEKS for name, w in s.evaluation.weekly_hours.items()
    }
    return _highest(means, lambda _: s.scenario.max_12week_average)


def _overtime(s: Solution) -> Message | None:
    extra = {
        name: sum(max(0.0, hours - s.scenario.modulation_hours) for hours in weeks[:WEEKS_PER_YEAR])
        for name, weeks in s.evaluation.weekly_hours.items()
    }
    return _highest(extra, lambda name: s.project.actor[name].overtime_budget(s.scenario, 0))


def _year(s: Solution) -> Message | None:
    hours = {name: sum(weeks[:WEEKS_PER_YEAR]) for name, weeks in s.evaluation.weekly_hours.items()}
    return _highest(hours, lambda name: s.project.actor[name].hours_budget(s.scenario, 0))


def _load(s: Solution) -> Message | None:
    if not s.evaluation.crews:
        return None
    (task, skill), crew = max(s.evaluation.crews.items(), key=lambda item: item[1].hours)
    return Message(
        "Task {task}, {skill}: {hours} h worked cover {load} h. ER = {people}, EE = {equivalent}.",
        task=task,
        skill=skill,
        hours=crew.hours,
        load=s.project.load[task, skill].hours,
        people=len(crew.actors),
        equivalent=crew.equivalent,
    )


def _headcount(s: Solution) -> Message | None:
    places = Counter((work.skill, work.day) for work in s.require_plan().work)
    if not places or not s.scenario.headcount_rule:
        return None
    (skill, day), count = places.most_common(1)[0]
    return Message(
        "{skill} on day {day}: {count} ≤ {holders}.",
        skill=skill,
        day=day,
        count=count,
        holders=len(s.project.holders(skill, s.scenario)),
    )


def _wages(s: Solution) -> Message:
    found = s.evaluation
    normal = sum(map(sum, found.weekly_hours.values())) - found.total_overtime
    return Message(
        "{normal:.0} normal hours: F1 = {f1:money}. "
        "{extra:.0} h of overtime at u = {u}: F2 = {f2:money}.",
        normal=normal,
        f1=found.costs.normal,
        extra=found.total_overtime,
        u=s.scenario.overtime_premium,
        f2=found.costs.overtime,
    )


def _timing(s: Solution) -> Message:
    found, scenario, length = s.evaluation, s.scenario, s.require_plan().length
    early, late = days_outside_zone(length, found.contract_days, scenario)
    values = {
        "length": length,
        "contract": found.contract_days,
        "beta": scenario.beta,
        "f3": found.costs.timing,
    }
    if late:
        text = "{rate} × {wages:money} × ({length} − {contract} − {beta}) = {f3:money}"
        return Message(text, rate=scenario.penalty_rate, wages=found.costs.wages, **values)
    if early:
        text = "{rate} × ({contract} − {beta} − {length}) = {f3:money}"
        return Message(text, rate=scenario.storage_cost, **values)
    return Message(
        "{contract} − {beta} ≤ {length} ≤ {contract} + {beta}, so F3 = {f3:money}.", **values
    )


def _flexibility(s: Solution) -> Message | None:
    found = s.evaluation
    if not found.residual_flexibility:
        return None
    name = min(found.residual_flexibility, key=found.residual_flexibility.__getitem__)
    return Message(
        "{actor}: 1 − {hours:.0} / ({standard} × {weeks}) = {share:.2}. In all, F4 = {f4:money}.",
        actor=name,
        hours=sum(found.weekly_hours[name]),
        standard=s.scenario.standard_week_hours,
        weeks=found.weeks,
        share=found.residual_flexibility[name],
        f4=found.costs.flexibility,
    )


def _objective(s: Solution) -> Message:
    text = "{F1:money} + {F2:money} + {F3:money} − {F4:money} = {F:money}"
    return Message(text, **s.evaluation.costs.by_name())


def _match(s: Solution) -> Message:
    crews, text = s.evaluation.crews.values(), "{equivalent} / {people} = {tau:.2}"
    equivalent, people = sum(c.equivalent for c in crews), sum(len(c.actors) for c in crews)
    return Message(text, equivalent=equivalent, people=people, tau=s.evaluation.tau_opt)


EQUATIONS = (
    Equation(
        "35",
        Message("Score (F)"),
        r"\min F = F_1 + F_2 + F_3 - F_4",
        Message(
            "Wages, overtime and the cost of ending late or early, less a credit for spare time."
        ),
        _objective,
    ),
    Equation(
        "1, 23, 25",
        Message("Efficiency"),
        r"\omega_{a,k} = \frac{w_{i,k}}{\theta_{a,k}}, \quad \theta_{\min} \le \theta_{a,k} \le 1",
        Message(
            "Someone less efficient needs more hours for the same load, and below θmin is not used."
        ),
        _efficiency,
    ),
    Equation(
        "2, 3",
        Message("Duration"),
        r"D_i^{\min} \le d_i = \max_k d_{i,k} \le D_i^{\max}",
        Message(
            "A task may shrink or stretch between two bounds. Its slowest skill sets its length."
        ),
        _duration,
    ),
    Equation(
        "5–8",
        Message("Links"),
        r"\begin{aligned} \text{FS}\quad dd_n &\ge dd_i + d_i + \alpha \\"
        r"\text{FF}\quad dd_n &\ge dd_i + d_i - d_n + \alpha \\"
        r"\text{SS}\quad dd_n &\ge dd_i + \alpha \\"
        r"\text{SF}\quad dd_n &\ge dd_i - d_n + \alpha \end{aligned}",
        Message("The start or finish of one task comes at least α days after that of another."),
        _link,
    ),
    Equation(
        "9",
        Message("When tasks start"),
        r"dd_n \ge \max\big(0,\ \max_{i \in \Delta_n} dd_n^{(i)}\big)",
        Message("All its links hold a task back. Under the “earliest” rule this is an equality."),
        _start,
    ),
    Equation(
        "10, 11",
        Message("Longest day"),
        r"\sum_{i,k} \omega_{a,k,i,j} \le DMaxJ",
        Message("A person's hours in a day, over all tasks and skills, are limited."),
        _day,
    ),
    Equation(
        "12–14, 26, 27",
        Message("Longest week"),
        r"\omega_{a,s} = \sum_{j \in s} \sum_{i,k} \omega_{a,k,i,j} \le DMaxS",
        Message(
            "So are their hours in a week. Divided by the standard week, they are the occupation."
        ),
        _week,
    ),
    Equation(
        "15, 21, 22",
        Message("Load covered"),
        r"\sum_{a,j} \omega_{a,k,i,j}\,\theta_{a,k} = w_{i,k}, \quad EE_{i,k} = \sum_{a \in "
        r"ER_{i,k}} \theta_{a,k}",
        Message("Each load is covered exactly. Its ER people are worth EE fully efficient ones."),
        _load,
    ),
    Equation(
        "16–19",
        Message("Overtime"),
        r"\begin{gathered} HS_{a,s} = \max(0,\ \omega_{a,s} - DMaxMod) \\"
        r"\sum_s HS_{a,s} \le HSA - HSR_a \end{gathered}",
        Message("Hours above the weekly threshold are overtime, and come out of a yearly quota."),
        _overtime,
    ),
    Equation(
        "20",
        Message("Highest 12-week average"),
        r"\frac{1}{12} \sum_{s=p}^{p+11} \omega_{a,s} \le DMax12S",
        Message("Heavy weeks must be balanced by lighter ones within any twelve."),
        _twelve_weeks,
    ),
    Equation(
        "",
        Message("Hours allowed in a year"),
        r"\sum_s \omega_{a,s} \le DSA - DSR_a",
        Message(
            "DSR is the hours already worked. The paper names this limit but gives it no equation."
        ),
        _year,
    ),
    Equation(
        "24",
        Message("Headcount rule"),
        r"\sum_{i \in \rho_{j,k}} ER_{i,k,j} \le A_k",
        Message("A skill fills no more places on tasks in a day than it has holders."),
        _headcount,
    ),
    Equation(
        "28, 29",
        Message("Wages"),
        r"\begin{aligned} F_1 &= \sum_{a,s} (\omega_{a,s} - HS_{a,s})\,U_a \\"
        r"F_2 &= \sum_{a,s} HS_{a,s}\,(1+u)\,U_a \end{aligned}",
        Message("Normal hours are paid at the hourly cost, and overtime with its premium."),
        _wages,
    ),
    Equation(
        "4, 30–33",
        Message("Late or early (F3)"),
        r"F_3 = \begin{cases} US\,(L-\beta-LV) & LV < L-\beta \\ 0 & |LV - L| \le \beta \\"
        r"\tau\,(F_1+F_2)(LV-L-\beta) & LV > L+\beta \end{cases}",
        Message(
            "Ending within β days of the contract is free. Earlier costs storage, later a penalty."
        ),
        _timing,
    ),
    Equation(
        "34, 37",
        Message("Residual flexibility"),
        r"F_4 = \sum_a UF_a \left(1 - \frac{\sum_s \omega_{a,s}}{C_{s0}\,S}\right)",
        Message(
            "The share of standard hours left free over the S weeks of the plan earns a credit."
        ),
        _flexibility,
    ),
    Equation(
        "36",
        Message("Skill match (τopt)"),
        r"\tau^{opt} = \frac{\sum_{i,k} EE_{i,k}}{\sum_{i,k} ER_{i,k}}",
        Message("The mean efficiency of people on their loads. 100 % is everyone at their best."),
        _match,
    ),
)
