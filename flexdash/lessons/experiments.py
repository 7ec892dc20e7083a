"""Guided experiments: one slider, two values, and what to notice. Tests check each lesson."""

from dataclasses import dataclass

from flexdash.text import Message


@dataclass(frozen=True)
class Experiment:
    title: Message
    sample: str
    parameter: str
    values: tuple[float, float]
    question: Message
    lesson: Message


EXPERIMENTS = (
    Experiment(
        Message("Time is money"),
        "teaching",
        "beta",
        (0, 8),
        Message(
            "The client wants the order on the day, then accepts 8 days more. "
            "What happens to overtime?"
        ),
        Message(
            "With free days to spare, the work spreads out. Overtime and the penalty both vanish."
        ),
    ),
    Experiment(
        Message("Second skills"),
        "workshop",
        "theta_min",
        (0.5, 0.8),
        Message(
            "People may work at half efficiency, then only at 80 % or more. Is stricter cheaper?"
        ),
        Message(
            "Skill match rises, but so do length and cost: a slow helper beats a late penalty."
        ),
    ),
    Experiment(
        Message("The price of overtime"),
        "teaching",
        "overtime_premium",
        (0, 0.75),
        Message("Overtime costs nothing extra, then 75 % more. Where do those hours go?"),
        Message("Overtime disappears. Its hours move to one more day, even with a penalty."),
    ),
    Experiment(
        Message("Late on purpose"),
        "teaching",
        "penalty_rate",
        (0.03, 0.002),
        Message("A late day costs 3 % of the wages, then only 0.2 %. Does the plan stay on time?"),
        Message(
            "When the penalty is small, ending late is cheaper than overtime and second skills."
        ),
    ),
    Experiment(
        Message("Keeping people free"),
        "teaching",
        "flex_value",
        (0, 4000),
        Message("Spare time is worth nothing, then 4,000 a person. What does it really cost?"),
        Message(
            "The plan stretches to leave people free. It has the best score, but the first plan "
            "was the cheapest: the real cost rises."
        ),
    ),
)
