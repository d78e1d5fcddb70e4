"""Any rule that a record can hold is applied, can be given by a person, and is compared with its notice's example."""

import json
import os
import re
from decimal import Decimal
from pathlib import Path

import pytest
from support.books import DAY, WHO, rights_offer, with_terms
from support.commands import run
from support.doc_pages import blocks
from support.samples import dividend, parse
from support.treatments import SAMPLES, special

from jse_notices import AdjustmentRefused, ClosingPrice, InputError, Position, adjust_book, adjust_event

FUTURE, PUT, CFD = "19DEC24 KRC PHY", "20MAR25 KRC PHY 110P", "20MAR25 KRC CSH CFD SABOR"
EUREX = os.environ.get("JSE_NOTICES_EUREX")


def book(*contracts):
    return [Position(account="A", contract=contract, quantity=1000) for contract in contracts]


def after(archive, contracts, close=None, fx=None):
    prices = [ClosingPrice(underlying="KRC", close=close, fx=fx)] if close else []
    result = adjust_book(archive, DAY, positions=book(*contracts), prices=prices)
    return [(row.new_contract, row.quantity, row.new_quantity) for row in result.positions], result.warnings


@pytest.mark.parametrize(
    ("name", "contracts", "prices", "expected"),
    [
        ("foreign and net", [FUTURE], ("106.80", "20"), [(FUTURE, 1000, 1068)]),
        ("fixed rate", [PUT], ("107.40",), [("20MAR25 KRC PHY 102.42P", 1000, 1074)]),
        ("rights by kind", [FUTURE, CFD], ("80",), [(FUTURE, 1000, 1000), (CFD, 1000, 1111)]),
        ("gain", [FUTURE], (), [(FUTURE, 1000, 1000), ("19DEC24 WKL PHY", 0, 250)]),
        (
            "basket and gain",
            [PUT, CFD],
            (),
            [("20MAR25 BSK104 PHY 110P", 1000, 1000), (CFD, 1000, 1000), ("20MAR25 WKL CSH CFD SABOR", 0, 250)],
        ),
    ],
)
def test_one_plain_approval_gives_the_book(name, contracts, prices, expected, archive, deliver):
    deliver(a=SAMPLES[name])
    archive.approve("905/2024", **WHO)
    rows, warnings = after(archive, contracts, *prices)
    assert (rows, [warning for warning in warnings if "reproduce" in warning]) == (expected, [])


def test_a_kind_that_no_rule_names_is_refused_until_a_person_adds_one(archive, deliver):
    deliver(a=SAMPLES["gain"])
    archive.approve("905/2024", **WHO)
    with pytest.raises(
        AdjustmentRefused, match=r"does not say what becomes of a contract such as 20MAR25 KRC PHY 110P"
    ):
        after(archive, [PUT])
    archive.correct("905/2024", {"rules[2].contracts": "options", "rules[2].strike": "0,9"}, **WHO)
    assert after(archive, [PUT])[0] == [("20MAR25 KRC PHY 99P", 1000, 1000)]


def test_a_rule_that_equals_a_named_method_gets_its_name(archive, deliver):
    deliver(a=SAMPLES["net of tax"])
    rule = {"quantity": "1 + 7.5 / (close - 7.5)", "strike": "1 - 7.5 / close"}
    assert archive.correct("905/2024", {"rules": [rule]}, **WHO).events[0].adjustment.method == "price_ratio"


@pytest.mark.parametrize("formula", ["close +", "spot / close", "0 - 1", "__import__('os')", "close * fx"])
def test_a_formula_that_cannot_be_worked_out_is_refused(formula, archive, deliver):
    deliver(a=SAMPLES["net of tax"])
    with pytest.raises(InputError, match="cannot be fed"):
        archive.correct("905/2024", {"rules[0].quantity": formula}, **WHO)


def test_a_rule_that_does_not_reproduce_its_example_is_said_to_with_both_figures(archive, deliver, tmp_path):
    deliver(a=special("1870 cents per share", "17.80"))
    said = "At a close of R200.00, it gives 1.103144 as the position factor, but the notice prints 1.097695."
    preview = run("review", "approve", "905/2024", "--db", tmp_path / "archive.db", "--by=A", "--reason=B", "--dry-run")
    assert said in " ".join(preview.stderr.split())
    archive.approve("905/2024", **WHO)
    assert any(said in warning for warning in after(archive, [FUTURE], "200")[1])
    assert any(said in warning for warning in adjust_event(archive.record("905/2024"), close="210").warnings)


@pytest.mark.parametrize("name", ["foreign and net", "rights by kind", "basket and gain"])
def test_the_manuals_consumer_gives_the_positions_that_adjust_does(name, archive, deliver, tmp_path, monkeypatch):
    deliver(a=SAMPLES[name])
    archive.approve("905/2024", **WHO)
    (code,) = (text for _, text in blocks("docs/reference/record.md") if "def positions_after" in text)
    consumer = {}
    exec(re.split(r"\n\n\n(?=rules =)", code)[0], consumer)
    rules = json.loads(next(archive.events()).model_dump_json())["event"]["adjustment"]["rules"]
    theirs = [quantity for _, quantity, _, _ in consumer["positions_after"](rules, "cfd", 1000, close="80", fx="20")]
    assert theirs == [new for _, _, new in after(archive, [CFD], "80", "20")[0]]


@pytest.mark.skipif(not EUREX, reason="JSE_NOTICES_EUREX names no file of Eurex's adjustments")
def test_the_adjustments_that_eurex_published_are_reproduced():
    cases = json.loads(Path(EUREX).read_text(encoding="utf-8"))
    assert len(cases) >= 14
    for case in cases:
        if "special" in case:
            paid = [
                {"type": kind, "amount": case[kind], "currency": "ZAR"} for kind in ("special", "cash") if case[kind]
            ]
            record = with_terms(dividends=paid, worked_example=None)
        else:
            record = rights_offer(case["receive"], case["per"], case["subscription"])
        strikes = case.get("strikes", {})
        result = adjust_event(record, close=case["close"], positions=book(*(f"20MAR25 KRC PHY {s}C" for s in strikes)))
        assert round(result.options_factor, 8) == Decimal(case["r_factor"]), case
        assert [row.new_strike for row in result.positions] == [Decimal(new) for new in strikes.values()], case


def test_a_record_that_was_stored_without_rules_gets_them_from_its_method():
    record = parse(dividend())
    stored = record.model_dump(mode="json", exclude={"events": {0: {"adjustment": {"rules", "opening_value"}}}})
    assert type(record).model_validate(stored) == record
