"""Checks that the whole notice speaks of the same share, and that its contracts make sense."""

from collections import Counter
from difflib import SequenceMatcher
from functools import lru_cache

import regex

from jse_notices.check.check_log import CheckLog
from jse_notices.check.mentions import PLACES, mentions_of
from jse_notices.model.derived import key_date
from jse_notices.model.event import Contract, Event
from jse_notices.wording.notation import singular, words_of
from jse_notices.wording.search import Search

_WORD = regex.compile(r"\w+")
_NOT_DISTINCTIVE = words_of("COMPANY_WORD") | {"the", "and", "of"}

_TYPE_RULES = ("CFD_TYPE", "NEUTRAL_TYPE", "CASH_TYPE", "PHYSICAL_TYPE", "FUTURE_TYPE", "OPTION_TYPE", "PLAIN_TYPE")


def check_underlying(event: Event, check_log: CheckLog) -> None:
    """Compares each mention of a share's code or name with the event's."""
    code = event.underlying.code
    if code is None:
        return
    mentions = list(mentions_of(event, "underlying.code"))
    support = sum(mention.value == code for _, mention in mentions) + bool(event.contracts or event.legacy_codes)
    for path, mention in mentions:
        # Real notices leave the last notice's code in this one sentence of the template.
        is_leftover = mention.place == "scope_sentence" and support >= 2
        check_log.compare(
            "underlying_agrees",
            path,
            f"The underlying {PLACES[mention.place]}",
            code="underlying_mismatch",
            stated=mention.value,
            recomputed=code,
            severity="warning" if is_leftover else "error",
        )
    for index, legacy in enumerate(event.legacy_codes):
        check_log.compare(
            "underlying_agrees",
            f"legacy_codes[{index}]",
            f"The underlying of {legacy}",
            code="underlying_mismatch",
            stated=legacy[:-1],
            recomputed=code,
        )
    for path, mention in mentions_of(event, "underlying.name"):
        name = event.underlying.name or ""
        check_log.compare(
            "name_agrees",
            path,
            "The company's name in the subject",
            code="name_mismatch",
            stated=mention.value,
            recomputed=name,
            passed=_same_company(mention.value, name),
        )
    new_code = event.new_underlying.code if event.new_underlying else None
    for path, mention in list(mentions_of(event, "new_underlying.code"))[1:]:
        compared = f"The new underlying {PLACES[mention.place]}"
        check_log.compare(
            "underlying_agrees", path, compared, stated=mention.value, recomputed=new_code, code="underlying_mismatch"
        )


def _same_company(first: str, second: str) -> bool:
    """Tells whether two names could be one company's.

    Subjects misspell and shorten names, so one like word will do, or one name's initials in the other.
    """
    ours, theirs = (
        [word for word in _WORD.findall(name.casefold()) if singular(word) not in _NOT_DISTINCTIVE]
        for name in (first, second)
    )
    if any(_is_slip_of(word, other) for word in ours for other in theirs):
        return True
    short, long = sorted(("".join(ours), "".join(theirs)), key=len)
    letters = iter(long)
    return short[:1] == long[:1] and all(letter in letters for letter in short)


def _is_slip_of(word: str, other: str) -> bool:
    """Tells whether a letter was only lost or misplaced. With one exchanged, it may well be another company."""
    is_exchanged = len(word) == len(other) and sorted(word) != sorted(other)
    return word == other or (not is_exchanged and SequenceMatcher(None, word, other).ratio() >= 0.75)


def check_contracts(event: Event, check_log: CheckLog) -> None:
    """Checks each row of the contract table, and sums the results up as one check."""
    if not event.contracts:
        return
    findings_before = len(check_log.findings)
    seen: Counter[str] = Counter()
    faulty = 0
    for index, contract in enumerate(event.contracts):
        seen[contract.code] += 1
        path = f"contracts[{index}]"
        _check_contract(event, contract, path, check_log)
        if seen[contract.code] > 1:
            check_log.flag("repeated_contract", path, f"{contract.code} is listed twice. Another may have been meant.")
        faulty += any(finding.severity == "error" for finding in check_log.findings[findings_before:])
        findings_before = len(check_log.findings)
    check_log.summarise(
        "contracts",
        "Contracts that are on the underlying, live, listed once and true to their type",
        len(event.contracts),
        faulty,
    )


def _check_contract(event: Event, contract: Contract, path: str, check_log: CheckLog) -> None:
    code, live_on = contract.code, event.ldt or key_date(event)
    if contract.underlying != event.underlying.code:
        check_log.compare(
            "underlying_agrees",
            path,
            f"The underlying of {code}",
            code="foreign_contract",
            stated=contract.underlying,
            recomputed=event.underlying.code,
        )
    if contract.expiry is None:
        check_log.flag("invalid_contract", path, f"The expiry in {code} is no date.")
    elif live_on and contract.expiry < live_on:
        check_log.flag("expired_contract", path, f"{code} expires on {contract.expiry}, before the event on {live_on}.")
    if contract.settlement is None and contract.kind != "cfd" and not contract.unknown_qualifiers:
        check_log.flag("invalid_contract", path, f"{code} has neither PHY nor CSH, so part of it may be lost.")
    _check_listed_type(contract, path, check_log)
    for qualifier in contract.unknown_qualifiers:
        if qualifier in ("PHY", "CSH", "CFD") or qualifier[0].isdigit():
            check_log.flag("invalid_contract", path, f"{qualifier} does not fit the rest of {code}.")
        else:
            message = f"{code} has the unknown qualifier {qualifier}. The row is kept as printed."
            check_log.flag("unknown_qualifier", path, message, "warning")


def _check_listed_type(contract: Contract, path: str, check_log: CheckLog) -> None:
    for words in filter(None, (contract.listed_as, *contract.unknown_qualifiers)):
        if _contradicts(contract, words.lower()):
            message = f"{contract.code} is listed as “{words}”, which it is not."
            check_log.flag("contract_type_mismatch", path, message)


@lru_cache(maxsize=256)
def _types_in(words: str) -> list[bool]:
    return [Search(rule).fits(words) for rule in _TYPE_RULES]


def _contradicts(contract: Contract, words: str) -> bool:
    cfd, neutral, cash, physical, future, option, plain = _types_in(words)
    # The JSE lists an option under its future's type, "Single Stock", but it names a CFD or a dividend neutral one.
    is_ordinary = (plain or future or option) and not (cfd or neutral)
    return (
        (cfd and contract.kind != "cfd")
        or (neutral and not contract.dividend_neutral)
        or (is_ordinary and (contract.kind == "cfd" or contract.dividend_neutral))
        or (cash and contract.settlement == "physical")
        or (physical and contract.settlement == "cash")
        or (option and contract.kind != "option")
        or (future and not (option or cfd) and contract.kind != "future")
        or any(right in words.split() and contract.right != right for right in ("call", "put"))
    )
