"""Interpret a list of tasks: phases, parts of a day, typed dates, resources and progress."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from flexdash.domain.calendar import Calendar
from flexdash.domain.limits import MAX_DAYS, MAX_TASKS
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Absence, Actor, Load, Project, Replan, Task
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import absent_days, earliest_length
from flexdash.inputs.findings import Findings
from flexdash.inputs.task_list.bars import Bar, Timing
from flexdash.inputs.task_list.capacity import days_needed, overloads
from flexdash.inputs.task_list.clock import Clock, ceil
from flexdash.inputs.task_list.effort import Effort, efforts_of, shares_of_phase
from flexdash.inputs.task_list.model import Line, TaskList
from flexdash.inputs.task_list.phases import Outline
from flexdash.inputs.task_list.progress import Past, past_of, replan_of
from flexdash.inputs.task_list.staff import Staff
from flexdash.inputs.task_list.windows import Windows
from flexdash.text import Message


@dataclass
class Meaning:
    tasks: dict[str, Task]
    phase_shares: dict[str, dict[str, float]]  # how work on each phase falls to its tasks
    loads: tuple[Load, ...] = ()
    actors: tuple[Actor, ...] = ()
    skills: tuple[str, ...] = ()
    absences: tuple[Absence, ...] = ()
    replan: Replan | None = None
    parameters: dict[str, object] = field(default_factory=dict)


def interpret(
    listing: TaskList,
    scenario: Scenario,
    team: Sequence[Actor] | None,
    skills: Sequence[str],
    findings: Findings,
) -> Meaning:
    """`scenario` has the calendar that the list's dates are on. `team` is from a skills table."""
    clock = Clock(Calendar.of(scenario), listing.day_hours, listing.shifts)
    outline = Outline(listing, clock, findings)
    if len(outline.tasks) > MAX_TASKS:
        what = Message("A project has at most {limit} tasks.", limit=MAX_TASKS)
        raise InputError([Problem(what, Message("Split the project."), listing.file)])
    order = outline.in_order()
    findings.links_read = sum(len(line.links) for line in listing.lines)
    timing = Timing(listing, outline, clock, findings)
    bars = in_file = timing.lay_out(order, {}, 0)
    past = past_of(listing, timing, bars, findings)
    if past.day:
        bars = timing.lay_out(order, past.begun, past.day)
    windows = Windows(listing, timing, bars, past, findings)
    meaning = Meaning(
        {line.id: windows.task(line) for line in outline.tasks},
        {
            phase.id: {task.id: share for task, share in shares_of_phase(tasks, bars).items()}
            for phase, tasks in outline.below.items()
        },
    )
    efforts = efforts_of(listing, timing, in_file, findings)
    staff = Staff(listing, team, skills, scenario.weekdays_worked, findings)
    staff.take_on(efforts, bars)
    loads = staff.loads(efforts)
    meaning.loads, meaning.skills = tuple(loads), staff.skills.ids
    meaning.actors, meaning.absences = tuple(staff.actors.values()), tuple(staff.absences)
    meaning.replan = replan_of(past, bars, _work_done(loads, staff, past))
    if findings.problem_count:
        return meaning
    if loads:
        _make_room(meaning, listing, {x.id: bar for x, bar in bars.items()}, scenario, findings)
    if staff.names_people:
        meaning.parameters["headcount_rule"] = False
        what = Message(
            "The headcount rule is off, since it would keep one person from doing two short tasks "
            "in a day."
        )
        findings.notice(Problem(what, file=listing.file))
    _set_contract(meaning, listing, clock, bars, findings)
    return meaning


def _work_done(
    loads: Mapping[Load, list[Effort]], staff: Staff, past: Past
) -> dict[Load, tuple[float, list[Actor]]]:
    done = {}
    for load, efforts in loads.items():
        task = efforts[0].task
        if task.progress and task in past.begun and past.begun[task].days:
            own = task.progress.share
            hours = sum(x.hours * (own if x.share_done is None else x.share_done) for x in efforts)
            people = [staff.actors[x] for x in staff.named_for(efforts)] or staff.holders(
                load.skill
            )
            done[load] = 1.0 if task in past.done else min(1.0, hours / load.hours), people
    return done


def _make_room(
    meaning: Meaning,
    listing: TaskList,
    bars: dict[str, Bar],
    scenario: Scenario,
    findings: Findings,
) -> None:
    """Let a task last longer where its people could not do it in time, even with nothing else."""
    tasks, calendar = meaning.tasks, Calendar.of(scenario)
    project = Project(
        tuple(tasks.values()), meaning.loads, meaning.actors, meaning.skills, meaning.absences
    )
    away, today = absent_days(project, calendar), meaning.replan.day if meaning.replan else 0
    holders = {skill: project.holders(skill, scenario) for skill in project.skills}
    crews = {x: [a for a in holders[x.skill] if project.may_work(a.id, x)] for x in project.loads}
    crews = {
        load: people
        for load, people in crews.items()
        if bars[load.task].end_day >= today + bool(today)
    }
    longest = {name: task.max_duration for name, task in tasks.items()}
    for load, people in crews.items():
        bar = bars[load.task]
        lost = max(
            (len(away[x.id].intersection(range(bar.first_day, bar.end_day))) for x in people),
            default=0,
        )
        needed = lost + days_needed(load, people, bar.days - lost, listing.day_hours, scenario)
        if needed > longest[load.task]:
            what = Message(
                "These tasks hold more work than their people may do in that time, so they can "
                "last longer."
            )
            findings.change(what, listing.file, tasks[load.task].label)
            longest[load.task] = needed
    # Tasks under way cannot wait for each other, so each gets the time that all of them need.
    under_way = [name for name, bar in bars.items() if bar.first_day < today < bar.end_day]
    backlog = (
        sum(longest[name] for name in under_way) + max(x.end_day for x in bars.values()) - today
    )
    for name, days in longest.items():
        days = min(MAX_DAYS, days + backlog * (name in under_way))
        tasks[name] = replace(tasks[name], max_duration=days)
    clock = Clock(calendar, listing.day_hours, listing.shifts)
    for notice in overloads(crews, bars, clock, today, listing.file):
        findings.notice(notice)


def _set_contract(
    meaning: Meaning, listing: TaskList, clock: Clock, bars: Mapping[Line, Bar], findings: Findings
) -> None:
    """The file's own finish, so that a plan which keeps to the file pays no penalty."""
    typed = (x.finish for x in listing.lines if x in bars or x.start_origin == "typed")
    ends = [ceil(end) for end in map(clock.finish, typed) if end is not None]
    stated = clock.finish(listing.finish)
    if listing.is_exact and all(x.start is None and x.finish is None for x in listing.lines):
        return
    length, in_file = (
        max(bar.end_day for bar in bars.values()),
        max(ends, default=ceil(stated or 0)),
    )
    if 0 < in_file < length:
        what = Message(
            "The file ends on {end}, but its own links, dates and progress lead to {later}, which "
            "is taken as the contract.",
            end=clock.label(in_file - 1), later=clock.label(length - 1),
        )  # fmt: skip
        findings.notice(Problem(what, file=listing.file))
    on_links = earliest_length(
        Project(tuple(meaning.tasks.values()), (), meaning.actors, meaning.skills)
    )
    if on_links != max(length, in_file) <= MAX_DAYS:
        meaning.parameters["contract_days"] = max(length, in_file)
