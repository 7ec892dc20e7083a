"""Named sets of working-time parameters, each value with the text that it comes from."""

from dataclasses import dataclass
from typing import NamedTuple

from flexdash.text import Message

PAPER = "paper"
NOT_MODELLED = Message(
    "Not modelled: times of day, breaks, night work, collective agreements, and the weeks before "
    "the project starts. This is not legal advice."
)
_DAY, _WEEK, _YEAR = 24.0, 168.0, 8784.0  # all their hours, so no limit
_NO_LIMIT = Message("no statutory limit")
_USUAL = Message("usual, not statutory")


class Sourced(NamedTuple):
    value: object
    source: str | Message


@dataclass(frozen=True)
class RuleSet:
    label: Message
    law: str | Message
    values: dict[str, Sourced]  # a parameter that is not here keeps its default
    remark: Message | None = None


def _unlimited(source: str | Message) -> dict[str, Sourced]:
    return {
        "max_day_hours": Sourced(_DAY, source),
        "max_week_hours": Sourced(_WEEK, source),
        "max_days_in_week": Sourced(7, source),
        "max_12week_average": Sourced(_WEEK, source),
        "annual_overtime_hours": Sourced(_YEAR, source),
        "annual_hours": Sourced(_YEAR, source),
    }


_FRANCE = {
    "max_day_hours": Sourced(10.0, "L3121-18"),
    "max_week_hours": Sourced(48.0, "L3121-20"),
    "max_days_in_week": Sourced(6, "L3132-1"),
    "max_12week_average": Sourced(44.0, "L3121-22"),
    "rolling_weeks": Sourced(12, "L3121-22"),
    "standard_week_hours": Sourced(35.0, "L3121-27"),
    "overtime_premium": Sourced(0.25, "L3121-36"),
    "second_tier_hours": Sourced(43.0, "L3121-36"),
    "second_tier_premium": Sourced(0.5, "L3121-36"),
    "annual_overtime_hours": Sourced(220.0, "D3121-24"),
    "part_time_premium": Sourced(0.1, "L3123-29"),
    "part_time_tier_share": Sourced(0.1, "L3123-29"),
    "part_time_tier_premium": Sourced(0.25, "L3123-29"),
    "part_time_extra_share": Sourced(0.1, "L3123-28"),
    # They must stay below the legal week; a quarter of an hour is the finest that rotas count.
    "part_time_max_hours": Sourced(34.75, "L3123-9"),
}
_NO_PREMIUM = {
    "standard_week_hours": Sourced(40.0, _USUAL),
    "modulation_hours": Sourced(40.0, _USUAL),
    "overtime_premium": Sourced(0.0, Message("no statutory premium")),
}
_OWN_PREMIUM = Message("The law sets no overtime premium: give your contract's with the u slider.")

RULE_SETS = {
    PAPER: RuleSet(Message("The paper's limits"), "Edi et al., 2010", {}),
    "fr-35h": RuleSet(
        Message("France, 35-hour week"),
        "Code du travail",
        _FRANCE
        | {
            "modulation_hours": Sourced(35.0, "L3121-28"),
            "annual_hours": Sourced(_YEAR, _NO_LIMIT),
        },
    ),
    "fr-annualised": RuleSet(
        Message("France, annualised hours"),
        "Code du travail",
        _FRANCE
        | {
            "modulation_hours": Sourced(39.0, "L3121-44"),
            "annual_threshold_hours": Sourced(1607.0, "L3121-41"),
            "annual_hours": Sourced(1827.0, "L3121-41, D3121-24"),
        },
        Message("Your agreement sets the weekly threshold: 39 h is the paper's."),
    ),
    "us-federal": RuleSet(
        Message("United States, federal"),
        "Fair Labor Standards Act",
        _unlimited(_NO_LIMIT)
        | {
            "standard_week_hours": Sourced(40.0, "29 U.S.C. § 207(a)(1)"),
            "modulation_hours": Sourced(40.0, "29 U.S.C. § 207(a)(1)"),
            "overtime_premium": Sourced(0.5, "29 U.S.C. § 207(a)(1)"),
        },
        Message("Federal law does not limit an adult's hours: give your own longest day."),
    ),
    "de": RuleSet(
        Message("Germany"),
        "Arbeitszeitgesetz",
        _unlimited(_NO_LIMIT)
        | _NO_PREMIUM
        | {
            "max_day_hours": Sourced(10.0, "§ 3"),
            "max_week_hours": Sourced(60.0, "§ 3, § 9"),
            "max_days_in_week": Sourced(6, "§ 9, § 11"),
            "max_12week_average": Sourced(48.0, "§ 3"),
            "rolling_weeks": Sourced(24, "§ 3"),
        },
        _OWN_PREMIUM,
    ),
    "uk": RuleSet(
        Message("United Kingdom"),
        "Working Time Regulations 1998",
        _unlimited(_NO_LIMIT)
        | _NO_PREMIUM
        | {
            "max_day_hours": Sourced(13.0, "reg. 10(1)"),
            "max_week_hours": Sourced(78.0, "reg. 10(1), 11(1)"),
            "max_days_in_week": Sourced(6, "reg. 11(1)"),
            "max_12week_average": Sourced(48.0, "reg. 4(1)"),
            "rolling_weeks": Sourced(17, "reg. 4(3)"),
        },
        _OWN_PREMIUM,
    ),
    "none": RuleSet(
        Message("No limits"),
        Message("no law"),
        _unlimited(Message("no limit")) | {"modulation_hours": Sourced(_WEEK, Message("no limit"))},
    ),
}
# What choosing a set decides, in the order in which it is shown.
GOVERNED = (
    "max_day_hours", "max_week_hours", "max_days_in_week", "max_12week_average", "rolling_weeks",
    "annual_hours", "standard_week_hours", "modulation_hours", "overtime_premium",
    "second_tier_hours", "second_tier_premium", "daily_overtime_hours", "annual_threshold_hours",
    "annual_overtime_hours", "part_time_premium", "part_time_tier_share", "part_time_tier_premium",
    "part_time_extra_share", "part_time_max_hours",
)  # fmt: skip
