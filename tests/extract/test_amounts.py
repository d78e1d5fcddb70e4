"""A second dividend is never merged into the first, and a currency is never contradicted."""

import pytest
from support.samples import changed, codes, dividend, fixture, parse

SPECIAL = "a special dividend of 60 cents per share"
CASH = "a cash dividend of 380 cents per share"


@pytest.mark.parametrize(
    "arguments",
    [
        {"declared": f"{SPECIAL}, {SPECIAL} and {CASH}"},
        {"declared": f"{SPECIAL}, {CASH} and a special dividend of R0.60"},
        {"declared": f"{SPECIAL} plus a dividend of 60 cents per share and {CASH}"},
        {"declared": f"{SPECIAL}, an interim dividend of 380 cents and a final dividend of 380 cents"},
        {"declared": f"{SPECIAL} and an interim dividend of 380 cents", "extra": "The final dividend is 380 cents."},
        {
            "declared": f"{SPECIAL} and cash dividend number 12 of 380 cents",
            "extra": "It has declared cash dividend number 13 of 380 cents.",
        },
        {"extra": f"It will also pay {SPECIAL}."},
    ],
)
def test_a_second_dividend_of_the_same_amount_is_held(arguments):
    assert "unexplained_figure" in codes(parse(dividend(**arguments)))


@pytest.mark.parametrize(
    "arguments",
    [
        {"declared": f"a special dividend of 60 cents (R0.60) per share and {CASH}"},
        {"extra": "The special dividend is 60 cents per share."},
        {"extra": "The final dividend amounts to R3.80 per share."},
        {"extra": f"Shareholders of Karoo Coal Limited will receive {SPECIAL} and {CASH}."},
    ],
)
def test_a_restated_dividend_is_verified(arguments):
    record = parse(dividend(**arguments))
    assert record.status == "verified"
    assert [str(paid.amount) for paid in record.events[0].dividends] == ["0.60", "3.80"]


def test_that_the_amount_is_in_rand_is_held_only_beside_a_foreign_one():
    assert parse(dividend(extra="Both amounts are in rand.")).status == "verified"
    foreign = changed(fixture("dividends/special-pence"), "per share.", "per share. The amount is in rand.")
    assert "currency_mismatch" in codes(parse(foreign))
