"""Multiplies positions by a factor, and rounds them to whole contracts."""

import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from jse_notices.adjust.models import AdjustedPosition, Tie
from jse_notices.model.event import Rounding

Rows = list[AdjustedPosition]


def round_whole(number: Fraction, rounding: Rounding = "nearest") -> int:
    """Round the absolute value, so that a long and its matching short stay equal. A half goes away from zero."""
    whole, rest = divmod(abs(number.numerator), number.denominator)
    goes_up = {"nearest": 2 * rest >= number.denominator, "down": False, "up": rest > 0}[rounding]
    return (whole + goes_up) * (1 if number.numerator >= 0 else -1)


def scale_positions(rows: Rows, factor: Fraction, rounding: Rounding, allocate: bool) -> list[Tie]:
    """Set the new quantities of the rows of one contract, and return any ties.

    Each account's net position is rounded, and then shared among its rows. With `allocate`, the total of the long
    accounts and of the short ones is rounded instead, and the extra contracts go to the largest fractions.
    """
    accounts: dict[str, Rows] = defaultdict(list)
    for row in rows:
        accounts[row.account].append(row)
    exact = {account: sum(row.new_quantity for row in own) * factor for account, own in accounts.items()}
    nets, ties = {account: round_whole(net, rounding) for account, net in exact.items()}, []
    for sign in (1, -1) if allocate else ():
        side = {account: net for account, net in exact.items() if net * sign > 0}
        total = round_whole(sum(side.values(), Fraction(0)), rounding)
        nets.update(zip(side, _apportion(total, side.values()), strict=True))
        ties += _ties(rows[0].contract, side, nets)
    for account, own in accounts.items():
        shares = _apportion(nets[account], [row.new_quantity * factor for row in own]) if own[1:] else [nets[account]]
        for row, share in zip(own, shares, strict=True):
            row.new_quantity = share
    return ties


def _apportion(total: int, exact: Iterable[Fraction]) -> list[int]:
    """Round each share down or up so that they add up to the total. The largest fractions go up, earlier ones first."""
    shares = list(exact)
    # Shorts are worked out as longs, so that a book and its mirror image stay equal.
    sign = -1 if (sum(shares) or next(filter(None, shares), 0)) < 0 else 1
    whole = [math.floor(share * sign) for share in shares]
    by_fraction = sorted(range(len(shares)), key=lambda index: -(shares[index] * sign % 1))
    for index in by_fraction[: total * sign - sum(whole)]:
        whole[index] += 1
    return [share * sign for share in whole]


def _ties(contract: str, exact: dict[str, Fraction], nets: dict[str, int]) -> list[Tie]:
    """Return the tie of one side, if equal fractions did not all get an extra contract."""
    awarded = {account for account in exact if abs(nets[account]) > abs(exact[account])}
    smallest = min((abs(exact[account]) % 1 for account in awarded), default=None)
    tied = [account for account in exact if abs(exact[account]) % 1 == smallest]
    winners = [account for account in tied if account in awarded]
    return [Tie(contract=contract, accounts=tied, awarded=winners)] if winners != tied else []
