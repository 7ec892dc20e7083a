"""Read the tables about people: efficiencies, actors and absences."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from flexdash.domain.limits import MAX_ACTORS, MAX_SKILLS
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Absence, Actor
from flexdash.inputs.findings import CellError
from flexdash.inputs.layout.table import Row, Table
from flexdash.inputs.layout.vocabulary import ACTORS, is_remark, split_unit, unescape
from flexdash.inputs.values import numbers
from flexdash.inputs.values.names import Names, skill_name
from flexdash.text import Message

_TERMS = {
    "hourly_cost": numbers.money,
    "flex_weight": numbers.ratio,
    "overtime_used": numbers.hours,
    "hours_used": numbers.hours,
    "max_day_hours": numbers.hours,
    "max_week_hours": numbers.hours,
}


@dataclass
class Team:
    """What has been read so far about the people."""

    actors: Names
    skills: Names
    theta: dict[str, dict[str, float]] = field(default_factory=dict)
    terms: dict[str, dict[str, float]] = field(default_factory=dict)
    unheld_skills: set[str] = field(default_factory=set)

    @classmethod
    def unread(cls) -> "Team":
        return cls(Names("actor", unread=True), Names("skill", unread=True))

    def members(self) -> tuple[Actor, ...]:
        skills = self.skills.ids
        return tuple(
            Actor(
                name, tuple((k, own[k]) for k in skills if own.get(k)), **self.terms.get(name, {})
            )
            for name, own in self.theta.items()
        )


def header_skill(header: str, units: tuple[str, ...]) -> str:
    """The skill that a column of a wide table is about, without one of these units."""
    if header.startswith("'"):
        return skill_name(unescape(header, in_header=True))
    name, word = split_unit(header)
    return skill_name(name if name and numbers.header_unit(word) in units else header)


def read_efficiencies(table: Table, needed: Names) -> Team:
    """`needed` holds the skills that the loads name: such a column is never passed over."""
    team, before = Team(Names("actor"), Names("skill")), table.findings.problem_count
    columns = _skill_columns(table, team.skills, needed) if table.is_wide else {}
    table.report()
    _check_size(table, team)
    for row in table.rows():
        actor = row.name("actor", team.actors.declare)
        if actor is None:
            continue
        own = team.theta.setdefault(actor, {})
        if not table.is_wide:
            skill = row.name("skill", lambda text: team.skills.declare(skill_name(text)))
            if skill is not None and row.is_first("skill", actor, skill):
                own[skill] = row.amount("efficiency", numbers.efficiency) or 0.0
        elif row.is_first("actor", actor):
            own |= {k: row.amount(place, numbers.efficiency) or 0.0 for k, place in columns.items()}
            team.terms[actor] = _terms(row)
        _check_size(table, team)
    for skill in team.skills.ids:
        if skill[0] in "Kk" and skill[1:].isdigit():
            team.skills.alias(skill[1:], skill)  # the paper numbers its skills
    if table.findings.problem_count == before:
        held = {skill for own in team.theta.values() for skill, theta in own.items() if theta}
        team.unheld_skills = set(team.skills.ids) - held
    return team


def _skill_columns(table: Table, skills: Names, needed: Names) -> dict[str, int]:
    columns: dict[str, int] = {}
    for place in table.spare_places:
        name = header_skill(table.headers[place], ("percent",))
        if table.headers[place].endswith(name):
            table.ignore_unit(place)
        if not name or not (needed.find(name) or _looks_like_a_skill(table, place)):
            continue
        try:
            name = skills.declare(name)
        except CellError as error:
            table.header_problem(place, error.what, error.fix)
            continue
        if columns.setdefault(name, place) != place:
            what = Message("Two columns have this header.")
            table.header_problem(place, what, Message("Keep only one."))
    table.skill_places = list(columns.values())
    return columns


def _looks_like_a_skill(table: Table, place: int) -> bool:
    """Sites, ages and the like may stand beside the skills."""
    cells, unit = table.cells(place), table.header_unit(place)
    shares = sum(numbers.is_share(cell, unit) for cell in cells)
    return 2 * shares >= len(cells) and not is_remark(table.headers[place])


def _check_size(table: Table, team: Team) -> None:
    if len(team.actors) > MAX_ACTORS or len(team.skills) > MAX_SKILLS:
        what = Message(
            "A project has at most {actors} actors and {skills} skills.",
            actors=MAX_ACTORS, skills=MAX_SKILLS,
        )  # fmt: skip
        raise InputError([Problem(what, Message("Split the project."), table.sheet.file)])


def _terms(row: Row) -> dict[str, float]:
    values = {column: row.amount(column, _TERMS[column]) for column in ACTORS.optional}
    return {column: value for column, value in values.items() if value is not None}


def _rows_by_actor(table: Table, actors: Names) -> Iterator[tuple[str, Row]]:
    table.report()
    for row in table.rows(actors):
        name = unescape(row.text("actor"))
        if table.sheet.derived and not actors.find(name):
            what = Message("{actor} is no longer in the team, and was left out.", actor=name)
            table.findings.notice(Problem(what, file=table.sheet.file))
        elif (actor := row.name("actor", actors.resolve)) is not None:
            yield actor, row


def read_actors(table: Table, team: Team) -> None:
    for actor, row in _rows_by_actor(table, team.actors):
        if not row.is_first("actor", actor):
            continue
        beside_skills, terms = team.terms.get(actor, {}), _terms(row)
        if table.sheet.derived:
            terms |= beside_skills
        for column, value in beside_skills.items():
            if terms.setdefault(column, value) != value:
                what = Message("The efficiencies table gives {value} for this.", value=value)
                row.problem(column, what, Message("Keep only one."))
        team.terms[actor] = terms


def read_absences(table: Table, actors: Names) -> tuple[Absence, ...]:
    absences = []
    for actor, row in _rows_by_actor(table, actors):
        row.require("from", "to")
        first, last = row.when("from"), row.when("to")
        if first is None or last is None:
            continue
        ends = [end.toordinal() if isinstance(end, date) else end for end in (first, last)]
        if type(first) is type(last) and ends[0] > ends[1]:
            what = Message("This is before the first day, {first}.", first=first)
            row.problem("to", what, Message("Swap or correct the two days."))
        absences.append(Absence(actor, first, last))
    return tuple(absences)
