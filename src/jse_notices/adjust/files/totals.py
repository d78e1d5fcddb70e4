"""Tells a book's total rows from its positions, and checks that they add up."""

import re
from collections.abc import Sequence

from jse_notices.adjust.models import Position
from jse_notices.errors import InputError

_LABEL = re.compile(r"\b(?:(?:grand|sub|net)[- ]?)?(?:totals?|totaal|sum)\b:?", re.I)


def is_total(account: str, contract: str, cells: list[str]) -> bool:
    """Tell whether a row is a total. An account may be called Total Return, so a longer label needs an empty cell."""
    if account and contract:
        return bool(_LABEL.fullmatch(account) or _LABEL.fullmatch(contract))
    return any(map(_LABEL.search, cells))


def check_total(stated: int, label: str, section: Sequence[Position], book: Sequence[Position], unsigned: bool) -> None:
    """Require a total to be that of the book, of the rows since the last total, or of what its label names.

    In a book whose quantities are `unsigned`, the total may count shorts either way.
    """
    subject = _LABEL.sub("", label).strip(" :-").upper()
    named = [position for position in book if subject in (position.account.upper(), position.contract.upper())]
    groups = [named] if named else [book, section or book]
    sums = [sum(position.quantity for position in rows) for rows in groups]
    sums += [sum(abs(position.quantity) for position in rows) for rows in groups if unsigned]
    if stated not in sums:
        raise InputError(
            f"the total is {stated}, but the positions add up to {sums[0]}. "
            "Look for a lost or changed row, or remove the total."
        )
