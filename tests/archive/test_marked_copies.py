"""A copy with a stamp or added words waits for a person, who settles it like a follow-up."""

from itertools import permutations

import pytest
from support.commands import lines, run
from support.sample_pdfs import typeset
from support.sample_records import (
    AS_PRINTED,
    CONDITIONAL,
    FIRST,
    MOVED,
    NONE,
    WHO,
    clerk_in,
    doubted,
    later,
    october,
    treatment,
)
from support.samples import ROOT, dividend

from jse_notices import AdjustmentRefused, InputError, adjust_book, adjust_event

STAMPED = doubted(FIRST, "page_mark")
SHARED = ROOT.parent / "shared"


@pytest.mark.parametrize(
    "copy",
    [STAMPED, doubted(FIRST, "stray_text"), doubted(FIRST, "misplaced_text"), doubted(FIRST, "a_later_code"),
     doubted(FIRST, wording="In a cover note: This is withdrawn"), doubted(treatment(cents=61), "struck_text")],
)  # fmt: skip
@pytest.mark.parametrize(
    ("outcome", "changes", "in_force"),
    [("called_off", {}, NONE), ("changed", {"ex_date": "23 Oct"}, MOVED), ("unrelated", {}, AS_PRINTED)],
)
def test_one_step_settles_a_marked_copy(clerk, copy, outcome, changes, in_force):
    archive = clerk.take(FIRST, copy).archive
    (item,) = (item for item in archive.waiting() if item.kind == "marked_copy")
    archive.settle("901/2024", outcome, changes, **WHO)
    case = archive.case(item.id)
    assert (clerk.in_force(), clerk.waiting(), case.state, case.settled) == (in_force, [], "settled", outcome)


def test_a_copy_that_is_only_damaged_needs_nobody(clerk):
    clerk.take(FIRST, doubted(FIRST, "ocr_doubt"), doubted(FIRST, "notice_truncated"))
    assert (clerk.actions(), clerk.waiting()) == (["new"], [])


def test_a_called_off_dividend_is_not_applied(clerk):
    archive = clerk.take(FIRST, STAMPED).archive
    copy = archive.record(archive.waiting()[0].id)
    archive.settle("901/2024", "called_off", **WHO)
    *_, last = archive.events()
    assert (last.action, last.cause, last.review.by) == ("withdrawn", "called_off", WHO["by"])
    assert adjust_book(archive, october(16), positions=[]).events == []
    for record in (FIRST, copy):
        with pytest.raises(AdjustmentRefused, match="calls off"):
            adjust_event(archive.standing(record), close="130")


def test_a_settled_or_dismissed_copy_can_be_settled_again(clerk):
    archive = clerk.take(CONDITIONAL, doubted(CONDITIONAL, "page_mark")).archive
    (item,) = archive.waiting()
    archive.dismiss(item.id, **WHO)
    assert archive.case(item.id).outcomes == ["confirmed", "changed", "called_off", "unrelated"]
    for outcome in ("called_off", "confirmed", "called_off", "unrelated"):
        archive.settle(item.id, outcome, **WHO)
    fed = [(entry.action, entry.event.conditional) for entry in archive.events(after=1)]
    assert fed == [("withdrawn", True), ("amended", False), ("withdrawn", False), ("amended", True)]


def test_a_stamped_copy_that_comes_first_calls_off_the_sound_one(clerk):
    archive = clerk.take(STAMPED).archive
    assert archive.case("901/2024").outcomes == ["called_off"]
    with pytest.raises(InputError, match="no sound copy"):
        archive.settle("901/2024", "unrelated", **WHO)
    archive.settle("901/2024", "called_off", **WHO)
    clerk.take(FIRST)
    assert (clerk.actions(), clerk.waiting()) == ([], [])


def test_a_marked_replacement_still_blocks_the_earlier_ex_date(clerk):
    clerk.take(FIRST, doubted(treatment(902, ldt=october(22), replaces="901/2024"), "page_mark"))
    assert clerk.waiting(ex_from=october(16), ex_to=october(16)) == ["902/2024"]


def test_a_copy_can_call_off_a_notice_whose_other_copies_disagree(clerk):
    archive = clerk.take(FIRST, treatment(subject="A COPY"), treatment(cents=75), STAMPED).archive
    archive.settle("901/2024", "called_off", **WHO)
    assert [item.kind for item in archive.waiting()] == ["copies_differ"] * 3
    assert [entry.cause for entry in archive.events(after=1)] == ["held", "called_off"]


def test_a_stamp_outranks_the_follow_ups_that_came_before_it(tmp_path):
    for index, records in enumerate(permutations([FIRST, later("changed", ldt=october(22)), STAMPED])):
        with clerk_in(tmp_path / str(index)) as clerk:
            clerk.take(*records).archive.settle("901/2024", "called_off", **WHO)
            assert (clerk.in_force(), clerk.waiting()) == (NONE, [])


def test_a_later_follow_up_outranks_a_settled_copy(clerk):
    clerk.take(FIRST, STAMPED).archive.settle("901/2024", "changed", {"ldt": october(22)}, **WHO)
    clerk.take(later("changed", ldt=october(29)))
    assert clerk.in_force() == [("KRC", "2024-10-30")]


def test_correcting_the_notice_does_not_undo_the_call_off(clerk):
    archive = clerk.take(FIRST, STAMPED).archive
    archive.settle("901/2024", "called_off", **WHO)
    archive.correct("901/2024", {"underlying.name": "Karoo Coal"}, **WHO)
    archive.reread(apply=True)
    assert clerk.actions() == ["new", "withdrawn"]


def test_a_pdf_with_a_diagonal_stamp_waits(archive, deliver):
    deliver(a=dividend(), b=typeset(dividend(), per_page=50, stamp="CANCELLED"))
    assert [item.kind for item in archive.waiting()] == ["marked_copy"]


@pytest.mark.skipif(not SHARED.exists(), reason="The shared notices are absent")
def test_a_real_notice_and_its_cancelled_copy(tmp_path):
    db, who = ["--db", tmp_path / "a.db"], ["--by", "Desk", "--reason", "Stamped"]
    run("ingest", SHARED / "corpus/real/359-2023-snt.txt", *db)
    run("ingest", SHARED / "cases/pages/359-2023-snt-stamp-annotation-cancelled.pdf", *db)
    assert "stays in force" in run("review", "dismiss", "--group", "marked_copy", "--dry-run", *db, *who).stderr
    assert "is withdrawn: called off" in run("review", "settle", "359/2023", "called_off", *db, *who).stderr
    assert lines(run("events", "--in-force", *db)) == []
