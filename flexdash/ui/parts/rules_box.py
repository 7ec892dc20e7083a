"""The choice of working-time rules, and their values in groups."""

import streamlit as st

from flexdash.analysis.rules_applied import rules_notes
from flexdash.text import Message
from flexdash.ui.markup import md, sentences
from flexdash.ui.parts.parameter_controls import parameter_control
from flexdash.ui.state.session import Session

_GROUPS = {
    Message("Limits"): (
        "max_day_hours", "max_week_hours", "max_days_in_week", "max_12week_average",
        "rolling_weeks", "annual_hours",
    ),
    Message("Overtime"): (
        "standard_week_hours", "modulation_hours", "second_tier_hours", "second_tier_premium",
        "daily_overtime_hours", "annual_threshold_hours", "annual_overtime_hours",
    ),
    Message("Part time"): (
        "part_time_premium", "part_time_tier_share", "part_time_tier_premium",
        "part_time_extra_share", "part_time_max_hours",
    ),
    Message("Weekends and holidays"): ("weekday_premiums", "holiday_premium"),
}  # fmt: skip
# A field that does nothing until another is set.
_NEEDS = {
    "second_tier_premium": "second_tier_hours",
    "part_time_tier_share": "part_time_premium",
    "part_time_tier_premium": "part_time_tier_share",
}
PARAMETERS_SHOWN = ("rules", *(name for names in _GROUPS.values() for name in names))


def show(session: Session) -> None:
    say, scenario = session.say, session.current.scenario
    parameter_control(session, "rules")
    st.caption(sentences(rules_notes(session.current.project, scenario), say))
    for index, (title, names) in enumerate(_GROUPS.items()):
        group = st.expander(md(say(title)), key=f"open-rules-{index}", on_change="rerun")
        with group:
            for name in names if group.open else ():
                if name not in _NEEDS or getattr(scenario, _NEEDS[name]) is not None:
                    parameter_control(session, name)
