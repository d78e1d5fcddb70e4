"""One event, applied to a list of positions."""

import itertools
import json
import os
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.books import FUTURE, with_terms
from support.commands import run
from support.samples import FIXTURES, changed, dividend, fixture, parse

from jse_notices import AdjustmentRefused, InputError, Position, adjust_event
from jse_notices.model.arithmetic import agrees

# A close of 9.80, less R3.80 and R2.00, makes the factor exactly 6 / 4.
HALF_AGAIN = {"record": parse(dividend(cents=200)), "close": "9.80"}
FOLDERS = [FIXTURES / "dividends", *filter(None, [os.environ.get("JSE_NOTICES_SWEEP")])]


def book(*quantities, contract=FUTURE):
    return [Position(account=f"A{index}", contract=contract, quantity=size) for index, size in enumerate(quantities)]


def quantities(result):
    return [position.new_quantity for position in result.positions]


@pytest.mark.parametrize("path", sorted(p for f in FOLDERS for p in Path(f).glob("*.txt")), ids=lambda path: path.stem)
def test_the_examples_price_gives_the_printed_figures(path):
    record = parse(path.read_text(encoding="utf-8"))
    assert record.events
    for event in record.events:
        example, event.scope = event.worked_example, "all"
        special = next(paid.amount for paid in event.dividends if paid.type != "cash")
        fx = example.indicative_rand_amount and example.indicative_rand_amount / special
        strike = f"{example.old_strike}C" if example.old_strike else ""
        position = book(1, contract=f"17DEC49 {event.underlying.code} PHY {strike}")
        result = adjust_event(record, close=example.closing_price, fx=fx, positions=position, event=event.id)
        assert agrees(example.position_factor, result.position_factor)
        assert example.options_factor is None or agrees(example.options_factor, result.options_factor)
        assert example.new_strike == result.positions[0].new_strike


def test_halves_round_away_from_zero_for_longs_and_shorts():
    assert quantities(adjust_event(**HALF_AGAIN, positions=book(1, -1, 3, -3, 0))) == [2, -2, 5, -5, 0]


def test_every_contract_on_the_underlying_is_adjusted_and_no_other():
    contracts = [
        "18jun26 krc csh 150c",
        "18JUN26 KRC PHY 110P",
        "18JUN26 KRC CSH CFD RODI",
        "KRCQ",
        "19DEC24 KRCP PHY 150C",
        "Cash",
    ]
    result = adjust_event(**HALF_AGAIN, positions=[book(10, contract=contract)[0] for contract in contracts])
    assert [(p.new_contract, p.new_quantity, p.new_strike) for p in result.positions] == [
        ("18JUN26 KRC CSH 100C", 15, Decimal("100.00")),
        ("18JUN26 KRC PHY 73.33P", 15, Decimal("73.33")),
        ("18JUN26 KRC CSH CFD RODI", 15, None),
        ("KRCQ", 15, None),
        ("19DEC24 KRCP PHY 150C", 10, None),
        ("Cash", 10, None),
    ]


def test_allocation_favours_larger_fractions_and_reports_ties():
    record = HALF_AGAIN["record"]
    by_fraction = adjust_event(record, close="27.80", positions=book(3, 4, 2, -9), allocate=True)
    assert (quantities(by_fraction), by_fraction.ties) == ([3, 5, 2, -10], [])
    tied = adjust_event(**HALF_AGAIN, positions=book(1, 2, 3, -6), allocate=True)
    assert quantities(tied) == [2, 3, 4, -9]
    assert [(tie.accounts, tie.awarded) for tie in tied.ties] == [(["A0", "A2"], ["A0"])]


@given(st.lists(st.integers(1, 999), min_size=1, max_size=12), st.integers(7, 500))
def test_allocation_keeps_a_book_balanced(longs, close):
    result = adjust_event(HALF_AGAIN["record"], close=str(close), positions=book(*longs, -sum(longs)), allocate=True)
    assert sum(quantities(result)) == 0
    assert all(abs(p.new_quantity - p.quantity * Fraction(result.position_factor)) < 1 for p in result.positions)


@pytest.mark.parametrize(
    ("name", "contract", "expected"),
    [
        ("split", "17DEC49 GRV PHY 480C", ("17DEC49 GRV PHY 120C", 160)),
        ("consolidation", "17DEC49 SKW PHY 2.5C", ("17DEC49 SKW PHY 50C", 2)),
        ("takeover-close-out", "17DEC49 DSV PHY", ("17DEC49 DSV PHY", 0)),
        ("share-swap", "17DEC49 RBK PHY", ("17DEC49 IMV PHY", 12)),
        ("tender-offer", "17DEC49 OLF PHY 18C", ("17DEC49 OLF PHY 18C", 40)),
    ],
)
def test_other_methods(name, contract, expected):
    record = with_terms(fixture(f"other-kinds/{name}"), scope="all")
    (position,) = adjust_event(record, positions=book(40, contract=contract)).positions
    assert (position.new_contract, position.new_quantity) == expected


