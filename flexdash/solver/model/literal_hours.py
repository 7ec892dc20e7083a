"""The literal model's rows about one person's working time and its premiums."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from flexdash.domain.calendar import WEEKS_PER_YEAR, Calendar
from flexdash.domain.project import Actor
from flexdash.domain.scenario import Scenario
from flexdash.solver.model.programme import Programme, Term


def scaled(terms: Iterable[Term], factor: float) -> list[Term]:
    return [(item, own * factor) for item, own in terms]


class WorkingTime:
    """Hours already worked count against each limit, but cannot break one themselves."""

    def __init__(
        self,
        programme: Programme,
        scenario: Scenario,
        actor: Actor,
        name: str,
        weeks: int,
        planned: dict[int, list[Term]],
        done: dict[int, float],
    ) -> None:
        """`planned` and `done` are hours by day."""
        self._programme, self._scenario, self._actor, self._name = programme, scenario, actor, name
        self._calendar, self._planned, self._done = Calendar.of(scenario), planned, done
        self._days: dict[int, list[int]] = defaultdict(list)  # of each week
        for day in sorted({*planned, *done}):
            self._days[self._calendar.week(day)].append(day)
        self.weekly: list[Term] = []
        self.overtime: list[Term] = []  # the hours that F2 holds
        self.premiums: list[Term] = []  # in normal hours' pay

        self._day_rows()
        over_threshold, normal = [], []
        for week in range(weeks):
            self._week_rows(week)
            extra, more = self._overtime_rows(week)
            over_threshold.append(extra)
            normal.append([self.weekly[week], *scaled([extra, *more], -1)])
        self._long_run_rows(over_threshold, normal)

    def _hours(self, day: int) -> list[Term]:
        return self._planned.get(day, []) + ([(self._done[day], 1.0)] if day in self._done else [])

    def _past(self, rule: str, when: str, terms: list[Term], threshold: float) -> Any:
        """A variable for the hours above a threshold."""
        past = self._programme.variable(f"{rule}_{self._name}_{when}")
        row = f"{rule}_threshold_{self._name}_{when}"
        self._programme.row(row, [*terms, (past, -1.0)], "<=", threshold)
        return past

    def _day_rows(self) -> None:
        actor, calendar = self._actor, self._calendar
        for day, terms in self._planned.items():
            own = f"{self._name}_d{day}"
            self._programme.row(f"day_hours_{own}", terms, "<=", actor.day_limit(self._scenario))
            if actor.weekly_pattern:
                most = actor.weekly_pattern[calendar.weekday(day)]
                self._programme.row(f"weekly_pattern_{own}", terms, "<=", most)
        for day in {*self._planned, *self._done}:
            if share := calendar.day_premium(day, self._scenario):
                self.premiums += scaled(self._hours(day), share)

    def _done_in(self, week: int) -> float:
        return sum(self._done.get(day, 0.0) for day in self._days[week])

    def _week_rows(self, week: int) -> None:
        programme, scenario, days = self._programme, self._scenario, self._days[week]
        own = f"{self._name}_w{week}"
        self.weekly.append(total := (programme.variable(f"week_{own}"), 1.0))
        terms = [term for day in days for term in self._hours(day)]
        programme.row(f"week_total_{own}", terms + scaled([total], -1), "==", 0)
        most = max(self._actor.week_limit(scenario), self._done_in(week))
        programme.row(f"week_hours_{own}", [total], "<=", most)
        if len(days) <= scenario.max_days_in_week:
            return
        present: list[Term] = []
        for day in (day for day in days if day in self._planned):
            present.append((programme.variable(f"present_{self._name}_d{day}", 1, True), 1.0))
            terms = self._planned[day] + scaled(present[-1:], -self._actor.day_limit(scenario))
            programme.row(f"presence_{self._name}_d{day}", terms, "<=", 0)
        left = scenario.max_days_in_week - sum(self._done.get(day, 0) > 0 for day in days)
        programme.row(f"weekly_rest_{own}", present, "<=", max(0, left))

    def _tiers(self) -> list[tuple[float, float, str]]:
        """From which hour of a week, at which premium."""
        scenario, first = self._scenario, self._scenario.modulation_hours
        tiers = [(first, scenario.overtime_premium, "overtime")]
        if (second := scenario.second_tier_hours) is not None:
            tiers.append((max(first, second), scenario.second_tier_premium, "second_tier"))
        contract = self._actor.part_time_hours(scenario)
        if contract is not None and scenario.part_time_premium is not None:
            tiers.append((contract, scenario.part_time_premium, "part_time"))
            if (share := scenario.part_time_tier_share) is not None:
                start = contract * (1 + share)
                tiers.append((start, scenario.part_time_tier_premium, "part_time_tier"))
        return sorted(tiers, key=lambda tier: tier[0])

    def _overtime_rows(self, week: int) -> tuple[Term, list[Term]]:
        """Returns the week's hours above its lowest threshold, and any that only long days add."""
        scenario, paid, past = self._scenario, 0.0, {}
        for start, premium, rule in self._tiers():
            past[rule] = self._past(rule, f"w{week}", self.weekly[week : week + 1], start), 1.0
            self.premiums += scaled([past[rule]], max(0.0, premium - paid))
            paid = max(paid, premium)
        self.overtime.append(lowest := next(iter(past.values())))
        if math.isinf(threshold := self._actor.normal_day(scenario)):
            return lowest, []
        long = [
            (self._past("long_day", f"d{day}", self._hours(day), threshold), 1.0)
            for day in self._days[week]
        ]
        more = self._past("daily_overtime", f"w{week}", long + scaled([lowest], -1), 0)
        self.overtime.append((more, 1.0))
        self.premiums.append((more, scenario.overtime_premium))
        return lowest, [(more, 1.0)]

    def _long_run_rows(self, over_threshold: list[Term], normal: list[list[Term]]) -> None:
        programme, scenario, actor, name = self._programme, self._scenario, self._actor, self._name
        count, done = scenario.rolling_weeks, list(map(self._done_in, range(len(self.weekly))))
        for week in range(max(1, len(self.weekly) - count + 1)):
            run = slice(week, week + count)
            most = max(count * scenario.max_12week_average, sum(done[run]))
            programme.row(f"twelve_weeks_{name}_w{week}", self.weekly[run], "<=", most)
        done_over = [max(0.0, hours - actor.overtime_threshold(scenario)) for hours in done]
        for year, week in enumerate(range(0, len(self.weekly), WEEKS_PER_YEAR)):
            run = slice(week, week + WEEKS_PER_YEAR)
            for rule, terms, budget, past in (
                ("annual_hours", self.weekly, actor.hours_budget(scenario, year), done),
                (
                    "overtime_quota",
                    over_threshold,
                    actor.overtime_budget(scenario, year),
                    done_over,
                ),
            ):
                programme.row(
                    f"{rule}_{name}_y{year}", terms[run], "<=", max(budget, sum(past[run]))
                )
            if math.isfinite(left := actor.normal_budget(scenario, year)):
                hours = [term for terms in normal[run] for term in terms]
                self.overtime.append((self._past("annual", f"y{year}", hours, left), 1.0))
                self.premiums += scaled(self.overtime[-1:], scenario.overtime_premium)
