"""Decides whether an event touches a contract, and works out the contract's new code."""

import re
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

from jse_notices.adjust.models import AdjustedPosition
from jse_notices.adjust.problems import CorrectionNeeded, problem_list
from jse_notices.adjust.rounding import round_whole
from jse_notices.errors import InputError
from jse_notices.model.base import plain
from jse_notices.model.event import LEGACY_ENDINGS, Contract, Event
from jse_notices.model.methods import rules_of
from jse_notices.model.rules import ContractKind, Outcome, rules_for
from jse_notices.values.contract_codes import read_contract_code


def rows_on_underlying(book: list[AdjustedPosition], event: Event) -> list[tuple[AdjustedPosition, Contract]]:
    """Return the rows that an event adjusts: those on its share whose contracts outlast the LDT."""
    return [(row, contract) for row, contract in _rows_on_share(book, event) if not ends_on_ldt(contract, event)]


def expired_warnings(book: list[AdjustedPosition], event: Event) -> list[str]:
    codes = {contract.code for _, contract in _rows_on_share(book, event) if ends_on_ldt(contract, event)}
    return [f"{code} expired on the LDT, so {event.id} is not applied to it." for code in sorted(codes)]


def by_contract(rows: list[tuple[AdjustedPosition, Contract]]) -> list[list[tuple[AdjustedPosition, Contract]]]:
    """Group the rows that are in one contract, however each spells its code."""
    keys = {code: _terms(code) for code in {contract.code for _, contract in rows}}
    groups = defaultdict(list)
    for row, contract in rows:
        groups[keys[contract.code]].append((row, contract))
    return list(groups.values())


def ends_on_ldt(contract: Contract | None, event: Event) -> bool:
    return contract is not None and event.ldt is not None and contract.expiry == event.ldt


def _rows_on_share(book: list[AdjustedPosition], event: Event) -> list[tuple[AdjustedPosition, Contract]]:
    """Return the rows on the event's share. Raise InputError, naming each that seems to be on it and is unclear."""
    contracts: dict[str, Contract | None] = {}
    problems = []
    for row in book:
        try:
            if row.new_contract not in contracts:
                contracts[row.new_contract] = _contract_on_underlying(row.new_contract, event)
        except InputError as problem:
            problems.append(f"{row.describe()}: {problem}")
    if problems:
        raise InputError(problem_list(problems))
    return [(row, contract) for row in book if (contract := contracts[row.new_contract])]


def require_listed(rows: list[tuple[AdjustedPosition, Contract]], event: Event) -> None:
    """Refuse positions in contracts that the notice leaves out, where it adjusts only those that it lists."""
    if event.scope != "listed":
        return
    listed = {*(_terms(contract.code) for contract in event.contracts), *event.legacy_codes}
    # The notice lists the codes of the LDT, and an earlier event of the same day may have changed a strike since.
    codes = (
        (row, row.contract if contract.underlying in shares_named(row.contract) else contract.code)
        for row, contract in rows
    )
    if unlisted := [f"{row.describe()}: {code} is not listed." for row, code in codes if _terms(code) not in listed]:
        raise CorrectionNeeded(
            f"The notice adjusts only the contracts that it lists.\n{problem_list(unlisted)}\n"
            "Ask the JSE. If such a contract is not adjusted, take it out of the book for this day. "
            f"If every contract on {event.underlying.code} is adjusted, record that with this command.",
            "scope=all",
        )


def adjust_contract(contract: Contract, event: Event, outcome: Outcome) -> tuple[str, Decimal | None]:
    """Return the contract's new code, and an option's new strike."""
    words, strike = with_share(contract.code, event, outcome.code).split(), contract.strike
    if strike is not None and outcome.strike != 1:
        strike = Decimal(round_whole(Fraction(strike) * outcome.strike * 100)).scaleb(-2)
        words = [format_strike(strike) + w[-1] if index > 1 and w[0].isdigit() else w for index, w in enumerate(words)]
    return " ".join(words), strike


def format_strike(strike: Decimal) -> str:
    """Write a strike as the JSE's own codes do, with no trailing zeros."""
    return plain(strike.normalize())


def new_share_code(event: Event, kind: ContractKind = "future") -> str | None:
    """Return the code of the share or basket that positions move to, or None where they stay on their share."""
    return next((rule.code for rule in rules_for(kind, rules_of(event))), None)


def with_share(code: str, event: Event, share: str | None) -> str:
    """Return a contract's code with another share in place of the event's, if one is given."""
    words = code.split()
    if share:
        # A legacy code is one word, and keeps its last letter.
        index = min(1, len(words) - 1)
        words[index] = share + words[index].removeprefix(event.underlying.code or "")
    return " ".join(words)


def shares_named(code: str) -> set[str]:
    """Return the shares that a contract may be on. For a text that is no contract code, any word may be one."""
    if contract := read_contract_code(code):
        return {contract.underlying or ""}
    words = re.findall(r"[A-Z0-9]+", code.upper())
    run_together = re.findall(r"\d[A-Z]{3}\d\d([A-Z0-9]+?)(?:PHY|CSH|\b)", "".join(code.upper().split()))
    # A platform's own symbol, such as SNTZ3, opens with the share's code.
    symbols = re.findall(r"\b([A-Z]{3})[A-Z]{0,3}\d", code.upper())
    return {*words, *run_together, *symbols, *(word[:-1] for word in words if word.endswith(LEGACY_ENDINGS))}


def _terms(code: str) -> str:
    """Return a key that is the same for one contract, whatever the order of its qualifiers or its strike's zeros."""
    contract = read_contract_code(code)
    if contract is None:
        return code.strip().upper()
    strike = contract.strike and format_strike(contract.strike)
    return f"{contract.model_dump(exclude={'code', 'strike'})} {strike}"


def _contract_on_underlying(code: str, event: Event) -> Contract | None:
    underlying, contract = event.underlying.code or "", read_contract_code(code)
    # A longer code such as 19MAR26 ABCQ may be another share's, unless the notice lists it.
    if shares_named(code).isdisjoint({underlying, *event.legacy_codes}):
        first_word = (event.underlying.name or "").upper().partition(" ")[0]
        if contract and len(first_word) > 4 and contract.underlying == first_word:
            raise InputError(f"“{code}” has the company's name in place of its share code. Write {underlying}.")
        return None
    if contract is None:
        if (word := code.strip().upper()) in {*event.legacy_codes, *(underlying + end for end in LEGACY_ENDINGS)}:
            return Contract(code=word)
        raise InputError(
            f"“{code}” names {underlying} but is no contract code such as 19MAR26 {underlying} PHY. "
            "Give the code or the whole expiry date. If the row is no derivative, take it out of the book."
        )
    if contract.expiry is None or any(
        q[0].isdigit() or q in ("C", "P", "CALL", "PUT") for q in contract.unknown_qualifiers
    ):
        raise InputError(
            f"“{code}” has an expiry or a strike that cannot be read. Write it as 19MAR26 {underlying} PHY 110P."
        )
    if event.ldt and contract.expiry < event.ldt:
        raise InputError(f"“{code}” expired before the LDT, {event.ldt}. Check that this is the right day's book.")
    return contract
