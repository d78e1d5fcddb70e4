"""Later notices act on their events, or wait for a person."""

from datetime import date
from decimal import Decimal
from itertools import permutations

import pytest
from sample_records import WHO, desk_in, doubted, later, october, treatment

from jse_notices import AdjustmentRefused, InputError, adjust_event
from jse_notices.archive.resolution.naming import naming
from jse_notices.errors import RecordChanged
from jse_notices.model.event import Mention

FIRST = treatment()
CONDITIONAL = treatment(event={"conditional": True, "condition": "A vote"})
REGARDLESS = treatment(event={"conditional": True, "adjusts_regardless": True})
NAMED = {"cites": (), "subject": "KAROO COAL LTD (KRC) – NEWS"}
AS_PRINTED, MOVED, NONE = [("KRC", "2024-10-16")], [("KRC", "2024-10-23")], []
NOBODY, PERSON = [], ["950/2024"]


def amount(value, currency="ZAR"):
    return [{"type": "special", "amount": value, "currency": currency}]


def was(term, value):
    return [Mention(term=term, value=value, place="body")]


def talk(**fields):
    """A follow-up that was taken for a treatment, and has half an event."""
    record = doubted(later(**fields), "missing_field")
    record.events = [FIRST.events[0].model_copy(update={"ldt": None, "dividends": []})]
    return record


@pytest.fixture
def desk(tmp_path):
    with desk_in(tmp_path) as opened:
        yield opened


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
    "no date": ([FIRST, later("called_off", dated=None, **NAMED)], NONE, PERSON),
    "half an event": ([FIRST, talk(**NAMED)], NONE, PERSON),
    "an unknown sentence": ([FIRST, doubted(later("confirmed"), wording="But see below")], NONE, PERSON),
    "a weekend": ([FIRST, later("changed", ex_date=october(19))], NONE, PERSON),
    "dates that part": ([FIRST, later("changed", ldt=october(21), ex_date=october(23))], NONE, PERSON),
    "a date already past": ([FIRST, later("changed", ex_date=october(10))], NONE, PERSON),
    "past an expiry": ([FIRST, later("changed", ex_date=date(2025, 1, 15))], NONE, PERSON),
    "cents for rand": ([FIRST, later("changed", dividends=amount("75"))], NONE, PERSON),
    "another currency": ([FIRST, later("changed", dividends=amount("0.75", "USD"))], NONE, PERSON),
    "another share": ([FIRST, later("called_off", underlyings=["ABC"])], NONE, PERSON),
    "another action": ([FIRST, later("called_off", types=["rights_offer"])], NONE, PERSON),
    "other old terms": ([FIRST, later("called_off", restated=was("special_dividend", "0.70"))], NONE, PERSON),
    "a mistyped citation": ([FIRST, later("called_off", cites=["109/2024"], subject=NAMED["subject"])], NONE, PERSON),
    "either of two": ([FIRST, treatment(902, cents=90, ldt=october(22)), later("called_off", **NAMED)], NONE, PERSON),
    "called off too late": ([FIRST, later("called_off", dated=october(16))], AS_PRINTED, PERSON),
    "confirmed too late": ([CONDITIONAL, later("confirmed", dated=october(17))], AS_PRINTED, PERSON),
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
        with desk_in(tmp_path / str(attempt)) as desk:
            assert (desk.take(*order).in_force(), desk.waiting()) == (in_force, waiting)


def test_entries_carry_the_other_terms_and_name_the_follow_up(desk):
    desk.take(CONDITIONAL, later("confirmed"), later("changed", 951, dividends=amount("0.75"), ex_date=october(21)))
    desk.take(later("called_off", 952))
    new, confirmed, changed, withdrawn = desk.archive.events()
    assert [entry.follow_up.number for entry in (confirmed, changed, withdrawn)] == ["950/2024", "951/2024", "952/2024"]
    assert confirmed.event == new.event.model_copy(update={"conditional": False, "condition": None})
    assert (changed.event.ldt, changed.event.id) == (october(18), "KRC-special_dividend-2024-10-21")
    assert [d.amount for d in changed.event.dividends] == [Decimal("0.75"), Decimal("3.80")]
    assert (changed.event.contracts, changed.event.worked_example) == (new.event.contracts, None)
    assert "from ZAR 0.6 to ZAR 0.75" in changed.reason


