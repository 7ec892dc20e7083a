"""With the windows given, staffing is a linear programme, built here as arrays for speed.

Actors give hours to pools and loads draw on them, period by period. Periods of one day make it
exact but for the headcount rule. With every task free between its earliest start and its latest
finish, by day or by week, it is a lower bound.
"""

import numpy as np

from flexdash.solver.core.arrays import Flags, Floats, Ints, ragged_ranges
from flexdash.solver.core.highs import Matrix
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.prices import Prices

_MOST_SHARES = 1500  # past this, teams are large and the shares slow the bound without raising it


class HoursLp:
    def __init__(
        self, instance: Instance, prices: Prices, edges: Ints, first: Ints, last: Ints
    ) -> None:
        """Period p is the days from edges[p] up to edges[p + 1]. Load l may be covered from the
        `first` day of its task's start up to the `last` day of its finish."""
        self.instance, self.matrix = instance, Matrix()
        team, loads = instance.team, instance.loads
        periods = len(edges) - 1
        summed = np.cumsum(np.pad(team.day_cap, ((0, 0), (1, 0))), axis=1)
        room = summed[:, edges[1:]] - summed[:, edges[:-1]]

        opens, closes = first[2 * loads.task], last[2 * loads.task + 1]
        load, period = ragged_ranges(
            np.searchsorted(edges, opens, "right") - 1, np.searchsorted(edges, closes, "left")
        )
        served = (team.theta.T @ room)[loads.pool[load], period] > 0
        self.load, self.period = load, period = load[served], period[served]
        days = np.minimum(closes[load], edges[period + 1]) - np.maximum(opens[load], edges[period])
        self.cover_cap = np.minimum(loads.hours[load], loads.day_cap[load] * days)
        self.cover = self.matrix.columns(0.0, self.cover_cap)
        self.covered = self.matrix.rows(loads.hours, loads.hours)
        self.matrix.put(self.covered[load], self.cover, 1.0)

        self.wanted = np.zeros((team.theta.shape[1], periods), dtype=bool)
        self.wanted[loads.pool[load], period] = True
        self.balance = np.zeros(self.wanted.shape, dtype=np.int64)
        self.balance[self.wanted] = self.matrix.rows(np.zeros(self.wanted.sum()), 0.0)
        self.matrix.put(self.balance[loads.pool[load], period], self.cover, -1.0)

        actors, pools = np.nonzero(team.theta)
        pair, period = np.nonzero(self.wanted[pools] & (room[actors] > 0))
        actor, pool = actors[pair], pools[pair]
        self.giver = np.column_stack([actor, pool, period])
        self.hours_cap = room[actor, period]
        self.hours = self.matrix.columns(0.0, self.hours_cap)
        self.matrix.put(self.balance[pool, period], self.hours, team.theta[actor, pool])
        self._limit_places(np.diff(edges))
        week = instance.week_of[edges[:-1]]
        self._limit_periods(room)
        self._limit_weeks(prices, room, week, self._price_periods(prices, edges))
        self.constant = prices.of_booked(team)

    def allow_shortfall(self, price: float) -> Ints:
        """Two columns per load: hours uncovered, and hours that find no place."""
        loads = self.instance.loads
        short = self.matrix.columns(price, [loads.hours, np.where(self.placed, loads.hours, 0)])
        short = short.reshape(2, -1)
        self.matrix.put(self.covered, short[0], 1.0)
        self.matrix.put(self._enough_places, short[:, self.placed], 1 / self._place_hours)
        return short

    def _limit_places(self, period_days: Ints) -> None:
        """A load fills a place for each `place_cap` hours, and a `spare` one to round up."""
        matrix, loads, instance = self.matrix, self.instance.loads, self.instance
        self.placed = np.isfinite(loads.place_cap)
        self._place_hours = (loads.hours / np.maximum(loads.places, 1))[self.placed]
        self._enough_places = matrix.rows(loads.places[self.placed], np.inf)
        self.spared = cells = np.flatnonzero(self.placed[self.load])
        load, period = self.load[cells], self.period[cells]
        self.spare = matrix.columns(np.zeros(len(cells)), 1.0)
        wanted = np.zeros((len(instance.holders), len(period_days)), dtype=bool)
        skill = instance.pool_skill[loads.pool[load]]
        wanted[skill, period] = True
        self.headcount = np.full(wanted.shape, -1)
        self.headcount[wanted] = matrix.rows(
            -np.inf, np.outer(instance.holders, period_days)[wanted]
        )
        for rows in (
            self.headcount[skill, period],
            self._enough_places[np.cumsum(self.placed)[load] - 1],
        ):
            matrix.put(rows, self.cover[cells], 1 / loads.place_cap[load])
            matrix.put(rows, self.spare, 1.0)

    def limit_shares(self, longest: Ints) -> None:
        """Pooling lets one cheap person do a whole load in a window too short for them. So give
        each actor a share of each load, no larger than the task's `longest` days can hold."""
        matrix, team, loads = self.matrix, self.instance.team, self.instance.loads
        actor, load = np.nonzero(team.theta[:, loads.pool])
        if len(actor) > _MOST_SHARES:
            return
        pool, task = loads.pool[load], loads.task[load]
        shares = matrix.columns(np.zeros(len(actor)), np.inf)
        covered = matrix.rows(loads.hours, np.inf)
        matrix.put(covered[load], shares, team.theta[actor, pool])
        given = matrix.rows(np.zeros(team.theta.size), np.inf).reshape(team.theta.shape)
        matrix.put(given[actor, pool], shares, -1.0)
        matrix.put(given[self.giver[:, 0], self.giver[:, 1]], self.hours, 1.0)
        room = np.outer(team.day_cap.max(axis=1), longest)
        matrix.put(matrix.rows(-np.inf, room).reshape(room.shape)[actor, task], shares, 1.0)

    def reward(self, wished: Floats, price: float) -> Ints:
        """Columns for the part of each row (actor, load, day, hours) that the hours allow."""
        matrix, loads = self.matrix, self.instance.loads
        actor, load, day = wished[:, :3].astype(np.int64).T
        kept = matrix.columns(-price, wished[:, 3])
        theta = self.instance.team.theta[actor, loads.pool[load]]
        for own, columns, theirs, factor in (
            (self.giver, self.hours, np.column_stack([actor, loads.pool[load], day]), 1.0),
            (
                np.column_stack([self.load, self.period]),
                self.cover,
                np.column_stack([load, day]),
                theta,
            ),
        ):
            keys, index = np.unique(np.vstack([own, theirs]), axis=0, return_inverse=True)
            rows = matrix.rows(-np.inf, np.zeros(len(keys)))[index.ravel()]
            matrix.put(rows[: len(own)], columns, -1.0)
            matrix.put(rows[len(own) :], kept, factor)
        return kept

    def _limit_periods(self, room: Floats) -> None:
        """Where an actor has one pool, the column's own bound is the limit."""
        actor, _, period = self.giver.T
        uses = np.zeros(room.shape, dtype=np.int64)
        np.add.at(uses, (actor, period), 1)
        needed = (uses > 1) & (room < self.instance.team.week_cap[:, None])
        rows = np.zeros(room.shape, dtype=np.int64)
        rows[needed] = self.matrix.rows(-np.inf, room[needed])
        shared = needed[actor, period]
        self.matrix.put(rows[actor, period][shared], self.hours[shared], 1.0)

    def _price_periods(self, prices: Prices, edges: Ints) -> Ints | None:
        """Day premiums, on what a period holds above the sum of its days' thresholds. Those of
        long days are priced by the week: their columns are returned, per actor and period."""
        team, matrix, long = self.instance.team, self.matrix, None
        actor, _, period = self.giver.T
        for index, rule in enumerate(team.day_premiums):
            plain = np.minimum(team.day_threshold[:, index], team.day_cap)[:, : edges[-1]]
            plain = np.add.reduceat(plain, edges[:-1], axis=1)
            live = np.zeros(plain.shape, dtype=bool)
            live[actor, period] = True
            live &= plain < np.add.reduceat(team.day_cap[:, : edges[-1]], edges[:-1], axis=1)
            premium = 0.0 if index == team.long_day else rule.premium or 0.0
            rows, past = np.full((2, *plain.shape), -1)
            rows[live] = matrix.rows(-np.inf, plain[live])
            past[live] = matrix.columns(prices.wage[np.nonzero(live)[0]] * premium, np.inf)
            counted = live[actor, period]
            matrix.put(rows[actor, period][counted], self.hours[counted], 1.0)
            matrix.put(rows[live], past[live], -1.0)
            long = past if index == team.long_day else long
        return long

    def _price_long_days(
        self, prices: Prices, long: Ints, week: Ints, overtime: Ints, live: Flags
    ) -> Ints:
        """Returns columns per actor and week: the hours of long days beyond its overtime."""
        team, matrix = self.instance.team, self.matrix
        premium = team.day_premiums[team.long_day or 0].premium or 0.0
        rows = matrix.rows(-np.inf, team.long_days_left()).reshape(live.shape)
        beyond = matrix.columns(np.repeat(prices.wage * premium, len(live.T)), np.inf)
        actor, period = np.nonzero(long >= 0)
        matrix.put(rows[actor, week[period]], long[actor, period], 1.0)
        matrix.put(rows[live], overtime[:, live], -1.0)
        matrix.put(rows.ravel(), beyond, -1.0)
        return beyond.reshape(live.shape)

    def _limit_weeks(self, prices: Prices, room: Floats, week: Ints, long: Ints | None) -> None:
        """Price and limit each week's new hours, band by band, and then each span's."""
        team, matrix = self.instance.team, self.matrix
        actor, _, period = self.giver.T
        live = np.zeros(team.booked.shape, dtype=bool)
        live[actor, week[period]] = True
        week_room = np.zeros(live.shape)
        np.add.at(week_room.T, week, room.T)
        band_room, who = team.band_room(week_room * live), np.nonzero(live)[0]
        total, bands = np.zeros(live.shape, np.int64), np.zeros(band_room.shape, np.int64)
        total[live] = matrix.rows(np.zeros(len(who)), 0.0)
        for band, price, most in zip(bands, prices.per_band(team), band_room, strict=True):
            band[live] = matrix.columns(price[who], most[live])
        matrix.put(total[actor, week[period]], self.hours, 1.0)
        matrix.put(total[live], bands[:, live], -1.0)
        beyond = (
            None if long is None else self._price_long_days(prices, long, week, bands[1:], live)
        )
        for span, left, binds in team.binding_spans(band_room):
            rows = matrix.rows(-np.inf, left[binds])
            row, column = np.nonzero(live[binds, span.weeks])
            matrix.put(rows[row], bands[span.bands, binds, span.weeks][:, row, column], 1.0)
            if beyond is not None and span.rule.counts == "normal":
                matrix.put(rows[:, None], beyond[binds, span.weeks], -1.0)
            if span.rule.premium is not None:
                past = matrix.columns(prices.wage[binds] * span.rule.premium, np.inf)
                matrix.put(rows, past, -1.0)
