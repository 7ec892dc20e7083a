"""A batch with the points that it solves, and the form in which it waits out a refresh."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec

from flexdash.analysis.sweeps import Point
from flexdash.domain.plan import Plan
from flexdash.domain.problems import InputError
from flexdash.jobs.batch import Batch
from flexdash.jobs.request import Request
from flexdash.text import Message
from flexdash.workspace.study import Study, unsolved
from flexdash.workspace.study_file import read_study, study_bytes


@dataclass(frozen=True)
class _PointRecord:
    varied: tuple[str, ...]
    template: str  # of its name, if it has one
    values: dict[str, str | float]
    solved: bool


@dataclass(frozen=True)
class _Record:
    origin: str
    seconds: float
    points: list[_PointRecord]
    study: msgspec.Raw  # a study file, with a scenario for each point


@dataclass
class Exploration:
    points: Sequence[Point]
    batch: Batch
    origin: str  # the fingerprint of the case it started from

    @classmethod
    def of(
        cls, points: Sequence[Point], seconds: float, origin: str, known: tuple[Plan, ...] = ()
    ) -> "Exploration":
        requests = [Request(p.project, p.scenario, seconds, known_plans=known) for p in points]
        return cls(points, Batch(requests), origin)

    def to_bytes(self) -> bytes:
        pairs = list(zip(self.points, self.batch.solutions, strict=True))
        cases = {str(i): s or unsolved(p.project, p.scenario) for i, (p, s) in enumerate(pairs)}
        records = [_point_record(point, solution is not None) for point, solution in pairs]
        study = msgspec.Raw(study_bytes(Study(cases["0"], cases)))
        return msgspec.json.encode(
            _Record(self.origin, self.batch.requests[0].seconds, records, study)
        )

    @classmethod
    def from_bytes(cls, data: bytes) -> "Exploration | None":
        """Stopped, and ready to go on. Its plans are audited again. None if it cannot be read."""
        try:
            record = msgspec.json.decode(data, type=_Record)
            cases = read_study(bytes(record.study), "").kept.values()
        except (msgspec.DecodeError, InputError):
            return None
        pairs = list(zip(record.points, cases, strict=True))
        points = [
            Point(
                s.project,
                s.scenario,
                p.varied,
                Message(p.template, **p.values) if p.template else None,
            )
            for p, s in pairs
        ]
        found = cls.of(points, record.seconds, record.origin)
        found.batch.solutions = [s if p.solved and not s.reasons else None for p, s in pairs]
        found.batch.finished = True
        return found


def _point_record(point: Point, solved: bool) -> _PointRecord:
    template, values = (point.name.template, point.name.values) if point.name else ("", ())
    plain = {key: x if isinstance(x, int | float) else str(x) for key, x in values}
    return _PointRecord(point.varied, template, plain, solved)
