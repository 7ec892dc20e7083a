"""Share one thread between several lines of work."""

import time
from collections.abc import Callable, Iterator

from flexdash.solver.core.budget import Budget

Share = tuple[Iterator[None], Callable[[], float]]  # endless steps, and their weight just now


def in_turns(budget: Budget, *shares: Share) -> Iterator[None]:
    """The one that has had the least time for its weight goes next; in a repeatable run, the
    fewest steps. One of weight 0 rests, and saves nothing up."""
    used = [0.0] * len(shares)
    while True:
        weights = [weight() for _, weight in shares]
        turn = min((i for i, weight in enumerate(weights) if weight), key=used.__getitem__)
        used = [max(x, used[turn]) for x in used]
        began = time.monotonic()
        next(shares[turn][0])
        used[turn] += (1 if budget.repeatable else time.monotonic() - began) / weights[turn]
        yield
