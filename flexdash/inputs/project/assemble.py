"""From recognised sheets, and perhaps an MS Project file, to a validated project."""

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Absence, Project
from flexdash.domain.scenario import Scenario
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.columns import make_table
from flexdash.inputs.layout.recognise import Claim
from flexdash.inputs.layout.table import Table
from flexdash.inputs.layout.task_columns import trade_of
from flexdash.inputs.project.leave import closures_in, read_absences
from flexdash.inputs.project.loads import read_loads, skills_named, spread_over_phases
from flexdash.inputs.project.team import Team, read_actors, read_efficiencies
from flexdash.inputs.spreadsheet.calendar import implied_parameters
from flexdash.inputs.spreadsheet.reader import ReadList, read_list
from flexdash.inputs.task_list.meaning import Meaning, interpret
from flexdash.inputs.task_list.model import Period, TaskList
from flexdash.inputs.values.names import Names
from flexdash.text import Message

_CALENDAR = ("working_weekdays", "holiday_country", "closures", "extra_working_days")


@dataclass
class Assembly:
    """Every table that is there is checked, even when another is missing or broken."""

    claims: Mapping[str, Claim | None]
    stated: Scenario  # the parameters that came with the tables
    in_effect: Callable[[Scenario], Scenario]
    findings: Findings
    imported: tuple[TaskList, Scenario] | None = None
    is_list: bool = False  # the table of tasks is a planner's own, and says who works
    may_close: bool = False  # whether everyone's leave may change the calendar
    _implied: Scenario = field(default_factory=Scenario)  # parameters that the tasks imply
    _closed: list[Period] = field(default_factory=list)

    def project(self) -> Project | None:
        loads_table, leave = self._table("loads"), self._table("absences")
        team = self._team(loads_table)
        if leave and self.may_close:
            self._closed = closures_in(leave, team.actors if team else Names("actor"))
        meaning, read = Meaning({}, {}), None
        ids = Names("task", unread=True)
        with self.findings.catching():
            listing, read = self._listing(team, loads_table)
            if listing:
                ids = read.ids if read else _ids_of(listing)
                meaning = self._interpreted(listing, team, drop_work=loads_table is not None)
        team = self._staffed(team, meaning)
        tasks = dict(meaning.tasks)
        for line, row in read.rows.items() if read else ():
            if (barred := row.names("forbidden_actors", team.actors)) and line.id in tasks:
                tasks[line.id] = replace(tasks[line.id], forbidden_actors=barred)
            # One fault, one problem: a duration that could not be read is not one of 0 days.
            if self.findings.problem_count and line.duration is None:
                tasks.pop(line.id, None)
        loads = meaning.loads
        if loads_table:
            loads = spread_over_phases(
                read_loads(loads_table, tasks, ids, team), meaning.phase_shares
            )
            loads = tuple(load for load in loads if load.task in tasks)  # not the inactive ones
        absences: tuple[Absence, ...] = meaning.absences
        if leave:
            absences = read_absences(leave, team.actors, self._closed)
        if not self.findings.problem_count:
            with self.findings.catching():
                people = team.members(), team.skills.ids, absences
                scenario, currency = self._scenario(), self._currency()
                return Project(
                    tuple(tasks.values()), loads, *people, meaning.replan, scenario, currency
                )
        return None

    def _table(self, name: str, trades: Names | None = None) -> Table | None:
        claim = self.claims.get(name)
        trades = (trades or Names("skill")) if self.is_list else None
        return make_table(claim.sheet, claim.layout, self.findings, trades) if claim else None

    def _team(self, loads: Table | None) -> Team | None:
        """That of the skills table. None if the people are to come from the list."""
        if "efficiencies" not in self.claims:
            return None if self.is_list or self.imported else Team.unread()
        team, needed = Team.unread(), skills_named(loads)
        if self.is_list and (tasks := self.claims.get("tasks")):
            headers = [tasks.layout.headers[place] for place in tasks.layout.spare_places]
            needed = Names("skill", [*headers, *map(trade_of, headers), *tasks.cells("resources")])
        if table := self._table("efficiencies"):
            with self.findings.catching():
                team = read_efficiencies(table, needed)
        if not self.is_list and (table := self._table("actors")):
            read_actors(table, team)
        return team

    def _listing(
        self, team: Team | None, loads: Table | None
    ) -> tuple[TaskList | None, ReadList | None]:
        if self.imported:
            listing, self._implied = self.imported
            return listing, None
        skills = Names("skill", team.skills.ids if team else ())
        table = self._table("tasks", skills)
        if table is None:
            return None, None
        others = {
            name: self._table(name) for name in ("links", *["actors", "assignments"] * self.is_list)
        } | {"loads": loads}
        known = Names("actor", [*skills.ids, *team.actors.ids] if team else ())
        read = read_list(table, others, known, len(self.in_effect(self.stated).weekdays_worked))
        self._implied = Scenario(**implied_parameters(table, read.listing, self.stated))
        return read.listing, read

    def _interpreted(self, listing: TaskList, team: Team | None, drop_work: bool) -> Meaning:
        if drop_work:
            for line in listing.lines:
                line.assignments = []
        members, skills = (team.members(), team.skills.ids) if team else (None, ())
        meaning = interpret(listing, self._calendar_of_dates(), members, skills, self.findings)
        known = {k: v for k, v in meaning.parameters.items() if not self._implied.sets(k)}
        self._implied = self._implied.replace(**known)
        if not drop_work and not meaning.loads:
            what = Message("The file gives no hours of work, so the plan has dates but no people.")
            fix = Message(
                "To staff it, add a column “Resource Names”, or one of hours for each trade."
            )
            self.findings.notice(Problem(what, fix, listing.file))
        return meaning

    def _calendar_of_dates(self) -> Scenario:
        """The parameters in effect, but from early enough to count the file's own dates."""
        scenario = self.in_effect(self._scenario()).replace(contract_days=None, max_days=None)
        own: dict[str, object] = {
            name: getattr(self._implied, name) for name in (*_CALENDAR, "start_date")
        }
        starts: list[date] = [x for x in (scenario.start_date, self._implied.start_date) if x]
        if self.imported:
            return scenario.replace(days_per_week=self._implied.days_per_week, **own)
        return (
            scenario.replace(start_date=min(starts))
            if starts
            else scenario.replace(**dict.fromkeys(_CALENDAR))
        )

    def _staffed(self, team: Team | None, meaning: Meaning) -> Team:
        if not (self.is_list or self.imported):
            return team or Team.unread()
        if not meaning.tasks:
            return Team.unread()
        staffed = Team.of(meaning.actors, meaning.skills)
        if self.imported and team is None and (table := self._table("actors")):
            read_actors(table, staffed, replaces=True)
        return staffed

    def _scenario(self) -> Scenario:
        scenario = self.stated.over(self._implied) if self._implied.given else self.stated
        closures = dict.fromkeys([*scenario.closures, *self._closed])
        return scenario.replace(closures=closures) if self._closed else scenario

    def _currency(self) -> str:
        counts = Counter(filter(None, self.findings.currencies))
        if len(counts) > 1:
            what = Message(
                "Amounts are in {currencies}. None was converted.", currencies=list(counts)
            )
            self.findings.notice(Problem(what, Message("Give them all in one currency.")))
        return max(counts, key=counts.__getitem__, default="")


def _ids_of(listing: TaskList) -> Names:
    ids = Names("task", (line.id for line in listing.lines))
    for line in listing.lines:
        ids.alias(line.name, line.id)
    return ids


def continuing(project: Project, base: Project, findings: Findings) -> Project:
    """With the currency of the project that it changes, and its work done, if that still fits."""
    project = replace(project, currency=project.currency or base.currency)
    replan = base.replan
    if replan is None:
        return project
    begun = [window.task for window in replan.plan.windows if window.start < replan.day]
    if all(name in project.task for name in begun):
        with suppress(InputError):
            return replace(project, replan=replan)
    what = Message("The work already done no longer fits these tables, so replanning was ended.")
    findings.notice(Problem(what))
    return project
