"""When to stop: after a time, after a number of steps, or on request."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace


class OutOfTime(Exception):
    """Raised inside the solver to unwind whatever it is doing."""


@dataclass(frozen=True)
class Budget:
    deadline: float = math.inf  # on the monotonic clock
    cancelled: Callable[[], bool] = field(default=lambda: False)
    # Repeatable runs never look at the clock; their steps are bounded by counts alone.
    repeatable: bool = False

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def spent(self) -> bool:
        return self.seconds_left <= 0 or self.cancelled()

    def check(self) -> None:
        if self.spent:
            raise OutOfTime

    def at_most(self, seconds: float) -> "Budget":
        if self.repeatable:
            return self
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def share(self, fraction: float) -> "Budget":
        return self.at_most(fraction * self.seconds_left)

    def until(self, condition: Callable[[], bool]) -> "Budget":
        return replace(self, cancelled=lambda: self.cancelled() or condition())
