"""Rights offers, factors that a person states, and the limits that a notice sets on what is adjusted."""

import csv
import io
import json
from decimal import Decimal

import pytest
from support.books import CLOSE, FUTURE, HALF_AGAIN, held, rights_offer, with_terms
from support.commands import run
from support.samples import parse

from jse_notices import AdjustmentRefused, InputError, Position, adjust_event

PUT = "20MAR25 KRC PHY 110P"


def book(*contracts):
    return [Position(account="A", contract=contract, quantity=100) for contract in contracts]


def outcome(result):
    return [(row.new_contract, row.new_quantity, str(row.size_factor)) for row in result.positions]


def stated(**factors):
    return with_terms(adjustment={"method": "stated_factors", "factors": factors})


@pytest.mark.parametrize(
    ("new", "old", "price", "close", "published"),
    [(4, 11, "13.70", "17.89", "0.93754425"), (1, 16, "74", "85.05", "0.99235744"),
     (1, 1, "2.85", "5.777", "0.74666782")],
)  # fmt: skip
def test_a_rights_offer_gives_the_strike_factors_that_eurex_published(new, old, price, close, published):
    result = adjust_event(rights_offer(new, old, price), close=close)
    assert round(result.options_factor, 8) == Decimal(published)
    assert (result.position_factor, round(result.size_factor * result.options_factor, 15)) == (1, 1)


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({}, ("20MAR25 KRC PHY 88P", 100, "1.25")),
        ({"applies_to": "positions"}, ("20MAR25 KRC PHY 88P", 125, "1")),
        ({"adjusts_strikes": False}, (PUT, 100, "1.25")),
    ],
)
def test_a_rights_offer_changes_what_its_notice_names(terms, expected):
    result = adjust_event(rights_offer(1, 1, "60", **terms), close="100", positions=book(PUT))
    assert (outcome(result), result.adjusted_price) == ([expected], 80)


def test_rights_that_are_worth_nothing_change_nothing():
    result = adjust_event(rights_offer(1, 1, "60", adjusts_strikes=None), close="59", positions=book(PUT))
    assert (result.position_factor, result.options_factor, result.size_factor) == (1, 1, 1)
    assert (outcome(result), "worth nothing" in result.warnings[-1]) == ([(PUT, 100, "1")], True)


def test_a_foreign_subscription_price_needs_a_rate():
    record = rights_offer(1, 1, "3", "EUR")
    assert adjust_event(record, close="100", fx="20").size_factor == Decimal("1.25")
    with pytest.raises(InputError, match="subscription price is in EUR"):
        adjust_event(record, close="100")


def test_stated_factors_are_applied_as_given_and_need_no_price():
    record = stated(positions="2", strikes="0.4", contract_size="1.1", new_code="BSK001")
    result = adjust_event(record, positions=book(PUT, "19DEC24 OLF PHY"))
    assert outcome(result) == [("20MAR25 BSK001 PHY 44P", 200, "1.1"), ("19DEC24 OLF PHY", 100, "1")]
    result = adjust_event(stated(new_code="BSK001"))
    assert (result.position_factor, result.options_factor, result.size_factor) == (1, 1, 1)


@pytest.mark.parametrize("change", [{"strikes": "0.8"}, {"contract_size": "1.3"}, {"new_code": "BSK002"}])
def test_a_stated_factor_that_changed_after_it_was_applied_is_refused(change):
    factors = {"strikes": "0.9", "contract_size": "1.2", "new_code": "BSK001"}
    once = adjust_event(stated(**factors), positions=book(PUT))
    assert outcome(adjust_event(stated(**factors), positions=once.positions)) == outcome(once)
    with pytest.raises(AdjustmentRefused, match="terms have changed"):
        adjust_event(stated(**factors | change), positions=once.positions)


@pytest.mark.parametrize("form", ["csv", "json"])
def test_a_new_contract_size_survives_being_given_back(tmp_path, form):
    later = stated(contract_size="2")
    later.events[0].type = "unbundling"
    (tmp_path / "rights").write_text(rights_offer(1, 1, "60").model_dump_json())
    (tmp_path / "later").write_text(later.model_dump_json())
    (tmp_path / "book").write_text(f"account,contract,quantity,Lot size,B/S\nA,{PUT},7,100,S\nA,19DEC24 OLF PHY,7,10,B")

    def adjust(notice, form):
        printed = run("adjust", notice, "--close", "100", "--positions", "book", "--format", form, cwd=tmp_path).stdout
        (tmp_path / "book").write_text(printed, encoding="utf-8")
        return printed

    adjust("rights", form)
    adjust("rights", form)
    rows = csv.DictReader(io.StringIO(adjust("later", "csv")))
    assert [(r["new_quantity"], r["Lot size"], r["new_contract_size"], r["size_factor"]) for r in rows] == [
        ("-7", "125", "250", "2.5"),
        ("7", "10", "10", "1"),
    ]
    row = json.loads(adjust("later", "json"))["positions"][0]
    assert (row["contract_size"], row["new_contract_size"], row["size_factor"]) == ("250", "250", "2.5")


def test_a_changed_size_cannot_be_lost_by_deleting_its_column(table):
    columns = "account,contract,quantity,adjusted,new_contract,new_quantity,applied_events"
    path = table(f"{columns}\nA,@,1,true,@,1,KRC-rights_offer-2024-10-16:1:size=1.25")
    with pytest.raises(InputError, match="no size_factor"):
        adjust_event(stated(positions="2"), positions=path)


def test_only_listed_contracts_are_adjusted_where_the_notice_says_so():
    record = with_terms(scope="listed")
    listed = book(FUTURE, "19dec24 krc dn csh", "20MAR25 KRC PHY 110.00P", "19DEC24 OLF CSH")
    assert [row.new_quantity for row in adjust_event(record, close=CLOSE, positions=listed).positions] == [150] * 3 + [
        100
    ]
    for contract in ("19DEC24 KRC CSH", "20MAR25 KRC PHY 120P", "KRCQ"):
        with pytest.raises(AdjustmentRefused, match=f"(?s){contract} is not listed.*--set scope=all"):
            adjust_event(record, close=CLOSE, positions=book(FUTURE, contract))


def test_a_dividend_that_is_silent_on_strikes_adjusts_all_but_options():
    record = with_terms(adjustment={"method": "price_ratio"})
    result = adjust_event(record, close=CLOSE, positions=book(FUTURE, "20MAR25 KRC CSH CFD SABOR"))
    assert [row.new_quantity for row in result.positions] == [150, 150]
    assert result.options_factor == adjust_event(parse(HALF_AGAIN), close=CLOSE).options_factor
    with pytest.raises(AdjustmentRefused, match="review correct 905/2024 --set adjusts_strikes=true"):
        adjust_event(record, close=CLOSE, positions=book(FUTURE, PUT))
    # A book that was adjusted while the record still said that strikes move is neither refused nor adjusted again.
    earlier = adjust_event(parse(HALF_AGAIN), close=CLOSE, positions=book(FUTURE, PUT))
    assert earlier.positions[1].applied_events == ["KRC-special_dividend-2024-10-16:1.5"]
    assert outcome(adjust_event(record, close=CLOSE, positions=earlier.positions)) == outcome(earlier)


def test_the_command_for_a_missing_method_names_one_event_of_several():
    record = with_terms(adjustment={})
    record.events.insert(0, rights_offer(1, 1, "60").events[0])
    with pytest.raises(AdjustmentRefused, match=r"--set 'events\[1\]\.adjustment\.factors\.positions=FACTOR'"):
        adjust_event(record, event="special_dividend", positions=held("KRC"))
