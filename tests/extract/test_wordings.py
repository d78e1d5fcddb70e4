"""What people write, and what it is read as."""

from datetime import date
from decimal import Decimal

import pytest
from support.samples import changed, codes, dividend, fixture, notice, parse

from jse_notices import Options

CASH = "a cash dividend of 380 cents per share"


@pytest.mark.parametrize(
    ("printed", "amount", "currency"),
    [
        ("36.5c", "0.365", "ZAR"),
        ("R4,25", "4.25", "ZAR"),
        ("1 255 cents", "12.55", "ZAR"),
        ("1,255 cents", "12.55", "ZAR"),
        ("R1,650.40", "1650.40", "ZAR"),
        ("ZAR 2.50", "2.50", "ZAR"),
        ("250 SA cents", "2.50", "ZAR"),
        ("60¹ cents", "0.60", "ZAR"),
        ("60<sup>1</sup> cents", "0.60", "ZAR"),
        ("**60** cents", "0.60", "ZAR"),
        ("€1.650,40", "1650.40", "EUR"),
        ("85 euro cents", "0.85", "EUR"),
        ("12.5 US cents", "0.125", "USD"),
        ("US$0.75", "0.75", "USD"),
        ("42p", "0.42", "GBP"),
        ("GBp 42", "0.42", "GBP"),
        ("£1.10", "1.10", "GBP"),
        ("3.20 CHF", "3.20", "CHF"),
    ],
)
def test_amounts(printed, amount, currency):
    special = parse(dividend(declared=f"a special dividend of {printed} per share and {CASH}")).events[0].dividends[0]
    assert (special.type, special.amount, special.currency) == ("special", Decimal(amount), currency)


@pytest.mark.parametrize(
    "declared",
    [
        "a final dividend of R3.80 and a special dividend of R0.60",
        "a 60 cents special dividend and a 380 cents ordinary dividend",
        "380c as an interim dividend and 60c by way of a special dividend",
        "a special dividend and a cash dividend of 60 cents and 380 cents respectively",
        "a dividend of 380 cents per share, together with a special dividend of 60 cents (R0.60) per share",
        f"a gross special dividend of 60 cents per share (48 cents net of tax) and {CASH}",
        f"special dividend number 3 of 60 cents and {CASH}, a total dividend of 440 cents",
    ],
)
def test_declarations(declared):
    record = parse(dividend(declared=declared))
    assert record.status == "verified"
    assert {d.type: str(d.amount) for d in record.events[0].dividends} == {"special": "0.60", "cash": "3.80"}


@pytest.mark.parametrize(
    "printed",
    [
        "LDT: 15 Oct 2024 Ex-date: 16 Oct 2024",
        "The last day to trade (LDT) is October 15, 2024 and the share goes ex on October 16, 2024",
        "2024-10-15 is the LDT and 2024/10/16 is the ex-date",
        "15-Oct-24 - LDT; 16/10/2024 - Ex. Date",
        "Tuesday the 15th of October (LDT), then Wed 16 TH Oct. 2024 (Ex-Date)",
    ],
)
def test_dates(printed):
    text = changed(
        dividend(),
        "Positions open on Tuesday, 15 October 2024 (LDT) are adjusted on Wednesday, 16 October 2024 (Ex-date)",
        printed,
    )
    record = parse(text)
    assert record.status == "verified"
    read = [(m.term, m.value) for m in record.events[0].mentions if m.place == "body" and m.term in ("ldt", "ex_date")]
    assert read == [("ldt", "2024-10-15"), ("ldt", "2024-10-15"), ("ex_date", "2024-10-16")]


@pytest.mark.parametrize(
    "printed",
    [
        "Spot price = R130,40 – R3,80 = R126,60",
        "Spot price: 130.40 less 3.80 = 126.60",
        "- Spot price = (130.40 - 3.80) x 1 = 126.60 -",
        "Spot price = closing price - cash dividend = 130.40 - 3.80 = 126.60",
        r"$$\begin{aligned} \text{Spot price} &= 130.40 - 3.80 \\ &= \mathbf{126.60} \end{aligned}$$",
        "| Spot price | = 130.40 &minus; 3.80 |\n|---|---|\n| | = <u>126.60</u> |",
    ],
)
def test_arithmetic(printed):
    record = parse(changed(dividend(), "Spot price = 130.40 - 3.80\n= 126.60", printed))
    assert record.status == "verified"
    assert record.events[0].worked_example.spot_price == Decimal("126.60")


def test_arithmetic_is_recomputed_in_a_kind_with_no_known_method():
    sound = fixture("other-kinds/rights-offer")
    assert "step_mismatch" not in codes(parse(sound))
    assert "step_mismatch" in codes(parse(changed(sound, "/ 135 = 13.2778", "/ 135 = 13.2878")))


