"""The ids of tasks, actors or skills, and how a loosely typed reference finds one."""

import re
from collections import Counter
from collections.abc import Iterable

from flexdash.domain.problems import nearest
from flexdash.inputs.files.cells import fold, one_line
from flexdash.inputs.findings import MAX_ALIKE, CellError, shortened
from flexdash.inputs.limits import MAX_ID_LENGTH
from flexdash.text import Message

_UNKNOWN = {
    "task": Message("There is no such task"),
    "actor": Message("There is no such actor"),
    "skill": Message("Nobody has this skill"),
}
_ADD_IT = {
    "task": Message("Correct it, or add the task to the tasks table."),
    "actor": Message("Correct it, or add the actor to the efficiencies table."),
    "skill": Message("Correct it, or give someone an efficiency above 0 in this skill."),
}


def _loose(name: str) -> str:
    return one_line(name).casefold()


def skill_name(text: str) -> str:
    """The paper heads its columns “k = 1”, “k = 2”…"""
    numbered = re.fullmatch(r"k ?= ?([0-9]+)", text, re.IGNORECASE)
    return f"K{numbered[1]}" if numbered else text


class Names:
    """Ids that differ only by case are one id."""

    def __init__(self, noun: str, ids: Iterable[str] = (), *, unread: bool = False) -> None:
        self._noun = noun
        # When their table could not be read, any reference passes: one fault, one problem.
        self._unread = unread
        self._ids: dict[str, None] = {}
        self._by_loose: dict[str, str] = {}
        self._aliases: dict[str, str | None] = {}
        self._suggestions: dict[str, str | None] = {}
        self._copies: Counter[str] = Counter()
        self.most_separators = 0
        for name in ids:
            self._add(name)

    def __len__(self) -> int:
        return len(self._ids)

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(self._ids)

    def declare(self, name: str) -> str:
        """The id as it was first spelt."""
        if len(name) > MAX_ID_LENGTH:
            what = Message("This is longer than {limit} characters.", limit=MAX_ID_LENGTH)
            raise CellError(what, Message("Shorten it."))
        if _loose(name) not in self._by_loose:
            self._add(name)
        return self._by_loose[_loose(name)]

    def _add(self, name: str) -> None:
        self._ids[name] = None
        self._by_loose.setdefault(_loose(name), name)
        self.most_separators = max(self.most_separators, name.count(",") + name.count(";"))

    def declare_new(self, name: str) -> str:
        """An id of its own for this name: shortened, and numbered if it is taken."""
        name = name[: MAX_ID_LENGTH - 20].strip()
        own = name
        while self.find_id(own):
            self._copies[_loose(name)] += 1
            own = f"{name} ({self._copies[_loose(name)] + 1})"
        return self.declare(own)

    def holding(self, part: str) -> list[str]:
        """The ids in which each word of `part` starts a word: “Plumber” for “Plumber A”."""
        words = fold(part).split()
        held = {name: fold(name).split() for name in self._ids}
        whole = [name for name, own in held.items() if set(words) <= set(own)]
        begun = [
            name
            for name, own in held.items()
            if all(any(other.startswith(word) for other in own) for word in words)
        ]
        return (whole or begun) if words else []

    def alias(self, other: str, name: str) -> None:
        """Let `other` stand for an id too, unless it stands for several."""
        key = _loose(other)
        self._aliases[key] = name if self._aliases.get(key, name) == name else None
        self.most_separators = max(
            self.most_separators, min(8, other.count(",") + other.count(";"))
        )

    def find_id(self, text: str) -> str | None:
        return text if text in self._ids else self._by_loose.get(_loose(text))

    def find(self, text: str) -> str | None:
        found = self.find_id(text) or self._aliases.get(_loose(text))
        return found or (text if self._unread else None)

    def resolve(self, text: str) -> str:
        found = self.find(text)
        if found is None:
            raise self.unknown(text)
        return found

    def unknown(self, text: str) -> CellError:
        text = shortened(text)
        # Suggestions are slow, and a flood of problems is cut short anyway.
        if text not in self._suggestions and len(self._suggestions) < 2 * MAX_ALIKE:
            self._suggestions[text] = nearest(text, self._ids)
        meant = self._suggestions.get(text)
        what = Message("{fault}: “{name}”.", fault=_UNKNOWN[self._noun], name=text)
        if meant:
            return CellError(what, Message("Did you mean “{name}”?", name=meant))
        return CellError(what, _ADD_IT[self._noun])
