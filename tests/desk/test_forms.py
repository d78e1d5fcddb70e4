"""Tests the desk's forms and its comparison of records."""

from support.samples import dividend, fixture, parse

from jse_notices.desk.comparison import compare
from jse_notices.desk.forms import changes_in, correction_form
from jse_notices.model.event import StatedFactors
from jse_notices.report.marks import Marks


def filled(record, **typed):
    boxes = [box for rows in correction_form(record).values() for row in rows.values() for box in row]
    form = {box.name: typed.get(box.name.removeprefix("set:events[0]."), box.value) for box in boxes}
    return list(changes_in(form, record.model_dump(mode="json")).items())


def test_a_form_gives_only_what_was_changed_and_adds_and_removes_whole_parts():
    record = parse(dividend())
    assert filled(record) == []
    assert filled(record, **{"contracts[0]": "", "contracts[2]": " ", "contracts[4]": "19JUN25 KRC PHY"}) == [
        ("events[0].contracts[4]", "19JUN25 KRC PHY"),
        ("events[0].contracts[2]", None),
        ("events[0].contracts[0]", None),
    ]
    emptied = {f"dividends[1].{part}": "" for part in ("type", "amount", "currency")}
    assert filled(record, **emptied) == [("events[0].dividends[1]", None)]
    assert filled(parse(fixture("other-kinds/split")), **{"price.amount": "5.00", "price.currency": "ZAR"}) == [
        ("events[0].price", {"amount": "5.00", "currency": "ZAR"})
    ]


def test_a_contract_that_one_rival_lacks_is_named():
    rows = ("19DEC24 {0} PHY\tSingle Stock", "20MAR25 {0} PHY\tSingle Stock")
    records = [parse(dividend(rows=rows)), parse(dividend(rows=rows[:1]))]
    lines = compare(records, [Marks(record) for record in records])
    assert [[cell.text for cell in line.cells] for line in lines if line.differs] == [["2, with 20MAR25 KRC PHY", "1"]]


def test_a_date_is_taken_as_people_type_it():
    assert filled(parse(dividend()), ldt="1/11/2024", ex_date="4 November 2024") == [
        ("events[0].ldt", "2024-11-01"),
        ("events[0].ex_date", "2024-11-04"),
    ]


def test_the_correction_form_keeps_a_method_that_it_does_not_offer():
    record = parse(dividend())
    adjustment = record.events[0].adjustment
    adjustment.method, adjustment.factors = "stated_factors", StatedFactors(positions="2")
    (method,) = correction_form(record)["Event: how contracts are adjusted"]["Method"]
    assert method.value == "stated_factors" and method.value in method.choices
