"""From a plan's JSON, schedule or timesheet to a plan."""
