"""Rounds scaled positions to whole contracts."""

import math
from collections import defaultdict
from fractions import Fraction

from jse_notices.adjust.models import AdjustedPosition, Tie
from jse_notices.model.event import Rounding


def whole(size: Fraction, rounding: Rounding = "nearest") -> int:
    """By size, so that a long and its matching short stay equal. A half goes away from zero."""
    rounder = {"nearest": lambda n: math.floor(n + Fraction(1, 2)), "down": math.floor, "up": math.ceil}[rounding]
    return int(rounder(abs(size))) * (1 if size >= 0 else -1)


def scale(positions: list[AdjustedPosition], factor: Fraction, rounding: Rounding, allocate: bool) -> list[Tie]:
    """`allocate` rounds each side's total in each contract, and gives the extra contracts to the largest fractions."""
    books: dict[tuple[str, bool], list[AdjustedPosition]] = defaultdict(list)
    for position in positions:
        if allocate:
            books[position.new_contract, position.new_quantity > 0].append(position)
        else:
            position.new_quantity = whole(position.new_quantity * factor, rounding)
    return [tie for book in books.values() if (tie := _allocate_book(book, factor, rounding))]


def _allocate_book(book: list[AdjustedPosition], factor: Fraction, rounding: Rounding) -> Tie | None:
    sizes = [abs(position.new_quantity) * factor for position in book]
    extra = whole(sum(sizes, Fraction(0)), rounding) - sum(map(math.floor, sizes))
    by_fraction = sorted(range(len(book)), key=lambda index: -(sizes[index] % 1))
    winners = set(by_fraction[:extra])
    sign = 1 if book[0].new_quantity > 0 else -1
    for index, position in enumerate(book):
        position.new_quantity = (math.floor(sizes[index]) + (index in winners)) * sign
    if not 0 < extra < len(book) or sizes[by_fraction[extra - 1]] % 1 != sizes[by_fraction[extra]] % 1:
        return None
    tied = [index for index in by_fraction if sizes[index] % 1 == sizes[by_fraction[extra]] % 1]
    return Tie(
        contract=book[0].contract,
        accounts=[book[index].account for index in tied],
        awarded=[book[index].account for index in tied if index in winners],
    )
