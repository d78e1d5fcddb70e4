"""A day's events, applied to a whole book."""

from datetime import date
from decimal import Decimal

import pytest
from support.books import CLOSE, DAY, HALF_AGAIN, NEXT_DAY, WHO, after, closes, follow_up, held, on_day, renaming
from support.samples import changed, dividend, fixture, parse

from jse_notices import AdjustmentRefused, InputError, Position, adjust_event
from jse_notices.adjust.day import adjust_book
from jse_notices.adjust.models import ClosingPrice
from jse_notices.model.findings import error


def test_a_share_takes_its_dividend_then_its_consolidation_then_its_new_code(archive, deliver):
    deliver(a=renaming("KRC"), b=HALF_AGAIN, c=dividend("906/2024", "OLF"))
    book = adjust_book(archive, DAY, positions=held("KRC", "SVK"), prices=closes("KRC", "SVK"))
    assert after(book) == [("GRK", 150), ("SVK", 1000)]
    assert [event.method for event in book.events] == ["price_ratio", "share_ratio", "code_change"]
    assert "KRC has 3 events, in this order: special_dividend, share_consolidation, name_change" in book.warnings[0]
    assert len(book.warnings) == 1


def test_an_event_under_the_new_code_follows_the_move(archive, deliver):
    deliver(a=renaming(), b=dividend(code="GRK", cents=4220))
    assert after(adjust_book(archive, DAY, positions=held("KLK"), prices=closes("GRK"))) == [("GRK", 150)]


def test_shares_from_a_takeover_are_not_assumed_to_take_the_buyers_dividend(archive, deliver):
    deliver(a=on_day(fixture("other-kinds/share-swap"), "RBK"), b=dividend(code="IMV", cents=4220))
    assert after(adjust_book(archive, DAY, positions=held("IMV"), prices=closes("IMV"))) == [("IMV", 1500)]
    with pytest.raises(AdjustmentRefused, match="no notice says"):
        adjust_book(archive, DAY, positions=held("RBK"), prices=closes("IMV"))


def test_two_payments_give_the_factor_of_their_sum(archive, deliver):
    deliver(a=HALF_AGAIN, b=dividend("906/2024", cents=2110))
    archive.correct("906/2024", {"events[0].type": "capital_reduction"}, **WHO)
    archive.approve("906/2024", **WHO)
    with pytest.raises(AdjustmentRefused, match="each take off a cash dividend"):
        adjust_book(archive, DAY, positions=held("KRC"), prices=closes("KRC"))
    paid = [{"type": "capital_reduction", "amount": "21.10", "currency": "ZAR"}]
    archive.correct("906/2024", {"events[0].dividends": paid}, **WHO)
    archive.approve("906/2024", **WHO)
    assert after(adjust_book(archive, DAY, positions=held("KRC"), prices=closes("KRC"))) == [("KRC", 2000)]


def test_a_row_under_the_wrong_one_of_two_codes_is_not_passed_over(archive, deliver):
    deliver(a=renaming())
    with pytest.raises(AdjustmentRefused, match="on GRK already"):
        adjust_book(archive, DAY, positions=held("GRK"))
    assert "KLK became GRK" in adjust_book(archive, NEXT_DAY, positions=held("KLK")).warnings[0]
    deliver(b=dividend(code="GRK", ldt=DAY))
    with pytest.raises(AdjustmentRefused, match=r"KLK became GRK .* would miss GRK-special_dividend"):
        adjust_book(archive, NEXT_DAY, positions=held("KLK"))


def test_only_what_waits_for_a_held_share_on_that_day_stops_it(archive, deliver):
    deliver(a=changed(dividend(), "Tuesday", "Monday"), b=b"%PDF-1.4 cut short")
    with pytest.raises(AdjustmentRefused, match="Notice 905/2024"):
        adjust_book(archive, DAY, positions=held("KRC"))
    assert "b.txt" in adjust_book(archive, DAY, positions=held("OLF")).warnings[0]
    assert after(adjust_book(archive, date(2024, 11, 20), positions=held("KRC"))) == [("KRC", 1000)]
    archive.approve("905/2024", **WHO)
    assert after(adjust_book(archive, DAY, positions=held("KRC"), prices=closes("KRC", close="131"))) == [("KRC", 1005)]


