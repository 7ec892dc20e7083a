"""Resources as people with skills, and their hours as loads."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from flexdash.domain.limits import MAX_ACTORS, MAX_SKILLS
from flexdash.domain.parameter import WEEKDAYS
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Absence, Actor, Load
from flexdash.inputs.files.cells import slug
from flexdash.inputs.findings import Findings
from flexdash.inputs.limits import MAX_ID_LENGTH, MAX_ROWS, too_many_cells
from flexdash.inputs.reading import Question
from flexdash.inputs.task_list.bars import Bar
from flexdash.inputs.task_list.capacity import daily_hours
from flexdash.inputs.task_list.clock import NOISE
from flexdash.inputs.task_list.effort import Effort
from flexdash.inputs.task_list.model import Line, Resource, TaskList, Terms
from flexdash.inputs.values.names import Names, skill_name
from flexdash.text import Message

_KEEP, _SWAP, _NEW, _DEFAULT, _FREE = "keep", "swap", "new", "default", "free"
_MISSPELT = 0.75


class Staff:
    """`team` holds the people of a skills table. The list's resources are found there or added."""

    def __init__(
        self,
        listing: TaskList,
        team: Sequence[Actor] | None,
        skills: Sequence[str],
        weekdays: tuple[str, ...],
        findings: Findings,
    ) -> None:
        self._listing, self._weekdays, self._findings = listing, weekdays, findings
        self._has_team = team is not None
        self.actors = {actor.id: actor for actor in team or ()}
        self.absences: list[Absence] = []
        self.skills, self._ids = Names("skill", skills), Names("actor", self.actors)
        # A resource's skill, and its own people unless any holder will do.
        self._found: dict[Resource, tuple[str, tuple[str, ...]]] = {}
        self.names_people = False

    def _note(self, what: Message, name: str) -> None:
        self._findings.change(what, self._listing.file, name)

    def take_on(self, efforts: list[Effort], bars: Mapping[Line, Bar]) -> None:
        work: dict[Resource, list[Effort]] = defaultdict(list)
        for effort in efforts:
            work[effort.resource].append(effort)
        listed = self._listing.resources
        # A pool of 100,000 % is a way of saying “enough”.
        is_vast = sum(math.ceil(x.max_units or 1) for x in listed) > MAX_ACTORS
        for resource in dict.fromkeys([*listed, *work]):
            is_declared = resource in listed
            if (self._has_team or not is_declared) and self._find(resource, resource in work):
                continue
            if resource in work or not self._has_team:
                peak = daily_hours([(bars[x.task], x.hours) for x in work[resource]]).max(initial=0)
                enough = max(1, math.ceil(peak / self._listing.day_hours - NOISE))
                units = self._units(resource, work[resource], enough)
                self._add(resource, min(units, enough) if is_vast else units)

    def _find(self, resource: Resource, is_needed: bool) -> bool:
        name, groups = resource.name, filter(None, map(self.skills.find, resource.skills))
        person = None if resource.is_trade else self._ids.find(name)
        skill = self.skills.find(skill_name(name)) or (None if person else next(groups, None))
        if not person and not skill and is_needed and (meant := self._ask_who(resource)):
            person, skill = self._ids.find(meant), self.skills.find(meant)
        if person:
            actor = self.actors[person]
            terms = self._terms(resource).items()
            unset: dict[str, Any] = {k: v for k, v in terms if getattr(actor, k) in (None, 0)}
            self.actors[person] = replace(actor, **unset)
            self.absences += [Absence(person, *period) for period in resource.away]
        if skill:
            self._found[resource] = skill, ()
        elif person and is_needed:
            self._found[resource] = self._own_skill(person), (person,)
        return bool(person or skill)

    def _own_skill(self, person: str) -> str:
        """One at full efficiency, so that the file's hours are the hours worked."""
        actor = self.actors[person]
        skill = next((name for name, theta in actor.efficiencies if theta == 1), None)
        if skill is None:
            skill = self.skills.declare(person)
            self.actors[person] = replace(actor, efficiencies=(*actor.efficiencies, (skill, 1.0)))
        return skill

    def _ask_who(self, resource: Resource) -> str | None:
        """A name that is nearly one of the team's is more likely a slip than a newcomer."""
        file, name = self._listing.file, resource.name
        known = [x.name for x in self._listing.resources if x is not resource]
        known += [*self._ids.ids, *self.skills.ids] if self._has_team else []
        known += [skill for x in self._listing.resources for skill in x.skills]
        known = [x for x in dict.fromkeys(known) if self._ids.find(x) or self.skills.find(x)]
        fitting = Names("actor", known).holding(name)
        if len(fitting) == 1:
            what = Message("A part of a name was taken for the whole.")
            self._note(what, f"{name} → {fitting[0]}")
            return fitting[0]
        close = fitting or get_close_matches(name, known, cutoff=_MISSPELT)
        if not close:
            return None
        prompt = Message("In {file}, who is “{name}”?", file=file, name=name)
        options = [(x, Message("{text}", text=x)) for x in close]
        options.append((_NEW, Message("Someone who is not in the team")))
        question = Question(f"who.{slug(name)}", prompt, tuple(options), close[0])
        what, fix = (
            Message("The team has nobody of this name."),
            Message("Correct it, or add them."),
        )
        answer = self._findings.ask(question, Problem(what, fix, file, value=name))
        return None if answer == _NEW else answer

    def _units(self, resource: Resource, work: list[Effort], enough: int) -> float:
        if resource.max_units is not None:
            return resource.max_units
        count = enough if resource.is_trade else max([1, *(math.ceil(x.units) for x in work)])
        if count > 1 or resource.is_trade or self._has_team:
            what = Message(
                "No sheet says how many people these are, so there are as many as the work needs."
            )
            self._note(what, f"{resource.name} × {count}")
        return count

    def _add(self, resource: Resource, units: float) -> None:
        count, file = max(1, math.ceil(units - NOISE)), self._listing.file
        names = [name[:MAX_ID_LENGTH].strip() for name in resource.skills or [resource.name]]
        skills = [self.skills.declare(skill_name(name)) for name in names]
        if len(self.actors) + count > MAX_ACTORS or len(self.skills) > MAX_SKILLS:
            what = Message(
                "A project has at most {actors} actors and {skills} skills.",
                actors=MAX_ACTORS,
                skills=MAX_SKILLS,
            )
            raise InputError(
                [Problem(what, Message("Split the project."), file, value=resource.name)]
            )
        if count > 1 and resource.max_units:
            self._note(
                Message("Resources above 100 % became one actor for each person."), resource.name
            )
        terms, people = self._terms(resource), []
        if "hourly_cost" not in terms:
            self._note(
                Message("Resources with no rate take the default hourly cost."), resource.name
            )
        for index in range(count):
            wanted = f"{resource.name} {'#' * resource.name[-1].isdigit()}{index + 1}"
            people.append(self._ids.declare_new(wanted if count > 1 else resource.name))
            own = self._part_time(resource, min(1, units - index) or 1) | terms
            self.actors[people[-1]] = Actor(
                people[-1], tuple(dict.fromkeys((x, 1.0) for x in skills)), **own
            )
            self.absences += [Absence(people[-1], *period) for period in resource.away]
        if len(self.absences) > MAX_ROWS:
            raise InputError([too_many_cells(file)])
        self._found[resource] = skills[0], tuple(people)

    def _terms(self, resource: Resource) -> Terms:
        """Planning tools write 0 for a rate that was never filled in."""
        if resource.terms.get("hourly_cost") == 0:
            prompt = Message(
                "Some resources of {file} have a rate of 0. What do they cost?",
                file=self._listing.file,
            )
            options = (_DEFAULT, Message("The default hourly cost")), (_FREE, Message("Nothing"))
            question = Question("zero-rates", prompt, options, _DEFAULT)
            if self._findings.assume(question, self._listing.file) == _DEFAULT:
                return {name: x for name, x in resource.terms.items() if name != "hourly_cost"}
        return resource.terms

    def _part_time(self, resource: Resource, share: float) -> Terms:
        if share >= 1:
            return {}
        pattern = dict(zip(WEEKDAYS, resource.terms.get("weekly_pattern", ()), strict=False))
        daily = round(share * self._listing.day_hours, 6)
        weekly = sum(min(daily, pattern.get(day, daily)) for day in self._weekdays)
        return {"max_day_hours": daily, "max_week_hours": round(weekly, 6)}

    def loads(self, efforts: list[Effort]) -> dict[Load, list[Effort]]:
        groups: dict[tuple[str, str], list[Effort]] = defaultdict(list)
        for effort in efforts:
            groups[effort.task.id, self._found[effort.resource][0]].append(effort)
        holders = {skill: len(self.holders(skill)) for skill in self.skills.ids}
        loads = {}
        for (task, skill), own in groups.items():
            people = self.named_for(own)
            only = people if people and len(people) < holders[skill] and not self._swaps() else ()
            if hours := round(sum(effort.hours for effort in own), 6):
                loads[Load(task, skill, hours, None, only)] = own
        self.names_people = any(
            not x.resource.is_trade or self._found[x.resource][1] for x in efforts
        )
        return loads

    def holders(self, skill: str) -> list[Actor]:
        return [actor for actor in self.actors.values() if skill in actor.theta]

    def named_for(self, efforts: list[Effort]) -> tuple[str, ...]:
        """The people that the file puts on this work. Empty if it leaves some of it to anyone."""
        crews = [self._found[effort.resource][1] for effort in efforts]
        return tuple(dict.fromkeys(name for crew in crews for name in crew)) if all(crews) else ()

    def _swaps(self) -> bool:
        file = self._listing.file
        prompt = Message(
            "{file} names who does each task. May others with the same skill do it?", file=file
        )
        options = (
            (_KEEP, Message("No: only those named")),
            (_SWAP, Message("Yes: whoever is free and cheapest")),
        )
        usual = _SWAP if self._listing.swaps_people else _KEEP
        return self._findings.assume(Question("people", prompt, options, usual), file) == _SWAP
