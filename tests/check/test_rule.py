"""A rule that a person sets passes the checks where it can be applied, and is refused where it is nonsense."""

from typing import get_args

import pytest
from support.samples import dividend, notice, parse

from jse_notices.archive.review.corrections import rechecked, with_changes
from jse_notices.model.kinds import EventType

DATES = "The LDT is 15 October 2024 and the ex-date is 16 October 2024."
RIGHTS = {"adjustment.method": "rights_ratio", "adjustment.applies_to": "contract_size"}


@pytest.fixture(scope="module")
def offer():
    terms = "a rights offer of 35 new shares for every 100 shares held at 950 cents per share"
    subject = "TREATMENT OF KAROO COAL LTD (KRC) CORPORATE ACTION - RIGHTS OFFER"
    return parse(notice(subject, f"Karoo Coal Limited (KRC) has announced {terms}. {DATES}"))


def stated(**factors):
    return {"adjustment.method": "stated_factors", "adjustment.factors": factors}


def faults(record, changes):
    changed = with_changes(record, {f"events[0].{path}": value for path, value in changes.items()})
    errors = [f for f in rechecked(changed, frozenset()).findings if f.severity == "error" and f.from_check]
    return {finding.field.removeprefix("events[0].") for finding in errors}


def test_a_rights_offer_lacks_only_its_method(offer):
    assert faults(offer, {}) == {"adjustment.method"}
    assert faults(offer, RIGHTS) == set()


@pytest.mark.parametrize("event_type", get_args(EventType))
def test_stated_factors_complete_any_type_of_event(offer, event_type):
    bare = {"type": event_type, "ratio": None, "price": None, "ldt": None}
    assert faults(offer, bare | stated(positions="1.25", strikes="0.8")) == set()


def test_stated_factors_replace_the_method_that_was_read():
    assert faults(parse(dividend()), stated(new_code="BSK091")) == set()


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"adjustment.method": "stated_factors"}, "adjustment.factors"),
        (stated(), "adjustment.factors"),
        (stated(positions="0"), "adjustment.factors.positions"),
        (stated(strikes="-0.5"), "adjustment.factors.strikes"),
        (stated(contract_size="1e99"), "adjustment.factors.contract_size"),
        (stated(new_code="BSK 091"), "adjustment.factors.new_code"),
        (stated(new_code=""), "adjustment.factors.new_code"),
        (stated(new_code="KRC"), "adjustment.factors.new_code"),
        (stated(positions="2") | {"ex_date": None}, "ex_date"),
        (stated(positions="2") | RIGHTS, "adjustment.factors"),
        ({"adjustment.method": "rights_ratio"}, "adjustment.applies_to"),
        (RIGHTS | {"ratio": None}, "ratio"),
        (RIGHTS | {"ratio.per": "0"}, "ratio"),
        (RIGHTS | {"price": None}, "price"),
        (RIGHTS | {"price.amount": "0"}, "price"),
        (RIGHTS | {"price.currency": None}, "price.currency"),
        (RIGHTS | {"type": "unbundling"}, "type"),
    ],
)
def test_a_rule_that_cannot_be_applied_is_refused(offer, changes, field):
    assert field in faults(offer, changes)