def test_approving_odd_dates_does_not_excuse_a_follow_ups(desk):
    desk.take(FIRST).archive.correct("901/2024", {"events[0].ex_date": "2024-10-18"}, **WHO)
    desk.archive.approve("901/2024", **WHO)
    assert desk.take(later("changed", ldt=october(21), ex_date=october(24))).waiting() == PERSON


def test_an_ingest_counts_the_follow_up_that_its_notice_makes_wait(desk):
    assert desk.take(later()).archive.ingest(desk.file(FIRST)).waiting == 1


def test_a_filtered_consumer_hears_of_an_event_to_its_end(desk):
    desk.take(
        FIRST, later("changed", ldt=october(22)), later("changed", 951, ldt=october(29)), later("called_off", 952)
    )
    for day, cursors in ((16, [1, 2, 3, 4]), (23, [2, 3, 4]), (17, [])):
        assert [entry.cursor for entry in desk.archive.events(ex_from=october(day), ex_to=october(day))] == cursors


def test_what_waits_names_its_event_and_touches_every_day_that_it_may(desk):
    desk.take(FIRST, later("changed", 949, ldt=october(22)), later())
    (item,) = desk.archive.waiting()
    assert (item.ex_date, item.underlyings, item.concerns[0].in_force) == (october(23), ["KRC"], False)
    assert "KRC special dividend of notice 901/2024" in item.reason
    touched = [day for day in (10, 16, 23, 30) if desk.waiting(ex_from=october(day), ex_to=october(day))]
    assert (touched, desk.waiting(underlying="ABC"), desk.waiting(type="share_split")) == ([16, 23, 30], [], [])


@pytest.mark.parametrize("unclear", [later(), talk(), later(cites=(), notice={"replaces": "901/2024"})])
@pytest.mark.parametrize(
    ("outcome", "changes", "in_force"),
    [("confirmed", {}, AS_PRINTED), ("changed", {"ex_date": october(23)}, MOVED), ("called_off", {}, NONE),
     ("unrelated", {}, AS_PRINTED)],
)  # fmt: skip
def test_one_step_settles_a_follow_up(desk, unclear, outcome, changes, in_force):
    desk.take(CONDITIONAL, unclear, unclear.model_copy(update={"source": FIRST.source}))
    desk.archive.settle("950/2024", outcome, changes, **WHO)
    assert (desk.in_force(), desk.waiting()) == (in_force, [])
    assert desk.actions() == ["new", "withdrawn", *["amended"] * len(in_force)]
    assert [e.event.conditional for e in desk.archive.events(in_force=True)] == [outcome != "confirmed"] * len(in_force)
    assert [(d.decision, d.outcome) for d in desk.archive.decisions()] == [("settled", outcome)]


def test_a_person_may_move_what_has_gone_ex_and_think_again(desk):
    desk.take(REGARDLESS, later("vote_failed", dated=october(17)))
    assert "adjusts regardless" in desk.archive.waiting()[0].reason
    desk.archive.settle("950/2024", "called_off", **WHO)
    assert desk.in_force() == NONE
    desk.archive.settle("950/2024", "unrelated", **WHO)
    assert (desk.in_force(), desk.waiting()) == (AS_PRINTED, [])


def test_settling_takes_the_terms_that_were_read(desk):
    desk.take(FIRST, later("changed", ex_date=date(2025, 1, 15)))
    desk.archive.settle("950/2024", "changed", **WHO)
    assert desk.in_force() == [("KRC", "2025-01-15")]


@pytest.mark.parametrize(("outcome", "in_force"), [("changed", MOVED), ("unrelated", [*AS_PRINTED, *MOVED])])
def test_one_step_settles_a_notice_issued_again(desk, outcome, in_force):
    desk.take(FIRST, treatment(950, ldt=october(22)))
    desk.archive.settle("950/2024", "called_off", **WHO)
    desk.archive.settle("950/2024", outcome, **WHO)
    assert (desk.in_force(), desk.waiting()) == (in_force, [])


