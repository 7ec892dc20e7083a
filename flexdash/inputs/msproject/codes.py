"""What the numbers in MS Project's XML stand for."""

from flexdash.domain.project import LinkKind
from flexdash.inputs.task_list.model import LimitKind

LINK_KINDS: tuple[LinkKind, ...] = ("FF", "FS", "SF", "SS")  # by a link's Type
LAG_UNITS_PER_HOUR = 600  # LinkLag is in tenths of a minute

# ConstraintType
AS_LATE_AS_POSSIBLE = 1
MUST_START, START_NO_EARLIER = 2, 4
LIMIT_KINDS: dict[int, LimitKind] = {
    MUST_START: "start_on", 3: "finish_on", START_NO_EARLIER: "start_from", 5: "start_by",
    6: "finish_from", 7: "finish_by",
}  # fmt: skip

# DurationFormat and LagFormat
DAYS_FORMAT = 7
ELAPSED_FORMATS = (4, 6, 8, 10, 12)
PERCENT_FORMATS = (19, 20)
ESTIMATED = 32  # added to a format when the figure is shown with a question mark

WORK_RESOURCE = 1  # a resource's Type
CENTS = 100  # costs are in hundredths, though rates are not
