"""Solve on the first horizon, and on ever longer ones only while no plan fits."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.plan import Plan
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.domain.timing import first_horizon, longest_horizon
from flexdash.solver.board import Board
from flexdash.solver.core.budget import Budget, OutOfTime
from flexdash.solver.core.instance import make_instance
from flexdash.solver.core.network import has_schedule
from flexdash.solver.diagnosis.cores import dated_core, tasks_that_never_fit
from flexdash.solver.diagnosis.obstacles import obstacles
from flexdash.solver.engine import Effort, run
from flexdash.solver.rota.builder import Builder
from flexdash.solver.rota.legal_plan import finished_plan
from flexdash.text import Message

_ROUNDS_BEFORE_GROWING = 12
_REPORT_SECONDS = 0.25  # between two reports that only raise the bound

Progress = Callable[[Solution], None] | None


def solve_growing(
    project: Project,
    scenario: Scenario,
    known: Sequence[Plan],
    effort: Effort,
    budget: Budget,
    on_progress: Progress = None,
    resume: Solution | None = None,
) -> Solution:
    horizon, checked, has_looked_ahead = first_horizon(project, scenario), False, False
    farthest = horizon if scenario.max_days is not None else longest_horizon(project)
    if resume and resume.plan:
        horizon = max(horizon, resume.horizon)
    while True:
        solution = Solution(project, scenario, None, math.inf, horizon)
        is_last = horizon >= farthest
        instance = make_instance(project, scenario, horizon)
        if has_schedule(instance.network) and not obstacles(instance, first_only=True):
            # Deadlines, or the "earliest" rule, may leave a longer horizon nothing to add.
            is_last |= instance.network.last.max() < horizon
            board = Board(instance, horizon, effort.seed, budget)
            if resume and resume.plan and resume.horizon == horizon:
                board.known_bound = resume.bound
            may_build = effort.iterations != 0 and not budget.spent
            _begin(board, known, may_build)
            if may_build and not (board.best.plan or is_last or has_looked_ahead):
                has_looked_ahead = True
                if plan := _plan_at_leisure(project, scenario, farthest):
                    known = [*known, plan]
                    horizon = _grown(horizon, plan.length, farthest)
                    continue
            solution = _solve_on(board, known, effort, is_last, on_progress)
        if solution.plan:
            return solution
        refuted = solution.bound == math.inf
        # Where the project's size, not its rules, ends the growth, a longer plan may exist.
        too_large = horizon >= farthest and scenario.max_days is None and farthest < MAX_DAYS
        if is_last and refuted and not too_large:
            return solution
        if refuted and not checked:
            checked = True
            with suppress(OutOfTime):
                if _never_fits(project, scenario, farthest, effort, budget):
                    return solution
        if is_last or budget.spent:
            if not refuted:
                return solution
            why = Message(
                "No plan fits in {days:day|days}, the most for a project this size.", days=horizon
            )
            reasons = (why,) if too_large else ()
            return Solution(project, scenario, None, horizon=horizon, reasons=reasons)
        horizon = _grown(horizon, horizon + 1, farthest)


def _grown(horizon: int, length: int, farthest: int) -> int:
    while horizon < length:
        horizon = max(1, 2 * horizon)
    return min(horizon, farthest)


def _begin(board: Board, known: Sequence[Plan], may_build: bool) -> None:
    for plan in known:
        board.offer_known(plan)
    if may_build and not board.best.plan and (draft := board.builder.first_draft()):
        board.offer_draft(draft)


def _plan_at_leisure(project: Project, scenario: Scenario, farthest: int) -> Plan | None:
    """One in which tasks wait as long as they need to. It shows how far the horizon must grow."""
    instance = make_instance(project, scenario, farthest)
    draft = Builder(instance).first_draft()
    return finished_plan(instance, *draft) if draft else None


def _never_fits(
    project: Project, scenario: Scenario, farthest: int, effort: Effort, budget: Budget
) -> bool:
    """Tasks can wait, so more days help unless a task cannot be done alone, or by its date."""
    instance = make_instance(project, scenario, farthest)
    if obstacles(instance, first_only=True) or tasks_that_never_fit(instance, budget):
        return True
    core = dated_core(instance)
    if core is None:
        return False
    quick = Effort(effort.threads, effort.iterations, effort.seed, first_plan_only=True)
    return solve_growing(*core, [], quick, budget.share(0.5)).status == "infeasible"


def _solve_on(
    board: Board, known: Sequence[Plan], effort: Effort, is_last: bool, on_progress: Progress
) -> Solution:
    shown, shown_bound, shown_at = board.best, -math.inf, 0.0
    patience = board.budget.share(0.3).at_most(3 + len(board.instance.project.tasks) / 25)

    def report() -> None:
        nonlocal shown, shown_bound, shown_at
        best, now = board.best, time.monotonic()
        tighter = board.bound > shown_bound and now > shown_at + _REPORT_SECONDS
        if on_progress and best.plan and (best is not shown or tighter):
            shown, shown_bound, shown_at = best, board.bound, now
            on_progress(best.with_bound(shown_bound))

    def give_up() -> bool:
        tried_enough = board.search_rounds > _ROUNDS_BEFORE_GROWING
        return not is_last and tried_enough and (patience.spent or patience.repeatable)

    report()
    run(board, known, effort, give_up, report)
    return board.best.with_bound(board.bound)
