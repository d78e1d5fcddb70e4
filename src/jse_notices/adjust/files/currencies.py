"""Tells which currency or unit a cell, a heading or a whole column names."""

import re
from typing import Literal

from jse_notices.adjust.files.tables import Table, heading_key

Unit = Literal["rand", "cents", "foreign"]

_RAND = r"zar|r|(?:sa |south african )?rands?"
_CENTS = r"zac|zax|c|(?:sa |za |zar |south african )?cents?"
_FOREIGN = (
    r"usd|usc|usx|eur|gbp|gbx|chf|jpy|aud|cad|nzd|hkd|sgd|cny|cnh|inr|brl|sek|nok|dkk|pln|aed|"
    r"nad|bwp|mur|kes|ngn|zmw|szl|lsl|thb|krw|twd|ils|mxn|egp|ghs|"
    r"(?-i:p)|[a-z]{0,2}[$£€¥]|pence|sterling|"
    r"(?:us |british )?(?:dollars?|pounds?(?: sterling)?|euros?)|us cents?"
)
_CURRENCY_HEADING = re.compile(r"currenc|ccy|crncy|^curr?$|^(?:price|quote)?units?$|denomination|quotedin")
_IN_TEXT = re.compile(rf"(?:\bin |\(|(?:currency|ccy|units?)\W+)({_CENTS}|{_FOREIGN})(?!\w)|([$£€¥])", re.I)


def unit_of(cell: str) -> Unit | None:
    """Return the unit that a cell names, or None if it names none that is known."""
    # Bloomberg marks a minor unit by a small last letter, as in ZAr and GBp.
    if cell == "ZAr":
        return "cents"
    units: dict[Unit, str] = {"rand": _RAND, "cents": _CENTS, "foreign": _FOREIGN}
    return next((unit for unit, pattern in units.items() if re.fullmatch(pattern, cell, re.I)), None)


def unit_in_text(text: str) -> Unit | None:
    """Return the unit other than rand that a heading or a title states, as “Strike (c)” and “Prices in USD” do."""
    # The (c) of a copyright line is followed by its year or its owner.
    found = _IN_TEXT.search(re.sub(r"(?i)\(c\)(?=\s*\w)", "", text))
    return unit_of(found[1] or found[2]) if found else None


def currency_columns(table: Table, columns: list[int]) -> list[int]:
    """Return those of the columns that hold currencies, by their heading or by most of their values."""

    def holds_currencies(column: int) -> bool:
        values = table.values(column)
        if _CURRENCY_HEADING.search(heading_key(table.heading(column))):
            return any(not re.fullmatch(r"[-+\d.,% ]+", value) for value in values)
        # A lone R or C is more often a flag than a unit.
        return 2 * sum(unit_of(value) is not None and value.upper() not in ("R", "C") for value in values) > len(values)

    return list(filter(holds_currencies, columns))
