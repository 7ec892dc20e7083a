"""The numbers that a plan puts in each equation."""

from collections import defaultdict
from collections.abc import Callable

from flexdash.domain.calendar import Calendar
from flexdash.domain.costs import days_outside_zone
from flexdash.domain.hours import (
    Totals,
    daily_hours,
    days_worked,
    places_filled,
    rolling_hours,
    yearly_totals,
)
from flexdash.domain.parameter import WEEKDAY_NAMES, WEEKDAYS
from flexdash.domain.solution import Solution
from flexdash.domain.timing import start_required, start_required_by
from flexdash.text import Message


def efficiency(s: Solution) -> Message | None:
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


def duration(s: Solution) -> Message:
    window = max(s.require_plan().windows, key=lambda w: w.duration)
    task = s.project.task[window.task]
    return Message(
        "Task {task}: {low} ≤ {days} ≤ {high}.",
        task=task.id,
        low=task.min_duration,
        days=window.duration,
        high=task.max_duration,
    )


def link(s: Solution) -> Message | None:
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


def start(s: Solution) -> Message:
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


def day(s: Solution) -> Message | None:
    days = daily_hours(s.require_plan().work)
    longest = {name: hours for (name, _), hours in sorted(days.items(), key=lambda item: item[1])}
    return _highest(longest, lambda name: s.project.actor[name].day_limit(s.scenario))


def week(s: Solution) -> Message | None:
    longest = {name: max(weeks) for name, weeks in s.evaluation.weekly_hours.items()}
    return _highest(longest, lambda name: s.project.actor[name].week_limit(s.scenario))


def rest(s: Solution) -> Message | None:
    days = days_worked(s.require_plan().work, Calendar.of(s.scenario))
    if not days:
        return None
    (name, _), most = days.most_common(1)[0]
    return Message(
        "Highest: {actor}, {days:day|days} ≤ {limit}.",
        actor=name,
        days=most,
        limit=s.scenario.max_days_in_week,
    )


def pattern(s: Solution) -> Message | None:
    calendar, people = Calendar.of(s.scenario), s.project.actor
    for (name, day), hours in daily_hours(s.require_plan().work).items():
        if people[name].weekly_pattern:
            weekday = calendar.weekday(day)
            return Message(
                "{actor} on a {weekday}: {hours} h ≤ {limit} h.",
                actor=name,
                weekday=WEEKDAY_NAMES[WEEKDAYS[weekday]],
                hours=hours,
                limit=min(people[name].weekly_pattern[weekday], people[name].day_limit(s.scenario)),
            )
    return None


def premiums(s: Solution) -> Message | None:
    hours: dict[float, float] = defaultdict(float)
    for premium in (x for own in s.evaluation.premiums.values() for x in own if x.hours):
        hours[round(premium.pay(s.scenario) / premium.hours, 6)] += premium.hours
    text = "{hours:.1} h at +{share:percent}"
    parts = [Message(text, hours=hours[share], share=share) for share in sorted(hours)]
    return Message("Premiums are paid on {parts}.", parts=parts) if parts else None


def twelve_weeks(s: Solution) -> Message | None:
    weeks, weekly = s.scenario.rolling_weeks, s.evaluation.weekly_hours
    means = {name: max(rolling_hours(own, weeks)) / weeks for name, own in weekly.items()}
    return _highest(means, lambda _: s.scenario.max_12week_average)


def _first_year(s: Solution) -> dict[str, Totals]:
    weekly = s.evaluation.weekly_hours
    return {x.id: yearly_totals(weekly[x.id], x, s.scenario)[0] for x in s.project.actors}


def overtime(s: Solution) -> Message | None:
    hours = {name: totals.overtime for name, totals in _first_year(s).items()}
    return _highest(hours, lambda name: s.project.actor[name].overtime_budget(s.scenario, 0))


def year(s: Solution) -> Message | None:
    hours = {name: totals.hours for name, totals in _first_year(s).items()}
    return _highest(hours, lambda name: s.project.actor[name].hours_budget(s.scenario, 0))


def load(s: Solution) -> Message | None:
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


def headcount(s: Solution) -> Message | None:
    places = places_filled(s.require_plan().work)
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


def wages(s: Solution) -> Message:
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


def timing(s: Solution) -> Message:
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


def flexibility(s: Solution) -> Message | None:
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


def objective(s: Solution) -> Message:
    text = "{F1:money} + {F2:money} + {F3:money} − {F4:money} = {F:money}"
    return Message(text, **s.evaluation.costs.by_name())


def skill_match(s: Solution) -> Message:
    crews, text = s.evaluation.crews.values(), "{equivalent} / {people} = {tau:.2}"
    equivalent, people = sum(c.equivalent for c in crews), sum(len(c.actors) for c in crews)
    return Message(text, equivalent=equivalent, people=people, tau=s.evaluation.tau_opt)
