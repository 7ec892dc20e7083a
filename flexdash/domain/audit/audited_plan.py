"""A plan under audit, with the sums that several rules need."""

from dataclasses import dataclass
from functools import cached_property

from flexdash.domain.calendar import Calendar
from flexdash.domain.hours import weekly_hours
from flexdash.domain.plan import Plan, Work
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario

TOLERANCE = 1e-4  # hours


@dataclass(frozen=True)
class AuditedPlan:
    project: Project
    scenario: Scenario
    plan: Plan

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar.of(self.scenario)

    @cached_property
    def planned(self) -> list[Work]:
        """Hours still to be worked. Rules about single days do not judge a replanned past."""
        today = self.project.replan.day if self.project.replan else 0
        return [work for work in self.plan.work if work.day >= today and work.hours > 0]

    @cached_property
    def weekly(self) -> dict[str, list[float]]:
        return weekly_hours(self.project, self.calendar, self.plan)

    @cached_property
    def past(self) -> tuple[Work, ...]:
        """It counts against the limits on weeks, but cannot itself break them: it has happened."""
        today = self.project.replan.day if self.project.replan else 0
        return tuple(work for work in self.plan.work if work.day < today) if today else ()

    @cached_property
    def weekly_past(self) -> dict[str, list[float]]:
        hours = {name: [0.0] * len(weeks) for name, weeks in self.weekly.items()}
        for work in self.past:
            hours[work.actor][self.calendar.week(work.day)] += work.hours
        return hours
