"""Invented notices for the tests. None of this is the JSE's text."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from jse_notices import parse_text

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures"
CLOSING = "Send any queries to clearops@example.com.\n"
ROWS = (
    "19DEC24 {0} PHY\tSingle Stock",
    "19DEC24 {0} CSH DN\tDividend Neutral",
    "20MAR25 {0} CSH CFD SABOR\tCFD",
    "20MAR25 {0} PHY 110P\tSingle Stock",
)


def header(subject, number="905/2024", dated="9 October 2024"):
    return f"""SAMPLE: invented for testing, not issued by the JSE.
MARKET NOTICE
Number:\t{number}
Relates to:\tEquity Market
\tX Equity Derivatives
\tCommodity Derivatives
\tInterest Rate and Currency Derivatives
Date:\t{dated}
SUBJECT:\t{subject}
Name and Surname:\tSample Signatory
Designation:\tDerivatives Operations

"""


def dividend(number="905/2024", code="KRC", cents=60, ldt=date(2024, 10, 15), extra="", declared=None, rows=ROWS):
    """A sound notice of a special dividend and a cash dividend of R3.80."""
    ex_date = date.fromordinal(ldt.toordinal() + 1)
    special = Decimal(cents).scaleb(-2)
    adjusted = Decimal("126.60") - special
    inverse = round(adjusted / Decimal("126.60"), 8)
    table = "\n".join(row.format(code) for row in rows)
    declared = declared or f"a special dividend of {cents} cents per share and a cash dividend of 380 cents per share"
    subject = f"TREATMENT OF KAROO COAL LTD ({code}) CORPORATE ACTION - SPECIAL DIVIDEND - {ex_date:%d %b %Y} (EX-DATE)"
    return f"""{header(subject, number)}The JSE may adjust contracts for such events as
mergers, unbundlings and rights issues.

Karoo Coal Limited ({code}) will pay {declared}. Positions open on {ldt:%A, %d %B %Y} (LDT) are adjusted on \
{ex_date:%A, %d %B %Y} (Ex-date). {extra}

This covers all contracts where {code} is the underlying. The contracts are:
Contract Code\tJSE Instrument Type
{table}

1. FUTURES CONTRACTS
Spot price = official closing price on {ldt:%d %B %Y} (LDT) - 3.80 (Cash Dividend)
Adjusted price = Spot price - {special} (Special Dividend)
Suppose that the closing price is 130.40.
Spot price = 130.40 - 3.80
= 126.60
Adjusted price = 126.60 - {special} = {adjusted}
Futures factor = 126.60 / {adjusted} = {round(Decimal("126.60") / adjusted, 8)}
Positions are multiplied by this factor and rounded to the nearest whole contract.

2. OPTION CONTRACTS
Options factor = {adjusted} / 126.60 = {inverse}
Suppose that the old strike is 128.00.
New strike = 128.00 * {inverse} = {round(128 * inverse, 2)}

{CLOSING}"""


def notice(subject, body, **header_fields):
    return f"{header(subject, **header_fields)}{body}\n\n{CLOSING}"


def fixture(name):
    return (FIXTURES / f"{name}.txt").read_text(encoding="utf-8")


def parse(text, **arguments):
    (record,) = parse_text(text, **arguments)
    return record


def changed(text, old, new):
    assert old in text
    return text.replace(old, new)


def codes(record, severity="error"):
    return {finding.code for finding in record.findings if finding.severity == severity}
