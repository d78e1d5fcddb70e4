"""A row's words have to agree with its code, and only a change of code may give old and new codes."""

import pytest
from support.samples import changed, codes, dividend, parse


def with_row(row):
    return parse(
        dividend(rows=("19DEC24 {0} PHY\tSingle Stock", f"20MAR25 {{0}} {row}", "19JUN25 {0} PHY\tSingle Stock"))
    )


@pytest.mark.parametrize(
    "row",
    [
        "PHY\tCash Settled Future",
        "PHY\tCash-settled Single Stock",
        "PHY CASH\tSingle Stock",
        "CSH\tPhysically Settled Future",
        "CSH\tPhysical Single Stock",
        "PHY\tSingle Stock Option",
        "PHY\tOption on a Future",
        "PHY\tSSO",
        "PHY CALL\tSingle Stock",
        "PHY 110P\tSingle Stock Future",
        "PHY 110P\tSSF",
        "PHY 110P\tCall Option",
        "CSH CFD SABOR\tSSF",
        "CSH\tContract for Difference",
        "CSH DN\tSSF",
        "CSH\tInternational Dividend Neutral",
    ],
)
def test_a_row_that_contradicts_its_code_is_held(row):
    assert "contract_type_mismatch" in codes(with_row(row))


@pytest.mark.parametrize(
    "row",
    [
        "CSH\tCash Settled Future",
        "PHY\tPhysically-settled Single Stock Future",
        "PHY 110P\tSingle Stock",
        "PHY 110P\tPut Option",
        "PHY 110P\tOption on a Future",
        "CSH DN\tSingle Stock Dividend Neutral Future",
        "CSH CFD RODI\tContract for Difference",
    ],
)
def test_a_row_that_agrees_with_its_code_verifies(row):
    record = with_row(row)
    assert (record.status, record.events[0].contracts[1].listed_as) == ("verified", row.split("\t")[1])


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ("Contract Code\tJSE Instrument Type", "Old Contract Code\tNew Contract Code", "needs_review"),
        ("20MAR25 KRC CSH CFD", "New Contract Code\n20MAR25 KRC CSH CFD", "needs_review"),
        ("Stock\n19DEC24 KRC CSH DN", "Stock becomes 19DEC24 KRC CSH DN", "needs_review"),
        ("Stock\n19DEC24 KRC CSH DN", "Stock → 19DEC24 KRC CSH DN", "needs_review"),
        ("20MAR25 KRC CSH CFD", "Contract Code\tJSE Instrument Type (continued)\n20MAR25 KRC CSH CFD", "verified"),
    ],
)
def test_a_dividend_changes_no_code(old, new, status):
    assert parse(changed(dividend(), old, new)).status == status
