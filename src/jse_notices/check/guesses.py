"""Guesses what a printed value was meant to be. Only the checks can say whether a guess is right."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

import regex

from jse_notices.check.printed_values import PrintedValue
from jse_notices.check.trading_days import FIRST_YEAR, LAST_YEAR, is_trading_day
from jse_notices.model.arithmetic import PRECISION, decimals, evaluate, rounded, trimmed
from jse_notices.model.base import plain
from jse_notices.model.record import Check, Record

_OPPOSITES = {"+": "-", "-": "+", "*": "/", "/": "*"}


def guesses(printed: PrintedValue, peers: list[PrintedValue], record: Record, closures: frozenset[date]) -> list[str]:
    """Return the guesses, likeliest first. `peers` are the printed values that may state the same thing."""
    failed = [check for check in record.checks if check.outcome == "failed"]
    own = [
        c for c in failed if any(f"{field_part.path}.".startswith(f"{c.field}.") for field_part in printed.field_parts)
    ]
    is_alone = not any(peer is not printed and peer.has_value(printed.value) for peer in peers)
    found: Iterator[str]
    if printed.kind == "figure":
        found = (plain(guess) for guess in _figures(printed, peers, failed, bool(own), is_alone) if guess > 0)
    elif printed.kind == "date":
        found = _dates(printed, peers, record, closures)
    elif printed.kind == "expression" and own:
        found = _expressions(printed.value)
    elif printed.kind == "word" and (own or is_alone):
        found = _words(printed, peers, own)
    else:
        return []
    return [guess for guess in dict.fromkeys(found) if not printed.has_value(guess)]


def is_slip(typed: str, meant: str) -> bool:
    """Return whether one key is wrong, lost or added, two keys are swapped, or the decimal point has moved."""
    typed, meant = (text.replace(".", "") for text in (typed, meant))
    if typed.strip("0") == meant.strip("0") or regex.fullmatch(f"(?:{regex.escape(meant)}){{e<=1}}", typed):
        return True
    return any(typed[:i] + typed[i + 1] + typed[i] + typed[i + 2 :] == meant for i in range(len(typed) - 1))


def _figures(
    printed: PrintedValue, peers: list[PrintedValue], failed: list[Check], has_failed: bool, is_alone: bool
) -> Iterator[Decimal]:
    value = Decimal(printed.value)
    places = decimals(value)
    pairs = dict.fromkeys((_figure(check.stated), _figure(check.recomputed)) for check in failed)
    clashes = [clash for one, other in pairs if one and other for clash in ((one, other), (other, one))]
    wanted = [other for one, other in clashes if one == value]
    # A formula is checked by its result, so no check names the operand that is wrong.
    takes_any = (
        has_failed and not wanted and any(field_part.before or field_part.after for field_part in printed.field_parts)
    )
    for other in (Decimal(peer.value) for peer in peers):
        is_near = is_alone and is_slip(printed.value, plain(other))
        if takes_any or is_near or any(rounded(figure, decimals(other)) == other for figure in wanted):
            is_amount = printed.field_parts[0].path.endswith(".amount")
            yield rounded(other, max(2, decimals(other))) if is_amount else other
    for figure in wanted:
        if places == 0 and decimals(trimmed(figure)) <= 2:  # The decimal point may be what was lost.
            yield trimmed(figure)
        yield rounded(figure, places)
    if is_alone or printed.term == "ratio":
        yield from _solved_figures(printed, clashes)


def _solved_figures(printed: PrintedValue, clashes: list[tuple[Decimal, Decimal]]) -> Iterator[Decimal]:
    """Solve for a figure that shows only in what is worked out from it, such as a rate or one side of a ratio."""
    value = Decimal(printed.value)
    if printed.term == "ratio":  # A capitalisation issue's factor is one more than its ratio.
        clashes = clashes + [(one - 1, other - 1) for one, other in clashes if one != 1]
    for one, other in clashes:
        guess = rounded(PRECISION.divide(value * other, one), decimals(value))
        # Some supposed price would fit any result, so the guess must also look like a slip.
        if ".worked_example" not in printed.field_parts[0].path or is_slip(printed.value, plain(guess)):
            yield guess


def _figure(text: str | None) -> Decimal | None:
    return evaluate(text) if text and regex.fullmatch(r"[0-9.]+(?: / [0-9.]+)?", text) else None


def _dates(
    printed: PrintedValue, peers: list[PrintedValue], record: Record, closures: frozenset[date]
) -> Iterator[str]:
    for peer in peers:
        with suppress(ValueError):  # The other date may be as impossible as 31 February.
            yield str(date.fromisoformat(peer.value))
    for event in record.events if printed.term in ("ldt", "ex_date") else ():
        day, step = (event.ex_date, -1) if printed.term == "ldt" else (event.ldt, 1)
        if day and FIRST_YEAR <= day.year <= LAST_YEAR:
            days = (day + timedelta(step * count) for count in range(1, 30))
            yield next((str(other) for other in days if is_trading_day(other, closures)), printed.value)
    if record.notice.date:
        with suppress(ValueError):
            yield str(date.fromisoformat(printed.value).replace(year=record.notice.date.year))


def _words(printed: PrintedValue, peers: list[PrintedValue], own: list[Check]) -> Iterator[str]:
    yield from (check.recomputed for check in own if check.name == "weekday" and check.recomputed)
    for peer in peers:
        # Where the old share's code is mistyped, its right code is taken for a second new share. That is no typo.
        if printed.term != "new_underlying.code" or is_slip(printed.value, peer.value):
            yield peer.value


def _expressions(expression: str) -> Iterator[str]:
    """Yield the expression with each sign in turn replaced by its opposite, and with its two operands swapped."""
    tokens = expression.split()
    for index, token in enumerate(tokens):
        if token in _OPPOSITES:
            yield " ".join([*tokens[:index], _OPPOSITES[token], *tokens[index + 1 :]])
    if len(tokens) == 3:
        yield " ".join(reversed(tokens))
