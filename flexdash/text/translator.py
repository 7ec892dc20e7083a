"""Turn an English template and its values into plain text in the reader's language.

A template is its own key in the catalogues (`<language>/*.toml`). Its fields take these forms:

    {name}            text as it is; a number with up to two decimals; a date; a list with "and"
    {name:.1}         a number with exactly that many decimals
    {name:money}      a whole amount in the reader's currency
    {name:percent}    a ratio as a percentage, with up to two decimals
    {name:day|days}   the number, then the word that agrees with it

Templates hold no markup, so whoever shows the result escapes all of it.
"""

import tomllib
from dataclasses import dataclass
from datetime import date
from functools import cache
from numbers import Real
from pathlib import Path
from string import Formatter

from babel import Locale
from babel.dates import format_date
from babel.lists import format_list
from babel.numbers import format_currency, format_decimal, format_percent

LANGUAGES = {"en": "English", "fr": "Français"}
_LOCALES = {"en": "en_GB", "fr": "fr_FR"}


@dataclass(frozen=True, init=False)
class Message:
    """A sentence made before the reader's language is known."""

    template: str
    values: tuple[tuple[str, object], ...]

    def __init__(self, template: str, /, **values: object) -> None:
        frozen = ((k, tuple(v) if isinstance(v, list) else v) for k, v in values.items())
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", tuple(frozen))

    def __str__(self) -> str:
        return ENGLISH(self)


@cache
def catalogue(language: str) -> dict[str, str]:
    entries: dict[str, str] = {}
    for path in sorted((Path(__file__).parent / language).glob("*.toml")):
        entries |= tomllib.loads(path.read_text(encoding="utf-8"))
    return entries


@cache
def _locale(language: str) -> Locale:
    return Locale.parse(_LOCALES[language])


@dataclass(frozen=True)
class Translator:
    """By convention named `say`, which is how the test for missing translations finds it."""

    language: str = "en"
    currency: str = "EUR"

    @property
    def locale(self) -> Locale:
        return _locale(self.language)

    def __call__(self, text: str | Message, /, **values: object) -> str:
        if isinstance(text, Message):
            return self(text.template, **dict(text.values))
        template = catalogue(self.language).get(text, text)
        return "".join(
            literal + ("" if name is None else self.value(values[name], form or ""))
            for literal, name, form, _ in Formatter().parse(template)
        )

    def value(self, value: object, form: str = "") -> str:
        if isinstance(value, Message):
            return self(value)
        if isinstance(value, date):
            return format_date(value, "medium", self.locale)
        if isinstance(value, list | tuple):
            return format_list([self.value(item, form) for item in value], locale=self.locale)
        if isinstance(value, bool):
            return self(Message("yes") if value else Message("no"))
        if not isinstance(value, Real):
            return str(value)
        number = float(value)
        if form == "money":
            return self.money(number)
        if form == "percent":
            return self.percent(number)
        if "|" in form:
            one, many = form.split("|")
            singular = self.locale.plural_form(int(number) if number % 1 == 0 else number) == "one"
            return f"{self.number(number)} {one if singular else many}"
        return self.number(number, int(form[1:]) if form else None)

    def number(self, value: float, decimals: int | None = None) -> str:
        """With no `decimals`: up to two, or up to four below 1, where rates live."""
        if decimals is None:
            places = 4 if abs(value) < 1 else 2
            pattern = "#,##0." + "#" * places
        else:
            places, pattern = decimals, ("#,##0." + "0" * decimals).rstrip(".")
        # Adding 0.0 turns the -0.0 that rounding may give into 0.0.
        return format_decimal(round(value, places) + 0.0, pattern, self.locale)

    def money(self, amount: float) -> str:
        pattern = self.locale.currency_formats["standard"].pattern.replace(".00", "")
        return format_currency(
            round(amount), self.currency, pattern, self.locale, currency_digits=False
        )

    def percent(self, ratio: float, decimals: int = 2) -> str:
        pattern = ("#,##0." + "#" * decimals).rstrip(".") + "\N{NO-BREAK SPACE}%"
        return format_percent(round(ratio, decimals + 2) + 0.0, pattern, self.locale)


ENGLISH = Translator()
