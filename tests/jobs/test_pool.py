"""The shared pool, with real worker processes. Tests wait for events, never for a set time."""

import sys
import time
from dataclasses import replace

import pytest

from benchmarks.generator import generate
from flexdash.domain.scenario import Scenario
from flexdash.jobs.batch import Batch
from flexdash.jobs.pool import Pool
from flexdash.jobs.request import Request
from flexdash.jobs.runners import on_pool
from flexdash.workspace.samples import sample

HARD = Request(sample("shutdown"), sample("shutdown").scenario, seconds=1e5)


def easy(beta=5):
    return Request(sample("teaching"), Scenario(beta=beta), seconds=100)


def until(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


@pytest.fixture
def pool():
    made = Pool(size=1)
    yield made
    made.close()


def test_the_same_problem_is_solved_once_and_remembered(pool):
    first, second = pool.submit(easy(), "a"), pool.submit(easy(), "b")
    until(lambda: first.done and second.done)
    later = pool.submit(easy(), "c")
    assert later.done
    assert (later.solution.status, later.job.turns) == ("optimal", 1)
    assert first.job is second.job is later.job


def test_a_newcomer_waits_visibly_and_then_goes_before_a_solve_that_has_a_plan(pool):
    long = pool.submit(HARD, "a")
    until(lambda: long.job.worker)
    newcomer = pool.submit(easy(), "b")
    assert (newcomer.waiting, pool.backlog) == (True, 1)
    until(lambda: newcomer.done)
    until(lambda: long.job.turns == 2)
    assert newcomer.solution.status == "optimal"
    assert long.solution.plan
    assert not long.done


def test_owners_take_turns(pool):
    many = [pool.submit(easy(beta), "greedy", background=True) for beta in range(8)]
    one = pool.submit(easy(9), "modest", background=True)
    until(lambda: one.job.turns)
    assert sum(ticket.done for ticket in many) <= 3


@pytest.mark.parametrize("how", ["released", "gone"])
def test_work_that_nobody_wants_stops(pool, how):
    present = [True]
    ticket = pool.submit(HARD, "a", wanted=lambda: present[0])
    until(lambda: ticket.solution)
    if how == "released":
        pool.release(ticket)
    else:
        present[0] = False
    until(lambda: ticket.job.worker is None)
    assert (ticket.done, ticket.error, pool.backlog) == (True, None, 0)


def test_a_killed_worker_is_reported_and_the_next_solve_works(pool):
    ticket = pool.submit(HARD, "a")
    until(lambda: ticket.solution)
    ticket.job.worker.process.kill()
    until(lambda: ticket.done)
    assert ticket.error
    assert ticket.solution.plan
    after = pool.submit(easy(), "a")
    until(lambda: after.done)
    assert after.solution.status == "optimal"


def test_the_cache_is_bounded():
    pool = Pool(size=1, cache_weight=600)
    try:
        tickets = [pool.submit(easy(beta), "a") for beta in range(4)]
        until(lambda: all(ticket.done for ticket in tickets))
        newest = pool.submit(replace(easy(), project=generate(5)), "a")
        until(lambda: newest.done)
        assert pool.submit(easy(0), "a").job is not tickets[0].job
    finally:
        pool.close()


def test_a_cancelled_batch_keeps_its_results_and_can_go_on(pool):
    batch, runner = Batch([easy(beta) for beta in range(4)]), on_pool(pool, "a")
    batch.run(runner, on_result=lambda *_: batch.cancel())
    assert batch.count == 1
    batch.start(runner, lambda: True)
    until(lambda: batch.finished)
    assert [s.scenario.beta for s in batch.solutions] == [0, 1, 2, 3]


def test_a_shared_solve_shows_nobody_anothers_parameters(pool):
    theirs = replace(sample("teaching"), scenario=Scenario(hourly_cost=777))
    tickets = [pool.submit(replace(easy(), project=theirs), "a"), pool.submit(easy(), "b")]
    until(lambda: tickets[1].done)
    assert [ticket.solution.project.scenario.hourly_cost for ticket in tickets] == [777, 30]


def test_fixes_are_found_though_a_sweep_asked_first(pool):
    impossible = replace(easy(), scenario=Scenario(max_days=3))
    sweep = pool.submit(impossible, "a", background=True)
    until(lambda: sweep.job.worker)
    visitor = pool.submit(replace(impossible, suggest_fixes=True), "b")
    until(lambda: visitor.done)
    assert visitor.solution.fixes


def test_a_worker_that_cannot_start_fails_one_solve_and_not_the_pool(pool, monkeypatch):
    first = pool.submit(HARD, "a")
    until(lambda: first.job.worker)
    with monkeypatch.context() as broken:
        broken.setattr(sys, "executable", "/no/such/python")
        first.job.worker.kill()
        until(lambda: first.done)
        refused = pool.submit(easy(), "a")
        until(lambda: refused.done)
    after = pool.submit(easy(), "a")
    until(lambda: after.done)
    assert (bool(refused.error), after.solution.status) == (True, "optimal")


def test_a_visitor_with_no_plan_goes_before_one_who_has_an_old_plan(pool, solved):
    first = pool.submit(HARD, "a")
    until(lambda: first.job.worker)
    with pool._lock:  # so that both are waiting when the worker comes free
        repriced = pool.submit(replace(easy(), resume=solved().with_bound(0)), "b")
        blank = pool.submit(replace(HARD, scenario=HARD.scenario.replace(beta=1)), "c")
    until(lambda: repriced.job.turns)
    assert blank.job.turns == 1
