"""A form that fits supplies the LDT or the ex-date that no label marked."""

from datetime import date

import pytest
from support.samples import changed, codes, dividend, parse

TIMING = "Positions open on Tuesday, 15 October 2024 (LDT) are adjusted on Wednesday, 16 October 2024 (Ex-date)."


def stating(sentence):
    """Returns a notice that gives its dates in this sentence alone."""
    text = changed(dividend(), TIMING, sentence)
    return parse(changed(changed(text, " - 16 Oct 2024 (EX-DATE)", ""), "15 October 2024 (LDT) -", "the LDT -"))


@pytest.mark.parametrize(
    "sentence",
    [
        "\n\n15 October 2024 LDT\n16 October 2024 Ex-date.",
        "Positions as they stand on 15 October 2024 are restated as from 16 October 2024.",
    ],
)
def test_a_form_supplies_its_dates(sentence):
    record = stating(sentence)
    (event,) = record.events
    assert (record.status, event.ldt, event.ex_date) == ("verified", date(2024, 10, 15), date(2024, 10, 16))
    assert record.evidence["events[0].ldt"].quote == "15 October 2024"


@pytest.mark.parametrize(
    "sentence",
    [
        "Positions as they stand on 16 October 2024 are restated as from 15 October 2024.",
        "Positions as they stand on 14 October 2024 are restated as from 16 October 2024.",
        "Positions as they stand on Monday, 15 October 2024 are restated as from 16 October 2024.",
        "Positions as they stand on 15 October 2024 (Ex-date) are restated as from 16 October 2024.",
        "The record date is 15 October 2024. The ex-date is 16 October 2024.",
    ],
)
def test_a_supplied_date_is_checked_like_any_other(sentence):
    assert stating(sentence).status == "needs_review"


def test_a_supplied_date_that_differs_from_a_labelled_one_is_a_mismatch():
    record = parse(dividend(extra="Positions as they stand on 22 October 2024 are restated."))
    assert (codes(record), record.events[0].ldt) == ({"date_mismatch"}, date(2024, 10, 15))
