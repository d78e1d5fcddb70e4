"""Tells a book's total rows from its positions, and checks them."""

from collections.abc import Sequence

import regex

from jse_notices.adjust.models import Position
from jse_notices.errors import InputError

_LABEL = regex.compile(r"\b(?:(?:grand|sub|net)[- ]?)?(?:totals?|totaal|sum)\b:?", regex.I)


def is_total(account: str, contract: str, cells: list[str]) -> bool:
    """An account may be called Total Return, so a label with other words counts only beside an empty cell."""
    if account and contract:
        return bool(_LABEL.fullmatch(account) or _LABEL.fullmatch(contract))
    return any(map(_LABEL.search, cells))


def check_total(stated: int, label: str, section: Sequence[Position], book: Sequence[Position]) -> None:
    """`section` is the rows since the last total. A total may also be of the account or contract that it names."""
    subject = _LABEL.sub("", label).strip(" :-").upper()
    named = [position for position in book if subject in (position.account.upper(), position.contract.upper())]
    sums = [sum(position.quantity for position in rows) for rows in ([named] if named else [book, section or book])]
    if stated not in sums:
        raise InputError(
            f"the total is {stated}, but the positions add up to {sums[0]}. "
            "Look for a lost or changed row, or remove the total."
        )