def test_every_missing_or_doubtful_price_is_named_at_once(archive, deliver):
    shares = ["AAA", "BBB", "CCC", "DDD"]
    deliver(**{share: dividend(f"90{number}/2024", share) for number, share in enumerate(shares)})
    prices = [*closes("BBB"), *closes("BBB", close="9"), *closes("CCC", close="13110"), *closes("DDD", "ddd")]
    with pytest.raises(InputError) as refusal:
        adjust_book(archive, DAY, positions=held(*shares), prices=prices)
    _, missing, twice, cents = str(refusal.value).splitlines()
    assert "AAA: the close on 2024-10-15" in missing
    assert "BBB: its rows disagree" in twice
    assert "CCC: the close, 13110, is far" in cents
    assert "probably in cents" in cents


def test_a_foreign_dividend_needs_its_rate(archive, deliver):
    deliver(a=fixture("dividends/special-usd-conditional"))
    listed = Position(account="A", contract=archive.record("833/2023").events[0].contracts[0].code, quantity=1000)
    arguments = {"day": date(2023, 5, 12), "positions": [listed]}
    with pytest.raises(InputError, match="Add fx, in rand per USD"):
        adjust_book(archive, **arguments, prices=closes("BRWKI", close="1200"))
    with pytest.raises(InputError, match="fx is 1, but the notice supposes"):
        adjust_book(archive, **arguments, prices=[ClosingPrice(underlying="BRWKI", close="1200", fx="1")])
    book = adjust_book(archive, **arguments, prices=[ClosingPrice(underlying="BRWKI", close="1200", fx="20")])
    assert (book.events[0].adjusted_price, after(book)) == (Decimal(1125), [("BRWKI", 1067)])
    assert "Check that the condition was met" in book.warnings[0]


def test_a_day_with_nothing_on_it(archive, deliver):
    deliver(a=HALF_AGAIN)
    on_ldt = adjust_book(archive, date(2024, 10, 15), positions=held("KRC"))
    assert (after(on_ldt), on_ldt.events) == ([("KRC", 1000)], [])
    assert "not the LDT" in on_ldt.warnings[1]
    with pytest.raises(InputError, match=r"no trading day.* 2024-10-21"):
        adjust_book(archive, date(2024, 10, 19), positions=held("KRC"))


def test_an_event_whose_date_moved_is_not_applied_twice():
    once = adjust_event(parse(HALF_AGAIN), close=CLOSE, positions=held("KRC")).positions
    assert after(adjust_event(parse(HALF_AGAIN), close=CLOSE, positions=once)) == [("KRC", 1500)]
    with pytest.raises(AdjustmentRefused, match="same event with a new date"):
        adjust_event(parse(dividend(cents=4220, ldt=date(2024, 10, 22))), close=CLOSE, positions=once)


def test_an_event_that_was_called_off_is_mentioned_and_not_applied(archive, deliver):
    deliver(a=HALF_AGAIN)
    applied = adjust_book(archive, DAY, positions=held("KRC"), prices=closes("KRC")).positions
    deliver(b=follow_up("11 October 2024"))
    archive.settle("950/2024", "called_off", **WHO)
    book = adjust_book(archive, DAY, positions=held("KRC"))
    assert (after(book), "withdrawn or moved" in book.warnings[0]) == ([("KRC", 1000)], True)
    assert "must be undone" in adjust_book(archive, NEXT_DAY, positions=applied).warnings[0]


def test_a_bar_on_one_event_leaves_the_notices_other():
    record = parse(renaming())
    record.findings.append(error("superseded", "It was called off.", "events[1]"))
    assert adjust_event(record, event="share_consolidation").position_factor == Decimal("0.1")
    with pytest.raises(AdjustmentRefused, match="called off"):
        adjust_event(record, event="name_change")


@pytest.mark.parametrize(
    ("close", "is_refused", "is_warned_of"),
    [("195", False, False), ("195.60", False, True), ("86", False, True), ("391.20", False, True), ("392", True, True)],
)
def test_a_close_far_from_the_example_is_warned_of_or_refused(archive, deliver, close, is_refused, is_warned_of):
    deliver(a=dividend())
    arguments = {"positions": held("KRC"), "prices": closes("KRC", close=close)}
    if is_refused:
        with pytest.raises(InputError, match="add --confirm-price KRC"):
            adjust_book(archive, DAY, **arguments, confirmed_prices=["OLF"])
    book = adjust_book(archive, DAY, **arguments, confirmed_prices=["krc"] * is_refused)
    assert bool(book.warnings) == bool(adjust_event(parse(dividend()), close=close).warnings) == is_warned_of
