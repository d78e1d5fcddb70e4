"""Brings the many spellings of a notice's number to one: 349/2019, 691A/2016 or a legacy F708."""

from jse_notices.values.patterns import pattern

LEGACY_NUMBER = r"[A-Z] ?\d{3,5}[A-Z]?"
NUMBER_WITH_YEAR = r"\d{1,4} ?[A-Z]?(?: ?/ ?(?:\d{4}|\d\d)|(?:-| of )20\d\d)[A-Z]?"
NOTICE_NUMBER = rf"(?:{NUMBER_WITH_YEAR}|{LEGACY_NUMBER}|\d{{1,7}}(?:[A-Z]\d{{0,4}})?)(?![\w/]\d|\w)"

_LEGACY = pattern(LEGACY_NUMBER)
_PARTS = pattern(r"(?P<serial>\d+) ?(?P<letter>[A-Z]?)(?: ?/ ?|-| of )?(?P<year>\d*)(?P<late_letter>[A-Z]?)")


def canonical_number(printed: str, year_of_date: int | None) -> str | None:
    """Gives the one spelling of a number, or None where it needs a year and the notice gives none."""
    if _LEGACY.fullmatch(printed):
        return printed.replace(" ", "").upper()
    parts = _PARTS.fullmatch(printed)
    if parts is None:
        return None
    serial, year = parts["serial"], parts["year"]
    if not year:
        serial, year = _split_off_year(serial, year_of_date)
    if len(year) not in (2, 4):
        return None
    letter = (parts["letter"] or parts["late_letter"]).upper()
    return f"{int(serial)}{letter}/{year if len(year) == 4 else '20' + year}"


def _split_off_year(digits: str, year_of_date: int | None) -> tuple[str, str]:
    """Parts 12215 into 122 and 15. No year has had a thousand notices, so a longer number ends in its year."""
    year = str(year_of_date or "")
    if len(digits) >= 6:
        return digits[:-4], digits[-4:]
    if len(digits) == 5 or (len(digits) == 4 and year and digits.endswith(year[2:])):
        return digits[:-2], digits[-2:]
    return digits, year
