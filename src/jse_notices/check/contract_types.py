"""Checks that what a row of the contract table says in words agrees with the row's code."""

from functools import lru_cache

from jse_notices.check.check_log import CheckLog
from jse_notices.model.event import Contract
from jse_notices.wording.search import Search

_TYPE_RULES = ("CFD_TYPE", "NEUTRAL_TYPE", "CASH_TYPE", "PHYSICAL_TYPE", "FUTURE_TYPE", "OPTION_TYPE", "PLAIN_TYPE")


def check_listed_type(contract: Contract, path: str, check_log: CheckLog) -> None:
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
