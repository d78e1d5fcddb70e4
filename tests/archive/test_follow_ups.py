"""Later notices act on their events, or wait for a person."""

from datetime import date
from decimal import Decimal
from itertools import permutations

import pytest
from support.sample_records import (
    AS_PRINTED,
    CONDITIONAL,
    FIRST,
    MOVED,
    NAMED,
    NOBODY,
    NONE,
    PERSON,
    REGARDLESS,
    WHO,
    clerk_in,
    doubted,
    half_event,
    later,
    october,
    treatment,
)

from jse_notices import AdjustmentRefused, adjust_event
from jse_notices.batch import pool
from jse_notices.batch.answer import answer_of
from jse_notices.model.event import Mention
from jse_notices.model.parsed import Parsed


def amount(value, currency="ZAR"):
    return [{"type": "special", "amount": value, "currency": currency}]


def was(term, value):
    return [Mention(term=term, value=value, place="body")]


STORIES = {
    "confirmed": ([CONDITIONAL, later("confirmed")], AS_PRINTED, NOBODY),
    "called off": ([FIRST, later("called_off")], NONE, NOBODY),
    "called off by subject": ([FIRST, later("called_off", **NAMED)], NONE, NOBODY),
    "vote failed": ([CONDITIONAL, later("vote_failed")], NONE, NOBODY),
    "another vote failed": ([FIRST, later("vote_failed", **NAMED)], NONE, PERSON),
    "vote failed, regardless": ([REGARDLESS, later("vote_failed")], AS_PRINTED, PERSON),
    "new ex-date": (
        [FIRST, later("changed", ex_date=october(23), restated=was("ex_date", "2024-10-16"))],
        MOVED,
        NOBODY,
    ),
    "new LDT": ([FIRST, later("changed", ldt=october(22))], MOVED, NOBODY),
    "amends in so many words": (
        [FIRST, later("changed", ldt=october(22), notice={"replaces": "901/2024"})],
        MOVED,
        NOBODY,
    ),
    "put off, then dated": (
        [FIRST, later("called_off"), later("changed", 951, october(18), ldt=october(22), **NAMED)],
        MOVED,
        NOBODY,
    ),
    "put off, then treated anew": (
        [FIRST, later("called_off"), treatment(951, ldt=october(22), dated=october(18))],
        MOVED,
        NOBODY,
    ),
    "moved, then lapses": (
        [FIRST, later("changed", ldt=october(22)), later("called_off", 951, october(18), cites=["950/2024"])],
        NONE,
        NOBODY,
    ),
    "lapsed, then confirmed": ([FIRST, later("called_off", 949), later("confirmed")], NONE, PERSON),
    "the follow-up is withdrawn": (
        [FIRST, later("called_off"), later(None, 951, cites=(), notice={"withdraws": "950/2024"})],
        AS_PRINTED,
        NOBODY,
    ),
    "cites what was replaced": (
        [FIRST, treatment(902, cents=70, replaces="901/2024"), later("called_off")],
        NONE,
        NOBODY,
    ),
    "replaced afterwards": (
        [FIRST, later(), treatment(951, ldt=october(22), dated=october(14), replaces="901/2024")],
        MOVED,
        NOBODY,
    ),
    "not understood": ([FIRST, later()], NONE, PERSON),
    "not understood, by name": ([FIRST, later(cites=(), subject="KAROO COAL – TIMETABLE")], NONE, PERSON),
    "a like name": ([FIRST, treatment(902, "ABC"), later(cites=(), subject="KAROO COAL (ABC)")], AS_PRINTED, PERSON),
    "no date": ([FIRST, later("called_off", dated=None, **NAMED)], NONE, PERSON),
    "half an event": ([FIRST, half_event(**NAMED)], NONE, PERSON),
    "an unknown sentence": ([FIRST, doubted(later("confirmed"), wording="But see below")], NONE, PERSON),
    "a weekend": ([FIRST, later("changed", ex_date=october(19))], NONE, PERSON),
    "dates that part": ([FIRST, later("changed", ldt=october(21), ex_date=october(23))], NONE, PERSON),
    "a date already past": ([FIRST, later("changed", ex_date=october(10))], NONE, PERSON),
    "past an expiry": ([FIRST, later("changed", ex_date=date(2025, 1, 15))], NONE, PERSON),
    "cents for rand": ([FIRST, later("changed", dividends=amount("75"))], NONE, PERSON),
    "another currency": ([FIRST, later("changed", dividends=amount("0.75", "USD"))], NONE, PERSON),
    "another share": ([FIRST, later("called_off", underlyings=["ABC"])], NONE, PERSON),
    "another company": ([FIRST, later("called_off", names=["KAROO", "GOLD"])], NONE, PERSON),
    "its own names": ([FIRST, later("called_off", names=["KAROO", "COAL", "LTD", "KRCQ"])], NONE, NOBODY),
    "another action": ([FIRST, later("called_off", types=["rights_offer"])], NONE, PERSON),
    "other old terms": ([FIRST, later("called_off", restated=was("special_dividend", "0.70"))], NONE, PERSON),
    "a mistyped citation": ([FIRST, later("called_off", cites=["109/2024"], subject=NAMED["subject"])], NONE, PERSON),
    "either of two": ([FIRST, treatment(902, cents=90, ldt=october(22)), later("called_off", **NAMED)], NONE, PERSON),
    "called off too late": ([FIRST, later("called_off", dated=october(16))], AS_PRINTED, PERSON),
    "confirmed too late": ([CONDITIONAL, later("confirmed", dated=october(17))], AS_PRINTED, PERSON),
    "amended too late": (
        [FIRST, later("changed", dated=october(17), ldt=october(22), notice={"replaces": "901/2024"})],
        AS_PRINTED,
        PERSON,
    ),
    "nothing new, late": ([FIRST, later("confirmed", dated=october(17))], AS_PRINTED, NOBODY),
    "not understood, late": ([FIRST, later(dated=october(17), **NAMED)], AS_PRINTED, PERSON),
    "withdrawn late": ([FIRST, later(dated=october(17), notice={"withdraws": "901/2024"})], NONE, NOBODY),
    "long past": ([FIRST, later(dated=date(2024, 12, 20), **NAMED)], AS_PRINTED, NOBODY),
    "earlier": ([FIRST, later(number=850, dated=october(1), **NAMED)], AS_PRINTED, NOBODY),
    "margins": ([FIRST, later(cites=(), subject="MARGINS FOR KAROO COAL (KRC)")], AS_PRINTED, NOBODY),
    "issued again": ([FIRST, treatment(950, ldt=october(22))], NONE, ["901/2024", "950/2024"]),
    "issued again, with a new amount": (
        [FIRST, treatment(950, cents=70, ldt=october(22), dated=october(11))],
        NONE,
        ["901/2024", "950/2024"],
    ),
    "issued again, late": ([FIRST, treatment(950, ldt=october(22), dated=october(17))], AS_PRINTED, PERSON),
    "a doubted one, 49 days on": (
        [FIRST, doubted(treatment(950, ldt=date(2024, 12, 3), dated=october(11)))],
        NONE,
        ["901/2024", "950/2024"],
    ),
    "the next dividend": (
        [FIRST, treatment(950, cents=70, ldt=october(22), dated=october(17))],
        [*AS_PRINTED, *MOVED],
        NOBODY,
    ),
    "the same, 49 days on": (
        [FIRST, treatment(950, ldt=date(2024, 12, 3))],
        [*AS_PRINTED, ("KRC", "2024-12-04")],
        NOBODY,
    ),
}


