"""Works out what an event does to the contract of one position."""

from decimal import Decimal
from fractions import Fraction

import regex

from jse_notices.adjust.factors import Factors
from jse_notices.adjust.models import AdjustedPosition, Position
from jse_notices.adjust.quantities import whole
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.extract.contract_codes import read_contract_code
from jse_notices.model.base import plain
from jse_notices.model.event import LEGACY_ENDINGS, Contract, Event


def adjust_position(position: Position, event: Event, factors: Factors) -> AdjustedPosition:
    result = AdjustedPosition(
        **position.model_dump(), adjusted=False, new_contract=position.contract, new_quantity=position.quantity
    )
    contract = contract_on_underlying(position.contract, event)
    if contract is None:
        return result
    result.adjusted = True
    result.new_quantity = whole(position.quantity * factors.position, event.adjustment.rounding or "nearest")
    words = contract.code.split()
    if contract.strike is not None and factors.strike != 1:
        if factors.strike is None:
            raise AdjustmentRefused(f"The notice does not say what becomes of strikes. Adjust {contract.code} by hand.")
        result.new_strike = Decimal(whole(Fraction(contract.strike) * factors.strike * 100)).scaleb(-2)
        # As in the JSE's own codes, a whole strike has no decimals.
        spelt = plain(result.new_strike).rstrip("0").rstrip(".")
        words = [spelt + word[-1] if index > 1 and word[0].isdigit() else word for index, word in enumerate(words)]
    elif contract.strike is not None:
        result.new_strike = contract.strike
    moves = event.adjustment.method == "code_change" or (event.type, event.adjustment.method) == (
        "takeover",
        "share_ratio",
    )
    if moves and event.new_underlying and event.new_underlying.code:
        at = min(1, len(words) - 1)
        words[at] = event.new_underlying.code + words[at].removeprefix(event.underlying.code or "")
    result.new_contract = " ".join(words)
    return result


def contract_on_underlying(code: str, event: Event) -> Contract | None:
    """None for another share's contract. Raises InputError for a code that names the underlying and is unclear."""
    underlying = event.underlying.code or ""
    names = {underlying, *event.legacy_codes, *(underlying + ending for ending in LEGACY_ENDINGS)}
    words = code.upper().split()
    contract = read_contract_code(code)
    if contract is None and len(words) == 1 and words[0] in names - {underlying}:
        return Contract(code=words[0])
    if contract is None:
        run_together = rf"\d[A-Z]{{3}}\d\d{regex.escape(underlying)}(?:PHY|CSH|\b)"
        if names & set(regex.findall(r"[A-Z0-9]+", code.upper())) or regex.search(run_together, "".join(words)):
            raise InputError(f"“{code}” names {underlying} but is no contract code such as 19MAR26 {underlying} PHY.")
        return None
    # A longer code such as ABCQ may be another share's, unless the notice lists it.
    if contract.underlying != underlying and contract.underlying not in event.legacy_codes:
        return None
    if contract.expiry is None or any(
        q[0].isdigit() or q in ("C", "P", "CALL", "PUT") for q in contract.unknown_qualifiers
    ):
        raise InputError(
            f"“{code}” has an expiry or a strike that cannot be read. Write it as 19MAR26 {underlying} PHY 110P."
        )
    if event.ldt and contract.expiry < event.ldt:
        raise InputError(f"“{code}” expired before the LDT, {event.ldt}. Check that this is the right day's book.")
    return contract
