"""Multiplies positions by a factor, and rounds them to whole contracts."""

import math
from collections import defaultdict
from fractions import Fraction

from jse_notices.adjust.models import AdjustedPosition, Tie
from jse_notices.model.event import Rounding


def round_whole(number: Fraction, rounding: Rounding = "nearest") -> int:
    """Round the absolute value, so that a long and its matching short stay equal. A half goes away from zero."""
    rounder = {"nearest": lambda n: math.floor(n + Fraction(1, 2)), "down": math.floor, "up": math.ceil}[rounding]
    return int(rounder(abs(number))) * (1 if number >= 0 else -1)


def scale_positions(
    positions: list[AdjustedPosition], factor: Fraction, rounding: Rounding, allocate: bool
) -> list[Tie]:
    """Set each position's new quantity, and return any ties.

    With `allocate`, the total of the longs and of the shorts in each contract is rounded, and the extra contracts go to
    the largest fractions.
    """
    sides: dict[tuple[str, bool], list[AdjustedPosition]] = defaultdict(list)
    for position in positions:
        if allocate:
            sides[position.new_contract, position.new_quantity > 0].append(position)
        else:
            position.new_quantity = round_whole(position.new_quantity * factor, rounding)
    return [tie for side in sides.values() if (tie := _allocate(side, factor, rounding))]


def _allocate(side: list[AdjustedPosition], factor: Fraction, rounding: Rounding) -> Tie | None:
    exact = [abs(position.new_quantity) * factor for position in side]
    extra = round_whole(sum(exact, Fraction(0)), rounding) - sum(map(math.floor, exact))
    by_fraction = sorted(range(len(side)), key=lambda index: -(exact[index] % 1))
    winners = set(by_fraction[:extra])
    sign = 1 if side[0].new_quantity > 0 else -1
    for index, position in enumerate(side):
        position.new_quantity = (math.floor(exact[index]) + (index in winners)) * sign
    if not 0 < extra < len(side) or exact[by_fraction[extra - 1]] % 1 != exact[by_fraction[extra]] % 1:
        return None
    tied = [index for index in by_fraction if exact[index] % 1 == exact[by_fraction[extra]] % 1]
    return Tie(
        contract=side[0].contract,
        accounts=[side[index].account for index in tied],
        awarded=[side[index].account for index in tied if index in winners],
    )
