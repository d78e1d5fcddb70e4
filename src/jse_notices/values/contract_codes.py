"""Takes a contract code apart: expiry, underlying, then qualifiers in any order."""

import re
from functools import lru_cache
from typing import Any

from jse_notices.model.event import Contract
from jse_notices.values.dates import MONTHS, calendar_day
from jse_notices.values.figures import read_number
from jse_notices.values.patterns import pattern

# A code's day, month, year and underlying. The pattern opens with a digit, which the standard library finds quickly.
CODE_OPENING = re.compile(rf"([0-9](?<![\w.,/-].)[0-9]?)(?i:({'|'.join(MONTHS)})([0-9]{{2}}) ([A-Z0-9]{{2,10}}))\b")
_OPTION = pattern(r"(?P<strike>\d{1,9}(?:[.,]\d{1,6})?)(?P<right>[CP])")
_PLAIN_QUALIFIERS = ("PHY", "CSH", "DN", "CFD")
_FUNDING_RATES = ("SABOR", "RODI", "ZARONIA", "JIBAR", "PRIME", "REPO")


def is_known_qualifier(word: str) -> bool:
    return word.upper() in (*_PLAIN_QUALIFIERS, *_FUNDING_RATES) or bool(_OPTION.fullmatch(word))


def read_contract_code(code: str, listed_as: str | None = None) -> Contract | None:
    """Reads a code such as `20MAR25 KRC PHY 110P`. Returns None if it does not open with an expiry and a share."""
    code = " ".join(code.upper().split())
    opening = CODE_OPENING.match(code)
    if opening is None:
        return None
    day, month, year, underlying = opening.groups()
    expiry = calendar_day(2000 + int(year), MONTHS.index(month.casefold()) + 1, int(day))
    return Contract(
        code=code, expiry=expiry, underlying=underlying, listed_as=listed_as, **_qualities(code[opening.end() :])
    )


@lru_cache(maxsize=256)
def _qualities(qualifiers: str) -> dict[str, Any]:
    """Returns the contract's fields that its qualifiers give."""
    found: dict[str, Any] = {"kind": "future", "unknown_qualifiers": []}
    for word in qualifiers.split():
        option = _OPTION.fullmatch(word)
        if word in ("PHY", "CSH") and "settlement" not in found:
            found["settlement"] = "physical" if word == "PHY" else "cash"
        elif word == "DN":
            found["dividend_neutral"] = True
        elif word == "CFD" and found["kind"] == "future":
            found["kind"] = "cfd"
        elif word in _FUNDING_RATES and found["kind"] == "cfd":
            found["funding_rate"] = word
        elif option and found["kind"] == "future":
            right = "call" if option["right"] == "C" else "put"
            found |= {"kind": "option", "strike": read_number(option["strike"]), "right": right}
        else:
            found["unknown_qualifiers"].append(word)
    return found