@pytest.mark.parametrize(
    ("sentence", "conditional"),
    [
        ("The dividend is subject to exchange control approval.", True),
        ("It has not yet been approved.", True),
        ("The dividend is payable once all conditions have been met.", True),
        ("The dividend is subject to the sale of the mine being completed.", True),
        ("Shareholders have approved it, but it remains subject to the consent of the bank.", True),
        ("The payment hinges on the Reserve Bank agreeing.", True),
        ("It will be paid only if the sale of the mine closes.", True),
        ("It proceeds only if approved.", True),
        ("The effect of the dividend depends on the closing price.", False),
        ("It was subject to approval, which has been obtained.", False),
        ("The dividend is now unconditional.", False),
        ("The dividend is subject to dividends tax.", False),
        ("It is not subject to any approval.", False),
    ],
)
def test_conditions(sentence, conditional):
    record = parse(dividend(extra=sentence), options=Options(unknown_wording="warn"))
    assert (record.status, record.events[0].conditional) == ("verified", conditional)
    assert record.events[0].condition == (sentence.rstrip(".") if conditional else None)


@pytest.mark.parametrize(
    ("kind", "printed", "receive", "per"),
    [
        ("RIGHTS OFFER", "22 new shares for every 100 shares held", 22, 100),
        ("RIGHTS OFFER", "for every 100 shares held, holders receive 22 rights", 22, 100),
        ("RIGHTS OFFER", "a ratio of 22:100", 22, 100),
        ("CAPITALISATION ISSUE", "five new shares per one hundred held", 5, 100),
        ("UNBUNDLING", "3 shares for each share held", 3, 1),
        ("SHARE SPLIT", "each share is split into 5 shares", 5, 1),
        ("SHARE SPLIT", "a 5-for-1 basis", 5, 1),
        ("SHARE CONSOLIDATION", "a ratio of 10:1", 1, 10),
        ("SHARE CONSOLIDATION", "every 10 (ten) shares become 1 (one) share", 1, 10),
    ],
)
def test_ratios(kind, printed, receive, per):
    event = parse(
        notice(f"KAROO COAL LTD (KRC) - {kind}", f"Karoo Coal Ltd (KRC) gives these terms: {printed}.")
    ).events[0]
    assert (event.ratio.receive, event.ratio.per) == (receive, per)


@pytest.mark.parametrize("on_one_line", [False, True])
def test_contract_codes_are_taken_apart(on_one_line):
    rows = (
        "19Dec24 {0} PHY 107.22C\tSingle Stock",
        "20MAR25 {0} CSH CFD RODI\tCFD",
        "20MAR25 {0} CSH CFD\tCFD",
        "20MAR25 {0} CSH QUANTO DN\tInternational Dividend Neutral",
        "20MAR25 {0} PHY ANY\tSingle Stock",
    )
    text = dividend(code="0700", rows=rows)
    record = parse(" ".join(text.split()) if on_one_line else text)
    option, funded, bare, neutral, last = record.events[0].contracts
    assert (record.status, codes(record, "warning")) == ("verified", {"unknown_qualifier"})
    assert (option.code, option.expiry, option.underlying) == ("19DEC24 0700 PHY 107.22C", date(2024, 12, 19), "0700")
    assert (option.kind, option.strike, option.right, option.settlement) == (
        "option",
        Decimal("107.22"),
        "call",
        "physical",
    )
    assert (funded.kind, funded.funding_rate, funded.listed_as) == ("cfd", "RODI", "CFD")
    assert (bare.code, bare.listed_as) == ("20MAR25 0700 CSH CFD", "CFD")
    assert (neutral.dividend_neutral, neutral.unknown_qualifiers) == (True, ["QUANTO"])
    assert (last.code, last.listed_as) == ("20MAR25 0700 PHY ANY", "Single Stock")


def test_rounding_and_allocation_terms():
    adjustment = parse(dividend(extra="Left-over contracts go to the larger fractions first.")).events[0].adjustment
    assert (adjustment.rounding, adjustment.allocation) == ("nearest", "largest_fraction")
    assert parse(changed(dividend(), "rounded to", "rounded down to")).events[0].adjustment.rounding == "down"


def test_name_is_the_bodys_without_its_defined_terms():
    text = changed(dividend(), "Limited (KRC)", 'Limited ("Karoo" or "the Company") (JSE share code: KRC)')
    record = parse(changed(text, "KAROO COAL", "KARO COAL"))
    assert (record.status, record.events[0].underlying.name) == ("verified", "Karoo Coal Limited")
