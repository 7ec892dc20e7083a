"""What the numbers in MS Project's XML stand for."""

from flexdash.domain.project import LinkKind

LINK_KINDS: tuple[LinkKind, ...] = ("FF", "FS", "SF", "SS")  # by a link's Type
LAG_UNITS_PER_HOUR = 600  # LinkLag is in tenths of a minute

# ConstraintType
AS_LATE_AS_POSSIBLE = 1
MUST_START, MUST_FINISH = 2, 3
START_NO_EARLIER, START_NO_LATER = 4, 5
FINISH_NO_EARLIER, FINISH_NO_LATER = 6, 7

# DurationFormat and LagFormat
DAYS_FORMAT = 7
ELAPSED_FORMATS = (4, 6, 8, 10, 12)
PERCENT_FORMATS = (19, 20)
ESTIMATED = 32  # added to a format when the figure is shown with a question mark

WORK_RESOURCE = 1  # a resource's Type
