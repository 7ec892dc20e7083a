"""A plan: when each task runs, and who works how long on what."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Window(NamedTuple):
    task: str
    start: int
    duration: int

    @property
    def finish(self) -> int:
        """The first day after the task."""
        return self.start + self.duration

    @property
    def first_and_last_day(self) -> tuple[int, int]:
        """A milestone falls on the day that it closes."""
        last = max(0, self.finish - 1)
        return min(self.start, last), last


class Work(NamedTuple):
    actor: str
    task: str
    skill: str
    day: int
    hours: float


@dataclass(frozen=True)
class Plan:
    windows: tuple[Window, ...]
    work: tuple[Work, ...]

    @cached_property
    def length(self) -> int:
        """LV, the largest finish."""
        return max((window.finish for window in self.windows), default=0)

    @cached_property
    def window_of(self) -> dict[str, Window]:
        return {window.task: window for window in self.windows}
