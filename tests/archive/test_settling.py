"""A person settles a follow-up in one step, and can see beforehand what that feeds."""

from datetime import date

import pytest
from support.sample_records import (
    AS_PRINTED,
    CONDITIONAL,
    FIRST,
    MOVED,
    NAMED,
    NONE,
    PERSON,
    REGARDLESS,
    WHO,
    half_event,
    later,
    october,
    treatment,
)

from jse_notices import InputError
from jse_notices.errors import RecordChanged


@pytest.mark.parametrize("unclear", [later(), half_event(), later(cites=(), notice={"replaces": "901/2024"})])
@pytest.mark.parametrize(
    ("outcome", "changes", "in_force"),
    [("confirmed", {}, AS_PRINTED), ("changed", {"ex_date": october(23)}, MOVED), ("called_off", {}, NONE),
     ("unrelated", {}, AS_PRINTED)],
)  # fmt: skip
def test_one_step_settles_a_follow_up(clerk, unclear, outcome, changes, in_force):
    clerk.take(CONDITIONAL, unclear, unclear.model_copy(update={"source": FIRST.source}))
    clerk.archive.settle("950/2024", outcome, changes, **WHO)
    assert (clerk.in_force(), clerk.waiting()) == (in_force, [])
    assert clerk.actions() == ["new", "withdrawn", "amended" if in_force else "withdrawn"]
    assert [e.event.conditional for e in clerk.archive.events(in_force=True)] == [outcome != "confirmed"] * len(
        in_force
    )
    assert [(d.decision, d.outcome) for d in clerk.archive.decisions()] == [("settled", outcome)]


def test_a_person_may_move_what_has_gone_ex_and_think_again(clerk):
    clerk.take(REGARDLESS, later("vote_failed", dated=october(17)))
    assert "adjusts regardless" in clerk.archive.waiting()[0].reason
    clerk.archive.settle("950/2024", "called_off", **WHO)
    assert clerk.in_force() == NONE
    clerk.archive.settle("950/2024", "unrelated", **WHO)
    assert (clerk.in_force(), clerk.waiting()) == (AS_PRINTED, [])


def test_settling_takes_the_terms_that_were_read(clerk):
    clerk.take(FIRST, later("changed", ex_date=date(2025, 1, 15)))
    clerk.archive.settle("950/2024", "changed", **WHO)
    assert clerk.in_force() == [("KRC", "2025-01-15")]


@pytest.mark.parametrize(("outcome", "in_force"), [("changed", MOVED), ("unrelated", [*AS_PRINTED, *MOVED])])
def test_one_step_settles_a_notice_issued_again(clerk, outcome, in_force):
    clerk.take(FIRST, treatment(950, ldt=october(22)))
    clerk.archive.settle("950/2024", "called_off", **WHO)
    clerk.archive.settle("950/2024", outcome, **WHO)
    assert (clerk.in_force(), clerk.waiting()) == (in_force, [])


def test_settling_one_of_two_events_frees_the_other(clerk):
    clerk.take(FIRST, treatment(902, cents=90, ldt=october(22)), later("called_off", **NAMED))
    with pytest.raises(InputError, match="which event"):
        clerk.archive.settle("950/2024", "called_off", **WHO)
    clerk.archive.settle("950/2024", "called_off", event="KRC-special_dividend-2024-10-16", **WHO)
    assert (clerk.in_force(), clerk.waiting()) == (MOVED, [])


@pytest.mark.parametrize(
    ("record", "outcome", "changes"),
    [("950/2024", "changed", {}), ("950/2024", "changed", {"ex_date": "2024-10-19"}), ("950/2024", "maybe", {}),
     ("950/2024", "changed", {"exdate": "2024-10-23"}), ("950/2024", "changed", {"dividends[0].amount": "-1"}),
     ("950/2024", "called_off", {"ldt": "2024-10-22"}), ("950/2024", "changed", {"ex_date": None}),
     ("901/2024", "confirmed", {})],
)  # fmt: skip
def test_a_bad_settlement_changes_nothing(clerk, record, outcome, changes):
    clerk.take(FIRST, later())
    with pytest.raises(InputError):
        clerk.archive.settle(record, outcome, changes, **WHO)
    assert (clerk.actions(), clerk.waiting(), clerk.archive.decisions()) == (["new", "withdrawn"], PERSON, [])


def test_a_refused_settlement_says_why(clerk):
    with pytest.raises(InputError, match=r"^The terms given for the KRC special dividend .* with other terms\.$"):
        clerk.take(FIRST, later()).archive.settle("950/2024", "changed", {"ex_date": "19 October"}, **WHO)


def test_a_preview_is_what_the_decision_feeds_and_keeps_nothing(clerk):
    archive = clerk.take(FIRST, later()).archive
    case = archive.case("950/2024")

    def decide():
        archive.settle(case.id, "changed", {"ldt": "2024-10-22"}, version=case.version, **WHO)

    previewed = archive.preview(decide)
    assert (archive.case(case.id), archive.decisions(), len(previewed)) == (case, [], 1)
    decide()
    assert [entry.model_dump(exclude={"fed_at"}) for entry in archive.events(after=2)] == [
        entry.model_dump(exclude={"fed_at"}) for entry in previewed
    ]
    with pytest.raises(RecordChanged):
        decide()


def test_a_decision_is_refused_once_the_event_has_moved_under_it(clerk):
    case = clerk.take(FIRST, later()).archive.case("950/2024")
    clerk.take(later("changed", 949, ldt=october(22)))
    with pytest.raises(RecordChanged):
        clerk.archive.dismiss(case.id, version=case.version, **WHO)