@pytest.mark.parametrize(("records", "in_force", "waiting"), STORIES.values(), ids=STORIES)
def test_a_story_ends_alike_in_any_order(records, in_force, waiting, tmp_path):
    for attempt, order in enumerate(permutations(records)):
        with clerk_in(tmp_path / str(attempt)) as clerk:
            assert (clerk.take(*order).in_force(), clerk.waiting()) == (in_force, waiting)


def test_entries_carry_the_other_terms_and_name_the_follow_up(clerk):
    clerk.take(CONDITIONAL, later("confirmed"), later("changed", 951, dividends=amount("0.75"), ex_date=october(21)))
    clerk.take(later("called_off", 952))
    new, confirmed, changed, withdrawn = clerk.archive.events()
    assert [entry.follow_up.number for entry in (confirmed, changed, withdrawn)] == ["950/2024", "951/2024", "952/2024"]
    assert confirmed.event == new.event.model_copy(update={"conditional": False, "condition": None})
    assert (changed.event.ldt, changed.event.id) == (october(18), "KRC-special_dividend-2024-10-21")
    assert [d.amount for d in changed.event.dividends] == [Decimal("0.75"), Decimal("3.80")]
    assert (changed.event.contracts, changed.event.worked_example) == (new.event.contracts, None)
    assert "from ZAR 0.6 to ZAR 0.75" in changed.reason


