"""Check any plan against every rule, with no solver. Rules bear the names of the model's rows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from flexdash.domain.audit import schedule, shifts, staffing, working_time
from flexdash.domain.audit.audited_plan import TOLERANCE, AuditedPlan
from flexdash.domain.plan import Plan
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.text import ENGLISH, Message, Translator

__all__ = ["RULES", "TOLERANCE", "Violation", "audit", "can_be_priced"]

# Each rule's check, and its equations in the paper if that writes it out.
RULES: dict[str, tuple[Callable[[AuditedPlan], Iterator[Message]], str]] = {
    "plan_shape": (schedule.plan_shape, ""),
    "duration": (schedule.duration, "2, 3"),
    "link": (schedule.link, "5–8"),
    "max_days": (schedule.max_days, ""),
    "task_dates": (schedule.task_dates, ""),
    "earliest_start": (schedule.earliest_start, "9"),
    "window": (staffing.window, "15"),
    "eligibility": (staffing.eligibility, "25"),
    "assignment": (staffing.assignment, ""),
    "absence": (staffing.absence, ""),
    "load_covered": (staffing.load_covered, "15"),
    "daily_rate": (staffing.daily_rate, ""),
    "day_hours": (working_time.day_hours, "10"),
    "weekly_pattern": (working_time.weekly_pattern, ""),
    "week_hours": (working_time.week_hours, "13"),
    "weekly_rest": (working_time.weekly_rest, ""),
    "twelve_weeks": (working_time.twelve_weeks, "20"),
    "overtime_quota": (working_time.overtime_quota, "19"),
    "annual_hours": (working_time.annual_hours, ""),
    "headcount": (staffing.headcount, "24"),
    "hour_step": (shifts.hour_step, ""),
    "min_shift": (shifts.min_shift, ""),
    "supervision": (shifts.supervision, ""),
    "crew_size": (shifts.crew_size, ""),
    "work_done": (staffing.work_done, ""),
}


@dataclass(frozen=True)
class Violation:
    rule: str
    message: Message

    @property
    def equation(self) -> str:
        return RULES[self.rule][1]

    def describe(self, say: Translator = ENGLISH) -> str:
        if not self.equation:
            return f"{say(self.message)} ({self.rule})"
        where = say("equation {number}", number=self.equation)
        return f"{say(self.message)} ({self.rule}, {where})"

    def __str__(self) -> str:
        return self.describe()


def audit(project: Project, scenario: Scenario, plan: Plan) -> list[Violation]:
    """Every broken rule. A plan with a `plan_shape` violation can be neither checked nor priced."""
    audited, found = AuditedPlan(project, scenario, plan), list[Violation]()
    for rule, (check, _) in RULES.items():
        found += (Violation(rule, message) for message in dict.fromkeys(check(audited)))
        if rule == "plan_shape" and found:
            break
    return found


def can_be_priced(violations: list[Violation]) -> bool:
    return all(violation.rule != "plan_shape" for violation in violations)
