"""Takes a contract code apart: expiry, underlying, then qualifiers in any order."""

from jse_notices.extract.dates import MONTHS, calendar_day
from jse_notices.extract.figures import read_number
from jse_notices.extract.found import pattern
from jse_notices.model.event import Contract

CODE_OPENING = pattern(
    rf"(?<![\w.,/-])(?P<day>\d\d?)(?P<month>{'|'.join(MONTHS)})(?P<year>\d\d) (?P<underlying>[A-Z0-9]{{2,10}})\b"
)
_OPTION = pattern(r"(?P<strike>\d{1,9}(?:[.,]\d{1,6})?)(?P<right>[CP])")
_PLAIN_QUALIFIERS = ("PHY", "CSH", "DN", "CFD")
_FUNDING_RATES = ("SABOR", "RODI", "ZARONIA", "JIBAR", "PRIME")


def is_known_qualifier(word: str) -> bool:
    return word.upper() in (*_PLAIN_QUALIFIERS, *_FUNDING_RATES) or bool(_OPTION.fullmatch(word))


def read_contract_code(code: str) -> Contract | None:
    code = " ".join(code.upper().split())
    opening = CODE_OPENING.match(code)
    if opening is None:
        return None
    month = MONTHS.index(opening["month"].casefold()) + 1
    expiry = calendar_day(2000 + int(opening["year"]), month, int(opening["day"]))
    contract = Contract(code=code, expiry=expiry, underlying=opening["underlying"])
    for word in code[opening.end() :].split():
        option = _OPTION.fullmatch(word)
        if word in ("PHY", "CSH") and contract.settlement is None:
            contract.settlement = "physical" if word == "PHY" else "cash"
        elif word == "DN":
            contract.dividend_neutral = True
        elif word == "CFD" and contract.kind == "future":
            contract.kind = "cfd"
        elif word in _FUNDING_RATES and contract.kind == "cfd":
            contract.funding_rate = word
        elif option and contract.kind == "future":
            contract.kind = "option"
            contract.strike = read_number(option["strike"])
            contract.right = "call" if option["right"] == "C" else "put"
        else:
            contract.unknown_qualifiers.append(word)
    return contract