def test_settling_one_of_two_events_frees_the_other(desk):
    desk.take(FIRST, treatment(902, cents=90, ldt=october(22)), later("called_off", **NAMED))
    with pytest.raises(InputError, match="which event"):
        desk.archive.settle("950/2024", "called_off", **WHO)
    desk.archive.settle("950/2024", "called_off", event="KRC-special_dividend-2024-10-16", **WHO)
    assert (desk.in_force(), desk.waiting()) == (MOVED, [])


@pytest.mark.parametrize(
    ("record", "outcome", "changes"),
    [("950/2024", "changed", {}), ("950/2024", "changed", {"ex_date": "2024-10-19"}), ("950/2024", "maybe", {}),
     ("950/2024", "changed", {"exdate": "2024-10-23"}), ("950/2024", "changed", {"dividends[0].amount": "-1"}),
     ("950/2024", "called_off", {"ldt": "2024-10-22"}), ("950/2024", "changed", {"ex_date": None}),
     ("901/2024", "confirmed", {})],
)  # fmt: skip
def test_a_bad_settlement_changes_nothing(desk, record, outcome, changes):
    desk.take(FIRST, later())
    with pytest.raises(InputError):
        desk.archive.settle(record, outcome, changes, **WHO)
    assert (desk.actions(), desk.waiting(), desk.archive.decisions()) == (["new", "withdrawn"], PERSON, [])


def test_a_preview_is_what_the_decision_feeds_and_keeps_nothing(desk):
    archive = desk.take(FIRST, later()).archive
    case = archive.case("950/2024")

    def decide():
        archive.settle(case.id, "changed", {"ldt": "2024-10-22"}, version=case.version, **WHO)

    previewed = archive.preview(decide)
    assert (archive.case(case.id), archive.decisions(), len(previewed)) == (case, [], 1)
    decide()
    assert list(archive.events(after=2)) == previewed
    with pytest.raises(RecordChanged):
        decide()


def test_a_decision_is_refused_once_the_event_has_moved_under_it(desk):
    case = desk.take(FIRST, later()).archive.case("950/2024")
    desk.take(later("changed", 949, ldt=october(22)))
    with pytest.raises(RecordChanged):
        desk.archive.dismiss(case.id, version=case.version, **WHO)


@pytest.mark.parametrize("is_stored", [True, False])
def test_a_notice_from_outside_stands_as_its_follow_ups_leave_it(desk, is_stored):
    desk.take(*[FIRST] * is_stored, later("changed", ldt=october(22)))
    assert adjust_event(desk.archive.standing(FIRST), close="130").ex_date == october(23)
    desk.take(later("called_off", 951))
    with pytest.raises(AdjustmentRefused, match="951/2024 calls off"):
        adjust_event(desk.archive.standing(FIRST), close="130")


def test_only_a_feed_entry_that_still_stands_can_be_applied(desk):
    old, new = desk.take(FIRST, later("changed", ldt=october(22))).archive.events()
    assert adjust_event(desk.archive.standing(new), close="130").ex_date == october(23)
    with pytest.raises(AdjustmentRefused, match="amended at cursor 2"):
        adjust_event(desk.archive.standing(old), close="130")


@pytest.mark.parametrize(
    ("subject", "code", "name", "found"),
    [("KRC: NEW DATES", "KRC", "Karoo Coal Limited", "surely"),
     ("Karoo Coal Ltd - results of meeting", "KRC", "Karoo Coal Limited", "surely"),
     ("KAROO COAL SPECIAL DIVIDEND", "KRC", "Karoo Coal Limited", "surely"),
     ("KAROO COAL (KCR) – RESULTS", "KRC", "Karoo Coal Limited", "perhaps"),
     ("KAROO – REVISED TIMETABLE", "KRC", "Karoo Coal Limited", "perhaps"),
     ("KAROO COAL TERMINALS – RESULTS", "KRC", "Karoo Coal Limited", "perhaps"),
     ("KAROO COAL TERMINALS (KCT) – RESULTS", "KRC", "Karoo Coal Limited", None),
     ("COAL FUTURES SETTLEMENT", "KRC", "Karoo Coal Limited", None),
     ("JSE TRADING HOURS", "JSE", "JSE Limited", None),
     ("JSE LIMITED (JSE) – RESULTS", "JSE", "JSE Limited", "surely")],
)  # fmt: skip
def test_naming(subject, code, name, found):
    assert naming(subject, code, [name]) == found