def test_a_name_change_moves_positions_to_the_new_code():
    record = parse(fixture("other-kinds/name-change"))
    old, new = record.events[0].underlying.code, record.events[0].new_underlying.code
    (position,) = adjust_event(record, positions=book(7, contract=f"17DEC49 {old} PHY 20C")).positions
    assert (position.new_contract, position.new_quantity) == (f"17DEC49 {new} PHY 20C", 7)


@pytest.mark.parametrize(
    ("text", "arguments", "refusal", "words"),
    [
        (changed(dividend(), "Tuesday", "Monday"), {"close": "130"}, AdjustmentRefused, "not verified or approved"),
        (fixture("ordinary/calendar"), {"close": "130"}, AdjustmentRefused, "nothing to adjust"),
        (fixture("dividends/special-pence"), {"close": "130"}, InputError, "--fx"),
        (fixture("dividends/special-two-underlyings"), {"close": "130"}, InputError, "--event"),
        (fixture("other-kinds/two-underlyings-kind-in-body"),
         {"event": "tgla40", "positions": book(1, contract="17DEC49 TGLA40 PHY 9C")}, AdjustmentRefused, "strikes"),
        (dividend(), {}, InputError, "--close"),
        (dividend(), {"close": "4.40"}, InputError, "not above the dividends"),
        (dividend(), {"close": "NaN"}, InputError, "above zero"),
        (dividend(), {"close": "130", "positions": book(1, contract="KRC Dec put")}, InputError, "no contract code"),
        (dividend(), {"close": "130", "positions": book(1, contract="KRCQ 110P")}, InputError, "no contract code"),
        (dividend(), {"close": "130", "positions": book(1, contract="19DEC24KRCPHY")}, InputError, "no contract code"),
        (dividend(), {"close": "130", "positions": book(1, contract="19SEP24 KRC PHY")}, InputError, "expired"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)  # fmt: skip
def test_refusals(text, arguments, refusal, words):
    with pytest.raises(refusal, match=words):
        adjust_event(parse(text), **arguments)


def test_an_unknown_method_is_refused():
    record = parse(dividend())
    record.events[0].adjustment.method = None
    with pytest.raises(AdjustmentRefused, match="no adjustment method"):
        adjust_event(record, close="130")


def test_warnings():
    assert adjust_event(parse(dividend()), close="131").warnings == []
    record = parse(dividend(extra="It awaits approval."))
    conditional, in_cents = adjust_event(record, close="13100", confirmed_prices=["KRC"]).warnings
    assert "conditional" in conditional
    assert "probably in cents" in in_cents


def test_nobody_is_told_to_wait_for_an_event_that_adjusts_regardless():
    record = parse(dividend())
    record.events[0].conditional = True
    assert "before you book it" in adjust_event(record, close="131").warnings[0]
    record.events[0].adjusts_regardless = True
    (warning,) = adjust_event(record, close="131").warnings
    assert "adjusts regardless" in warning
    assert "before you book it" not in warning


def test_the_command_takes_a_record_and_writes_all_or_nothing(tmp_path):
    (tmp_path / "record.json").write_text(HALF_AGAIN["record"].model_dump_json())
    arguments = ["adjust", tmp_path / "record.json", "--close", "9.80", "--positions", tmp_path / "book.csv"]
    (tmp_path / "book.csv").write_text(f"account,contract,quantity\nA,{FUTURE},-10\n")
    printed = json.loads(run(*arguments).stdout)
    assert (printed["position_factor"], printed["positions"][0]["new_quantity"]) == ("1.5", -15)
    assert f"A,{FUTURE},-10,true,{FUTURE},-15," in run(*arguments, "--format", "csv").stdout
    (tmp_path / "book.csv").write_text(f"account,contract,quantity\nA,{FUTURE},-10\nB,KRC future,1\n")
    refused = run(*arguments)
    assert (refused.returncode, refused.stdout, "line 3" in refused.stderr) == (2, "", True)


@pytest.mark.parametrize("allocate", [False, True])
@given(lots=st.lists(st.integers(-50, 50), min_size=1, max_size=6), close=st.integers(50, 400))
def test_an_accounts_lots_come_to_the_same_as_its_net_position(allocate, lots, close):
    def adjusted(*quantities):
        codes = itertools.cycle(["19DEC24 KRC PHY DN", "19dec24 KRC DN PHY"])
        rows = [Position(account="A", contract=next(codes), quantity=quantity) for quantity in quantities]
        rows += [Position(account=other, contract="19DEC24 KRC PHY DN", quantity=7) for other in "BC"]
        result = adjust_event(HALF_AGAIN["record"], close=str(close), positions=rows, allocate=allocate)
        return [row.new_quantity for row in result.positions], result.position_factor

    (rows, factor), (net, _) = adjusted(*lots), adjusted(sum(lots))
    assert [sum(rows[:-2]), *rows[-2:]] == net
    assert all(abs(new - old * factor) < 1 for old, new in zip(lots, rows, strict=False))


def test_a_contract_that_expired_on_the_ldt_is_left_as_it_is():
    result = adjust_event(**HALF_AGAIN, positions=[*book(100, contract="15OCT24 KRC PHY"), *book(100)])
    assert [(row.adjusted, row.new_quantity) for row in result.positions] == [(False, 100), (True, 150)]
    assert result.warnings[0].startswith("15OCT24 KRC PHY expired on the LDT")
