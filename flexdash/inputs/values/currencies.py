"""The currency that a sign or a code in a file stands for."""

import re

from babel.numbers import is_currency

_SIGNS = {
    "CA$": "CAD", "C$": "CAD", "AU$": "AUD", "A$": "AUD", "NZ$": "NZD", "US$": "USD", "R$": "BRL",
    "€": "EUR", "euros": "EUR", "euro": "EUR", "£": "GBP", "$": "USD", "¥": "JPY", "₹": "INR",
    "Rs.": "INR", "₽": "RUB", "₩": "KRW", "₺": "TRY", "₪": "ILS", "₦": "NGN", "₱": "PHP",
    "₴": "UAH", "₫": "VND", "zł": "PLN", "Kč": "CZK", "FCFA": "XOF",
}  # fmt: skip
# Not every ISO code: ALL, TOP and CUP are words too.
_CODES = (
    "AED AUD BRL CAD CHF CNY CZK DKK DZD EUR GBP HKD HUF INR JPY MAD MXN NOK NZD PLN SAR SEK SGD "
    "TND USD XAF XOF ZAR"
)
_BY_SIGN = {sign.casefold(): code for sign, code in _SIGNS.items()}
_BY_SIGN |= {code.casefold(): code for code in _CODES.split()}
_LETTER = r"[^\W\d_]"


def _pattern(sign: str) -> str:
    before = f"(?<!{_LETTER})" if sign[0].isalpha() else ""
    return before + re.escape(sign) + (f"(?!{_LETTER})" if sign[-1].isalpha() else "")


CURRENCY = "(?:" + "|".join(map(_pattern, _BY_SIGN)) + ")"
_ANYWHERE = re.compile(CURRENCY, re.IGNORECASE)


def currency_named(text: str) -> str:
    """The code of the first currency that the text names; else empty."""
    if (code := re.search(r"\(([A-Z]{3})\)$", text)) and is_currency_code(code[1]):
        return code[1]
    match = _ANYWHERE.search(text)
    return _BY_SIGN.get(match[0].casefold(), "") if match else ""


def is_currency_code(text: str) -> bool:
    return bool(is_currency(text))
