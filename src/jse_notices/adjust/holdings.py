"""Works out what an event does to the code of one contract."""

from decimal import Decimal
from fractions import Fraction

import regex

from jse_notices.adjust.quantities import whole
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.base import plain
from jse_notices.model.event import LEGACY_ENDINGS, Contract, Event
from jse_notices.values.contract_codes import read_contract_code


def adjust_contract(contract: Contract, event: Event, strike_factor: Fraction | None) -> tuple[str, Decimal | None]:
    """The new code and the new strike."""
    words, strike = moved_code(contract.code, event).split(), contract.strike
    if strike is not None and strike_factor != 1:
        if strike_factor is None:
            raise AdjustmentRefused(f"The notice does not say what becomes of strikes. Adjust {contract.code} by hand.")
        strike = Decimal(whole(Fraction(strike) * strike_factor * 100)).scaleb(-2)
        words = [spelt_strike(strike) + w[-1] if index > 1 and w[0].isdigit() else w for index, w in enumerate(words)]
    return " ".join(words), strike


def spelt_strike(strike: Decimal) -> str:
    """As in the JSE's own codes, with no trailing zeros."""
    return plain(strike.normalize())


def moves_to(event: Event) -> str | None:
    """The share that positions are on afterwards, where that is another."""
    method = event.adjustment.method
    moves = method == "code_change" or (event.type, method) == ("takeover", "share_ratio")
    code = event.new_underlying.code if moves and event.new_underlying else None
    return None if code == event.underlying.code else code


def moved_code(code: str, event: Event) -> str:
    words = code.split()
    if share := moves_to(event):
        at = min(1, len(words) - 1)
        words[at] = share + words[at].removeprefix(event.underlying.code or "")
    return " ".join(words)


def shares_named(code: str) -> set[str]:
    """The shares that a contract may be on. For what is no contract code, that is any word of it."""
    if contract := read_contract_code(code):
        return {contract.underlying or ""}
    words = regex.findall(r"[A-Z0-9]+", code.upper())
    run_together = regex.findall(r"\d[A-Z]{3}\d\d([A-Z0-9]+?)(?:PHY|CSH|\b)", "".join(code.upper().split()))
    return {*words, *run_together, *(word[:-1] for word in words if word.endswith(LEGACY_ENDINGS))}


def contract_on_underlying(code: str, event: Event) -> Contract | None:
    """None for another share's contract. Raises InputError for a code that names the underlying and is unclear."""
    underlying = event.underlying.code or ""
    # A longer code such as 19MAR26 ABCQ may be another share's, unless the notice lists it.
    if shares_named(code).isdisjoint({underlying, *event.legacy_codes}):
        return None
    contract = read_contract_code(code)
    if contract is None:
        if (word := code.strip().upper()) in {*event.legacy_codes, *(underlying + end for end in LEGACY_ENDINGS)}:
            return Contract(code=word)
        raise InputError(f"“{code}” names {underlying} but is no contract code such as 19MAR26 {underlying} PHY.")
    if contract.expiry is None or any(
        q[0].isdigit() or q in ("C", "P", "CALL", "PUT") for q in contract.unknown_qualifiers
    ):
        raise InputError(
            f"“{code}” has an expiry or a strike that cannot be read. Write it as 19MAR26 {underlying} PHY 110P."
        )
    if event.ldt and contract.expiry < event.ldt:
        raise InputError(f"“{code}” expired before the LDT, {event.ldt}. Check that this is the right day's book.")
    return contract
