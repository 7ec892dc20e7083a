"""How people note a skill when not as an efficiency: a mark, a level, or a word."""

import re

from flexdash.inputs.files.cells import fold
from flexdash.inputs.values.numbers import is_share, readings

_HELD = ("x", "✓", "✔", "✔\ufe0f", "✅", "☑", "√", "●", "•", "*", "yes", "y", "oui", "true", "vrai")
_NOT_HELD = ("no", "n", "non", "false", "faux", "none", "aucun", "n/a", "na", "✗", "✘", "❌", "☐")
MARKS = dict.fromkeys(_HELD, 1.0) | dict.fromkeys(_NOT_HELD, 0.0)

# Only a suggestion: the user is asked.
_WORDS = {
    1.0: "expert, master, trainer, can train, lead, high, excellent, senior, primary, main, full, "
    "qualified, certified, formateur, maitrise, fort, principal",
    0.9: "advanced, proficient, experienced, skilled, very good, avance, confirme",
    0.75: "competent, intermediate, good, medium, trained, independent, secondary, autonome, bon, "
    "intermediaire, moyen",
    0.5: "basic, supervised, junior, low, some, fair, partial, backup, base, notions, faible",
    0.25: "beginner, novice, learning, trainee, in training, training, aware, awareness, "
    "apprentice, debutant, en formation, apprenti",
    0.0: "o, untrained, not trained",
}
WORD_VALUES = {word: value for value, words in _WORDS.items() for word in words.split(", ")}
_NUMBERED = re.compile(r"(?:l|level|n|niveau)? ?([0-9]{1,3})(?:[.,]0)?(?: ?[-–:=(].*)?", re.I)


def level_of(text: str) -> str | None:
    """The level that a cell names: “3” for “3 - Competent”, “expert” for “Expert”."""
    if numbered := _NUMBERED.fullmatch(text):
        return str(int(numbered[1]))
    if fold(text) in WORD_VALUES:
        return fold(text)
    value = min((x.value for x in readings(text).values() if not x.unit), default=-1)
    return f"{value:g}" if 0 <= value <= 100 else None


def is_level(text: str) -> bool:
    """Whether the text could say how well someone holds a skill. An age or a rate could not."""
    level = level_of(text)
    is_small = level is not None and (level in WORD_VALUES or float(level) <= 5)
    return is_small or text.casefold() in MARKS or is_share(text)


def parse_scale(text: str) -> dict[str, float]:
    """“1:40%,2:0.7,3:1”. Empty if any part is not a level with an efficiency."""
    scale = {}
    for level, _, worth in (part.partition(":") for part in text.split(",")):
        found = readings(worth.strip()).get(".")
        value = found.value / (100 if found.unit == "percent" else 1) if found else -1
        if not 0 <= value <= 1:
            return {}
        scale[level_of(level.strip()) or fold(level)] = value
    return scale
