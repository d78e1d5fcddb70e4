"""Reads numbers and amounts of money in the ways that people write them."""

from decimal import Decimal
from typing import NamedTuple

import regex

from jse_notices.model.event import RAND
from jse_notices.values.patterns import pattern

NUMBER = (
    r"(?:[1-9]\d{0,2}(?:[ ']\d{3}){1,4}(?:[.,]\d{1,24})?"  # 1 255,40
    r"|[1-9]\d{0,2}(?:,\d{3}){1,4}(?:\.\d{1,24})?"  # 1,650.40
    r"|[1-9]\d{0,2}(?:\.\d{3}){1,4},\d{1,24}"  # 1.650,40
    r"|\d{1,15}(?:[.,]\d{1,24})?"
    r"|(?<= )\.\d{1,24})(?!\d|[.,]\d)"
)
CURRENCY_CODES = (
    "ZAR", "USD", "EUR", "GBP", "CHF", "AUD", "CAD", "JPY", "HKD", "SEK", "NOK", "DKK", "SGD", "NZD", "CNY", "NAD",
    "BWP", "PLN", "INR", "BRL", "KRW", "TWD", "MXN",
)  # fmt: skip
CURRENCY_CODE = f"(?:{'|'.join(CURRENCY_CODES)})"

_ONES = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
NUMBER_WORDS = {
    **dict(zip(f"{_ONES} eighteen nineteen".split(), range(1, 20), strict=True)),
    **dict(zip(_TENS.split(), range(20, 100, 10), strict=True)),
    "hundred": 100,
    "thousand": 1000,
}

_SIGNS = {
    "r": RAND,
    "$": "USD",
    "us$": "USD",
    "us $": "USD",
    "a$": "AUD",
    "au$": "AUD",
    "c$": "CAD",
    "hk$": "HKD",
    "n$": "NAD",
    "s$": "SGD",
    "€": "EUR",
    "euro": "EUR",
    "£": "GBP",
    "¥": "JPY",
}
_NATIONS = {
    "sa": RAND,
    "south african": RAND,
    "us": "USD",
    "u.s.": "USD",
    "us$": "USD",
    "united states": "USD",
    "american": "USD",
    "australian": "AUD",
    "canadian": "CAD",
    "hong kong": "HKD",
    "hk": "HKD",
    "namibian": "NAD",
    "singapore": "SGD",
    "swiss": "CHF",
    "british": "GBP",
    "uk": "GBP",
    "euro": "EUR",
    "japanese": "JPY",
}
_MAJOR_UNITS = {"rand": RAND, "dollar": "USD", "euro": "EUR", "pound": "GBP", "franc": "CHF", "yen": "JPY"}
_MINOR_UNITS = {
    "cent": RAND,
    "cps": RAND,
    "zac": RAND,
    "usc": "USD",
    "eurocent": "EUR",
    "pence": "GBP",
    "gbx": "GBP",
    "centime": "CHF",
    "rappen": "CHF",
}
_LETTER_UNITS = {"c": RAND, "p": "GBP"}


def _any_of(*tables: dict[str, str]) -> str:
    return "|".join(
        regex.escape(word, literal_spaces=True) for t in tables for word in sorted(t, key=len, reverse=True)
    )


_PREFIX = rf"(?P<prefix>{CURRENCY_CODE}|zac|usc|gbx|{_any_of(_SIGNS)}) ?"
_NATION = rf"(?P<nation>{CURRENCY_CODE}|{_any_of(_NATIONS)})"
_UNIT = (
    rf"(?: ?\(?{_NATION}\)?(?: dollar)?)? ?(?P<unit>{_any_of(_MINOR_UNITS, _MAJOR_UNITS)})s?\b(?: \({_NATION}\))?"
    # With a space before it, "c" may be the next item of a lettered list.
    rf"|(?P<unit>[cp])\b| (?P<unit>[cp])(?= per\b|/)"
    rf"| ?(?P<suffix>{CURRENCY_CODE}\b|€)(?! ?/ ?{CURRENCY_CODE}| ?\d)"
)
MONEY = pattern(rf"{_PREFIX}(?P<number>{NUMBER})(?:{_UNIT})?|(?P<number>{NUMBER})(?:{_UNIT})")


class Amount(NamedTuple):
    """A number, in major units if it is money. A bare number has no currency."""

    value: Decimal
    currency: str | None = None


def read_number(text: str, decimal_comma: bool = False) -> Decimal:
    """Read a printed number. With `decimal_comma`, "1,005" has three decimals, and is not a thousand and five."""
    text = text.replace(" ", "").replace("'", "")
    if "," in text and "." in text:
        comma_is_decimal = text.rfind(",") > text.rfind(".")
    else:
        whole, _, rest = text.partition(",")
        looks_grouped = len(rest) == 3 and len(whole) <= 3 and not whole.startswith("0")
        comma_is_decimal = text.count(",") == 1 and (decimal_comma or not looks_grouped)
    return Decimal(text.replace(".", "").replace(",", ".") if comma_is_decimal else text.replace(",", ""))


def read_money(match: regex.Match[str], decimal_comma: bool) -> Amount:
    """Read a match of MONEY, and turn cents or pence into major units."""
    code = match["prefix"] or match["suffix"] or ""
    prefix, nation, unit = code.casefold(), (match["nation"] or "").casefold(), (match["unit"] or "").casefold()
    minor = unit in _MINOR_UNITS or unit in _LETTER_UNITS or prefix in _MINOR_UNITS or code == "GBp"
    currency = (
        _NATIONS.get(nation, nation.upper())
        or (_SIGNS | _MINOR_UNITS).get(prefix, prefix.upper())
        or (_MINOR_UNITS | _MAJOR_UNITS | _LETTER_UNITS).get(unit)
    )
    value = read_number(match["number"], decimal_comma and not minor)
    return Amount(value.scaleb(-2) if minor else value, currency)
