from datetime import date

import pytest
from support.commands import lines, run
from support.samples import changed, codes, dividend

from jse_notices import AdjustmentRefused, InputError, adjust_event, pipeline
from jse_notices.archive.review.waiting import list_waiting

WHO = {"by": "Operations desk", "reason": "Checked with the JSE"}
WRONG_WEEKDAY = changed(dividend(), "Tuesday", "Monday")


def actions(archive):
    return [entry.action for entry in archive.events()]


def test_waiting_is_nearest_ex_date_first(archive, deliver):
    days = {"a": 8, "b": 29, "c": 15, "d": 22}
    deliver(**{name: dividend(f"{day}/2024", ldt=date(2024, 10, day))[:-60] for name, day in days.items()}, e="")
    waiting = list_waiting(archive._database.sql, today=date(2024, 10, 20))
    assert [item.ex_date and item.ex_date.day for item in waiting] == [23, 30, 16, 9, None]


def test_approval_feeds_the_event_and_is_marked_and_logged(archive, deliver):
    deliver(a=WRONG_WEEKDAY)
    with pytest.raises(AdjustmentRefused):
        adjust_event(archive.record("905/2024"), close="130.40")
    record = archive.approve(archive.waiting()[0].id, **WHO)
    (entry,), (decision,) = archive.events(), archive.decisions()
    assert (entry.review.decision, entry.review.by, decision.reason) == ("approved", *WHO.values())
    assert archive.waiting() == []
    assert adjust_event(record, close="130.40").position_factor > 1


def test_a_correction_runs_the_checks_again(archive, deliver):
    deliver(a=changed(dividend(), "19DEC24 KRC PHY", "19DEC24 KRX PHY"))
    assert codes(archive.correct("905/2024", {"events[0].contracts[0]": "19SEP24 KRC PHY"}, **WHO)) == {
        "expired_contract"
    }
    assert actions(archive) == []
    assert archive.correct("905/2024", {"events[0].contracts[0]": "19DEC24 KRC PHY"}, **WHO).status == "verified"
    (entry,) = archive.events()
    assert (entry.review.decision, entry.event.contracts[0].underlying) == ("corrected", "KRC")


def test_correcting_the_one_wrong_mention_verifies_the_record(archive, deliver):
    deliver(a=changed(dividend(), "of 60 cents", "of 601 cents"))
    assert archive.correct("905/2024", {"events[0].dividends[0].amount": "0.60"}, **WHO).status == "verified"


def test_a_wrong_correction_takes_a_fed_event_back(archive, deliver):
    deliver(a=dividend())
    assert "amount_mismatch" in codes(archive.correct("905/2024", {"events[0].dividends[0].amount": "6.00"}, **WHO))
    assert actions(archive) == ["new", "withdrawn"]


@pytest.mark.parametrize(
    "changes",
    [{}, {"status": "verified"}, {"events[0].ltd": "2024-10-15"}, {"events[3].ldt": "2024-10-15"},
     {"events[0].ldt": "soon"}, {"events[0].dividends[0].amount": "lots"},
     {"events[0].dividends[0].amount": 0.6}, {"notice.number": "first"}, {"events[0].contracts[0].code": "X"}],
)  # fmt: skip
def test_a_bad_correction_changes_nothing(archive, deliver, changes):
    deliver(a=WRONG_WEEKDAY)
    with pytest.raises(InputError):
        archive.correct("905/2024", changes, **WHO)
    assert (archive.decisions(), archive.record("905/2024").review) == ([], None)


def test_an_incomplete_record_or_a_blank_reason_cannot_be_approved(archive, deliver):
    deliver(a=dividend().partition("Karoo Coal Limited")[0])
    with pytest.raises(InputError, match="lacks the LDT"):
        archive.approve("905/2024", **WHO)
    with pytest.raises(InputError, match="reason"):
        archive.dismiss("905/2024", by="Operations desk", reason=" ")


def test_dismissing_the_rival_restores_the_event_without_a_second_new(archive, deliver):
    deliver(a=dividend())
    deliver(b=dividend("906/2024", cents=61))
    with pytest.raises(AdjustmentRefused, match="not in force"):
        adjust_event(archive.approve("905/2024", **WHO), close="130.40")
    archive.dismiss("906/2024", **WHO)
    assert (actions(archive), archive.waiting()) == (["new", "withdrawn", "amended"], [])


@pytest.fixture
def newer_parser(monkeypatch):
    """Stands for a release that reads every name differently, and the rounding of one share."""

    def install():
        real = pipeline.extract_records

        def extract(*arguments, **settings):
            extraction = real(*arguments, **settings)
            for event in extraction.records[0].events:
                event.underlying.name += " (RF)"
                event.adjustment.rounding = "down" if event.underlying.code == "KRC" else event.adjustment.rounding
            return extraction

        monkeypatch.setattr(pipeline, "extract_records", extract)

    return install


def test_reread_previews_then_amends_only_changed_terms(archive, deliver, inbox, newer_parser):
    deliver(a=dividend(), b=dividend("906/2024", "ABC"))
    for path in inbox.iterdir():
        path.unlink()
    assert archive.reread(apply=True) == []
    newer_parser()
    assert [change.differences for change in archive.reread()] == [["events[0].rounding: nearest -> down"]]
    assert actions(archive) == ["new", "new"]
    archive.reread(apply=True)
    assert [(e.action, e.event.underlying.code) for e in archive.events(after=2)] == [("amended", "KRC")]
    assert archive.reread() == []


def test_decisions_survive_a_reread(archive, deliver, newer_parser):
    deliver(a=WRONG_WEEKDAY, b=dividend("906/2024", "ABC"))
    archive.approve("905/2024", **WHO)
    archive.dismiss("906/2024", **WHO)
    before = actions(archive)
    newer_parser()
    assert [change.kept for change in archive.reread(apply=True)] == [True]
    assert actions(archive) == before
    assert [entry.review.decision for entry in archive.events(in_force=True)] == ["approved"]


def test_review_from_the_command_line(tmp_path):
    db, who = ["--db", tmp_path / "a.db"], ["--by", "Operations desk", "--reason", "Typo"]
    assert run("ingest", "-", *db, input=WRONG_WEEKDAY).returncode == 1
    (waiting,) = lines(run("review", "list", *db))
    corrected = run("review", "correct", waiting["id"], "--set", "events[0].conditional=true", *db, *who)
    assert (corrected.returncode, "weekday" in corrected.stderr) == (1, True)
    assert run("review", "approve", waiting["id"], *db, *who).returncode == 0
    assert [entry["event"]["conditional"] for entry in lines(run("events", *db, "--ex-date", "2024-10-16"))] == [True]
    assert [entry["decision"] for entry in lines(run("review", "log", *db))] == ["corrected", "approved"]
    assert run("adjust", "-", "--close", "130.40", input=run("review", "show", "905/2024", *db).stdout).returncode == 0
    assert "1 event in force" in run("status", *db, "--format", "table").stdout