def test_approving_odd_dates_does_not_excuse_a_follow_ups(clerk):
    clerk.take(FIRST).archive.correct("901/2024", {"events[0].ex_date": "2024-10-18"}, **WHO)
    clerk.archive.approve("901/2024", **WHO)
    assert clerk.take(later("changed", ldt=october(21), ex_date=october(24))).waiting() == PERSON


def test_a_new_reading_does_not_undo_what_a_follow_up_did(clerk, monkeypatch):
    clerk.take(FIRST, later("changed", ldt=october(22)))
    read = pool.WorkerProcess.parse

    def stricter(*task):
        (record,) = read(*task).parsed().records
        return answer_of(Parsed([doubted(record, wording="Something new")]))

    monkeypatch.setattr(pool.WorkerProcess, "parse", stricter)
    clerk.archive.reread(apply=True)
    assert (clerk.actions(), clerk.waiting()) == (["new", "amended"], ["901/2024", "950/2024"])


def test_an_ingest_counts_the_follow_up_that_its_notice_makes_wait(clerk):
    assert clerk.take(later()).archive.ingest(clerk.file(FIRST)).waiting == 1


def test_a_filtered_consumer_hears_of_an_event_to_its_end(clerk):
    clerk.take(
        FIRST, later("changed", ldt=october(22)), later("changed", 951, ldt=october(29)), later("called_off", 952)
    )
    for day, cursors in ((16, [1, 2, 3, 4]), (23, [2, 3, 4]), (17, [])):
        assert [entry.cursor for entry in clerk.archive.events(ex_from=october(day), ex_to=october(day))] == cursors


def test_what_waits_names_its_event_and_touches_every_day_that_it_may(clerk):
    clerk.take(FIRST, later("changed", 949, ldt=october(22)), later())
    (item,) = clerk.archive.waiting()
    assert (item.ex_date, item.underlyings, item.concerns[0].in_force) == (october(23), ["KRC"], False)
    assert "KRC special dividend of notice 901/2024" in item.reason
    touched = [day for day in (10, 16, 23, 30) if clerk.waiting(ex_from=october(day), ex_to=october(day))]
    assert (touched, clerk.waiting(underlying="ABC"), clerk.waiting(type="share_split")) == ([16, 23, 30], [], [])


@pytest.mark.parametrize("is_stored", [True, False])
def test_a_notice_from_outside_stands_as_its_follow_ups_leave_it(clerk, is_stored):
    clerk.take(*[FIRST] * is_stored, later("changed", ldt=october(22)))
    assert adjust_event(clerk.archive.standing(FIRST), close="130").ex_date == october(23)
    clerk.take(later("called_off", 951))
    with pytest.raises(AdjustmentRefused, match="951/2024 calls off"):
        adjust_event(clerk.archive.standing(FIRST), close="130")


def test_only_a_feed_entry_that_still_stands_can_be_applied(clerk):
    old, new = clerk.take(FIRST, later("changed", ldt=october(22))).archive.events()
    assert adjust_event(clerk.archive.standing(new), close="130").ex_date == october(23)
    with pytest.raises(AdjustmentRefused, match="amended at cursor 2"):
        adjust_event(clerk.archive.standing(old), close="130")
