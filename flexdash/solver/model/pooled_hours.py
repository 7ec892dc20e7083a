"""The pooled model's rows for the declared limits and premiums, and for the weekly rest."""

from collections import defaultdict
from typing import Any

import numpy as np

from flexdash.domain.hour_rules import HourRule
from flexdash.solver.core.arrays import Floats
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.prices import Prices
from flexdash.solver.model.programme import Programme, Term

Days = dict[int, list[Term]]  # one actor's hours, by day


def working_time_rows(
    programme: Programme,
    instance: Instance,
    prices: Prices,
    worked: dict[tuple[int, int], list[Any]],
    counts_days: bool,
) -> list[Term]:
    """`worked` holds the variables of each (actor, day). Returns the cost."""
    team, room = instance.team, np.zeros(instance.team.booked.shape)
    weeks: list[dict[int, Days]] = [defaultdict(dict) for _ in team.rate]
    for (actor, day), hours in worked.items():
        week = int(instance.week_of[day])
        weeks[actor][week][day] = [(item, 1.0) for item in hours]
        room[actor, week] += team.day_cap[actor, day]
    band_room, band_price = team.band_room(room), prices.per_band(team)
    binding, long_left = list(team.binding_spans(band_room)), team.long_days_left()
    cost: list[Term] = [(prices.of_booked(team), 1.0)]
    for actor, own_weeks in enumerate(weeks):
        rows = _ActorRows(programme, instance, actor, prices.wage[actor], cost)
        for week in sorted({*own_weeks, *np.flatnonzero(long_left[actor] < 0).tolist()}):
            days = own_weeks.get(week, {})
            bands = rows.week(week, days, band_room[:, actor, week], long_left[actor, week])
            cost += zip(bands, band_price[:, actor], strict=True)
            if counts_days and len(days) > team.days_left[actor, week]:
                rows.rest(week, days)
        for span, left, binds in binding:
            if binds[actor]:
                inside = range(span.weeks.start, span.weeks.stop)
                terms = [(x, 1.0) for w in inside for x in rows.bands.get(w, [])[span.bands]]
                if span.rule.counts == "normal":
                    terms += [(rows.long[week], -1.0) for week in inside if week in rows.long]
                rows.apply(span.rule, f"w{inside[0]}", terms, left[actor])
    return cost


class _ActorRows:
    def __init__(
        self, programme: Programme, instance: Instance, actor: int, wage: float, cost: list[Term]
    ) -> None:
        self._programme, self._team, self._actor = programme, instance.team, actor
        self._wage, self._cost = wage, cost
        self.bands: dict[int, list[Any]] = {}  # per week
        self.long: dict[int, Any] = {}  # per week: the hours of long days beyond its overtime

    def apply(
        self, rule: HourRule, when: str, terms: list[Term], most: float, paid: bool = True
    ) -> Any:
        """For a premium, returns the hours past the threshold."""
        name, past = f"{rule.name}_a{self._actor}_{when}", None
        if rule.premium is not None:
            past = self._programme.variable(f"past_{name}")
            self._cost.append((past, self._wage * rule.premium * paid))
            terms = [*terms, (past, -1.0)]
        self._programme.row(name, terms, "<=", most)
        return past

    def _day(self, day: int, terms: list[Term]) -> list[Term]:
        """Returns the hours that make it a long day."""
        team, actor, long = self._team, self._actor, []
        cap = team.day_cap[actor, day]
        if len(terms) > 1:
            self._programme.row(f"day_hours_a{actor}_d{day}", terms, "<=", cap)
        for index, rule in enumerate(team.day_premiums):
            if (plain := team.day_threshold[actor, index, day]) < cap:
                past = self.apply(rule, f"d{day}", terms, plain, paid=index != team.long_day)
                long += [(past, 1.0)] if index == team.long_day else []
        return long

    def week(self, week: int, days: Days, band_room: Floats, long_left: float) -> list[Any]:
        """Returns its hours in each band."""
        programme, team, name = self._programme, self._team, f"a{self._actor}_w{week}"
        long = [term for day, terms in days.items() for term in self._day(day, terms)]
        bands = self.bands[week] = [
            programme.variable(f"band{band}_{name}", most) for band, most in enumerate(band_room)
        ]
        hours = [term for terms in days.values() for term in terms]
        programme.row(f"week_hours_{name}", [(x, -1.0) for x in bands] + hours, "==", 0)
        if team.long_day is not None:
            terms = long + [(x, -1.0) for x in bands[1:]]
            self.long[week] = self.apply(
                team.day_premiums[team.long_day], f"w{week}", terms, long_left
            )
        return bands

    def rest(self, week: int, days: Days) -> None:
        programme, actor, present = self._programme, self._actor, list[Term]()
        for day, terms in days.items():
            flag = programme.variable(f"present_a{actor}_d{day}", 1, whole=True)
            cap = self._team.day_cap[actor, day]
            programme.row(f"presence_a{actor}_d{day}", [*terms, (flag, -cap)], "<=", 0)
            present.append((flag, 1.0))
        programme.row(
            f"weekly_rest_a{actor}_w{week}", present, "<=", self._team.days_left[actor, week]
        )
