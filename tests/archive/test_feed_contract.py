"""A program can tell from an entry's fields alone which event it is about, and why that is withdrawn."""

import json
from datetime import UTC, datetime

import pytest
from support.commands import lines, run
from support.sample_records import FIRST, WHO, doubted, later, october, treatment

from jse_notices.archive.feed.brief import BriefEntry
from jse_notices.archive.terms import terms_of

REPLACEMENT = treatment(902, cents=75, replaces="901/2024")
WITHDRAWAL = later(cites=(), notice={"withdraws": "901/2024"})
TWO_EVENTS = FIRST.model_copy(update={"events": [*FIRST.events, *treatment(code="ABC").events]})


def causes(clerk):
    return [entry.cause for entry in clerk.archive.events() if entry.action == "withdrawn"]


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        ([FIRST, later("called_off")], "called_off"),
        ([FIRST, WITHDRAWAL], "called_off"),
        ([FIRST, doubted(WITHDRAWAL)], "held"),
        ([FIRST, later()], "held"),
        ([FIRST, treatment(902)], "held"),
        ([FIRST, treatment(cents=75)], "held"),
        ([FIRST, doubted(REPLACEMENT)], "held"),
        ([FIRST, later(cites=(), notice={"replaces": "901/2024"})], "held"),
        ([TWO_EVENTS, REPLACEMENT], "replaced"),
    ],
)
def test_a_withdrawal_gives_its_cause(clerk, records, cause):
    clerk.take(*records)
    assert causes(clerk) == [cause]
    assert {entry.cause for entry in clerk.archive.events() if entry.action != "withdrawn"} == {None}


def test_a_consumer_hears_once_that_a_held_event_will_not_return(clerk):
    clerk.take(FIRST, later()).archive.settle("950/2024", "called_off", **WHO)
    clerk.take(treatment(903, "ABC")).archive.dismiss("903/2024", **WHO)
    assert causes(clerk) == ["held", "called_off", "dismissed"]


def test_the_key_survives_every_change_and_is_never_given_twice(clerk):
    clerk.take(FIRST, REPLACEMENT, later("changed", ldt=october(29)), later(number=951))
    clerk.archive.settle("951/2024", "called_off", **WHO)
    *entries, other = clerk.take(treatment(960, cents=90, dated=october(14))).archive.events()
    assert (len(entries), len({e.event_key for e in entries}), len({e.event.id for e in entries})) == (5, 1, 2)
    assert (other.action, other.event.id) == ("new", entries[0].event.id)
    assert other.event_key not in ("", entries[0].event_key)


def test_two_like_events_of_one_notice_have_their_own_keys(clerk):
    clerk.take(FIRST.model_copy(update={"events": [*FIRST.events, *treatment(cents=90, ldt=october(22)).events]}))
    assert len({entry.event_key for entry in clerk.archive.events()}) == 2


def test_an_entry_says_when_it_was_fed(clerk):
    before = datetime.now(UTC).replace(microsecond=0)
    (entry,) = clerk.take(FIRST).archive.events()
    assert before <= entry.fed_at <= datetime.now(UTC)
    assert json.loads(entry.model_dump_json())["fed_at"].endswith("Z")


def test_a_brief_entry_has_the_terms_and_no_illustration(clerk, tmp_path):
    (entry,) = clerk.take(FIRST).archive.events()
    printed = run("events", "--brief", "--db", tmp_path / "a.db")
    (brief,) = lines(printed)
    assert brief["event"]["contracts"] == [contract.code for contract in entry.event.contracts]
    assert {"worked_example", "mentions"}.isdisjoint(brief["event"])
    assert str(entry.event.worked_example.position_factor) not in printed.stdout
    assert terms_of(BriefEntry.model_validate(brief).as_feed_entry().event) == terms_of(entry.event)
