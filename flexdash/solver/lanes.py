"""The two lines of work that run side by side: one leans to searching, one to proving."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from flexdash.domain.plan import Plan
from flexdash.solver.board import Board
from flexdash.solver.core.budget import Budget, OutOfTime
from flexdash.solver.core.turns import in_turns
from flexdash.solver.model.pooled import is_small
from flexdash.solver.proofs.milp import best_neighbour, prove
from flexdash.solver.proofs.shortest_length import ShortestLength
from flexdash.solver.search.rounds import Search

_ROUNDS_BEFORE_PROOF = 4  # a good plan to beat makes the proof far shorter
_ROUNDS_BEFORE_BOTH_PROVE = 20
_RANGES_REFINED = 6
_LENGTH_WEIGHT = 3.0  # of the proof of length against that of cost, while the plan runs late
_NEIGHBOURHOOD_SHARE = 0.3  # of the proving lane's steps, where the whole MILP is out of reach


def searching(board: Board, known: Sequence[Plan], budget: Budget, alone: bool) -> Iterator[None]:
    search = Search(board, (board.seed, 0), budget)
    search.begin(known)
    yield
    for _ in search.rounds(follows_leads=True):
        yield
        is_free = not (alone or search.is_rigid or (board.best.plan and board.runs_late))
        if board.search_rounds > _ROUNDS_BEFORE_BOTH_PROVE and is_free:
            _prove_a_range(board, budget, alone)


def proving(board: Board, budget: Budget, alone: bool) -> Iterator[None]:
    search = Search(board, (board.seed, 1), budget)
    shortest = ShortestLength(board, search.rng, budget)
    weight = _LENGTH_WEIGHT * (2 if search.is_rigid else 1)
    return in_turns(
        budget,
        (_proving_cost(search, shortest, alone), lambda: 1.0),
        (shortest.steps(), lambda: weight * shortest.is_useful),
    )


def _proving_cost(search: Search, shortest: ShortestLength, alone: bool) -> Iterator[None]:
    board, budget, rounds = search.board, search.budget, search.rounds(follows_leads=False)
    while True:
        yield
        late = shortest.is_useful
        most = 1 if board.best.plan is None else 2 if late else _RANGES_REFINED
        if board.lengths.refine(board.worthwhile, most, budget):
            continue
        # A MILP keeps the lane until it is done.
        waits = late and (
            not shortest.is_stuck or (search.is_rigid and board.best.plan is not None)
        )
        ready = board.search_rounds >= _ROUNDS_BEFORE_PROOF
        if ready and not waits and _prove_a_range(board, budget, alone):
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
        small = is_small(instance, part.longest, 5 if desperate else 1, part.network)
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
