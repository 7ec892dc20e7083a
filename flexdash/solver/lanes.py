"""The two lines of work that run side by side: one leans to searching, one to proving."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from flexdash.domain.plan import Plan
from flexdash.solver.board import Board
from flexdash.solver.core.budget import Budget, OutOfTime
from flexdash.solver.model.pooled import is_small
from flexdash.solver.proofs import best_neighbour, prove
from flexdash.solver.search.rounds import Search

_ROUNDS_BEFORE_PROOF = 4  # a good plan to beat makes the proof far shorter
_ROUNDS_BEFORE_BOTH_PROVE = 20
_RANGES_REFINED = 12
_NEIGHBOURHOOD_SHARE = 0.3  # of the proving lane's steps, where the whole MILP is out of reach


def searching(board: Board, known: Sequence[Plan], budget: Budget, alone: bool) -> Iterator[None]:
    search = Search(board, (board.seed, 0), budget)
    search.begin(known)
    yield
    for _ in search.rounds():
        yield
        if board.search_rounds > _ROUNDS_BEFORE_BOTH_PROVE and not alone and not search.is_rigid:
            _prove_a_range(board, budget, alone)


def proving(board: Board, budget: Budget, alone: bool) -> Iterator[None]:
    search = Search(board, (board.seed, 1), budget)
    rounds = search.rounds()
    while True:
        yield
        most = _RANGES_REFINED if board.best.plan else 1
        if board.lengths.refine(board.worthwhile, most, budget):
            continue
        ready = board.search_rounds >= _ROUNDS_BEFORE_PROOF
        if ready and _prove_a_range(board, budget, alone):
            continue
        if ready and not search.is_rigid and search.rng.random() < _NEIGHBOURHOOD_SHARE:
            _try_a_neighbourhood(board, search, budget)
        else:
            next(rounds)


def _try_a_neighbourhood(board: Board, search: Search, budget: Budget) -> None:
    staffing = None if board.events is None else search.try_schedule(board.events)
    if staffing and staffing.complete:
        with suppress(OutOfTime):
            events = best_neighbour(search.instance, staffing, search.rng, budget.at_most(1))
            if events is not None:
                search.try_schedule(events)


def _prove_a_range(board: Board, budget: Budget, alone: bool) -> bool:
    lengths, instance = board.lengths, board.instance.merged
    # With no plan in sight, the MILP is the only way to one, or to a proof that there is none.
    desperate = board.best.plan is None and board.search_rounds > _ROUNDS_BEFORE_BOTH_PROVE
    for part in lengths.below(board.worthwhile):
        if part.busy:
            continue
        small = is_small(instance, part.longest, 5 if desperate else 1)
        if not (small and part.settled and part.attempts < 4 and lengths.claim(part)):
            return False
        board.exact = True
        part.attempts += 1
        nodes = 100 * 5**part.attempts if budget.repeatable else None
        try:
            prove(board, part, board.worthwhile, budget.share(0.6) if alone else budget, nodes)
        except OutOfTime:
            budget.check()
        finally:
            part.busy = False
        return True
    return False
