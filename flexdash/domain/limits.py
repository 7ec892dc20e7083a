"""Sizes past which a project is refused, before memory is taken for it."""

MAX_TASKS = 5_000
MAX_ACTORS = 1_000
MAX_SKILLS = 200
MAX_DAYS = 5_000  # any duration, lag or day number, and the horizon
MAX_CELLS = 8_000_000  # horizon × (tasks + loads + skills held), which the solver's memory follows
MAX_CHOICES = 20_000_000  # Σ over loads of holders × longest duration: a timesheet's cells
MAX_AMOUNT = 1e7  # any hours, price or weight; beyond it the solver's tolerances mean nothing
